/* How FVF codes and declarations find a vertex's parts. */
#include "../pixel/probe.h"

#include <string.h>

struct builder {
    BYTE bytes[256];
    UINT size;
};

static void append(struct builder *vertex, const void *data, UINT size)
{
    memcpy(vertex->bytes + vertex->size, data, size);
    vertex->size += size;
}

/* Set N holds (N / 10, 0.25, 0.5, 0.75), as far as its size goes. */
static struct builder fvf_vertex(DWORD fvf)
{
    static const int set_sizes[] = { 2, 3, 4, 1 };
    struct builder vertex = { 0 };
    DWORD position = fvf & D3DFVF_POSITION_MASK;
    if (position == D3DFVF_XYZRHW)
        append(&vertex, (float[]){ 32, 32, 0, 1 }, 16);
    else
        append(&vertex, (float[8]){ 0 }, position == D3DFVF_XYZ ? 12 : 4 + 2 * position);
    if (fvf & D3DFVF_NORMAL)
        append(&vertex, (float[]){ 1, 1, 1 }, 12);
    if (fvf & D3DFVF_PSIZE)
        append(&vertex, &(float){ 5 }, 4);
    if (fvf & D3DFVF_DIFFUSE)
        append(&vertex, &(D3DCOLOR){ 0x80102030 }, 4);
    if (fvf & D3DFVF_SPECULAR)
        append(&vertex, &(D3DCOLOR){ 0x40010203 }, 4);
    for (DWORD set = 0; set < (fvf & D3DFVF_TEXCOUNT_MASK) >> D3DFVF_TEXCOUNT_SHIFT; set++)
        append(&vertex, (float[]){ (float)set / 10, 0.25f, 0.5f, 0.75f },
               4 * set_sizes[fvf >> (16 + 2 * set) & 3]);
    return vertex;
}

static D3DCOLOR draw_fvf(struct fixture *t, DWORD fvf)
{
    struct builder vertex = fvf_vertex(fvf);
    clear_target(t, BACKGROUND);
    set_state(t, D3DRS_LIGHTING, FALSE);
    set_state_float(t, D3DRS_POINTSIZE, 3);
    DEVICE(t, SetVertexShader, fvf);
    return draw_point(t, vertex.bytes, vertex.size);
}

TEST(fvf_colors, TAG_PIXEL)
{
    enum { COLORS = D3DFVF_DIFFUSE | D3DFVF_SPECULAR };
    static const struct {
        DWORD fvf;
        D3DCOLOR expected;
    } cases[] = {
        { D3DFVF_XYZ, 0xffffffff },
        { D3DFVF_XYZ | D3DFVF_DIFFUSE, 0x80102030 },
        { D3DFVF_XYZ | D3DFVF_NORMAL | D3DFVF_PSIZE | COLORS, 0x80112233 },
        { D3DFVF_XYZRHW | D3DFVF_PSIZE | COLORS | D3DFVF_TEX1, 0x80112233 },
        { D3DFVF_XYZB1 | COLORS, 0x80112233 },
        { D3DFVF_XYZB3 | D3DFVF_NORMAL | COLORS, 0x80112233 },
        { D3DFVF_XYZB5 | D3DFVF_LASTBETA_UBYTE4 | COLORS, 0x80112233 },
    };
    set_state(t, D3DRS_SPECULARENABLE, TRUE);
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
        EXPECT_ARGB(t, ROW("%#lx", cases[i].fvf), draw_fvf(t, cases[i].fvf), cases[i].expected, 0);
}

TEST(fvf_coordinate_sets, TAG_PIXEL)
{
    const DWORD fvf = D3DFVF_XYZ | D3DFVF_TEX8 | D3DFVF_TEXCOORDSIZE4(0) | D3DFVF_TEXCOORDSIZE1(2) |
                      D3DFVF_TEXCOORDSIZE3(3) | D3DFVF_TEXCOORDSIZE3(7);
    static const struct {
        DWORD set;
        float expected[4];
    } cases[] = {
        { 0, { 0, 0.25f, 0.5f } }, { 2, { 0.2f, 0, 0 } },        { 3, { 0.3f, 0.25f, 0.5f } },
        { 6, { 0.6f, 0.25f, 0 } }, { 7, { 0.7f, 0.25f, 0.5f } },
    };
    use_pixel_shader(t, "ps.1.1; texcoord t0; mov r0, t0");
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        set_stage(t, 0, D3DTSS_TEXCOORDINDEX, cases[i].set);
        EXPECT_RGB(t, ROW("set %lu", cases[i].set), draw_fvf(t, fvf), pack_color(cases[i].expected),
                   1);
    }
    EXPECT_RGB(t, "a missing set", draw_fvf(t, D3DFVF_XYZ | D3DFVF_TEX2), 0, 0);
}

TEST(declared_types, TAG_PIXEL | TAG_X32)
{
    static const struct {
        DWORD type;
        union {
            float f[4];
            BYTE b[4];
            SHORT s[4];
        } data;
        float value[4];
    } cases[] = {
        { D3DVSDT_FLOAT1, { .f = { 2, 3, 4, 5 } }, { 2, 0, 0, 1 } },
        { D3DVSDT_FLOAT2, { .f = { 2, 3, 4, 5 } }, { 2, 3, 0, 1 } },
        { D3DVSDT_FLOAT3, { .f = { 2, 3, 4, 5 } }, { 2, 3, 4, 1 } },
        { D3DVSDT_FLOAT4, { .f = { 2, 3, 4, 5 } }, { 2, 3, 4, 5 } },
        { D3DVSDT_D3DCOLOR, { .b = { 51, 102, 153, 204 } }, { 0.6f, 0.4f, 0.2f, 0.8f } },
        { D3DVSDT_UBYTE4, { .b = { 0, 77, 128, 255 } }, { 0, 77, 128, 255 } },
        { D3DVSDT_SHORT2, { .s = { -32768, 12345, 7, 7 } }, { -32768, 12345, 0, 1 } },
        { D3DVSDT_SHORT4, { .s = { 32767, -1, 0, -12345 } }, { 32767, -1, 0, -12345 } },
    };
    set_state_float(t, D3DRS_POINTSIZE, 3);
    DEVICE(t, SetVertexShaderConstant, 1, ((float[]){ 0.25f, 0.25f, 0.25f, 0.25f }), 1);
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        const DWORD declaration[] = {
            D3DVSD_STREAM(0), D3DVSD_REG(0, D3DVSDT_FLOAT1), D3DVSD_SKIP(2),
            D3DVSD_NOP(),     D3DVSD_REG(9, cases[i].type),  D3DVSD_END()
        };
        struct builder vertex = { .size = 12 };
        append(&vertex, &cases[i].data, sizeof cases[i].data);
        use_vertex_shader(t, declaration, "vs.1.1; mov oPos, v0; add r0, v9, -c0; add oD0, r0, c1");
        DEVICE(t, SetVertexShaderConstant, 0, cases[i].value, 1);
        clear_target(t, BACKGROUND);
        EXPECT_ARGB(t, ROW("type %lu", cases[i].type), draw_point(t, vertex.bytes, vertex.size),
                    0x40404040, 1);
    }
}

static D3DCOLOR draw_from_streams(struct fixture *t, UINT vertex)
{
    set_state(t, D3DRS_LIGHTING, FALSE);
    set_state_float(t, D3DRS_POINTSIZE, 3);
    DEVICE(t, BeginScene);
    DEVICE(t, DrawPrimitive, D3DPT_POINTLIST, vertex, 1);
    DEVICE(t, EndScene);
    return read_center_pixel(t);
}

TEST(sixteen_streams, TAG_PIXEL)
{
    /* Register N lies in stream 15 - N, which has a stride of its own and adds N 255ths. */
    DWORD declaration[2 * 16 + 1];
    for (DWORD i = 0; i < 16; i++) {
        float data[3 * 16 + 1] = { 0 };
        data[3 * (i + 1)] = (float)i / 255;
        declaration[2 * i] = D3DVSD_STREAM(15 - i);
        declaration[2 * i + 1] = D3DVSD_REG(i, D3DVSDT_FLOAT1);
        DEVICE(t, SetStreamSource, 15 - i, make_vertex_buffer(t, data, sizeof data), 4 * (i + 1));
    }
    declaration[2 * 16] = D3DVSD_END();
    use_vertex_shader(t, declaration,
                      "vs.1.1; mov oPos, v0; mov r0, v1; add r0, r0, v2; add r0, r0, v3;"
                      "add r0, r0, v4; add r0, r0, v5; add r0, r0, v6; add r0, r0, v7;"
                      "add r0, r0, v8; add r0, r0, v9; add r0, r0, v10; add r0, r0, v11;"
                      "add r0, r0, v12; add r0, r0, v13; add r0, r0, v14; add oD0, r0, v15");
    EXPECT_RGB(t, "the sum", draw_from_streams(t, 3), D3DCOLOR_XRGB(15 * 16 / 2, 0, 0), 0);
}

TEST(fixed_function_from_a_declaration, TAG_PIXEL)
{
    static const DWORD declaration[] = {
        D3DVSD_STREAM(0),
        D3DVSD_REG(D3DVSDE_POSITION, D3DVSDT_FLOAT3),
        D3DVSD_STREAM(3),
        D3DVSD_REG(D3DVSDE_TEXCOORD0, D3DVSDT_FLOAT2),
        D3DVSD_REG(D3DVSDE_DIFFUSE, D3DVSDT_D3DCOLOR),
        D3DVSD_END(),
    };
    static const float positions[2][3] = { { 9, 9, 9 }, { 0, 0, 0 } };
    static const struct {
        float u, v;
        D3DCOLOR color;
    } rest[2] = { { 0, 0, 0 }, { 0.5f, 0.75f, 0xffff80ff } };
    DEVICE(t, SetStreamSource, 0, make_vertex_buffer(t, positions, sizeof positions),
           sizeof positions[0]);
    DEVICE(t, SetStreamSource, 3, make_vertex_buffer(t, rest, sizeof rest), sizeof rest[0]);
    set_texture(t, 0, ramp_texture(t));
    use_vertex_shader(t, declaration, NULL);
    EXPECT_RGB(t, "texture times diffuse", draw_from_streams(t, 1), RGBA(0.5f, 0.375f), 2);
}

TEST(declared_constants, TAG_PIXEL)
{
    const DWORD half = float_bits(0.5f);
    const DWORD declaration[] = { D3DVSD_STREAM(0),
                                  D3DVSD_REG(0, D3DVSDT_FLOAT1),
                                  D3DVSD_CONST(94, 2),
                                  D3DVSD_END(),
                                  0,
                                  0,
                                  0,
                                  half,
                                  0,
                                  half,
                                  0,
                                  D3DVSD_END() };
    set_state_float(t, D3DRS_POINTSIZE, 3);
    use_vertex_shader(t, declaration, "vs.1.1; mov oPos, v0; mov oD0, c95");
    EXPECT_RGB(t, "loaded with the shader", draw_point(t, &(float){ 0 }, 4), 0x800080, 1);
    DEVICE(t, SetVertexShaderConstant, 95, ((float[]){ 0, 1, 0, 0 }), 1);
    EXPECT_RGB(t, "then overwritten", draw_point(t, &(float){ 0 }, 4), 0x00ff00, 0);
}
