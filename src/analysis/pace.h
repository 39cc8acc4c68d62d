/* How much of one analysis fits in a frame of a drag, by the time that it took for the last scenes.
 * Only drafts depend on it. */
#pragma once

#include <glib.h>

typedef struct {
    double share;   /* of a draft's usual work; 1 if that is quick enough */
    guint64 serial; /* of the scene that is being timed */
    gint64 spent;   /* on it, in microseconds */
    gint64 budget;  /* for it */
    gboolean is_draft;
    gint64 last; /* what the scene before took */
    /* A job in the background that was too slow waits, to leave the frames room. */
    gint64 rests_until;
} BfPace;

#define BF_PACE_INIT ((BfPace){.share = 1})

/* Before work on a scene. Returns the share. Once it is below 1, it stays so until the drag ends.
 */
double bf_pace_begin(BfPace *pace, guint64 serial, gboolean is_overloaded);
/* `began` is by the monotonic clock. */
void bf_pace_end(BfPace *pace, gint64 began, gboolean is_draft);

/* Whether a frame of a drag does well to wait for it. */
gboolean bf_pace_is_quick(const BfPace *pace);
