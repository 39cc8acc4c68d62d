#include "dynamics/equilibria/equilibrium-line.h"

#include "dynamics/equilibria/matrix.h"
#include "dynamics/equilibria/root-finders.h"

#include <math.h>

/* Lengths are in fractions of the variables' ranges. */
#define STEP (1.0 / 48)
#define SHORTEST_STEP 1e-10
#define SHORTEST_LINE 5e-3
#define THICKNESS 3e-3
#define REACH 1.25
#define MAX_STATES 600
#define ITERATIONS 8
#define LEAST_COSINE 0.98
#define NEUTRAL 1e-6 /* growth across the line that is only the error of its states */

typedef struct {
    BfResidual *residual;
    guint period;
    const double *origin;
    double *slopes, *changes;
} LineFollower;

static double gap_between(const BfResidual *residual, const double *a, const double *b, double *gap)
{
    for (guint i = 0; i < residual->n; i++)
        gap[i] = (b[i] - a[i]) / residual->scale[i];
    return sqrt(bf_vector_dot(residual->n, gap, gap));
}

/* Newton's method with one variable held, on whichever equations are independent. */
static gboolean correct(const LineFollower *follower, double *state, guint held)
{
    BfResidual *residual = follower->residual;
    guint n = residual->n;
    double step[BF_MAX_VARIABLES] = {0};

    for (guint k = 0; k < ITERATIONS; k++) {
        if (!bf_root_relative_slopes(residual, state, follower->period, follower->slopes,
                                     follower->changes))
            return FALSE;
        if (bf_root_is_close(residual, state, follower->period, follower->changes,
                             BF_ROOT_STRICT / 100))
            return bf_residual_admits(residual, state, 1);
        bf_residual_linearise(residual, state, n, follower->slopes, step);
        for (guint i = 0; i < n; i++)
            for (guint j = 0; j < n; j++)
                follower->slopes[i * n + j] *= j == held ? 0 : residual->scale[j];
        if (!bf_matrix_equilibrate(n, follower->slopes, step))
            return FALSE;
        bf_matrix_solve(n, follower->slopes, step, 1e-9);
        for (guint i = 0; i < n; i++)
            state[i] += step[i] * residual->scale[i];
    }
    return FALSE;
}

/* Tries a step of at most `length`, which stops at zero. Returns the length taken, or 0. */
static double step_along(const LineFollower *follower, const double *from, double *direction,
                         double length, double *to)
{
    const BfResidual *residual = follower->residual;
    guint n = residual->n, held = 0;
    double gap[BF_MAX_VARIABLES] = {0}, taken;
    gboolean lands = FALSE;

    for (guint i = 0; i < n; i++)
        held = fabs(direction[i]) > fabs(direction[held]) ? i : held;
    for (guint i = 0; i < n; i++) {
        double room = from[i] / residual->scale[i];

        if (residual->never_negative[i] && direction[i] < 0 && room < -length * direction[i]) {
            length = -room / direction[i];
            held = i;
            lands = TRUE;
        }
    }
    for (guint i = 0; i < n; i++)
        to[i] = lands && i == held ? 0 : from[i] + length * direction[i] * residual->scale[i];
    if (length < SHORTEST_STEP || !correct(follower, to, held))
        return 0;
    taken = gap_between(residual, from, to, gap);
    if (!(bf_vector_dot(n, gap, direction) > LEAST_COSINE * taken))
        return 0;
    for (guint i = 0; i < n; i++)
        direction[i] = gap[i] / taken;
    return taken;
}

static gboolean is_out_of_reach(const BfResidual *residual, const double *origin,
                                const double *state)
{
    for (guint i = 0; i < residual->n; i++)
        if (fabs(state[i]) > REACH * MAX(residual->scale[i], fabs(origin[i])))
            return TRUE;
    return FALSE;
}

/* Appends states to a line that ends at the origin. TRUE if it comes back there. */
static gboolean extend(const LineFollower *follower, double *direction, GArray *line, double *total)
{
    const BfResidual *residual = follower->residual;
    guint n = residual->n;
    double here[BF_MAX_VARIABLES] = {0}, next[BF_MAX_VARIABLES] = {0}, gap[BF_MAX_VARIABLES] = {0};
    double length = STEP, covered = 0;

    bf_vector_copy(n, here, follower->origin);
    for (guint k = 0; k < MAX_STATES && !is_out_of_reach(residual, follower->origin, here); k++) {
        double taken = step_along(follower, here, direction, length, next);

        length = taken > 0 ? MIN(2 * length, STEP + covered / 50 * (covered > 4)) : length / 4;
        if (length < SHORTEST_LINE / 100)
            break;
        if (taken == 0)
            continue;
        covered += taken;
        *total += taken;
        bf_vector_copy(n, here, next);
        g_array_append_vals(line, here, n);
        if (covered > 4 * taken && gap_between(residual, here, follower->origin, gap) < taken) {
            g_array_append_vals(line, follower->origin, n);
            return TRUE;
        }
    }
    return FALSE;
}

static void reverse(GArray *line, guint n)
{
    g_autofree double *copy = g_memdup2(line->data, line->len * sizeof(double));

    for (guint at = 0; at < line->len; at += n)
        bf_vector_copy(n, &g_array_index(line, double, at), copy + line->len - n - at);
}

static gboolean find_direction(const LineFollower *follower, double *direction)
{
    BfResidual *residual = follower->residual;
    guint n = residual->n;
    double length;

    if (!bf_root_relative_slopes(residual, follower->origin, follower->period, follower->slopes,
                                 follower->changes))
        return FALSE;
    bf_matrix_null_vector(n, follower->slopes, direction);
    for (guint i = 0; i < n; i++) {
        if (fabs(direction[i]) < 1e-9)
            direction[i] = 0;
        direction[i] *= bf_root_unit(residual, i, follower->origin[i]) / residual->scale[i];
    }
    length = sqrt(bf_vector_dot(n, direction, direction));
    for (guint i = 0; i < n; i++)
        direction[i] /= length;
    return TRUE;
}

GArray *bf_line_trace(BfResidual *residual, const BfRoot *root)
{
    guint n = residual->n;
    g_autofree double *memory = g_new(double, (n + 1) * n);
    LineFollower follower = {residual, root->period, root->points, memory + n, memory};
    g_autoptr(GArray) line = g_array_new(FALSE, FALSE, sizeof(double));
    double forwards[BF_MAX_VARIABLES] = {0}, backwards[BF_MAX_VARIABLES] = {0}, total = 0;

    if (!find_direction(&follower, forwards))
        return NULL;
    for (guint i = 0; i < n; i++)
        backwards[i] = -forwards[i];
    g_array_append_vals(line, root->points, n);
    if (!extend(&follower, backwards, line, &total)) {
        reverse(line, n);
        extend(&follower, forwards, line, &total);
    }
    return total > SHORTEST_LINE ? g_steal_pointer(&line) : NULL;
}

typedef struct {
    LineFollower follower;
    BfEigensystem *eigensystem;
    const double *from, *to;
    double state[BF_MAX_VARIABLES];
} LineSegment;

static double growth_along(double fraction, void *data)
{
    LineSegment *segment = data;
    const BfResidual *residual = segment->follower.residual;
    double gap[BF_MAX_VARIABLES] = {0};
    guint held = 0;

    gap_between(residual, segment->from, segment->to, gap);
    for (guint i = 0; i < residual->n; i++) {
        segment->state[i] = segment->from[i] + fraction * (segment->to[i] - segment->from[i]);
        held = fabs(gap[i]) > fabs(gap[held]) ? i : held;
    }
    correct(&segment->follower, segment->state, held);
    return bf_eigensystem_transverse_growth(segment->eigensystem, segment->state,
                                            segment->follower.period);
}

GPtrArray *bf_line_divide(BfEigensystem *eigensystem, const GArray *line, guint period)
{
    BfResidual *residual = eigensystem->residual;
    guint n = residual->n, n_states = line->len / n, last = 0;
    g_autofree double *memory = g_new(double, (n + 1) * n), *growths = g_new0(double, n_states);
    const double *states = (const double *)line->data;
    LineSegment segment = {{residual, period, NULL, memory + n, memory}, eigensystem};
    GPtrArray *stretches = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    GArray *stretch = g_array_new(FALSE, FALSE, sizeof(double));
    double noise = NEUTRAL * (residual->iterates ? 1 : residual->setup.fastest_rate);

    for (guint k = 0; k < n_states; k++) {
        growths[k] = bf_eigensystem_transverse_growth(eigensystem, states + k * n, period);
        growths[k] = fabs(growths[k]) > noise ? growths[k] : 0;
        segment.from = states + last * n;
        segment.to = states + k * n;
        if (growths[k] * growths[last] < 0 &&
            isfinite(growth_along(bf_solve_bracket(growth_along, &segment, 0, 1, 0), &segment))) {
            g_ptr_array_add(stretches, g_array_append_vals(stretch, segment.state, n));
            stretch =
                g_array_append_vals(g_array_new(FALSE, FALSE, sizeof(double)), segment.state, n);
        }
        g_array_append_vals(stretch, states + k * n, n);
        last = growths[k] != 0 ? k : last;
    }
    g_ptr_array_add(stretches, stretch);
    return stretches;
}

static gboolean is_near_segment(const BfResidual *residual, const double *a, const double *b,
                                const double *state, gboolean goes_on)
{
    guint n = residual->n;
    double chord[BF_MAX_VARIABLES] = {0}, gap[BF_MAX_VARIABLES] = {0};
    double length = gap_between(residual, a, b, chord), away = gap_between(residual, a, state, gap);
    double along = bf_vector_dot(n, chord, gap) / length;

    along = CLAMP(along, 0, goes_on ? INFINITY : length);
    for (guint i = 0; i < n; i++)
        gap[i] -= along * chord[i] / length;
    return sqrt(bf_vector_dot(n, gap, gap)) < THICKNESS * MAX(1, away);
}

gboolean bf_line_holds(const BfResidual *residual, const double *line, guint n_states,
                       const BfRoot *root)
{
    guint n = residual->n;
    const double *last = line + (n_states - 1) * n;

    for (guint k = 0; k < root->period; k++) {
        const double *state = root->points + k * n;
        gboolean is_far = is_out_of_reach(residual, residual->scale, state);

        if (is_near_segment(residual, line + n, line, state, is_far))
            return TRUE;
        for (const double *a = line; a < last; a += n)
            if (is_near_segment(residual, a, a + n, state, is_far && a + n == last))
                return TRUE;
    }
    return FALSE;
}
