/* CreateDevice, and what a device says about itself. */
#include "desktop.h"

#include <string.h>

enum {
    SOFTWARE = D3DCREATE_SOFTWARE_VERTEXPROCESSING,
    HARDWARE = D3DCREATE_HARDWARE_VERTEXPROCESSING,
    MIXED = D3DCREATE_MIXED_VERTEXPROCESSING,
    PURE_DEVICE = D3DCREATE_PUREDEVICE,
};

TEST(behavior_flags)
{
    static const struct {
        DWORD flags;
        bool valid;
    } cases[] = {
        { SOFTWARE, true },
        { MIXED | D3DCREATE_MULTITHREADED | D3DCREATE_FPU_PRESERVE, true },
        { HARDWARE | PURE_DEVICE, true },
        { 0, false },
        { SOFTWARE | HARDWARE, false },
        { HARDWARE | MIXED, false },
        { SOFTWARE | PURE_DEVICE, false },
        { MIXED | PURE_DEVICE, false },
    };
    close_device(t);
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        const char *row = ROW("flags %#lx", cases[i].flags);
        HRESULT hr = try_create(t->d3d, cases[i].flags, default_parameters(t), &t->device);
        EXPECT_HR(t, row, hr, cases[i].valid ? D3D_OK : D3DERR_INVALIDCALL);
        EXPECT_REFERENCES(t, row, t->d3d, 1 + SUCCEEDED(hr));
        if (FAILED(hr))
            continue;
        D3DDEVICE_CREATION_PARAMETERS creation;
        DEVICE(t, GetCreationParameters, &creation);
        EXPECT_EQ(t, row, creation.BehaviorFlags, cases[i].flags);
        EXPECT(t, row, creation.AdapterOrdinal == 0 && creation.DeviceType == D3DDEVTYPE_HAL);
        EXPECT_PTR(t, row, creation.hFocusWindow, t->window);
        close_device(t);
    }
}

static HRESULT create_of_type(struct fixture *t, D3DDEVTYPE type)
{
    close_device(t);
    D3DPRESENT_PARAMETERS parameters = default_parameters(t);
    return IDirect3D8_CreateDevice(t->d3d, 0, type, t->window, SOFTWARE, &parameters, &t->device);
}

TEST(reference_and_software_devices, TAG_OCTAVO)
{
    static char rasteriser;
    EXPECT_HR(t, "not registered", create_of_type(t, D3DDEVTYPE_SW), D3DERR_INVALIDCALL);
    EXPECT_HR(t, "no such type", create_of_type(t, D3DDEVTYPE_SW + 1), D3DERR_INVALIDCALL);
    EXPECT_HR(t, "NULL", IDirect3D8_RegisterSoftwareDevice(t->d3d, NULL), D3DERR_INVALIDCALL);
    EXPECT_OK(t, IDirect3D8_RegisterSoftwareDevice(t->d3d, &rasteriser));
    EXPECT_HR(t, "twice", IDirect3D8_RegisterSoftwareDevice(t->d3d, &rasteriser),
              D3DERR_INVALIDCALL);

    for (D3DDEVTYPE type = D3DDEVTYPE_REF; type <= D3DDEVTYPE_SW; type++) {
        REQUIRE_OK(t, create_of_type(t, type));
        D3DCAPS8 caps;
        DEVICE(t, GetDeviceCaps, &caps);
        EXPECT_EQ(t, ROW("type %d", type), caps.DeviceType, type);
        clear_target(t, RED);
        set_state(t, D3DRS_LIGHTING, FALSE);
        draw_full_quad(t, 0.5F, GREEN);
        EXPECT_RGB(t, ROW("type %d", type), read_center_pixel(t), GREEN, 0);
    }
}

TEST(interfaces_and_references, TAG_X32)
{
    IDirect3D8 *d3d;
    void *same;
    EXPECT_REFERENCES(t, "held by the device", t->d3d, 2);
    DEVICE(t, GetDirect3D, &d3d);
    EXPECT_PTR(t, "the creator", own(t, d3d), t->d3d);
    EXPECT_REFERENCES(t, "after GetDirect3D", t->d3d, 3);

    DEVICE(t, QueryInterface, &IID_IUnknown, &same);
    EXPECT_PTR(t, "IUnknown", own(t, same), t->device);
    DEVICE(t, QueryInterface, &IID_IDirect3DDevice8, &same);
    EXPECT_PTR(t, "itself", own(t, same), t->device);
    EXPECT_REFERENCES(t, "after both", t->device, 3);
    EXPECT_HR(t, "another", IDirect3DDevice8_QueryInterface(t->device, &IID_IDirect3D8, &same),
              E_NOINTERFACE);
    EXPECT_PTR(t, "another", same, NULL);
    REQUIRE_OK(t, IDirect3D8_QueryInterface(t->d3d, &IID_IDirect3D8, &same));
    EXPECT_PTR(t, "the root", own(t, same), t->d3d);
}

TEST(surplus_releases, TAG_OCTAVO)
{
    IDirect3DSwapChain8 *chain;
    D3DPRESENT_PARAMETERS parameters = default_parameters(t);
    DEVICE(t, CreateAdditionalSwapChain, &parameters, &chain);
    for (int i = 0; i < 3; i++)
        EXPECT_EQ(t, "swap chain", IDirect3DSwapChain8_Release(chain), 0);
    EXPECT_REFERENCES(t, "the device keeps its count", t->device, 1);
    for (int i = 0; i < 3; i++)
        EXPECT_EQ(t, "device", IDirect3DDevice8_Release(t->device), 0);
    t->device = NULL;
    EXPECT_REFERENCES(t, "the root keeps its count", t->d3d, 1);
    for (int i = 0; i < 3; i++)
        EXPECT_EQ(t, "root", IDirect3D8_Release(t->d3d), 0);
    t->d3d = NULL;
}

TEST(null_pointers, TAG_OCTAVO)
{
    IDirect3DDevice8 *device;
    IDirect3DSwapChain8 *chain;
    D3DPRESENT_PARAMETERS parameters = default_parameters(t),
                          windowless = fullscreen_parameters(t, 640, 480);
    windowless.hDeviceWindow = NULL;
    IDirect3DDevice8_SetGammaRamp(t->device, 0, NULL);
    IDirect3DDevice8_GetGammaRamp(t->device, NULL);
    const HRESULT refused[] = {
        IDirect3D8_CreateDevice(t->d3d, 0, D3DDEVTYPE_HAL, t->window, HARDWARE, &parameters, NULL),
        IDirect3D8_CreateDevice(t->d3d, 0, D3DDEVTYPE_HAL, t->window, HARDWARE, NULL, &device),
        try_create(t->d3d, HARDWARE, windowless, &device),
        IDirect3DDevice8_QueryInterface(t->device, &IID_IUnknown, NULL),
        IDirect3DDevice8_GetDirect3D(t->device, NULL),
        IDirect3DDevice8_GetDeviceCaps(t->device, NULL),
        IDirect3DDevice8_GetDisplayMode(t->device, NULL),
        IDirect3DDevice8_GetCreationParameters(t->device, NULL),
        IDirect3DDevice8_GetBackBuffer(t->device, 0, 0, NULL),
        IDirect3DDevice8_GetFrontBuffer(t->device, NULL),
        IDirect3DDevice8_GetRasterStatus(t->device, NULL),
        IDirect3DDevice8_GetInfo(t->device, 4, NULL, 16),
        IDirect3DDevice8_SetCursorProperties(t->device, 0, 0, NULL),
        IDirect3DDevice8_CreateAdditionalSwapChain(t->device, NULL, &chain),
        IDirect3DDevice8_CreateAdditionalSwapChain(t->device, &parameters, NULL),
        IDirect3DDevice8_Reset(t->device, NULL),
    };
    for (size_t i = 0; i < ARRAY_SIZE(refused); i++)
        EXPECT_HR(t, ROW("call %zu", i), refused[i], D3DERR_INVALIDCALL);
    EXPECT_CONTAINS(t, "the log gives a reason", read_log(t), "there is no window to present in");
}

TEST(two_devices_draw_apart)
{
    IDirect3DDevice8 *first = t->device, *second;
    REQUIRE_OK(t, try_create(t->d3d, HARDWARE, default_parameters(t), &second));
    own(t, second);
    clear_target(t, RED);
    t->device = second;
    clear_target(t, GREEN);
    EXPECT_RGB(t, "second", read_center_pixel(t), GREEN, 0);
    t->device = first;
    EXPECT_RGB(t, "first", read_center_pixel(t), RED, 0);
}

TEST(get_info)
{
    DWORD info[4];
    memset(info, 0xff, sizeof info);
    for (DWORD id = 0; id < 4; id++)
        EXPECT_HR(t, ROW("query %lu", id), IDirect3DDevice8_GetInfo(t->device, id, info, 16),
                  E_FAIL);
    EXPECT_HR(t, "vertex cache", IDirect3DDevice8_GetInfo(t->device, 4, info, 16), S_FALSE);
    EXPECT_EQ(t, "vertex cache", info[0] | info[1] | info[2] | info[3], 0);
}

static WORD exchange_x87_control(WORD control)
{
    WORD old;
    __asm__ volatile("fnstcw %0; fnclex; fldcw %1" : "=m"(old) : "m"(control));
    return old;
}

TEST(x87_control_word, TAG_X32)
{
    /* Extended precision, truncation, and division by zero unmasked. */
    const WORD unusual = 0x0f7b, usual = exchange_x87_control(unusual);
    replace_device(t, HARDWARE | D3DCREATE_FPU_PRESERVE, NULL);
    EXPECT_EQ(t, "preserved", exchange_x87_control(unusual), unusual);
    replace_device(t, HARDWARE, NULL);
    EXPECT_EQ(t, "24 bits, nearest, masked", exchange_x87_control(usual), 0x007f);
}

enum { THREADS = 3, ROUNDS = 30 };

static DWORD WINAPI use_device_from_thread(void *parameter)
{
    struct fixture *t = parameter;
    for (int i = 0; i < ROUNDS; i++) {
        IDirect3DSurface8 *surface;
        if (EXPECT_OK(t, IDirect3DDevice8_GetBackBuffer(t->device, 0, 0, &surface)))
            IDirect3DSurface8_Release(surface);
        EXPECT_OK(t, IDirect3DDevice8_Clear(t->device, 0, NULL, D3DCLEAR_TARGET, GREEN, 0, 0));
        EXPECT_OK(t, try_present(t));
    }
    return 0;
}

TEST(multithreaded, TAG_WINDOW)
{
    replace_device(t, HARDWARE | D3DCREATE_MULTITHREADED, NULL);
    HANDLE threads[THREADS];
    for (int i = 0; i < THREADS; i++)
        threads[i] = CreateThread(NULL, 0, use_device_from_thread, t, 0, NULL);
    while (WaitForMultipleObjects(THREADS, threads, TRUE, 10) == WAIT_TIMEOUT)
        pump_messages(0);
    for (int i = 0; i < THREADS; i++)
        CloseHandle(threads[i]);
    EXPECT_SHOWN(t, "", t->window, 10, 10, GREEN);
    EXPECT_REFERENCES(t, "", t->device, 1);
}
