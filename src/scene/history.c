#include "scene/history.h"

#define MOST_STATES 500

struct BfHistory {
    GPtrArray *states;
    guint present;
    gconstpointer gesture;
};

BfHistory *bf_history_new(BfDocument *document)
{
    BfHistory *history = g_new0(BfHistory, 1);

    history->states = g_ptr_array_new_with_free_func((GDestroyNotify)bf_document_free);
    g_ptr_array_add(history->states, document);
    return history;
}

void bf_history_free(BfHistory *history)
{
    g_ptr_array_unref(history->states);
    g_free(history);
}

void bf_history_amend(BfHistory *history, BfDocument *document)
{
    bf_document_free(history->states->pdata[history->present]);
    history->states->pdata[history->present] = document;
}

void bf_history_record(BfHistory *history, BfDocument *document, gconstpointer gesture)
{
    if ((gesture != NULL && gesture == history->gesture) ||
        bf_document_equal(document, bf_history_present(history))) {
        bf_history_amend(history, document);
        return;
    }
    history->gesture = gesture;
    g_ptr_array_set_size(history->states, history->present + 1);
    g_ptr_array_add(history->states, document);
    if (history->states->len > MOST_STATES)
        g_ptr_array_remove_index(history->states, 0);
    history->present = history->states->len - 1;
}

void bf_history_end_gesture(BfHistory *history)
{
    history->gesture = NULL;
}

const BfDocument *bf_history_present(const BfHistory *history)
{
    return history->states->pdata[history->present];
}

gboolean bf_history_can_go(const BfHistory *history, int direction)
{
    return direction < 0 ? history->present > 0 : history->present + 1 < history->states->len;
}

void bf_history_go(BfHistory *history, int direction)
{
    bf_history_end_gesture(history);
    if (bf_history_can_go(history, direction))
        history->present += direction;
}
