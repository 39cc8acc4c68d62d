#include "plot/typeset/formula-box.h"

static BfFormula *formula_new(BfFormulaKind kind, guint n_parts, BfFormula *const *parts)
{
    BfFormula *formula = g_new0(BfFormula, 1);
    formula->kind = kind;
    formula->parts = g_ptr_array_new_with_free_func((GDestroyNotify)bf_formula_free);
    for (guint i = 0; i < n_parts; i++)
        g_ptr_array_add(formula->parts, parts[i]);
    return formula;
}

BfFormula *bf_formula_atom(BfAtom atom, const char *text)
{
    BfFormula *formula = formula_new(BF_FORMULA_ATOM, 0, NULL);
    formula->atom = atom;
    formula->text = g_strdup(text ? text : "");
    return formula;
}

BfFormula *bf_formula_row(void)
{
    return formula_new(BF_FORMULA_ROW, 0, NULL);
}

BfFormula *bf_formula_lines(void)
{
    return formula_new(BF_FORMULA_LINES, 0, NULL);
}

void bf_formula_append(BfFormula *row_or_lines, BfFormula *item)
{
    g_return_if_fail(row_or_lines->kind == BF_FORMULA_ROW ||
                     row_or_lines->kind == BF_FORMULA_LINES);

    g_ptr_array_add(row_or_lines->parts, item);
}

BfFormula *bf_formula_fraction(BfFormula *numerator, BfFormula *denominator)
{
    return formula_new(BF_FORMULA_FRACTION, 2, (BfFormula *[]){numerator, denominator});
}

BfFormula *bf_formula_scripts(BfFormula *base, BfFormula *subscript, BfFormula *superscript)
{
    /* The square of xₜ has its exponent above the subscript, not after it. */
    if (base->kind == BF_FORMULA_SCRIPTS && !subscript && !base->parts->pdata[2]) {
        base->parts->pdata[2] = superscript;
        return base;
    }
    return formula_new(BF_FORMULA_SCRIPTS, 3, (BfFormula *[]){base, subscript, superscript});
}

BfFormula *bf_formula_root(BfFormula *radicand)
{
    return formula_new(BF_FORMULA_ROOT, 1, &radicand);
}

BfFormula *bf_formula_fenced(char opening, BfFormula *content)
{
    BfFormula *formula = formula_new(BF_FORMULA_FENCED, 1, &content);
    formula->opening = opening;
    return formula;
}

void bf_formula_free(BfFormula *formula)
{
    if (!formula)
        return;
    g_ptr_array_unref(formula->parts);
    g_free(formula->text);
    g_free(formula);
}
