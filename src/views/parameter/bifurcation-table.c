/* The bifurcations along the varied parameter as a table, or one cascade of doublings. */
#include "analysis/stability.h"
#include "plot/typeset/markup.h"
#include "scene/labels.h"
#include "scene/settings/conditions.h"
#include "scene/settings/settings.h"
#include "views/parameter/branches.h"
#include "views/table.h"
#include "views/views.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define DIGITS 9

static void add_row(BfTable *table, const BfContinuation *continuation,
                    const BfBifurcation *bifurcation)
{
    double ratio = bf_doubling_ratio(continuation, bifurcation);
    BfInterval span = bf_scene_varied(table->request->panel.scene).home;
    g_autofree char *value = bf_format_number(
        fabs(bifurcation->value) < 1e-12 * (span.to - span.from) ? 0 : bifurcation->value, DIGITS);
    g_autofree char *shown_ratio = isnan(ratio) ? NULL : bf_format_number(ratio, 5);
    g_autofree char *period =
        bifurcation->type == BF_BIFURCATION_FLIP
            ? g_strdup_printf("%u → %u", bifurcation->period, 2 * bifurcation->period)
            : g_strdup_printf("%u", bifurcation->period);

    bf_table_add_row(
        table, (const char *[]){value, bf_bifurcation_title(bifurcation), period, shown_ratio},
        bf_bifurcation_handle(table->request, bifurcation, (BfPoint){0}));
    bf_request_add_number(table->request, bf_bifurcation_type_keyword(bifurcation->type),
                          bifurcation->value, bifurcation->period, ratio);
}

/* The cascade that begins from the shortest cycle. */
static const GArray *main_cascade(const BfContinuation *continuation)
{
    const GArray *best = NULL;

    for (guint i = 0; i < continuation->cascades->len; i++) {
        const GArray *cascade = continuation->cascades->pdata[i];

        if (best == NULL || g_array_index(cascade, BfDoubling, 0).period <
                                g_array_index(best, BfDoubling, 0).period)
            best = cascade;
    }
    return best;
}

/* Only the equilibria of an unforced flow are followed, and they have no period. */
static const char *period_heading(BfPanel panel)
{
    return bf_is_forced(panel) ? _("Seasons") : bf_is_map(panel) ? _("Period") : NULL;
}

void bf_build_bifurcation_table(BfRequest *request, BfFigure *figure)
{
    const BfContinuation *continuation = bf_ask_continuation(request);
    const char *varied = bf_panel_choice(request->panel, BF_SETTING_VARY).name;
    g_autofree char *heading = bf_label_plain(varied, NULL);
    const GArray *cascade = continuation ? main_cascade(continuation) : NULL;
    gboolean cascade_only = bf_panel_switch(request->panel, BF_SETTING_BIFURCATIONS_CASCADE);
    BfTable table =
        bf_table_begin(request, figure,
                       (const char *[]){heading, _("Kind"), period_heading(request->panel),
                                        cascade ? _("Ratio of gaps") : NULL, NULL});
    guint n = continuation ? continuation->bifurcations->len : 0;
    gboolean descends =
        cascade_only && cascade &&
        g_array_index(cascade, BfDoubling, 1).value < g_array_index(cascade, BfDoubling, 0).value;

    bf_request_name_axis(request, figure, BF_X, varied, NULL);
    bf_request_name_axis(request, figure, BF_Y, "period", NULL);
    for (guint i = 0; i < n; i++) {
        const BfBifurcation *bifurcation =
            continuation->bifurcations->pdata[descends ? n - 1 - i : i];

        if (cascade_only ? cascade != NULL && bf_doubling_find(cascade, bifurcation)
                         : bifurcation->is_visible ||
                               bf_panel_switch(request->panel, BF_SETTING_BIFURCATIONS_HIDDEN))
            add_row(&table, continuation, bifurcation);
    }
    if (continuation != NULL && table.n_rows == 0 && !request->query.is_pending)
        bf_figure_notify(figure, cascade_only
                                     ? _("No cascade of doublings was found in this range.")
                                     : _("No bifurcation was found in this range."));
    bf_table_end(&table);
}
