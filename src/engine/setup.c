#include "engine/setup.h"

#include "engine/evaluator.h"

BfSetup bf_setup_for_model(const BfModel *model)
{
    BfSetup setup = {model->system};

    for (guint i = 0; i < model->n_parameters; i++)
        setup.parameters[i] = model->parameters[i].value;
    for (guint i = 0; i < model->system->n_variables; i++) {
        const BfQuantity *variable = &model->variables[model->remembers[i]];

        setup.start[i] = variable->value;
        setup.min[i] = variable->min;
        setup.max[i] = variable->max;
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

double bf_setup_time_per_count(const BfSetup *setup)
{
    const BfSystem *system = setup->system;
    const BfExpr *unit = system->kind == BF_KIND_MAP ? system->step : system->period;

    return unit ? bf_evaluate_constant(system, unit, setup->parameters) : 1;
}
