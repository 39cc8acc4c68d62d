/* The only C++ in Bifurca, since Xbyak is a C++ library. */
#include "engine/native/assembler.h"

#define XBYAK_NO_EXCEPTION
#include <cstring>
#include <map>
#include <xbyak/xbyak.h>

using namespace Xbyak;

static constexpr int WIDEST = 8, ALIGNMENT = WIDEST * sizeof(double);

/* rax runs along the lanes from the origin, up to rdi. */
struct BfAssembler : CodeGenerator {
    guint width;
    const double *origin;
    const uint8_t *loop = nullptr;
    bool is_out_of_reach = false;
    std::map<guint64, Label> constants;

    BfAssembler(guint n, const double *base, gsize most_bytes)
        : CodeGenerator(most_bytes, DontSetProtectRWE), width(n), origin(base)
    {
    }

    Xmm vector(int reg) const
    {
        return width == 8 ? Zmm(reg) : width == 4 ? Ymm(reg) : Xmm(reg);
    }

    Address place(const double *row)
    {
        auto offset = (gintptr)row - (gintptr)origin;

        is_out_of_reach |= offset != (gint32)offset;
        return ptr[rax + (size_t)(gint32)offset];
    }

    template <typename Emit> void with(BfOperand operand, Emit emit)
    {
        guint64 bits;

        memcpy(&bits, &operand.constant, sizeof bits);
        if (operand.reg >= 0)
            emit(vector(operand.reg));
        else
            emit(operand.row ? place(operand.row) : ptr[rip + constants[bits]]);
    }
};

BfAssembler *bf_assembler_new(guint width, const double *origin, gsize most_bytes)
{
    ClearError();
    return new BfAssembler(width, origin, most_bytes);
}

void bf_assembler_free(BfAssembler *a)
{
    delete a;
}

BfLoop bf_assembler_begin_function(BfAssembler *a)
{
    a->nop();
    a->align(ALIGNMENT);

    auto function = a->getCurr<BfLoop>();

    a->mov(a->rax, (guintptr)a->origin);
    if (a->width > 1)
        a->add(a->rdi, a->rax);
    return function;
}

void bf_assembler_begin_loop(BfAssembler *a)
{
    if (a->width > 1)
        a->align(ALIGNMENT / 2);
    a->loop = a->getCurr();
}

void bf_assembler_end_function(BfAssembler *a)
{
    if (a->width > 1) {
        a->add(a->rax, a->width * sizeof(double));
        a->cmp(a->rax, a->rdi);
        a->jb(a->loop);
        a->vzeroupper();
    }
    a->ret();
}

void bf_assembler_load(BfAssembler *a, int reg, BfOperand from)
{
    a->with(from, [&](const Operand &source) {
        if (a->width == 1 && source.isMEM())
            a->vmovsd(a->vector(reg), source.getAddress());
        else
            a->vmovapd(a->vector(reg), source);
    });
}

void bf_assembler_store(BfAssembler *a, const double *row, int reg)
{
    if (a->width == 1)
        a->vmovsd(a->place(row), a->vector(reg));
    else
        a->vmovapd(a->place(row), a->vector(reg));
}

void bf_assembler_operate(BfAssembler *a, BfMnemonic mnemonic, int result, int first, BfOperand b)
{
    using Method = void (CodeGenerator::*)(const Xmm &, const Operand &, const Operand &);
    static const Method methods[][2] = {
        {&CodeGenerator::vaddsd, &CodeGenerator::vaddpd},
        {&CodeGenerator::vsubsd, &CodeGenerator::vsubpd},
        {&CodeGenerator::vmulsd, &CodeGenerator::vmulpd},
        {&CodeGenerator::vdivsd, &CodeGenerator::vdivpd},
        {&CodeGenerator::vandpd, &CodeGenerator::vandpd},
        {&CodeGenerator::vxorpd, &CodeGenerator::vxorpd},
    };

    a->with(b, [&](const Operand &second) {
        (a->*methods[mnemonic][a->width > 1])(a->vector(result), a->vector(first), second);
    });
}

/* x × 0 + x is x or NaN. The product is exact, so fusing it changes no bit. */
void bf_assembler_flush(BfAssembler *a, int reg, int magnitude, BfOperand least, BfOperand zero)
{
    const int not_less = 0x15; /* true for NaN */
    Xmm x = a->vector(reg), mask = a->vector(magnitude);

    if (a->width == 8) {
        a->with(least, [&](const Operand &bound) { a->vcmppd(a->k1, mask, bound, not_less); });
        a->with(zero,
                [&](const Operand &factor) { a->vfmadd231pd(x | a->k1 | a->T_z, x, factor); });
        return;
    }
    a->with(least, [&](const Operand &bound) { a->vcmppd(mask, mask, bound, not_less); });
    a->with(zero, [&](const Operand &factor) { a->vfmadd231pd(x, x, factor); });
    a->vandpd(x, x, mask);
}

gboolean bf_assembler_finish(BfAssembler *a)
{
    if (GetError() != 0)
        return FALSE;
    a->align(ALIGNMENT);
    for (auto &constant : a->constants) {
        a->L(constant.second);
        for (int i = 0; i < WIDEST; i++)
            a->dq(constant.first);
    }
    return GetError() == 0 && !a->is_out_of_reach && a->setProtectModeRE(false);
}
