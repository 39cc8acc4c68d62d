#include "engine/evaluator.h"

#include "engine/machine.h"
#include "model/derivative.h"

struct BfEvaluator {
    BfSystem *system;
    BfMachine machine;
    BfBinding rows;
    const GArray *code;
};

BfEvaluator *bf_evaluator_new(const BfSystem *system, const BfExpr *const *exprs, guint n_exprs,
                              const double *parameters)
{
    BfEvaluator *evaluator = g_new0(BfEvaluator, 1);
    BfMachine *machine = &evaluator->machine;
    GArray *code;

    evaluator->system = bf_system_ref((BfSystem *)system);
    bf_machine_init(machine, 1, system->n_parameters);
    evaluator->rows.variables = bf_machine_add_rows(machine, system->n_variables);
    evaluator->rows.delayed = bf_machine_add_rows(machine, system->n_delays);
    evaluator->rows.time = bf_machine_add_rows(machine, 1);
    evaluator->rows.outputs = bf_machine_add_rows(machine, n_exprs);
    bf_machine_load(machine, exprs, n_exprs, &evaluator->rows, 1, &code);
    evaluator->code = code;
    bf_evaluator_set_parameters(evaluator, parameters);
    return evaluator;
}

BfEvaluator *bf_evaluator_new_rules(const BfSystem *system, const double *parameters)
{
    g_autofree const BfExpr **rules = bf_system_list_rules(system);
    return bf_evaluator_new(system, rules, system->n_variables, parameters);
}

BfEvaluator *bf_evaluator_new_jacobian(const BfSystem *system, BfOp leaf, guint first,
                                       guint n_leaves, const double *parameters)
{
    guint n = system->n_variables;
    g_autoptr(BfSystem) copy = bf_system_extend(system, 1);
    g_autofree const BfExpr **rules = bf_system_list_rules(copy);
    g_autofree const BfExpr **column = g_new(const BfExpr *, n);
    g_autofree const BfExpr **matrix = g_new(const BfExpr *, n *n_leaves);

    for (guint j = 0; j < n_leaves; j++) {
        bf_expr_differentiate(copy->pool, rules, n, bf_expr_leaf(copy->pool, leaf, first + j),
                              column);
        for (guint i = 0; i < n; i++)
            matrix[i * n_leaves + j] = column[i];
    }
    return bf_evaluator_new(system, matrix, n * n_leaves, parameters);
}

void bf_evaluator_free(BfEvaluator *evaluator)
{
    bf_machine_clear(&evaluator->machine);
    bf_system_unref(evaluator->system);
    g_free(evaluator);
}

void bf_evaluator_set_parameters(BfEvaluator *evaluator, const double *parameters)
{
    for (guint i = 0; i < evaluator->system->n_parameters; i++)
        evaluator->machine.parameters[i] = parameters[i];
    bf_machine_prepare(&evaluator->machine);
}

const double *bf_evaluator_run(BfEvaluator *evaluator, double time, const double *state)
{
    return bf_evaluator_run_delayed(evaluator, time, state, NULL);
}

const double *bf_evaluator_run_delayed(BfEvaluator *evaluator, double time, const double *state,
                                       const double *delayed)
{
    const BfSystem *system = evaluator->system;

    for (guint i = 0; i < system->n_variables; i++)
        evaluator->rows.variables[i] = state[i];
    for (guint i = 0; i < system->n_delays; i++)
        evaluator->rows.delayed[i] = delayed ? delayed[i] : state[system->delays[i].variable];
    *evaluator->rows.time = time;
    if (bf_machine_gets_hot(&evaluator->machine, 1))
        bf_machine_translate(&evaluator->machine, &evaluator->code, 1);
    bf_machine_run(&evaluator->machine, evaluator->code, 1);
    return evaluator->rows.outputs;
}

double bf_evaluate_constant(const BfSystem *system, const BfExpr *expr, const double *parameters)
{
    g_autoptr(BfEvaluator) evaluator = bf_evaluator_new(system, &expr, 1, parameters);

    bf_machine_run(&evaluator->machine, evaluator->code, 1);
    return *evaluator->rows.outputs;
}
