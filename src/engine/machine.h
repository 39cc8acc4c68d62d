/* Rows of lanes in memory, and programs bound to them. One thread uses a machine at a time. */
#pragma once

#include "engine/kernel.h"
#include "engine/program.h"

typedef struct {
    const BfKernel *kernel;
    guint width;  /* lanes in a row, padded to whole vectors */
    guint stride; /* doubles from one row to the next */
    double *parameters;
    GArray *prologue; /* BfInstruction, of every program that is loaded */
    GPtrArray *memory, *codes;
    GArray *row_counts; /* of each piece of memory */
} BfMachine;

/* Where a program reads and writes: the first of consecutive rows. */
typedef struct {
    double *variables, *delayed, *time, *outputs;
} BfBinding;

void bf_machine_init(BfMachine *machine, guint n_lanes, guint n_parameters);
void bf_machine_clear(BfMachine *machine);

/* Zeroed rows that last as long as the machine. */
double *bf_machine_add_rows(BfMachine *machine, guint n_rows);
void bf_machine_fill(const BfMachine *machine, double *row, double value);
/* Every row of one lane, between machines that were set up alike. */
void bf_machine_copy_lane(BfMachine *machine, guint lane, const BfMachine *from, guint from_lane);

/* Compiles the expressions once and sets codes[i], arrays of BfInstruction that the machine owns,
 * to run them on bindings[i]. */
void bf_machine_load(BfMachine *machine, const BfExpr *const *exprs, guint n_exprs,
                     const BfBinding *bindings, guint n_bindings, GArray **codes);

/* To be called after the parameters change. */
void bf_machine_prepare(const BfMachine *machine);

static inline void bf_machine_run(const BfMachine *machine, const GArray *code, guint64 repeats)
{
    machine->kernel->run((const BfInstruction *)code->data, code->len, machine->width, repeats);
}
