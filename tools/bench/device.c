/* The device and the clock that the benchmark programs share. */
#include "bench.h"

#include <stdio.h>
#include <stdlib.h>

IDirect3DDevice8 *device;

void fail(const char *call, HRESULT result)
{
    fprintf(stderr, "%s failed: %#lx\n", call, result);
    exit(1);
}

double now_ms(void)
{
    LARGE_INTEGER ticks, rate;
    QueryPerformanceCounter(&ticks);
    QueryPerformanceFrequency(&rate);
    return 1e3 * (double)ticks.QuadPart / (double)rate.QuadPart;
}

void create_device(HWND window, DWORD behavior, D3DSWAPEFFECT effect)
{
    D3DPRESENT_PARAMETERS parameters = { .BackBufferWidth = WIDTH,
                                         .BackBufferHeight = HEIGHT,
                                         .BackBufferFormat = D3DFMT_X8R8G8B8,
                                         .BackBufferCount = 1,
                                         .SwapEffect = effect,
                                         .Windowed = TRUE,
                                         .EnableAutoDepthStencil = TRUE,
                                         .AutoDepthStencilFormat = D3DFMT_D24S8 };
    IDirect3D8 *(WINAPI * create)(UINT) =
        (void *)GetProcAddress(LoadLibraryA("d3d8.dll"), "Direct3DCreate8");
    IDirect3D8 *d3d = create ? create(D3D_SDK_VERSION) : NULL;

    if (!d3d)
        fail("Direct3DCreate8", E_FAIL);
    CHECK(IDirect3D8_CreateDevice(d3d, 0, D3DDEVTYPE_HAL, window, behavior | D3DCREATE_FPU_PRESERVE,
                                  &parameters, &device));
}

void present(void)
{
    MSG message;
    DEV(Present, NULL, NULL, NULL, NULL);
    while (PeekMessageA(&message, NULL, 0, 0, PM_REMOVE))
        DispatchMessageA(&message);
}
