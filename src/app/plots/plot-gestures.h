/* What pressing, dragging and zooming in a panel do to the scene, whether by pointer or keys.
 * Places are logical pixels from the panel's top left corner. */
#pragma once

#include "app/session.h"

typedef enum {
    BF_HAND_FREE,
    BF_HAND_PRESSED, /* it may yet be a click */
    BF_HAND_DRAGS,
    BF_HAND_PANS,
    BF_HAND_BOXES,
    BF_HAND_ROTATES,
} BfHandState;

typedef struct {
    BfSession *session;
    guint panel;
    BfHandState state, intent;
    BfPoint from, at;

    BfScale home; /* the horizontal axis when the wheel first left it */

    /* As things were at the press. */
    BfScene *scene;
    BfHandle handle;
    BfRect area;
    BfScale x, y;
} BfHand;

/* The panel's picture, if it is of the present view and model; else NULL. */
const BfShot *bf_hand_shot(const BfHand *hand);
BfPoint bf_shot_place(const BfShot *shot, BfPoint data);
/* What a press there would act on, or NULL. */
const BfHandle *bf_hand_find(const BfHand *hand, BfPoint place);
/* Markup for the coordinates or a hint, or NULL. */
char *bf_hand_read(const BfHand *hand, BfPoint place);

void bf_hand_press(BfHand *hand, BfPoint place, gboolean draws_box);
void bf_hand_move(BfHand *hand, BfPoint place);
/* Ends a drag, or makes a click of a press that did not move. */
void bf_hand_release(BfHand *hand);
void bf_hand_drop(BfHand *hand);

/* A factor above 1 goes closer. Over an axis's labels, only that axis zooms. A table scrolls. */
void bf_hand_zoom(BfHand *hand, BfPoint place, double factor);
void bf_hand_pan(BfHand *hand, double dx, double dy);
void bf_hand_unzoom(BfHand *hand);
/* Removes an added trajectory whose start is there. */
void bf_hand_erase(BfHand *hand, BfPoint place);
