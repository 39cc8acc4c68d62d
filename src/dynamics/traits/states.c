#include "dynamics/traits/states.h"

#include "base/interval.h"

/* In units of the model's time. */
#define TIMES ((BfInterval){1e-2, 1e3, TRUE})

BfTrialState bf_trial_state_draw(const BfSetup *setup, const gboolean *can_be_negative,
                                 double least, double most, GRand *random)
{
    const BfSystem *system = setup->system;
    guint n = system->n_variables;
    BfTrialState trial = {bf_setup_time_unit(setup) * bf_interval_at(TIMES, g_rand_double(random))};

    for (guint i = 0; i < n + system->n_delays; i++) {
        guint variable = i < n ? i : system->delays[i - n].variable;
        double value = bf_setup_size(setup, variable) *
                       bf_interval_at((BfInterval){least, most, TRUE}, g_rand_double(random));

        if (can_be_negative != NULL && can_be_negative[variable] && g_rand_boolean(random))
            value = -value;
        *(i < n ? &trial.state[i] : &trial.delayed[i - n]) = value;
    }
    return trial;
}
