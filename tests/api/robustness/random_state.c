/* Random calls that set and get state. */
#include "caller.h"
#include "support/assemble.h"

static DWORD any_value(struct caller *c)
{
    if (one_in(c, 5))
        return one_in(c, 2) ? float_bits(any_float(c)) : random_u32(c);
    return below(c, ONE_OF(2, 4, 14));
}

static HRESULT render_state(struct caller *c)
{
    return one_in(c, 8) ? CALL(GetRenderState, below(c, 180), results(c))
                        : CALL(SetRenderState, below(c, 180), any_value(c));
}

/* Those that choose the ways round the plain draw path. */
static HRESULT telling_state(struct caller *c)
{
    DWORD state =
        ONE_OF(D3DRS_FILLMODE, D3DRS_WRAP0, D3DRS_VERTEXBLEND, D3DRS_INDEXEDVERTEXBLENDENABLE,
               D3DRS_CLIPPLANEENABLE, D3DRS_SOFTWAREVERTEXPROCESSING, D3DRS_POINTSPRITEENABLE,
               D3DRS_SHADEMODE, D3DRS_ZENABLE, D3DRS_LIGHTING, D3DRS_FOGENABLE, D3DRS_CLIPPING,
               D3DRS_PATCHSEGMENTS, D3DRS_POINTSIZE);
    if (state == D3DRS_PATCHSEGMENTS || state == D3DRS_POINTSIZE)
        return CALL(SetRenderState, state, float_bits(any_float(c)));
    return CALL(SetRenderState, state, ONE_OF(0, 0, 0, 1, 2, 3, 255, 256));
}

static HRESULT stage_state(struct caller *c)
{
    DWORD stage = below(c, ONE_OF(2, 8)), state = below(c, 29);
    if (one_in(c, 8))
        return CALL(GetTextureStageState, stage, state, results(c));
    DWORD value = state == D3DTSS_TEXCOORDINDEX           ? below(c, 4) << 16 | below(c, 8)
                  : state == D3DTSS_TEXTURETRANSFORMFLAGS ? below(c, 2) << 8 | below(c, 5)
                  : one_in(c, 2)                          ? below(c, 64) >> ONE_OF(0, 1, 3)
                                                          : any_value(c);
    return CALL(SetTextureStageState, stage, state, value);
}

static HRESULT transform(struct caller *c)
{
    DWORD id = one_in(c, 2) ? below(c, 24) : 256 + below(c, ONE_OF(4, 256));
    D3DMATRIX identity = identity_matrix();
    const D3DMATRIX *matrix = seldom_null(c, one_in(c, 2) ? &identity : noise(c));
    if (one_in(c, 4))
        return one_in(c, 2) ? CALL(GetTransform, id, results(c))
                            : CALL(MultiplyTransform, id, matrix);
    return CALL(SetTransform, id, matrix);
}

static HRESULT viewport(struct caller *c)
{
    D3DVIEWPORT8 area = { below(c, 4),  below(c, 4),  below(c, 64),
                          below(c, 64), any_float(c), any_float(c) };
    return one_in(c, 8) ? CALL(GetViewport, results(c)) : CALL(SetViewport, seldom_null(c, &area));
}

static HRESULT lighting(struct caller *c)
{
    D3DLIGHT8 light = *(D3DLIGHT8 *)noise(c);
    light.Type = below(c, 4);
    switch (random_below(c, 6)) {
    case 0:
        return CALL(SetMaterial, seldom_null(c, noise(c)));
    case 1:
        return CALL(GetMaterial, results(c));
    case 2:
        return CALL(SetLight, below(c, 12), seldom_null(c, &light));
    case 3:
        return CALL(GetLight, below(c, 12), results(c));
    case 4:
        return CALL(LightEnable, below(c, 12), below(c, 2));
    default:
        return CALL(GetLightEnable, below(c, 12), results(c));
    }
}

static HRESULT clipping(struct caller *c)
{
    switch (random_below(c, 4)) {
    case 0:
        return CALL(SetClipPlane, below(c, 6), seldom_null(c, noise(c)));
    case 1:
        return CALL(GetClipPlane, below(c, 6), results(c));
    case 2:
        return CALL(SetClipStatus, seldom_null(c, noise(c)));
    default:
        return CALL(GetClipStatus, results(c));
    }
}

static HRESULT palette(struct caller *c)
{
    switch (random_below(c, 4)) {
    case 0:
        return CALL(SetPaletteEntries, below(c, 3), seldom_null(c, noise(c)));
    case 1:
        return CALL(GetPaletteEntries, below(c, 3), results(c));
    case 2:
        return CALL(SetCurrentTexturePalette, below(c, 3));
    default:
        return CALL(GetCurrentTexturePalette, results(c));
    }
}

static HRESULT bind_texture(struct caller *c)
{
    if (one_in(c, 8))
        return keep_result(c, ANY_TEXTURE, CALL(GetTexture, below(c, 8), results(c)));
    return CALL(SetTexture, below(c, ONE_OF(2, 8)), borrow(c, ANY_TEXTURE));
}

static HRESULT bind_stream(struct caller *c)
{
    DWORD stream = below(c, ONE_OF(1, 2, 16));
    if (one_in(c, 8))
        return keep_result(c, VERTEX_BUFFER,
                           CALL(GetStreamSource, stream, results(c), seldom_null(c, &(UINT){ 0 })));
    return CALL(SetStreamSource, stream, borrow(c, VERTEX_BUFFER),
                below(c, 24) * ONE_OF(4, 4, 4, 1));
}

static HRESULT bind_indices(struct caller *c)
{
    if (one_in(c, 8))
        return keep_result(c, INDEX_BUFFER,
                           CALL(GetIndices, results(c), seldom_null(c, &(UINT){ 0 })));
    return CALL(SetIndices, borrow(c, INDEX_BUFFER), below(c, 4));
}

static HRESULT bind_targets(struct caller *c)
{
    if (one_in(c, 4))
        return keep_result(c, SURFACE,
                           one_in(c, 2) ? CALL(GetRenderTarget, results(c))
                                        : CALL(GetDepthStencilSurface, results(c)));
    IDirect3DSurface8 *color = one_in(c, 3) ? NULL : borrow(c, SURFACE);
    return CALL(SetRenderTarget, color, color && one_in(c, 2) ? NULL : borrow(c, SURFACE));
}

static HRESULT state_block(struct caller *c)
{
    switch (random_below(c, 12)) {
    case 0:
        return CALL(BeginStateBlock);
    case 1:
        return CALL(CreateStateBlock, below(c, 4), results(c));
    case 2:
        return CALL(ApplyStateBlock, below(c, 6));
    case 3:
        return CALL(CaptureStateBlock, below(c, 6));
    case 4:
        return CALL(DeleteStateBlock, below(c, 6));
    default:
        return CALL(EndStateBlock, results(c));
    }
}

/* Now and then with a bit flipped. Zeroes and then an end token follow, wherever that leads. */
static struct assembly damaged(struct caller *c, const char *text)
{
    struct assembly code = assemble(text);
    for (size_t i = ASSEMBLY_CAPACITY - 8; i < ASSEMBLY_CAPACITY; i++)
        code.tokens[i] = 0xFFFF;
    if (one_in(c, 2))
        code.tokens[random_below(c, code.count)] ^= 1U << random_below(c, 32);
    return code;
}

static HRESULT create_vertex_shader(struct caller *c)
{
    static const char *const texts[] = {
        "vs.1.0; mov oPos, v0; mov oD0, v1; mov oT0, v0; mov oPts, v1.x",
        "vs.1.1; mov a0.x, v1.x; m4x4 oPos, v0, c[a0.x+3]; lit oD1, c0; log oFog, v0.z",
    };
    DWORD declaration[12] = { D3DVSD_STREAM(0), D3DVSD_REG(0, 2),
                              D3DVSD_REG(1, random_below(c, 8)) };
    for (size_t i = 3; i < ARRAY_SIZE(declaration) - 1; i++) {
        DWORD index = random_below(c, 17), type = random_below(c, 8);
        declaration[i] = ONE_OF(0, 0, 0, 0, D3DVSD_STREAM(index % 2), D3DVSD_REG(index, type),
                                D3DVSD_REG(index, 2), D3DVSD_SKIP(type));
    }
    if (one_in(c, 6))
        declaration[10] = ONE_OF(D3DVSD_TESSNORMAL(0, 3), D3DVSD_TESSUV(7), 0xC0000000);
    declaration[11] = D3DVSD_END();

    struct assembly code = damaged(c, texts[random_below(c, ARRAY_SIZE(texts))]);
    return CALL(CreateVertexShader, seldom_null(c, declaration), one_in(c, 2) ? code.tokens : NULL,
                results(c), below(c, 32));
}

static HRESULT create_pixel_shader(struct caller *c)
{
    static const char *const texts[] = {
        "ps.1.1; tex t0; texbeml t1, t0; texkill t2; mad r0.rgb, t1, v0, c0; +mov r0.a, v1",
        "ps.1.3; tex t0; texm3x2pad t1, t0; texm3x2depth t2, t0; cmp r0, t0_bx2, v0, c1",
        "ps.1.2; tex t0; texm3x3pad t1, t0; texm3x3pad t2, t0; texm3x3vspec t3, t0; mov r0, t3",
        "ps.1.4; texld r1, t0_dw.xyw; texcrd r5.rgb, t1; phase; texld r0, r1_dz; texdepth r5",
    };
    struct assembly code = damaged(c, texts[random_below(c, ARRAY_SIZE(texts))]);
    return CALL(CreatePixelShader, seldom_null(c, code.tokens), results(c));
}

static DWORD any_fvf(struct caller *c)
{
    DWORD position = ONE_OF(2, 2, 2, 4, 4, 6, 0xA, 0xE, 0), sets = random_below(c, ONE_OF(3, 9));
    return one_in(c, 16) ? random_u32(c) : position | sets << 8 | (random_u32(c) & 0xFFFF10F0);
}

static HRESULT select_shaders(struct caller *c)
{
    if (one_in(c, 3))
        return CALL(SetPixelShader, one_in(c, 2) ? 0 : below(c, 6));
    return CALL(SetVertexShader, one_in(c, 2) ? any_fvf(c) : below(c, 8) * 2 + 1);
}

static HRESULT other_shader_calls(struct caller *c)
{
    DWORD handle = below(c, 14), size = below(c, 200);
    switch (random_below(c, 7)) {
    case 0:
        return CALL(DeleteVertexShader, handle);
    case 1:
        return CALL(DeletePixelShader, handle);
    case 2:
        return CALL(GetVertexShader, results(c));
    case 3:
        return CALL(GetPixelShader, results(c));
    case 4:
        return CALL(GetVertexShaderDeclaration, handle, results(c), seldom_null(c, &size));
    case 5:
        return CALL(GetVertexShaderFunction, handle, results(c), seldom_null(c, &size));
    default:
        return CALL(GetPixelShaderFunction, handle, results(c), seldom_null(c, &size));
    }
}

static HRESULT constants(struct caller *c)
{
    DWORD first = below(c, ONE_OF(8, 256)), count = below(c, ONE_OF(4, 100));
    switch (random_below(c, 4)) {
    case 0:
        return CALL(SetVertexShaderConstant, first, seldom_null(c, noise(c)), count);
    case 1:
        return CALL(GetVertexShaderConstant, first, results(c), count);
    case 2:
        return CALL(SetPixelShaderConstant, first, seldom_null(c, noise(c)), count);
    default:
        return CALL(GetPixelShaderConstant, first, results(c), count);
    }
}

const struct action state_actions[] = {
    ACTION(render_state, 10),
    ACTION(telling_state, 4),
    ACTION(stage_state, 10),
    ACTION(transform, 2),
    ACTION(viewport, 1),
    ACTION(lighting, 3),
    ACTION(clipping, 1),
    ACTION(palette, 1),
    ACTION(bind_texture, 4),
    ACTION(bind_stream, 4),
    ACTION(bind_indices, 2),
    ACTION(bind_targets, 4),
    ACTION(state_block, 4),
    ACTION(create_vertex_shader, 1),
    ACTION(create_pixel_shader, 1),
    ACTION(select_shaders, 3),
    ACTION(other_shader_calls, 2),
    ACTION(constants, 2),
    { 0 },
};
