/* The user's own models: .model files in a folder of theirs. */
#pragma once

#include "model/model.h"

GFile *bf_user_models_folder(void);
/* GFile, by name. */
GPtrArray *bf_user_models_list(void);
/* A file name for a model or scene, from its title. */
char *bf_file_name_for(const char *title, const char *ending);
/* The files of a folder whose names end so, by name. */
GPtrArray *bf_folder_list(GFile *folder, const char *ending);
/* The name without its ending. */
char *bf_file_title(GFile *file);
