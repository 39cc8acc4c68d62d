/* A document with its earlier and later states, for undo and redo. */
#pragma once

#include "scene/document.h"

typedef struct BfHistory BfHistory;

/* These take the document. */
BfHistory *bf_history_new(BfDocument *document);
/* Changes in a row with the same `gesture`, such as one drag, are one step. NULL never joins. */
void bf_history_record(BfHistory *history, BfDocument *document, gconstpointer gesture);
/* Replaces the present state without making a step. */
void bf_history_amend(BfHistory *history, BfDocument *document);

void bf_history_free(BfHistory *history);
void bf_history_end_gesture(BfHistory *history);

const BfDocument *bf_history_present(const BfHistory *history);
/* `direction` is -1 to undo and 1 to redo. */
gboolean bf_history_can_go(const BfHistory *history, int direction);
void bf_history_go(BfHistory *history, int direction);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(BfHistory, bf_history_free)
