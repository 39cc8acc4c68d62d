#include "observations/fit/observations.h"

#include "base/error.h"
#include "base/ref-count.h"
#include "dynamics/trajectory.h"
#include "model/name.h"
#include "observations/shared.h"

#include <glib/gi18n-lib.h>
#include <math.h>

static gboolean add_match(BfObservations *observations, const BfModel *model, const char *words,
                          GError **error)
{
    g_auto(GStrv) halves = g_strsplit(words, "=", 2);
    g_autofree char *name = NULL;
    int variable, column;

    if (g_strv_length(halves) != 2)
        return bf_fail(error, _("A match is written VARIABLE=COLUMN, not “%s”."), words);
    name = bf_name_canonical(g_strstrip(halves[0]));
    if ((variable = bf_model_find_variable(model, name)) < 0)
        return bf_fail(error, _("%s has no variable “%s”."), model->id, halves[0]);
    if (bf_observations_of_variable(observations, variable) != NULL)
        return bf_fail(error, _("%s is matched to more than one column."), halves[0]);
    if ((column = bf_dataset_find_column(observations->dataset, halves[1], error)) < 0)
        return FALSE;
    observations->matches[observations->n_matches++] = (BfMatch){variable, column};
    return TRUE;
}

/* The first row whose time is not a whole number of steps from the start, or 0. */
static guint find_row_between_steps(const BfDataset *dataset, double step)
{
    const double *times = dataset->time.values;

    for (guint row = 1; row < dataset->n_rows; row++) {
        double count = (times[row] - times[0]) / step;

        if (!(fabs(count - round(count)) <= BF_SPACING_SLACK) ||
            (times[row] > times[row - 1] && times[row] - times[row - 1] < step / 2))
            return row;
    }
    return 0;
}

BfObservations *bf_observations_new(const BfDataset *dataset, const BfModel *model,
                                    const char *const *matches, double interval, GError **error)
{
    g_autoptr(BfObservations) observations = g_atomic_rc_box_new0(BfObservations);

    observations->dataset = bf_dataset_ref(dataset);
    observations->interval = interval > 0 ? interval
                             : dataset->spacing > 0 && find_row_between_steps(dataset, 1) > 0
                                 ? dataset->spacing
                                 : 1;
    for (; matches != NULL && *matches != NULL; matches++)
        if (!add_match(observations, model, *matches, error))
            return NULL;
    if (observations->n_matches == 0)
        bf_observations_guess(observations, model);
    if (observations->n_matches > 0)
        return g_steal_pointer(&observations);
    return BF_FAIL(error, _("Say which column belongs to which variable, as in “%s=%s”."),
                   model->variables[0].name, dataset->columns[0].name);
}

static void clear_observations(BfObservations *observations)
{
    bf_dataset_unref(observations->dataset);
}

BF_DEFINE_REF_COUNTING(BfObservations, observations, const)

const double *bf_observations_of_variable(const BfObservations *observations, guint variable)
{
    for (guint i = 0; i < observations->n_matches; i++)
        if (observations->matches[i].variable == variable)
            return bf_observations_values(observations, i);
    return NULL;
}

double bf_observations_step(const BfObservations *observations, const BfSetup *setup)
{
    return setup->system->step ? bf_setup_time_per_count(setup) : observations->interval;
}

gboolean bf_observations_counts(const BfObservations *observations, BfResidualRule rule, guint row,
                                guint match)
{
    return !isnan(bf_observations_values(observations, match)[row]) &&
           !(rule.one_step &&
             observations->dataset->time.values[row] == bf_observations_origin(observations));
}

static gboolean check_steps(const BfDataset *dataset, double step, GError **error)
{
    const double *times = dataset->time.values;
    guint row;

    if (!(step > 0))
        return bf_fail(error, _("The step must be greater than zero."));
    if ((row = find_row_between_steps(dataset, step)) > 0)
        return bf_fail(error,
                       _("This model moves in steps of %g from %g on, and the time %.10g falls "
                         "between two of them."),
                       step, times[0], times[row]);
    if ((times[dataset->n_rows - 1] - times[0]) / step > MAX(BF_MAX_RUN_STEPS, 2 * dataset->n_rows))
        return bf_fail(error, _("The observations span more than %d steps of %g."),
                       BF_MAX_RUN_STEPS, step);
    return TRUE;
}

gboolean bf_observations_check(const BfObservations *observations, const BfSetup *setup,
                               BfResidualRule rule, GError **error)
{
    const BfDataset *dataset = observations->dataset;

    for (guint match = 0; rule.log && match < observations->n_matches; match++) {
        const BfColumn *column = &dataset->columns[observations->matches[match].column];

        for (guint row = 0; row < dataset->n_rows; row++)
            if (column->values[row] <= 0)
                return bf_fail(
                    error, _("Logarithms need values above zero, but “%s” is %g at time %.10g."),
                    column->name, column->values[row], dataset->time.values[row]);
    }
    return setup->system->kind != BF_KIND_MAP ||
           check_steps(dataset, bf_observations_step(observations, setup), error);
}
