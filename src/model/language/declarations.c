/* The first reading of a model: what each line is, and which names exist. */
#include "model/language/parser-state.h"
#include "model/name.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define MAX_EQUATIONS 1000
#define MAX_EXAMPLES 100

static const char *translated(const BfToken *string)
{
    return *string->text != '\0' ? _(string->text) : NULL;
}

static gboolean declare(BfDraft *draft, const char *name, BfSymbol symbol)
{
    const BfSymbol *earlier = g_hash_table_lookup(draft->symbols, name);
    g_autofree char *shown = bf_name_display(name);

    if (bf_word_is_reserved(name))
        return bf_mistake_set(draft->mistake, symbol.place,
                              _("“%s” is a word of the language. Choose another name."), shown);
    if (earlier != NULL &&
        (earlier->kind == BF_SYNTAX_VARIABLE || symbol.kind == BF_SYNTAX_VARIABLE) &&
        (earlier->kind == BF_SYNTAX_PARAMETER || symbol.kind == BF_SYNTAX_PARAMETER))
        return bf_mistake_set(draft->mistake,
                              symbol.kind == BF_SYNTAX_PARAMETER ? symbol.place : earlier->place,
                              _("%s is a variable. Give its start as %s(0) = …"), shown, shown);
    if (earlier != NULL)
        return bf_mistake_set(draft->mistake, symbol.place, _("%s is already defined on line %u."),
                              shown, earlier->place.line);
    g_hash_table_insert(draft->symbols, (gpointer)name, g_memdup2(&symbol, sizeof symbol));
    return TRUE;
}

static gboolean read_signed(const BfToken **cursor, double *value)
{
    const BfToken *at = *cursor;
    gboolean negative = bf_token_accept(&at, "-");

    if (!negative)
        bf_token_accept(&at, "+");
    if (at->kind != BF_TOKEN_NUMBER)
        return FALSE;
    *value = negative ? -at->value : at->value;
    *cursor = at + 1;
    return TRUE;
}

static void choose_range(BfQuantity *quantity)
{
    double size = quantity->value != 0 ? fabs(quantity->value) : 0.5;
    double decade = CLAMP(floor(log10(size)), -300, 300), unit = pow(10, fabs(decade));
    double count = MIN(ceil(2 * (decade < 0 ? size * unit : size / unit) - 1e-9), 20);
    /* Dividing gives 0.6 where 6 × 0.1 does not. */
    double reach = decade < 0 ? MAX(count, 1) / unit : count * unit;

    quantity->min = quantity->value < 0 ? -reach : 0;
    quantity->max = reach;
}

static gboolean read_range(BfDraft *draft, const BfToken **cursor, BfQuantity *quantity)
{
    BfPlace place = (*cursor)->place;

    if (!read_signed(cursor, &quantity->min) || !bf_token_accept(cursor, "..") ||
        !read_signed(cursor, &quantity->max))
        return bf_mistake_set(draft->mistake, (*cursor)->place,
                              _("A range is written with two numbers, as in “in 0 .. 4”."));
    if (!(quantity->min < quantity->max) || !isfinite(quantity->max - quantity->min))
        return bf_mistake_set(draft->mistake, place,
                              _("A range goes from the smaller number to the larger."));
    if (bf_token_accept(cursor, "log"))
        quantity->slider = BF_SLIDER_LOG;
    else if (bf_token_accept(cursor, "fine"))
        quantity->slider = BF_SLIDER_FINE;
    if (quantity->slider == BF_SLIDER_LOG && quantity->min <= 0)
        return bf_mistake_set(draft->mistake, place, _("A log range must start above zero."));
    return TRUE;
}

/* VALUE [in MIN .. MAX [log|fine]] ["label"] */
static gboolean read_quantity(BfDraft *draft, const BfToken *cursor, BfQuantity *quantity)
{
    if (!read_signed(&cursor, &quantity->value))
        return bf_mistake_set(draft->mistake, cursor->place, _("A start must be a plain number."));
    choose_range(quantity);
    if (bf_token_accept(&cursor, "in") && !read_range(draft, &cursor, quantity))
        return FALSE;
    if (cursor->kind == BF_TOKEN_STRING)
        quantity->label = translated(cursor++);
    return bf_draft_expect_end(draft, cursor);
}

static gboolean is_plain_number(const BfToken *cursor)
{
    double value;

    return read_signed(&cursor, &value) &&
           (cursor->kind == BF_TOKEN_END || cursor->kind == BF_TOKEN_STRING ||
            bf_token_is(cursor, "in"));
}

static gboolean add_parameter(BfDraft *draft, const BfToken *name, const BfToken *rest)
{
    BfQuantity parameter = {.name = name->text};
    BfSymbol symbol = {BF_SYNTAX_PARAMETER, draft->parameters->len, name->place};

    if (draft->parameters->len == BF_MAX_PARAMETERS)
        return bf_mistake_set(draft->mistake, name->place,
                              _("A model can have at most %d parameters."), BF_MAX_PARAMETERS);
    if (!declare(draft, name->text, symbol) || !read_quantity(draft, rest, &parameter))
        return FALSE;
    g_array_append_val(draft->parameters, parameter);
    return TRUE;
}

static gboolean add_equation(BfDraft *draft, BfEquation equation, BfSymbol symbol,
                             const BfToken *right_side)
{
    if (draft->equations->len == MAX_EQUATIONS)
        return bf_mistake_set(draft->mistake, equation.place,
                              _("A model can have at most %d formulas."), MAX_EQUATIONS);
    g_array_append_val(draft->equations, equation);
    g_ptr_array_add(draft->right_sides, (gpointer)right_side);
    return declare(draft, equation.name, symbol);
}

static gboolean add_variable(BfDraft *draft, BfEquationKind kind, const char *name, BfPlace place,
                             const BfToken *right_side)
{
    BfQuantity variable = {.name = name, .value = 0.1, .max = 1};
    BfSymbol symbol = {BF_SYNTAX_VARIABLE, draft->variables->len, place};

    if (draft->variables->len > 0 && draft->is_map != (kind == BF_EQUATION_NEXT))
        return bf_mistake_set(
            draft->mistake, place,
            _("A model goes in steps, as in x[t+1] = …, or flows, as in dx/dt = …, "
              "but not both."));
    if (draft->variables->len == BF_MAX_VARIABLES)
        return bf_mistake_set(draft->mistake, place, _("A model can have at most %d variables."),
                              BF_MAX_VARIABLES);
    draft->is_map = kind == BF_EQUATION_NEXT;
    g_array_append_val(draft->variables, variable);
    return add_equation(draft, (BfEquation){kind, name, .place = place}, symbol, right_side);
}

static gboolean add_definition(BfDraft *draft, BfEquation equation, const BfToken *right_side)
{
    BfSymbol symbol = {BF_SYNTAX_DEFINED, draft->equations->len, equation.place};

    equation.kind = BF_EQUATION_DEFINITION;
    return add_equation(draft, equation, symbol, right_side);
}

/* The token after a pattern of signs and words, or NULL. "$" is any name, "[" and "]" any bracket,
 * and a digit that number. */
static const BfToken *after(const BfToken *token, const char *pattern)
{
    g_auto(GStrv) parts = g_strsplit(pattern, " ", -1);

    for (char **part = parts; *part != NULL; part++, token++) {
        gboolean fits = bf_token_is(token, *part) ||
                        (**part == '$' && token->kind == BF_TOKEN_NAME) ||
                        (**part == '[' && bf_token_is(token, "(")) ||
                        (**part == ']' && bf_token_is(token, ")")) ||
                        (token->kind == BF_TOKEN_NUMBER && g_str_equal(token->text, *part));
        if (!fits)
            return NULL;
    }
    return token;
}

static gboolean report_unreadable(BfDraft *draft, const BfToken *line)
{
    static const char *const keywords[] = {"title",  "topic",   "about", "origin", "time",
                                           "period", "history", "show",  "set",    "example"};
    const char *near = bf_name_nearest(line->text, keywords, G_N_ELEMENTS(keywords));

    if (near != NULL && !g_str_equal(near, line->text))
        return bf_mistake_set(draft->mistake, line->place,
                              _("Unknown word “%s”. Did you mean “%s”?"), line->text, near);
    return bf_mistake_set(draft->mistake, line->place,
                          _("This line should be an equation such as x[t+1] = … or dx/dt = …, a "
                            "start such as x(0) = 1, or a parameter such as r = 2."));
}

/* f(x, y) = … */
static gboolean read_function(BfDraft *draft, const BfToken *line)
{
    BfEquation equation = {.name = line->text, .place = line->place};
    const BfToken *cursor = line + 2;

    do {
        if (cursor->kind != BF_TOKEN_NAME)
            return report_unreadable(draft, line);
        if (equation.n_arguments == BF_MAX_ARGUMENTS)
            return bf_mistake_set(draft->mistake, cursor->place,
                                  _("A function can have at most %d arguments."), BF_MAX_ARGUMENTS);
        equation.arguments[equation.n_arguments++] = cursor++->text;
    } while (bf_token_accept(&cursor, ","));
    cursor = after(cursor, ") =");
    return cursor ? add_definition(draft, equation, cursor) : report_unreadable(draft, line);
}

static gboolean read_next_value(BfDraft *draft, const BfToken *line, const BfToken *rest)
{
    const BfToken *index = line + 2;

    if (draft->variables->len > 0 && !g_str_equal(draft->time_name, index->text) && draft->is_map)
        return bf_mistake_set(draft->mistake, index->place,
                              _("Earlier equations count steps with %s. Use one letter for all."),
                              draft->time_name);
    draft->time_name = index->text;
    return add_variable(draft, BF_EQUATION_NEXT, line->text, line->place, rest);
}

static gboolean mention(GArray *mentions, const BfToken *name, const BfToken *rest)
{
    g_array_append_vals(mentions, &(BfMention){name, rest}, 1);
    return TRUE;
}

static gboolean read_equation(BfDraft *draft, const BfToken *line)
{
    const BfToken *rest;

    if ((rest = after(line, "$ [ $ + 1 ] =")))
        return read_next_value(draft, line, rest);
    if ((rest = after(line, "$ ' =")) || (rest = after(line, "$ ' ( t ) =")))
        return add_variable(draft, BF_EQUATION_RATE, line->text, line->place, rest);
    if (((rest = after(line, "$ / dt =")) || (rest = after(line, "$ ( t ) / dt ="))) &&
        line->text[0] == 'd' && line->text[1] != '\0')
        return add_variable(draft, BF_EQUATION_RATE, line->text + 1, line->place, rest);
    if ((rest = after(line, "$ [ 0 ] =")))
        return mention(draft->starts, line, rest);
    if ((rest = after(line, "$ =")))
        return is_plain_number(rest)
                   ? add_parameter(draft, line, rest)
                   : add_definition(draft, (BfEquation){.name = line->text, .place = line->place},
                                    rest);
    if (after(line, "$ ' '") || after(line, "d ^ 2"))
        return bf_mistake_set(draft->mistake, line->place,
                              _("Write an equation of second order as two: x' = v and v' = …"));
    if ((bf_token_is(line + 1, "[") && after(line, "$ [ $ ] =")) || after(line, "$ [ $ + 2 ] ="))
        return bf_mistake_set(
            draft->mistake, line->place,
            _("A map has x[t+1] on the left. On the right, it can use x[t], x[t-1] and so on."));
    if (after(line, "$ + 1 =") && strlen(line->text) > 1 &&
        (g_str_has_suffix(line->text, "t") || g_str_has_suffix(line->text, "n")))
        return bf_draft_report_flat_index(draft, line);
    if (after(line, "$ [ 1 ] ="))
        return bf_draft_report_late_start(draft, line);
    if (after(line, "$ ( $ ) =") && !bf_draft_check_recurrence(draft, line))
        return FALSE;
    return after(line, "$ (") ? read_function(draft, line) : report_unreadable(draft, line);
}

static const char **text_field(BfModel *model, const BfToken *keyword)
{
    const struct {
        const char *keyword, **field;
    } fields[] = {
        {"title", &model->title},   {"topic", &model->topic},     {"about", &model->about},
        {"origin", &model->origin}, {"time", &model->time_label},
    };

    for (guint i = 0; i < G_N_ELEMENTS(fields); i++)
        if (bf_token_is(keyword, fields[i].keyword))
            return fields[i].field;
    return NULL;
}

/* example NAME "Title", where the name may have hyphens and digits. */
static gboolean read_example(BfDraft *draft, const BfToken *line)
{
    g_autoptr(GString) name = g_string_new(NULL);
    const BfToken *cursor = line + 1;
    BfExample example;

    for (; cursor->kind != BF_TOKEN_STRING && cursor->kind != BF_TOKEN_END; cursor++)
        g_string_append(name, cursor->text);
    if (name->len == 0 || cursor->kind != BF_TOKEN_STRING || *cursor->text == '\0')
        return bf_mistake_set(draft->mistake, line->place,
                              _("An example has a name and a title: example chaos \"Chaos\"."));
    if (draft->examples->len == MAX_EXAMPLES)
        return bf_mistake_set(draft->mistake, line->place,
                              _("A model can have at most %d examples."), MAX_EXAMPLES);
    example = (BfExample){g_string_chunk_insert(draft->model->strings, name->str),
                          translated(cursor), g_array_new(FALSE, FALSE, sizeof(BfSetting))};
    g_array_append_val(draft->examples, example);
    return bf_draft_expect_end(draft, cursor + 1);
}

static gboolean has_equals_sign(const BfToken *line)
{
    while (line->kind != BF_TOKEN_END && !bf_token_is(line, "="))
        line++;
    return line->kind != BF_TOKEN_END;
}

static gboolean read_line(BfDraft *draft, const BfToken *line)
{
    const char **field = text_field(draft->model, line);
    const BfToken *rest;

    if (line->kind == BF_TOKEN_END)
        return TRUE;
    if ((rest = after(line, "history $ =")))
        return mention(draft->histories, line + 1, rest);
    if (has_equals_sign(line))
        return read_equation(draft, line);
    if (field != NULL && line[1].kind != BF_TOKEN_STRING)
        return bf_mistake_set(draft->mistake, line[1].place,
                              _("Put the text after “%s” in quotation marks."), line->text);
    if (field != NULL) {
        *field = translated(line + 1);
        return bf_draft_expect_end(draft, line + 2);
    }
    if (bf_token_is(line, "period")) {
        draft->period = line + 1;
        return TRUE;
    }
    return bf_token_is(line, "example") ? read_example(draft, line)
                                        : report_unreadable(draft, line);
}

static gboolean read_starts(BfDraft *draft)
{
    guint given_on_line[BF_MAX_VARIABLES] = {0};

    for (guint i = 0; i < draft->starts->len; i++) {
        BfMention start = g_array_index(draft->starts, BfMention, i);
        const BfSymbol *symbol = g_hash_table_lookup(draft->symbols, start.name->text);
        g_autofree char *shown = bf_name_display(start.name->text);

        if (symbol == NULL || symbol->kind != BF_SYNTAX_VARIABLE)
            return bf_mistake_set(draft->mistake, start.name->place,
                                  _("%s has a start but no equation."), shown);
        if (given_on_line[symbol->index] != 0)
            return bf_mistake_set(draft->mistake, start.name->place,
                                  _("%s already has a start on line %u."), shown,
                                  given_on_line[symbol->index]);
        given_on_line[symbol->index] = start.name->place.line;
        if (!read_quantity(draft, start.rest,
                           &g_array_index(draft->variables, BfQuantity, symbol->index)))
            return FALSE;
    }
    for (guint i = 0; i < draft->variables->len; i++)
        if (given_on_line[i] == 0 &&
            !bf_draft_check_missing_start(draft,
                                          g_array_index(draft->variables, BfQuantity, i).name))
            return FALSE;
    return TRUE;
}

gboolean bf_draft_outline(BfDraft *draft)
{
    g_auto(GStrv) lines = g_strsplit(draft->model->text, "\n", -1);

    for (guint i = 0; lines[i] != NULL && draft->mistake->cause == NULL; i++) {
        BfToken *tokens;

        if (bf_draft_read_settings(draft, lines[i], i + 1))
            continue;
        tokens = bf_tokenise(lines[i], i + 1, draft->model->strings, draft->mistake);
        if (tokens != NULL) {
            g_ptr_array_add(draft->lines, tokens);
            read_line(draft, tokens);
        }
    }
    if (draft->variables->len == 0)
        return bf_mistake_set(draft->mistake, (BfPlace){1, 1, 1},
                              _("A model needs an equation, such as x[t+1] = … or dx/dt = …"));
    return draft->mistake->cause == NULL && read_starts(draft);
}
