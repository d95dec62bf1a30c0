/* What an API test starts with, and what is cleaned up after it. */
#include "api.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct possession {
    enum possession_kind { OBJECT, WINDOW, KERNEL_HANDLE, MEMORY } kind;
    void *item;
    struct possession *next;
};

static struct fixture fixture;
struct fixture *const test_fixture = &fixture;

static void *possess(struct fixture *t, enum possession_kind kind, void *item)
{
    struct possession *possession = malloc(sizeof *possession);
    if (!possession)
        abort();
    *possession = (struct possession){ kind, item, t->possessions };
    t->possessions = possession;
    return item;
}

static void dispose_of(struct fixture *t, enum possession_kind kind)
{
    for (struct possession **link = &t->possessions; *link;) {
        struct possession *possession = *link;
        if (possession->kind != kind) {
            link = &possession->next;
            continue;
        }
        if (kind == OBJECT)
            IUnknown_Release((IUnknown *)possession->item);
        else if (kind == WINDOW)
            DestroyWindow(possession->item);
        else if (kind == KERNEL_HANDLE)
            CloseHandle(possession->item);
        else
            free(possession->item);
        *link = possession->next;
        free(possession);
    }
}

void *own(struct fixture *t, void *object)
{
    return object ? possess(t, OBJECT, object) : NULL;
}

HANDLE own_handle(struct fixture *t, HANDLE handle)
{
    REQUIRE(t, handle && handle != INVALID_HANDLE_VALUE);
    return possess(t, KERNEL_HANDLE, handle);
}

void release_owned(struct fixture *t)
{
    dispose_of(t, OBJECT);
}

void *scratch(struct fixture *t, size_t size)
{
    void *memory = calloc(1, size ? size : 1);
    if (!memory)
        abort();
    return possess(t, MEMORY, memory);
}

ULONG reference_count(void *object)
{
    IUnknown_AddRef((IUnknown *)object);
    return IUnknown_Release((IUnknown *)object);
}

static const char *result_name(HRESULT result)
{
#define NAME(code)  \
    {               \
        code, #code \
    }
    static const struct {
        HRESULT code;
        const char *name;
    } names[] = {
        NAME(D3D_OK),
        NAME(D3DERR_INVALIDCALL),
        NAME(D3DERR_NOTAVAILABLE),
        NAME(D3DERR_DEVICELOST),
        NAME(D3DERR_DEVICENOTRESET),
        NAME(D3DERR_NOTFOUND),
        NAME(D3DERR_MOREDATA),
        NAME(D3DERR_OUTOFVIDEOMEMORY),
        NAME(E_OUTOFMEMORY),
        NAME(E_NOINTERFACE),
        NAME(E_NOTIMPL),
        NAME(E_FAIL),
    };
#undef NAME
    for (size_t i = 0; i < ARRAY_SIZE(names); i++)
        if (names[i].code == result)
            return names[i].name;
    return "result";
}

bool check_result(const struct test_site *site, HRESULT actual, HRESULT expected)
{
    site->run->checks++;
    return actual == expected ||
           test_fail(site, "gave %s (%#lx), expected %s (%#lx)", result_name(actual),
                     (unsigned long)actual, result_name(expected), (unsigned long)expected);
}

void require_success(const struct test_site *site, HRESULT result)
{
    if (result == D3D_OK)
        return;
    check_result(site, result, D3D_OK);
    test_end(site->run);
}

HWND make_window(struct fixture *t, DWORD style, HWND parent, int x, int y, int width, int height)
{
    WNDCLASSA class = { .lpfnWndProc = DefWindowProcA, .lpszClassName = "octavo test" };
    RegisterClassA(&class);

    RECT frame = { 0, 0, width, height };
    AdjustWindowRect(&frame, style, FALSE);
    HWND window =
        CreateWindowA(class.lpszClassName, t->run.test->name, style, x, y, frame.right - frame.left,
                      frame.bottom - frame.top, parent, NULL, NULL, NULL);
    REQUIRE(t, window);
    return possess(t, WINDOW, window);
}

void pump_messages(unsigned milliseconds)
{
    for (DWORD start = GetTickCount();; Sleep(5)) {
        for (MSG message; PeekMessageA(&message, NULL, 0, 0, PM_REMOVE);)
            DispatchMessageA(&message);
        if (GetTickCount() - start >= milliseconds)
            return;
    }
}

const char *read_file(struct fixture *t, const char *path, size_t *size)
{
    HANDLE file =
        CreateFileA(path, GENERIC_READ, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE,
                    NULL, OPEN_EXISTING, 0, NULL);
    DWORD length = file == INVALID_HANDLE_VALUE ? 0 : GetFileSize(file, NULL);
    char *text = scratch(t, (size_t)length + 1);
    if (file != INVALID_HANDLE_VALUE) {
        ReadFile(file, text, length, &length, NULL);
        CloseHandle(file);
    }
    if (size)
        *size = length;
    return text;
}

const char *read_log(struct fixture *t)
{
    return read_file(t, "octavo.log", NULL); /* tests run in their program's folder */
}

IDirect3D8 *create_d3d(void)
{
    HMODULE dll = GetModuleHandleA("d3d8.dll");
    if (!dll)
        dll = LoadLibraryA("d3d8.dll");
    IDirect3D8 *(WINAPI * create)(UINT) = (void *)GetProcAddress(dll, "Direct3DCreate8");
    return create ? create(D3D_SDK_VERSION) : NULL;
}

bool unload_d3d8(void)
{
    enum { PATIENCE_MS = 10000 };
    HMODULE dll = GetModuleHandleA("d3d8.dll");
    if (dll)
        FreeLibrary(dll);
    for (DWORD start = GetTickCount(); GetModuleHandleA("d3d8.dll"); Sleep(1))
        if (GetTickCount() - start > PATIENCE_MS)
            return false;
    return true;
}

D3DPRESENT_PARAMETERS default_parameters(const struct fixture *t)
{
    return (D3DPRESENT_PARAMETERS){
        .BackBufferWidth = TARGET_SIZE,
        .BackBufferHeight = TARGET_SIZE,
        .BackBufferFormat = D3DFMT_A8R8G8B8,
        .BackBufferCount = 1,
        .SwapEffect = D3DSWAPEFFECT_DISCARD,
        .hDeviceWindow = t->window,
        .Windowed = TRUE,
        .EnableAutoDepthStencil = TRUE,
        .AutoDepthStencilFormat = D3DFMT_D24S8,
    };
}

static void release_device(struct fixture *t)
{
    release_owned(t);
    if (!t->device)
        return;
    ULONG references_left = IDirect3DDevice8_Release(t->device);
    t->device = NULL;
    /* A test that ends early cannot tidy up. */
    if (references_left && !t->run.failures && !t->run.skipped)
        test_fail(TEST_SITE(t, "", "the device at its end"), "has %lu references", references_left);
}

void release_direct3d(struct fixture *t)
{
    release_device(t);
    if (t->d3d)
        IDirect3D8_Release(t->d3d);
    t->d3d = NULL;
}

void replace_device(struct fixture *t, DWORD behavior, const D3DPRESENT_PARAMETERS *parameters)
{
    release_device(t);
    if (!t->d3d)
        t->d3d = create_d3d();
    REQUIRE(t, t->d3d);

    D3DPRESENT_PARAMETERS copy = parameters ? *parameters : default_parameters(t);
    HWND focus = copy.hDeviceWindow ? copy.hDeviceWindow : t->window;
    REQUIRE_OK(t, IDirect3D8_CreateDevice(t->d3d, D3DADAPTER_DEFAULT, D3DDEVTYPE_HAL, focus,
                                          behavior, &copy, &t->device));
    clear_target(t, 0);
}

IDirect3DDevice8 *second_device(struct fixture *t)
{
    IDirect3DDevice8 *device;
    D3DPRESENT_PARAMETERS parameters = default_parameters(t);
    REQUIRE_OK(t,
               IDirect3D8_CreateDevice(t->d3d, D3DADAPTER_DEFAULT, D3DDEVTYPE_HAL, t->window,
                                       D3DCREATE_HARDWARE_VERTEXPROCESSING, &parameters, &device));
    return own(t, device);
}

void replace_import(struct fixture *t, const char *library, const char *name, void *replacement)
{
    BYTE *base = (BYTE *)LoadLibraryA("d3d8.dll");
    REQUIRE(t, base);
    const IMAGE_NT_HEADERS *headers = (void *)(base + ((IMAGE_DOS_HEADER *)base)->e_lfanew);
    IMAGE_DATA_DIRECTORY table = headers->OptionalHeader.DataDirectory[IMAGE_DIRECTORY_ENTRY_IAT];
    void **slot = (void **)(base + table.VirtualAddress), **end = slot + table.Size / sizeof *slot;
    while (slot < end && *slot != (void *)GetProcAddress(GetModuleHandleA(library), name))
        slot++;
    DWORD protection;
    REQUIRE(t, slot < end && VirtualProtect(slot, sizeof *slot, PAGE_READWRITE, &protection));
    *slot = replacement;
}

/* Under other options a test meets the DLL, and its log, as in a new process. */
static void change_options(const char *config)
{
    static char common[1024], current[1024], variable[4096];
    if (!config || strcmp(config, current) == 0)
        return;
    if (!variable[0])
        GetEnvironmentVariableA("OCTAVO_CONFIG", common, sizeof common);
    snprintf(current, sizeof current, "%s", config);
    snprintf(variable, sizeof variable, "OCTAVO_CONFIG=%s;%s", common, config);
    _putenv(variable);
    unload_d3d8();
    DeleteFileA("octavo.log");
}

/* Wine may forget which mode is the desktop's own (see mode_change.c), so the next test is told. */
static void keep_desktop_mode(bool restores)
{
    static DEVMODEA first = { .dmSize = sizeof first };
    DEVMODEA now = { .dmSize = sizeof now };
    EnumDisplaySettingsA(NULL, ENUM_REGISTRY_SETTINGS, first.dmPelsWidth ? &now : &first);
    if (restores && now.dmPelsWidth != first.dmPelsWidth)
        ChangeDisplaySettingsA(&first, CDS_UPDATEREGISTRY | CDS_NORESET);
    if (restores)
        ChangeDisplaySettingsA(NULL, 0);
}

void fixture_set_up(struct fixture *t)
{
    change_options(t->run.config);
    unsigned tags = t->run.test->tags;
    t->window = make_window(t, WS_POPUP, NULL, 0, 0, TARGET_SIZE, TARGET_SIZE);
    if (tags & TAG_WINDOW) {
        keep_desktop_mode(false);
        ShowWindow(t->window, SW_SHOW);
        SetForegroundWindow(t->window);
        pump_messages(50);
    }
    if (!(tags & (TAG_NO_DEVICE | TAG_NO_DRIVER | TAG_DISPLAY)))
        replace_device(t, D3DCREATE_HARDWARE_VERTEXPROCESSING, NULL);
}

void fixture_tear_down(struct fixture *t)
{
    dispose_of(t, KERNEL_HANDLE);
    release_direct3d(t);
    dispose_of(t, WINDOW);
    dispose_of(t, MEMORY);
    if (t->run.test->tags & TAG_WINDOW)
        keep_desktop_mode(true);
    pump_messages(0);
}
