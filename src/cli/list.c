#include "base/csv.h"
#include "cli/command.h"
#include "model/catalogue.h"

#include <glib/gi18n-lib.h>

static gboolean run(BfInvocation *invocation, GError **error)
{
    g_auto(GStrv) ids = bf_catalogue_list();
    g_autoptr(GString) table = g_string_new("id,kind,title\n");

    for (char **id = ids; *id != NULL; id++) {
        g_autoptr(BfModel) model = bf_catalogue_load(*id, error);

        if (model == NULL)
            return FALSE;
        bf_csv_text(table, model->id);
        bf_csv_text(table, bf_model_kind_name(model));
        bf_csv_text(table, model->title);
        bf_csv_end_row(table);
    }
    return bf_flush(table, error);
}

const BfCommand bf_list_command = {"list", NULL, N_("List the built-in models"), .run = run};
