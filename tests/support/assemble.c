/* Shares no table with the parser, so that a wrong number in either shows. */
#include "assemble.h"

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define PARAMETER 0x80000000U

struct word {
    const char *text;
    uint32_t value;
};

struct assembler {
    const char *next;
    struct assembly *out;
};

static void require(const struct assembler *a, bool condition)
{
    if (condition)
        return;
    fprintf(stderr, "cannot assemble \"%.40s\"\n", a->next);
    abort();
}

static void emit(struct assembler *a, uint32_t token)
{
    require(a, a->out->count < ASSEMBLY_CAPACITY);
    a->out->tokens[a->out->count++] = token;
}

static bool take(struct assembler *a, const char *text)
{
    a->next += strspn(a->next, " ");
    bool found = strncmp(a->next, text, strlen(text)) == 0;
    a->next += found ? strlen(text) : 0;
    return found;
}

/* The value of the longest word that comes next, or `otherwise`. The list ends with an empty row.
 */
static uint32_t take_word(struct assembler *a, const struct word *words, uint32_t otherwise)
{
    const struct word *best = NULL;
    for (; words->text; words++) {
        struct assembler trial = *a;
        if (take(&trial, words->text) && (!best || strlen(words->text) > strlen(best->text)))
            best = words;
    }
    return best && take(a, best->text) ? best->value : otherwise;
}

static int take_number(struct assembler *a)
{
    char *end;
    long number = strtol(a->next, &end, 10);
    require(a, end != a->next);
    a->next = end;
    return (int)number;
}

static uint32_t take_register(struct assembler *a)
{
    static const struct word named[] = { { "oPos", 0 }, { "oFog", 1 }, { "oPts", 2 }, { 0 } };
    static const struct word files[] = { { "r", 0 }, { "v", 1 },  { "c", 2 },  { "a", 3 },
                                         { "t", 3 }, { "oD", 5 }, { "oT", 6 }, { 0 } };

    uint32_t index = take_word(a, named, UINT32_MAX);
    if (index != UINT32_MAX)
        return PARAMETER | 4U << 28 | index;
    uint32_t file = take_word(a, files, UINT32_MAX);
    require(a, file != UINT32_MAX);
    if (!take(a, "[a0.x"))
        return PARAMETER | file << 28 | take_number(a);

    int offset = take(a, "+") ? take_number(a) : take(a, "-") ? -take_number(a) : 0;
    require(a, take(a, "]"));
    return PARAMETER | file << 28 | 1U << 13 | (offset & 0x1FFF);
}

/* 4 when no component comes next. */
static uint32_t take_component(struct assembler *a)
{
    static const struct word components[] = { { "x", 0 }, { "y", 1 }, { "z", 2 },
                                              { "w", 3 }, { "r", 0 }, { "g", 1 },
                                              { "b", 2 }, { "a", 3 }, { 0 } };
    return take_word(a, components, 4);
}

static uint32_t take_result_modifiers(struct assembler *a)
{
    static const struct word shifts[] = { { "_x2", 1 },  { "_x4", 2 },  { "_x8", 3 }, { "_d2", 15 },
                                          { "_d4", 14 }, { "_d8", 13 }, { 0 } };
    uint32_t shift = take_word(a, shifts, 0);
    return shift << 24 | (uint32_t)take(a, "_sat") << 20;
}

static uint32_t take_destination(struct assembler *a)
{
    uint32_t token = take_register(a);
    if (!take(a, "."))
        return token | 0xF << 16;
    for (uint32_t component; (component = take_component(a)) < 4;)
        token |= 1U << (16 + component);
    return token;
}

static uint32_t take_swizzle(struct assembler *a)
{
    if (!take(a, "."))
        return 0xE4;
    uint32_t swizzle = 0, last = 0;
    for (uint32_t lane = 0; lane < 4; lane++) {
        uint32_t component = take_component(a);
        last = component < 4 ? component : last;
        swizzle |= last << 2 * lane;
    }
    return swizzle;
}

static uint32_t take_source(struct assembler *a)
{
    static const struct word prefixes[] = { { "-", 1 }, { "1-", 6 }, { 0 } };
    static const struct word suffixes[] = { { "_bias", 2 }, { "_bx2", 4 }, { "_x2", 7 },
                                            { "_dz", 9 },   { "_dw", 10 }, { 0 } };

    uint32_t modifier = take_word(a, prefixes, 0);
    uint32_t token = take_register(a);
    modifier += take_word(a, suffixes, 0);
    return token | modifier << 24 | take_swizzle(a) << 16;
}

static uint32_t take_float(struct assembler *a)
{
    char *end;
    union {
        float value;
        uint32_t bits;
    } number = { strtof(a->next, &end) };
    require(a, end != a->next);
    a->next = end;
    return number.bits;
}

static void take_instruction(struct assembler *a)
{
    enum { NOP = 0, DEF = 81, PHASE = 0xFFFD };
    /* clang-format off */
    static const struct word opcodes[] = {
        { "nop", NOP }, { "mov", 1 }, { "add", 2 }, { "sub", 3 }, { "mad", 4 }, { "mul", 5 },
        { "rcp", 6 }, { "rsq", 7 }, { "dp3", 8 }, { "dp4", 9 }, { "min", 10 }, { "max", 11 },
        { "slt", 12 }, { "sge", 13 }, { "exp", 14 }, { "log", 15 }, { "lit", 16 }, { "dst", 17 },
        { "lrp", 18 }, { "frc", 19 }, { "m4x4", 20 }, { "m4x3", 21 }, { "m3x4", 22 },
        { "m3x3", 23 }, { "m3x2", 24 }, { "texcoord", 64 }, { "texcrd", 64 }, { "texkill", 65 },
        { "tex", 66 }, { "texld", 66 }, { "texbem", 67 }, { "texbeml", 68 }, { "texreg2ar", 69 },
        { "texreg2gb", 70 }, { "texm3x2pad", 71 }, { "texm3x2tex", 72 }, { "texm3x3pad", 73 },
        { "texm3x3tex", 74 }, { "texm3x3diff", 75 }, { "texm3x3spec", 76 }, { "texm3x3vspec", 77 },
        { "expp", 78 }, { "logp", 79 }, { "cnd", 80 }, { "def", DEF }, { "texreg2rgb", 82 },
        { "texdp3tex", 83 }, { "texm3x2depth", 84 }, { "texdp3", 85 }, { "texm3x3", 86 },
        { "texdepth", 87 }, { "cmp", 88 }, { "bem", 89 }, { "phase", PHASE }, { 0 },
    };
    /* clang-format on */

    uint32_t coissue = (uint32_t)take(a, "+") << 30;
    uint32_t opcode = take_word(a, opcodes, UINT32_MAX);
    require(a, opcode != UINT32_MAX);
    emit(a, opcode | coissue);
    if (opcode == NOP || opcode == PHASE)
        return;
    uint32_t modifiers = take_result_modifiers(a);
    emit(a, modifiers | take_destination(a));
    while (take(a, ","))
        emit(a, opcode == DEF ? take_float(a) : take_source(a));
}

struct assembly assemble(const char *text)
{
    static const struct word stages[] = { { "vs.", 0xFFFE0000 }, { "ps.", 0xFFFF0000 }, { 0 } };
    struct assembly out = { .count = 0 };
    struct assembler a = { text, &out };

    uint32_t version = take_word(&a, stages, 0);
    version |= take_number(&a) << 8;
    require(&a, version >> 16 && take(&a, "."));
    emit(&a, version | take_number(&a));
    for (a.next += strspn(a.next, "; \n"); *a.next; a.next += strspn(a.next, "; \n"))
        take_instruction(&a);
    emit(&a, 0xFFFF);
    return out;
}
