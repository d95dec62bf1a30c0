/* The GPU's pixel stage against the CPU evaluator, over random pixel shaders and stage cascades.
 * With the interpreter forced, this holds that against the CPU too. */
#include "scene.h"

#include "evaluator.h"
#include "shading_key.h"
#include "support/assemble.h"
#include "uniforms.h"

#include <math.h>
#include <stdio.h>

enum { COUNT = EVALUATOR_BATCH, PROGRAMS = 12, SETS = 4, SIDE = 2, TEXELS = 8 };

#define POINT_FVF                                                                               \
    (D3DFVF_XYZRHW | D3DFVF_DIFFUSE | D3DFVF_SPECULAR | D3DFVF_TEX4 | D3DFVF_TEXCOORDSIZE3(0) | \
     D3DFVF_TEXCOORDSIZE3(1) | D3DFVF_TEXCOORDSIZE3(2) | D3DFVF_TEXCOORDSIZE3(3))
struct point {
    float x, y, z, rhw;
    D3DCOLOR colors[2];
    float sets[SETS][3];
};

/* The state of the device, as the CPU needs it. */
struct model {
    struct evaluator_batch batch; /* first, so that read_texel finds the rest */
    struct shading_key key;
    struct vec4 slots[UNIFORM_SLOT_COUNT];
    D3DCOLOR texels[TEXELS];
    void *textures[TEXTURE_KIND_VOLUME + 1];
    float nudge; /* added to every input, as a GPU's rounding might */
    unsigned compared;
};

static struct vec4 unpack(D3DCOLOR color, float nudge)
{
    return (struct vec4){ color_channel(color, 0) + nudge, color_channel(color, 1) - nudge / 2,
                          color_channel(color, 2) + nudge / 3,
                          color_channel(color, 3) - nudge / 4 };
}

static int cube_face(struct vec4 at)
{
    if (fabsf(at.z) >= fabsf(at.x) && fabsf(at.z) >= fabsf(at.y))
        return 4 + (at.z < 0);
    return fabsf(at.y) >= fabsf(at.x) ? 2 + (at.y < 0) : at.x < 0;
}

static int wrapped_texel(float coordinate)
{
    return coordinate - floorf(coordinate) >= 0.5F;
}

static struct vec4 read_texel(const struct evaluator_batch *batch, uint32_t op, uint32_t stage,
                              struct vec4 at)
{
    (void)op;
    const struct model *m = (const struct model *)batch;
    uint32_t kind = m->key.pixel.stages[stage].sampler.kind;
    at = (struct vec4){ at.x + m->nudge, at.y + m->nudge / 2, at.z - m->nudge / 3, 0 };
    int texel = wrapped_texel(at.x) + SIDE * wrapped_texel(at.y);
    if (kind == TEXTURE_KIND_VOLUME)
        texel += SIDE * SIDE * wrapped_texel(at.z);
    return unpack(m->texels[kind == TEXTURE_KIND_CUBE ? cube_face(at) : texel], m->nudge);
}

static struct model *make_model(struct fixture *t)
{
    struct model *m = scratch(t, sizeof *m);
    m->batch.read_texture = read_texel;
    for (int i = 0; i < TEXELS; i++)
        m->texels[i] = random_u32(t);
    m->textures[TEXTURE_KIND_2D] = make_texture(t, SIDE, SIDE, D3DFMT_A8R8G8B8, m->texels);
    m->textures[TEXTURE_KIND_CUBE] = cube_texture(t, 1, D3DFMT_A8R8G8B8, 4, m->texels);
    m->textures[TEXTURE_KIND_VOLUME] = volume_texture(t, SIDE, D3DFMT_A8R8G8B8, 4, m->texels);
    DEVICE(t, SetVertexShader, POINT_FVF);
    return m;
}

static void bind_texture(struct fixture *t, struct model *m, uint32_t stage, uint32_t kind)
{
    m->key.pixel.stages[stage].sampler.kind = (uint8_t)kind;
    set_texture(t, stage, m->textures[kind]);
}

static void evaluate(struct model *m, struct evaluator *evaluator, const struct point *points,
                     float nudge, D3DCOLOR colors[COUNT])
{
    m->nudge = nudge;
    for (int i = 0; i < COUNT; i++) {
        for (int n = 0; n < 2; n++)
            m->batch.inputs[VARYING_DIFFUSE + n][i] = unpack(points[i].colors[n], nudge);
        for (int n = 0; n < STAGE_COUNT; n++) {
            const float *set = points[i].sets[n % SETS];
            m->batch.inputs[VARYING_TEXCOORD0 + n][i] = (struct vec4){ set[0], set[1], set[2], 1 };
        }
        m->batch.outputs[OUTPUT_KILL][i].x = 0;
    }
    evaluator_run(evaluator, &m->batch, COUNT);
    for (int i = 0; i < COUNT; i++)
        colors[i] = m->batch.outputs[OUTPUT_KILL][i].x < 0
                        ? BACKGROUND
                        : pack_color((const float *)&m->batch.outputs[OUTPUT_COLOR][i]);
}

static struct evaluator *make_evaluator(struct fixture *t, const struct model *m,
                                        const struct shader *shader)
{
    struct program *programs[2];
    REQUIRE(t, shading_lower(&m->key, (const struct shader *[2]){ NULL, shader }, programs));
    const struct program *pixel = programs[SHADER_PIXEL];
    struct evaluator *evaluator = evaluator_create(pixel, UINT32_MAX);
    REQUIRE(t, evaluator);
    struct vec4 *block = evaluator_uniforms(evaluator);
    for (uint32_t i = 0; i < pixel->uniform_range_count; i++)
        for (uint32_t n = 0; n < pixel->uniform_ranges[i].count; n++)
            *block++ = m->slots[pixel->uniform_ranges[i].first + n];
    program_destroy(programs[SHADER_VERTEX]);
    program_destroy(programs[SHADER_PIXEL]);
    return evaluator;
}

/* Draws a row of random points. False if one differs from the CPU's. */
static bool compare(struct fixture *t, struct model *m, const struct shader *shader)
{
    struct point points[COUNT];
    for (int i = 0; i < COUNT; i++) {
        points[i] = (struct point){ .x = (float)i, .y = 1, .rhw = 1 };
        for (int n = 0; n < 2; n++)
            points[i].colors[n] = random_u32(t);
        for (int n = 0; n < 3 * SETS; n++)
            points[i].sets[n / 3][n % 3] = random_float(t, -0.3F, 1.5F);
    }
    clear_target(t, BACKGROUND);
    draw_vertices(t, D3DPT_POINTLIST, COUNT, points, sizeof points[0]);
    struct picture gpu = read_target(t);

    D3DCOLOR cpu[3][COUNT];
    struct evaluator *evaluator = make_evaluator(t, m, shader);
    for (int n = 0; n < 3; n++)
        evaluate(m, evaluator, points, (float)(n - 1) * 2e-5F, cpu[n]);
    evaluator_destroy(evaluator);

    for (int i = 0; i < COUNT; i++) {
        /* On the edge of a comparison or of a texel, the two sides need not agree. */
        if (color_distance(cpu[0][i], cpu[1][i]) > 1 || color_distance(cpu[1][i], cpu[2][i]) > 1)
            continue;
        m->compared++;
        if (!EXPECT_ARGB(t, ROW("point %d", i), pixel_at(gpu, i, 1), cpu[1][i], 1))
            return false;
    }
    return true;
}

/* ---- Pixel shaders ---- */

#define ANY(t, ...)    \
    ((const char *[]){ \
        __VA_ARGS__ }[random_below(t, ARRAY_SIZE(((const char *[]){ __VA_ARGS__ })))])

/* Writes r0 or r1 from both of them, one of `others` and a constant. */
static int add_arithmetic(struct fixture *t, char *text, const char *other, bool late_version)
{
    int length = sprintf(text, "; %s",
                         late_version ? ANY(t, "mad", "lrp", "cnd", "cmp", "dp4", "sub")
                                      : ANY(t, "mad", "lrp", "add", "mul", "dp3", "sub"));
    bool three_sources = strstr("mad lrp cnd cmp", text + 2);
    bool dot = text[2] == 'd';
    length += sprintf(text + length, "%s", ANY(t, "", "", "_x2", "_d2", "_sat"));
    length += sprintf(text + length, " r%u", random_below(t, 2));
    length += sprintf(text + length, "%s", dot ? "" : ANY(t, "", "", ".rgb", ".a"));
    length += sprintf(text + length, ", %s", ANY(t, "r0", "r1", "1-r0", "-r1", "r0_bx2", "r1.a"));
    length += sprintf(text + length, ", %s%s", other, ANY(t, "", "", "_bias", "_bx2", ".a"));
    if (three_sources)
        length += sprintf(text + length, ", %s", ANY(t, "c0", "c1", "r0", "r1"));
    return length;
}

static void write_early_shader(struct fixture *t, char *text)
{
    text += sprintf(text, "ps.1.3; tex t0; %s",
                    ANY(t, "tex t1", "texbem t1, t0", "texreg2ar t1, t0", "texdp3 t1, t0_bx2"));
    text += sprintf(text, "; %s",
                    ANY(t, "texcoord t2; tex t3", "texkill t2; tex t3",
                        "texm3x2pad t2, t1; texm3x2tex t3, t1"));
    text += sprintf(text, "; mul r0, t1, v0; add_d2 r1, t3, v1");
    for (int i = 0; i < 5; i++)
        text += add_arithmetic(t, text, ANY(t, "t1", "t3", "v0", "v1"), false);
    sprintf(text, "; lrp r0, c2, r0, r1");
}

static void write_late_shader(struct fixture *t, char *text)
{
    text += sprintf(text, "ps.1.4; texld r0, t0; texld r1, t1; texld r2, t2");
    for (int i = 0; i < 4; i++)
        text += add_arithmetic(t, text, "r2", true);
    text += sprintf(text, "; phase; texld r3, r0; mov r0.a, r3.b; mov r1.a, v1.r");
    for (int i = 0; i < 4; i++)
        text += add_arithmetic(t, text, ANY(t, "r3", "v0", "v1"), true);
    sprintf(text, "; lrp r0, c2, r0, r1");
}

TEST(shaders, TAG_PIXEL | TAG_OCTAVO)
{
    struct model *m = make_model(t);
    struct vec4 *constants = &m->slots[UNIFORM_PIXEL_CONSTANTS];
    m->slots[UNIFORM_STAGES + STAGE_SLOTS + STAGE_BUMP_MATRIX] = (struct vec4){ 0.3F, 0, 0.7F, 0 };
    set_stage_float(t, 1, D3DTSS_BUMPENVMAT00, 0.3F);
    set_stage_float(t, 1, D3DTSS_BUMPENVMAT10, 0.7F);

    for (int program = 0; program < PROGRAMS; program++) {
        char text[1024];
        (program % 2 ? write_late_shader : write_early_shader)(t, text);
        use_pixel_shader(t, text);
        for (int i = 0; i < 3; i++)
            constants[i] = unpack(random_u32(t), 0);
        DEVICE(t, SetPixelShaderConstant, 0, constants, 3);
        for (uint32_t stage = 0; stage < SETS; stage++) {
            bool any_kind = program % 2 ? stage < 3 : stage == 0;
            bind_texture(t, m, stage, TEXTURE_KIND_2D + (any_kind ? random_below(t, 3) : 0));
        }

        struct assembly assembly = assemble(text);
        struct shader_error error;
        struct shader *shader =
            shader_parse(SHADER_PIXEL, (const uint32_t *)assembly.tokens, assembly.count, &error);
        REQUIRE(t, shader);
        m->key.pixel.shader_hash = shader->hash;
        if (!compare(t, m, shader))
            FAIL(t, "", "%s", text);
        shader_destroy(shader);
    }
    EXPECT(t, "", m->compared > PROGRAMS * COUNT / 2);
}

/* ---- The stage cascade ---- */

static struct combiner_key set_random_combiner(struct fixture *t, uint32_t stage, bool alpha)
{
    static const uint8_t ops[] = {
        D3DTOP_SELECTARG2,
        D3DTOP_MODULATE,
        D3DTOP_MODULATE2X,
        D3DTOP_ADDSIGNED,
        D3DTOP_SUBTRACT,
        D3DTOP_ADDSMOOTH,
        D3DTOP_BLENDDIFFUSEALPHA,
        D3DTOP_BLENDTEXTUREALPHA,
        D3DTOP_LERP,
        D3DTOP_BLENDCURRENTALPHA,
        D3DTOP_MULTIPLYADD,
        D3DTOP_BLENDFACTORALPHA,
        /* Not for alpha: */
        D3DTOP_MODULATEALPHA_ADDCOLOR,
        D3DTOP_MODULATEINVCOLOR_ADDALPHA,
    };
    static const D3DTEXTURESTAGESTATETYPE arguments[2][3] = {
        { D3DTSS_COLORARG0, D3DTSS_COLORARG1, D3DTSS_COLORARG2 },
        { D3DTSS_ALPHAARG0, D3DTSS_ALPHAARG1, D3DTSS_ALPHAARG2 },
    };
    struct combiner_key key = { .op = ops[random_below(t, ARRAY_SIZE(ops) - (alpha ? 2 : 0))] };
    set_stage(t, stage, alpha ? D3DTSS_ALPHAOP : D3DTSS_COLOROP, key.op);
    for (int i = 0; i < 3; i++) {
        /* Often enough the current colour and the texture for every stage to count. */
        uint32_t usual = i == 1 ? D3DTA_TEXTURE : D3DTA_CURRENT;
        key.arguments[i] = random_below(t, 2) ? usual : random_below(t, D3DTA_TEMP + 1);
        key.arguments[i] |= random_below(t, 4) * D3DTA_COMPLEMENT;
        set_stage(t, stage, arguments[alpha][i], key.arguments[i]);
    }
    return key;
}

TEST(cascades, TAG_PIXEL | TAG_OCTAVO)
{
    struct model *m = make_model(t);
    struct pixel_key *key = &m->key.pixel;
    for (uint32_t program = 0; program < PROGRAMS; program++) {
        *key = (struct pixel_key){ .stage_count = 1 + program % STAGE_COUNT,
                                   .features = program % 3 ? 0 : PIXEL_ADD_SPECULAR };
        set_state(t, D3DRS_SPECULARENABLE, key->features != 0);
        D3DCOLOR factor = random_u32(t);
        m->slots[UNIFORM_TEXTURE_FACTOR] = unpack(factor, 0);
        set_state(t, D3DRS_TEXTUREFACTOR, factor);

        for (uint32_t stage = 0; stage < key->stage_count; stage++) {
            struct stage_key *s = &key->stages[stage];
            s->color = set_random_combiner(t, stage, false);
            s->alpha = set_random_combiner(t, stage, true);
            s->writes_temporary = stage + 1 < key->stage_count && random_below(t, 4) == 0;
            set_stage(t, stage, D3DTSS_RESULTARG, s->writes_temporary ? D3DTA_TEMP : D3DTA_CURRENT);
            set_stage(t, stage, D3DTSS_TEXCOORDINDEX, stage % SETS);
            bind_texture(t, m, stage, TEXTURE_KIND_2D + random_below(t, 3));
        }
        if (key->stage_count < STAGE_COUNT)
            set_stage(t, key->stage_count, D3DTSS_COLOROP, D3DTOP_DISABLE);
        if (!compare(t, m, NULL))
            FAIL(t, "", "in cascade %u", program);
    }
    EXPECT(t, "", m->compared > PROGRAMS * COUNT / 2);
}

TEST(cascades_with_registers_out_of_memory, TAG_OCTAVO | TAG_SLOW, .config = "interpreter=always",
     .acting = "amd")
{
    test_cascades(t);
}

TEST(shaders_in_the_quick_interpreter, TAG_OCTAVO | TAG_SLOW, .config = "interpreter=quick")
{
    test_shaders(t);
}
