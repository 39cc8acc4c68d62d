/* The registers are a write-back cache of the rows. The one whose next use is furthest gives way
 * (Belady 1966), and a value that nothing reads from memory is never stored. */
#include "engine/native/native.h"

#include "engine/native/assembler.h"
#include "engine/simd.h"

#define MOST_HELD 6  /* constants that stay in registers throughout a loop */
#define LOOKAHEAD 64 /* instructions */
#define MOST_BYTES_EACH 512
#define FOR_EVER G_MAXUINT

struct BfNative {
    BfAssembler *assembler;
    GPtrArray *codes;
};

typedef struct {
    const double *row; /* or NULL if it is free */
    guint needed_to;   /* the last instruction that reads it; 0 if the row has it already */
    guint next_read;
    gboolean is_busy; /* in the present instruction */
} Register;

typedef struct {
    BfAssembler *assembler;
    const BfInstruction *code;
    const guint *last_reads; /* of each instruction's result */
    guint at, end;           /* the present instruction, and the end of its stretch */
    Register registers[BF_N_REGISTERS];
    guint n_held;
    double held[MOST_HELD]; /* in the first registers */
} Translator;

static gboolean is_arithmetic(const BfInstruction *instruction)
{
    guint code = instruction->code % BF_CODE_STORING;

    return bf_code_can_store(code) || code == BF_OP_NEG || code == BF_OP_ABS;
}

static guint count_inputs(guint code)
{
    code %= BF_CODE_STORING;
    if (code < BF_N_OPS)
        return bf_op_arity(code);
    return code < BF_CODE_LEFT ? 1 : code < BF_CODE_BOTH ? 3 : 4;
}

static gboolean reads(const BfInstruction *instruction, const double *row)
{
    for (guint i = 0; i < count_inputs(instruction->code); i++)
        if (instruction->in[i] == row)
            return TRUE;
    return FALSE;
}

static guint *find_last_reads(const BfInstruction *code, guint length)
{
    g_autoptr(GHashTable) writers = g_hash_table_new(NULL, NULL);
    guint *last_reads = g_new0(guint, length), *last;

    for (guint n = 0; n < length; n++) {
        for (guint i = 0; i < count_inputs(code[n].code); i++)
            if ((last = g_hash_table_lookup(writers, code[n].in[i])))
                *last = n;
        g_hash_table_insert(writers, code[n].out, &last_reads[n]);
    }
    for (guint n = 0; n < length; n++)
        if (!code[n].is_scratch && g_hash_table_lookup(writers, code[n].out) == &last_reads[n])
            last_reads[n] = FOR_EVER;
    return last_reads;
}

/* The first instruction from `from` on that reads the present value of a row, if it is in sight. */
static guint next_read(const Translator *t, const double *row, guint from)
{
    for (guint n = from; row != NULL && n < MIN(t->end, from + LOOKAHEAD); n++) {
        if (reads(&t->code[n], row))
            return n;
        if (t->code[n].out == row)
            break;
    }
    return FOR_EVER;
}

static void write_back(Translator *t, int reg)
{
    Register *held = &t->registers[reg];

    if (held->row != NULL && held->needed_to > 0 && held->needed_to >= t->at)
        bf_assembler_store(t->assembler, held->row, reg);
    *held = (Register){0};
}

static int take_register(Translator *t)
{
    guint furthest = 0;
    int best = -1;

    for (int reg = (int)t->n_held; reg < BF_N_REGISTERS; reg++) {
        const Register *held = &t->registers[reg];
        guint next = held->row ? MIN(held->next_read, FOR_EVER - 1) : FOR_EVER;

        if (!held->is_busy && (best < 0 || next > furthest)) {
            best = reg;
            furthest = next;
        }
    }
    write_back(t, best);
    t->registers[best].is_busy = TRUE;
    return best;
}

static guint64 bits_of(double value)
{
    guint64 bits;

    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static BfOperand constant(const Translator *t, double value)
{
    for (guint reg = 0; reg < t->n_held; reg++)
        if (bits_of(t->held[reg]) == bits_of(value))
            return (BfOperand){(int)reg};
    return (BfOperand){-1, NULL, value};
}

/* Every bit but the sign. */
static double magnitude_mask(void)
{
    double mask;

    memcpy(&mask, &(gint64){G_MAXINT64}, sizeof mask);
    return mask;
}

static int load(Translator *t, BfOperand operand)
{
    int reg = operand.reg;

    if (reg < 0) {
        reg = take_register(t);
        t->registers[reg].row = operand.row;
        bf_assembler_load(t->assembler, reg, operand);
    }
    return reg;
}

/* A row that will be read again comes into a register. */
static BfOperand input(Translator *t, guint index)
{
    const BfInstruction *instruction = &t->code[t->at];
    BfOperand operand = {-1, instruction->in[index]};

    if (instruction->constants >> index & 1)
        return constant(t, *operand.row);
    for (int reg = (int)t->n_held; reg < BF_N_REGISTERS; reg++) {
        if (t->registers[reg].row == operand.row) {
            t->registers[reg].is_busy = TRUE;
            return (BfOperand){reg};
        }
    }
    for (guint i = index + 1; i < count_inputs(instruction->code); i++)
        if (instruction->in[i] == operand.row)
            return (BfOperand){load(t, operand)};
    return next_read(t, operand.row, t->at + 1) < FOR_EVER ? (BfOperand){load(t, operand)}
                                                           : operand;
}

static BfOperand operate(Translator *t, BfMnemonic mnemonic, BfOperand a, BfOperand b)
{
    gboolean swaps = a.reg < 0 && b.reg >= 0 && (mnemonic == BF_ADD || mnemonic == BF_MULTIPLY);
    int first = load(t, swaps ? b : a), result = take_register(t);

    bf_assembler_operate(t->assembler, mnemonic, result, first, swaps ? a : b);
    return (BfOperand){result};
}

static BfOperand combine(Translator *t, BfMnemonic mnemonic, guint first)
{
    BfOperand a = input(t, first);
    return operate(t, mnemonic, a, input(t, first + 1));
}

/* Into a register that holds no row. The fused codes are those of kernel.h. */
static int compute(Translator *t, guint code)
{
    BfOperand inner;
    int reg;

    if (code == BF_OP_NEG)
        return operate(t, BF_XOR, input(t, 0), constant(t, -0.0)).reg;
    if (code == BF_OP_ABS)
        return operate(t, BF_AND, input(t, 0), constant(t, magnitude_mask())).reg;
    if (code < BF_N_OPS)
        return combine(t, code - BF_OP_ADD, 0).reg;
    if (code == BF_CODE_COPY) {
        inner = input(t, 0);
        bf_assembler_load(t->assembler, reg = take_register(t), inner);
        return reg;
    }
    if (code >= BF_CODE_BOTH) {
        code -= BF_CODE_BOTH;
        inner = combine(t, code / 3 % 3, 0);
        return operate(t, code / 9, inner, combine(t, code % 3, 2)).reg;
    }
    inner = combine(t, (code - BF_CODE_LEFT) % 3, 0);
    if (code >= BF_CODE_RIGHT)
        return operate(t, BF_SUBTRACT, input(t, 2), inner).reg;
    return operate(t, (code - BF_CODE_LEFT) / 3, inner, input(t, 2)).reg;
}

static void translate_instruction(Translator *t)
{
    const BfInstruction *instruction = &t->code[t->at];
    int result = compute(t, instruction->code % BF_CODE_STORING);

    if (instruction->code >= BF_CODE_STORING)
        bf_assembler_flush(
            t->assembler, result,
            operate(t, BF_AND, (BfOperand){result}, constant(t, magnitude_mask())).reg,
            constant(t, BF_TINY), constant(t, 0));
    for (Register *held = t->registers; held < t->registers + BF_N_REGISTERS; held++) {
        if (held->row == instruction->out)
            *held = (Register){0};
        if (held == t->registers + result)
            *held = (Register){instruction->out, t->last_reads[t->at], .is_busy = TRUE};
        if (held->is_busy)
            held->next_read = next_read(t, held->row, t->at + 1);
        held->is_busy = FALSE;
    }
}

static void hold(Translator *t, double value)
{
    if (t->n_held < MOST_HELD && constant(t, value).reg < 0) {
        bf_assembler_load(t->assembler, (int)t->n_held, (BfOperand){-1, NULL, value});
        t->held[t->n_held++] = value;
    }
}

static void hold_constants(Translator *t)
{
    for (const BfInstruction *it = t->code + t->at; it < t->code + t->end; it++) {
        for (guint i = 0; i < G_N_ELEMENTS(it->in); i++)
            if (it->constants >> i & 1)
                hold(t, *it->in[i]);
        if (it->code >= BF_CODE_STORING) {
            hold(t, magnitude_mask());
            hold(t, BF_TINY);
            hold(t, 0);
        }
    }
}

static BfLoop translate_stretch(Translator *t, guint width)
{
    BfLoop loop = bf_assembler_begin_function(t->assembler);

    t->n_held = 0;
    if (width > 1)
        hold_constants(t);
    bf_assembler_begin_loop(t->assembler);
    for (; t->at < t->end; t->at++)
        translate_instruction(t);
    for (int reg = 0; reg < BF_N_REGISTERS; reg++)
        write_back(t, reg);
    bf_assembler_end_function(t->assembler);
    return loop;
}

static GArray *translate(BfAssembler *assembler, const GArray *code, guint width)
{
    const BfInstruction *first = (const BfInstruction *)code->data;
    g_autofree guint *last_reads = find_last_reads(first, code->len);
    GArray *translated = g_array_new(FALSE, FALSE, sizeof(BfInstruction));
    Translator t = {assembler, first, last_reads};

    while (t.at < code->len) {
        for (t.end = t.at; t.end < code->len && is_arithmetic(&first[t.end]);)
            t.end++;
        if (t.end > t.at)
            g_array_append_vals(
                translated, &(BfInstruction){BF_CODE_NATIVE, .loop = translate_stretch(&t, width)},
                1);
        else
            g_array_append_vals(translated, &first[t.at++], 1);
    }
    return translated;
}

BfNative *bf_native_new(const BfKernel *kernel, const GArray **codes, guint n_codes)
{
    BfNative *native;
    gsize length = 1;

    /* A single lane goes by the kernel that many would have. */
    if (bf_simd_kernel()->width < 4 || kernel->width == 2 || !__builtin_cpu_supports("fma") ||
        codes[0]->len == 0)
        return NULL;
    for (guint i = 0; i < n_codes; i++)
        length += codes[i]->len;
    native = g_new(BfNative, 1);
    native->assembler = bf_assembler_new(
        kernel->width, g_array_index(codes[0], BfInstruction, 0).out, length * MOST_BYTES_EACH);
    native->codes = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    for (guint i = 0; i < n_codes; i++)
        g_ptr_array_add(native->codes, translate(native->assembler, codes[i], kernel->width));
    if (!bf_assembler_finish(native->assembler)) {
        bf_native_free(native);
        return NULL;
    }
    for (guint i = 0; i < n_codes; i++)
        codes[i] = native->codes->pdata[i];
    return native;
}

void bf_native_free(BfNative *native)
{
    bf_assembler_free(native->assembler);
    g_ptr_array_unref(native->codes);
    g_free(native);
}
