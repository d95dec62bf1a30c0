/* Programs that a game keeps changing between get one pipeline; none of that may show. */
#include "../pixel/probe.h"
#include "cells.h"
#include "harness/vulkan_spy.h"

#include <stdio.h>

enum { PATIENCE = 20000, FEW_BINDS = 8 };

/* Sets up the look with this number, so that it draws the colour. */
typedef void look_function(struct fixture *t, const DWORD *handles, unsigned look, D3DCOLOR color);

/* Returns how often a pipeline was bound. */
static unsigned draw_cells(struct fixture *t, look_function *set_look, const DWORD *handles,
                           unsigned looks)
{
    unsigned before = vulkan_spy.pipeline_binds;
    clear_target(t, 0);
    for (unsigned cell = 0; cell < CELL_COUNT; cell++) {
        struct flat_vertex vertices[6];
        put_cell(vertices, cell, cell_color(cell));
        set_look(t, handles, cell % looks, cell_color(cell));
        DEVICE(t, DrawPrimitiveUP, D3DPT_TRIANGLELIST, 2, vertices, sizeof *vertices);
    }
    expect_cells(t, ROW("%u looks", looks), CELL_COUNT);
    return vulkan_spy.pipeline_binds - before;
}

static void draw_until_joined(struct fixture *t, look_function *set_look, const DWORD *handles,
                              unsigned looks)
{
    unsigned binds = draw_cells(t, set_look, handles, looks);
    if (!vulkan_spy.has_catalogue)
        return;
    for (DWORD start = GetTickCount(); binds > FEW_BINDS && GetTickCount() - start < PATIENCE;) {
        Sleep(20);
        binds = draw_cells(t, set_look, handles, looks);
    }
    REQUIRE(t, binds <= FEW_BINDS);
}

/* A software driver gets no joints. */
static void call_it_a_gpu(VkPhysicalDeviceProperties *properties)
{
    properties->deviceType = VK_PHYSICAL_DEVICE_TYPE_INTEGRATED_GPU;
}

static void start_game(struct fixture *t)
{
    spy_on_vulkan(t);
    vulkan_spy.disguise = call_it_a_gpu;
    replace_device(t, D3DCREATE_HARDWARE_VERTEXPROCESSING, NULL);
    DEVICE(t, SetVertexShader, FLAT_FVF);
}

/* Only the register with the look's number holds the colour. */
static void fill_registers(float registers[3][4], unsigned look, D3DCOLOR color)
{
    for (unsigned i = 0; i < 3; i++)
        for (int channel = 0; channel < 4; channel++)
            registers[i][channel] = color_channel(i == look ? color : ~color, channel);
}

static void set_pixel_shader(struct fixture *t, const DWORD *handles, unsigned look, D3DCOLOR color)
{
    float registers[3][4];
    fill_registers(registers, look, color);
    DEVICE(t, SetPixelShader, handles[look]);
    DEVICE(t, SetPixelShaderConstant, 0, registers, 3);
}

static DWORD make_pixel_shader(struct fixture *t, const char *text)
{
    DWORD handle;
    use_pixel_shader(t, text);
    DEVICE(t, GetPixelShader, &handle);
    return handle;
}

#define JOINING_TEST(name) \
    TEST(name, TAG_PIXEL | TAG_SLOW | TAG_NO_DEVICE | TAG_OCTAVO, .config = "interpreter=never")

JOINING_TEST(pixel_shaders_in_turn)
{
    start_game(t);
    DWORD handles[] = { make_pixel_shader(t, "ps.1.1; mov r0, c0"),
                        make_pixel_shader(t, "ps.1.1; mov r0, c1"),
                        make_pixel_shader(t, "ps.1.1; mov r0, c2") };
    draw_until_joined(t, set_pixel_shader, handles, 2);
    draw_until_joined(t, set_pixel_shader, handles, 3);
    set_state(t, D3DRS_ZFUNC, D3DCMP_ALWAYS);
    draw_until_joined(t, set_pixel_shader, handles, 3);
}

/* Deleted shaders' programs go when 128 others have followed them. */
JOINING_TEST(the_others_outlive_a_part)
{
    start_game(t);
    DWORD handles[] = { make_pixel_shader(t, "ps.1.1; mov r0, c0"),
                        make_pixel_shader(t, "ps.1.1; mov r0, c1") };
    draw_until_joined(t, set_pixel_shader, handles, 2);
    DEVICE(t, DeletePixelShader, handles[1]);

    DWORD others[130];
    unsigned count = vulkan_spy.has_catalogue ? ARRAY_SIZE(others) : 0;
    for (unsigned i = 0; i < count; i++) {
        char text[64];
        (void)snprintf(text, sizeof text, "ps.1.1; def c7, %u, 0, 0, 0; mov r0, v0", i);
        others[i] = make_pixel_shader(t, text);
        draw_rect(t, cell_area(0), 0.5F, 0);
    }
    DEVICE(t, SetVertexShader, FLAT_FVF);
    for (unsigned i = 0; i < count; i++) {
        DEVICE(t, DeletePixelShader, others[i]);
        draw_cells(t, set_pixel_shader, handles, 1);
    }
    handles[1] = make_pixel_shader(t, "ps.1.1; mov r0, c1");
    draw_until_joined(t, set_pixel_shader, handles, 2);
}

static void set_cascade(struct fixture *t, const DWORD *handles, unsigned look, D3DCOLOR color)
{
    (void)handles;
    (void)color;
    set_texture(t, 0, solid_texture(t, look ? 0xff000000 : 0xffffffff));
    set_stage(t, 0, D3DTSS_COLOROP, look ? D3DTOP_ADD : D3DTOP_MODULATE);
}

JOINING_TEST(stage_states_in_turn)
{
    start_game(t);
    draw_until_joined(t, set_cascade, NULL, 2);
}

static void set_vertex_shader(struct fixture *t, const DWORD *handles, unsigned look,
                              D3DCOLOR color)
{
    static const float to_clip[2][4] = { { 2.0F / TARGET_SIZE, -2.0F / TARGET_SIZE, 1, 1 },
                                         { -1, 1, 0, 0 } };
    float registers[3][4];
    fill_registers(registers, look, color);
    DEVICE(t, SetVertexShader, handles[look]);
    DEVICE(t, SetVertexShaderConstant, 0, registers, 3);
    DEVICE(t, SetVertexShaderConstant, 4, to_clip, 2);
}

JOINING_TEST(vertex_shaders_in_turn)
{
    static const DWORD declaration[] = { D3DVSD_STREAM(0), D3DVSD_REG(0, D3DVSDT_FLOAT4),
                                         D3DVSD_END() };
    static const char *const texts[] = {
        "vs.1.1; mov r0, c5; mad oPos, v0, c4, r0; mov oD0, c0",
        "vs.1.1; mul r0, v0, c4; add oPos, r0, c5; mov oD0, c1",
    };
    start_game(t);
    DWORD handles[ARRAY_SIZE(texts)];
    for (size_t i = 0; i < ARRAY_SIZE(texts); i++) {
        use_vertex_shader(t, declaration, texts[i]);
        DEVICE(t, GetVertexShader, &handles[i]);
    }
    draw_until_joined(t, set_vertex_shader, handles, 2);
}
