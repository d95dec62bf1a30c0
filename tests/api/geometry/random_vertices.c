/* The GPU's vertex stage against the CPU's: a draw must look like the draw of what ProcessVertices
 * makes of the same vertices. With the interpreter forced, this holds that against the CPU too. */
#include "scene.h"

#include <math.h>
#include <stdio.h>

enum { GRID = 8, COUNT = GRID * GRID, PROGRAMS = 12, CONSTANTS = 8 };

#define PROCESSED_FVF (D3DFVF_XYZRHW | D3DFVF_DIFFUSE | D3DFVF_SPECULAR | D3DFVF_TEX1)
struct processed {
    float x, y, z, rhw;
    D3DCOLOR diffuse, specular;
    float u, v;
};

#define SOURCE_FVF                                                                              \
    (D3DFVF_XYZB4 | D3DFVF_LASTBETA_UBYTE4 | D3DFVF_NORMAL | D3DFVF_DIFFUSE | D3DFVF_SPECULAR | \
     D3DFVF_TEX1)
struct source {
    float position[3], weights[3];
    BYTE indices[4];
    float normal[3];
    D3DCOLOR diffuse, specular;
    float u, v;
};

static const DWORD declaration[] = {
    D3DVSD_STREAM(0),
    D3DVSD_REG(0, D3DVSDT_FLOAT3),
    D3DVSD_REG(1, D3DVSDT_FLOAT3),
    D3DVSD_REG(2, D3DVSDT_UBYTE4),
    D3DVSD_REG(3, D3DVSDT_FLOAT3),
    D3DVSD_REG(4, D3DVSDT_D3DCOLOR),
    D3DVSD_END(),
};

static void randomize(struct fixture *t, float *values, size_t count, float low, float high)
{
    for (size_t i = 0; i < count; i++)
        values[i] = random_float(t, low, high);
}

/* Points on a grid, far enough apart for a small transform to keep them so. */
static void make_sources(struct fixture *t, struct source sources[COUNT])
{
    for (int i = 0; i < COUNT; i++) {
        struct source *s = &sources[i];
        int row = i / GRID;
        s->position[0] = ((float)(i % GRID) - 3.5F) * 7 / 32;
        s->position[1] = ((float)row - 3.5F) * 7 / 32;
        s->position[2] = random_float(t, 0.2F, 0.8F);
        randomize(t, s->weights, 3, 0, 0.5F);
        for (int n = 0; n < 4; n++)
            s->indices[n] = (BYTE)random_below(t, 4);
        randomize(t, s->normal, 3, -1, 1);
        s->diffuse = random_u32(t);
        s->specular = random_u32(t);
        s->u = random_float(t, 0, 1);
        s->v = random_float(t, 0, 1);
    }
    set_state_float(t, D3DRS_POINTSIZE, 3);
}

static IDirect3DVertexBuffer8 *process(struct fixture *t, const struct source sources[COUNT])
{
    IDirect3DVertexBuffer8 *buffer =
        make_destination(t, PROCESSED_FVF, COUNT * sizeof(struct processed), 0);
    use_vertices(t, sources, COUNT, sizeof *sources);
    DEVICE(t, ProcessVertices, 0, 0, COUNT, buffer, 0);
    return buffer;
}

static struct picture draw_points(struct fixture *t)
{
    clear_target(t, 0);
    DEVICE(t, DrawPrimitive, D3DPT_POINTLIST, 0, COUNT);
    return read_target(t);
}

static void use_processed(struct fixture *t, IDirect3DVertexBuffer8 *buffer)
{
    DEVICE(t, SetVertexShader, PROCESSED_FVF);
    DEVICE(t, SetStreamSource, 0, buffer, sizeof(struct processed));
}

static D3DCOLOR pixel_under(struct picture picture, const struct processed *vertex)
{
    return pixel_at(picture, (int)lroundf(vertex->x), (int)lroundf(vertex->y));
}

/* ---- Shader functions ---- */

static int add_source(struct fixture *t, char *text, char file, unsigned number)
{
    int length = sprintf(text, ", %s", random_below(t, 4) ? "" : "-");
    if (file == 'c' && number >= CONSTANTS)
        length += sprintf(text + length, "c[a0.x + %u].", number - CONSTANTS);
    else
        length += sprintf(text + length, "%c%u.", file, number);
    for (int i = 0; i < 4; i++)
        text[length++] = "xyzw"[random_below(t, 4)];
    return length;
}

static void write_random_function(struct fixture *t, char *text)
{
    static const struct {
        const char *name;
        int sources;
    } ops[] = { { "mov", 1 },  { "add", 2 }, { "mad", 3 }, { "mul", 2 }, { "rcp", 1 },
                { "rsq", 1 },  { "dp3", 2 }, { "dp4", 2 }, { "min", 2 }, { "max", 2 },
                { "slt", 2 },  { "sge", 2 }, { "exp", 1 }, { "log", 1 }, { "expp", 1 },
                { "logp", 1 }, { "lit", 1 }, { "dst", 2 } };
    static const char *const masks[] = { "xyzw", "xyzw", "x", "yw", "xyz", "zw" };
    text +=
        sprintf(text, "vs.1.1; mov oPos, v0; mov a0.x, v2.y; mov r0, v1; mov r1, v3; mov r2, v4");
    for (int n = 0; n < 10; n++) {
        unsigned op = random_below(t, ARRAY_SIZE(ops));
        text += sprintf(text, "; %s r%d.%s", ops[op].name, n % 3,
                        masks[random_below(t, ARRAY_SIZE(masks))]);
        for (int i = 0; i < ops[op].sources; i++) {
            bool constant = i == 1 && random_below(t, 2);
            text += add_source(t, text, constant ? 'c' : 'r',
                               constant ? random_below(t, 2 * CONSTANTS) : random_below(t, 3));
        }
    }
    /* x / (1 + |x|) brings any size into view. c95 is (1/2, 1, 1e6, 0). The limit keeps the
     * reciprocal from being denormal, which a driver may or may not flush to zero. */
    sprintf(text, "; add r0, r0, r1; add r0, r0, r2; min r0, r0, c95.z; max r0, r0, -c95.z"
                  "; max r1, r0, -r0; add r1, r1, c95.y"
                  "; rcp r1.x, r1.x; rcp r1.y, r1.y; rcp r1.z, r1.z; rcp r1.w, r1.w"
                  "; mul r0, r0, r1; mad oD0, r0, c95.x, c95.x");
}

/* As a GPU's rounding might. Where this changes a result, the two sides need not agree. */
static void nudge(struct fixture *t, float *values, size_t count)
{
    for (size_t i = 0; i < count; i++)
        values[i] *= 1 + random_float(t, -1e-5F, 1e-5F);
}

TEST(functions, TAG_PIXEL)
{
    struct source sources[COUNT];
    struct source nudged[COUNT];
    unsigned compared = 0;
    for (int program = 0; program < PROGRAMS; program++) {
        char text[2048];
        float constants[2 * CONSTANTS][4];
        write_random_function(t, text);
        use_vertex_shader(t, declaration, text);
        randomize(t, (float *)constants, sizeof constants / sizeof(float), -2, 2);
        DEVICE(t, SetVertexShaderConstant, 0, constants, 2 * CONSTANTS);
        DEVICE(t, SetVertexShaderConstant, 95, ((float[]){ 0.5F, 1, 1e6F, 0 }), 1);
        make_sources(t, sources);
        for (int i = 0; i < COUNT; i++) {
            nudged[i] = sources[i];
            nudge(t, nudged[i].weights, 3);
            nudge(t, nudged[i].normal, 3);
        }

        const struct processed *nearby = read_buffer(t, process(t, nudged));
        const struct processed *cpu = read_buffer(t, process(t, sources));
        struct picture gpu = draw_points(t);
        for (int i = 0; i < COUNT; i++) {
            /* No finite result gives a channel of 0 or 255: those have overflowed. */
            bool overflowed = color_distance(cpu[i].diffuse, 0x80808080) >= 127;
            if (overflowed || color_distance(cpu[i].diffuse, nearby[i].diffuse) > 1)
                continue;
            compared++;
            if (!EXPECT_ARGB(t, ROW("vertex %d", i), pixel_under(gpu, &cpu[i]), cpu[i].diffuse,
                             1)) {
                FAIL(t, "", "%s", text);
                break;
            }
        }
    }
    EXPECT(t, "", compared > PROGRAMS * COUNT / 3);
}

/* ---- The fixed function ---- */

static void set_random_matrix(struct fixture *t, D3DTRANSFORMSTATETYPE which, float spread)
{
    D3DMATRIX matrix = identity_matrix();
    for (int row = 0; row < 4; row++)
        for (int column = 0; column < 3; column++)
            matrix.m[row][column] += random_float(t, -spread, spread);
    DEVICE(t, SetTransform, which, &matrix);
}

static D3DCOLORVALUE random_color(struct fixture *t, float most)
{
    float v[4];
    randomize(t, v, 4, 0, most);
    return (D3DCOLORVALUE){ v[0], v[1], v[2], v[3] };
}

static D3DVECTOR random_vector(struct fixture *t)
{
    float v[3];
    randomize(t, v, 3, -2, 2);
    return (D3DVECTOR){ v[0], v[1], v[2] };
}

static void set_random_lighting(struct fixture *t)
{
    DWORD count = random_below(t, 9);
    for (DWORD i = 0; i < 8; i++) {
        D3DLIGHT8 light = { .Type = 1 + random_below(t, 3), .Range = 100, .Theta = 1, .Phi = 3 };
        light.Diffuse = random_color(t, 0.6F);
        light.Specular = random_color(t, 0.6F);
        light.Ambient = random_color(t, 0.1F);
        light.Position = random_vector(t);
        light.Direction = random_vector(t);
        light.Falloff = random_float(t, 0.5F, 3);
        light.Attenuation0 = random_float(t, 0.5F, 1);
        light.Attenuation1 = light.Attenuation2 = random_float(t, 0, 0.2F);
        DEVICE(t, SetLight, i, &light);
        DEVICE(t, LightEnable, i, i < count);
    }
    D3DMATERIAL8 material = { .Power = random_float(t, 1, 6) };
    material.Diffuse = material.Ambient = random_color(t, 1);
    material.Specular = random_color(t, 1);
    material.Emissive = random_color(t, 0.2F);
    DEVICE(t, SetMaterial, &material);
}

static void set_random_states(struct fixture *t)
{
    static const struct {
        D3DRENDERSTATETYPE state;
        DWORD values;
    } states[] = {
        { D3DRS_LIGHTING, 4 },
        { D3DRS_SPECULARENABLE, 2 },
        { D3DRS_LOCALVIEWER, 2 },
        { D3DRS_NORMALIZENORMALS, 2 },
        { D3DRS_COLORVERTEX, 2 },
        { D3DRS_DIFFUSEMATERIALSOURCE, 3 },
        { D3DRS_SPECULARMATERIALSOURCE, 3 },
        { D3DRS_AMBIENTMATERIALSOURCE, 3 },
        { D3DRS_AMBIENT, 0x404040 },
        { D3DRS_VERTEXBLEND, 4 },
        { D3DRS_INDEXEDVERTEXBLENDENABLE, 2 },
        { D3DRS_FOGENABLE, 2 },
        { D3DRS_FOGVERTEXMODE, 4 },
        { D3DRS_RANGEFOGENABLE, 2 },
        { D3DRS_FOGCOLOR, 0xffffff },
    };
    for (size_t i = 0; i < ARRAY_SIZE(states); i++)
        set_state(t, states[i].state, random_below(t, states[i].values));
    for (int world = 0; world < 4; world++)
        set_random_matrix(t, D3DTS_WORLDMATRIX(world), 0.005F);
    set_random_matrix(t, D3DTS_VIEW, 0.02F);
    set_random_matrix(t, D3DTS_TEXTURE0, 0.5F);
    set_stage(t, 0, D3DTSS_TEXCOORDINDEX, random_below(t, 4) << 16);
    set_stage(t, 0, D3DTSS_TEXTURETRANSFORMFLAGS, D3DTTFF_COUNT2);
    set_random_lighting(t);
}

TEST(fixed_function, TAG_PIXEL)
{
    static const D3DCOLOR texels[] = { WHITE, 0xff80ffff, 0xffff80ff, 0xffffff80 };
    set_texture(t, 0, make_texture(t, 2, 2, D3DFMT_A8R8G8B8, texels));
    set_stage(t, 0, D3DTSS_MAGFILTER, D3DTEXF_LINEAR);
    set_stage(t, 0, D3DTSS_MINFILTER, D3DTEXF_LINEAR);
    set_stage(t, 0, D3DTSS_ALPHAOP, D3DTOP_MODULATE);

    struct source sources[COUNT];
    for (int program = 0; program < PROGRAMS; program++) {
        make_sources(t, sources);
        set_random_states(t);
        DEVICE(t, SetVertexShader, SOURCE_FVF);
        IDirect3DVertexBuffer8 *buffer = process(t, sources);
        struct picture gpu = draw_points(t);

        set_stage(t, 0, D3DTSS_TEXCOORDINDEX, 0);
        set_stage(t, 0, D3DTSS_TEXTURETRANSFORMFLAGS, D3DTTFF_DISABLE);
        use_processed(t, buffer);
        struct picture cpu = draw_points(t);

        /* Diffuse, specular and fog have each been rounded to a byte on the way. */
        const struct processed *vertices = read_buffer(t, buffer);
        for (int i = 0; i < COUNT; i++)
            if (!EXPECT_ARGB(t, ROW("state %d, vertex %d", program, i),
                             pixel_under(gpu, &vertices[i]), pixel_under(cpu, &vertices[i]), 2))
                break;
        EXPECT(t, ROW("state %d", program), count_lit(gpu) > COUNT);
    }
}

/* ---- Depth ---- */

/* Large terms that cancel make depth hang on the order and rounding of every step. */
TEST(depth_is_equal_to_the_last_bit, TAG_PIXEL | TAG_X32)
{
    static const char *const functions[] = {
        NULL,
        "vs.1.1; m4x4 oPos, v0, c0",
        "vs.1.1; mul r0, v0.x, c4; mad r0, v0.y, c5, r0; mad r0, v0.z, c6, r0; add oPos, r0, c7",
    };
    D3DMATRIX rows = identity_matrix();
    rows._13 = 0.1234567F;
    rows._23 = 0.0765432F;
    rows._33 = 1000.123F;
    rows._43 = -999.623F;
    float columns[4][4];
    for (int i = 0; i < 16; i++)
        columns[i / 4][i % 4] = rows.m[i % 4][i / 4];
    DEVICE(t, SetTransform, D3DTS_PROJECTION, &rows);
    DEVICE(t, SetVertexShaderConstant, 0, columns, 4);
    DEVICE(t, SetVertexShaderConstant, 4, &rows, 4);
    set_state(t, D3DRS_LIGHTING, FALSE);

    struct source sources[COUNT];
    make_sources(t, sources);
    for (int i = 0; i < COUNT; i++) {
        sources[i].position[2] = random_float(t, 0.9998F, 1.0002F);
        sources[i].diffuse = WHITE;
    }
    DEVICE(t, SetVertexShader, SOURCE_FVF);
    IDirect3DVertexBuffer8 *buffer = process(t, sources);
    const struct processed *vertices = read_buffer(t, buffer);
    use_processed(t, buffer);
    draw_points(t);

    set_state(t, D3DRS_ZFUNC, D3DCMP_EQUAL);
    use_vertices(t, sources, COUNT, sizeof sources[0]);
    for (size_t n = 0; n < ARRAY_SIZE(functions); n++) {
        if (functions[n])
            use_vertex_shader(t, declaration, functions[n]);
        else
            DEVICE(t, SetVertexShader, SOURCE_FVF);
        DEVICE(t, Clear, 0, NULL, D3DCLEAR_TARGET, 0, 0, 0);
        DEVICE(t, DrawPrimitive, D3DPT_POINTLIST, 0, COUNT);
        struct picture picture = read_target(t);
        unsigned equal = 0;
        for (int i = 0; i < COUNT; i++)
            equal += pixel_under(picture, &vertices[i]) == WHITE;
        EXPECT_EQ(t, functions[n] ? functions[n] : "fixed function", equal, COUNT);
    }
}

TEST(functions_in_the_quick_interpreter, TAG_OCTAVO | TAG_SLOW, .config = "interpreter=quick")
{
    test_functions(t);
}

TEST(functions_with_registers_out_of_memory, TAG_OCTAVO | TAG_SLOW, .config = "interpreter=always",
     .acting = "amd")
{
    test_functions(t);
}
