/* Keeps panels drawn while a scene changes. Workers build and rasterise; the calling thread, which
 * must run the default main context, only receives finished frames. */
#pragma once

#include "views/request.h"

/* Spots 0 to BF_MAX_PANELS − 1 are the panels. */
#define BF_VERDICT_SPOT BF_MAX_PANELS
#define BF_N_SPOTS (BF_MAX_PANELS + 1)

typedef struct BfStage BfStage;

typedef struct {
    BfRequest *request;     /* its scene, handles, summary and state */
    cairo_surface_t *image; /* NULL for the verdict */
    BfScale x, y;
    gboolean has_axes;
    char *notice;
} BfShot;

typedef void (*BfShotFunc)(guint spot, const BfShot *shot, gpointer data);

BfStage *bf_stage_new(BfShotFunc on_shot, gpointer data);
/* Cancels all work and waits for it. No more shots arrive. */
void bf_stage_free(BfStage *stage);

/* `is_moving` says that a control is under way, so axes only grow. */
void bf_stage_set_scene(BfStage *stage, const BfScene *scene, gboolean is_moving);
/* The next frames fit their axes afresh. */
void bf_stage_forget_axes(BfStage *stage);
/* A panel without a page is hidden and costs nothing. */
void bf_stage_set_page(BfStage *stage, guint panel, const BfPage *page);

/* The last shot, or NULL. It lasts until the next. */
const BfShot *bf_stage_shot(const BfStage *stage, guint spot);
/* Whether the shot is final and belongs to the present scene and page. A hidden panel is. */
gboolean bf_stage_is_settled(const BfStage *stage, guint spot);
double bf_stage_progress(const BfStage *stage, guint spot);

/* A copy of the scene that also states the axes now on screen, to export or save. */
BfScene *bf_stage_freeze(const BfStage *stage);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(BfStage, bf_stage_free)
