/* The DLL as games and mods treat it: unloaded, renamed, hooked. */
#include "desktop.h"

#include <tlhelp32.h>

static IDirect3D8 *create_from(struct fixture *t, HMODULE dll)
{
    REQUIRE(t, dll);
    IDirect3D8 *(WINAPI * create)(UINT) = (void *)GetProcAddress(dll, "Direct3DCreate8");
    REQUIRE(t, create);
    return create(D3D_SDK_VERSION);
}

static void play_and_quit(struct fixture *t, HMODULE dll, D3DPRESENT_PARAMETERS parameters,
                          D3DCOLOR color)
{
    t->d3d = create_from(t, dll);
    use_device(t, parameters);
    set_state(t, D3DRS_LIGHTING, FALSE);
    draw_full_quad(t, 0.5F, color);
    present(t);
    EXPECT_SHOWN(t, "drawn", t->window, 30, 30, color);
    close_device(t);
    EXPECT_EQ(t, "the last release", IDirect3D8_Release(t->d3d), 0);
    t->d3d = NULL;
    FreeLibrary(dll);
}

static unsigned count_threads(void)
{
    unsigned count = 0;
    HANDLE snapshot = CreateToolhelp32Snapshot(TH32CS_SNAPTHREAD, 0);
    THREADENTRY32 entry = { .dwSize = sizeof entry };
    for (BOOL more = Thread32First(snapshot, &entry); more; more = Thread32Next(snapshot, &entry))
        count += entry.th32OwnerProcessID == GetCurrentProcessId();
    CloseHandle(snapshot);
    return count;
}

TEST(unload_and_reload, TAG_ALONE | TAG_NO_DEVICE | TAG_WINDOW | TAG_X32 | TAG_OCTAVO,
     .config = "window=game|window=borderless;virtual_screen=on")
{
    static const D3DCOLOR colors[] = { RED, GREEN, BLUE };
    unsigned threads = count_threads();
    for (UINT round = 0; round < ARRAY_SIZE(colors); round++) {
        D3DPRESENT_PARAMETERS parameters =
            round == 1 ? fullscreen_parameters(t, 0, 0) : default_parameters(t);
        parameters.BackBufferWidth = desktop_size().cx;
        parameters.BackBufferHeight = desktop_size().cy;
        play_and_quit(t, LoadLibraryA("d3d8.dll"), parameters, colors[round]);

        /* Nothing waits for a thread to end, and each holds the DLL until it does. */
        for (int tries = 0; tries < 1000 && count_threads() > threads; tries++)
            Sleep(10);
        EXPECT_PTR(t, "gone", GetModuleHandleA("d3d8.dll"), NULL);
        EXPECT_EQ(t, "its threads too", count_threads(), threads);
        /* These would crash in a hook that was left behind. */
        POINT pointer;
        EXPECT(t, "no patch", GetCursorPos(&pointer));
        SendMessageA(t->window, WM_NULL, 0, 0);
        pump_messages(50);
    }
}

TEST(unload_with_a_leaked_device, TAG_ALONE | TAG_NO_DEVICE | TAG_WINDOW | TAG_OCTAVO,
     .config = "window=game|window=borderless")
{
    LONG_PTR procedure = GetWindowLongPtrA(t->window, GWLP_WNDPROC);
    unsigned threads = count_threads();
    go_fullscreen(t, 640, 480);
    show_color(t, RED); /* which a worker is still presenting */
    t->device = NULL;
    t->d3d = NULL;
    FreeLibrary(GetModuleHandleA("d3d8.dll"));

    /* The device's threads keep the DLL. Without any, it goes, and takes its hooks along. */
    POINT pointer;
    bool stays = GetModuleHandleA("d3d8.dll");
    EXPECT_EQ(t, "threads", count_threads() > threads, stays);
    EXPECT_EQ(t, "the hook", GetWindowLongPtrA(t->window, GWLP_WNDPROC) != procedure, stays);
    EXPECT(t, "calls still work", GetCursorPos(&pointer));
    SendMessageA(t->window, WM_NULL, 0, 0);
}

TEST(under_another_name, TAG_ALONE | TAG_NO_DEVICE | TAG_WINDOW | TAG_OCTAVO)
{
    /* Any other DLL will do as the proxy that has taken the name. */
    char stand_in[MAX_PATH];
    GetModuleFileNameA(LoadLibraryA("version.dll"), stand_in, MAX_PATH);
    REQUIRE(t, CreateDirectoryA("mods", NULL) && MoveFileA("d3d8.dll", "mods\\renderer.dll"));
    REQUIRE(t, CopyFileA(stand_in, "d3d8.dll", TRUE));
    LoadLibraryA("d3d8.dll");
    play_and_quit(t, LoadLibraryA("mods\\renderer.dll"), fullscreen_parameters(t, 640, 480), GREEN);
}

TEST(debug_set_mute, TAG_X32)
{
    void (*mute)(void) = (void *)GetProcAddress(GetModuleHandleA("d3d8.dll"), "DebugSetMute");
    REQUIRE(t, mute);
    size_t before, after;
    read_file(t, "octavo.log", &before);
    for (int i = 0; i < 1000; i++)
        mute();
    read_file(t, "octavo.log", &after);
    EXPECT_EQ(t, "nothing is logged", after, before);
}

TEST(no_driver, TAG_NO_DRIVER)
{
    EXPECT_PTR(t, "", create_d3d(), NULL);
    EXPECT_CONTAINS(t, "the log says what is missing", read_log(t), "Vulkan");
    EXPECT_CONTAINS(t, "and what to do", read_log(t), "nstall");
}

static IDirect3DDevice8Vtbl original;
static unsigned hooked_references, hooked_presents;

static ULONG WINAPI hooked_AddRef(IDirect3DDevice8 *device)
{
    hooked_references++;
    return original.AddRef(device);
}

static HRESULT WINAPI hooked_Present(IDirect3DDevice8 *device, const RECT *source,
                                     const RECT *destination, HWND window, const RGNDATA *dirty)
{
    hooked_presents++;
    draw_rect(test_fixture, (RECT){ 0, 0, 8, 8 }, 0, GREEN);
    return original.Present(device, source, destination, window, dirty);
}

TEST(hooked_vtable, TAG_WINDOW | TAG_X32 | TAG_OCTAVO)
{
    replace_device(t, D3DCREATE_HARDWARE_VERTEXPROCESSING | D3DCREATE_MULTITHREADED, NULL);
    IDirect3DDevice8Vtbl *vtable = t->device->lpVtbl;
    original = *vtable;
    vtable->AddRef = hooked_AddRef; /* with no VirtualProtect */
    vtable->Present = hooked_Present;

    EXPECT_OK(t, try_reset(t, default_parameters(t)));
    back_buffer(t, 0);
    show_color(t, RED);
    *vtable = original;
    EXPECT_EQ(t, "the game's call", hooked_presents, 1);
    EXPECT_EQ(t, "none of ours", hooked_references, 0);
    EXPECT_SHOWN(t, "the overlay", t->window, 7, 7, GREEN);
    EXPECT_SHOWN(t, "the game", t->window, 8, 8, RED);
}

static void check_slots(struct fixture *t, const char *name, void **slots, size_t size)
{
    MEMORY_BASIC_INFORMATION memory;
    VirtualQuery(slots, &memory, sizeof memory);
    EXPECT(t, name, memory.Protect & (PAGE_READWRITE | PAGE_WRITECOPY));
    /* A detour overwrites the first five bytes of a function. */
    for (size_t i = 0; i < size / sizeof *slots; i++)
        for (size_t j = 0; j < i; j++)
            EXPECT(t, ROW("%s, slots %zu and %zu", name, j, i),
                   (uintptr_t)slots[i] - (uintptr_t)slots[j] + 4 > 8);
}

TEST(every_slot_can_be_hooked, TAG_X32 | TAG_PIXEL | TAG_OCTAVO)
{
    IDirect3DSwapChain8 *chain;
    D3DPRESENT_PARAMETERS parameters = default_parameters(t);
    DEVICE(t, CreateAdditionalSwapChain, &parameters, &chain);
    own(t, chain);
    check_slots(t, "root", (void **)t->d3d->lpVtbl, sizeof *t->d3d->lpVtbl);
    check_slots(t, "device", (void **)t->device->lpVtbl, sizeof *t->device->lpVtbl);
    check_slots(t, "swap chain", (void **)chain->lpVtbl, sizeof *chain->lpVtbl);
}
