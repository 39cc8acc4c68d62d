/* The numbers behind figures, as CSV. */
#pragma once

#include "views/request.h"

/* The requests wanted numbers, and have built these figures. */
GBytes *bf_numbers_encode(BfRequest *const *requests, const BfFigure *const *figures, guint n);
