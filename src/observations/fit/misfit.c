#include "observations/fit/misfit.h"

#include "base/elementary.h"
#include "base/error.h"
#include "base/ref-count.h"
#include "observations/fit/predictor.h"
#include "observations/shared.h"

#include <glib/gi18n-lib.h>
#include <math.h>

typedef struct {
    BfMisfit *misfit;
    gboolean has_failed;
    guint failed_row;
    double failed_value;
} MisfitSums;

static void add_residual(guint row, guint match, const double *predicted, const double *residuals,
                         gpointer data)
{
    MisfitSums *sums = data;
    BfMisfit *misfit = sums->misfit;
    gsize index = (gsize)match * misfit->n_rows + row;

    misfit->predicted[index] = *predicted;
    misfit->residuals[index] = *residuals;
    misfit->rss += *residuals * *residuals;
    misfit->n_values++;
    if (!isfinite(misfit->rss) && !sums->has_failed)
        *sums = (MisfitSums){misfit, TRUE, row, *predicted};
}

/* The rss of a level line through one column. */
static double total_sum_of_squares(const BfObservations *observations, BfResidualRule rule,
                                   guint match)
{
    const double *values = bf_observations_values(observations, match);
    BfMoments moments = {0};

    for (guint row = 0; row < observations->dataset->n_rows; row++)
        if (bf_observations_counts(observations, rule, row, match))
            bf_moments_add(&moments, rule.log ? bf_log(values[row]) : values[row]);
    return moments.squares;
}

static double *new_gaps(gsize count)
{
    double *values = g_new(double, count);

    for (gsize i = 0; i < count; i++)
        values[i] = NAN;
    return values;
}

static const char *explain(const MisfitSums *sums, const BfPredictor *predictor, gboolean log)
{
    if (bf_predictor_gave_up(predictor, 0))
        return _("The run takes too many steps to reach the observation at time %.10g.");
    if (log && sums->failed_value <= 0)
        return _("The run is not above zero at time %.10g, so it has no logarithm.");
    return _("The run diverges or is undefined before the observation at time %.10g.");
}

BfMisfit *bf_misfit_new(const BfObservations *observations, const BfSetup *setup,
                        BfResidualRule rule, GCancellable *cancellable, GError **error)
{
    const BfDataset *dataset = observations->dataset;
    g_autoptr(BfMisfit) misfit = g_atomic_rc_box_new0(BfMisfit);
    g_autoptr(BfPredictor) predictor = NULL;
    MisfitSums sums = {misfit};
    double total = 0;

    if (!bf_observations_check(observations, setup, rule, error))
        return NULL;
    misfit->n_rows = dataset->n_rows;
    misfit->predicted = new_gaps((gsize)dataset->n_rows * observations->n_matches);
    misfit->residuals = new_gaps((gsize)dataset->n_rows * observations->n_matches);
    predictor = bf_predictor_new(observations, setup, 1, BF_PREDICT_FINAL);
    bf_predictor_run(predictor, rule, dataset->n_rows, add_residual, &sums, cancellable);
    if (g_cancellable_set_error_if_cancelled(cancellable, error))
        return NULL;
    if (sums.has_failed) {
        g_set_error(error, BF_ERROR, BF_ERROR_RUN, explain(&sums, predictor, rule.log),
                    dataset->time.values[sums.failed_row]);
        return NULL;
    }
    if (misfit->n_values == 0)
        return BF_FAIL(error, _("There is no observation after the first to compare with."));
    for (guint match = 0; match < observations->n_matches; match++)
        total += total_sum_of_squares(observations, rule, match);
    misfit->rms = sqrt(misfit->rss / misfit->n_values);
    misfit->explained = total > 0 ? 1 - misfit->rss / total : NAN;
    return g_steal_pointer(&misfit);
}

static void clear_misfit(BfMisfit *misfit)
{
    g_free(misfit->predicted);
    g_free(misfit->residuals);
}

BF_DEFINE_REF_COUNTING(BfMisfit, misfit, const)
