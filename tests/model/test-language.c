#include "engine/evaluator.h"
#include "support/fixtures.h"

#include <math.h>

static double first_rule(const BfModel *model)
{
    BfSetup setup = bf_setup_for_model(model);
    g_autoptr(BfEvaluator) rules = bf_evaluator_new_rules(model->system, setup.parameters);

    return *bf_evaluator_run(rules, 0.5, setup.start);
}

static void test_formulas(void)
{
    static const struct {
        const char *formula;
        double expected; /* at x = 3, r = 2, λ = 5, t = 0.5 */
    } cases[] = {
        {"-x^2", -9},
        {"2^3^2", 512},
        {"2^-1 + x**2", 9.5},
        {"10 - x - r", 5},
        {"12 / x / r", 2},
        {"r x (1 - x)", -12},
        {"r x(1 - x)^2", 24},
        {"2x + 2e1 + 2 e^0", 28},
        {"r × x · 2 − x² + x⁻¹", 3 + 1. / 3},
        {"λ + lambda", 10},
        {"log(e) + ln(e) + log10(1000)", 5},
        {"sen(pi t) + √4", 3},
        {"0,5 x + r (1 - 0,25)", 3},
        {"min(x, r, 1) + max(x; λ)", 6},
        {"if x > r then 1 else 2", 1},
        {"if(x < r, 1, 2)", 2},
        {"if (x) < r or not λ then 1 else 2", 2},
        {"(1 < x < 2) + 10 (2 < x ≤ 3)", 10},
        {"mod(-1, x) + ceil(t) + round(t) + sign(-r) + heav(0)", 4},
        {"2 {x - [r - 1]} + e^(0) x + √(4) x", 13},
        {"twice(x) + twice(half) # a comment", 9},
    };

    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *text = g_strdup_printf(
            "dx/dt = %s\nx(0) = 3\nr = 2\nλ = 5\ntwice(a) = 2 a\nhalf = x/2", cases[i].formula);
        g_autoptr(BfModel) model = fixture_model(text);

        g_test_message("%s", cases[i].formula);
        assert_close(first_rule(model), cases[i].expected, 1e-14);
    }
}

static void test_kinds_of_equation(void)
{
    static const char *const cases[][2] = {
        {"x[t+1] = 2 x[t]", "map"},
        {"x(t+1) = 2 x(t)", "map"},
        {"x[n+1] = 2 x[n]", "map"},
        {"n[t+1] = 2 n", "map"},
        {"x_{n+1} = x_n + x_{n-1}", "map"},
        {"xₜ₊₁ = xₜ + xₜ₋₁₀", "map"},
        {"Nₙ₊₁ = 2Nₙ", "map"},
        {"x' = 2 x", "flow"},
        {"dρ/dt = 2 rho", "flow"},
        {"x′ = 2 x\nperiod 3", "forced"},
        {"dx/dt = 2 x(t - 1 - 2)", "delay"},
    };

    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(BfModel) model = fixture_model(cases[i][0]);

        g_assert_cmpstr(bf_model_kind_name(model), ==, cases[i][1]);
        assert_close(first_rule(model), 0.2, 1e-15);
    }
}

static void test_declarations(void)
{
    g_autoptr(BfModel) model = fixture_model("title \"A <b> \\\"map\\\" # 1\"\n"
                                             "N(0) = 0,1 in 0..5 “Population”\n"
                                             "N[t+1] = R N + r b\n"
                                             "b = N/2 \"Births\"\n"
                                             "R = -2 in -3 .. 4\n"
                                             "r = 0.1 in 1e-3 .. 10 log\n"
                                             "show length=5\n"
                                             "example period-3 \"Three\"\n"
                                             "  set R = 1 r=2\n");
    const BfExample *example = bf_model_find_example(model, "period-3");

    g_assert_cmpstr(model->title, ==, "A <b> \"map\" # 1");
    g_assert_cmpstr(model->variables[0].label, ==, "Population");
    g_assert_cmpfloat(model->variables[0].value, ==, 0.1);
    g_assert_cmpfloat(model->variables[0].max, ==, 5);
    g_assert_cmpfloat(model->parameters[fixture_parameter(model, "R")].min, ==, -3);
    g_assert_cmpint(model->parameters[fixture_parameter(model, "r")].slider, ==, BF_SLIDER_LOG);
    g_assert_cmpstr(model->helpers[0].label, ==, "Births");
    g_assert_cmpuint(model->settings->len, ==, 1);
    g_assert_cmpuint(example->settings->len, ==, 2);
    g_assert_cmpstr(g_array_index(example->settings, BfSettingLine, 1).value, ==, "2");
}

static void assert_refused(const char *text, const char *message)
{
    g_autoptr(GError) error = NULL;

    g_test_message("%.100s", text);
    g_assert_null(bf_model_parse(text, "m", NULL, &error));
    assert_contains(error->message, message);
}

static void test_mistakes_name_cause_and_place(void)
{
    static const char *const cases[][2] = {
        {"", "m:1:1: A model needs an equation"},
        {"x' = r x", "m:1:6: r is not defined"},
        {"λ = 1\nx' = λ + lamda", "m:2:10: lamda is not defined. Did you mean lambda?"},
        {"N' = 1/rN\nr = 1", "For the product, write r*N."},
        {"N(t) = r*N(t-1)\nr = 2", "m:1:1: A map gives the next value. Write N(t+1) on the left"},
        {"N(t+1) = N(t-T)\nT = 2", "m:1:10: A map cannot look back by a parameter"},
        {"x' = max(0,5)", "m:1:10: Inside a function, 0,5 could be one number or two"},
        {"x' = 1/2x", "m:1:9: This could belong above or below"},
        {"x' = 2 e^-r t\nr = 1", "m:1:13: This could belong inside or outside"},
        {"x' = √2x", "m:1:8: This could belong inside or outside"},
        {"x' = K\nK = 10,000", "m:2:5: In 10,000 the comma could mark decimals or thousands"},
        {"x' = r(t) x\nr = 1", "m:1:6: A parameter does not change with time"},
        {"x' = -x\nx0 = 5", "m:2:1: x is a variable. Give its start as x(0)"},
        {"x' = |x|", "abs(x)"},
        {"x' = if x = 1 then 2 else 3", "m:1:11: A line has one equals sign"},
        {"x'' = -x", "second order"},
        {"x[t] = 2 x[t-1]", "A map has x[t+1] on the left"},
        {"x' = Sin(x)", "Did you mean sin?"},
        {"x' = (1 - x", "m:1:6: This bracket is never closed"},
        {"x' = 1 - x)", "m:1:11: This bracket has no partner"},
        {"x' = 1 -", "m:1:9: A number, a name or a bracket is missing"},
        {"x' = x 2", "m:1:8: A sign such as"},
        {"x' = x $ 2", "m:1:8: The character “$”"},
        {"x' = sin x", "sin is a function"},
        {"x' = exp(x, 1)", "exp takes 1 value, not 2"},
        {"x' = 1e999", "too large"},
        {"x' = 1\ny[t+1] = 2", "m:2:1: A model goes in steps"},
        {"x' = a\na = b + x\nb = a + 1", "a is defined in terms of itself"},
        {"x[t+1] = y[t+1]\ny[t+1] = 1", "must be set on an earlier line"},
        {"x[t+1] = x[t-0.5]", "whole number of steps"},
        {"x[t+1] = x[t-1000]", "too many steps"},
        {"x' = x(t + 1)", "from the future"},
        {"x' = x(t - x)", "parameters only"},
        {"x' = 1\nx = 2", "Give its start as x(0)"},
        {"x' = r\nr = 1\nr = 2", "m:3:1: r is already defined on line 2"},
        {"x' = r\nr = 1 in 4 .. 0", "from the smaller number"},
        {"x' = r\nr = 1 in 0 .. 4 log", "above zero"},
        {"x' = 1\ny(0) = 1", "y has a start but no equation"},
        {"titel \"A\"\nx' = 1", "Did you mean “title”?"},
        {"title \"A\nx' = 1", "no closing quotation mark"},
        {"x' = 1\nshow length", "m:2:6: Write each setting as NAME=VALUE"},
    };

    for (guint i = 0; i < G_N_ELEMENTS(cases); i++)
        assert_refused(cases[i][0], cases[i][1]);
}

static void test_oversized_formulas(void)
{
    g_autofree char *brackets = g_strnfill(100000, '(');
    g_autofree char *deep = g_strconcat("x' = ", brackets, NULL);
    g_autoptr(GString) chain = g_string_new("x' = x");
    g_autoptr(GString) doubling = g_string_new("x' = f60(x)\nf0(a) = a a + 1\n");

    for (guint i = 0; i < 100000; i++)
        g_string_append(chain, "+x");
    for (guint i = 1; i <= 60; i++)
        g_string_append_printf(doubling, "f%u(a) = f%u(f%u(a))\n", i, i - 1, i - 1);
    assert_refused(deep, "operations deep");
    assert_refused(chain->str, "operations deep");
    assert_refused(doubling->str, "too large");
}

static void test_limits(void)
{
    static const struct {
        const char *line; /* N stands for its number */
        guint count;
        const char *message;
    } cases[] = {
        {"yN' = 1\n", 64, "m:65:1: A model can have at most 64 variables"},
        {"pN = 1\n", 257, "m:258:1: A model can have at most 256 parameters"},
        {"hN = x\n", 1000, "m:1001:1: A model can have at most 1000 formulas"},
        {"hN = x(t - N)\n", 17, "m:18:7: A model can have at most 16 different delays"},
        {"example eN \"E\"\n", 101, "m:102:1: A model can have at most 100 examples"},
        {"show length=N\n", 2001, "m:2002:6: A model can have at most 2000 settings"},
        {"# a remark\n", 100000, "the limit for a model is 1.0"},
    };

    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GString) text = g_string_new("x' = 1\n");
        g_auto(GStrv) parts = g_strsplit(cases[i].line, "N", -1);

        for (guint n = 1; n <= cases[i].count; n++) {
            g_autofree char *number = g_strdup_printf("%u", n);
            g_autofree char *line = g_strjoinv(number, parts);

            g_string_append(text, line);
        }
        assert_refused(text->str, cases[i].message);
    }
}

static void test_default_ranges(void)
{
    static const double cases[][3] = {
        {3.5, 0, 7}, {0.3, 0, 0.6}, {0.07, 0, 0.14}, {100, 0, 200}, {0, 0, 1}, {-1.2, -3, 3},
    };

    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *text = g_strdup_printf("x' = r\nr = %g", cases[i][0]);
        g_autoptr(BfModel) model = fixture_model(text);

        g_assert_cmpfloat(model->parameters[0].min, ==, cases[i][1]);
        g_assert_cmpfloat(model->parameters[0].max, ==, cases[i][2]);
    }
}

static void test_unknown_names_become_parameters(void)
{
    static const char *const cases[][2] = {
        {"x' = r x", "x' = r x\nr = 1\n"},
        {"x' = λ x + a\na = 2\n\nshow length=5 # a = 3\n",
         "x' = λ x + a\na = 2\nλ = 1\n\nshow length=5 # a = 3\n"},
        {"dS/dt = -βSI\ndI/dt = βSI - γI", "dS/dt = -βSI\ndI/dt = βSI - γI\nβ = 1\nγ = 1\n"},
        {"S' = -betaSI\nI' = 1", "S' = -betaSI\nI' = 1\nbeta = 1\n"},
        {"N' = rN(1-N/K) - aN/(1+ahN)",
         "N' = rN(1-N/K) - aN/(1+ahN)\nr = 1\nK = 1\na = 1\nh = 1\n"},
        {"S' = Sin - DS", "S' = Sin - DS\nSin = 1\nD = 1\n"},
    };

    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_auto(GStrv) names = bf_model_find_unknowns(cases[i][0], NULL);
        g_autofree char *mended = bf_model_declare(cases[i][0], (const char *const *)names);
        g_autoptr(BfModel) model = fixture_model(mended);

        g_assert_cmpstr(mended, ==, cases[i][1]);
        g_assert_cmpint(bf_model_find_parameter(model, *names), >=, 0);
    }
}

static void test_products(void)
{
    static const char *const cases[][2] = {
        {"dS/dt = -βSI\nI' = 1\nβ = 2", "-beta * S * I"},
        {"N' = rN(1-N/K)\nr = 1\nK = 2", "r * N * (1 - N / K)"},
        {"N' = aN^2 - bN/K\na = 1\nb = 1\nK = 1", "a * N^2 - b * N / K"},
        {"N' = rN(t-τ)\nr = 1\nτ = 1", "r * N(t - tau)"},
        {"N1' = a12N2\nN2' = 1\na12 = 1", "a12 * N2"},
        {"x' = Acos(ωt) + 2πx\nA = 1\nω = 1", "A * cos(omega * t) + 2 * pi * x"},
        {"N[t+1] = Nte^(r(1-Nt/K))\nr = 1\nK = 1", "N * exp(r * (1 - N / K))"},
        {"x[n+1] = rx_n(1-x_n)\nr = 1", "r * x * (1 - x)"},
        {"x' = ab\na = 1\nb = 1\nab = 1", "ab"},
        {"x' = f(x)\nf(u) = au\na = 1", "f(x)"},
    };

    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(BfModel) model = fixture_model(cases[i][0]);
        g_autofree char *reading = bf_syntax_print(model->equations->right);

        g_assert_cmpstr(reading, ==, cases[i][1]);
    }
}

static void test_doubtful_products(void)
{
    static const char *const cases[][2] = {
        {"N' = abN\na = 1\nb = 1\nab = 1", "abN can be read in several ways."},
        {"N' = mu N\nm = 1\nu = 1", "μ is not defined."},
        {"N' = rNt\nr = 1", "rNt can be read in several ways."},
        {"S' = -βSI\nI' = 1", "In βSI, β is not defined."},
    };

    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_auto(BfMistake) mistake = {0};

        g_assert_null(bf_model_parse(cases[i][0], "m", &mistake, NULL));
        g_test_message("%s", mistake.cause);
        g_assert_true(g_str_has_prefix(mistake.cause, cases[i][1]));
    }
}

static void test_replacements(void)
{
    static const struct {
        const char *text, *replaced, *replacement;
        gboolean can_declare;
    } cases[] = {
        {"dN/dt = rN - aNP\nP' = 1", "rN", NULL, TRUE},
        {"N' = r.N\nr = 1", ".", "*"},
        {"N' = 1/aN\na = 1", "aN", "(a*N)"},
        {"N' = e^-aN\na = 1", "aN", "(a*N)"},
        {"N' = 1/aN^2\na = 1", "aN", NULL},
        {"N' = Nh", "Nh", "N*h", TRUE},
        {"N' = Nmax", "Nmax", NULL, TRUE},
        {"a' = alpha", "alpha", NULL, TRUE},
        {"N' = 2 n", "n", "N", TRUE},
        {"prey' = preys", "preys", "prey", TRUE},
        {"N[t+1] = rNt-1\nr = 1", "rNt-1", "r*N[t-1]"},
        {"Nt+1 = 2 Nt", "Nt+1", "N[t+1]"},
        {"x_n + 1 = 2 x_n", "x_n + 1", "x[n+1]"},
        {"V' = r x V\nr = 1", "x", "*", TRUE},
        {"V' = 2 x (1 - x)", "x", NULL, TRUE},
        {"N' = N\nN(1) = 12", "N(1)", "N(0)"},
    };

    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_auto(BfMistake) mistake = {0};
        g_auto(GStrv) lines = g_strsplit(cases[i].text, "\n", -1);
        g_autofree char *replaced = NULL;

        g_test_message("%s", cases[i].text);
        g_assert_null(bf_model_parse(cases[i].text, "m", &mistake, NULL));
        replaced = g_strndup(lines[mistake.place.line - 1] + mistake.place.column - 1,
                             mistake.place.length);
        g_assert_cmpstr(replaced, ==, cases[i].replaced);
        g_assert_cmpstr(mistake.replacement, ==, cases[i].replacement);
        g_assert_cmpint(mistake.unknown_name != NULL, ==, cases[i].can_declare);
    }
}

static void test_doubtful_thousands(void)
{
    g_autoptr(BfModel) model = fixture_model("x' = K\nK = 2.500");
    g_auto(BfMistake) doubt = {0};

    g_assert_cmpfloat(model->parameters[0].value, ==, 2.5);
    g_assert_false(bf_model_find_doubt("x' = 0.100 + 3.125 + 1.00 + 1.0000 # 1.000", &doubt));
    g_assert_true(bf_model_find_doubt(model->text, &doubt));
    g_assert_cmpuint(doubt.place.line, ==, 2);
    g_assert_cmpstr(doubt.replacement, ==, "2500");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/language/formulas", test_formulas);
    g_test_add_func("/language/kinds-of-equation", test_kinds_of_equation);
    g_test_add_func("/language/declarations", test_declarations);
    g_test_add_func("/language/mistakes", test_mistakes_name_cause_and_place);
    g_test_add_func("/language/oversized", test_oversized_formulas);
    g_test_add_func("/language/declare", test_unknown_names_become_parameters);
    g_test_add_func("/language/products", test_products);
    g_test_add_func("/language/doubtful-products", test_doubtful_products);
    g_test_add_func("/language/limits", test_limits);
    g_test_add_func("/language/default-ranges", test_default_ranges);
    g_test_add_func("/language/replacements", test_replacements);
    g_test_add_func("/language/doubtful-thousands", test_doubtful_thousands);
    return g_test_run();
}
