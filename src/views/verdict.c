/* What the scene's run settles on, in words. */
#include "analysis/long-run.h"
#include "dynamics/longrun/attractor.h"
#include "model/name.h"
#include "plot/typeset/markup.h"
#include "scene/labels.h"
#include "scene/settings/conditions.h"
#include "views/goal.h"
#include "views/views.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define DIGITS 4

static gboolean rotates(const BfRequest *request, const BfAttractor *attractor)
{
    for (guint i = 0; i < request->setup.system->n_variables; i++)
        if (attractor->rotates[i])
            return TRUE;
    return FALSE;
}

static char *headline(const BfRequest *request, const BfAttractor *attractor)
{
    g_autofree char *period = bf_format_number(attractor->period, DIGITS);
    g_autofree char *state = bf_label_state(bf_request_model(request), attractor->state, DIGITS);
    guint whole =
        attractor->fate == BF_FATE_CYCLE && bf_is_counted(request->panel) ? attractor->period : 0;

    if (attractor->fate == BF_FATE_EQUILIBRIUM &&
        !(attractor->dies_out && !attractor->can_be_negative[0]))
        return g_strdup_printf(attractor->is_unstable ? _("Stays at %s") : _("Settles at %s"),
                               state);
    if (attractor->fate == BF_FATE_CYCLE && bf_is_forced(request->panel))
        return g_strdup_printf(
            g_dngettext(GETTEXT_PACKAGE, "Cycle of %u season", "Cycle of %u seasons", whole),
            whole);
    if (attractor->fate == BF_FATE_CYCLE && whole == 0)
        return g_strdup_printf(rotates(request, attractor) ? _("Rotation of period %s")
                                                           : _("Cycle of period %s"),
                               period);
    if (attractor->fate == BF_FATE_DIVERGES && attractor->lyapunov > 0)
        return g_strdup(_("Chaotic, then diverges"));
    if (attractor->fate == BF_FATE_QUASIPERIODIC && isfinite(attractor->period))
        return g_strdup_printf(_("Quasi-periodic, mean period %s"), period);
    if (attractor->fate == BF_FATE_UNDECIDED)
        return g_strdup(_("Still undecided"));
    return bf_label_outcome((BfOutcome){attractor->fate, attractor->dies_out, whole});
}

static void append_details(GString *text, const BfRequest *request, const BfAttractor *attractor)
{
    const BfModel *model = bf_request_model(request);
    /* An exponent that is zero in theory is not shown as noise. */
    gboolean is_zero = attractor->fate == BF_FATE_QUASIPERIODIC ||
                       fabs(attractor->lyapunov) * attractor->time_unit < 1e-9 ||
                       (attractor->fate == BF_FATE_CYCLE && !bf_is_counted(request->panel));
    g_autofree char *exponent =
        attractor->lyapunov == -INFINITY
            ? g_strdup("−∞")
            : bf_format_number(
                  is_zero ? 0 : attractor->lyapunov,
                  bf_fate_repeats(attractor->fate) || attractor->fate == BF_FATE_UNDECIDED ? 3 : 2);

    for (guint i = 0; i < model->n_variables && !attractor->dies_out; i++) {
        g_autofree char *name = bf_name_display(model->variables[i].name);

        if (attractor->vanishes[i] && !attractor->can_be_negative[i])
            /* Translators: %s is the label of a population, such as "Competitor" */
            g_string_append_printf(g_string_append_c(text, '\n'), _("Dies out: %s"),
                                   model->variables[i].label ? model->variables[i].label : name);
        if (attractor->rotates[i])
            /* Translators: %s is an angle */
            g_string_append_printf(g_string_append_c(text, '\n'), _("%s goes all the way round"),
                                   name);
    }
    if (attractor->is_unstable)
        g_string_append_printf(text, "\n%s", _("Unstable: the least push would move it away"));
    if (attractor->message != NULL)
        g_string_append_printf(text, "\n%s", attractor->message);
    if (!isnan(attractor->lyapunov))
        g_string_append_printf(g_string_append_c(text, '\n'), _("Lyapunov exponent %s"), exponent);
}

/* The first line of the summary is the verdict, and the others add to it. */
void bf_build_verdict(BfRequest *request, BfFigure *figure)
{
    BfAttractorInput input = bf_attractor_input(request->panel.scene);
    const BfAttractor *attractor = bf_request_ask(request, &bf_attractor_analysis, &input);
    g_autofree char *verdict = attractor ? headline(request, attractor) : NULL;
    GString *text;

    request->goal = bf_judge_goal(request, attractor);
    if (attractor == NULL)
        return;
    text = g_string_new(verdict);
    if (attractor->is_provisional && attractor->fate != BF_FATE_UNDECIDED)
        /* Translators: %s is a verdict such as "Chaotic", which may yet change */
        g_string_printf(text, _("%s (provisional)"), verdict);
    append_details(text, request, attractor);
    request->summary = g_string_free(text, FALSE);
}
