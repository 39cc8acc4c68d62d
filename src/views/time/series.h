#pragma once

#include "views/request.h"

extern const BfView bf_series_view;

/* Replaces a time series' numbers by its runs at shared, evenly spaced times, and its data. */
void bf_series_tabulate(BfRequest *request, BfInterval times);
