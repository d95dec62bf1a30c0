/* The token format, and the way back to text. */
#include "shader/instruction.h"
#include "verdict.h"

#include <stdlib.h>
#include <string.h>

TEST(fields_are_decoded)
{
    static const uint32_t tokens[] = {
        0xFFFF0104, 0x0002FFFE, 0x0000FFFF, 0xFFFFFFFF, /* a comment that holds an end token */
        0x00000051, 0xA00F0003, 0x3F800000, 0x0000FFFF, 0xC0000000, 0, /* def c3 */
        0x00000001, 0x80070000, 0x90E40000,                            /* mov r0.rgb, v0 */
        0x40000002, 0x8E180000, 0x95550001, 0xA6FF0003, /* +add_d4_sat r0.a, -v1_bx2.g, 1-c3.a */
        0x0000FFFF, 0xDEADBEEF,
    };
    struct shader_error error;
    struct shader *shader = shader_parse(SHADER_PIXEL, tokens, ARRAY_SIZE(tokens), &error);
    REQUIRE(t, shader && shader->instruction_count == 3);
    EXPECT_EQ(t, "", shader->version, 0x0104);
    EXPECT_EQ(t, "", shader->token_count, ARRAY_SIZE(tokens) - 1);
    EXPECT_BYTES(t, "", shader->tokens, tokens, sizeof tokens - sizeof *tokens);
    EXPECT_NEAR(t, "def", shader->instructions[0].value.z, -2, 0);

    const struct shader_instruction *add = &shader->instructions[2];
    EXPECT(t, "", add->opcode == OP_ADD && add->coissue && add->token == 13);
    EXPECT(t, "", add->destination.mask == WRITE_W && add->destination.saturate);
    EXPECT_EQ(t, "", add->destination.shift, -2);
    EXPECT(t, "", add->sources[0].file == SHADER_FILE_INPUT && add->sources[0].index == 1);
    EXPECT(t, "",
           add->sources[0].modifier == MODIFIER_BX2_NEGATE && add->sources[0].swizzle == 0x55);
    EXPECT(t, "", add->sources[1].modifier == MODIFIER_COMPLEMENT && add->sources[1].index == 3);
    shader_destroy(shader);
}

TEST(use_of_registers_is_summed_up)
{
    struct shader_error error;
    struct shader *plain = parse_text("vs.1.1; m4x3 oPos, v0, c10; m3x2 oT0, c1, v7", &error);
    struct shader *indexed = parse_text("vs.1.1; mov a0.x, v2; mov oPos, c[a0.x-3]", &error);
    REQUIRE(t, plain && indexed);
    EXPECT_EQ(t, "", plain->inputs, 1 << 0 | 1 << 7 | 1 << 8);
    EXPECT_EQ(t, "", plain->constant_count, 13);
    EXPECT(t, "", !plain->indexes_constants && indexed->indexes_constants);
    EXPECT_EQ(t, "", indexed->instructions[1].sources[0].index, -3);
    EXPECT(t, "", plain->hash != indexed->hash);
    shader_destroy(plain);
    shader_destroy(indexed);
}

TEST(refusals_give_the_position)
{
    static const struct {
        uint32_t tokens[8];
        uint32_t position;
        const char *reason;
    } cases[] = {
        { { 0xFFFF0101 }, 0, "does not start a vertex shader" },
        { { 0xFFFE0101, 0x80000001 }, 1, "is no instruction" },
        { { 0xFFFE0101, 1, 0xC00F0000, 0xFFFF }, 3, "is no operand" },
        { { 0xFFFE0101, 1, 0xC0000000, 0x90E40000, 0xFFFF }, 2, "write mask is empty" },
        { { 0xFFFE0101, 1, 0xC00F0003, 0x90E40000, 0xFFFF }, 2, "no register" },
        { { 0xFFFE0101, 1, 0xF00F0000, 0x90E40000, 0xFFFF }, 2, "no register" },
        { { 0xFFFE0101, 1, 0xC00F0000, 0x9BE40000, 0xFFFF }, 3, "no source modifier 11" },
        { { 0xFFFE0101, 0, 0, 1, 0xA00F0000, 0x90E40000, 0xFFFF }, 3, "cannot be written" },
        { { 0xFFFE0101, 0x7FFFFFFE }, 2, "no end token" },
        { { 0xFFFE0101 }, 8, "no end token" },
    };
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        struct shader_error error;
        const char *row = ROW("case %zu", i);
        EXPECT(t, row, !shader_parse(SHADER_VERTEX, cases[i].tokens, 8, &error));
        EXPECT_EQ(t, row, error.token, cases[i].position);
        EXPECT_CONTAINS(t, row, error.reason, cases[i].reason);
    }
}

/* The address sanitizer sees any read past the end of each copy. */
TEST(a_cut_shader_is_not_read_past_its_end)
{
    struct assembly code = assemble("vs.1.1; def c0, 1, 2, 3, 4; mad oPos, v0, c0, r0");
    for (size_t count = 1; count < code.count; count++) {
        uint32_t *cut = malloc(count * sizeof *cut);
        REQUIRE(t, cut);
        memcpy(cut, code.tokens, count * sizeof *cut);
        struct shader_error error;
        EXPECT(t, ROW("%zu tokens", count), !shader_parse(SHADER_VERTEX, cut, count, &error));
        free(cut);
    }
}

TEST(endless_comments_stop_at_the_limit)
{
    const size_t count = SHADER_MAX_TOKENS + 1;
    uint32_t *tokens = malloc(count * sizeof *tokens);
    REQUIRE(t, tokens);
    for (size_t i = 0; i < count; i++)
        tokens[i] = i ? 0xFFFE : 0xFFFE0101;
    struct shader_error error;
    EXPECT(t, "", !shader_parse(SHADER_VERTEX, tokens, SIZE_MAX, &error));
    EXPECT_EQ(t, "", error.token, SHADER_MAX_TOKENS);
    free(tokens);
}

TEST(declarations_of_direct3d_9_are_passed_over)
{
    static const uint32_t tokens[] = { 0xFFFE0101, 0x1F,       0x80000000, 0x900F0000,
                                       1,          0xC00F0000, 0x90E40000, 0xFFFF };
    struct shader_error error;
    struct shader *shader = shader_parse(SHADER_VERTEX, tokens, ARRAY_SIZE(tokens), &error);
    EXPECT(t, "", shader && shader->instruction_count == 1);
    shader_destroy(shader);
}

TEST(disassembly_gives_back_the_text)
{
    static const char *const listings[] = {
        "vs.1.1\n"
        "def c95, 0.5, -2, 0.100000001, 1e+10\n"
        "mov a0.x, v1.y\n"
        "m4x4 oPos, v0, c[a0.x+8]\n"
        "mad r11.xzw, -c[a0.x-255].wzyx, -c[a0.x-255].xy, -c[a0.x-255].zzx\n"
        "nop\n"
        "dst oT7.xy, r11, c2\n"
        "expp oFog, r11.w\n"
        "lit oD1, v15\n",

        "ps.1.3\n"
        "tex t0\n"
        "texm3x3pad t1, t0_bx2\n"
        "texm3x3pad t2, t0_bx2\n"
        "texm3x3spec t3, t0_bx2, c0\n"
        "lrp_x4_sat r0.rgb, 1-t3.a, -v0_bias, -c1_bx2\n"
        "+mov_d2 r0.a, v1.b\n",

        "ps.1.4\n"
        "texcrd r1.rgb, t0\n"
        "texld r2, t5_dw.rga\n"
        "bem r1.rg, r1, -r2_x2\n"
        "phase\n"
        "texld r0, r1_dz\n"
        "texkill t2\n",
    };
    for (size_t i = 0; i < ARRAY_SIZE(listings); i++) {
        struct shader_error error;
        struct shader *shader = parse_text(listings[i], &error);
        REQUIRE(t, shader);
        char *text = shader_disassemble(shader);
        EXPECT_STR(t, "", text, listings[i]);
        free(text);
        shader_destroy(shader);
    }
}
