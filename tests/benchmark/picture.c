/* Times one panel as the window draws it, from a change of scene to pixels.
 * Usage: picture MODEL "SETTINGS" COLUMNS ROWS REPEATS [PNG]
 * Prints for each repeat the seconds to the first whole picture, to the finished one, and to the
 * first verdict. */
#include "engine/simd.h"
#include "render/scheduler.h"
#include "scene/scenes.h"

#include <stdlib.h>

static void note_frame(guint slot, const BfFrame *frame, gpointer data)
{
    gint64 *first = data;

    if (first[slot] == 0 && !frame->request->query.is_stale)
        first[slot] = g_get_monotonic_time();
}

static BfPage page_around(int columns, int rows)
{
    BfPage page = {1000, 1000, 1, BF_STYLE_LIGHT};
    BfRect area = bf_plot_area(&page.style, page.width, page.height);

    page.width += columns - (int)area.width;
    page.height += rows - (int)area.height;
    return page;
}

static void wait_for(const BfScheduler *scheduler, guint slot)
{
    while (!bf_scheduler_is_settled(scheduler, slot))
        g_main_context_iteration(NULL, TRUE);
}

/* A start that differs a little, so that no earlier answer can be used. */
static BfScene *nudged(const BfScene *scene, int repeat)
{
    BfScene *copy = bf_scene_copy(scene);
    const char *name = bf_scene_model(scene)->variables[0].name;

    bf_scene_set(copy, name, bf_scene_get(scene, name) * (1 + 1e-6 * repeat));
    return copy;
}

static int whole(const char *text)
{
    return (int)strtol(text, NULL, 10);
}

int main(int argc, char **argv)
{
    gint64 first[BF_N_SLOTS] = {0}, finished;

    if (argc < 6 || !bf_simd_check_environment(NULL))
        return 2;

    g_autoptr(BfModel) model = fixture_model(argv[1]);
    g_autoptr(BfScene) scene = bf_scene_new(model, NULL);
    g_autoptr(BfScheduler) scheduler = bf_scheduler_new(note_frame, first);
    BfPage page = page_around(whole(argv[3]), whole(argv[4]));

    change_scene(scene, argv[2]);
    bf_scheduler_set_page(scheduler, 0, &page);
    /* Repeat 0 loads the fonts and leaves a picture to be replaced, as in a drag. */
    for (int repeat = 0; repeat <= whole(argv[5]); repeat++) {
        g_autoptr(BfScene) next = nudged(scene, repeat);
        gint64 began = g_get_monotonic_time();

        memset(first, 0, sizeof first);
        bf_scheduler_set_scene(scheduler, next, FALSE);
        wait_for(scheduler, 0);
        finished = g_get_monotonic_time();
        wait_for(scheduler, BF_VERDICT_SLOT);
        if (repeat > 0)
            g_print("%f %f %f\n", (first[0] - began) / 1e6, (finished - began) / 1e6,
                    (first[BF_VERDICT_SLOT] - began) / 1e6);
    }
    if (argc > 6)
        return cairo_surface_write_to_png(bf_scheduler_frame(scheduler, 0)->image, argv[6]);
    return 0;
}
