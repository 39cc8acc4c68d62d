#include "base/csv.h"
#include "engine/simd.h"
#include "plot/support.h"
#include "scene/scenes.h"

#include <math.h>

static BfExport small(BfExportKind kind, const char *view)
{
    return (BfExport){kind,
                      view ? bf_view_find(view, NULL) : BF_VIEW_NONE,
                      -1,
                      400,
                      300,
                      .caption = TRUE,
                      .editable_text = TRUE};
}

typedef struct {
    GString *words;
    guint n_numbers;
} Reading;

static void check_element(GMarkupParseContext *context, const char *element, const char **names,
                          const char **values, gpointer data, GError **error)
{
    static const char *const geometry[] = {"d", "x", "y", "width", "height", "font-size", NULL};

    g_assert_cmpstr(element, !=, "script");
    for (guint i = 0; names[i] != NULL; i++) {
        if (g_strv_contains(geometry, names[i])) {
            g_assert_null(strchr(values[i], ','));
            ((Reading *)data)->n_numbers += strchr(values[i], '.') != NULL;
        }
    }
}

static void keep_words(GMarkupParseContext *context, const char *text, gsize length, gpointer data,
                       GError **error)
{
    const char *element = g_markup_parse_context_get_element(context);

    if (g_str_equal(element, "text") || g_str_equal(element, "tspan"))
        g_string_append_len(((Reading *)data)->words, text, length);
}

/* Its text as a reader sees it. The file must be well formed, with points in its geometry. */
static char *read_svg(const BfScene *scene, const char *view)
{
    static const GMarkupParser parser = {check_element, .text = keep_words};
    g_autofree char *svg = export_text(scene, small(BF_EXPORT_SVG, view));
    Reading reading = {g_string_new(NULL)};
    g_autoptr(GMarkupParseContext) context = g_markup_parse_context_new(&parser, 0, &reading, NULL);
    g_autoptr(GError) error = NULL;

    g_markup_parse_context_parse(context, svg, -1, &error);
    g_assert_no_error(error);
    g_assert_cmpuint(reading.n_numbers, >, 10);
    return g_string_free(reading.words, FALSE);
}

static void test_decimal_comma(void)
{
    g_autoptr(BfScene) scene = scene_of("logistic-map", "R=3.25 x=0.5 equilibria=yes");
    g_autofree char *plain = export_text(scene, small(BF_EXPORT_CSV, "series"));
    g_autofree char *table = NULL;
    g_autofree char *words = NULL;

    if (!use_decimal_comma())
        return;
    table = export_text(scene, small(BF_EXPORT_CSV, "series"));
    words = read_svg(scene, NULL);
    use_decimal_point();
    g_assert_cmpstr(table, ==, plain);
    g_assert_true(g_str_has_prefix(table, "t,x\n0,0.5\n1,0.8125\n"));
    assert_contains(words, "1,0");
    assert_contains(words, "−1,25");
    assert_contains(words, "3,25; ");
    g_assert_null(strchr(words, '.'));
}

static void test_words_stay_words(void)
{
    g_autoptr(BfScene) scene =
        scene_of("title \"=1+1 <script> & 'a'\"\nx[t+1] = r*x*(1 - x)\ny[t+1] = x\n"
                 "x(0) = 0.2 \"<b>&amp;\"\ny(0) = 0 \"=A1\"\nr = 3.5 in 3 .. 4 \"</text>\"",
                 "");
    g_autofree char *words = read_svg(scene, NULL);
    g_autofree char *table = export_text(scene, small(BF_EXPORT_CSV, NULL));

    assert_contains(words, "=1+1 <script> & 'a'");
    assert_contains(words, "<b>&amp;");
    assert_contains(words, "</text>");
    g_assert_false(g_regex_match_simple("(^|,)\"?=", table, G_REGEX_MULTILINE, 0));
}

static void test_series_is_wide(void)
{
    g_autoptr(BfScene) scene = scene_of("dN/dt = -N\ndP/dt = 1\nN(0) = 1\nP(0) = 0",
                                        "length=20 ghosts=N:2 equilibria=yes");
    g_autofree char *table = export_text(scene, small(BF_EXPORT_CSV, "series"));
    g_auto(GStrv) rows = g_strsplit(g_strchomp(table), "\n", -1);
    guint n_steps = g_strv_length(rows) - 2;

    g_assert_cmpstr(rows[0], ==, "t,N,P,N ghost 1,P ghost 1");
    g_assert_cmpuint(n_steps, >=, 200);
    for (guint i = 0; i <= n_steps; i++) {
        g_auto(GStrv) cells = g_strsplit(rows[i + 1], ",", -1);
        double time = 20.0 * i / n_steps;

        g_assert_cmpuint(strlen(cells[0]), <=, 6);
        g_assert_cmpfloat_with_epsilon(g_ascii_strtod(cells[0], NULL), time, 1e-12);
        g_assert_cmpfloat_with_epsilon(g_ascii_strtod(cells[2], NULL), time, 1e-6);
        g_assert_cmpfloat_with_epsilon(g_ascii_strtod(cells[3], NULL), 2 * exp(-time), 1e-6);
    }
}

static void test_repeated_time_keeps_both_values(void)
{
    g_autoptr(BfScene) scene =
        scene_of("x[t+1] = x + 1\ny[t+1] = 2*y\nx(0) = 0\ny(0) = 1", "length=2 kicks=t:1,x:5");
    g_autofree char *table = export_text(scene, small(BF_EXPORT_CSV, "series"));

    g_assert_cmpstr(table, ==, "t,x,y\n0,0,1\n1,1,2\n1,5,2\n2,6,4\n");
}

static void test_caption_tells_of_kicks(void)
{
    g_autoptr(BfScene) scene = scene_of("verhulst", "kicks=t:5,N:20");
    g_autofree char *svg =
        export_text(scene, (BfExport){BF_EXPORT_SVG, .caption = TRUE, .editable_text = TRUE});

    assert_contains(svg, "perturbed to 20 at time 5");
}

static void test_csv_cells(void)
{
    static const char *const cells[] = {"=1+1", "a \"b\", c", "<&>", "@x", "=a,b"};
    g_autoptr(GString) table = g_string_new(NULL);

    for (guint i = 0; i < G_N_ELEMENTS(cells); i++)
        bf_csv_text(table, cells[i]);
    bf_csv_number(table, -0.1);
    bf_csv_end_row(table);
    g_assert_cmpstr(table->str, ==, "'=1+1,\"a \"\"b\"\", c\",<&>,'@x,\"'=a,b\",-0.1\n");
}

static void test_png(void)
{
    g_autoptr(BfScene) scene = scene_of("logistic-map", "");
    BfExport export = {BF_EXPORT_PNG, .width = 1001, .height = 333};

    for (; export.dark <= TRUE; export.dark++) {
        g_autoptr(GBytes) file = export_bytes(scene, export);
        g_autoptr(Picture) picture = decode_png(file);

        g_assert_cmpint(cairo_image_surface_get_width(picture), ==, export.width);
        g_assert_cmpint(cairo_image_surface_get_height(picture), ==, export.height);
        g_assert_true((pixel_at(picture, 0, 0) == WHITE) == !export.dark);
    }
}

static void test_same_picture_everywhere(void)
{
    g_autoptr(BfScene) scene = scene_of("ricker", "r=3.1 vary=r vary-range=2..4 phase.orbits=5");
    g_autoptr(GBytes) usual = NULL;
    g_autoptr(GBytes) other = NULL;
    const char *kernel = bf_simd_kernel()->name;

    bf_parallel_set_threads(5);
    usual = export_bytes(scene, small(BF_EXPORT_PNG, NULL));
    bf_parallel_set_threads(1);
    bf_simd_force("generic", NULL);
    other = export_bytes(scene, small(BF_EXPORT_PNG, NULL));
    bf_simd_force(kernel, NULL);
    g_assert_true(g_bytes_equal(usual, other));
}

static void test_default_svg_is_small(void)
{
    static const char *const scenes[][2] = {
        {"logistic-map", "views=bifurcation vary-range=3.6..4"},
        {"maternal", "R=3 M=10 views=phase phase.orbits=120 phase.x-log=yes phase.y-log=yes "
                     "phase.x-range=0.003..10000 phase.y-range=0.0005..5000"},
    };

    for (guint i = 0; i < G_N_ELEMENTS(scenes); i++) {
        g_autoptr(BfScene) scene = scene_of(scenes[i][0], scenes[i][1]);
        g_autofree char *svg = export_text(scene, (BfExport){BF_EXPORT_SVG});

        g_assert_nonnull(strstr(svg, "<image"));
        g_assert_cmpuint(strlen(svg), <, 3000000);
    }
}

static void test_refusals(void)
{
    g_autoptr(BfScene) scene = scene_of("logistic-map", "");
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(GError) error = NULL;
    BfExport basins = small(BF_EXPORT_PDF, "basins");

    g_assert_null(bf_export_encode(scene, &basins, NULL, NULL, &error));
    assert_contains(error->message, "two variables");
    g_clear_error(&error);
    g_assert_null(bf_export_encode(scene, &(BfExport){.width = 99999, 99}, NULL, NULL, &error));
    assert_contains(error->message, "pixels a side");
    g_clear_error(&error);
    g_cancellable_cancel(cancellable);
    g_assert_null(bf_export_encode(scene, &(BfExport){0}, NULL, &(BfMonitor){cancellable}, &error));
    g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/export/decimal-comma", test_decimal_comma);
    g_test_add_func("/export/words-stay-words", test_words_stay_words);
    g_test_add_func("/export/csv-cells", test_csv_cells);
    g_test_add_func("/export/png", test_png);
    g_test_add_func("/export/same-picture-everywhere", test_same_picture_everywhere);
    g_test_add_func("/export/default-svg-is-small", test_default_svg_is_small);
    g_test_add_func("/export/refusals", test_refusals);
    g_test_add_func("/export/series-is-wide", test_series_is_wide);
    g_test_add_func("/export/caption-tells-of-kicks", test_caption_tells_of_kicks);
    g_test_add_func("/export/repeated-time", test_repeated_time_keeps_both_values);
    return g_test_run();
}
