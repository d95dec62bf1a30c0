/* Options for what the game is told about the hardware. */
#include "harness/vulkan_spy.h"
#include "options.h"

#include <string.h>

enum { MIB = 1 << 20 };

static D3DADAPTER_IDENTIFIER8 identifier_with(struct fixture *t, const char *options)
{
    D3DADAPTER_IDENTIFIER8 identifier;
    use_options(t, options);
    REQUIRE_OK(t, IDirect3D8_GetAdapterIdentifier(t->d3d, 0, 0, &identifier));
    return identifier;
}

TEST(adapter_name_and_ids, TAG_NO_DEVICE | TAG_OCTAVO | TAG_X32)
{
    D3DADAPTER_IDENTIFIER8 own = identifier_with(t, "");
    D3DADAPTER_IDENTIFIER8 named = identifier_with(t, "adapter_name=100%s %n card");
    EXPECT_STR(t, "", named.Description, "100%s %n card");
    EXPECT(t, "the rest stays", named.VendorId == own.VendorId && named.DeviceId == own.DeviceId);

    D3DADAPTER_IDENTIFIER8 numbered = identifier_with(t, "vendor_id=0x121a;device_id=0x0009");
    EXPECT(t, "", numbered.VendorId == 0x121a && numbered.DeviceId == 9);
    EXPECT_STR(t, "the rest stays", numbered.Description, own.Description);
}

static VkPhysicalDeviceType llvmpipe_type, swiftshader_type;

static void disguise_types(VkPhysicalDeviceProperties *gpu)
{
    gpu->deviceType = strstr(gpu->deviceName, "llvmpipe") ? llvmpipe_type : swiftshader_type;
}

/* That a device of this type draws, and on which GPU. */
static void expect_gpu(struct fixture *t, const char *row, D3DDEVTYPE type, const char *name)
{
    D3DPRESENT_PARAMETERS parameters = default_parameters(t);
    vulkan_spy.device_name[0] = 0;
    close_device(t);
    REQUIRE_OK(t, IDirect3D8_CreateDevice(t->d3d, 0, type, t->window,
                                          D3DCREATE_HARDWARE_VERTEXPROCESSING, &parameters,
                                          &t->device));
    EXPECT_CONTAINS(t, row, vulkan_spy.device_name, name);
    draw_rect(t, (RECT){ 0, 0, TARGET_SIZE, TARGET_SIZE }, 0, GREEN);
    EXPECT_RGB(t, row, read_center_pixel(t), GREEN, 0);
}

TEST(gpu, TAG_TWO_DRIVERS | TAG_NO_DEVICE | TAG_OCTAVO, .config = "interpreter=never")
{
    static const struct {
        VkPhysicalDeviceType llvmpipe, swiftshader;
        const char *options, *hal, *ref;
    } cases[] = {
#define TYPE(name) VK_PHYSICAL_DEVICE_TYPE_##name
        { TYPE(DISCRETE_GPU), TYPE(INTEGRATED_GPU), "", "llvmpipe", "llvmpipe" },
        { TYPE(INTEGRATED_GPU), TYPE(DISCRETE_GPU), "", "SwiftShader", "SwiftShader" },
        { TYPE(INTEGRATED_GPU), TYPE(CPU), "", "llvmpipe", "SwiftShader" },
        { TYPE(CPU), TYPE(VIRTUAL_GPU), "", "SwiftShader", "llvmpipe" },
        { TYPE(DISCRETE_GPU), TYPE(CPU), "gpu=WIFTshad", "SwiftShader", "SwiftShader" },
        { TYPE(INTEGRATED_GPU), TYPE(DISCRETE_GPU), "gpu=llvmpipe", "llvmpipe", "llvmpipe" },
        { TYPE(INTEGRATED_GPU), TYPE(DISCRETE_GPU), "gpu=Voodoo", "SwiftShader", "SwiftShader" },
#undef TYPE
    };
    spy_on_vulkan(t);
    vulkan_spy.disguise = disguise_types;
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        const char *row = ROW("case %zu", i);
        llvmpipe_type = cases[i].llvmpipe;
        swiftshader_type = cases[i].swiftshader;
        size_t before = strlen(read_log(t));
        EXPECT_CONTAINS(t, row, identifier_with(t, cases[i].options).Description, cases[i].hal);
        EXPECT_CONTAINS(t, row, read_log(t) + before,
                        ROW("Other GPU: %s", *cases[i].hal == 'l' ? "SwiftShader" : "llvmpipe"));
        EXPECT_EQ(t, row, strstr(read_log(t), "No GPU has \"Voodoo\"") != NULL,
                  i == ARRAY_SIZE(cases) - 1);
        expect_gpu(t, row, D3DDEVTYPE_HAL, cases[i].hal);
        expect_gpu(t, row, D3DDEVTYPE_REF, cases[i].ref);
    }
}

static HRESULT try_eight_mib(struct fixture *t)
{
    IDirect3DTexture8 *texture = NULL;
    HRESULT hr = IDirect3DDevice8_CreateTexture(t->device, 2048, 1024, 1, 0, D3DFMT_A8R8G8B8,
                                                D3DPOOL_DEFAULT, &texture);
    own(t, texture);
    return hr;
}

TEST(video_memory_and_enforce_memory, TAG_OCTAVO)
{
    EXPECT(t, "without", IDirect3DDevice8_GetAvailableTextureMem(t->device) > 12 * MIB);
    for (int enforced = 0; enforced <= 1; enforced++) {
        restart_with(t, enforced ? "video_memory=12;enforce_memory=on" : "video_memory=12");
        EXPECT_NEAR(t, "reported", IDirect3DDevice8_GetAvailableTextureMem(t->device), 12 * MIB,
                    MIB);
        EXPECT_OK(t, try_eight_mib(t));
        EXPECT_HR(t, ROW("enforced %d", enforced), try_eight_mib(t),
                  enforced ? D3DERR_OUTOFVIDEOMEMORY : D3D_OK);
    }
}

/* A monitor with 60 sizes at two rates each, which no test machine can be relied on to have. */
static BOOL WINAPI many_display_settings(const WCHAR *name, DWORD index, DEVMODEW *settings)
{
    if (!EnumDisplaySettingsW(name, ENUM_CURRENT_SETTINGS, settings))
        return FALSE;
    if (index == ENUM_CURRENT_SETTINGS)
        return TRUE;
    settings->dmPelsWidth = 320 + index / 2 * 32;
    settings->dmPelsHeight = settings->dmPelsWidth * 3 / 4;
    settings->dmDisplayFrequency = index % 2 ? 75 : 60;
    return index < 120;
}

static bool lists(struct fixture *t, SIZE size)
{
    D3DDISPLAYMODE mode;
    for (UINT i = 0; SUCCEEDED(IDirect3D8_EnumAdapterModes(t->d3d, 0, i, &mode)); i++)
        if ((LONG)mode.Width == size.cx && (LONG)mode.Height == size.cy)
            return true;
    return false;
}

TEST(mode_list, TAG_ALONE | TAG_NO_DEVICE | TAG_WINDOW | TAG_OCTAVO)
{
    replace_import(t, "user32", "EnumDisplaySettingsW", (void *)many_display_settings);
    use_options(t, "mode_list=short");
    EXPECT(t, "short", IDirect3D8_GetAdapterModeCount(t->d3d, 0) < 30);
    EXPECT(t, "short", lists(t, (SIZE){ 640, 480 }) && lists(t, desktop_size()));
    use_options(t, "");
    EXPECT(t, "all", IDirect3D8_GetAdapterModeCount(t->d3d, 0) >= 240);

    SIZE desktop = desktop_size();
    go_fullscreen(t, 352, 264);
    show_color(t, GREEN);
    EXPECT_SHOWN(t, "a mode that the monitor then refuses is scaled", NULL, desktop.cx - 200,
                 desktop.cy / 2, GREEN);
    EXPECT_STATUS(t, "", D3D_OK);
}
