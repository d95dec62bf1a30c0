/* No draw waits for the compiler: these tests stop it, and draw looks that it has never seen. */
#include "../display/desktop.h"
#include "../pixel/probe.h"
#include "cells.h"
#include "harness/vulkan_spy.h"

#include <stdlib.h>
#include <string.h>

enum { QUIET_TIME = 1000, PATIENCE = 20000 };

static bool will_hold;
static atomic_bool held, waited_for;

static void hold_back(void)
{
    for (DWORD start = GetTickCount(); held && !waited_for; Sleep(5))
        waited_for = GetTickCount() - start > PATIENCE;
}

/* What a game's loading screen gives time for. The compiler is then stopped, if it is to be. */
static void finish_loading(void)
{
    for (int quiet = 0; will_hold && quiet < QUIET_TIME; Sleep(10))
        quiet = vulkan_spy.compiling ? 0 : quiet + 10;
    held = will_hold;
}

static bool acts_old(void)
{
    const char *roles = getenv("ACTING_GPU");
    return roles && strstr(roles, "old");
}

static void start_game(struct fixture *t)
{
    replace_device(t, D3DCREATE_HARDWARE_VERTEXPROCESSING, NULL);
    present(t);
}

static void expect_no_wait(struct fixture *t, void (*play)(struct fixture *t))
{
    char folder[MAX_PATH];
    REQUIRE(t, GetCurrentDirectoryA(sizeof folder, folder) &&
                   SetEnvironmentVariableA("LOCALAPPDATA", folder));
    spy_on_vulkan(t);
    vulkan_spy.before_pipeline = hold_back;
    /* Without dynamic state, only the cache of an earlier run tells what to prepare. */
    bool second_run = acts_old();
    if (second_run) {
        start_game(t);
        play(t);
    }

    will_hold = true;
    start_game(t);
    play(t);
    EXPECT(t, "", held && !waited_for);
    unsigned before = vulkan_spy.pipelines;
    held = false;
    for (int i = 0; !second_run && i < PATIENCE / 10 && vulkan_spy.pipelines == before; i++)
        Sleep(10);
    EXPECT(t, "the looks were new", second_run || vulkan_spy.pipelines > before);
}

#define COMPILING_TEST(name)                                                         \
    static void play_##name(struct fixture *t);                                      \
    TEST(name, TAG_SLOW | TAG_NO_DEVICE | TAG_OCTAVO, .config = "pipeline_cache=on", \
         .acting = "compile=10")                                                     \
    {                                                                                \
        expect_no_wait(t, play_##name);                                              \
    }                                                                                \
    static void play_##name(struct fixture *t)

COMPILING_TEST(new_programs_blends_depth_states_and_vertex_formats)
{
    struct flat_vertex vertices[6];
    finish_loading();

    draw_rect(t, cell_area(0), 0.5F, cell_color(0));
    set_state(t, D3DRS_ALPHABLENDENABLE, TRUE);
    set_state(t, D3DRS_DESTBLEND, D3DBLEND_ONE);
    draw_rect(t, cell_area(1), 0.5F, cell_color(1));
    set_state(t, D3DRS_ZFUNC, D3DCMP_ALWAYS);
    set_state(t, D3DRS_STENCILENABLE, TRUE);
    draw_rect(t, cell_area(2), 0.5F, cell_color(2));
    put_cell(vertices, 3, cell_color(3));
    DEVICE(t, SetVertexShader, FLAT_FVF);
    draw_vertices(t, D3DPT_TRIANGLELIST, 2, vertices, sizeof *vertices);
    use_pixel_shader(t, "ps.1.1; mov r0, v0");
    draw_rect(t, cell_area(4), 0.5F, cell_color(4));
    expect_cells(t, "", 5);
}

COMPILING_TEST(the_second_frame_of_a_game_that_loads_nothing)
{
    draw_rect(t, cell_area(0), 0.5F, cell_color(0));
    present(t);
    if (acts_old())
        finish_loading();
    held = will_hold;

    use_pixel_shader(t, "ps.1.1; mov r0, v0.a; mov r0.rgb, v0");
    draw_rect(t, cell_area(0), 0.5F, cell_color(0));
    draw_rect(t, cell_area(1), 0.5F, cell_color(1));
    expect_cells(t, "", 2);
}

COMPILING_TEST(new_pairs_of_targets)
{
    IDirect3DSurface8 *color, *depth, *smooth;
    DEVICE(t, CreateRenderTarget, TARGET_SIZE, TARGET_SIZE, D3DFMT_R5G6B5, 0, FALSE, &color);
    DEVICE(t, CreateDepthStencilSurface, TARGET_SIZE, TARGET_SIZE, D3DFMT_D16, 0, &depth);
    DEVICE(t, CreateRenderTarget, TARGET_SIZE, TARGET_SIZE, D3DFMT_X8R8G8B8, 4, FALSE, &smooth);
    IDirect3DSurface8 *pairs[][2] = {
        { NULL, own(t, depth) }, { own(t, color), depth }, { color, NULL }, { own(t, smooth), NULL }
    };
    finish_loading();

    for (size_t i = 0; i < ARRAY_SIZE(pairs); i++) {
        DEVICE(t, SetRenderTarget, pairs[i][0], pairs[i][1]);
        clear_target(t, 0);
        draw_rect(t, (RECT){ 0, 0, TARGET_SIZE, TARGET_SIZE }, 0.5F, 0x00ff00);
        EXPECT_RGB(t, ROW("pair %zu", i), read_center_pixel(t), 0x00ff00, 0);
    }
    set_state(t, D3DRS_MULTISAMPLEMASK, 5);
    draw_rect(t, (RECT){ 0, 0, TARGET_SIZE, TARGET_SIZE }, 0.5F, 0);
    EXPECT_RGB(t, "a sample mask", read_center_pixel(t), 0x008000, 1);
}

COMPILING_TEST(a_shader_that_writes_depth)
{
    use_pixel_shader(t,
                     "ps.1.4; def c0, 0.25, 1, 0, 0; mov r5, c0; phase; texdepth r5; mov r0, v0");
    finish_loading();

    draw_rect(t, cell_area(0), 0.75F, cell_color(0));
    DEVICE(t, SetPixelShader, 0);
    draw_rect(t, cell_area(0), 0.5F, 0);
    expect_cells(t, "hidden by the depth that was written", 1);
}

COMPILING_TEST(the_back_buffer_without_its_depth_buffer)
{
    IDirect3DSurface8 *depth;
    DEVICE(t, GetDepthStencilSurface, &depth);
    own(t, depth);
    finish_loading();

    DEVICE(t, SetRenderTarget, NULL, NULL);
    draw_rect(t, cell_area(0), 0.5F, cell_color(0));
    expect_cells(t, "", 1);
}

TEST(an_interpreter_that_would_not_pay_is_not_compiled, TAG_ALONE | TAG_NO_DEVICE | TAG_OCTAVO,
     .acting = "old")
{
    enum { STATES = 8, OTHER_PIPELINES = 2 };
    spy_on_vulkan(t);
    replace_device(t, D3DCREATE_HARDWARE_VERTEXPROCESSING, NULL);
    for (DWORD mask = 1; mask <= STATES; mask++) {
        set_state(t, D3DRS_COLORWRITEENABLE, mask);
        draw_rect(t, cell_area(0), 0.5F, cell_color(0));
    }
    will_hold = true;
    finish_loading();
    EXPECT(t, "",
           vulkan_spy.pipelines >= STATES && vulkan_spy.pipelines <= STATES + OTHER_PIPELINES);
}

TEST(one_pipeline_serves_every_stride, TAG_ALONE | TAG_NO_DEVICE | TAG_OCTAVO)
{
    enum { STRIDES = 8 };
    static const float nothing[3 * (3 + STRIDES)];
    spy_on_vulkan(t);
    use_options(t, "interpreter=never;pipeline_cache=off");
    replace_device(t, D3DCREATE_HARDWARE_VERTEXPROCESSING, NULL);
    DEVICE(t, SetVertexShader, D3DFVF_XYZ);
    unsigned before = vulkan_spy.pipelines;
    for (unsigned i = 0; i < STRIDES; i++)
        draw_vertices(t, D3DPT_TRIANGLELIST, 1, nothing, (3 + i) * sizeof *nothing);
    EXPECT_EQ(t, "", vulkan_spy.pipelines - before, acts_old() ? STRIDES : 1);
}
