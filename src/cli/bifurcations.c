#include "analysis/stability.h"
#include "base/csv.h"
#include "cli/command.h"
#include "dynamics/continuation/continuation.h"

#include <glib/gi18n-lib.h>

static gboolean run(BfInvocation *invocation, GError **error)
{
    g_autoptr(GString) table = g_string_new("value,type,period,ratio\n");
    g_autoptr(BfContinuation) continuation = NULL;
    BfVaried varied;
    BfBranchesInput input;

    if (!bf_read_varied_axis(invocation, 0, &varied, error))
        return FALSE;
    input = bf_branches_input(invocation->scene, varied);
    if (!(continuation =
              bf_analysis_run(&bf_branches_analysis, &input, &invocation->monitor, error)))
        return FALSE;
    for (guint i = 0; i < continuation->bifurcations->len; i++) {
        const BfBifurcation *bifurcation = continuation->bifurcations->pdata[i];

        bf_csv_number(table, bifurcation->value);
        bf_csv_text(table, bf_bifurcation_type_keyword(bifurcation->type));
        bf_csv_number(table, bifurcation->period);
        bf_csv_number(table, bf_doubling_ratio(continuation, bifurcation));
        bf_csv_end_row(table);
    }
    if (!bf_flush(table, error))
        return FALSE;
    if (continuation->is_cut_short)
        g_printerr("%s\n", _("Long cycles may be missing. A narrower range finds more."));
    return TRUE;
}

const BfCommand bf_bifurcations_command = {
    "bifurcations", "MODEL",          N_("Locate the bifurcations along a parameter"),
    TRUE,           .most_varied = 1, .run = run,
};
