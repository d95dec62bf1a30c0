/* Options that show in files, or in what is asked of Vulkan. */
#include "options.h"
#include "support/assemble.h"
#include "harness/vulkan_spy.h"

#include <string.h>

enum { SPYING = TAG_ALONE | TAG_NO_DEVICE | TAG_OCTAVO };

TEST(trace, TAG_ALONE | TAG_NO_DEVICE | TAG_OCTAVO)
{
    for (int on = 0; on <= 1; on++) {
        restart_with(t, on ? "trace=on" : "");
        DEVICE(t, BeginScene);
        close_device(t);
        EXPECT_EQ(t, ROW("trace %d", on), strstr(read_log(t), "BeginScene") != NULL, on);
    }
}

TEST(the_log_gives_names_and_says_what_matters, TAG_ALONE | TAG_OCTAVO)
{
    IDirect3DTexture8 *texture;
    DEVICE(t, SetTexture, 9, NULL);
    IDirect3DDevice8_CreateTexture(t->device, 4, 4, 1, D3DUSAGE_RENDERTARGET, D3DFMT_DXT1,
                                   D3DPOOL_DEFAULT, &texture);
    D3DPRESENT_PARAMETERS parameters = default_parameters(t);
    parameters.BackBufferFormat = D3DFMT_P8;
    try_reset(t, parameters);

    const char *log = read_log(t);
    EXPECT_CONTAINS(t, "", log, "D3DFMT_A8R8G8B8, depth D3DFMT_D24S8");
    EXPECT_CONTAINS(t, "", log, "\nHarmless: device_SetTexture: there is no stage 9");
    EXPECT_CONTAINS(t, "", log, "\nRefused: ");
    EXPECT_CONTAINS(t, "", log,
                    "D3DFMT_DXT1 is not offered for D3DRTYPE_TEXTURE with usage "
                    "D3DUSAGE_RENDERTARGET\n");
    EXPECT_CONTAINS(t, "", log, "no display shows D3DFMT_P8\nERROR: device_Reset: ");
}

static bool exists(const char *pattern)
{
    WIN32_FIND_DATAA found;
    HANDLE search = FindFirstFileA(pattern, &found);
    return search != INVALID_HANDLE_VALUE && FindClose(search);
}

TEST(dump_shaders, TAG_ALONE | TAG_NO_DEVICE | TAG_OCTAVO)
{
    for (int on = 0; on <= 1; on++) {
        restart_with(t, on ? "dump_shaders=on;interpreter=never" : "interpreter=never");
        DWORD shader;
        DEVICE(t, CreatePixelShader, assemble("ps.1.1; mov r0, 1-v0").tokens, &shader);
        DEVICE(t, SetPixelShader, shader);
        draw_full_quad(t, 0.5F, RED);
        close_device(t);
        EXPECT_EQ(t, "disassembly", exists("octavo-shaders\\ps-*.txt"), on);
        EXPECT_EQ(t, "SPIR-V", exists("octavo-shaders\\*.spv"), on);
        EXPECT_EQ(t, "bytecode", exists("octavo-shaders\\*.code"), on);
    }
}

TEST(debug_names, SPYING)
{
    spy_on_vulkan(t);
    restart_with(t, "");
    EXPECT_EQ(t, "without", vulkan_spy.object_names, 0);
    restart_with(t, "debug_names=on");
    EXPECT(t, "with", vulkan_spy.object_names > 0);
}

static bool swapchain_waits(struct fixture *t, const char *options, D3DSWAPEFFECT effect)
{
    D3DPRESENT_PARAMETERS parameters = default_parameters(t);
    parameters.SwapEffect = effect;
    use_options(t, options);
    vulkan_spy.swapchains = 0;
    use_device(t, parameters);
    REQUIRE(t, vulkan_spy.swapchains > 0);
    return vulkan_spy.waits_for_monitor;
}

TEST(vsync, SPYING | TAG_WINDOW)
{
    spy_on_vulkan(t);
    EXPECT(t, "the game asks for it", swapchain_waits(t, "", D3DSWAPEFFECT_COPY_VSYNC));
    EXPECT(t, "forced off", !swapchain_waits(t, "vsync=off", D3DSWAPEFFECT_COPY_VSYNC));
    EXPECT(t, "the game does not", !swapchain_waits(t, "", D3DSWAPEFFECT_COPY));
    EXPECT(t, "forced on", swapchain_waits(t, "vsync=on", D3DSWAPEFFECT_COPY));

    D3DDISPLAYMODE mode;
    DEVICE(t, GetDisplayMode, &mode);
    EXPECT(t, "and paced", milliseconds_for_frames(t, 20) >= 18 * 1000.0 / mode.RefreshRate);
}

enum { PROGRAMS = 6 };

/* Each stage more is another program, and halves the colour. */
static void draw_with_several_programs(struct fixture *t)
{
    set_state(t, D3DRS_TEXTUREFACTOR, 0x808080);
    for (DWORD stage = 0; stage < PROGRAMS; stage++) {
        set_stage(t, stage, D3DTSS_COLOROP, D3DTOP_MODULATE);
        set_stage(t, stage, D3DTSS_COLORARG1, D3DTA_TFACTOR);
        draw_full_quad(t, 0.5F, RED);
        EXPECT_RGB(t, ROW("stage %lu", stage), read_center_pixel(t), 0x800000 >> stage, 2);
    }
}

static unsigned pipelines_made(struct fixture *t, const char *options)
{
    restart_with(t, options);
    draw_full_quad(t, 0.5F, RED);
    read_center_pixel(t);
    vulkan_spy.pipelines = 0;
    draw_with_several_programs(t);
    close_device(t);
    return vulkan_spy.pipelines;
}

TEST(interpreter, SPYING)
{
    spy_on_vulkan(t);
    EXPECT(t, "never", pipelines_made(t, "pipeline_cache=off;interpreter=never") >= PROGRAMS);
    EXPECT(t, "always", pipelines_made(t, "pipeline_cache=off;interpreter=always") < PROGRAMS);
}

TEST(pipeline_cache, TAG_ALONE | TAG_NO_DEVICE | TAG_OCTAVO)
{
    char folder[MAX_PATH];
    REQUIRE(t, GetCurrentDirectoryA(MAX_PATH, folder));
    SetEnvironmentVariableA("LOCALAPPDATA", folder);
    for (int on = 0; on <= 1; on++) {
        pipelines_made(t, on ? "pipeline_cache=on" : "pipeline_cache=off");
        EXPECT_EQ(t, ROW("on %d", on), exists("Octavo\\*.cache"), on);
    }
}
