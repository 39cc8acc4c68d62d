/* Multistart: local searches from the best of many random guesses, drawn from the sliders. The data
 * may be in any units, so guesses are also scaled by their size and duration. */
#pragma once

#include "observations/fit/least-squares.h"

/* The best guess after a short search from each; its rss is infinite if no run was finite. An
 * alias is chosen only if nothing else was found; `least_rss` counts aliases too. */
BfGuess bf_multistart_search(const BfFitProblem *problem, const BfMonitor *monitor,
                             double *least_rss);

/* Whether the run of a flow turns more often than it was observed. A forced flow has its pace from
 * outside, and a map has nothing between its steps, so neither counts. */
gboolean bf_guess_is_alias(const BfFitProblem *problem, const BfGuess *guess);
