/* The equilibria and cycles as a table. */
#include "plot/typeset/markup.h"
#include "scene/labels.h"
#include "scene/settings/conditions.h"
#include "views/marks.h"
#include "views/table.h"
#include "views/views.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define DIGITS 4
#define ROUNDING 1e-13 /* of the largest eigenvalue */
#define MOST_LISTED 3

/* A complex pair is one item. */
static char *list_eigenvalues(const BfEquilibrium *equilibrium)
{
    GString *text = g_string_new(NULL);
    double largest = equilibrium->are_multipliers;

    for (guint i = 0; i < equilibrium->n_eigenvalues; i++)
        if (isfinite(equilibrium->eigenvalues[i].re))
            largest = fmax(largest,
                           hypot(equilibrium->eigenvalues[i].re, equilibrium->eigenvalues[i].im));
    for (guint i = 0; i < equilibrium->n_eigenvalues; i++) {
        BfEigenvalue value = equilibrium->eigenvalues[i];
        g_autofree char *re =
            bf_format_number(fabs(value.re) < ROUNDING * largest ? 0 : value.re, DIGITS);
        g_autofree char *im = bf_format_number(value.im, DIGITS);

        if (value.im < 0)
            continue;
        g_string_append_printf(
            text, "%s%s", i > 0 ? bf_label_separator() : "",
            i < MOST_LISTED - 1 || equilibrium->n_eigenvalues <= MOST_LISTED ? re : "…");
        if (i >= MOST_LISTED - 1 && equilibrium->n_eigenvalues > MOST_LISTED)
            break;
        if (value.im > 0)
            g_string_append_printf(text, " ± %si", im);
    }
    return g_string_free(text, FALSE);
}

/* What stands still from season to season in a forced flow is a cycle. */
static char *describe_place(BfPanel panel, guint period, const char *state)
{
    if (bf_is_forced(panel))
        return g_strdup_printf(
            g_dngettext(GETTEXT_PACKAGE, "%u season, from %s", "%u seasons, from %s", period),
            period, state);
    return period > 1 ? g_strdup_printf(_("%u-cycle at %s"), period, state) : g_strdup(state);
}

static char *describe_oscillation(BfPanel panel, double period)
{
    g_autofree char *number = bf_format_number(period, DIGITS);

    if (isnan(period))
        return NULL;
    /* Translators: how often small oscillations repeat; the number is 2 or more */
    return bf_is_forced(panel) ? g_strdup_printf(_("every %s seasons"), number)
                               : g_strdup_printf(_("period %s"), number);
}

static void add_row(BfTable *table, const BfEquilibrium *equilibrium)
{
    BfRequest *request = table->request;
    g_autofree char *state = bf_label_state(bf_request_model(request), equilibrium->points, DIGITS);
    g_autofree char *place = describe_place(request->panel, equilibrium->period, state);
    g_autofree char *eigenvalues = list_eigenvalues(equilibrium);
    g_autofree char *oscillation = describe_oscillation(request->panel, equilibrium->oscillation);

    bf_table_add_row(
        table, (const char *[]){place, bf_equilibrium_kind(equilibrium), eigenvalues, oscillation},
        bf_equilibrium_handle(request, equilibrium, 0, (BfPoint){0}));
    for (guint i = 0; i < equilibrium->n_eigenvalues; i++)
        bf_request_add_number(request, place, equilibrium->eigenvalues[i].re,
                              equilibrium->eigenvalues[i].im, NAN);
}

void bf_build_equilibrium_table(BfRequest *request, BfFigure *figure)
{
    const GPtrArray *equilibria = bf_ask_equilibria(request);
    gboolean is_slope = bf_is_map(request->panel) && request->setup.system->n_variables == 1,
             oscillates = FALSE;
    BfTable table;

    for (guint i = 0; equilibria != NULL && i < equilibria->len; i++)
        oscillates |= !isnan(((const BfEquilibrium *)equilibria->pdata[i])->oscillation);
    table = bf_table_begin(
        request, figure,
        (const char *[]){bf_is_forced(request->panel) ? _("Cycle") : _("Equilibrium"), _("Kind"),
                         is_slope ? _("Slope") : _("Eigenvalues"),
                         oscillates ? _("Oscillation") : NULL, NULL});
    bf_request_name_axis(request, figure, BF_X, "re", NULL);
    bf_request_name_axis(request, figure, BF_Y, "im", NULL);
    for (guint i = 0; equilibria != NULL && i < equilibria->len; i++)
        add_row(&table, equilibria->pdata[i]);
    bf_table_end(&table);
    if (equilibria != NULL && equilibria->len == 0)
        bf_figure_notify(figure, _("No equilibrium was found."));
}
