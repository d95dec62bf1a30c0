/* usage: demo.exe [FRAMES]
 * Runs until Escape is pressed or the window is closed, or for that many frames. */
#include "demo.h"

#include <stdio.h>
#include <stdlib.h>

IDirect3DDevice8 *device;

static IUnknown *kept[32];
static size_t kept_count;

void check(HRESULT result, const char *call)
{
    if (FAILED(result)) {
        fprintf(stderr, "demo: %s failed with %#lx\n", call, result);
        exit(EXIT_FAILURE);
    }
}

void *keep(void *object)
{
    if (kept_count == ARRAYSIZE(kept))
        check(E_OUTOFMEMORY, "keep");
    return kept[kept_count++] = object;
}

static LRESULT CALLBACK on_message(HWND window, UINT message, WPARAM wparam, LPARAM lparam)
{
    if (message != WM_CLOSE && !(message == WM_KEYDOWN && wparam == VK_ESCAPE))
        return DefWindowProcA(window, message, wparam, lparam);
    PostQuitMessage(0);
    return 0;
}

static HWND create_window(void)
{
    WNDCLASSA class = { .lpfnWndProc = on_message,
                        .hCursor = LoadCursor(NULL, IDC_ARROW),
                        .lpszClassName = "demo" };
    DWORD style = WS_CAPTION | WS_SYSMENU | WS_MINIMIZEBOX | WS_VISIBLE;
    RECT frame = { 0, 0, WIDTH, HEIGHT };
    RegisterClassA(&class);
    AdjustWindowRect(&frame, style, FALSE);
    return CreateWindowA("demo", "Octavo", style, CW_USEDEFAULT, CW_USEDEFAULT,
                         frame.right - frame.left, frame.bottom - frame.top, NULL, NULL, NULL,
                         NULL);
}

static void create_device(HWND window)
{
    IDirect3D8 *(WINAPI * create)(UINT) =
        (void *)GetProcAddress(LoadLibraryA("d3d8.dll"), "Direct3DCreate8");
    IDirect3D8 *d3d = create ? create(D3D_SDK_VERSION) : NULL;
    if (!d3d) {
        check(E_FAIL, "Direct3DCreate8");
        return;
    }

    D3DPRESENT_PARAMETERS parameters = {
        .BackBufferWidth = WIDTH,
        .BackBufferHeight = HEIGHT,
        .BackBufferFormat = D3DFMT_X8R8G8B8,
        .SwapEffect = D3DSWAPEFFECT_DISCARD,
        .Windowed = TRUE,
        .EnableAutoDepthStencil = TRUE,
        .AutoDepthStencilFormat = D3DFMT_D24S8,
    };
    CHECK(IDirect3D8_CreateDevice(d3d, D3DADAPTER_DEFAULT, D3DDEVTYPE_HAL, window,
                                  D3DCREATE_HARDWARE_VERTEXPROCESSING, &parameters, &device));
    IDirect3D8_Release(d3d);
}

static BOOL keep_running(void)
{
    for (MSG message; PeekMessageA(&message, NULL, 0, 0, PM_REMOVE); DispatchMessageA(&message))
        if (message.message == WM_QUIT)
            return FALSE;
    return TRUE;
}

int main(int argc, char **argv)
{
    unsigned long frames = argc > 1 ? strtoul(argv[1], NULL, 10) : 0;
    create_device(create_window());
    scene_create();

    DWORD start = GetTickCount();
    for (unsigned long frame = 0; (!frames || frame < frames) && keep_running(); frame++) {
        scene_draw((float)(GetTickCount() - start) / 1000);
        DEVICE(Present, NULL, NULL, NULL, NULL);
    }
    while (kept_count) {
        IUnknown *object = kept[--kept_count];
        IUnknown_Release(object);
    }
    IDirect3DDevice8_Release(device);
    return EXIT_SUCCESS;
}
