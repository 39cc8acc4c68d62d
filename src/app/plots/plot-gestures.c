#include "app/plots/plot-gestures.h"

#include "plot/typeset/markup.h"
#include "scene/assignments.h"
#include "scene/axes.h"
#include "scene/labels.h"

#define REACH 10.0
#define CLICK_SLACK 3.0
#define LEAST_BOX 5.0
#define FURTHEST_OUT 12
#define DEGREES_A_PIXEL 0.5

static gboolean shows_same(const BfHand *hand, const BfScene *then)
{
    const BfScene *now = bf_session_scene(hand->session);

    return hand->panel < bf_scene_count_panels(now) &&
           bf_scene_model(then) == bf_scene_model(now) &&
           bf_scene_panel(then, hand->panel).view == bf_scene_panel(now, hand->panel).view;
}

const BfShot *bf_hand_shot(const BfHand *hand)
{
    const BfShot *shot = bf_stage_shot(bf_session_stage(hand->session), hand->panel);
    return shot != NULL && shows_same(hand, shot->request->panel.scene) ? shot : NULL;
}

static BfPoint fractions(BfRect area, BfPoint place)
{
    return (BfPoint){(place.x - area.x) / MAX(area.width, 1),
                     1 - (place.y - area.y) / MAX(area.height, 1)};
}

static BfPoint clamped(BfPoint part)
{
    return (BfPoint){CLAMP(part.x, 0, 1), CLAMP(part.y, 0, 1)};
}

static gboolean is_inside(BfRect area, BfPoint place)
{
    BfPoint part = fractions(area, place);
    return part.x >= 0 && part.x <= 1 && part.y >= 0 && part.y <= 1;
}

BfPoint bf_shot_place(const BfShot *shot, BfPoint data)
{
    BfRect area = shot->request->area;

    return (BfPoint){area.x + area.width * bf_scale_fraction(shot->x, data.x),
                     area.y + area.height * (1 - bf_scale_fraction(shot->y, data.y))};
}

static double value_at(BfScale scale, double fraction, double pixels)
{
    double half = 0.5 / MAX(pixels, 1);
    return bf_roundest_between(bf_scale_value(scale, fraction - half),
                               bf_scale_value(scale, fraction + half));
}

static BfPoint data_at(BfRect area, BfScale x, BfScale y, BfPoint place)
{
    BfPoint part = clamped(fractions(area, place));
    return (BfPoint){value_at(x, part.x, area.width), value_at(y, part.y, area.height)};
}

/* Points win over lines and rows, and those over the background. Infinite if out of reach. */
static double distance_to(const BfShot *shot, const BfHandle *handle, BfPoint place)
{
    BfRect area = shot->request->area;
    double reach = REACH * shot->request->page.style.magnify;
    BfPoint at = bf_shot_place(shot, handle->at);
    double apart = hypot(at.x - place.x, at.y - place.y);

    switch (handle->grip) {
    case BF_GRIP_POINT:
    case BF_GRIP_BUTTON:
        return apart <= reach ? apart : INFINITY;
    case BF_GRIP_VERTICAL:
        return fabs(at.x - place.x) <= reach ? 2 * reach : INFINITY;
    case BF_GRIP_ROW:
        return fabs(bf_scale_value(shot->y, fractions(area, place).y) - handle->at.y) <= 0.5
                   ? 2 * reach
                   : INFINITY;
    case BF_GRIP_ROTATE:
        return 3 * reach;
    default:
        return is_inside(area, place) ? 3 * reach : INFINITY;
    }
}

const BfHandle *bf_hand_find(const BfHand *hand, BfPoint place)
{
    const BfShot *shot = bf_hand_shot(hand);
    const BfHandle *nearest = NULL;
    double least = INFINITY;

    for (guint i = 0; shot != NULL && i < shot->request->handles->len; i++) {
        const BfHandle *handle = &g_array_index(shot->request->handles, BfHandle, i);
        double distance = distance_to(shot, handle, place);

        if (distance < least) {
            least = distance;
            nearest = handle;
        }
    }
    return nearest;
}

static void append_coordinate(GString *text, const char *name, double value)
{
    g_autofree char *number = bf_format_number(value, 15);

    g_string_append_printf(text, "%s = %s", name, number);
}

char *bf_hand_read(const BfHand *hand, BfPoint place)
{
    const BfShot *shot = bf_hand_shot(hand);
    const BfHandle *handle = bf_hand_find(hand, place);
    char *const *names = shot ? shot->request->axis_marks : NULL;
    GString *text;
    BfPoint at;

    if (handle != NULL && handle->hint != NULL)
        return g_markup_escape_text(handle->hint, -1);
    if (shot == NULL || !shot->has_axes || !is_inside(shot->request->area, place))
        return NULL;
    text = g_string_new(NULL);
    at = data_at(shot->request->area, shot->x, shot->y, place);
    append_coordinate(text, names[BF_X] ? names[BF_X] : "x", at.x);
    g_string_append(text, bf_label_separator());
    append_coordinate(text, names[BF_Y] ? names[BF_Y] : "y", at.y);
    return g_string_free(text, FALSE);
}

/* The picture lags a frame behind the scene, so quick turns of the wheel build on the scene. */
static BfScale present_scale(const BfHand *hand, const BfShot *shot, BfAxisName axis)
{
    BfScale scale = axis == BF_X ? shot->x : shot->y;

    bf_axis_stated(bf_scene_panel(bf_session_scene(hand->session), hand->panel), axis, "zoom",
                   &scale);
    return scale;
}

static gboolean is_solid(const BfShot *shot)
{
    for (guint i = 0; i < shot->request->handles->len; i++)
        if (g_array_index(shot->request->handles, BfHandle, i).grip == BF_GRIP_ROTATE)
            return TRUE;
    return FALSE;
}

static void set_zoom(BfHand *hand, BfScale x, BfScale y)
{
    BfScene *scene = bf_session_edit(hand->session);

    bf_panel_zoom(scene, bf_scene_panel(scene, hand->panel), x, y);
    bf_session_commit(hand->session, scene, hand);
}

static void rotate(BfHand *hand, double dx, double dy)
{
    BfScene *scene = bf_session_edit(hand->session);

    bf_panel_rotate(scene, bf_scene_panel(scene, hand->panel), dx * DEGREES_A_PIXEL,
                    dy * DEGREES_A_PIXEL);
    bf_session_commit(hand->session, scene, hand);
}

static void shift(BfHand *hand, BfRect area, BfScale x, BfScale y, BfPoint by)
{
    double dx = -by.x / MAX(area.width, 1), dy = by.y / MAX(area.height, 1);
    set_zoom(hand, bf_scale_part(x, dx, 1 + dx), bf_scale_part(y, dy, 1 + dy));
}

static void apply_handle(BfHand *hand)
{
    BfScene *scene = bf_session_edit(hand->session);

    bf_handle_apply(&hand->handle, data_at(hand->area, hand->x, hand->y, hand->at), scene);
    bf_session_commit(hand->session, scene, hand);
}

static BfHandState intent_of(const BfShot *shot, const BfHandle *handle, gboolean draws_box)
{
    if (draws_box && shot->has_axes)
        return BF_HAND_BOXES;
    if (handle != NULL && (handle->grip == BF_GRIP_POINT || handle->grip == BF_GRIP_VERTICAL))
        return BF_HAND_DRAGS;
    return is_solid(shot) ? BF_HAND_ROTATES : shot->has_axes ? BF_HAND_PANS : BF_HAND_PRESSED;
}

void bf_hand_press(BfHand *hand, BfPoint place, gboolean draws_box)
{
    const BfShot *shot = bf_hand_shot(hand);
    const BfHandle *handle = draws_box ? NULL : bf_hand_find(hand, place);

    bf_hand_drop(hand);
    if (shot == NULL)
        return;
    hand->state = BF_HAND_PRESSED;
    hand->intent = intent_of(shot, handle, draws_box);
    hand->from = hand->at = place;
    hand->scene = bf_scene_ref(shot->request->panel.scene);
    hand->area = shot->request->area;
    hand->x = present_scale(hand, shot, BF_X);
    hand->y = present_scale(hand, shot, BF_Y);
    hand->handle = handle ? *handle : (BfHandle){BF_GRIP_ROTATE};
    hand->handle.group = g_strdup(hand->handle.group);
    hand->handle.hint = NULL;
    bf_session_set_held(hand->session, hand->handle.target == BF_TARGET_KICK);
}

void bf_hand_move(BfHand *hand, BfPoint place)
{
    BfPoint last = hand->at, moved = {place.x - hand->from.x, place.y - hand->from.y};

    if (hand->state != BF_HAND_FREE && !shows_same(hand, hand->scene))
        bf_hand_drop(hand);
    if (hand->state == BF_HAND_PRESSED && hypot(moved.x, moved.y) > CLICK_SLACK)
        hand->state = hand->intent;
    if (hand->state == BF_HAND_FREE || hand->state == BF_HAND_PRESSED)
        return;
    hand->at = place;
    if (hand->state == BF_HAND_DRAGS)
        apply_handle(hand);
    else if (hand->state == BF_HAND_PANS)
        shift(hand, hand->area, hand->x, hand->y, moved);
    else if (hand->state == BF_HAND_ROTATES)
        rotate(hand, place.x - last.x, place.y - last.y);
}

static void zoom_to_box(BfHand *hand)
{
    BfPoint a = clamped(fractions(hand->area, hand->from));
    BfPoint b = clamped(fractions(hand->area, hand->at));

    if (fabs(a.x - b.x) * hand->area.width >= LEAST_BOX &&
        fabs(a.y - b.y) * hand->area.height >= LEAST_BOX)
        set_zoom(hand, bf_scale_part(hand->x, MIN(a.x, b.x), MAX(a.x, b.x)),
                 bf_scale_part(hand->y, MIN(a.y, b.y), MAX(a.y, b.y)));
}

void bf_hand_release(BfHand *hand)
{
    BfGrip grip = hand->handle.grip;

    if (hand->state == BF_HAND_FREE)
        return;
    if (shows_same(hand, hand->scene)) {
        if (hand->state == BF_HAND_BOXES)
            zoom_to_box(hand);
        else if (hand->state == BF_HAND_PRESSED && grip != BF_GRIP_POINT && grip != BF_GRIP_ROTATE)
            apply_handle(hand);
    }
    bf_hand_drop(hand);
    bf_session_rest(hand->session);
}

void bf_hand_drop(BfHand *hand)
{
    if (hand->state != BF_HAND_FREE)
        bf_session_set_held(hand->session, FALSE);
    hand->state = BF_HAND_FREE;
    g_clear_pointer(&hand->scene, bf_scene_unref);
    bf_handle_clear(&hand->handle);
}

static BfScale closer(BfScale scale, double about, double factor)
{
    return bf_scale_part(scale, about - about / factor, about + (1 - about) / factor);
}

/* The table's summary has a line for each row, shown or not. */
static void scroll_table(BfHand *hand, const BfShot *shot, int by)
{
    BfScene *scene = bf_session_edit(hand->session);
    BfPanel panel = bf_scene_panel(scene, hand->panel);
    double skip = bf_panel_number(panel, "skip") + by, n_rows = 0;

    for (const char *c = shot->request->summary; c != NULL && *c != '\0'; c++)
        n_rows += *c == '\n';
    bf_panel_set_number(scene, panel, "skip", MAX(MIN(skip, n_rows - (shot->y.max - 1)), 0));
    bf_session_commit(hand->session, scene, hand);
}

void bf_hand_zoom(BfHand *hand, BfPoint place, double factor)
{
    const BfShot *shot = bf_hand_shot(hand);

    if (shot == NULL || hand->state != BF_HAND_FREE)
        return;
    if (is_solid(shot)) {
        BfScene *scene = bf_session_edit(hand->session);

        bf_panel_magnify(scene, bf_scene_panel(scene, hand->panel), factor);
        bf_session_commit(hand->session, scene, hand);
    } else if (shot->request->panel.view->is_table) {
        scroll_table(hand, shot, (factor < 1) - (factor > 1));
    } else if (shot->has_axes) {
        BfPoint part = fractions(shot->request->area, place), about = clamped(part);

        if (!bf_panel_is_zoomed(bf_scene_panel(bf_session_scene(hand->session), hand->panel)))
            hand->home = shot->x;
        if (factor < 1 && hand->home.min < hand->home.max &&
            bf_scale_zoom(present_scale(hand, shot, BF_X), hand->home) > FURTHEST_OUT)
            return;
        set_zoom(hand, closer(present_scale(hand, shot, BF_X), about.x, part.x < 0 ? 1 : factor),
                 closer(present_scale(hand, shot, BF_Y), about.y, part.y < 0 ? 1 : factor));
    }
    bf_session_rest_soon(hand->session);
}

void bf_hand_pan(BfHand *hand, double dx, double dy)
{
    const BfShot *shot = bf_hand_shot(hand);

    if (shot != NULL && is_solid(shot))
        rotate(hand, dx, dy);
    else if (shot != NULL && shot->request->panel.view->is_table)
        scroll_table(hand, shot, (dy < 0) - (dy > 0));
    else if (shot != NULL && shot->has_axes)
        shift(hand, shot->request->area, present_scale(hand, shot, BF_X),
              present_scale(hand, shot, BF_Y), (BfPoint){dx, dy});
    bf_session_rest_soon(hand->session);
}

void bf_hand_unzoom(BfHand *hand)
{
    BfScene *scene = bf_session_edit(hand->session);

    if (hand->panel < bf_scene_count_panels(scene))
        bf_panel_unzoom(scene, bf_scene_panel(scene, hand->panel));
    bf_session_commit(hand->session, scene, NULL);
}

void bf_hand_erase(BfHand *hand, BfPoint place)
{
    const BfHandle *handle = bf_hand_find(hand, place);

    if (handle != NULL && handle->grip == BF_GRIP_POINT &&
        handle->target == BF_TARGET_EXTRA_START) {
        BfScene *scene = bf_session_edit(hand->session);

        bf_groups_write(scene, "starts", handle->index, NULL);
        bf_session_commit(hand->session, scene, NULL);
    }
}
