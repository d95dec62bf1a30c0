#include "members.h"

#include "support/assemble.h"

enum { LIGHT_INDEX = 1000 };

DWORD get_state(struct fixture *t, D3DRENDERSTATETYPE state)
{
    DWORD value;
    DEVICE(t, GetRenderState, state, &value);
    return value;
}

DWORD get_stage(struct fixture *t, DWORD stage, D3DTEXTURESTAGESTATETYPE state)
{
    DWORD value;
    DEVICE(t, GetTextureStageState, stage, state, &value);
    return value;
}

DWORD make_vertex_shader(struct fixture *t, const DWORD *declaration, const char *text)
{
    DWORD handle;
    DEVICE(t, CreateVertexShader, declaration, text ? assemble(text).tokens : NULL, &handle, 0);
    return handle;
}

DWORD make_pixel_shader(struct fixture *t, const char *text)
{
    DWORD handle;
    DEVICE(t, CreatePixelShader, assemble(text).tokens, &handle);
    return handle;
}

void *released(void *object)
{
    if (object)
        IUnknown_Release((IUnknown *)object);
    return object;
}

struct bindings make_bindings(struct fixture *t)
{
    static const DWORD declaration[] = { D3DVSD_STREAM(0), D3DVSD_REG(0, D3DVSDT_FLOAT3),
                                         D3DVSD_END() };
    static const DWORD zeroes[16];
    struct bindings b = { 0 };
    for (unsigned i = 1; i < VARIANT_COUNT; i++) {
        b.textures[i] = make_texture(t, 1, 1, D3DFMT_A8R8G8B8, zeroes);
        b.vertices[i] = make_vertex_buffer(t, zeroes, sizeof zeroes);
        b.indices[i] = make_index_buffer(t, D3DFMT_INDEX16, zeroes, sizeof zeroes);
        b.pixel_shaders[i] = make_pixel_shader(t, "ps.1.1; mov r0, v0");
    }
    b.vertex_shaders[1] = make_vertex_shader(t, declaration, "vs.1.1; mov oPos, v0");
    b.vertex_shaders[2] = D3DFVF_XYZ | D3DFVF_NORMAL;
    return b;
}

#define SETTER(name)                                                                            \
    static void put_##name(struct fixture *t, __attribute__((unused)) const struct bindings *b, \
                           unsigned variant)
#define GETTER(name) \
    static unsigned got_##name(struct fixture *t, __attribute__((unused)) const struct bindings *b)
/* VARIANT_COUNT for a value that is none of them. */
#define VARIANT_OF(value, variants) \
    ((value) == (variants)[0]   ? 0 \
     : (value) == (variants)[1] ? 1 \
     : (value) == (variants)[2] ? 2 \
                                : VARIANT_COUNT)

SETTER(render_state)
{
    set_state(t, D3DRS_FOGSTART, variant);
}
GETTER(render_state)
{
    return get_state(t, D3DRS_FOGSTART);
}

SETTER(stage_state)
{
    set_stage(t, 7, D3DTSS_BORDERCOLOR, variant);
}
GETTER(stage_state)
{
    return get_stage(t, 7, D3DTSS_BORDERCOLOR);
}

SETTER(texture)
{
    set_texture(t, 7, b->textures[variant]);
}
GETTER(texture)
{
    IDirect3DBaseTexture8 *texture;
    DEVICE(t, GetTexture, 7, &texture);
    void *bound = released(texture);
    return VARIANT_OF(bound, b->textures);
}

SETTER(stream)
{
    DEVICE(t, SetStreamSource, 15, b->vertices[variant], 4 * variant);
}
GETTER(stream)
{
    IDirect3DVertexBuffer8 *buffer;
    UINT stride;
    DEVICE(t, GetStreamSource, 15, &buffer, &stride);
    unsigned variant = VARIANT_OF(buffer, b->vertices);
    return !released(buffer) || stride == 4 * variant ? variant : VARIANT_COUNT;
}

SETTER(indices)
{
    DEVICE(t, SetIndices, b->indices[variant], variant);
}
GETTER(indices)
{
    IDirect3DIndexBuffer8 *buffer;
    UINT base;
    DEVICE(t, GetIndices, &buffer, &base);
    released(buffer);
    return base == VARIANT_OF(buffer, b->indices) ? base : VARIANT_COUNT;
}

SETTER(matrix)
{
    D3DMATRIX matrix = identity_matrix();
    matrix._44 += (float)variant;
    DEVICE(t, SetTransform, D3DTS_WORLDMATRIX(255), &matrix);
}

GETTER(matrix)
{
    D3DMATRIX matrix;
    DEVICE(t, GetTransform, D3DTS_WORLDMATRIX(255), &matrix);
    return (unsigned)matrix._44 - 1;
}

SETTER(clip_plane)
{
    DEVICE(t, SetClipPlane, 5, ((float[]){ 0, 0, 0, (float)variant }));
}
GETTER(clip_plane)
{
    float plane[4];
    DEVICE(t, GetClipPlane, 5, plane);
    return (unsigned)plane[3];
}

SETTER(viewport)
{
    DEVICE(t, SetViewport, (&(D3DVIEWPORT8){ 0, 0, TARGET_SIZE - variant, TARGET_SIZE, 0, 1 }));
}
GETTER(viewport)
{
    D3DVIEWPORT8 viewport;
    DEVICE(t, GetViewport, &viewport);
    return TARGET_SIZE - viewport.Width;
}

SETTER(material)
{
    DEVICE(t, SetMaterial, &(D3DMATERIAL8){ .Power = (float)variant });
}
GETTER(material)
{
    D3DMATERIAL8 material;
    DEVICE(t, GetMaterial, &material);
    return (unsigned)material.Power;
}

/* Variant 1 is enabled, and variant 2 is not. */
SETTER(light)
{
    DEVICE(t, SetLight, LIGHT_INDEX, (&(D3DLIGHT8){ D3DLIGHT_SPOT, .Phi = (float)variant }));
    DEVICE(t, LightEnable, LIGHT_INDEX, variant == 1);
}

GETTER(light)
{
    D3DLIGHT8 light;
    BOOL enabled;
    if (FAILED(IDirect3DDevice8_GetLight(t->device, LIGHT_INDEX, &light)))
        return 0;
    DEVICE(t, GetLightEnable, LIGHT_INDEX, &enabled);
    return (enabled != 0) == (light.Phi == 1) ? (unsigned)light.Phi : VARIANT_COUNT;
}

SETTER(palette)
{
    DEVICE(t, SetCurrentTexturePalette, variant);
}
GETTER(palette)
{
    UINT number;
    DEVICE(t, GetCurrentTexturePalette, &number);
    return number;
}

SETTER(vertex_shader)
{
    DEVICE(t, SetVertexShader, b->vertex_shaders[variant]);
}
GETTER(vertex_shader)
{
    DWORD handle;
    DEVICE(t, GetVertexShader, &handle);
    return VARIANT_OF(handle, b->vertex_shaders);
}

SETTER(pixel_shader)
{
    DEVICE(t, SetPixelShader, b->pixel_shaders[variant]);
}
GETTER(pixel_shader)
{
    DWORD handle;
    DEVICE(t, GetPixelShader, &handle);
    return VARIANT_OF(handle, b->pixel_shaders);
}

SETTER(vertex_constant)
{
    DEVICE(t, SetVertexShaderConstant, 254, ((float[8]){ [7] = (float)variant }), 2);
}
GETTER(vertex_constant)
{
    float value[4];
    DEVICE(t, GetVertexShaderConstant, 255, value, 1);
    return (unsigned)value[3];
}

SETTER(pixel_constant)
{
    DEVICE(t, SetPixelShaderConstant, 7, ((float[4]){ (float)variant }), 1);
}
GETTER(pixel_constant)
{
    float value[4];
    DEVICE(t, GetPixelShaderConstant, 7, value, 1);
    return (unsigned)value[0];
}

#define MEMBER(name, blocks)                  \
    {                                         \
#name, put_##name, got_##name, blocks \
    }

const struct member members[] = {
    MEMBER(render_state, IN_VERTEX_BLOCK | IN_PIXEL_BLOCK),
    MEMBER(stage_state, IN_PIXEL_BLOCK),
    MEMBER(texture, 0),
    MEMBER(stream, 0),
    MEMBER(indices, 0),
    MEMBER(matrix, 0),
    MEMBER(clip_plane, 0),
    MEMBER(viewport, 0),
    MEMBER(material, 0),
    MEMBER(light, IN_VERTEX_BLOCK),
    MEMBER(palette, 0),
    MEMBER(vertex_shader, IN_VERTEX_BLOCK),
    MEMBER(pixel_shader, IN_PIXEL_BLOCK),
    MEMBER(vertex_constant, IN_VERTEX_BLOCK),
    MEMBER(pixel_constant, IN_PIXEL_BLOCK),
};

const size_t member_count = ARRAY_SIZE(members);

void set_all_members(struct fixture *t, const struct bindings *b, unsigned variant)
{
    for (size_t i = 0; i < member_count; i++)
        members[i].set(t, b, variant);
}

void expect_all_members(struct fixture *t, const char *when, const struct bindings *b,
                        unsigned variant)
{
    for (size_t i = 0; i < member_count; i++)
        EXPECT_EQ(t, ROW("%s, %s", members[i].name, when), members[i].get(t, b), variant);
}
