/* The loader lock, and the end of the process. */
#include "../display/desktop.h"

enum { OWN_CODE = 42, HOSTED = TAG_NO_DEVICE | TAG_WINDOW | TAG_OCTAVO };

static struct fixture *host;

/* Leaves pipelines queued for the workers. */
static void draw_new_looks(struct fixture *t)
{
    for (DWORD op = D3DTOP_SELECTARG2; op <= D3DTOP_ADDSMOOTH; op++) {
        set_stage(t, 0, D3DTSS_COLOROP, op);
        set_stage(t, 0, D3DTSS_COLORARG1, D3DTA_TFACTOR);
        draw_full_quad(t, 0.5F, GREEN);
        present(t);
    }
}

static void make_dummy_device(DWORD reason)
{
    if (reason != DLL_PROCESS_ATTACH)
        return;
    IDirect3D8 *d3d = create_d3d();
    IDirect3DDevice8 *dummy;
    if (EXPECT_OK(host, try_create(d3d, D3DCREATE_SOFTWARE_VERTEXPROCESSING,
                                   default_parameters(host), &dummy))) {
        EXPECT_OK(host, IDirect3DDevice8_Present(dummy, NULL, NULL, NULL, NULL));
        EXPECT_EQ(host, "", IDirect3DDevice8_Release(dummy), 0);
    }
    IDirect3D8_Release(d3d);
}

static void release_at_detach(DWORD reason)
{
    if (reason != DLL_PROCESS_DETACH)
        return;
    IDirect3DDevice8_Present(host->device, NULL, NULL, NULL, NULL);
    IDirect3DDevice8_Release(host->device);
    IDirect3D8_Release(host->d3d);
    host->device = NULL;
    host->d3d = NULL;
}

TEST(devices_under_the_loader_lock, HOSTED | TAG_ALONE | TAG_X32,
     .config = "interpreter=auto|interpreter=always")
{
    host = t;
    FreeLibrary(load_mod(t, make_dummy_device));
    replace_device(t, D3DCREATE_HARDWARE_VERTEXPROCESSING, NULL);
    draw_rect(t, (RECT){ 0, 0, TARGET_SIZE, TARGET_SIZE }, 0, GREEN);
    EXPECT_RGB(t, "the game's own device", read_center_pixel(t), GREEN, 0);

    HMODULE mod = load_mod(t, release_at_detach);
    draw_new_looks(t);
    FreeLibrary(mod);
    EXPECT(t, "released as the mod goes", !t->device && unload_d3d8());
}

static void exit_in_fullscreen(struct fixture *t)
{
    D3DPRESENT_PARAMETERS parameters = fullscreen_parameters(t, 640, 480);
    replace_device(t, D3DCREATE_HARDWARE_VERTEXPROCESSING, &parameters);
    draw_new_looks(t);
    ExitProcess(OWN_CODE);
}

/* An engine's static destructor runs when the system has killed every other thread. */
static void release_as_the_process_ends(struct fixture *t)
{
    host = t;
    load_mod(t, release_at_detach);
    exit_in_fullscreen(t);
}

static DWORD await_child_pumping(HANDLE child)
{
    while (WaitForSingleObject(child, 0) == WAIT_TIMEOUT)
        pump_messages(20);
    return await_child(child);
}

TEST(the_end_of_the_process, HOSTED)
{
    SIZE desktop = desktop_size();
    EXPECT_EQ(t, "leaked", await_child_pumping(start_child(t, exit_in_fullscreen)), OWN_CODE);
    EXPECT_DESKTOP(t, "leaked", desktop.cx, desktop.cy);
    EXPECT_EQ(t, "released", await_child_pumping(start_child(t, release_as_the_process_ends)),
              OWN_CODE);
    EXPECT_DESKTOP(t, "released", desktop.cx, desktop.cy);
}

TEST(no_window_at_all, TAG_NO_DEVICE)
{
    D3DPRESENT_PARAMETERS parameters = default_parameters(t);
    parameters.hDeviceWindow = NULL;
    t->d3d = create_d3d();
    REQUIRE_OK(t, try_create(t->d3d, D3DCREATE_HARDWARE_VERTEXPROCESSING, parameters, &t->device));
    clear_target(t, GREEN);
    EXPECT_RGB(t, "", read_center_pixel(t), GREEN, 0);
}
