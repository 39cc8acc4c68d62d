/* The peer of a sweep of a map: the loop that anyone would write, on one thread.
 * Usage: loop logistic-map|ricker FROM TO COLUMNS STEPS */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static double logistic(double rate, long steps)
{
    double x = 0.2;

    for (long step = 0; step < steps; step++)
        x = rate * x * (1 - x);
    return x;
}

/* K = 1 is written in, which spares this loop a division that the model's formula has. */
static double ricker(double rate, long steps)
{
    double n = 0.1;

    for (long step = 0; step < steps; step++)
        n = n * exp(rate * (1 - n));
    return n;
}

int main(int argc, char **argv)
{
    if (argc != 6)
        return 2;

    double (*iterate)(double, long) = strcmp(argv[1], "ricker") == 0 ? ricker : logistic;
    double from = strtod(argv[2], NULL), to = strtod(argv[3], NULL);
    long columns = strtol(argv[4], NULL, 10), steps = strtol(argv[5], NULL, 10);

    for (long column = 0; column < columns; column++) {
        double rate = from + (to - from) * column / (columns - 1);

        printf("%.17g,%.17g\n", rate, iterate(rate, steps));
    }
    return 0;
}
