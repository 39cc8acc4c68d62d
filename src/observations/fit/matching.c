/* Guesses which column counts which variable. */
#include "observations/fit/observations.h"

#include "engine/evaluator.h"

#include <math.h>

#define SHORTEST_STEM 4 /* letters; a shorter name begins too many others */
/* The share of the area that the data sweep which must go one way round, net of the other. */
#define CLEAR_ROTATION 0.5

/* "predator" is like "Predators". */
static gboolean is_like(const char *column, const char *label)
{
    g_autofree char *a = g_utf8_casefold(column, -1);
    g_autofree char *b = g_utf8_casefold(label, -1);
    const char *shorter = strlen(a) < strlen(b) ? a : b, *longer = shorter == a ? b : a;

    return g_str_equal(a, b) ||
           (strlen(shorter) >= SHORTEST_STEM && g_str_has_prefix(longer, shorter) &&
            strlen(longer) <= strlen(shorter) + strlen("es"));
}

static gboolean is_taken(const BfObservations *observations, guint column)
{
    for (guint i = 0; i < observations->n_matches; i++)
        if (observations->matches[i].column == column)
            return TRUE;
    return FALSE;
}

/* Gives each variable that has none the first free column: any, or one like its label. */
static void match_free_columns(BfObservations *observations, const BfModel *model,
                               gboolean by_label)
{
    const BfDataset *dataset = observations->dataset;

    for (guint variable = 0; variable < model->n_variables; variable++) {
        const char *label = model->variables[variable].label;

        for (guint column = 0;
             column < dataset->n_columns && !bf_observations_of_variable(observations, variable);
             column++)
            if (!is_taken(observations, column) &&
                (!by_label || (label != NULL && is_like(dataset->columns[column].name, label))))
                observations->matches[observations->n_matches++] = (BfMatch){variable, column};
    }
}

/* 1 if the first of two variables feeds the second and so peaks before it, −1 for the reverse. */
static int rotation_of_model(const BfModel *model)
{
    BfSetup setup = bf_setup_for_model(model);
    g_autoptr(BfEvaluator) jacobian =
        bf_evaluator_new_jacobian(model->system, BF_OP_VARIABLE, 0, 2, setup.parameters);
    const double *entries = bf_evaluator_run(jacobian, 0, setup.start);

    return (entries[1] < 0 && entries[2] > 0) - (entries[1] > 0 && entries[2] < 0);
}

static double mean_of(const double *values, guint n)
{
    double mean = 0, count = 0;

    for (guint i = 0; i < n; i++)
        if (!isnan(values[i]))
            mean += (values[i] - mean) / ++count;
    return mean;
}

/* The same for two columns, from −1 to 1, by the signed area swept round their means. */
static double rotation_of_data(const BfDataset *dataset)
{
    const double *x = dataset->columns[0].values, *y = dataset->columns[1].values;
    double x0 = mean_of(x, dataset->n_rows), y0 = mean_of(y, dataset->n_rows), net = 0, all = 0;

    for (guint i = 1; i < dataset->n_rows; i++) {
        double area = (x[i - 1] - x0) * (y[i] - y0) - (x[i] - x0) * (y[i - 1] - y0);

        if (isfinite(area)) {
            net += area;
            all += fabs(area);
        }
    }
    return all > 0 ? net / all : 0;
}

void bf_observations_guess(BfObservations *observations, const BfModel *model)
{
    const BfDataset *dataset = observations->dataset;
    guint n_named;

    for (guint variable = 0; variable < model->n_variables; variable++) {
        int column = bf_dataset_find_column(dataset, model->variables[variable].name, NULL);

        if (column >= 0)
            observations->matches[observations->n_matches++] = (BfMatch){variable, column};
    }
    n_named = observations->n_matches;
    match_free_columns(observations, model, TRUE);
    if (n_named > 0 || dataset->n_columns != model->n_variables)
        return;
    observations->is_by_order = observations->n_matches == 0;
    match_free_columns(observations, model, FALSE);
    if (observations->is_by_order && model->n_variables == 2 &&
        rotation_of_model(model) * rotation_of_data(dataset) < -CLEAR_ROTATION) {
        observations->matches[0].column = 1;
        observations->matches[1].column = 0;
    }
}
