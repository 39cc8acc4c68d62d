#include "render/scheduler.h"

#include "analysis/cache.h"
#include "scene/axes.h"

/* A frame is left to finish though its scene is superseded, unless it takes longer than this. */
#define GRACE_MS 150

typedef struct {
    BfShot shot;
    guint spot, epoch;
    GCancellable *cancellable;
    gboolean is_doomed;
} Job;

typedef struct {
    gboolean is_shown, is_dirty;
    BfPage page;
    Job *running, *shown;
    BfHold held[2];
    char *subject; /* of the axes that are held */
    guint epoch;   /* counts the times that they were forgotten */
} Spot;

struct BfStage {
    BfScene *scene;
    BfSharedRun *shared;
    guint64 serial;
    gboolean is_moving;
    Spot spots[BF_N_SPOTS];
    BfStudio *studio;
    GThreadPool *pool;
    GAsyncQueue *finished; /* Job */
    guint answered;        /* a bit for each spot; atomic */
    GSource *alarm;
    BfShotFunc on_shot;
    gpointer data;
};

static void free_job(Job *job)
{
    bf_request_free(job->shot.request);
    g_clear_pointer(&job->shot.image, cairo_surface_destroy);
    g_free(job->shot.notice);
    g_object_unref(job->cancellable);
    g_free(job);
}

static void draw(gpointer data, gpointer user_data)
{
    Job *job = data;
    BfStage *stage = user_data;
    BfShot *shot = &job->shot;
    const BfPage *page = &shot->request->page;
    g_autoptr(BfFigure) figure = bf_request_build(shot->request);

    bf_studio_settle(stage->studio, job->spot);
    shot->x = figure->x.scale;
    shot->y = figure->y.scale;
    shot->has_axes = !figure->x.hidden;
    shot->notice = g_strdup(figure->notice);
    if (job->spot != BF_VERDICT_SPOT && !g_cancellable_is_cancelled(job->cancellable))
        shot->image =
            bf_figure_rasterise(figure, &page->style, page->width, page->height, page->scale);
    g_async_queue_push(stage->finished, job);
    g_source_set_ready_time(stage->alarm, 0);
}

static void on_answer(guint askers, gpointer data)
{
    BfStage *stage = data;

    g_atomic_int_or(&stage->answered, askers);
    g_source_set_ready_time(stage->alarm, 0);
}

static gboolean is_visible(const BfStage *stage, guint spot)
{
    return stage->scene != NULL &&
           (spot == BF_VERDICT_SPOT ||
            (stage->spots[spot].is_shown && spot < bf_scene_count_panels(stage->scene)));
}

static void forget_axes(Spot *spot)
{
    memset(spot->held, 0, sizeof spot->held);
    spot->epoch++;
}

/* Axes hold still for as long as nothing but values changes. */
static void check_subject(Spot *spot, BfPanel panel)
{
    g_autoptr(GString) subject = g_string_new(NULL);

    g_string_printf(subject, "%p %s", (const void *)bf_scene_system(panel.scene), panel.view->id);
    bf_panel_describe(panel, "length transient vary x-log y-log x-range y-range x-zoom y-zoom",
                      subject);
    for (const BfOption *option = panel.view->options; option && option->key; option++)
        bf_panel_describe(panel, option->key, subject);
    if (g_strcmp0(spot->subject, subject->str) != 0) {
        g_free(spot->subject);
        spot->subject = g_strdup(subject->str);
        forget_axes(spot);
    }
}

static void start(BfStage *stage, guint index)
{
    Spot *spot = &stage->spots[index];
    BfPanel panel = index == BF_VERDICT_SPOT ? (BfPanel){stage->scene, -1, &bf_verdict_view}
                                             : bf_scene_panel(stage->scene, index);
    BfRequest *request = bf_request_new(panel, &spot->page);
    Job *job = g_new0(Job, 1);

    check_subject(spot, panel);
    *job = (Job){{request}, index, spot->epoch, g_cancellable_new()};
    memcpy(request->held, spot->held, sizeof spot->held);
    request->is_moving = stage->is_moving;
    request->monitor.cancellable = job->cancellable;
    request->studio = stage->studio;
    request->serial = stage->serial;
    request->shared = bf_shared_run_ref(stage->shared);
    request->asker = index;
    spot->running = job;
    g_thread_pool_push(stage->pool, job, NULL);
}

static void advance(BfStage *stage, guint index)
{
    Spot *spot = &stage->spots[index];

    if (spot->running != NULL || !spot->is_dirty)
        return;
    spot->is_dirty = FALSE;
    if (is_visible(stage, index)) {
        start(stage, index);
    } else {
        bf_studio_settle(stage->studio, index);
        g_clear_pointer(&spot->shown, free_job);
    }
}

static void supersede(BfStage *stage, guint index)
{
    Job *running = stage->spots[index].running;

    if (running != NULL && !running->is_doomed) {
        running->is_doomed = TRUE;
        bf_cancel_after(running->cancellable, GRACE_MS);
    }
    stage->spots[index].is_dirty = TRUE;
    advance(stage, index);
}

static void receive(BfStage *stage, Job *job)
{
    Spot *spot = &stage->spots[job->spot];

    spot->running = NULL;
    if (g_cancellable_is_cancelled(job->cancellable) || !is_visible(stage, job->spot)) {
        free_job(job);
        return;
    }
    if (job->epoch == spot->epoch)
        memcpy(spot->held, job->shot.request->fitted, sizeof spot->held);
    g_clear_pointer(&spot->shown, free_job);
    spot->shown = job;
    stage->on_shot(job->spot, &job->shot, stage->data);
}

static gboolean on_alarm(gpointer data)
{
    BfStage *stage = data;
    guint answered;
    Job *job;

    g_source_set_ready_time(stage->alarm, -1);
    answered = g_atomic_int_and(&stage->answered, 0);
    for (guint i = 0; i < BF_N_SPOTS; i++)
        stage->spots[i].is_dirty |= answered >> i & 1;
    while ((job = g_async_queue_try_pop(stage->finished)))
        receive(stage, job);
    for (guint i = 0; i < BF_N_SPOTS; i++)
        advance(stage, i);
    return G_SOURCE_CONTINUE;
}

static gboolean dispatch(GSource *source, GSourceFunc callback, gpointer data)
{
    return callback(data);
}

BfStage *bf_stage_new(BfShotFunc on_shot, gpointer data)
{
    static GSourceFuncs alarm_funcs = {.dispatch = dispatch};
    BfStage *stage = g_new0(BfStage, 1);

    stage->on_shot = on_shot;
    stage->data = data;
    stage->studio = bf_studio_new(on_answer, stage);
    stage->pool = g_thread_pool_new(draw, stage, BF_N_SPOTS, TRUE, NULL);
    stage->finished = g_async_queue_new_full((GDestroyNotify)free_job);
    stage->spots[BF_VERDICT_SPOT].page = (BfPage){1, 1, 1, BF_STYLE_LIGHT};
    /* At the default priority, since idle sources starve during a drag. */
    stage->alarm = g_source_new(&alarm_funcs, sizeof(GSource));
    g_source_set_callback(stage->alarm, on_alarm, stage, NULL);
    g_source_attach(stage->alarm, NULL);
    return stage;
}

void bf_stage_free(BfStage *stage)
{
    for (guint i = 0; i < BF_N_SPOTS; i++)
        if (stage->spots[i].running != NULL)
            g_cancellable_cancel(stage->spots[i].running->cancellable);
    g_thread_pool_free(stage->pool, FALSE, TRUE);
    bf_studio_free(stage->studio);
    g_source_destroy(stage->alarm);
    g_source_unref(stage->alarm);
    g_async_queue_unref(stage->finished);
    for (guint i = 0; i < BF_N_SPOTS; i++) {
        g_clear_pointer(&stage->spots[i].shown, free_job);
        g_free(stage->spots[i].subject);
    }
    g_clear_pointer(&stage->scene, bf_scene_unref);
    g_clear_pointer(&stage->shared, bf_shared_run_unref);
    g_free(stage);
}

void bf_stage_set_scene(BfStage *stage, const BfScene *scene, gboolean is_moving)
{
    BfScene *previous = stage->scene;

    stage->scene = bf_scene_ref(scene);
    stage->is_moving = is_moving;
    stage->serial++;
    g_clear_pointer(&stage->shared, bf_shared_run_unref);
    stage->shared = bf_shared_run_new();
    g_clear_pointer(&previous, bf_scene_unref);
    for (guint i = 0; i < BF_N_SPOTS; i++)
        supersede(stage, i);
}

void bf_stage_forget_axes(BfStage *stage)
{
    for (guint i = 0; i < BF_N_SPOTS; i++)
        forget_axes(&stage->spots[i]);
}

static gboolean same_page(const BfPage *a, const BfPage *b)
{
    return a->width == b->width && a->height == b->height && a->scale == b->scale &&
           a->style.dark == b->style.dark && a->style.high_contrast == b->style.high_contrast &&
           a->style.magnify == b->style.magnify;
}

void bf_stage_set_page(BfStage *stage, guint panel, const BfPage *page)
{
    Spot *spot = &stage->spots[panel];

    if (page ? spot->is_shown && same_page(page, &spot->page) : !spot->is_shown)
        return;
    spot->is_shown = page != NULL;
    if (page != NULL)
        spot->page = *page;
    supersede(stage, panel);
}

const BfShot *bf_stage_shot(const BfStage *stage, guint spot)
{
    return stage->spots[spot].shown ? &stage->spots[spot].shown->shot : NULL;
}

gboolean bf_stage_is_settled(const BfStage *stage, guint spot)
{
    const BfShot *shot = bf_stage_shot(stage, spot);

    return !is_visible(stage, spot) ||
           (shot != NULL && !shot->request->is_pending && !stage->spots[spot].running &&
            !stage->spots[spot].is_dirty);
}

double bf_stage_progress(const BfStage *stage, guint spot)
{
    return bf_studio_progress(stage->studio, spot);
}

BfScene *bf_stage_freeze(const BfStage *stage)
{
    BfScene *scene = bf_scene_copy(stage->scene);

    for (guint i = 0; i < bf_scene_count_panels(scene); i++) {
        for (BfAxisName axis = BF_X; axis <= BF_Y; axis++) {
            BfHold held = stage->spots[i].held[axis];

            if (held.is_set && isfinite(held.scale.max - held.scale.min))
                bf_panel_set_range(scene, bf_scene_panel(scene, i), bf_axis_key(axis, "held"),
                                   held.scale.min, held.scale.max);
        }
    }
    return scene;
}
