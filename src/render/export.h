/* Figures and their numbers as files. They are computed afresh for their size, by the same views
 * that draw the window. */
#pragma once

#include "base/interval.h"
#include "base/parallel.h"
#include "scene/panel.h"

#include <cairo.h>

#define BF_MIN_EXPORT_SIDE 16
#define BF_MAX_EXPORT_SIDE 16384
#define BF_MAX_EXPORT_PIXELS 100000000

typedef enum {
    BF_EXPORT_PNG,
    BF_EXPORT_SVG,
    BF_EXPORT_PDF,
    BF_EXPORT_CSV,
    BF_N_EXPORTS
} BfExportKind;

typedef struct {
    BfExportKind kind;
    BfView view;       /* BF_VIEW_NONE for all of the scene's panels */
    int panel;         /* whose settings the view takes; -1 for the first that shows it */
    int width, height; /* pixels; 0 for the default */
    gboolean dark, caption, all_vector, editable_text;
} BfExport;

/* "png" */
const char *bf_export_ending(BfExportKind kind);
/* By a file name's ending. */
gboolean bf_export_kind_for(const char *name, BfExportKind *kind, GError **error);
void bf_export_default_size(const BfScene *scene, const BfExport *export, int *width, int *height);

/* `notices`, which may be NULL, receives the text of any notice in the figures. */
GBytes *bf_export_encode(const BfScene *scene, const BfExport *export, GPtrArray *notices,
                         const BfMonitor *monitor, GError **error);

/* The same as a recording surface, to place on a page. */
cairo_surface_t *bf_export_record(const BfScene *scene, const BfExport *export,
                                  const BfMonitor *monitor, GError **error);

typedef struct {
    const char *quantity;
    BfInterval span;
    guint n_frames;
    GFile *folder;
    const char *stem; /* the frames are STEM-0001.png and on */
} BfAnimation;

#define BF_MAX_FRAMES 9999

/* Numbered PNG frames in which a quantity goes through a span, with axes that hold still. */
gboolean bf_export_animation(const BfScene *scene, const BfExport *export,
                             const BfAnimation *animation, const BfMonitor *monitor,
                             GError **error);
