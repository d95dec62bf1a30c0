/* A state that was seen before gets the program that it had then, and no other state does. */
#include "../pixel/probe.h"

static const struct probe grey = { .z = 0.5F, .diffuse = 0xff808080, .sets = { { 2.5F, 0.5F } } };

static void switch_lighting(struct fixture *t, bool on)
{
    set_state(t, D3DRS_LIGHTING, on);
}

static void switch_operation(struct fixture *t, bool on)
{
    set_stage(t, 0, D3DTSS_COLOROP, on ? D3DTOP_ADD : D3DTOP_SELECTARG2);
    set_stage(t, 0, D3DTSS_COLORARG1, D3DTA_DIFFUSE);
}

static void switch_texture(struct fixture *t, bool on)
{
    set_texture(t, 0, on ? solid_texture(t, 0xffff00ff) : NULL);
}

static void switch_addressing(struct fixture *t, bool on)
{
    set_texture(t, 0, solid_texture(t, 0xffffffff));
    set_stage(t, 0, D3DTSS_ADDRESSU, on ? D3DTADDRESS_BORDER : D3DTADDRESS_CLAMP);
}

/* The new shader gets the handle of the deleted one. */
static void switch_pixel_shader(struct fixture *t, bool on)
{
    DWORD handle;
    DEVICE(t, GetPixelShader, &handle);
    if (handle)
        DEVICE(t, DeletePixelShader, handle);
    use_pixel_shader(t, on ? "ps.1.1; mov r0, 1-v0.a" : "ps.1.1; mov r0, v0");
}

/* Without normals, only a light's ambient colour shows. */
static void set_light(struct fixture *t, DWORD index, D3DLIGHTTYPE type, float ambient)
{
    D3DLIGHT8 light = { type,
                        .Ambient = { ambient, ambient, ambient },
                        .Position = { 0, 0, 9 },
                        .Direction = { 0, 0, 1 },
                        .Range = 100,
                        .Attenuation0 = 1 };
    set_state(t, D3DRS_LIGHTING, TRUE);
    const D3DMATERIAL8 white = { .Ambient = { 1, 1, 1, 1 } };
    DEVICE(t, SetMaterial, &white);
    DEVICE(t, SetLight, index, &light);
    DEVICE(t, LightEnable, index, TRUE);
}

static void switch_light(struct fixture *t, bool on)
{
    set_light(t, 0, D3DLIGHT_POINT, 1);
    DEVICE(t, LightEnable, 0, on);
}

static void switch_light_type(struct fixture *t, bool on)
{
    set_light(t, 0, on ? D3DLIGHT_POINT : D3DLIGHT_DIRECTIONAL, on ? 1 : 0);
}

static void switch_twentieth_light(struct fixture *t, bool on)
{
    set_state(t, D3DRS_SOFTWAREVERTEXPROCESSING, TRUE);
    for (DWORD index = 0; index < 19; index++)
        set_light(t, index, D3DLIGHT_DIRECTIONAL, 0);
    set_light(t, 19, D3DLIGHT_POINT, 1);
    DEVICE(t, LightEnable, 19, on);
}

TEST(every_kind_of_input_counts, TAG_PIXEL)
{
    static const struct {
        const char *name;
        void (*set)(struct fixture *t, bool on);
        D3DCOLOR off, on;
    } rows[] = {
        { "a render state", switch_lighting, 0x808080, 0x000000 },
        { "a stage state", switch_operation, 0x808080, 0xffffff },
        { "a texture", switch_texture, 0x808080, 0x800080 },
        { "a sampler's state", switch_addressing, 0x808080, 0x000000 },
        { "a reused handle", switch_pixel_shader, 0x808080, 0x000000 },
        { "a light", switch_light, 0x000000, 0xffffff },
        { "a light's type", switch_light_type, 0x000000, 0xffffff },
        { "a late light", switch_twentieth_light, 0x000000, 0xffffff },
    };
    for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
        replace_device(t, D3DCREATE_MIXED_VERTEXPROCESSING, NULL);
        set_state(t, D3DRS_LIGHTING, FALSE);
        for (int turn = 0; turn < 4; turn++) {
            rows[i].set(t, turn % 2);
            clear_target(t, BACKGROUND);
            EXPECT_RGB(t, ROW("%s, turn %d", rows[i].name, turn), draw_probe(t, grey),
                       turn % 2 ? rows[i].on : rows[i].off, 1);
        }
    }
}

/* The filters are in the key only while there is a border, so changing them without one leaves the
 * program as it is. */
TEST(so_does_one_that_changed_while_it_did_not_matter, TAG_PIXEL)
{
    const struct probe at_edge = { .z = 0.5F, .diffuse = 0xffffffff, .sets = { { 0.75F, 0.5F } } };
    set_state(t, D3DRS_LIGHTING, FALSE);
    set_texture(t, 0, solid_texture(t, 0xffffffff));
    for (int turn = 0; turn < 4; turn++) {
        set_stage(t, 0, D3DTSS_ADDRESSU, D3DTADDRESS_CLAMP);
        set_stage(t, 0, D3DTSS_MAGFILTER, turn % 2 ? D3DTEXF_LINEAR : D3DTEXF_POINT);
        set_stage(t, 0, D3DTSS_ADDRESSU, D3DTADDRESS_BORDER);
        clear_target(t, BACKGROUND);
        EXPECT_RGB(t, ROW("turn %d", turn), draw_probe(t, at_edge), turn % 2 ? 0xbfbfbf : 0xffffff,
                   2);
    }
}
