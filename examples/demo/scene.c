/* One frame: sky, temple, knot and sparks in fixed function, once mirrored and once upright. */
#include "demo.h"

#include <string.h>

enum { COLUMNS = 10, LAMPS = 3, SPARKS = 500 };
enum { MESH_FVF = D3DFVF_XYZ | D3DFVF_NORMAL | D3DFVF_TEX1 };

struct sprite {
    D3DVECTOR position;
    float size;
    D3DCOLOR color;
};

static const D3DMATRIX IDENTITY = { ._11 = 1, ._22 = 1, ._33 = 1, ._44 = 1 };
static const D3DCOLORVALUE LAMP_COLORS[LAMPS] = { { 1, 0.62f, 0.22f, 1 },
                                                  { 0.2f, 0.75f, 1, 1 },
                                                  { 1, 0.45f, 0.2f, 1 } };

static struct mesh steps, temple_floor, column, cornice, knot, dome;
static IDirect3DBaseTexture8 *sky, *marble, *glow;

static void set_float_state(D3DRENDERSTATETYPE state, float value)
{
    DWORD bits;
    memcpy(&bits, &value, sizeof bits);
    DEVICE(SetRenderState, state, bits);
}

static void set_directional_light(DWORD index, D3DVECTOR towards, D3DCOLORVALUE color)
{
    D3DLIGHT8 light = { .Type = D3DLIGHT_DIRECTIONAL,
                        .Diffuse = color,
                        .Specular = color,
                        .Direction = { -towards.x, -towards.y, -towards.z } };
    DEVICE(SetLight, index, &light);
    DEVICE(LightEnable, index, TRUE);
}

void scene_create(void)
{
    steps = make_steps();
    temple_floor = make_floor();
    column = make_column();
    cornice = make_cornice();
    knot = make_knot();
    dome = make_dome();
    sky = make_sky();
    marble = make_marble();
    glow = make_glow();
    water_create();

    for (DWORD stage = 0; stage < 3; stage++) {
        DEVICE(SetTextureStageState, stage, D3DTSS_MAGFILTER, D3DTEXF_LINEAR);
        DEVICE(SetTextureStageState, stage, D3DTSS_MINFILTER, D3DTEXF_LINEAR);
        DEVICE(SetTextureStageState, stage, D3DTSS_MIPFILTER, D3DTEXF_LINEAR);
    }
    set_directional_light(LAMPS, TOWARDS_SUN, (D3DCOLORVALUE){ 1.5f, 0.85f, 0.42f, 1 });
    set_directional_light(LAMPS + 1, (D3DVECTOR){ 0.7f, 0.6f, -0.4f },
                          (D3DCOLORVALUE){ 0.2f, 0.19f, 0.34f, 1 });
    DEVICE(SetRenderState, D3DRS_AMBIENT, 0x261e34);
    set_float_state(D3DRS_POINTSCALE_A, 0);
    set_float_state(D3DRS_POINTSCALE_C, 1);
    DEVICE(SetRenderState, D3DRS_SRCBLEND, D3DBLEND_ONE);
    DEVICE(SetRenderState, D3DRS_DESTBLEND, D3DBLEND_ONE);
}

static D3DVECTOR lamp_position(int lamp, float time)
{
    float turns = (float)lamp / LAMPS + 0.03f * time;
    return on_circle(turns, 2.1f, 2.1f + 0.9f * sinf(2 * TAU * turns + (float)lamp));
}

static void move_lamps(float time)
{
    for (int i = 0; i < LAMPS; i++) {
        D3DLIGHT8 light = {
            .Type = D3DLIGHT_POINT,
            .Diffuse = LAMP_COLORS[i],
            .Specular = LAMP_COLORS[i],
            .Position = lamp_position(i, time),
            .Range = 20,
            .Attenuation0 = 0.5f,
            .Attenuation2 = 0.2f,
        };
        DEVICE(SetLight, i, &light);
        DEVICE(LightEnable, i, TRUE);
    }
}

static void use_texture(IDirect3DBaseTexture8 *texture, D3DTEXTUREOP operation, DWORD source,
                        D3DTEXTURETRANSFORMFLAGS count, D3DMATRIX transform)
{
    DEVICE(SetTexture, 0, texture);
    DEVICE(SetTextureStageState, 0, D3DTSS_COLOROP, operation);
    DEVICE(SetTextureStageState, 0, D3DTSS_TEXCOORDINDEX, source);
    DEVICE(SetTextureStageState, 0, D3DTSS_TEXTURETRANSFORMFLAGS, count);
    DEVICE(SetTransform, D3DTS_TEXTURE0, &transform);
}

/* Generated coordinates are in camera space, and the sky is in the world's. */
static void use_sky(const struct camera *camera, D3DTEXTUREOP operation, DWORD source)
{
    D3DMATRIX rotation = camera->view;
    rotation._41 = rotation._42 = rotation._43 = 0;
    use_texture(sky, operation, source, D3DTTFF_COUNT3, transpose(rotation));
}

static void draw_at(const struct mesh *mesh, D3DMATRIX world)
{
    DEVICE(SetTransform, D3DTS_WORLD, &world);
    draw_mesh(mesh);
}

static void draw_marble(const struct mesh *mesh, D3DMATRIX world, float slabs_round,
                        float slabs_along)
{
    D3DMATRIX tiling = { ._11 = slabs_round, ._22 = slabs_along, ._33 = 1, ._44 = 1 };
    use_texture(marble, D3DTOP_MODULATE, D3DTSS_TCI_PASSTHRU, D3DTTFF_COUNT2, tiling);
    draw_at(mesh, world);
}

static void draw_temple(void)
{
    static const D3DMATERIAL8 stone = { .Diffuse = { 1, 1, 1, 1 },
                                        .Ambient = { 1, 1, 1, 1 },
                                        .Specular = { 0.25f, 0.25f, 0.25f, 1 },
                                        .Power = 12 };
    DEVICE(SetMaterial, &stone);
    draw_marble(&steps, IDENTITY, 30, 2.5f);
    draw_marble(&temple_floor, IDENTITY, 20, 4);
    draw_marble(&cornice, placement(0, (D3DVECTOR){ 0, FLOOR_HEIGHT + COLUMN_HEIGHT, 0 }), 20, 3);
    for (int i = 0; i < COLUMNS; i++) {
        float turns = (float)i / COLUMNS;
        draw_marble(&column, placement(turns, on_circle(turns, COLONNADE_RADIUS, FLOOR_HEIGHT)), 1,
                    6);
    }
}

static void draw_knot(const struct camera *camera, float time)
{
    static const D3DMATERIAL8 gold = { .Diffuse = { 0.5f, 0.35f, 0.1f, 1 },
                                       .Emissive = { 0.8f, 0.5f, 0.14f, 1 },
                                       .Specular = { 1, 0.85f, 0.55f, 1 },
                                       .Power = 24 };
    DEVICE(SetMaterial, &gold);
    use_sky(camera, D3DTOP_MODULATE4X, D3DTSS_TCI_CAMERASPACEREFLECTIONVECTOR);
    draw_at(&knot, placement(0.04f * time - 0.45f, (D3DVECTOR){ 0, 2.35f + 0.1f * sinf(time), 0 }));
}

/* Sparks spiral up and outwards from the floor, and fade. */
static struct sprite spark(unsigned index, float time)
{
    float age = fmodf(random_fraction(4 * index) + 0.05f * time, 1),
          reach = random_fraction(4 * index + 1);
    float light = smooth_step(0, 0.1f, age) * (1 - age);
    return (struct sprite){
        on_circle(random_fraction(4 * index + 2) + 0.4f * age, 0.5f + reach * (2 + 7 * age * reach),
                  FLOOR_HEIGHT + 7 * age * (1.1f - 0.7f * reach)),
        0.14f + 0.36f * powf(random_fraction(4 * index + 3), 3),
        D3DCOLOR_COLORVALUE(light, 0.7f * light, 0.3f * light, 1),
    };
}

static void set_sprite_states(BOOL on)
{
    DEVICE(SetRenderState, D3DRS_POINTSPRITEENABLE, on);
    DEVICE(SetRenderState, D3DRS_POINTSCALEENABLE, on);
    DEVICE(SetRenderState, D3DRS_ALPHABLENDENABLE, on);
    DEVICE(SetRenderState, D3DRS_ZWRITEENABLE, !on);
}

static void draw_sprites(float time)
{
    struct sprite sprites[SPARKS + 2 * LAMPS], *next = sprites;
    for (unsigned i = 0; i < SPARKS; i++)
        *next++ = spark(i, time);
    for (int i = 0; i < LAMPS; i++) {
        D3DCOLORVALUE color = LAMP_COLORS[i];
        *next++ = (struct sprite){ lamp_position(i, time), 2.6f,
                                   D3DCOLOR_COLORVALUE(color.r, color.g, color.b, 1) };
        *next++ = (struct sprite){ lamp_position(i, time), 1, 0xffffffff };
    }

    DEVICE(SetVertexShader, D3DFVF_XYZ | D3DFVF_PSIZE | D3DFVF_DIFFUSE);
    DEVICE(SetTransform, D3DTS_WORLD, &IDENTITY);
    use_texture(glow, D3DTOP_MODULATE, D3DTSS_TCI_PASSTHRU, D3DTTFF_DISABLE, IDENTITY);
    set_sprite_states(TRUE);
    DEVICE(DrawPrimitiveUP, D3DPT_POINTLIST, ARRAYSIZE(sprites), sprites, sizeof sprites[0]);
    set_sprite_states(FALSE);
}

static void set_lighting(BOOL on)
{
    DEVICE(SetRenderState, D3DRS_LIGHTING, on);
    DEVICE(SetRenderState, D3DRS_SPECULARENABLE, on);
}

static void draw_solids(const struct camera *camera, float time)
{
    DEVICE(Clear, 0, NULL, D3DCLEAR_TARGET | D3DCLEAR_ZBUFFER | D3DCLEAR_STENCIL, 0, 1, 0);
    DEVICE(SetTransform, D3DTS_VIEW, &camera->view);
    DEVICE(SetTransform, D3DTS_PROJECTION, &camera->projection);
    DEVICE(SetVertexShader, MESH_FVF);
    set_lighting(TRUE);
    draw_temple();
    draw_knot(camera, time);
    set_lighting(FALSE);
    use_sky(camera, D3DTOP_SELECTARG1, D3DTSS_TCI_CAMERASPACEPOSITION);
    draw_at(&dome, IDENTITY);
}

void scene_draw(float time)
{
    static const D3DMATRIX upside_down = { ._11 = 1, ._22 = -1, ._33 = 1, ._44 = 1 };
    struct camera camera = {
        .eye = on_circle(0.72f + 0.04f * sinf(0.09f * time), 12.5f, 1.9f),
        .projection = perspective(1.9f, (float)WIDTH / HEIGHT, 1, 1000),
    };
    camera.view = look_at(camera.eye, (D3DVECTOR){ -1.1f, 1.6f, 0 });
    struct camera mirrored = camera;
    mirrored.view = multiply(upside_down, camera.view);
    move_lamps(time);

    DEVICE(BeginScene);
    water_begin_reflection();
    draw_solids(&mirrored, time);
    draw_sprites(time);
    water_end_reflection();

    draw_solids(&camera, time);
    use_texture(NULL, D3DTOP_MODULATE, D3DTSS_TCI_PASSTHRU, D3DTTFF_DISABLE, IDENTITY);
    water_draw(&camera, time);
    draw_sprites(time);
    DEVICE(EndScene);
}
