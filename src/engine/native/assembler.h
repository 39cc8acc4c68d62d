/* Writes x86-64 functions that loop over the lanes of rows. */
#pragma once

#include "engine/native/loop.h"

G_BEGIN_DECLS

#define BF_N_REGISTERS 16

typedef struct BfAssembler BfAssembler;

/* A register unless that is negative, else a row unless that is NULL, else the constant. */
typedef struct {
    int reg;
    const double *row;
    double constant;
} BfOperand;

typedef enum { BF_ADD, BF_SUBTRACT, BF_MULTIPLY, BF_DIVIDE, BF_AND, BF_XOR } BfMnemonic;

/* `width` is 1, 4 or 8 doubles. Every row must lie within 2 GiB of `origin`. */
BfAssembler *bf_assembler_new(guint width, const double *origin, gsize most_bytes);
void bf_assembler_free(BfAssembler *assembler);

/* What comes before bf_assembler_begin_loop() runs once, and may use only constants. */
BfLoop bf_assembler_begin_function(BfAssembler *assembler);
void bf_assembler_begin_loop(BfAssembler *assembler);
void bf_assembler_end_function(BfAssembler *assembler);

void bf_assembler_load(BfAssembler *assembler, int reg, BfOperand from);
void bf_assembler_store(BfAssembler *assembler, const double *row, int reg);
/* The last operand of BF_AND and BF_XOR is not a row. */
void bf_assembler_operate(BfAssembler *assembler, BfMnemonic mnemonic, int result, int a,
                          BfOperand b);
/* Makes the register 0 where `magnitude` is below `least`, and NaN where it is infinite. */
void bf_assembler_flush(BfAssembler *assembler, int reg, int magnitude, BfOperand least,
                        BfOperand zero);

/* Makes the functions executable. FALSE if anything has failed, or the system forbids it. */
gboolean bf_assembler_finish(BfAssembler *assembler);

G_END_DECLS
