/* What IDirect3D8 says about adapters, modes, formats and caps, with no device. */
#include "desktop.h"

#include <string.h>

static IDirect3D8 *open_d3d(struct fixture *t)
{
    t->d3d = create_d3d();
    REQUIRE(t, t->d3d);
    return t->d3d;
}

TEST(both_sdk_versions, TAG_NO_DEVICE | TAG_X32)
{
    open_d3d(t);
    IDirect3D8 *(WINAPI * create)(UINT) =
        (void *)GetProcAddress(GetModuleHandleA("d3d8.dll"), "Direct3DCreate8");
    IDirect3D8 *older = own(t, create(120));
    REQUIRE(t, older);
    EXPECT(t, "each call makes an object", older != t->d3d);
    EXPECT_REFERENCES(t, "new", older, 1);
}

TEST(adapters_are_monitors, TAG_NO_DEVICE)
{
    IDirect3D8 *d3d = open_d3d(t);
    UINT count = IDirect3D8_GetAdapterCount(d3d);
    EXPECT_EQ(t, "count", count, GetSystemMetrics(SM_CMONITORS));
    EXPECT_PTR(t, "the default is the primary", IDirect3D8_GetAdapterMonitor(d3d, 0),
               MonitorFromPoint((POINT){ 0, 0 }, MONITOR_DEFAULTTOPRIMARY));

    D3DDISPLAYMODE mode;
    REQUIRE_OK(t, IDirect3D8_GetAdapterDisplayMode(d3d, 0, &mode));
    EXPECT_DESKTOP(t, "the desktop's mode", mode.Width, mode.Height);
    EXPECT_EQ(t, "the desktop's format", mode.Format, D3DFMT_X8R8G8B8);

    D3DADAPTER_IDENTIFIER8 identifier;
    D3DCAPS8 caps;
    EXPECT_PTR(t, "past the last", IDirect3D8_GetAdapterMonitor(d3d, count), NULL);
    EXPECT_EQ(t, "past the last", IDirect3D8_GetAdapterModeCount(d3d, count), 0);
    const HRESULT refused[] = {
        IDirect3D8_GetAdapterDisplayMode(d3d, count, &mode),
        IDirect3D8_EnumAdapterModes(d3d, count, 0, &mode),
        IDirect3D8_EnumAdapterModes(d3d, 0, IDirect3D8_GetAdapterModeCount(d3d, 0), &mode),
        IDirect3D8_GetAdapterIdentifier(d3d, count, 0, &identifier),
        IDirect3D8_GetDeviceCaps(d3d, count, D3DDEVTYPE_HAL, &caps),
        IDirect3D8_GetDeviceCaps(d3d, 0, 0, &caps),
        IDirect3D8_GetDeviceCaps(d3d, 0, D3DDEVTYPE_HAL, NULL),
        IDirect3D8_GetAdapterDisplayMode(d3d, 0, NULL),
        IDirect3D8_EnumAdapterModes(d3d, 0, 0, NULL),
        IDirect3D8_GetAdapterIdentifier(d3d, 0, 0, NULL),
    };
    for (size_t i = 0; i < ARRAY_SIZE(refused); i++)
        EXPECT_HR(t, ROW("call %zu", i), refused[i], D3DERR_INVALIDCALL);
}

TEST(identity, TAG_NO_DEVICE)
{
    D3DADAPTER_IDENTIFIER8 first, second;
    REQUIRE_OK(t, IDirect3D8_GetAdapterIdentifier(open_d3d(t), 0, 0, &first));
    REQUIRE_OK(t, IDirect3D8_GetAdapterIdentifier(t->d3d, 0, D3DENUM_NO_WHQL_LEVEL, &second));
    EXPECT(t, "names", first.Description[0] && first.Driver[0] && first.VendorId);
    EXPECT(t, "stable", IsEqualGUID(&first.DeviceIdentifier, &second.DeviceIdentifier));
    EXPECT_EQ(t, "not asked for", second.WHQLLevel, 0);
}

TEST(mode_list, TAG_NO_DEVICE | TAG_X32 | TAG_OCTAVO)
{
    IDirect3D8 *d3d = open_d3d(t), *other = own(t, create_d3d());
    unsigned classic_16 = 0, classic_32 = 0, desktop = 0;
    D3DDISPLAYMODE previous = { 0 };
    for (UINT i = 0; i < IDirect3D8_GetAdapterModeCount(d3d, 0); i++) {
        const char *row = ROW("mode %u", i);
        D3DDISPLAYMODE mode, again;
        REQUIRE_OK(t, IDirect3D8_EnumAdapterModes(d3d, 0, i, &mode));
        REQUIRE_OK(t, IDirect3D8_EnumAdapterModes(other, 0, i, &again));
        EXPECT_BYTES(t, row, &again, &mode, sizeof mode);
        EXPECT(t, row, mode.Format == D3DFMT_R5G6B5 || mode.Format == D3DFMT_X8R8G8B8);
        EXPECT(t, row, mode.RefreshRate > 1);
        EXPECT(t, row, mode.Width >= previous.Width && memcmp(&mode, &previous, sizeof mode) != 0);
        EXPECT_OK(
            t, IDirect3D8_CheckDeviceType(d3d, 0, D3DDEVTYPE_HAL, mode.Format, mode.Format, FALSE));
        bool classic = mode.Width == 640 && mode.Height == 480;
        classic_16 += classic && mode.Format == D3DFMT_R5G6B5;
        classic_32 += classic && mode.Format == D3DFMT_X8R8G8B8;
        desktop += (LONG)mode.Width == desktop_size().cx && (LONG)mode.Height == desktop_size().cy;
        previous = mode;
    }
    EXPECT(t, "640x480 at both depths", classic_16 && classic_32);
    EXPECT(t, "the desktop's size", desktop);
}

TEST(display_and_back_buffer_formats, TAG_NO_DEVICE)
{
    static const struct {
        D3DFORMAT display, back;
        bool windowed, fullscreen;
    } cases[] = {
        { D3DFMT_X8R8G8B8, D3DFMT_X8R8G8B8, true, true },
        { D3DFMT_X8R8G8B8, D3DFMT_A8R8G8B8, true, true },
        { D3DFMT_R5G6B5, D3DFMT_R5G6B5, true, true },
        { D3DFMT_X1R5G5B5, D3DFMT_X1R5G5B5, true, false },
        { D3DFMT_A8R8G8B8, D3DFMT_A8R8G8B8, false, false },
        { D3DFMT_X8R8G8B8, D3DFMT_R5G6B5, false, false },
        { D3DFMT_X8R8G8B8, D3DFMT_UNKNOWN, false, false },
        { D3DFMT_UNKNOWN, D3DFMT_UNKNOWN, false, false },
        { D3DFMT_P8, D3DFMT_P8, false, false },
    };
    IDirect3D8 *d3d = open_d3d(t);
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        for (BOOL windowed = 0; windowed <= 1; windowed++) {
            bool works = windowed ? cases[i].windowed : cases[i].fullscreen;
            EXPECT_HR(t, ROW("case %zu, windowed %d", i, windowed),
                      IDirect3D8_CheckDeviceType(d3d, 0, D3DDEVTYPE_HAL, cases[i].display,
                                                 cases[i].back, windowed),
                      works ? D3D_OK : D3DERR_NOTAVAILABLE);
        }
    }
}

static HRESULT check_format(struct fixture *t, DWORD usage, D3DRESOURCETYPE type, D3DFORMAT format)
{
    return IDirect3D8_CheckDeviceFormat(t->d3d, 0, D3DDEVTYPE_HAL, D3DFMT_X8R8G8B8, usage, type,
                                        format);
}

/* resource/creation.c holds CheckDeviceFormat to what can be created. */
TEST(pairings_and_sample_counts_agree_with_creation, TAG_OCTAVO)
{
    for (D3DFORMAT format = 1; format <= 120; format++)
        EXPECT_HR(t, ROW("pairing %d", format),
                  IDirect3D8_CheckDepthStencilMatch(t->d3d, 0, D3DDEVTYPE_HAL, D3DFMT_X8R8G8B8,
                                                    D3DFMT_R5G6B5, format),
                  check_format(t, D3DUSAGE_DEPTHSTENCIL, D3DRTYPE_SURFACE, format));
    for (D3DMULTISAMPLE_TYPE samples = 2; samples <= D3DMULTISAMPLE_16_SAMPLES; samples++) {
        IDirect3DSurface8 *surface = NULL;
        HRESULT hr = IDirect3DDevice8_CreateRenderTarget(t->device, 4, 4, D3DFMT_X8R8G8B8, samples,
                                                         FALSE, &surface);
        own(t, surface);
        EXPECT_HR(t, ROW("%d samples", samples),
                  IDirect3D8_CheckDeviceMultiSampleType(t->d3d, 0, D3DDEVTYPE_HAL, D3DFMT_X8R8G8B8,
                                                        TRUE, samples),
                  SUCCEEDED(hr) ? D3D_OK : D3DERR_NOTAVAILABLE);
    }
}

TEST(caps_are_the_same_in_every_mode, TAG_WINDOW)
{
    D3DCAPS8 windowed, fullscreen;
    D3DPRESENT_PARAMETERS parameters = fullscreen_parameters(t, 640, 480);
    parameters.BackBufferFormat = D3DFMT_R5G6B5;
    DEVICE(t, GetDeviceCaps, &windowed);
    REQUIRE_OK(t, try_reset(t, parameters));
    DEVICE(t, GetDeviceCaps, &fullscreen);
    EXPECT_BYTES(t, "", &fullscreen, &windowed, sizeof windowed);
}

TEST(depth_formats_and_odd_questions, TAG_NO_DEVICE)
{
    static const D3DFORMAT offered[] = { D3DFMT_D16, D3DFMT_D24X8, D3DFMT_D24S8 };
    static const D3DFORMAT withheld[] = { D3DFMT_D32, D3DFMT_D15S1, D3DFMT_D24X4S4 };
    open_d3d(t);
    for (size_t i = 0; i < ARRAY_SIZE(offered); i++) {
        EXPECT_OK(t, check_format(t, D3DUSAGE_DEPTHSTENCIL, D3DRTYPE_SURFACE, offered[i]));
        EXPECT_HR(t, ROW("format %d", withheld[i]),
                  check_format(t, D3DUSAGE_DEPTHSTENCIL, D3DRTYPE_SURFACE, withheld[i]),
                  D3DERR_NOTAVAILABLE);
    }
    EXPECT_HR(t, "an odd FOURCC",
              check_format(t, 0, D3DRTYPE_TEXTURE, MAKEFOURCC('O', 'D', 'D', 0)),
              D3DERR_NOTAVAILABLE);
    EXPECT_HR(t, "a buffer", check_format(t, 0, D3DRTYPE_INDEXBUFFER, D3DFMT_INDEX16),
              D3DERR_INVALIDCALL);
    EXPECT_HR(
        t, "17 samples",
        IDirect3D8_CheckDeviceMultiSampleType(t->d3d, 0, D3DDEVTYPE_HAL, D3DFMT_X8R8G8B8, TRUE, 17),
        D3DERR_INVALIDCALL);
}

TEST(caps_of_the_period, TAG_X32 | TAG_OCTAVO)
{
    D3DCAPS8 caps, of_device;
    REQUIRE_OK(t, IDirect3D8_GetDeviceCaps(t->d3d, 0, D3DDEVTYPE_HAL, &caps));
    DEVICE(t, GetDeviceCaps, &of_device);
    EXPECT_BYTES(t, "the device agrees", &of_device, &caps, sizeof caps);

    EXPECT_EQ(t, "", caps.VertexShaderVersion, 0xfffe0101);
    EXPECT_EQ(t, "", caps.PixelShaderVersion, 0xffff0104);
    EXPECT_EQ(t, "", caps.MaxVertexShaderConst, 256);
    EXPECT_EQ(t, "", caps.MaxStreams, 16);
    EXPECT_EQ(t, "", caps.MaxVertexBlendMatrixIndex, 8);
    EXPECT(t, "what ps 1.4 needs", caps.MaxPixelShaderValue >= 8 && caps.MaxTextureRepeat >= 8);
    EXPECT(t, "", caps.MaxVertexIndex > 0xffff && caps.MaxPointSize >= 256);
    EXPECT(t, "", caps.Caps2 & D3DCAPS2_CANRENDERWINDOWED && caps.Caps2 & D3DCAPS2_FULLSCREENGAMMA);
    EXPECT(t, "", caps.RasterCaps & D3DPRASTERCAPS_ZBIAS && caps.DevCaps & D3DDEVCAPS_NPATCHES);

    IDirect3DTexture8 *texture;
    DEVICE(t, CreateTexture, caps.MaxTextureWidth, 1, 1, 0, D3DFMT_A8, D3DPOOL_MANAGED, &texture);
    own(t, texture);
    EXPECT_HR(t, "past the width",
              IDirect3DDevice8_CreateTexture(t->device, caps.MaxTextureWidth + 1, 1, 1, 0,
                                             D3DFMT_A8, D3DPOOL_MANAGED, &texture),
              D3DERR_INVALIDCALL);

    replace_device(t, D3DCREATE_MIXED_VERTEXPROCESSING, NULL);
    set_state(t, D3DRS_SOFTWAREVERTEXPROCESSING, TRUE);
    DEVICE(t, GetDeviceCaps, &of_device);
    EXPECT_EQ(t, "in software mode", of_device.MaxVertexBlendMatrixIndex, 255);
}
