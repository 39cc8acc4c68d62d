/* The peer of one long run: Lorenz's rates compiled in C, with the same method and tolerance.
 * Usage: lorenz UNTIL */
#include <gsl/gsl_errno.h>
#include <gsl/gsl_odeiv2.h>
#include <stdio.h>
#include <stdlib.h>

#define TOLERANCE 1e-10

static int give_rates(double time, const double *state, double *rates, void *data)
{
    rates[0] = 10 * (state[1] - state[0]);
    rates[1] = state[0] * (28 - state[2]) - state[1];
    rates[2] = state[0] * state[1] - 8. / 3 * state[2];
    return GSL_SUCCESS;
}

int main(int argc, char **argv)
{
    if (argc != 2)
        return 2;

    double floors[] = {25e-6, 30e-6, 50e-6}, state[] = {1, 1, 1}, time = 0;
    gsl_odeiv2_system equations = {give_rates, NULL, 3, NULL};
    gsl_odeiv2_driver *driver = gsl_odeiv2_driver_alloc_scaled_new(
        &equations, gsl_odeiv2_step_rk8pd, 1e-3, TOLERANCE, TOLERANCE, 1, 0, floors);
    int status = gsl_odeiv2_driver_apply(driver, &time, strtod(argv[1], NULL), state);

    printf("%.17g,%.17g,%.17g\n", state[0], state[1], state[2]);
    gsl_odeiv2_driver_free(driver);
    return status;
}
