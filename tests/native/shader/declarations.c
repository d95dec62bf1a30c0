/* Vertex declarations and FVF codes. */
#include "verdict.h"

#define STREAM(number) (0x20000000U | (number))
#define TESSELLATOR_STREAM 0x30000000U
#define REG(index, type) (0x40000000U | VERTEX_##type << 16 | (index))
#define SKIP_WORDS(count) (0x50000000U | (count) << 16)
#define GENERATED_NORMAL(from, to) (0x60020000U | (from) << 20 | (to))
#define GENERATED_COORDINATES(to) (0x70010000U | (to))
#define CONSTANTS(first, count) (0x80000000U | (count) << 25 | (first))
#define EXTENSION(count) (0xA0000000U | (count) << 24)
#define END 0xFFFFFFFFU

struct placed {
    uint8_t index, type;
    uint16_t offset;
    uint8_t stream;
};

static void expect_layout(struct fixture *t, const char *row, const struct vertex_layout *layout,
                          const struct placed *elements, size_t count, bool transformed)
{
    struct vertex_layout expected = { .transformed = transformed };
    for (const struct placed *e = elements; e < elements + count; e++) {
        expected.registers |= 1U << e->index;
        expected.streams |= 1U << e->stream;
        expected.elements[e->index] = (struct vertex_element){ e->stream, e->type, e->offset };
    }
    EXPECT_BYTES(t, row, layout, &expected, sizeof expected);
}

static struct vertex_declaration parse(struct fixture *t, const uint32_t *tokens, size_t count)
{
    struct vertex_declaration declaration;
    struct shader_error error;
    REQUIRE(t, declaration_parse(tokens, count, &declaration, &error));
    EXPECT_EQ(t, "", declaration.token_count, count);
    return declaration;
}

TEST(streams_types_and_skips)
{
    static const uint32_t tokens[] = {
        STREAM(2),
        REG(9, FLOAT4),
        STREAM(15),
        REG(0, FLOAT3),
        0,
        SKIP_WORDS(15),
        REG(16, FLOAT1),
        REG(5, COLOR),
        REG(2, UBYTE4),
        EXTENSION(2),
        END,
        STREAM(1),
        STREAM(0),
        SKIP_WORDS(0),
        REG(7, SHORT2),
        REG(8, SHORT4),
        REG(1, FLOAT2),
        REG(9, FLOAT4),
        END,
    };
    static const struct placed expected[] = {
        { 0, VERTEX_FLOAT3, 0, 15 },  { 16, VERTEX_FLOAT1, 72, 15 }, { 5, VERTEX_COLOR, 76, 15 },
        { 2, VERTEX_UBYTE4, 80, 15 }, { 7, VERTEX_SHORT2, 0, 0 },    { 8, VERTEX_SHORT4, 4, 0 },
        { 1, VERTEX_FLOAT2, 12, 0 },  { 9, VERTEX_FLOAT4, 20, 0 },
    };
    struct vertex_declaration declaration = parse(t, tokens, ARRAY_SIZE(tokens));
    expect_layout(t, "", &declaration.layout, expected, ARRAY_SIZE(expected), false);
}

TEST(constants_may_look_like_tokens)
{
    static const uint32_t tokens[] = {
        CONSTANTS(127, 2),
        END,
        0,
        END,
        0,
        1,
        2,
        3,
        4,
        CONSTANTS(9, 0),
        CONSTANTS(3, 1),
        5,
        6,
        7,
        8,
        CONSTANTS(3, 1),
        9,
        10,
        11,
        12,
        END,
    };
    struct vertex_declaration declaration = parse(t, tokens, ARRAY_SIZE(tokens));
    REQUIRE(t, declaration.constant_count == 3);
    static const struct {
        uint32_t index, position;
    } expected[] = { { 127, 1 }, { 128, 5 }, { 3, 16 } };
    for (size_t i = 0; i < ARRAY_SIZE(expected); i++) {
        EXPECT_EQ(t, "", declaration.constants[i].index, expected[i].index);
        EXPECT_BYTES(t, "", &declaration.constants[i].value, &tokens[expected[i].position], 16);
    }
}

TEST(generated_registers_feed_a_function)
{
    static const uint32_t tokens[] = { STREAM(0),
                                       REG(4, FLOAT3),
                                       TESSELLATOR_STREAM,
                                       GENERATED_NORMAL(4, 3),
                                       GENERATED_COORDINATES(7),
                                       END };
    struct vertex_declaration declaration = parse(t, tokens, ARRAY_SIZE(tokens));
    EXPECT_EQ(t, "", declaration.layout.registers, 1 << 4);
    EXPECT_EQ(t, "", declaration.generated.normals, 1 << 3);
    EXPECT_EQ(t, "", declaration.generated.normal_source[3], 4);
    EXPECT_EQ(t, "", declaration.generated.coordinates, 1 << 7);

    struct shader_error error;
    EXPECT(t, "", declaration_feeds(&declaration, &(struct shader){ .inputs = 0x98 }, &error));
    EXPECT(t, "", !declaration_feeds(&declaration, &(struct shader){ .inputs = 0xB8 }, &error));
    EXPECT_CONTAINS(t, "", error.reason, "v5 is missing");
}

TEST(malformed_declarations)
{
    static const struct {
        uint32_t tokens[4];
        uint32_t position;
        const char *reason;
    } cases[] = {
        { { REG(0, FLOAT3), END }, 0, "before any stream" },
        { { STREAM(0), TESSELLATOR_STREAM, REG(0, FLOAT3), END }, 2, "before any stream" },
        { { STREAM(0), REG(17, FLOAT3), END }, 1, "no register v17" },
        { { STREAM(0), REG(0, TYPE_COUNT), END }, 1, "no data type 8" },
        { { 0xC0000000, END }, 0, "no declaration token" },
        { { 0xE0000000, END }, 0, "no declaration token" },
        { { GENERATED_COORDINATES(31), END }, 0, "no register v31" },
        { { GENERATED_COORDINATES(3), GENERATED_NORMAL(0, 3), END }, 1, "generated twice" },
        { { CONSTANTS(0, 1), END }, 1, "no end token" },
        { { EXTENSION(31), END }, 1, "no end token" },
        { { STREAM(0) }, 4, "no end token" },
    };
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        struct vertex_declaration declaration;
        struct shader_error error;
        const char *row = ROW("case %zu", i);
        EXPECT(t, row, !declaration_parse(cases[i].tokens, 4, &declaration, &error));
        EXPECT_EQ(t, row, error.token, cases[i].position);
        EXPECT_CONTAINS(t, row, error.reason, cases[i].reason);
    }
}

TEST(declaration_limits)
{
    static uint32_t tokens[DECLARATION_MAX_TOKENS];
    struct vertex_declaration declaration;
    struct shader_error error;
    EXPECT(t, "no-ops", !declaration_parse(tokens, SIZE_MAX, &declaration, &error));
    EXPECT_EQ(t, "no-ops", error.token, DECLARATION_MAX_TOKENS);

    for (size_t i = 0; i < ARRAY_SIZE(tokens); i++)
        tokens[i] = i ? SKIP_WORDS(8) : STREAM(0);
    EXPECT(t, "skips", !declaration_parse(tokens, SIZE_MAX, &declaration, &error));
    EXPECT_EQ(t, "skips", error.token, MAX_VERTEX_SIZE / 32 + 1);
}

TEST(fvf_layouts)
{
    static const struct {
        const char *name;
        uint32_t fvf, size, count;
        struct placed elements[6];
    } cases[] = {
        { "XYZ, normal, size, both colours, one set",
          0x1F2,
          44,
          6,
          { { 0, VERTEX_FLOAT3, 0, 0 },
            { 3, VERTEX_FLOAT3, 12, 0 },
            { 4, VERTEX_FLOAT1, 24, 0 },
            { 5, VERTEX_COLOR, 28, 0 },
            { 6, VERTEX_COLOR, 32, 0 },
            { 7, VERTEX_FLOAT2, 36, 0 } } },
        { "XYZRHW and a set of each size",
          0x00E40404,
          56,
          5,
          { { 0, VERTEX_FLOAT4, 0, 0 },
            { 7, VERTEX_FLOAT2, 16, 0 },
            { 8, VERTEX_FLOAT3, 24, 0 },
            { 9, VERTEX_FLOAT4, 36, 0 },
            { 10, VERTEX_FLOAT1, 52, 0 } } },
        { "XYZB2", 0x8, 20, 2, { { 0, VERTEX_FLOAT3, 0, 0 }, { 1, VERTEX_FLOAT2, 12, 0 } } },
        { "XYZB1 of indices",
          0x1006,
          16,
          2,
          { { 0, VERTEX_FLOAT3, 0, 0 }, { 2, VERTEX_UBYTE4, 12, 0 } } },
        { "XYZB4 with indices",
          0x100C,
          28,
          3,
          { { 0, VERTEX_FLOAT3, 0, 0 },
            { 1, VERTEX_FLOAT3, 12, 0 },
            { 2, VERTEX_UBYTE4, 24, 0 } } },
        { "XYZB5",
          0xE,
          32,
          3,
          { { 0, VERTEX_FLOAT3, 0, 0 },
            { 1, VERTEX_FLOAT4, 12, 0 },
            { 2, VERTEX_UBYTE4, 28, 0 } } },
        { "no position", 0x40, 4, 1, { { 5, VERTEX_COLOR, 0, 0 } } },
    };
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        struct vertex_layout layout;
        EXPECT(t, cases[i].name, fvf_is_valid(cases[i].fvf));
        EXPECT_EQ(t, cases[i].name, vertex_layout_from_fvf(cases[i].fvf, &layout), cases[i].size);
        expect_layout(t, cases[i].name, &layout, cases[i].elements, cases[i].count,
                      (cases[i].fvf & 0xE) == 4);
    }
    EXPECT(t, "eight sets", fvf_is_valid(0x802));
    EXPECT(t, "nine sets", !fvf_is_valid(0x902));
    EXPECT(t, "reserved bits", !fvf_is_valid(0x3) && !fvf_is_valid(0x4002));
}
