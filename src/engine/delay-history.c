/* Delay equations on lanes, by a continuous Runge–Kutta method (Bellen and Zennaro 2003). Each lane
 * keeps the dense output of its recent steps in a ring. A step longer than the delay overlaps
 * itself, and is iterated on its own dense output until the two agree. */
#include "engine/lanes-private.h"

#include <math.h>

#define FIRST_CAPACITY 16 /* of a ring; a power of two */
#define MAX_REPEATS 8     /* of an overlapping step, before it is halved */
#define MAX_EXTRAPOLATION \
    3 /* lengths of the last step, over which its polynomial is a fair guess */
/* The jump in slope at t = 0 returns at each multiple of a delay, one derivative smoother. Steps
 * land on the first few of these breaking points. */
#define KINKS 3

typedef struct {
    double begin, end, per_time;
    BfDenseOutput arcs[]; /* one per variable */
} Span;

/* Steps are numbered from the start of the run. Number `next` is a guess at the step under way. */
typedef struct {
    guint8 *ring;
    gsize capacity, oldest, next;
    gboolean has_guess;
    guint repeats;
    double shortest_lag, longest_lag; /* the first of those above zero */
    double longest_step;              /* apart from the delays */
} Track;

struct BfDelayHistory {
    BfLanes *lanes;
    gsize span_size;
    guint n_tracks;
    Track *tracks;
    gsize *cursors; /* per delay and lane: the step last read */
    double *lags, *start, *history_scale, *history_time, *history;
    GArray *lag_code, **history_codes;
};

static inline Span *span_at(const BfDelayHistory *past, const Track *track, gsize number)
{
    return (Span *)(track->ring + (number & (track->capacity - 1)) * past->span_size);
}

BfDelayHistory *bf_delay_history_new(BfLanes *lanes)
{
    const BfSystem *system = lanes->system;
    BfMachine *machine = &lanes->machine;
    BfDelayHistory *past = g_new0(BfDelayHistory, 1);
    g_autofree const BfExpr **lags = g_new(const BfExpr *, system->n_delays);

    past->lanes = lanes;
    past->span_size = sizeof(Span) + system->n_variables * sizeof(BfDenseOutput);
    past->n_tracks = machine->width;
    past->tracks = g_new0(Track, machine->width);
    past->cursors = g_new0(gsize, system->n_delays * machine->width);
    past->lags = bf_machine_add_rows(machine, system->n_delays);
    past->start = bf_machine_add_rows(machine, system->n_variables);
    past->history_scale = bf_machine_add_rows(machine, system->n_variables);
    past->history_time = bf_machine_add_rows(machine, 1);
    past->history = bf_machine_add_rows(machine, 1);
    past->history_codes = g_new0(GArray *, system->n_variables);
    for (guint lane = 0; lane < machine->width; lane++)
        past->tracks[lane] = (Track){g_malloc0(FIRST_CAPACITY * past->span_size), FIRST_CAPACITY};
    for (guint i = 0; i < system->n_delays; i++)
        lags[i] = system->delays[i].lag;
    bf_machine_load(machine, lags, system->n_delays, &(BfBinding){.outputs = past->lags}, 1,
                    &past->lag_code);
    for (guint i = 0; i < system->n_variables; i++)
        if (system->rules[i].history != NULL)
            bf_machine_load(machine, &system->rules[i].history, 1,
                            &(BfBinding){.time = past->history_time, .outputs = past->history}, 1,
                            &past->history_codes[i]);
    return past;
}

void bf_delay_history_free(BfDelayHistory *past)
{
    for (guint lane = 0; lane < past->n_tracks; lane++)
        g_free(past->tracks[lane].ring);
    g_free(past->tracks);
    g_free(past->cursors);
    g_free(past->history_codes);
    g_free(past);
}

void bf_delay_history_start(BfDelayHistory *past)
{
    const BfStepRows *rows = &past->lanes->rows;

    memcpy(past->start, rows->state, sizeof(double) * rows->n_variables * rows->stride);
    memset(past->cursors, 0, sizeof(gsize) * past->lanes->system->n_delays * past->n_tracks);
    for (guint i = 0; i < rows->n_variables; i++)
        bf_machine_fill(&past->lanes->machine, past->history_scale + i * rows->stride, 1);
    for (guint lane = 0; lane < rows->width; lane++)
        past->tracks[lane] = (Track){past->tracks[lane].ring, past->tracks[lane].capacity};
}

void bf_delay_history_copy_lane(BfDelayHistory *past, guint lane, const BfDelayHistory *from,
                                guint from_lane)
{
    Track *track = &past->tracks[lane];

    g_free(track->ring);
    *track = from->tracks[from_lane];
    track->ring = g_memdup2(track->ring, track->capacity * past->span_size);
    for (guint i = 0; i < past->lanes->system->n_delays; i++)
        past->cursors[i * past->n_tracks + lane] = from->cursors[i * from->n_tracks + from_lane];
}

void bf_delay_history_read_lags(BfDelayHistory *past)
{
    BfLanes *lanes = past->lanes;

    bf_machine_run(&lanes->machine, past->lag_code, 1);
    for (guint lane = 0; lane < lanes->rows.width; lane++) {
        Track *track = &past->tracks[lane];

        track->shortest_lag = INFINITY;
        track->longest_lag = 0;
        track->longest_step = lanes->rows.longest[lane];
        for (guint i = 0; i < lanes->system->n_delays; i++) {
            double lag = past->lags[i * lanes->rows.stride + lane];

            if (!(lag >= 0))
                bf_flow_fail(lanes, lane, BF_LANE_BAD_TIMING);
            if (lag > 0)
                track->shortest_lag = MIN(track->shortest_lag, lag);
            track->longest_lag = MAX(track->longest_lag, lag);
        }
    }
}

static double next_kink(const BfDelayHistory *past, guint lane, double time)
{
    double next = INFINITY;

    for (guint i = 0; i < past->lanes->system->n_delays; i++) {
        for (guint multiple = 1; multiple <= KINKS; multiple++) {
            double kink = multiple * past->lags[i * past->lanes->rows.stride + lane];

            if (kink > time)
                next = MIN(next, kink);
        }
    }
    return next;
}

/* The last step extrapolated, if it is long enough to trust that far; else a straight line. */
static void guess_step(const BfDelayHistory *past, guint lane, double step)
{
    const BfStepRows *rows = &past->lanes->rows;
    Track *track = &past->tracks[lane];
    Span *guess = span_at(past, track, track->next), *last = span_at(past, track, track->next - 1);

    if (track->next > track->oldest && step * last->per_time < MAX_EXTRAPOLATION) {
        memcpy(guess, last, past->span_size);
    } else {
        *guess = (Span){rows->time[lane], 0, 1};
        for (guint i = 0; i < rows->n_variables; i++) {
            gsize at = i * rows->stride + lane;
            guess->arcs[i] = (BfDenseOutput){{rows->state[at], rows->slopes[0][at]}};
        }
    }
    track->has_guess = TRUE;
}

void bf_delay_history_limit_steps(BfDelayHistory *past)
{
    const BfLanes *lanes = past->lanes;
    const BfStepRows *rows = &lanes->rows;

    for (guint lane = 0; lane < rows->width; lane++) {
        const Track *track = &past->tracks[lane];
        double time = rows->time[lane], wanted = rows->proposal[lane];
        double kink = time < KINKS * track->longest_lag ? next_kink(past, lane, time) : INFINITY;
        /* Two steps of one delay cost less than repeating a longer one. */
        gboolean overreaches = wanted > 2 * track->shortest_lag;

        rows->stop[lane] = MIN(lanes->target[lane], kink);
        rows->longest[lane] =
            overreaches ? track->longest_step : MIN(track->longest_step, track->shortest_lag);
        if (overreaches && !track->has_guess && rows->stop[lane] > time)
            guess_step(past, lane, MIN(wanted, rows->stop[lane] - time));
    }
}

static inline double recall(const BfDelayHistory *past, const Track *track, gsize *cursor,
                            guint variable, double time)
{
    gsize number = CLAMP(*cursor, track->oldest, track->next - 1);
    const Span *span = span_at(past, track, number);

    while (time > span->end && number + 1 < track->next)
        span = span_at(past, track, ++number);
    while (time < span->begin && number > track->oldest)
        span = span_at(past, track, --number);
    *cursor = number;
    if (time > span->end && track->has_guess)
        span = span_at(past, track, track->next);
    return bf_dense_output_value(&span->arcs[variable],
                                 (MAX(time, span->begin) - span->begin) * span->per_time);
}

/* The variable before time 0, at the times that this delay asks for. */
static const double *history_row(const BfDelayHistory *past, guint variable, const double *lags)
{
    const BfLanes *lanes = past->lanes;
    gsize row = variable * lanes->rows.stride;

    if (past->history_codes[variable] == NULL)
        return past->start + row;
    for (guint lane = 0; lane < lanes->rows.width; lane++)
        past->history_time[lane] = MIN(lanes->rows.trial_time[lane] - lags[lane], 0);
    bf_machine_run(&lanes->machine, past->history_codes[variable], 1);
    return past->history;
}

void bf_delay_history_look_up(BfDelayHistory *past)
{
    const BfLanes *lanes = past->lanes;
    const BfStepRows *rows = &lanes->rows;

    for (guint i = 0; i < lanes->system->n_delays; i++) {
        guint variable = lanes->system->delays[i].variable;
        const double *lags = past->lags + i * rows->stride, *history = NULL;
        double *delayed = lanes->delayed + i * rows->stride;

        for (guint lane = 0; lane < rows->width; lane++) {
            const Track *track = &past->tracks[lane];
            gsize at = variable * rows->stride + lane;

            if (lags[lane] == 0) {
                delayed[lane] = rows->trial[at];
            } else if (rows->time[lane] < lags[lane] || track->next == 0) {
                /* Steps land on the delay, so all of this one reads the history. */
                history = history ? history : history_row(past, variable, lags);
                delayed[lane] = history[lane] * past->history_scale[at];
            } else {
                delayed[lane] = recall(past, track, &past->cursors[i * past->n_tracks + lane],
                                       variable, rows->trial_time[lane] - lags[lane]);
            }
        }
    }
}

static gboolean guess_was_right(const BfDelayHistory *past, guint lane)
{
    const BfStepRows *rows = &past->lanes->rows;
    const Span *guess = span_at(past, &past->tracks[lane], past->tracks[lane].next);
    double fraction = (rows->time[lane] - guess->begin + rows->step[lane]) * guess->per_time;

    for (guint i = 0; i < rows->n_variables; i++) {
        gsize at = i * rows->stride + lane;
        double size = MAX(fabs(rows->trial[at]), fabs(rows->state[at]));

        if (!(fabs(bf_dense_output_value(&guess->arcs[i], fraction) - rows->trial[at]) <=
              rows->tolerance * MAX(size, MAX(rows->floors[i], BF_TINY))))
            return FALSE;
    }
    return TRUE;
}

static void make_room(const BfDelayHistory *past, Track *track, double time)
{
    Track old;

    while (track->oldest + 1 < track->next &&
           span_at(past, track, track->oldest)->end < time - track->longest_lag)
        track->oldest++;
    if (track->next - track->oldest < track->capacity)
        return;
    old = *track;
    track->capacity *= 2;
    track->ring = g_malloc0_n(track->capacity, past->span_size);
    for (gsize number = old.oldest; number < old.next; number++)
        memcpy(span_at(past, track, number), span_at(past, &old, number), past->span_size);
    g_free(old.ring);
}

static void record_lane(BfDelayHistory *past, guint lane)
{
    const BfStepRows *rows = &past->lanes->rows;
    Track *track = &past->tracks[lane];
    Span *span = span_at(past, track, track->next);
    double time = rows->time[lane], step = rows->step[lane];
    gboolean settled = step <= track->shortest_lag || guess_was_right(past, lane);

    *span = (Span){time, time + step, 1 / step};
    for (guint i = 0; i < rows->n_variables; i++)
        span->arcs[i] = bf_step_dense_output(rows, i, lane);
    track->has_guess = !settled && ++track->repeats < MAX_REPEATS;
    if (settled) {
        track->next++;
        make_room(past, track, time);
    } else {
        rows->accepted[lane] = 0;
        rows->proposal[lane] = track->has_guess ? step : step / 2;
    }
}

void bf_delay_history_record(BfDelayHistory *past)
{
    const BfStepRows *rows = &past->lanes->rows;

    for (guint lane = 0; lane < rows->width; lane++) {
        Track *track = &past->tracks[lane];

        if (rows->accepted[lane] > 0)
            record_lane(past, lane);
        else
            track->has_guess = FALSE;
        if (!track->has_guess)
            track->repeats = 0;
    }
}

void bf_delay_history_rescale(BfDelayHistory *past, guint first, const double *factors)
{
    const BfStepRows *rows = &past->lanes->rows;

    for (guint lane = 0; lane < rows->width; lane++) {
        const Track *track = &past->tracks[lane];
        double factor = factors[MIN(lane, past->lanes->n_lanes - 1)];

        for (guint i = first; i < rows->n_variables; i++) {
            past->history_scale[i * rows->stride + lane] *= factor;
            for (gsize number = track->oldest; number < track->next; number++)
                for (guint k = 0; k < G_N_ELEMENTS(((BfDenseOutput *)NULL)->c); k++)
                    span_at(past, track, number)->arcs[i].c[k] *= factor;
        }
    }
}
