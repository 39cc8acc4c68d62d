/* The peer of a sweep of a map: its rule compiled for 64 orbits at once, on all cores.
 * Usage: vector-loop logistic-map|ricker|henon|maternal FROM TO COLUMNS STEPS */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define LANES 64

typedef struct {
    double swept[LANES], x[LANES], y[LANES];
} Block;

static void logistic(Block *restrict b)
{
    for (int i = 0; i < LANES; i++)
        b->x[i] = b->swept[i] * b->x[i] * (1 - b->x[i]);
}

static void ricker(Block *restrict b)
{
    for (int i = 0; i < LANES; i++)
        b->x[i] = b->x[i] * exp(b->swept[i] * (1 - b->x[i] / b->y[i]));
}

static void henon(Block *restrict b)
{
    for (int i = 0; i < LANES; i++) {
        double x = b->x[i];

        b->x[i] = 1 - b->swept[i] * x * x + b->y[i];
        b->y[i] = 0.3 * x;
    }
}

static void maternal(Block *restrict b)
{
    for (int i = 0; i < LANES; i++) {
        b->x[i] = b->x[i] * b->swept[i] * b->y[i] / (1 + b->y[i]);
        b->y[i] = b->y[i] * 3 / (1 + b->x[i]);
    }
}

/* Inlined, so that the compiler sees each rule within its loop. */
static inline __attribute__((always_inline)) void iterate(void (*rule)(Block *), Block *block,
                                                          double x, double y, long steps)
{
    for (int i = 0; i < LANES; i++) {
        block->x[i] = x;
        block->y[i] = y;
    }
    for (long step = 0; step < steps; step++)
        rule(block);
}

int main(int argc, char **argv)
{
    if (argc != 6)
        return 2;

    double from = strtod(argv[2], NULL), to = strtod(argv[3], NULL);
    long columns = strtol(argv[4], NULL, 10), steps = strtol(argv[5], NULL, 10);

#pragma omp parallel for
    for (long first = 0; first < columns; first += LANES) {
        Block block;

        for (int i = 0; i < LANES; i++)
            block.swept[i] = from + (to - from) * (first + i) / (columns - 1);
        if (strcmp(argv[1], "ricker") == 0)
            iterate(ricker, &block, 0.1, 1, steps);
        else if (strcmp(argv[1], "henon") == 0)
            iterate(henon, &block, 0.1, 0.1, steps);
        else if (strcmp(argv[1], "maternal") == 0)
            iterate(maternal, &block, 3, 3, steps);
        else
            iterate(logistic, &block, 0.2, 0, steps);
        for (int i = 0; i < LANES; i++)
            printf("%.17g,%.17g\n", block.swept[i], block.x[i]);
    }
    return 0;
}
