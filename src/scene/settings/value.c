/* What each type of option accepts. */
#include "base/error.h"
#include "base/number.h"
#include "model/name.h"
#include "scene/assignments.h"
#include "scene/method-choice.h"
#include "scene/settings/settings.h"

#include <glib/gi18n-lib.h>
#include <math.h>

static void clear_choice(gpointer choice)
{
    g_free(((BfChoice *)choice)->label);
}

GArray *bf_option_list(const BfOption *option, const BfScene *scene)
{
    GArray *choices = g_array_new(FALSE, FALSE, sizeof(BfChoice));

    g_array_set_clear_func(choices, clear_choice);
    option->list(scene, choices);
    return choices;
}

void bf_choices_add(GArray *choices, const char *value, char *label)
{
    g_array_append_vals(choices, &(BfChoice){value, label}, 1);
}

gboolean bf_range_parse(const char *text, double *from, double *to)
{
    g_auto(GStrv) ends = g_strsplit(text, strchr(text, ':') ? ":" : "..", -1);

    return g_strv_length(ends) == 2 && bf_number_parse(ends[0], from) &&
           bf_number_parse(ends[1], to) && isfinite(*to - *from);
}

static char *check_number(const BfOption *option, const char *value, GError **error)
{
    double number;

    if (bf_number_parse(value, &number) && number >= option->min && number <= option->max &&
        (option->type != BF_OPTION_WHOLE || number == floor(number)))
        return g_strdup(bf_number_digits(number).text);
    bf_fail(error,
            option->type == BF_OPTION_WHOLE ? _("“%s” is not a whole number from %.10g to %.10g.")
                                            : _("“%s” is not a number from %g to %g."),
            value, option->min, option->max);
    return NULL;
}

static char *check_choice(const BfOption *option, const BfScene *scene, const char *value,
                          GError **error)
{
    g_autoptr(GArray) choices = bf_option_list(option, scene);
    g_autoptr(GString) known = g_string_new(NULL);
    g_autofree char *canonical = bf_name_canonical(value);
    g_autoptr(GError) unsuited = NULL;

    for (guint i = 0; i < choices->len; i++) {
        const char *choice = g_array_index(choices, BfChoice, i).value;

        if (g_str_equal(choice, canonical))
            return g_steal_pointer(&canonical);
        g_string_append_printf(known, "%s%s", i > 0 ? ", " : "", choice);
    }
    if (g_str_equal(option->key, "method")) {
        g_autoptr(BfSystem) map = bf_method_apply(bf_scene_model(scene), value, &unsuited);
    }
    if (unsuited != NULL)
        g_propagate_error(error, g_steal_pointer(&unsuited));
    else if (choices->len == 0)
        bf_fail(error, _("“%s” cannot be chosen: this model has nothing to choose from."), value);
    else
        bf_fail(error, _("“%s” is not one of: %s."), value, known->str);
    return NULL;
}

static char *check_choices(const BfOption *option, const BfScene *scene, const char *value,
                           GError **error)
{
    g_auto(GStrv) words = g_strsplit(value, ",", -1);
    guint n_words = g_strv_length(words);

    if (option->max > 0 && (n_words < option->min || n_words > option->max)) {
        bf_fail(error, _("Give from %g to %g names, with commas between."), option->min,
                option->max);
        return NULL;
    }
    if (option->min == 0 && g_str_equal(value, "none"))
        return g_strdup(value);
    for (char **word = words; *word != NULL; word++) {
        char *checked = check_choice(option, scene, *word, error);

        if (checked == NULL)
            return NULL;
        g_free(*word);
        *word = checked;
    }
    return g_strjoinv(",", words);
}

static char *check_range(const char *value, GError **error)
{
    double from, to;

    if (bf_range_parse(value, &from, &to) && from < to)
        return g_strconcat(bf_number_digits(from).text, "..", bf_number_digits(to).text, NULL);
    bf_fail(error, _("“%s” is not a range from a smaller number to a larger, such as 0..4."),
            value);
    return NULL;
}

char *bf_option_check(const BfOption *option, const BfScene *scene, const char *value,
                      GError **error)
{
    switch (option->type) {
    case BF_OPTION_SWITCH:
        if (g_str_equal(value, "yes") || g_str_equal(value, "no"))
            return g_strdup(value);
        /* Translators: "yes" and "no" are keywords and stay in English. */
        bf_fail(error, _("“%s” should be “yes” or “no”."), value);
        return NULL;
    case BF_OPTION_NUMBER:
    case BF_OPTION_WHOLE:
        return check_number(option, value, error);
    case BF_OPTION_CHOICE:
        return check_choice(option, scene, value, error);
    case BF_OPTION_CHOICES:
        return check_choices(option, scene, value, error);
    case BF_OPTION_RANGE:
        return check_range(value, error);
    case BF_OPTION_GROUPS:
        return bf_groups_check(scene, value, (guint)option->max, error);
    default:
        return g_utf8_make_valid(value, -1);
    }
}
