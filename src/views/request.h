/* One drawing of one panel: what a view is given, and what it leaves beside the figure. */
#pragma once

#include "analysis/shared-run.h"
#include "base/interval.h"
#include "base/parallel.h"
#include "plot/draw.h"
#include "scene/panel.h"
#include "views/handle.h"

typedef struct BfStudio BfStudio;

typedef enum { BF_X, BF_Y } BfAxisName;

/* The size and look of a whole figure. */
typedef struct {
    int width, height; /* logical pixels */
    double scale;
    BfStyle style;
} BfPage;

/* An axis as the last frame had it. */
typedef struct {
    gboolean is_set;
    BfInterval scale;
} BfHold;

typedef struct {
    char *series;
    double x, y, value; /* value is NaN unless the figure is a colour map */
} BfNumber;

struct BfRequest {
    BfPanel panel; /* holds a reference to its scene */
    BfSetup setup;
    BfPage page;
    BfRect area;
    BfHold held[2];
    gboolean is_moving; /* a control is under way, so axes must not shrink */
    BfMonitor monitor;
    BfStudio *studio;    /* NULL to wait for every study in full */
    GHashTable *memo;    /* from bf_memo_new, to keep those for the next request; or NULL */
    BfSharedRun *shared; /* a reference, or NULL */
    guint64 serial;      /* larger for a later scene */
    guint asker;         /* tells the studio's clients apart */

    BfHold fitted[2];
    GArray *handles;     /* BfHandle */
    char *axis_names[2]; /* plain, for tables */
    char *axis_marks[2]; /* markup, for read-outs */
    char *summary;       /* the figure in words, or NULL */
    GArray *numbers;     /* BfNumber beyond the named layers; NULL unless they are wanted */
    gboolean is_pending; /* a study is still under way */
    gboolean is_stale;   /* and what is shown of it belongs to an earlier scene */
    guint64 n_behind;    /* by this many changes */

    GPtrArray *answers; /* kept alive while the view reads them */
    char *trouble;      /* why a study gave no answer */
    gint64 deadline;    /* for waiting on studies */
    struct BfStudyRun *run;
};

BfRequest *bf_request_new(BfPanel panel, const BfPage *page);
void bf_request_free(BfRequest *request);

BfFigure *bf_request_build(BfRequest *request);

static inline const BfModel *bf_request_model(const BfRequest *request)
{
    return bf_scene_model(request->panel.scene);
}

/* The plot area in device pixels. */
int bf_request_columns(const BfRequest *request);
int bf_request_rows(const BfRequest *request);

/* Takes the label, which is markup. */
void bf_request_name_axis(BfRequest *request, BfFigure *figure, BfAxisName axis, const char *name,
                          char *label);
void bf_request_name_quantity(BfRequest *request, BfFigure *figure, BfAxisName axis,
                              const char *name);
/* Takes the handle's strings. */
void bf_request_add_handle(BfRequest *request, BfHandle handle);
void bf_request_add_number(BfRequest *request, const char *series, double x, double y,
                           double value);

/* Keeps the first notice. */
void bf_figure_notify(BfFigure *figure, const char *notice);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(BfRequest, bf_request_free)
