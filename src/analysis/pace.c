#include "analysis/pace.h"

#define BUDGET_US 2500 /* a seventh of a frame */
#define OVERLOADED_BUDGET_US 800
#define QUICK_US 1500
#define LEAST_SHARE 1e-3
#define NEARLY_ALL 0.999
/* From one scene to the next. A busy moment must not spoil the pictures for long. */
#define MOST_RISE 1.3
#define MOST_FALL 0.25
#define REST_FACTOR 10 /* times the excess over twice the budget */
#define LONGEST_REST_US 80000

double bf_pace_begin(BfPace *pace, guint64 serial, gboolean is_overloaded)
{
    pace->budget = is_overloaded ? OVERLOADED_BUDGET_US : BUDGET_US;
    if (serial > pace->serial && pace->spent > 0) {
        double room = (double)pace->budget / pace->spent;

        pace->share = pace->is_draft
                          ? MIN(pace->share * CLAMP(room, MOST_FALL, MOST_RISE), NEARLY_ALL)
                          : MIN(room, 1);
        pace->share = MAX(pace->share, LEAST_SHARE);
        pace->last = pace->spent;
        pace->spent = 0;
    }
    pace->serial = MAX(serial, pace->serial);
    return pace->share;
}

void bf_pace_end(BfPace *pace, gint64 began, gboolean is_draft)
{
    gint64 now = g_get_monotonic_time();

    pace->spent += MAX(now - began, 1);
    pace->is_draft = is_draft;
    pace->rests_until = now + MIN(REST_FACTOR * (now - began - 2 * pace->budget), LONGEST_REST_US);
}

gboolean bf_pace_is_quick(const BfPace *pace)
{
    return MAX(pace->last, pace->spent) < QUICK_US;
}
