#include "engine/setup.h"

#include "engine/evaluator.h"

#include <math.h>

BfSetup bf_setup_for_model(const BfModel *model)
{
    BfSetup setup = {model->system};

    for (guint i = 0; i < model->n_parameters; i++)
        setup.parameters[i] = model->parameters[i].value;
    for (guint i = 0; i < model->system->n_variables; i++) {
        const BfQuantity *variable = &model->variables[model->remembers[i]];

        setup.start[i] = variable->value;
        setup.min[i] = variable->has_range ? variable->min : 0;
        setup.max[i] = variable->has_range ? variable->max : 0;
        setup.remembers[i] = model->remembers[i];
    }
    return setup;
}

void bf_setup_set_start(BfSetup *setup, guint variable, double value)
{
    for (guint i = 0; i < setup->system->n_variables; i++)
        if (setup->remembers[i] == variable)
            setup->start[i] = value;
}

double bf_setup_size(const BfSetup *setup, guint variable)
{
    double least = INFINITY;

    if (setup->min[variable] < setup->max[variable])
        return MAX(fabs(setup->min[variable]), fabs(setup->max[variable]));
    if (isnormal(2 * setup->start[variable]))
        return 2 * fabs(setup->start[variable]);
    /* Too small a guess only costs steps. */
    for (guint i = 0; i < setup->system->n_variables; i++)
        if (isnormal(setup->start[i]))
            least = MIN(least, fabs(setup->start[i]));
    return isfinite(least) ? least : 1;
}

double bf_setup_time_per_count(const BfSetup *setup)
{
    const BfSystem *system = setup->system;
    const BfExpr *unit = system->kind == BF_KIND_MAP ? system->step : system->period;

    return unit ? bf_evaluate_constant(system, unit, setup->parameters) : 1;
}
