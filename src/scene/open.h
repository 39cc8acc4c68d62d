/* Opens whatever a user hands over: a model, an .ode file, a scene, a figure or a lesson. */
#pragma once

#include "scene/document.h"

#include <gio/gio.h>

#define BF_MAX_SCENE_BYTES 64000000

BfDocument *bf_document_for_model(BfModel *model, GError **error);

/* `is_scene_file`, which may be NULL, says whether saving could write the file again. */
BfDocument *bf_document_open(GFile *file, gboolean *is_scene_file, GError **error);
/* The same under a name of the caller's. `notes` is as for bf_xpp_parse(). */
BfDocument *bf_document_read(GFile *file, const char *name, GPtrArray *notes,
                             gboolean *is_scene_file, GError **error);
/* The same from a file's contents. */
BfDocument *bf_document_decode(GBytes *bytes, const char *name, GPtrArray *notes,
                               gboolean *is_scene_file, GError **error);

/* The file that a word on a command line means, or NULL if it means something built in. */
GFile *bf_argument_file(const char *argument, const char *directory);
/* A model of the catalogue, or "lesson:NAME". */
BfDocument *bf_document_open_built_in(const char *name, GError **error);

/* The names of the built-in lessons, in order. */
GStrv bf_lesson_list(void);
/* Its title, in the user's language. */
char *bf_lesson_title(const char *name);
#define BF_LESSON_PREFIX "lesson:"

/* What both programs take on the command line. Lists end with NULL, or are NULL. */
typedef struct {
    char *example;
    char **assignments, **settings; /* NAME=VALUE */
    int step;                       /* of a lesson, from 1; 0 for the current one */
} BfAdjustments;

gboolean bf_document_adjust(BfDocument *document, const BfAdjustments *adjustments, GError **error);
