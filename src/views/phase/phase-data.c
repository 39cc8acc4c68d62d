/* Where a scene's data lies in the phase portrait. */
#include "engine/evaluator.h"
#include "views/observed.h"
#include "views/phase/phase.h"

double bf_phase_axis_lag(const BfRequest *request, BfPhaseAxis axis, guint most_lead)
{
    const BfSystem *system = request->setup.system;

    if (axis.value < system->n_variables)
        return (most_lead - axis.lead) * bf_setup_time_per_count(&request->setup);
    return bf_evaluate_constant(system, system->delays[axis.value - system->n_variables].lag,
                                request->setup.parameters);
}

GArray *bf_phase_observed(const BfRequest *request, const BfPhaseAxis *axes)
{
    BfPhaseAxis x = axes[BF_X], y = axes[BF_Y];

    if (x.name == NULL)
        return bf_observed_in_time(request->panel.scene, y.variable);
    return bf_observed_against(request->panel.scene, x.variable,
                               bf_phase_axis_lag(request, x, y.lead), y.variable,
                               bf_phase_axis_lag(request, y, y.lead));
}
