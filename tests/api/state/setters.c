/* What setters and getters take, refuse and give back. */
#include "members.h"

#include <string.h>

TEST(null_pointers_and_numbers_out_of_range, TAG_OCTAVO)
{
    float floats[16] = { 0 };
    DWORD value;
    void *object;
    PALETTEENTRY palette[256] = { { 0 } };

    EXPECT_REFUSED(t, GetRenderState, ~0U, &value);
    EXPECT_REFUSED(t, GetRenderState, D3DRS_ZFUNC, NULL);
    EXPECT_REFUSED(t, GetTexture, 0, NULL);
    EXPECT_REFUSED(t, SetStreamSource, 16, NULL, 0);
    EXPECT_REFUSED(t, GetStreamSource, 16, (IDirect3DVertexBuffer8 **)&object, NULL);
    EXPECT_REFUSED(t, GetIndices, NULL, NULL);
    EXPECT_REFUSED(t, SetTransform, D3DTS_VIEW, NULL);
    EXPECT_REFUSED(t, SetViewport, NULL);
    EXPECT_REFUSED(t, SetMaterial, NULL);
    EXPECT_REFUSED(t, SetLight, 0, NULL);
    EXPECT_REFUSED(t, SetClipStatus, NULL);
    EXPECT_REFUSED(t, SetPaletteEntries, 65536, palette);
    EXPECT_REFUSED(t, SetPaletteEntries, 0, NULL);
    EXPECT_REFUSED(t, SetCurrentTexturePalette, 65536);
    EXPECT_REFUSED(t, SetVertexShaderConstant, 255, floats, 2);
    EXPECT_REFUSED(t, SetVertexShaderConstant, 2, floats, ~0U);
    EXPECT_REFUSED(t, GetVertexShaderConstant, 256, floats, 1);
    EXPECT_REFUSED(t, SetPixelShaderConstant, 7, floats, 2);
    EXPECT_REFUSED(t, SetPixelShaderConstant, 0, NULL, 1);
    EXPECT_REFUSED(t, ValidateDevice, NULL);
}

TEST(obsolete_and_unknown_states_are_tolerated)
{
    static const D3DRENDERSTATETYPE obsolete[] = { D3DRS_ZVISIBLE, D3DRS_LINEPATTERN,
                                                   D3DRS_EDGEANTIALIAS };
    for (size_t i = 0; i < ARRAY_SIZE(obsolete); i++) {
        set_state(t, obsolete[i], 0x50001);
        EXPECT_EQ(t, "", get_state(t, obsolete[i]), 0x50001);
    }
    set_stage(t, 0, D3DTSS_MAGFILTER, D3DTEXF_GAUSSIANCUBIC);
    EXPECT_EQ(t, "", get_stage(t, 0, D3DTSS_MAGFILTER), D3DTEXF_GAUSSIANCUBIC);

    set_state(t, 4, TRUE);    /* Direct3D 7's perspective correction */
    set_state(t, 174, FALSE); /* Direct3D 9's scissor test */
    set_stage(t, 8, D3DTSS_COLOROP, D3DTOP_DISABLE);
}

TEST(software_vertex_processing_is_fixed_unless_mixed)
{
    static const struct {
        DWORD behavior, initial, toggled;
    } cases[] = {
        { D3DCREATE_HARDWARE_VERTEXPROCESSING, FALSE, FALSE },
        { D3DCREATE_SOFTWARE_VERTEXPROCESSING, TRUE, TRUE },
        { D3DCREATE_MIXED_VERTEXPROCESSING, FALSE, TRUE },
    };
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        const char *row = ROW("behaviour %#lx", cases[i].behavior);
        replace_device(t, cases[i].behavior, NULL);
        EXPECT_EQ(t, row, get_state(t, D3DRS_SOFTWAREVERTEXPROCESSING), cases[i].initial);
        set_state(t, D3DRS_SOFTWAREVERTEXPROCESSING, !cases[i].initial);
        EXPECT_EQ(t, row, get_state(t, D3DRS_SOFTWAREVERTEXPROCESSING), cases[i].toggled);
    }
}

TEST(a_pure_device_draws_but_answers_little)
{
    replace_device(t, D3DCREATE_HARDWARE_VERTEXPROCESSING | D3DCREATE_PUREDEVICE, NULL);
    DEVICE(t, LightEnable, 0, TRUE);
    void *out = scratch(t, 256);
    EXPECT_REFUSED(t, GetRenderState, D3DRS_ZFUNC, out);
    EXPECT_REFUSED(t, GetTextureStageState, 0, D3DTSS_COLOROP, out);
    EXPECT_REFUSED(t, GetTransform, D3DTS_VIEW, out);
    EXPECT_REFUSED(t, GetMaterial, out);
    EXPECT_REFUSED(t, GetLight, 0, out);
    EXPECT_REFUSED(t, GetLightEnable, 0, out);
    EXPECT_REFUSED(t, GetClipPlane, 0, out);
    EXPECT_REFUSED(t, GetVertexShaderConstant, 0, out, 1);
    EXPECT_REFUSED(t, GetPixelShaderConstant, 0, out, 1);
    DEVICE(t, GetViewport, out);

    set_state(t, D3DRS_LIGHTING, FALSE);
    draw_full_quad(t, 0, 0xFF4080C0);
    EXPECT_RGB(t, "", read_center_pixel(t), 0x4080C0, 0);
}

TEST(validation_needs_no_vertex_format)
{
    DWORD passes = 0, format = 1;
    DEVICE(t, ValidateDevice, &passes);
    EXPECT_EQ(t, "", passes, 1);
    DEVICE(t, GetVertexShader, &format);
    EXPECT_EQ(t, "none is invented", format, 0);

    set_stage(t, 2, D3DTSS_COLOROP, 99);
    DEVICE(t, ValidateDevice, &passes);
    set_stage(t, 1, D3DTSS_COLOROP, D3DTOP_ADD);
    EXPECT_HR(t, "", IDirect3DDevice8_ValidateDevice(t->device, &passes),
              D3DERR_UNSUPPORTEDCOLOROPERATION);
    set_stage(t, 0, D3DTSS_ALPHAOP, 0);
    EXPECT_HR(t, "", IDirect3DDevice8_ValidateDevice(t->device, &passes),
              D3DERR_UNSUPPORTEDALPHAOPERATION);
}

TEST(multiplying_puts_the_argument_first_and_is_not_recorded)
{
    D3DMATRIX scale = identity_matrix(), shift = identity_matrix(), product;
    scale._11 = 3;
    shift._41 = 5;
    DEVICE(t, SetTransform, D3DTS_TEXTURE7, &scale);
    DEVICE(t, BeginStateBlock);
    DEVICE(t, MultiplyTransform, D3DTS_TEXTURE7, &shift);
    DEVICE(t, GetTransform, D3DTS_TEXTURE7, &product);
    EXPECT_NEAR(t, "", product._11, 3, 0);
    EXPECT_NEAR(t, "", product._41, 15, 0);
}

TEST(lights_take_any_index)
{
    static const D3DLIGHT8 implied = { D3DLIGHT_DIRECTIONAL, .Diffuse = { 1, 1, 1, 0 },
                                       .Direction = { 0, 0, 1 } };
    static const D3DLIGHT8 lamp = { D3DLIGHT_POINT, .Range = 7, .Attenuation0 = 1 };
    static const DWORD indices[] = { 0, 63, 100000, 0xFFFFFFFE };
    for (size_t i = 0; i < ARRAY_SIZE(indices); i++) {
        const char *row = ROW("light %lu", indices[i]);
        D3DLIGHT8 light;
        BOOL enabled;
        EXPECT_REFUSED(t, GetLight, indices[i], &light);
        EXPECT_REFUSED(t, GetLightEnable, indices[i], &enabled);
        DEVICE(t, SetLight, indices[i], &lamp);
        DEVICE(t, GetLight, indices[i], &light);
        EXPECT_BYTES(t, row, &light, &lamp, sizeof light);
        DEVICE(t, GetLightEnable, indices[i], &enabled);
        EXPECT_EQ(t, row, enabled, FALSE);
        DEVICE(t, LightEnable, indices[i], TRUE);
        DEVICE(t, GetLightEnable, indices[i], &enabled);
        EXPECT_EQ(t, row, enabled, 128);

        DEVICE(t, LightEnable, indices[i] + 1, FALSE);
        DEVICE(t, GetLight, indices[i] + 1, &light);
        EXPECT_BYTES(t, row, &light, &implied, sizeof light);
    }
}

TEST(exactly_the_enabled_lights_shine, TAG_PIXEL)
{
    DEVICE(t, SetMaterial, (&(D3DMATERIAL8){ .Ambient = { 1, 1, 1, 1 } }));
    for (DWORD i = 0; i < 8; i++) {
        D3DLIGHT8 light = { D3DLIGHT_DIRECTIONAL, .Ambient.b = (float)(1 << i) / 255,
                            .Direction.z = 1 };
        DEVICE(t, SetLight, i * 20, &light);
    }
    for (DWORD step = 0, enabled = 0; step < 40; step++) {
        DWORD i = random_below(t, 8);
        enabled ^= 1U << i;
        DEVICE(t, LightEnable, i * 20, enabled >> i & 1);
        draw_full_quad(t, 0, 0);
        EXPECT_RGB(t, ROW("step %lu", step), read_center_pixel(t), enabled, 0);
    }
}

TEST(unbinding_keeps_the_stride_and_user_draws_clear_it)
{
    static const float triangle[9];
    struct bindings b = make_bindings(t);
    IDirect3DVertexBuffer8 *vertices;
    IDirect3DIndexBuffer8 *indices;
    UINT stride, base;
    DEVICE(t, SetStreamSource, 0, b.vertices[1], 12);
    EXPECT_REFERENCES(t, "a binding is not counted", b.vertices[1], 1);
    DEVICE(t, SetStreamSource, 0, NULL, 40);
    DEVICE(t, GetStreamSource, 0, &vertices, &stride);
    EXPECT(t, "unbound", !released(vertices) && stride == 12);

    DEVICE(t, SetVertexShader, D3DFVF_XYZ);
    DEVICE(t, SetStreamSource, 0, b.vertices[1], 12);
    DEVICE(t, SetIndices, b.indices[1], 5);
    draw_vertices(t, D3DPT_TRIANGLELIST, 1, triangle, 12);
    DEVICE(t, GetStreamSource, 0, &vertices, &stride);
    DEVICE(t, GetIndices, &indices, &base);
    EXPECT(t, "after a plain draw", !released(vertices) && stride == 0);
    EXPECT(t, "after a plain draw", released(indices) == b.indices[1] && base == 5);

    DEVICE(t, DrawIndexedPrimitiveUP, D3DPT_TRIANGLELIST, 0, 3, 1, ((WORD[]){ 0, 1, 2 }),
           D3DFMT_INDEX16, triangle, 12);
    DEVICE(t, GetIndices, &indices, &base);
    EXPECT(t, "after an indexed draw", !released(indices) && base == 0);
}

TEST(objects_of_the_wrong_kind_are_not_bound, TAG_OCTAVO)
{
    struct bindings b = make_bindings(t);
    set_all_members(t, &b, 1);
    EXPECT_REFUSED(t, SetTexture, 7, (void *)b.vertices[2]);
    EXPECT_REFUSED(t, SetStreamSource, 15, (void *)b.indices[2], 4);
    EXPECT_REFUSED(t, SetIndices, (void *)b.textures[2], 0);
    expect_all_members(t, "after refusals", &b, 1);
}

TEST(palettes_start_white_and_outlast_a_reset, TAG_OCTAVO)
{
    PALETTEENTRY white[256], given[256], read[256];
    memset(white, 0xFF, sizeof white);
    for (size_t i = 0; i < sizeof given; i++)
        ((BYTE *)given)[i] = (BYTE)random_u32(t);
    DEVICE(t, SetPaletteEntries, 65535, given);
    D3DPRESENT_PARAMETERS parameters = default_parameters(t);
    DEVICE(t, Reset, &parameters);
    DEVICE(t, GetPaletteEntries, 65535, read);
    EXPECT_BYTES(t, "", read, given, sizeof read);
    DEVICE(t, GetPaletteEntries, 16383, read);
    EXPECT_BYTES(t, "", read, white, sizeof read);
}
