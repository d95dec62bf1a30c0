#include "verdict.h"

#define RESULT "; mov r0, c0"
#define LOADS_1_4 \
    "ps.1.4; texld r0, t0; texld r1, t1; texld r2, t2; texld r3, t3; texld r4, t4; texld r5, t5"

TEST(versions_and_registers)
{
    static const struct verdict verdicts[] = {
        { "ps.1.0; tex t3; mad r1, t3, v1, c7; mov t0, r1; mov r0, t0", VALID },
        { "ps.1.5" RESULT, "no version 1.5" },
        { "ps.2.0" RESULT, "no version 2.0" },
        { "ps.1.3; mov r2, c0", "no register r2" },
        { "ps.1.3; tex t4", "no register t4" },
        { "ps.1.3; mov r0, c8", "no register c8" },
        { "ps.1.3; mov r0, v2", "no register v2" },
        { "ps.1.3; mov oD0, v0", "no register oD0" },
        { "ps.1.1; mov v0, c0", "v0 cannot be written" },
        { "ps.1.1; mov c1, c0", "c1 cannot be written" },
        { "ps.1.1; mov r0, c[a0.x]", "only the constants of vs.1.1" },
        { "ps.1.1; rcp r0, c0", "no opcode 6" },
        { LOADS_1_4, VALID },
        { "ps.1.4; texld r6, t0", "no register r6" },
        { "ps.1.4; texld r0, t6", "no register t6" },
        { "ps.1.4; mov r0, t0", "only texture instructions can read t0" },
        { "ps.1.4; mov t0, c0", "t0 cannot be written" },
        { "ps.1.4; mov r0, v0", VALID },
        { "ps.1.4; mov r1, c0; phase; add r0, r1, v0", VALID },
        { "ps.1.4; mov r0, v0; phase", "v0 is read before the phase" },
    };
    EXPECT_VERDICTS(t, verdicts);
}

TEST(order_and_slots)
{
    static const struct verdict verdicts[] = {
        { "ps.1.1; nop; def c0, 1, 1, 1, 1; tex t0; nop; mov r0, t0", VALID },
        { "ps.1.1; tex t0; def c0, 1, 1, 1, 1" RESULT, "def comes after" },
        { "ps.1.1" RESULT "; tex t0", "tex comes after arithmetic" },
        { "ps.1.4" RESULT "; texld r1, t0", "texld comes after arithmetic" },
        { "ps.1.4" RESULT "; phase; texld r1, t0", VALID },
        { "ps.1.4; phase; phase" RESULT, "at most one phase" },
        { "ps.1.3; phase" RESULT, "no opcode 65533" },
        { LOADS_1_4 "; texkill t0", "more than 6 texture slots" },
        { LOADS_1_4 "; phase; texkill t0", VALID },
    };
    static const struct {
        const char *start, *repeated;
        unsigned fitting;
    } budgets[] = {
        { "ps.1.1; tex t0; tex t1; texcoord t2; texkill t3", "mov r0, c0", 8 },
        { "ps.1.0; tex t0; tex t1; texcoord t2; texkill t3", "mov r0, c0", 6 },
        { "ps.1.1; tex t0; texbeml t1, t0", "mov r0, c0", 7 },
        { "ps.1.1", "mov r0.rgb, c0; +mov r0.a, c1", 8 },
        { "ps.1.2", "dp4 r0, c0, c1", 8 },
        { "ps.1.3; mov r0, c0", "cmp r0, r0, c0, c1", 7 },
        { LOADS_1_4 "; add r0, r0, r1; phase", "mov r0, c0", 8 },
    };

    EXPECT_VERDICTS(t, verdicts);
    for (size_t i = 0; i < ARRAY_SIZE(budgets); i++) {
        expect_repeated(t, budgets[i].start, budgets[i].repeated, budgets[i].fitting, VALID);
        expect_repeated(t, budgets[i].start, budgets[i].repeated, budgets[i].fitting + 1,
                        "more than 8");
    }
}

TEST(reading_and_writing)
{
    static const struct verdict verdicts[] = {
        { "ps.1.1; mov r0, r1", "r1 is read before it is written" },
        { "ps.1.1; mov r0, t0", "t0 is read before it is written" },
        { "ps.1.1; mov r1.rgb, c0; mov r0, r1", "r1 is read before it is written" },
        { "ps.1.1; mov r1.rgb, c0; dp3 r0, r1, r1", VALID },
        { "ps.1.2; mov r1.rgb, c0; dp4 r0.rgb, r1, r1", "r1 is read before it is written" },
        { "ps.1.1; mov r1.a, c0; mov r0, r1.a", VALID },
        { "ps.1.1; mov r1, c0", "r0, the result" },
        { "ps.1.1; mov r0.rgb, c0", "r0, the result" },
        { "ps.1.1; mad r0, c0, c1, c0", VALID },
        { "ps.1.4; mad r0, c0, c1, c2", "only two c registers" },
        { "ps.1.1; tex t0; tex t1; tex t2; mad r0, t0, t1, t2", "only two t registers" },
        { "ps.1.2; tex t0; tex t1; tex t2; mad r0, t0, t1, t2", VALID },
        { LOADS_1_4 "; mad r0, r1, r2, r3", VALID },
        { "ps.1.4; texld r0, t0; phase; mul r0, r0, r0.a", VALID },
    };
    EXPECT_VERDICTS(t, verdicts);
}

TEST(modifiers_selectors_and_masks)
{
    static const struct verdict verdicts[] = {
        { "ps.1.0; mad_x2_sat r0, -v0_bx2, 1-v1, v0_bias; mov_x4 r0, r0.a; mov_d2 r0, r0", VALID },
        { "ps.1.3; mov r0, v0_x2", "v0 cannot take this modifier" },
        { "ps.1.4; mov_x8 r0, -v0_x2; mov_d4 r0, r0; mov_d8 r0, r0", VALID },
        { "ps.1.4; mov r0, v0_dz", "v0 cannot take this modifier" },
        { "ps.1.3; mov_x8 r0, v0", "cannot scale a result by 2^3" },
        { "ps.1.3; mov_d4 r0, v0", "cannot scale a result by 2^-2" },
        { "ps.1.1; tex_sat t0" RESULT, "tex cannot scale or saturate" },
        { "ps.1.4; texld_x2 r0, t0", "texld cannot scale or saturate" },
        { "ps.1.4; mul r0.rgb, c0_bx2, 1-c1; +add r0.a, -c0, c1_bias", VALID },
        { "ps.1.1; mul r0.rgb, c0_bx2, 1-c1; +add r0.a, -c0, c1_bias", VALID },

        { "ps.1.1" RESULT "; mov r0.a, v0.b", VALID },
        { "ps.1.0" RESULT "; mov r0.a, v0.b", "cannot take this selector" },
        { "ps.1.3; mov r0, v0.b", "cannot take this selector" },
        { "ps.1.3; mov r0, v0.r", "cannot take this selector" },
        { "ps.1.4; mad r0, v0.r, v0.g, v0.b", VALID },
        { "ps.1.4; mov r0, v0.bgra", "cannot take this selector" },
        { "ps.1.3" RESULT "; mov r0.rg, v0", "rgba, rgb or a" },
        { "ps.1.4; mov r0.rb, v0; mov r0.ga, v1", VALID },
    };
    EXPECT_VERDICTS(t, verdicts);
}

TEST(pairs_and_single_instructions)
{
    static const struct verdict verdicts[] = {
        { "ps.1.1; mov r0.a, v0; +dp3 r0.rgb, v0, v1", VALID },
        { "ps.1.4" RESULT "; mov r0.g, v0; +mov r1.a, v1", VALID },
        { "ps.1.1; +mov r0, v0", "nothing to pair with" },
        { "ps.1.1; tex t0; +mov r0.a, v0", "nothing to pair with" },
        { "ps.1.1; mov r0.rgb, v0; +mov r0.a, v0; +mov r1.rgb, v0", "nothing to pair with" },
        { "ps.1.1; mov r0, v0; +mov r1.a, v0", "one colour and one alpha" },
        { "ps.1.4; mov r0.rg, v0; +mov r0.ba, v0", "one colour and one alpha" },
        { "ps.1.1; tex t0; +tex t1", "tex cannot be paired" },
        { "ps.1.1; mov r0.rgb, v0; +mov r0.a, r0.b", "r0 is read before it is written" },

        { "ps.1.3" RESULT "; dp3 r0.a, v0, v1", "dp3 cannot write alpha alone" },
        { "ps.1.4" RESULT "; dp3 r0.a, v0, v1", VALID },
        { "ps.1.1" RESULT "; cnd r0, r0.a, v0, v1", VALID },
        { "ps.1.1" RESULT "; cnd r0, r0, v0, v1", "cnd must test r0.a" },
        { "ps.1.3; cnd r0, v0.a, v0, v1", "cnd must test r0.a" },
        { "ps.1.4; cnd r0, c0, v0, v1", VALID },
        { "ps.1.1; cmp r0, c0, v0, v1", "no opcode 88" },
        { "ps.1.1; dp4 r0, c0, v0", "no opcode 9" },
    };
    EXPECT_VERDICTS(t, verdicts);
}

TEST(texture_instructions_before_1_4)
{
#define PADS "; tex t0; texm3x3pad t1, t0_bx2; texm3x3pad t2, t0_bx2"
    static const struct verdict verdicts[] = {
        { "ps.1.1; tex t1; tex t0" RESULT, "rising stage order" },
        { "ps.1.1; tex t1; texcoord t1" RESULT, "rising stage order" },
        { "ps.1.1; tex r0", "whole t register" },
        { "ps.1.1; tex t0.rgb" RESULT, "whole t register" },
        { "ps.1.1; texreg2ar t1, t0" RESULT, "t0 is read before it is written" },
        { "ps.1.1; tex t0; texreg2gb t1, t1" RESULT, "t1 is read before it is written" },
        { "ps.1.1; texreg2ar t1, v0" RESULT, "must read a whole t register" },
        { "ps.1.1; tex t0; texreg2ar t1, t0_bx2" RESULT, "cannot take this modifier" },
        { "ps.1.2; tex t0; texreg2rgb t1, t0_bx2; texdp3 t2, t0; texdp3tex t3, t1" RESULT, VALID },
        { "ps.1.2; tex t0; texreg2ar t1, -t0" RESULT, "cannot take this modifier" },
        { "ps.1.1; tex t0; texdp3 t1, t0" RESULT, "no opcode 85" },

        { "ps.1.1; tex t0; texbem t1, t0; texbeml t2, t0; add r0, t1, t2", VALID },
        { "ps.1.1; tex t0; texbem t1, t0; mov r0, t0", "only another texbem" },
        { "ps.1.1; tex t0; texbem t1, t0; mov t0, t1; mov r0, t0", VALID },

        { "ps.1.1; tex t0; texm3x2pad t1, t0; texm3x2tex t2, t0; mov r0, t2", VALID },
        { "ps.1.3; tex t0; texm3x2pad t1, t0; texm3x2depth t2, t0" RESULT, VALID },
        { "ps.1.2; tex t0; texm3x2pad t1, t0; texm3x2depth t2, t0" RESULT, "no opcode 84" },
        { "ps.1.1; tex t0; texm3x2tex t1, t0" RESULT, "cannot be row 1" },
        { "ps.1.1; tex t0; texm3x2pad t1, t0; texm3x2pad t2, t0" RESULT, "cannot be row 2" },
        { "ps.1.1; tex t0; texm3x2pad t1, t0; texm3x2tex t3, t0" RESULT, "next row in t2" },
        { "ps.1.1; tex t0; texm3x2pad t1, t0; texm3x3tex t2, t0" RESULT, "next row in t2" },
        { "ps.1.1; tex t0; texm3x2pad t1, t0" RESULT, "next row in t2" },
        { "ps.1.1; tex t0; texm3x3pad t1, t0; texm3x3tex t2, t0" RESULT, "cannot be row 2" },
        { "ps.1.1" PADS "; texm3x3tex t3, t0_bx2" RESULT, VALID },
        { "ps.1.1" PADS "; texm3x3vspec t3, t0_bx2" RESULT, VALID },
        { "ps.1.1" PADS "; texm3x3spec t3, t0_bx2, c5" RESULT, VALID },
        { "ps.1.1" PADS "; texm3x3spec t3, t0_bx2, v0" RESULT, "eye from a constant" },
        { "ps.1.2" PADS "; texm3x3 t3, t0_bx2" RESULT, VALID },
        { "ps.1.3" PADS "; texm3x3diff t3, t0" RESULT, "no opcode 75" },
        { "ps.1.4; texbem r1, r0", "no opcode 67" },
    };
    EXPECT_VERDICTS(t, verdicts);
}

TEST(texture_instructions_of_1_4)
{
#define FIRST_PHASE "ps.1.4; texcrd r5.rgb, t0; phase"
    static const struct verdict verdicts[] = {
        { "ps.1.4; texld r0, t1_dw.xyw; texcrd r1.rg, t1_dw.xyw; texld r2, t0.xyz", VALID },
        { "ps.1.4; texld r0, t1.xyw; texld r1, t1", "both as xyz and as xyw" },
        { "ps.1.4; texld r0, t1.zyx", "cannot take this selector" },
        { "ps.1.4; texld r0, t1_dz", "no modifier but _dw" },
        { "ps.1.4; texld r0.rgb, t0", "whole register" },
        { "ps.1.4; texld r0, c0", "texld cannot read c0" },
        { "ps.1.4; texld r1, t0; texld r0, r1", "written before the phase" },
        { "ps.1.4; texcrd r1.rg, t0; phase; texld r0, r1", "written before the phase" },
        { FIRST_PHASE "; texld r0, r5_dz; texld r1, r5_dz.xyz", VALID },
        { FIRST_PHASE "; texld r0, r5_dz; texld r1, r5_dz; texld r2, r5_dz", "only twice" },
        { FIRST_PHASE "; texld r0, r5_dw", "no modifier but _dz" },
        { FIRST_PHASE "; texcrd r0.rgb, r5", "texcrd cannot read r5" },

        { FIRST_PHASE "; texkill r5; texkill t3" RESULT, VALID },
        { FIRST_PHASE "; texkill r4" RESULT, "r4 is read before it is written" },
        { FIRST_PHASE "; texkill c0" RESULT, "texkill cannot read c0" },
        { FIRST_PHASE "; texdepth r5" RESULT, VALID },
        { FIRST_PHASE "; texdepth r5; mov r0, r5.r", "r5 cannot be used after texdepth" },
        { FIRST_PHASE "; texdepth r5; mov r5, c0", "r5 cannot be used after texdepth" },
        { "ps.1.4; texcrd r4.rgb, t0; phase; texdepth r4" RESULT, "texdepth takes r5" },
        { "ps.1.4; texcrd r5.rgb, t0; texdepth r5" RESULT, "after the phase" },

        { LOADS_1_4 "; bem r1.rg, r1, r0; phase", VALID },
        { LOADS_1_4 "; bem r1.rg, r1, r0", "only once, before the phase" },
        { LOADS_1_4 "; bem r1.rg, r1, r0; bem r2.rg, r2, r0; phase", "only once" },
        { LOADS_1_4 "; bem r1.rgb, r1, r0; phase", "bem must write rg" },
        { LOADS_1_4 "; bem r1.rg, r1, r0; +mov r0.a, c0; phase", "nothing to pair with" },
        { LOADS_1_4 "; bem r1.rg, r1, r0" RESULT RESULT RESULT RESULT RESULT RESULT RESULT
                    "; phase",
          "more than 8" },
    };
    EXPECT_VERDICTS(t, verdicts);
}
