#include "scene/method-choice.h"

#include <glib/gi18n-lib.h>

static const struct {
    const char *name, *title;
} METHODS[BF_N_METHODS] = {
    [BF_METHOD_EULER] = {"euler", N_("Euler")},
    [BF_METHOD_HEUN] = {"heun", N_("Heun")},
    [BF_METHOD_TRAPEZOID] = {"trapezoid", N_("Trapezoid")},
    /* Translators: the classical Runge–Kutta method of fourth order */
    [BF_METHOD_RK4] = {"rk4", N_("RK4")},
};

const char *bf_method_name(BfMethod method)
{
    return METHODS[method].name;
}

const char *bf_method_title(BfMethod method)
{
    return _(METHODS[method].title);
}

gboolean bf_method_find(const char *name, BfMethod *method)
{
    for (*method = 0; *method < BF_N_METHODS; (*method)++)
        if (g_strcmp0(name, METHODS[*method].name) == 0)
            return TRUE;
    return FALSE;
}

BfSystem *bf_method_apply(const BfModel *model, const char *name, GError **error)
{
    BfMethod method;

    return bf_method_find(name, &method) ? bf_system_discretise(model->system, method, error)
                                         : NULL;
}
