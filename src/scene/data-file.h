/* The [Step N data] group of a scene file, and the series that are built in. */
#pragma once

#include "scene/data.h"

typedef struct {
    const char *id;
    const char *title, *credit; /* untranslated */
    const char *model;          /* of the catalogue: one that suits it */
} BfSeries;

extern const BfSeries bf_series[]; /* ends with a zeroed row */
/* NULL if there is none, or `id` is NULL. */
const BfSeries *bf_series_find(const char *id);

/* `steps` holds BfScene. A table that an earlier step has is not written again. */
void bf_data_write(GKeyFile *file, const char *group, const GPtrArray *steps, guint index);
BfData *bf_data_read(GKeyFile *file, const char *group, const GPtrArray *earlier,
                     const BfModel *model, GError **error);
