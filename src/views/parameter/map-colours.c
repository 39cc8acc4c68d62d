#include "views/parameter/map-colours.h"

#include "scene/settings/choices.h"

#include <glib/gi18n-lib.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>

#define OUTLIERS 0.03

/* Cells 1 to LONGEST_NAMED are those periods. */
#define LONGEST_NAMED 8
enum {
    LONGER = LONGEST_NAMED + 1,
    STEADY,
    QUASIPERIODIC,
    CHAOTIC,
    DIES_OUT,
    DIVERGES,
    UNDECIDED,
    N_CELLS
};
#define MOST_STABLE 5

/* After Paul Tol's schemes for colour-blind viewers. Doublings go from blue through green to
 * yellow, and odd periods are red and purple. */
static const guint32 PERIOD_COLOURS[N_CELLS] = {
    [1] = 0x2288CC,
    [2] = 0x44BB99,
    [3] = 0xCC3311,
    [4] = 0xEEDD88,
    [5] = 0xAA4499,
    [6] = 0xEE8866,
    [7] = 0x882255,
    [8] = 0x999933,
    [LONGER] = 0xFFAABB,
    [STEADY] = 0xCCE8F4,
    [QUASIPERIODIC] = 0x6655BB,
    [CHAOTIC] = 0x3D3D55,
    [DIES_OUT] = 0xDDDDDD,
    [DIVERGES] = 0xF7F7F7,
    [UNDECIDED] = 0x999999,
};
static const guint32 COUNT_COLOURS[MOST_STABLE + 1] = {0xDDDDDD, 0xBBDDEE, 0xEE8866,
                                                       0x882255, 0x999933, 0x222233};

const char *bf_measure_title(BfMeasure measure)
{
    static const char *const titles[] = {N_("Period"), N_("Lyapunov exponent"),
                                         N_("Stable equilibria"),
                                         N_("Period of small oscillations")};
    return _(titles[measure]);
}

static gboolean has_ramp(BfMeasure measure)
{
    return measure == BF_MEASURE_LYAPUNOV || measure == BF_MEASURE_OSCILLATION;
}

BfMapColours bf_map_colours_choose(BfMeasure measure, const BfMeasurement *readings,
                                   gsize n_readings)
{
    BfMapColours colours = {measure};
    g_autofree double *finite = has_ramp(measure) ? g_new(double, n_readings) : NULL;
    double low = 1, high = 1;
    gsize n = 0;

    if (finite == NULL)
        return colours;
    for (gsize i = 0; i < n_readings; i++)
        n += isfinite(finite[n] = readings[i].value) != 0;
    if (n > 0) {
        low = gsl_stats_select(finite, 1, n, (gsize)(OUTLIERS * n));
        high = gsl_stats_select(finite, 1, n, (gsize)((1 - OUTLIERS) * (n - 1)));
    }
    if (measure == BF_MEASURE_LYAPUNOV) {
        double size = MAX(MAX(-low, high), 1e-3);

        colours.ramp = (BfColourKey){
            BF_RAMP_DIVERGING, bf_interval_around(MIN(low, -size / 5), MAX(high, size / 5), FALSE)};
    } else {
        colours.ramp =
            (BfColourKey){BF_RAMP_SEQUENTIAL, bf_interval_around(low, high, high > 8 * low)};
    }
    return colours;
}

static guint8 period_cell(BfOutcome outcome)
{
    switch (outcome.fate) {
    case BF_FATE_EQUILIBRIUM:
        return outcome.dies_out ? DIES_OUT : STEADY;
    case BF_FATE_CYCLE:
        return CLAMP(outcome.period, 1, LONGER);
    case BF_FATE_QUASIPERIODIC:
        return QUASIPERIODIC;
    case BF_FATE_CHAOTIC:
        return CHAOTIC;
    default:
        return outcome.fate == BF_FATE_DIVERGES ? DIVERGES : UNDECIDED;
    }
}

guint8 bf_map_colours_cell(BfMapColours *colours, const BfMeasurement *reading)
{
    guint8 cell = 0;

    if (colours->measure == BF_MEASURE_PERIOD)
        cell = period_cell(reading->outcome);
    else if (!isnan(reading->value))
        cell = has_ramp(colours->measure) ? bf_colour_key_cell(&colours->ramp, reading->value)
                                          : 1 + (guint8)MIN(reading->value, MOST_STABLE);
    colours->is_used[cell] = TRUE;
    return cell;
}

static const char *cell_label(BfMeasure measure, guint cell)
{
    static const char *const numbers[] = {"0", "1", "2", "3", "4", "5", "6", "7", "8", "9+"};
    static const char *const words[] = {N_("Equilibrium"), N_("Quasi-periodic"), N_("Chaotic"),
                                        N_("Dies out"),    N_("Diverges"),       N_("Undecided")};

    if (measure == BF_MEASURE_STABLE)
        return cell - 1 == MOST_STABLE ? "5+" : numbers[cell - 1];
    return cell <= LONGER ? numbers[cell] : _(words[cell - STEADY]);
}

/* The cycles of an unforced flow are told apart by their peaks, not by their length. */
static const char *key_title(BfMeasure measure, BfPanel panel)
{
    if (measure != BF_MEASURE_PERIOD || bf_is_map(panel))
        return bf_measure_title(measure);
    return bf_is_forced(panel) ? _("Seasons") : _("Peaks per cycle");
}

void bf_map_colours_draw(const BfMapColours *colours, BfPanel panel, BfImage *image,
                         BfFigure *figure)
{
    g_autofree char *label = g_markup_escape_text(key_title(colours->measure, panel), -1);
    BfSwatch swatches[N_CELLS];
    BfColourKey key = colours->ramp;

    for (guint cell = 1; !has_ramp(colours->measure) && cell < N_CELLS; cell++) {
        guint32 rgb;

        if (!colours->is_used[cell])
            continue;
        rgb =
            colours->measure == BF_MEASURE_PERIOD ? PERIOD_COLOURS[cell] : COUNT_COLOURS[cell - 1];
        swatches[key.n_swatches++] =
            (BfSwatch){cell,
                       {(rgb >> 16) / 255.0, (rgb >> 8 & 255) / 255.0, (rgb & 255) / 255.0},
                       cell_label(colours->measure, cell)};
    }
    key.swatches = swatches;
    key.label = label;
    bf_figure_add_colour_map(figure, &key, image);
}
