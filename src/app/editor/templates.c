#include "app/editor/editor.h"

#include "base/error.h"

#include <glib/gi18n.h>

static const struct {
    const char *kind, *advice, *equation, *rate, *delay;
} TEMPLATES[] = {
    {"map", N_("N[t+1] is the next generation, and N this one."), "N[t+1] = N * exp(r * (1 - N/K))",
     "r = 2.3 in 0 .. 4"},
    {"flow", N_("dN/dt is the rate at which N changes."), "dN/dt = r * N * (1 - N/K)",
     "r = 0.3 in 0 .. 2"},
    {"delay", N_("N(t - tau) is what N was a time tau ago."), "dN/dt = r * N * (1 - N(t - tau)/K)",
     "r = 0.5 in 0 .. 1", "tau = 3 in 0 .. 6"},
};

BfModel *bf_model_from_template(const char *kind, GError **error)
{
    for (guint i = 0; i < G_N_ELEMENTS(TEMPLATES); i++) {
        g_autofree char *text = NULL;
        g_autofree char *delay = NULL;

        if (!g_str_equal(kind, TEMPLATES[i].kind))
            continue;
        if (TEMPLATES[i].delay != NULL)
            delay = g_strdup_printf("%s \"%s\"\n", TEMPLATES[i].delay, _("Delay"));
        text = g_strdup_printf("title \"%s\"\n\n# %s\n%s\n\n# %s\nN(0) = 10 in 0 .. 300 \"%s\"\n"
                               "%s%s \"%s\"\nK = 100 in 10 .. 200 \"%s\"\n",
                               _("My model"), _(TEMPLATES[i].advice), TEMPLATES[i].equation,
                               _("Each number gets a slider. Its range and name are optional."),
                               _("Population"), delay ? delay : "", TEMPLATES[i].rate,
                               _("Growth rate"), _("Carrying capacity"));
        return bf_model_parse(text, "my-model", NULL, error);
    }
    return BF_FAIL(error, _("There is no template “%s”."), kind);
}
