#include "cli/command.h"
#include "engine/stepper.h"
#include "model/error.h"
#include "scene/csv.h"
#include "scene/views/runs.h"

#include <glib/gi18n-lib.h>

#define DEFAULT_ROWS 200
#define MOST_ROWS 1e9
/* So that 0.3 / 0.1 counts as three. */
#define SLACK 1e-9

static char *until_text, *every_text;

/* In the stepper's units, of which `unit` is the length in time. */
typedef struct {
    double until, every, unit;
} Schedule;

static double default_spacing(double until)
{
    double rough = until / DEFAULT_ROWS, decade = pow(10, floor(log10(rough)));
    return until > 0 ? decade * (rough >= 5 * decade ? 5 : rough >= 2 * decade ? 2 : 1) : 1;
}

static gboolean count_steps(const char *option, double *time, double step, GError **error)
{
    double steps = round(*time / step);

    if (fabs(*time / step - steps) > SLACK * MAX(steps, 1))
        return bf_fail(error, _("%s must be a whole number of steps of %g, and %g is not."), option,
                       step, *time);
    *time = steps;
    return TRUE;
}

static gboolean plan(const BfScene *scene, const BfSetup *setup, Schedule *schedule, GError **error)
{
    gboolean is_map = setup->system->kind == BF_KIND_MAP;

    schedule->unit = is_map ? bf_setup_time_per_count(setup) : 1;
    schedule->until = bf_scene_sampling(scene).until;
    if (!(schedule->unit > 0))
        return bf_fail(error, _("The step must be greater than zero."));
    if (is_map)
        schedule->until = floor(schedule->until / schedule->unit + SLACK) * schedule->unit;
    if (!bf_read_number("--until", until_text, 0, 1e12, &schedule->until, error))
        return FALSE;
    schedule->every = is_map ? schedule->unit : default_spacing(schedule->until);
    if (!bf_read_number("--every", every_text, 1e-12, 1e12, &schedule->every, error) ||
        (is_map && (!count_steps("--until", &schedule->until, schedule->unit, error) ||
                    !count_steps("--every", &schedule->every, schedule->unit, error))))
        return FALSE;
    if (!(schedule->until / schedule->every <= MOST_ROWS))
        return bf_fail(error, _("That would be more than %.0f rows. Give a larger --every."),
                       MOST_ROWS);
    return TRUE;
}

/* 3 × 0.1 is printed as 0.3. */
static double tidy(double time)
{
    return bf_roundest_between(time * (1 - 4e-16), time * (1 + 4e-16));
}

static gboolean advance(BfStepper *stepper, double to, double unit, GArray *kicks, GError **error)
{
    while (kicks->len > 0 && g_array_index(kicks, BfKick, 0).time <= to * unit * (1 + SLACK)) {
        BfKick kick = g_array_index(kicks, BfKick, 0);

        if (!bf_stepper_advance(stepper, MIN(to, kick.time / unit * (1 + (unit != 1) * SLACK)),
                                NULL, error))
            return FALSE;
        bf_stepper_displace(stepper, kick.variable, kick.value);
        g_array_remove_index(kicks, 0);
    }
    return bf_stepper_advance(stepper, to, NULL, error);
}

static gboolean run(BfInvocation *invocation, GError **error)
{
    const BfModel *model = bf_scene_model(invocation->scene);
    BfSetup setup = bf_scene_setup(invocation->scene);
    g_autoptr(BfStepper) stepper = bf_stepper_new(&setup);
    g_autoptr(GArray) kicks = bf_scene_kicks(invocation->scene);
    g_autoptr(GString) table = g_string_new("t,");
    Schedule schedule;
    double now = -1;

    if (!plan(invocation->scene, &setup, &schedule, error))
        return FALSE;
    bf_add_variable_headings(table, model);
    bf_csv_end_row(table);
    for (guint64 row = 0; now < schedule.until; row++) {
        now = row * schedule.every;
        now = now > schedule.until - SLACK * schedule.every ? schedule.until
              : setup.system->kind == BF_KIND_MAP           ? now
                                                            : tidy(now);
        if (!advance(stepper, now, schedule.unit, kicks, error)) {
            bf_flush(table, NULL);
            return FALSE;
        }
        bf_csv_number(table, schedule.unit == 1 ? now : tidy(now * schedule.unit));
        bf_add_state(table, model, bf_stepper_state(stepper));
        bf_show_progress(now / schedule.until, NULL);
        if (!bf_end_row(table, error))
            return FALSE;
    }
    return bf_flush(table, error);
}

const BfCommand bf_series_command = {
    "series",
    "MODEL",
    N_("Print one run against time"),
    TRUE,
    .options =
        (const GOptionEntry[]){
            {"until", 0, 0, G_OPTION_ARG_STRING, &until_text, N_("The time of the last row"), "T"},
            {"every", 0, 0, G_OPTION_ARG_STRING, &every_text, N_("The time between rows"), "DT"},
            {NULL},
        },
    .run = run,
};
