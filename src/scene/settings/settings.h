/* The settings of a scene. Each is declared once, in a table, and from that it is checked, stored
 * as text, saved, offered in the window and taken by the command line. */
#pragma once

#include "scene/scene.h"

typedef struct BfView BfView;

/* A view in one of a scene's panels. Its options are looked up as "3.phase.x", then as "phase.x";
 * any other key is the whole scene's. */
typedef struct {
    const BfScene *scene;
    int index; /* from 0; -1 for a view in no panel */
    const BfView *view;
} BfPanel;

typedef enum {
    BF_OPTION_SWITCH, /* yes or no */
    BF_OPTION_NUMBER,
    BF_OPTION_WHOLE,
    BF_OPTION_CHOICE,
    BF_OPTION_CHOICES, /* a,b,c or none */
    BF_OPTION_RANGE,   /* 0..4 */
    BF_OPTION_GROUPS,  /* see group.h */
    BF_OPTION_TEXT,
} BfOptionType;

typedef struct {
    const char *value;
    char *label;
} BfChoice;

typedef struct {
    const char *key;
    BfOptionType type;
    const char *label;    /* untranslated; NULL if it is set by other means than a menu */
    const char *fallback; /* without one, a choice is the first and several are all */
    double min, max;
    double (*guess)(
        BfPanel panel); /* a default that depends on the model; of a choice, its index */
    void (*list)(const BfScene *scene, GArray *choices);
    gboolean (*applies)(BfPanel panel);
    const char *resets; /* the keys, with spaces between, that a change makes meaningless */
} BfOption;

/* Tables of options end with a zeroed row. */
extern const BfOption bf_scene_options[], bf_axis_options[];

static inline BfPanel bf_scene_whole(const BfScene *scene)
{
    return (BfPanel){scene, -1, NULL};
}

/* Sets a key such as "phase.x" from a user's words. */
gboolean bf_scene_show(BfScene *scene, const char *key, const char *value, GError **error);
/* The same for a saved scene, whose settings are whole and so reset no others. */
gboolean bf_scene_restore(BfScene *scene, const char *key, const char *value, GError **error);

const BfOption *bf_panel_option(BfPanel panel, const char *key);
gboolean bf_panel_offers(BfPanel panel, const BfOption *option);

gboolean bf_panel_switch(BfPanel panel, const char *key);
double bf_panel_number(BfPanel panel, const char *key);
/* Of a choice, always one that is on offer, or NULL if none is. */
const char *bf_panel_text(BfPanel panel, const char *key);
gboolean bf_panel_includes(BfPanel panel, const char *key, const char *choice);
/* FALSE if there is none. */
gboolean bf_panel_range(BfPanel panel, const char *key, double *from, double *to);

/* These change `scene`, of which `panel` need only give the index and view. The value must be
 * valid; NULL is the default. */
void bf_panel_set(BfScene *scene, BfPanel panel, const char *key, const char *value);
void bf_panel_set_switch(BfScene *scene, BfPanel panel, const char *key, gboolean on);
void bf_panel_set_number(BfScene *scene, BfPanel panel, const char *key, double value);
void bf_panel_set_range(BfScene *scene, BfPanel panel, const char *key, double from, double to);
void bf_panel_set_included(BfScene *scene, BfPanel panel, const char *key, const char *choice,
                           gboolean included);

GArray *bf_option_list(const BfOption *option, const BfScene *scene); /* BfChoice */
/* For `list` functions. Takes the label. */
void bf_choices_add(GArray *choices, const char *value, char *label);

/* The value as it is stored, or NULL with an error that says what is allowed. */
char *bf_option_check(const BfOption *option, const BfScene *scene, const char *value,
                      GError **error);
/* "A..B" or "A:B" */
gboolean bf_range_parse(const char *text, double *from, double *to);
