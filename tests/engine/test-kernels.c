/* Every kernel, and its machine code, gives the bits of the generic one, which has none. */
#include "engine/lanes.h"
#include "engine/machine.h"
#include "engine/simd.h"
#include "model/catalogue.h"
#include "support/fixtures.h"

#include <math.h>

#define N_LANES 37

/* Lanes differ in their start and first parameter. NaN's sign and payload carry no meaning. */
static GBytes *run_lanes(const BfModel *model, guint first, guint n_lanes, double until)
{
    g_autoptr(BfLanes) lanes = bf_lanes_new(model->system, n_lanes, 1e-7);
    BfSetup setup = bf_setup_for_model(model);
    guint n = model->system->n_variables;
    double *ends = g_new(double, n_lanes *n);

    bf_lanes_fill(lanes, &setup);
    for (guint lane = 0; lane < n_lanes; lane++) {
        double fraction = (first + lane + 0.5) / N_LANES;

        bf_lanes_variable(lanes, 0)[lane] *= 0.5 + fraction;
        if (model->n_parameters > 0) {
            const BfQuantity *last = &model->parameters[model->n_parameters - 1];

            bf_lanes_parameter(lanes, model->n_parameters - 1)[lane] =
                last->min + fraction * (last->max - last->min);
        }
    }
    bf_lanes_start(lanes);
    bf_lanes_advance_to(lanes, until, NULL);
    for (guint i = 0; i < n_lanes * n; i++) {
        double value = bf_lanes_variable(lanes, i % n)[i / n];
        ends[i] = isnan(value) ? -1 : value;
    }
    return g_bytes_new_take(ends, n_lanes * n * sizeof *ends);
}

static void assert_same_bits(const BfModel *model, const char *kernel, double until)
{
    g_autoptr(GBytes) expected = NULL;
    g_autoptr(GByteArray) found = g_byte_array_new();
    guint block = g_str_equal(kernel, "scalar") ? 1 : N_LANES;

    g_assert_true(bf_simd_force("generic", NULL));
    expected = run_lanes(model, 0, N_LANES, until);
    g_assert_true(bf_simd_force(block == 1 ? NULL : kernel, NULL));
    for (guint first = 0; first < N_LANES; first += block) {
        g_autoptr(GBytes) part = run_lanes(model, first, block, until);
        g_byte_array_append(found, g_bytes_get_data(part, NULL), g_bytes_get_size(part));
    }
    g_test_message("%s", model->id);
    g_assert_cmpmem(found->data, found->len, g_bytes_get_data(expected, NULL),
                    g_bytes_get_size(expected));
}

/* Where functions change their method: zero, subnormals, multiples of π/4, 1, and every size. */
static double awkward_number(GRand *random)
{
    static const double special[] = {0, 0.5, 1, 2, 3, 15, 709.78, 1e14, DBL_MAX, INFINITY, NAN};
    double u = g_rand_double(random);
    double choices[] = {
        special[g_rand_int_range(random, 0, G_N_ELEMENTS(special))],
        ldexp(u, g_rand_int_range(random, -1074, 1024)),
        ldexp(u, g_rand_int_range(random, -1074, -1020)),
        ldexp(u, g_rand_int_range(random, -60, -45)),
        floor(ldexp(u, g_rand_int_range(random, 1, 50))) * G_PI_4,
        1 + ldexp(u - 0.5, -g_rand_int_range(random, 0, 53)),
    };
    double x = choices[g_rand_int_range(random, 0, G_N_ELEMENTS(choices))];

    return (g_rand_boolean(random) ? x : -x) * (1 + g_rand_int_range(random, -2, 3) * DBL_EPSILON);
}

static void test_one_lane_as_many(gconstpointer kernel)
{
    enum { WIDTH = 4096 };
    static _Alignas(64) double in[3][WIDTH], many[WIDTH];
    g_autoptr(GRand) random = g_rand_new_with_seed(1);

    if (!bf_simd_force(kernel, NULL)) {
        g_test_skip("This processor lacks the instructions.");
        return;
    }
    for (guint i = 0; i < 3 * WIDTH; i++)
        in[i % 3][i / 3] = awkward_number(random);
    for (guint code = BF_OP_NEG; code < BF_CODE_LEFT; code++) {
        bf_simd_kernel()->run(&(BfInstruction){code, many, {in[0], in[1], in[2]}}, 1, WIDTH, 1);
        for (guint i = 0; i < WIDTH; i++) {
            double one;

            bf_kernel_scalar.run(&(BfInstruction){code, &one, {in[0] + i, in[1] + i, in[2] + i}}, 1,
                                 1, 1);
            if (!(isnan(one) && isnan(many[i])) &&
                (one != many[i] || !signbit(one) != !signbit(many[i])))
                g_error("Code %u of %a and %a: %a, not %a", code, in[0][i], in[1][i], one, many[i]);
        }
    }
}

static void test_kernel(gconstpointer kernel)
{
    g_auto(GStrv) ids = bf_catalogue_list();
    g_autoptr(BfModel) every_function = fixture_model(
        "x[t+1] = mod(7 x + sin(9 x) + cos(p x) + tan(x) + asin(x/2) + acos(x/3) + atan(p x), 1)\n"
        "y[t+1] = mod(sinh(x) + cosh(x) tanh(p) + erf(x) + log10(x + 1) + ln(2 + x) + y, 3)\n"
        "z[t+1] = atan2(x, z) + x^p + sqrt(abs(z)) + min(x, y) - max(x, p) + exp(-x)\n"
        "w[t+1] = if x < 0.5 and y >= 1 then w + sign(z) else w - (floor(3 x) == 2)\n"
        "p = 1 in 0.1 .. 3");
    /* Flows have their own sine, cosine and logarithm, which reduce large angles in three ways. */
    g_autoptr(BfModel) waves =
        fixture_model("dx/dt = sin(p t) + cos(10^(5 p) + t) + sin(10^(5 p) + x) - ln(1 + x^2) x\n"
                      "x(0) = 1\np = 1 in 0 .. 2");
    g_autoptr(BfModel) huge_angles = fixture_model(
        "dx/dt = sin(10^(9 p) floor(1 + t/1000)) + cos(10^(9 p) floor(1 + t/1000)) - x\n"
        "x(0) = 1\np = 1 in 0 .. 2");

    if (!g_str_equal(kernel, "scalar") && !bf_simd_force(kernel, NULL)) {
        g_test_skip("This processor lacks the instructions.");
        return;
    }
    assert_same_bits(every_function, kernel, 500);
    assert_same_bits(waves, kernel, 2);
    assert_same_bits(huge_angles, kernel, 2);
    for (char **id = ids; *id != NULL; id++) {
        g_autoptr(BfModel) model = fixture_model(*id);
        assert_same_bits(model, kernel, model->system->kind == BF_KIND_MAP ? 2000 : 20);
    }
}

static void append_formula(GString *text, GRand *random, guint n_variables, guint depth,
                           gboolean has_functions)
{
    static const char *const functions[] = {"-", "abs", "sin", "tanh"};
    int kind = g_rand_int_range(random, depth == 0 ? 6 : 0, 10);

    if (kind >= 6 && depth < 3) {
        if (kind < 9)
            g_string_append_printf(text, "x%d", g_rand_int_range(random, 0, (int)n_variables));
        else
            g_string_append_printf(text, "0.%d", g_rand_int_range(random, 1, 30));
        return;
    }
    g_string_append_printf(text, "%s(",
                           kind == 5 ? functions[g_rand_int_range(random, 0, has_functions ? 4 : 2)]
                                     : "");
    append_formula(text, random, n_variables, depth - 1, has_functions);
    g_string_append(text, (const char *[]){" + ", " - ", " * ", " / (3 + p) * "}[kind % 4]);
    append_formula(text, random, n_variables, depth - 1, has_functions);
    g_string_append_c(text, ')');
}

/* The runs are long enough to be translated, and the larger rules need more than all registers. */
static void test_machine_code(gconstpointer kernel)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);

    if (!g_str_equal(kernel, "scalar") && !bf_simd_force(kernel, NULL)) {
        g_test_skip("This processor lacks the instructions.");
        return;
    }
    for (guint trial = 0; trial < 16; trial++) {
        g_autoptr(GString) text = g_string_new("p = 1 in 0.5 .. 2\n");
        g_autoptr(BfModel) model = NULL;
        gboolean is_flow = trial % 4 == 3;
        guint n = is_flow ? 3 : 1 + trial * trial / 8;

        for (guint i = 0; i < n; i++) {
            g_string_append_printf(text, "x%u(0) = 0.%u\nf%u = p * ", i, i + 1, i);
            append_formula(text, random, n, 4, trial % 2);
            g_string_append_printf(text,
                                   is_flow ? "\nx%u' = cos(9 t) - x%u + f%u/(1 + f%u^2)\n"
                                           : "\nx%u[t+1] = 0.3 - 0.9 x%u + f%u/(1 + f%u^2)\n",
                                   i, i, i, i);
        }
        model = fixture_model(text->str);
        assert_same_bits(model, kernel, is_flow ? 200 : BF_HOT + 200);
    }
}

/* These underflow, overflow and divide by zero, in some of the lanes, once they are translated. */
static void test_unchecked_steps(gconstpointer kernel)
{
    static const char *const texts[] = {
        "x[t+1] = p x\ny[t+1] = x * 1e-200\nz[t+1] = y * 1e200 / x + z\np = 0.96 in 0.955 .. 0.96",
        "x[t+1] = p x\ny[t+1] = x * 1e220\nz[t+1] = 1/y\np = 1.04 in 1.04 .. 1.05",
        "x[t+1] = x - 1\ny[t+1] = 1/(x + floor(p))\nz[t+1] = z + 1/y\nx(0) = 0\np = 5000 in 4500 "
        ".. 5500",
    };

    if (!g_str_equal(kernel, "scalar") && !bf_simd_force(kernel, NULL)) {
        g_test_skip("This processor lacks the instructions.");
        return;
    }
    for (guint i = 0; i < G_N_ELEMENTS(texts); i++) {
        g_autoptr(BfModel) model = fixture_model(texts[i]);

        assert_same_bits(model, kernel, 5000);
    }
}

static double apply(char sign, double a, double b)
{
    return sign == '+' ? a + b : sign == '-' ? a - b : a * b;
}

/* Each fused instruction rounds exactly as the separate operations of plain C do. */
static void test_fused_shapes(void)
{
    const double a = 0.1, b = 1 / 0.7, c = 0.3, d = 1e-3;

    for (guint shape = 0; shape < 27; shape++) {
        char left = "+-*"[shape % 3], outer = "+-*"[shape / 3 % 3], right = "+-*"[shape / 9];
        g_autofree char *text = g_strdup_printf("a[t+1] = (a %c b) %c (c %c d)\nb[t+1] = (b %c c) "
                                                "%c d\nc[t+1] = b %c (a %c d)\nd[t+1] = d",
                                                left, outer, right, left, outer, outer, right);
        g_autoptr(BfModel) model = fixture_model(text);
        g_autoptr(BfLanes) lanes = bf_lanes_new(model->system, 8, 0);
        BfSetup setup = bf_setup_for_model(model);

        memcpy(setup.start, (double[]){a, b, c, d}, 4 * sizeof(double));
        bf_lanes_fill(lanes, &setup);
        bf_lanes_start(lanes);
        bf_lanes_advance_to(lanes, 1, NULL);
        g_assert_cmpfloat(bf_lanes_variable(lanes, 0)[7], ==,
                          apply(outer, apply(left, a, b), apply(right, c, d)));
        g_assert_cmpfloat(bf_lanes_variable(lanes, 1)[7], ==, apply(outer, apply(left, b, c), d));
        g_assert_cmpfloat(bf_lanes_variable(lanes, 2)[7], ==, apply(outer, b, apply(right, a, d)));
    }
}

/* A variable is stored by the instruction that computes it only where no other can tell. */
static void test_storing(void)
{
    g_autoptr(BfModel) model = fixture_model("a[t+1] = 2 a\nb[t+1] = a + b\nc[t+1] = c/1e200\n"
                                             "d[t+1] = c[t+1] * 1e200 + d\nf[t+1] = f * 1e200\n"
                                             "g[t+1] = g * 1e-150");
    g_autoptr(BfLanes) lanes = bf_lanes_new(model->system, 8, 0);
    BfSetup setup = fixture_setup(model, "a=1 b=0 c=1e-100 d=0 f=1e200 g=1e-150");

    bf_lanes_fill(lanes, &setup);
    bf_lanes_start(lanes);
    bf_lanes_advance_to(lanes, 1, NULL);
    g_assert_cmpfloat(*bf_lanes_variable(lanes, 0), ==, 2);
    g_assert_cmpfloat(*bf_lanes_variable(lanes, 1), ==, 1);
    g_assert_cmpfloat(*bf_lanes_variable(lanes, 2), ==, 0);
    g_assert_cmpfloat(*bf_lanes_variable(lanes, 3), ==, 1e-100 / 1e200 * 1e200);
    g_assert_true(isnan(*bf_lanes_variable(lanes, 4)));
    g_assert_cmpfloat(*bf_lanes_variable(lanes, 5), ==, 0);
}

static void test_unknown_kernel(void)
{
    g_autoptr(GError) error = NULL;

    g_assert_false(bf_simd_force("mmx", &error));
    assert_contains(error->message, "mmx");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_data_func("/kernels/scalar", "scalar", test_kernel);
    g_test_add_data_func("/kernels/avx2", "avx2", test_kernel);
    g_test_add_data_func("/kernels/avx512", "avx512", test_kernel);
    g_test_add_data_func("/kernels/one-lane/generic", "generic", test_one_lane_as_many);
    g_test_add_data_func("/kernels/one-lane/avx2", "avx2", test_one_lane_as_many);
    g_test_add_data_func("/kernels/one-lane/avx512", "avx512", test_one_lane_as_many);
    for (const char *const *kernel = (const char *[]){"scalar", "avx2", "avx512", NULL}; *kernel;
         kernel++) {
        g_autofree char *path = g_strconcat("/kernels/machine-code/", *kernel, NULL);
        g_autofree char *unchecked = g_strconcat("/kernels/unchecked/", *kernel, NULL);

        g_test_add_data_func(path, *kernel, test_machine_code);
        g_test_add_data_func(unchecked, *kernel, test_unchecked_steps);
    }
    g_test_add_func("/kernels/fused-shapes", test_fused_shapes);
    g_test_add_func("/kernels/storing", test_storing);
    g_test_add_func("/kernels/unknown", test_unknown_kernel);
    return g_test_run();
}
