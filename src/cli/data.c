#include "cli/data.h"

#include "base/csv.h"
#include "base/file.h"
#include "scene/data-file.h"

BfTableChoices bf_table_choices;
char **bf_matches, *bf_interval_text;

static GBytes *load(const char *argument, GError **error)
{
    g_autoptr(GFile) file = NULL;

    if (g_str_has_prefix(argument, BF_SERIES_PREFIX))
        return bf_series_built_in(argument + strlen(BF_SERIES_PREFIX), error);
    file = g_file_new_for_commandline_arg(argument);
    return bf_file_read(file, BF_MAX_TABLE_BYTES, error);
}

static char *advise(const BfTableQuestion *question)
{
    const char *option = bf_table_choice_name(question->choice);

    if (question->n_answers == 1)
        return g_strdup_printf(_("Correct it, or give --%s %s."), option,
                               question->answers[0].word);
    return g_strdup_printf(_("Give --%s %s or --%s %s."), option, question->answers[0].word, option,
                           question->answers[1].word);
}

BfDataset *bf_open_table(const BfInvocation *invocation, const char *argument, gboolean tell_layout,
                         GError **error)
{
    g_autoptr(GBytes) bytes = load(argument, error);
    g_autoptr(GError) cause = NULL;
    BfTableQuestion question;
    BfDataset *dataset;

    if (bytes == NULL)
        return NULL;
    dataset = bf_dataset_read(bytes, &bf_table_choices, &question, &invocation->monitor, &cause);
    bf_clear_progress();
    if (dataset == NULL) {
        g_autofree char *name = g_filename_display_name(argument);
        g_autofree char *advice = question.n_answers > 0 ? advise(&question) : NULL;

        g_set_error(error, cause->domain, cause->code, "%s: %s%s%s", name, cause->message,
                    advice ? " " : "", advice ? advice : "");
        return NULL;
    }
    for (guint i = 0; i < dataset->notes->len; i++) {
        BfNote note = g_array_index(dataset->notes, BfNote, i);

        if (tell_layout ||
            (note.kind != BF_NOTE_LAYOUT && !g_str_has_prefix(argument, BF_SERIES_PREFIX)))
            g_printerr("%s\n", note.text);
    }
    return dataset;
}

/* A script is not left with a doubtful guess at the matches, as the window's user is. */
static BfData *match_table(const BfInvocation *invocation, const char *argument, double interval,
                           GError **error)
{
    const BfModel *model = bf_scene_model(invocation->scene);
    const char *const *matches = (const char *const *)bf_matches;
    const BfSeries *series = g_str_has_prefix(argument, BF_SERIES_PREFIX)
                                 ? bf_series_find(argument + strlen(BF_SERIES_PREFIX))
                                 : NULL;
    g_autofree char *name =
        series ? g_strdup(_(series->title)) : g_filename_display_basename(argument);
    g_autoptr(BfDataset) dataset = bf_open_table(invocation, argument, FALSE, error);
    g_autoptr(BfObservations) clear =
        dataset ? bf_observations_new(dataset, model, matches, interval, error) : NULL;

    return clear ? bf_data_new((BfTableSource){name, series ? series->id : NULL, dataset}, model,
                               matches, interval, error)
                 : NULL;
}

static BfData *match_again(const BfScene *scene, double interval, GError **error)
{
    const BfModel *model = bf_scene_model(scene);
    const BfData *old = bf_scene_data(scene);
    g_auto(GStrv) kept = bf_data_list_matches(old, model, model);

    return bf_data_new(old->source, model, (const char *const *)(bf_matches ? bf_matches : kept),
                       interval > 0 ? interval : old->observations->interval, error);
}

gboolean bf_attach_table(BfInvocation *invocation, const char *argument, GError **error)
{
    BfScene *scene = invocation->scene;
    g_autoptr(BfData) data = NULL;
    double interval = 0;

    if (argument == NULL && bf_matches == NULL && bf_interval_text == NULL)
        return TRUE;
    if (argument == NULL && bf_scene_data(scene) == NULL)
        return bf_usage_error(error, _("--match and --interval need a table."));
    if (bf_interval_text != NULL && !bf_model_needs_interval(bf_scene_model(scene)))
        return bf_usage_error(error, _("--interval applies only to a model that is a map."));
    if (!bf_read_number("--interval", bf_interval_text, 1e-12, 1e12, &interval, error) ||
        !(data = argument ? match_table(invocation, argument, interval, error)
                          : match_again(scene, interval, error)))
        return FALSE;
    bf_scene_attach(scene, data);
    /* What was typed wins over what suits the table. */
    if (!bf_document_adjust(invocation->document, &invocation->typed, error))
        return FALSE;
    invocation->scene = (BfScene *)bf_document_scene(invocation->document);
    return TRUE;
}

static gboolean run(BfInvocation *invocation, GError **error)
{
    g_autoptr(BfDataset) dataset = bf_open_table(invocation, invocation->operands[0], TRUE, error);
    g_autoptr(GString) table = g_string_new(NULL);

    if (dataset == NULL)
        return FALSE;
    bf_csv_text(table, dataset->time.name);
    for (guint i = 0; i < dataset->n_columns; i++)
        bf_csv_text(table, dataset->columns[i].name);
    bf_csv_end_row(table);
    for (guint row = 0; row < dataset->n_rows; row++) {
        bf_csv_number(table, dataset->time.values[row]);
        for (guint i = 0; i < dataset->n_columns; i++)
            bf_csv_number(table, dataset->columns[i].values[row]);
        if (!bf_end_row(table, error))
            return FALSE;
    }
    return bf_flush(table, error);
}

const BfCommand bf_data_command = {
    "data",
    "FILE",
    N_("Print a table of observations as it was understood"),
    .n_operands = 1,
    .options = (const GOptionEntry[]){BF_TABLE_OPTIONS, {NULL}},
    .run = run,
};
