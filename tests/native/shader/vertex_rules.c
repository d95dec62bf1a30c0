#include "verdict.h"

#define VS "vs.1.1; mov oPos, v0; "

TEST(versions_and_registers)
{
    static const struct verdict verdicts[] = {
        { "vs.1.0; mov oPos, v0", VALID },
        { "vs.1.2; mov oPos, v0", "no version 1.2" },
        { "vs.2.0; mov oPos, v0", "no version 2.0" },
        { "vs.0.1; mov oPos, v0", "no version 0.1" },
        { VS "mad r11, v15, c255, r0; mov oT7, r11; mov oD1, r11; mov oPts, r11.x", VALID },
        { VS "mov r12, v0", "no register r12" },
        { VS "mov r0, v16", "no register v16" },
        { VS "mov r0, c256", "no register c256" },
        { VS "mov oD2, v0", "no register oD2" },
        { VS "mov oT8, v0", "no register oT8" },
        { VS "m4x4 r0, v0, c252; m3x2 r0, v0, r10", VALID },
        { VS "m4x4 r0, v0, c253", "no register c256" },
        { VS "m3x3 r0, v0, r10", "no register r12" },
        { VS "mov v1, r0", "v1 cannot be written" },
        { VS "mov c1, r0", "c1 cannot be written" },
        { VS "mov r0, oPos", "oPos cannot be read" },
        { VS "mov r0, oT0", "oT0 cannot be read" },
        { "vs.1.1; mov oD0, v0", "oPos is never written" },
        { "vs.1.1", "oPos is never written" },
    };
    EXPECT_VERDICTS(t, verdicts);
}

TEST(operands)
{
    static const struct verdict verdicts[] = {
        { VS "mad r0.xw, -v1.wzyx, v1.x, -v1; mad r0, c1, -c1.y, c1; mad r0, r1, r2, r3", VALID },
        { VS "sub r0, v0, c0; nop; def c7, 1, 2, 3, 4", VALID },
        { VS "add r0, v0, v1", "only one v register" },
        { VS "mad r0, c0, v0, c1", "only one c register" },
        { VS "mov r0, v0_bias", "only negate" },
        { VS "mov r0, 1-v0", "only negate" },
        { VS "mov_sat r0, v0", "scale or saturate" },
        { VS "mov_x2 r0, v0", "scale or saturate" },
        { VS "+mov r0.w, v0", "cannot pair" },
        { VS "lrp r0, r1, r2, r3", "no opcode 18" },
        { VS "tex r0", "no opcode 66" },
        { VS "def r0, 1, 2, 3, 4", "def takes a constant" },
    };
    EXPECT_VERDICTS(t, verdicts);
}

TEST(address_register)
{
    static const struct verdict verdicts[] = {
        { VS "mov a0.x, v1.y; m4x3 r0, v0, c[a0.x+255]; add r0, c[a0.x-4], c[a0.x-4]", VALID },
        { VS "mov r0, c[a0.x]", "a0 is used before it is written" },
        { VS "mov a0.x, c[a0.x]", "a0 is used before it is written" },
        { VS "add a0.x, v0, c0", "only by a mov" },
        { VS "mov a0.y, v0", "only by a mov" },
        { VS "mov a0.x, v0; mov r0, a0", "a0 cannot be read" },
        { VS "mov a0.x, v0; mov r0, v[a0.x]", "only the constants" },
        { VS "mov a0.x, v0; mov r[a0.x], v0", "destination cannot be relative" },
        { VS "mov a0.x, v0; mov r0, c[a0.x+256]", "too far" },
        { VS "mov a0.x, v0; add r0, c[a0.x+1], c1", "only one c register" },
        { "vs.1.0; mov oPos, v0; mov a0.x, v0", "no register a0" },
    };
    EXPECT_VERDICTS(t, verdicts);
}

TEST(what_games_ship)
{
    static const struct verdict verdicts[] = {
        { VS "rcp r0, v1; rsq r0, v1; exp r0, v1; log r0, v1; expp r0, v1; logp r0, v1", VALID },
        { "vs.1.1; mov oPos.xy, v0", VALID },
        { VS "mov oD0, r5", VALID },
        { VS "mov r0, v1; m3x3 r0, r0, c4", VALID },
        { VS "mov oFog, v1; mov oT0.yw, v1; frc r0, v1", VALID },
    };
    EXPECT_VERDICTS(t, verdicts);
}

TEST(slots)
{
    static const struct {
        const char *instruction;
        unsigned fitting; /* beside the one slot that writes oPos */
    } costs[] = {
        { "add r0, r0, r0", 127 }, { "expp r0, r0", 127 },    { "m4x4 r0, v0, c0", 31 },
        { "m3x4 r0, v0, c0", 31 }, { "m4x3 r0, v0, c0", 42 }, { "m3x3 r0, v0, c0", 42 },
        { "m3x2 r0, v0, c0", 63 }, { "frc r0.xy, r0", 42 },   { "exp r0, r0", 12 },
        { "log r0, r0", 12 },
    };
    for (size_t i = 0; i < ARRAY_SIZE(costs); i++) {
        expect_repeated(t, VS, costs[i].instruction, costs[i].fitting, VALID);
        expect_repeated(t, VS, costs[i].instruction, costs[i].fitting + 1, "more than 128");
    }
    expect_repeated(t, VS, "def c0, 0, 0, 0, 0", 256, VALID);
    expect_repeated(t, VS, "nop", SHADER_MAX_INSTRUCTIONS - 1, VALID);
    expect_repeated(t, VS, "nop", SHADER_MAX_INSTRUCTIONS, "more than 512 instructions");
}
