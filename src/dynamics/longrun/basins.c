/* Every cell is followed briefly. Then one cell that no known attractor claims is followed for
 * long, and what it reaches claims all the cells that ended near it, until none is left. */
#include "dynamics/longrun/basins.h"

#include "dynamics/longrun/period-map.h"
#include "dynamics/longrun/point-cloud.h"
#include "dynamics/traits/traits.h"
#include "model/angles.h"

#define UNCLAIMED G_MININT
#define OFF_CENTRE 0.618
#define CELLS_PER_BLOCK 2048
/* A prime, to visit the cells in a scattered order. */
#define SCATTER 2654435761U

/* The search ends after so many cells in a row, or in all, that show no new attractor. */
#define MOST_MISSES_IN_A_ROW 12
#define MOST_MISSES 48

#define CLOUD_POINTS 4096   /* enough to leave small gaps on a strange attractor */
#define CLOUD_STRICTNESS 10 /* times, in the test for a cycle */
/* The long run has so many times the effort of a brief one. */
#define MAP_CLOUD_EFFORT 32
#define FLOW_CLOUD_EFFORT 8
/* Chaos that proved transient has its cells followed again, so many times longer. */
#define RERUN_EFFORT 4
#define MOST_RERUNS 2

#define N_MARKS 512      /* points that draw the orbit of a flow */
#define MARKED_MAXIMA 24 /* swings that they cover, if it does not close */

typedef struct {
    BfPointCloud *cloud;
    BfBasin basin;
} FoundAttractor;

typedef struct {
    const BfSetup *setup;
    BfPoints cells;
    double effort;
    BfMonitor quiet; /* cancels, but shows no progress */
    BfOutcome *outcomes;
    double *ends;
    int *labels;

    FoundAttractor found[BF_MAX_BASINS];
    guint n_found, n_neutral, n_escaped, n_misses, n_misses_in_a_row, n_reruns;
    gboolean is_full;
} BasinSearch;

typedef struct {
    const BasinSearch *search;
    const BfPointCloud *cloud;
    int label;
} CellClaim;

static double *end_of(const BasinSearch *search, gsize cell)
{
    return search->ends + cell * search->setup->system->n_variables;
}

static void claim_block(gsize first, guint n, gpointer *unused, gpointer data)
{
    const CellClaim *claim = data;
    const BasinSearch *search = claim->search;

    for (gsize cell = first; cell < first + n; cell++)
        if (search->labels[cell] == UNCLAIMED &&
            bf_point_cloud_claims(claim->cloud, search->outcomes[cell], end_of(search, cell)))
            search->labels[cell] = claim->label;
}

static void claim_cells(const BasinSearch *search, const BfPointCloud *cloud, int label)
{
    bf_parallel_blocks(search->cells.n, CELLS_PER_BLOCK, claim_block,
                       &(CellClaim){search, cloud, label}, g_free, &search->quiet);
}

/* The samples of a free flow are its maxima, which do not show its orbit. */
static void mark_orbit(BfBasin *basin, const BfSettled *settled, GCancellable *cancellable)
{
    const BfStagedRun *staged = settled->staged;
    double began = bf_tangent_lanes_time(staged->tangents, 0);
    double length = basin->outcome.fate == BF_FATE_CYCLE
                        ? settled->period
                        : bf_staged_run_stage(staged, 0)->duration[0] * MARKED_MAXIMA /
                              MAX(staged->each[0].n_samples, MARKED_MAXIMA);

    basin->n_points = N_MARKS;
    basin->points = g_new(double, N_MARKS * staged->n_variables);
    for (guint k = 0; k < N_MARKS; k++) {
        bf_tangent_lanes_run_to(staged->tangents, began + length * k / (N_MARKS - 1), cancellable);
        for (guint i = 0; i < staged->n_variables; i++)
            basin->points[k * staged->n_variables + i] = *staged->tangents->rows[i];
    }
}

static int add_attractor(BasinSearch *search, const BfSettled *settled, BfPointCloud *cloud)
{
    FoundAttractor *found = &search->found[search->n_found];

    *found = (FoundAttractor){cloud, {cloud->outcome}};
    if (settled->staged->by_maxima && cloud->outcome.fate != BF_FATE_EQUILIBRIUM) {
        mark_orbit(&found->basin, settled, search->quiet.cancellable);
    } else {
        found->basin.n_points = cloud->n_points;
        found->basin.points =
            g_memdup2(cloud->points, sizeof(double) * cloud->n_points * cloud->n_variables);
    }
    claim_cells(search, cloud, search->n_found);
    return search->n_found++;
}

/* The label of the attractor that the cell settled on, which is added if it is new. */
static int identify(BasinSearch *search, const BfSetup *setup, const BfSettled *settled)
{
    g_autoptr(BfPointCloud) cloud = bf_point_cloud_new(settled);

    for (guint i = 0; i < search->n_found; i++)
        if (bf_point_cloud_covers(search->found[i].cloud, cloud))
            return i;
    if (settled->is_unstable) {
        claim_cells(search, cloud, BF_BASIN_NEUTRAL);
        return BF_BASIN_NEUTRAL;
    }
    if (!bf_attracts(setup, settled, cloud, search->cells.x.index, search->cells.y.index,
                     search->quiet.cancellable)) {
        search->n_neutral++;
        return BF_BASIN_NEUTRAL;
    }
    search->is_full = search->n_found == BF_MAX_BASINS;
    return search->is_full ? BF_BASIN_OTHER
                           : add_attractor(search, settled, g_steal_pointer(&cloud));
}

/* Gives the setup the cell's start, and follows it for long. */
static BfSettled *settle_cell(const BasinSearch *search, gsize cell, BfSetup *setup)
{
    gboolean is_map = setup->system->kind == BF_KIND_MAP;
    BfCriteria criteria = bf_criteria_brief(
        setup->system, MAX(search->effort, 1) * (is_map ? MAP_CLOUD_EFFORT : FLOW_CLOUD_EFFORT));

    criteria.n_samples = CLOUD_POINTS;
    criteria.longest_period = CLOUD_POINTS / 4;
    criteria.closure /= CLOUD_STRICTNESS;
    bf_setup_set_start(setup, search->cells.x.index, search->cells.x.values[cell]);
    bf_setup_set_start(setup, search->cells.y.index, search->cells.y.values[cell]);
    return bf_settle(setup, &criteria, NULL, NULL, search->quiet.cancellable);
}

/* Follows the unclaimed cells briefly. */
static gboolean run_unclaimed(BasinSearch *search, const BfMonitor *monitor)
{
    g_autofree gboolean *is_wanted = g_new0(gboolean, search->cells.n);

    for (gsize cell = 0; cell < search->cells.n; cell++)
        is_wanted[cell] = search->labels[cell] == UNCLAIMED;
    if (!bf_period_map(search->setup, &search->cells, is_wanted, search->effort, search->outcomes,
                       search->ends, monitor))
        return FALSE;
    for (gsize cell = 0; cell < search->cells.n; cell++)
        if (is_wanted[cell] && search->outcomes[cell].fate == BF_FATE_DIVERGES)
            search->labels[cell] = BF_BASIN_DIVERGES;
    for (guint i = 0; i < search->n_found; i++)
        claim_cells(search, search->found[i].cloud, i);
    return TRUE;
}

static void examine(BasinSearch *search, gsize cell)
{
    BfSetup setup = *search->setup;
    g_autoptr(BfSettled) settled = settle_cell(search, cell, &setup);
    BfFate fate = settled ? settled->verdict.outcome.fate : BF_FATE_UNDECIDED;
    guint n_known = search->n_found;
    int label = fate == BF_FATE_DIVERGES ? BF_BASIN_DIVERGES : BF_BASIN_UNDECIDED;

    if (fate != BF_FATE_DIVERGES && fate != BF_FATE_UNDECIDED)
        label = identify(search, &setup, settled);
    search->labels[cell] = label;
    search->n_escaped += label == BF_BASIN_DIVERGES;
    search->n_misses += search->n_found == n_known;
    search->n_misses_in_a_row = search->n_found == n_known ? search->n_misses_in_a_row + 1 : 0;
    /* The brief run had not arrived, and others may not have either. */
    if (label >= 0 && search->n_reruns < MOST_RERUNS && search->n_neutral == 0 &&
        !bf_point_cloud_claims(search->found[label].cloud, search->outcomes[cell],
                               end_of(search, cell))) {
        search->n_reruns++;
        search->effort *= RERUN_EFFORT;
        run_unclaimed(search, &search->quiet);
    }
}

static gboolean should_go_on(const BasinSearch *search)
{
    return !search->is_full && search->n_misses < MOST_MISSES &&
           search->n_misses_in_a_row < MOST_MISSES_IN_A_ROW &&
           !g_cancellable_is_cancelled(search->quiet.cancellable);
}

/* The cells that brief runs left undecided come last: they are the slowest to follow. */
static void examine_unclaimed(BasinSearch *search)
{
    for (guint round = 0; round < 2; round++) {
        for (guint64 k = 0; k < search->cells.n; k++) {
            gsize cell = (k * SCATTER + search->cells.n / 3) % search->cells.n;

            if (search->labels[cell] == UNCLAIMED &&
                (round > 0 || search->outcomes[cell].fate != BF_FATE_UNDECIDED) &&
                should_go_on(search))
                examine(search, cell);
        }
    }
}

/* Cells that were never examined are taken to be like those that were. */
static gboolean label_the_rest(BasinSearch *search)
{
    gboolean are_neutral = 2 * search->n_neutral > search->n_misses - search->n_escaped;
    gsize n_neutral = 0, n_attracted = 0;

    for (gsize cell = 0; cell < search->cells.n; cell++) {
        int *label = &search->labels[cell];

        if (*label == UNCLAIMED && are_neutral)
            *label = BF_BASIN_NEUTRAL;
        else if (*label == UNCLAIMED)
            *label = search->is_full && search->outcomes[cell].fate != BF_FATE_UNDECIDED
                         ? BF_BASIN_OTHER
                         : BF_BASIN_UNDECIDED;
        /* Chaos among neutral orbits is a sea that they float in, not an attractor. */
        if (*label >= 0 && search->n_neutral >= MOST_MISSES_IN_A_ROW / 2 &&
            search->found[*label].basin.outcome.fate == BF_FATE_CHAOTIC)
            *label = BF_BASIN_NEUTRAL;
        if (*label >= 0)
            search->found[*label].basin.n_cells++;
        n_neutral += *label == BF_BASIN_NEUTRAL;
        n_attracted += *label >= 0 || *label == BF_BASIN_OTHER;
    }
    return n_neutral > n_attracted;
}

static int compare_found(gconstpointer a, gconstpointer b)
{
    return bf_point_cloud_compare((*(FoundAttractor *const *)a)->cloud,
                                  (*(FoundAttractor *const *)b)->cloud);
}

/* Moves the basins that have cells into the result, in their lasting order. */
static void hand_over(BasinSearch *search, BfBasins *basins)
{
    const BfSystem *system = search->setup->system;
    g_autoptr(GPtrArray) order = g_ptr_array_new();
    int new_labels[BF_MAX_BASINS] = {0};

    for (guint i = 0; i < search->n_found; i++)
        if (search->found[i].basin.n_cells > 0)
            g_ptr_array_add(order, &search->found[i]);
    g_ptr_array_sort(order, compare_found);
    for (guint i = 0; i < order->len; i++) {
        FoundAttractor *found = order->pdata[i];

        new_labels[found - search->found] = i;
        for (guint k = 0; k < found->basin.n_points * system->n_variables; k++)
            found->basin.points[k] =
                bf_rule_wrap(&system->rules[k % system->n_variables], found->basin.points[k]);
        basins->basins[basins->n_basins++] = found->basin;
        found->basin.points = NULL;
    }
    for (gsize cell = 0; cell < search->cells.n; cell++)
        if (search->labels[cell] >= 0)
            search->labels[cell] = new_labels[search->labels[cell]];
    for (guint i = 0; i < search->n_found; i++) {
        bf_point_cloud_free(search->found[i].cloud);
        g_free(search->found[i].basin.points);
    }
}

/* Where the plane spans several turns of a flow's angle, it matters in which one a run ends. */
static BfSystem *unroll(const BfSystem *system, const BfBasinAxis *axes)
{
    BfSystem *unrolled = bf_system_extend(system, 1);

    for (guint i = 0; i < 2 && system->kind != BF_KIND_MAP; i++) {
        BfRule *rule = &unrolled->rules[axes[i].variable];

        if (axes[i].span.to - axes[i].span.from > BF_WIDEST_WRAPPED * rule->turn)
            rule->turn = 0;
    }
    return unrolled;
}

/* From a start within the plane. */
static BfSetup learn_plane(const BfSetup *setup, BfBasinAxis x, BfBasinAxis y,
                           const BfMonitor *monitor)
{
    BfSetup middle = *setup;

    bf_setup_set_start(&middle, x.variable, bf_interval_at(x.span, OFF_CENTRE));
    bf_setup_set_start(&middle, y.variable, bf_interval_at(y.span, 1 - OFF_CENTRE));
    return bf_setup_learn(&middle, NULL, bf_monitor_cancellable(monitor));
}

BfBasins *bf_basins_find(const BfSetup *setup, BfBasinAxis x, BfBasinAxis y, double effort,
                         const BfMonitor *monitor)
{
    gsize n = (gsize)x.n_cells * y.n_cells;
    g_autoptr(BfBasins) basins = g_new0(BfBasins, 1);
    g_autofree double *xs = g_new(double, n), *ys = g_new(double, n);
    g_autofree double *ends = g_new(double, n * setup->system->n_variables);
    g_autofree BfOutcome *outcomes = g_new0(BfOutcome, n);
    g_autoptr(BfSystem) system = unroll(setup->system, (BfBasinAxis[]){x, y});
    BfSetup learned = learn_plane(setup, x, y, monitor);
    BasinSearch search = {
        .setup = &learned,
        .cells = {n, {x.variable, xs, TRUE}, {y.variable, ys, TRUE}},
        .effort = effort,
        .quiet = {bf_monitor_cancellable(monitor)},
        .outcomes = outcomes,
        .ends = ends,
        .labels = g_new(int, n),
    };

    learned.system = system;
    *basins = (BfBasins){x.n_cells, y.n_cells, search.labels};
    for (gsize cell = 0; cell < n; cell++) {
        xs[cell] = bf_interval_cell(x.span, cell % x.n_cells, x.n_cells);
        ys[cell] = bf_interval_cell(y.span, cell / x.n_cells, y.n_cells);
        search.labels[cell] = UNCLAIMED;
    }
    if (!run_unclaimed(&search, monitor))
        return NULL;
    examine_unclaimed(&search);
    basins->is_neutral = label_the_rest(&search);
    hand_over(&search, basins);
    return g_cancellable_is_cancelled(search.quiet.cancellable) ? NULL : g_steal_pointer(&basins);
}

void bf_basins_free(BfBasins *basins)
{
    for (guint i = 0; i < basins->n_basins; i++)
        g_free(basins->basins[i].points);
    g_free(basins->labels);
    g_free(basins);
}
