/* A lesson as a PDF: with a student's answers and goals, or as a worksheet with room to write. */
#pragma once

#include "base/parallel.h"
#include "scene/document.h"

GBytes *bf_handout_encode(const BfDocument *lesson, gboolean is_worksheet, const BfMonitor *monitor,
                          GError **error);
