/* ProcessVertices: what it writes, what it leaves, and which destinations it takes. */
#include "scene.h"

#define DONOTCOPYDATA 1
#define UNTOUCHED 0x11111111U
#define POSITION D3DFVF_XYZRHW
#define COLORS (D3DFVF_DIFFUSE | D3DFVF_SPECULAR)

#define SOURCE_FVF (D3DFVF_XYZ | D3DFVF_NORMAL | COLORS | D3DFVF_TEX2 | D3DFVF_TEXCOORDSIZE3(1))
#define SOURCE_SETS (D3DFVF_TEX2 | D3DFVF_TEXCOORDSIZE3(1))
static const struct {
    float position[3], normal[3];
    D3DCOLOR diffuse, specular;
    float set0[2], set1[3];
} source = {
    { 0.5F, 0.25F, 0.75F }, { 0.6F, 0, -0.8F }, 0x80402010, 0xc0102030, { 1, 2 }, { 3, 4, 5 }
};

union word {
    float f;
    DWORD u;
};

static void use_source(struct fixture *t)
{
    set_state(t, D3DRS_LIGHTING, FALSE);
    DEVICE(t, SetVertexShader, SOURCE_FVF);
    use_vertices(t, &source, 1, sizeof source);
}

/* The words of the one vertex that follow its position; NULL if the call is refused, which must
 * leave the buffer alone. */
static const union word *process(struct fixture *t, DWORD fvf, DWORD flags)
{
    IDirect3DVertexBuffer8 *buffer = make_destination(t, fvf, 256, (BYTE)UNTOUCHED);
    HRESULT hr = IDirect3DDevice8_ProcessVertices(t->device, 0, 0, 1, buffer, flags);
    const union word *words = read_buffer(t, buffer);
    if (SUCCEEDED(hr))
        return words + 4;
    EXPECT_HR(t, "", hr, D3DERR_INVALIDCALL);
    EXPECT_EQ(t, "", words[0].u, UNTOUCHED);
    return NULL;
}

static const union word *must_process(struct fixture *t, DWORD fvf, DWORD flags)
{
    const union word *words = process(t, fvf, flags);
    REQUIRE(t, words);
    return words;
}

static void expect_floats(struct fixture *t, const char *row, const union word *words,
                          const float *expected, size_t count)
{
    for (size_t i = 0; i < count; i++)
        EXPECT_NEAR(t, ROW("%s, float %d", row, (int)i), words[i].f, expected[i], 1e-4);
}

#define EXPECT_FLOATS(t, row, words, ...) \
    expect_floats(t, row, words, (float[]){ __VA_ARGS__ }, ARRAY_SIZE(((float[]){ __VA_ARGS__ })))

TEST(positions_and_ranges, TAG_X32)
{
    enum { COUNT = 70, FROM = 3, TO = 2 };
    float positions[FROM + COUNT][3];
    for (int i = 0; i < FROM + COUNT; i++)
        memcpy(positions[i], (float[]){ (float)i / 8, 1, 2 }, sizeof positions[i]);
    D3DMATRIX projection = { .m = { { 1 }, { 0, 1 }, { 0, 0, 1, 1 }, { 0, 0, -1, 0 } } };
    DEVICE(t, SetTransform, D3DTS_PROJECTION, &projection);
    DEVICE(t, SetViewport, (&(D3DVIEWPORT8){ 8, 4, 16, 32, 0.25F, 0.5F }));
    set_state(t, D3DRS_LIGHTING, FALSE);
    DEVICE(t, SetVertexShader, D3DFVF_XYZ);
    use_vertices(t, positions, FROM + COUNT, sizeof positions[0]);

    IDirect3DVertexBuffer8 *buffer = make_destination(t, POSITION, 16 * (TO + COUNT + 1), 0x11);
    DEVICE(t, ProcessVertices, FROM, TO, COUNT, buffer, 0);
    const union word(*vertices)[4] = read_buffer(t, buffer);
    /* Most of them are beyond the right edge, and none is clipped. */
    for (int i = 0; i < COUNT; i++)
        EXPECT_FLOATS(t, ROW("vertex %d", i), vertices[TO + i], 16 + (float)(FROM + i) / 2, 12,
                      0.375F, 0.5F);
    EXPECT_EQ(t, "before", vertices[TO - 1][3].u, UNTOUCHED);
    EXPECT_EQ(t, "after", vertices[TO + COUNT][0].u, UNTOUCHED);
    EXPECT_EQ(t, "nothing is drawn", count_lit(read_target(t)), 0);

    static const UINT refused[][3] = {
        { FROM + 1, 0, COUNT }, { 0, TO + 2, COUNT }, { ~0U, 0, 2 }, { 0, ~0U, 2 }, { 1, 1, ~0U }
    };
    for (size_t i = 0; i < ARRAY_SIZE(refused); i++)
        EXPECT_HR(t, ROW("range %d", (int)i),
                  IDirect3DDevice8_ProcessVertices(t->device, refused[i][0], refused[i][1],
                                                   refused[i][2], buffer, 0),
                  D3DERR_INVALIDCALL);
    EXPECT_HR(t, "no buffer", IDirect3DDevice8_ProcessVertices(t->device, 0, 0, 1, NULL, 0),
              D3DERR_INVALIDCALL);
    DEVICE(t, SetVertexShader, D3DFVF_XYZRHW);
    EXPECT_PTR(t, "transformed source", process(t, POSITION, 0), NULL);
}

TEST(destinations)
{
    enum { LIT = 1, SHINY = 2, FOGGY = 4 };
    static const struct {
        const char *name;
        unsigned states;
        DWORD fvf, flags;
        bool accepted;
    } cases[] = {
        { "matching", 0, POSITION | COLORS | SOURCE_SETS, 0, true },
        { "no FVF", 0, 0, DONOTCOPYDATA, false },
        { "untransformed", 0, D3DFVF_XYZ, DONOTCOPYDATA, false },
        { "weights", 0, D3DFVF_XYZB1, DONOTCOPYDATA, false },
        { "positions alone", 0, POSITION, 0, true },
        { "copied diffuse dropped", 0, POSITION | D3DFVF_SPECULAR | SOURCE_SETS, 0, true },
        { "copied specular", 0, POSITION | D3DFVF_DIFFUSE | SOURCE_SETS, 0, false },
        { "specular not copied", 0, POSITION | D3DFVF_DIFFUSE, DONOTCOPYDATA, true },
        { "lit without diffuse", LIT, POSITION, DONOTCOPYDATA, false },
        { "lit", LIT, POSITION | D3DFVF_DIFFUSE | SOURCE_SETS, 0, true },
        { "shiny without specular", LIT | SHINY, POSITION | D3DFVF_DIFFUSE, DONOTCOPYDATA, false },
        { "shiny but unlit", SHINY, POSITION | D3DFVF_DIFFUSE, DONOTCOPYDATA, true },
        { "fog without specular", FOGGY, POSITION | D3DFVF_DIFFUSE, DONOTCOPYDATA, false },
        { "too few sets", 0, POSITION | COLORS | D3DFVF_TEX1, 0, false },
        { "too many sets", 0, POSITION | COLORS | D3DFVF_TEX3 | D3DFVF_TEXCOORDSIZE3(1), 0, false },
        { "set of another size", 0, POSITION | COLORS | D3DFVF_TEX2, 0, false },
        { "sets not copied", 0, POSITION | D3DFVF_TEX5, DONOTCOPYDATA, true },
    };
    use_source(t);
    set_state(t, D3DRS_FOGENABLE, TRUE);
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        set_state(t, D3DRS_LIGHTING, (cases[i].states & LIT) != 0);
        set_state(t, D3DRS_SPECULARENABLE, (cases[i].states & SHINY) != 0);
        set_state(t, D3DRS_FOGVERTEXMODE, cases[i].states & FOGGY ? D3DFOG_LINEAR : D3DFOG_NONE);
        EXPECT_EQ(t, cases[i].name, process(t, cases[i].fvf, cases[i].flags) != NULL,
                  cases[i].accepted);
    }
}

TEST(copied_and_produced_colors)
{
    const DWORD fvf = POSITION | COLORS | SOURCE_SETS;
    use_source(t);
    const union word *words = must_process(t, fvf, 0);
    EXPECT_ARGB(t, "copied", words[0].u, source.diffuse, 0);
    EXPECT_ARGB(t, "copied", words[1].u, source.specular, 0);
    EXPECT_FLOATS(t, "copied", words + 2, 1, 2, 3, 4, 5);

    words = must_process(t, fvf, DONOTCOPYDATA);
    for (int i = 0; i < 7; i++)
        EXPECT_EQ(t, ROW("not copied, word %d", i), words[i].u, UNTOUCHED);

    /* The default light shines along z, so N.L is 0.8. */
    set_state(t, D3DRS_LIGHTING, TRUE);
    DEVICE(t, LightEnable, 0, TRUE);
    words = must_process(t, fvf, DONOTCOPYDATA);
    EXPECT_ARGB(t, "lit", words[0].u, 0x80331a0d, 0);
    EXPECT_EQ(t, "lit", words[1].u, UNTOUCHED);

    set_state(t, D3DRS_LIGHTING, FALSE);
    set_state(t, D3DRS_FOGENABLE, TRUE);
    set_state(t, D3DRS_FOGVERTEXMODE, D3DFOG_LINEAR);
    words = must_process(t, fvf, DONOTCOPYDATA);
    EXPECT_EQ(t, "fogged", words[0].u, UNTOUCHED);
    EXPECT_ARGB(t, "fogged", words[1].u, 0x40102030, 0);

    set_state_float(t, D3DRS_POINTSIZE, 0.125F);
    set_state(t, D3DRS_POINTSCALEENABLE, TRUE);
    words = must_process(t, POSITION | D3DFVF_PSIZE | D3DFVF_SPECULAR, DONOTCOPYDATA);
    EXPECT_FLOATS(t, "scaled point", words, TARGET_SIZE * 0.125F);
}

TEST(coordinates_follow_the_stages)
{
    /* Stages 0 and 3 share input set 1, and stage 4 has no texture. */
    static const DWORD indices[] = { 1, D3DTSS_TCI_CAMERASPACENORMAL, 0, 1, 0 };
    static const D3DCOLOR texel = WHITE;
    use_source(t);
    for (DWORD stage = 0; stage < ARRAY_SIZE(indices); stage++) {
        set_texture(t, stage, stage < 4 ? make_texture(t, 1, 1, D3DFMT_A8R8G8B8, &texel) : NULL);
        set_stage(t, stage, D3DTSS_COLOROP, D3DTOP_MODULATE);
        set_stage(t, stage, D3DTSS_TEXCOORDINDEX, indices[stage]);
    }
    D3DMATRIX matrix = identity_matrix();
    matrix._31 = 10;
    DEVICE(t, SetTransform, D3DTS_TEXTURE2, &matrix);
    set_stage(t, 2, D3DTSS_TEXTURETRANSFORMFLAGS, D3DTTFF_COUNT1);

    const DWORD sets = D3DFVF_TEX3 | D3DFVF_TEXCOORDSIZE3(0) | D3DFVF_TEXCOORDSIZE3(1);
    const DWORD fvf = POSITION | D3DFVF_SPECULAR | sets | D3DFVF_TEXCOORDSIZE1(2);
    EXPECT_FLOATS(t, "all", must_process(t, fvf, 0) + 1, 3, 4, 5, 0.6F, 0, -0.8F, 11);
    const union word *words = must_process(t, fvf, DONOTCOPYDATA) + 1;
    EXPECT_EQ(t, "not copied", words[0].u, UNTOUCHED);
    EXPECT_FLOATS(t, "produced", words + 3, 0.6F, 0, -0.8F, 11);

    EXPECT_PTR(t, "wrong size", process(t, POSITION | COLORS | sets, 0), NULL);
    EXPECT_PTR(t, "the input's sets", process(t, POSITION | COLORS | SOURCE_SETS, 0), NULL);
}

TEST(function_stores_only_what_it_writes, TAG_X32)
{
    static const DWORD declaration[] = { D3DVSD_STREAM(0), D3DVSD_REG(0, D3DVSDT_FLOAT3),
                                         D3DVSD_END() };
    const DWORD fvf = POSITION | D3DFVF_PSIZE | COLORS | SOURCE_SETS;
    use_source(t);
    use_vertex_shader(t, declaration, "vs.1.1; mov oPos, v0; mov oT1, -v0; mov oFog, v0.y");
    const union word *words = must_process(t, fvf, 0);
    EXPECT_FLOATS(t, "position", words - 4, 48, 24, 0.75F, 1);
    EXPECT_EQ(t, "point size", words[0].u, UNTOUCHED);
    EXPECT_EQ(t, "diffuse", words[1].u, UNTOUCHED);
    EXPECT_ARGB(t, "fog", words[2].u, 0x40111111, 0);
    EXPECT_EQ(t, "set 0", words[3].u, UNTOUCHED);
    EXPECT_FLOATS(t, "set 1", words + 5, -0.5F, -0.25F, -0.75F);
    EXPECT_PTR(t, "no room for oT1", process(t, POSITION | COLORS | D3DFVF_TEX1, 0), NULL);
    EXPECT_PTR(t, "no room for oFog", process(t, POSITION | SOURCE_SETS, 0), NULL);

    use_vertex_shader(t, declaration,
                      "vs.1.1; mov oPos, v0; add oD0, v0, v0; add oPts, v0.w, v0.w");
    words = must_process(t, fvf, DONOTCOPYDATA);
    EXPECT_FLOATS(t, "point size", words, 2);
    EXPECT_ARGB(t, "diffuse", words[1].u, 0xffff80ff, 0);
    EXPECT_EQ(t, "specular", words[2].u, UNTOUCHED);
    EXPECT_PTR(t, "no room for oPts", process(t, POSITION | COLORS, 0), NULL);
    EXPECT_PTR(t, "no room for oD0", process(t, POSITION | D3DFVF_PSIZE, 0), NULL);
}

TEST(every_type_from_a_second_stream)
{
    static const DWORD declaration[] = {
        D3DVSD_STREAM(0),
        D3DVSD_REG(0, D3DVSDT_FLOAT4),
        D3DVSD_STREAM(9),
        D3DVSD_REG(1, D3DVSDT_FLOAT1),
        D3DVSD_REG(2, D3DVSDT_D3DCOLOR),
        D3DVSD_REG(3, D3DVSDT_UBYTE4),
        D3DVSD_REG(4, D3DVSDT_SHORT2),
        D3DVSD_REG(5, D3DVSDT_SHORT4),
        D3DVSD_END(),
    };
    static const struct {
        float single;
        D3DCOLOR color;
        BYTE bytes[4];
        short pair[2], four[4];
    } second = { 7, 0x33ff0066, { 1, 2, 3, 255 }, { -1, 300 }, { -32768, 32767, 0, 5 } };
    use_source(t);
    DEVICE(t, SetStreamSource, 9, make_vertex_buffer(t, &second, sizeof second), sizeof second);
    use_vertex_shader(t, declaration,
                      "vs.1.1; mov oPos, v0; mov oT0, v1; mov oT1, v2; mov oT2, v3; mov oT3, v4; "
                      "mov oT4, v5");
    DWORD fvf = POSITION | D3DFVF_TEX5;
    for (int set = 0; set < 5; set++)
        fvf |= D3DFVF_TEXCOORDSIZE4(set);
    EXPECT_FLOATS(t, "", must_process(t, fvf, 0), 7, 0, 0, 1, 1, 0, 0.4F, 0.2F, 1, 2, 3, 255, -1,
                  300, 0, 1, -32768, 32767, 0, 5);
}

TEST(earlier_draws_keep_their_vertices, TAG_PIXEL)
{
    const struct model_vertex points[] = { in_model(1, 1, WHITE), in_model(3, 1, WHITE) };
    IDirect3DVertexBuffer8 *buffer =
        make_destination(t, SCREEN_FVF, sizeof(struct screen_vertex), 0);
    use_pixel_space(t);
    for (UINT i = 0; i < 2; i++) {
        DEVICE(t, SetVertexShader, MODEL_FVF);
        use_vertices(t, points, 2, sizeof points[0]);
        DEVICE(t, ProcessVertices, i, 0, 1, buffer, 0);
        DEVICE(t, SetVertexShader, SCREEN_FVF);
        DEVICE(t, SetStreamSource, 0, buffer, sizeof(struct screen_vertex));
        /* Often enough for the buffer to earn a copy in video memory. */
        for (int draw = 0; draw < 50; draw++)
            DEVICE(t, DrawPrimitive, D3DPT_POINTLIST, 0, 1);
    }
    expect_pixels(t, "", read_target(t), "11 31");
}
