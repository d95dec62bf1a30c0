/* Random calls that draw, present and reset. */
#include "caller.h"

enum { MOST_PRIMITIVES = 8, MOST_STRIDE = 128 };

static D3DPRIMITIVETYPE any_primitive(struct caller *c)
{
    return 1 + below(c, 6);
}

/* For the caller's own memory, a count is either true or past what any device takes. */
static UINT honest_count(struct caller *c)
{
    return one_in(c, 24) ? ONE_OF(0x7FFFFFFF, 0x80000000, 0xFFFFFFFF)
                         : random_below(c, MOST_PRIMITIVES);
}

static HRESULT draw_buffers(struct caller *c)
{
    if (one_in(c, 2))
        return CALL(DrawPrimitive, any_primitive(c), below(c, 16), below(c, MOST_PRIMITIVES));
    return CALL(DrawIndexedPrimitive, any_primitive(c), below(c, 4), below(c, 20), below(c, 16),
                below(c, MOST_PRIMITIVES));
}

static HRESULT draw_memory(struct caller *c)
{
    UINT stride = random_below(c, MOST_STRIDE) & ONE_OF(~3U, ~3U, ~0U);
    const void *vertices = seldom_null(c, noise(c));
    if (one_in(c, 2))
        return CALL(DrawPrimitiveUP, any_primitive(c), honest_count(c), vertices, stride);

    DWORD indices[3 * MOST_PRIMITIVES];
    for (size_t i = 0; i < ARRAY_SIZE(indices); i++)
        indices[i] = random_below(c, 24);
    return CALL(DrawIndexedPrimitiveUP, any_primitive(c), random_below(c, 4), random_below(c, 32),
                honest_count(c), seldom_null(c, indices), D3DFMT_INDEX16 + below(c, 2), vertices,
                stride);
}

static HRESULT draw_patch(struct caller *c)
{
    const float counts[] = { any_float(c), (float)random_below(c, 5), 3, any_float(c) };
    const float *segments = one_in(c, 2) ? counts : NULL;
    DWORD order = one_in(c, 8) ? below(c, 6) : ONE_OF(1, 3, 5);
    DWORD side = one_in(c, 4) ? below(c, 8) : order + 1;
    D3DRECTPATCH_INFO rect = { below(c, 2),        below(c, 2), side, side,
                               side + below(c, 2), below(c, 3), order };
    D3DTRIPATCH_INFO triangle = { below(c, 4), side * (side + 1) / 2, below(c, 1), order };
    switch (random_below(c, 5)) {
    case 0:
        return CALL(DeletePatch, below(c, 4));
    case 1:
    case 2:
        return CALL(DrawRectPatch, below(c, 4), segments, one_in(c, 4) ? NULL : &rect);
    default:
        return CALL(DrawTriPatch, below(c, 4), segments, one_in(c, 4) ? NULL : &triangle);
    }
}

/* Half the time with states that the destination can suit, which would otherwise be rare. */
static HRESULT process_vertices(struct caller *c)
{
    if (one_in(c, 2)) {
        CALL(SetVertexShader, D3DFVF_XYZ);
        CALL(SetRenderState, D3DRS_LIGHTING, FALSE);
        CALL(SetStreamSource, 0, borrow(c, VERTEX_BUFFER), 12);
    }
    return CALL(ProcessVertices, below(c, 8), below(c, 8), below(c, 12), borrow(c, VERTEX_BUFFER),
                below(c, 2));
}

static HRESULT clear(struct caller *c)
{
    RECT rects[2];
    any_rect(c, &rects[1]);
    const void *areas = any_rect(c, &rects[0]);
    return CALL(Clear, random_below(c, 3), areas, below(c, 8), random_u32(c), any_float(c),
                random_u32(c));
}

static HRESULT scene(struct caller *c)
{
    return one_in(c, 2) ? CALL(BeginScene) : CALL(EndScene);
}

static D3DPRESENT_PARAMETERS any_parameters(struct caller *c)
{
    D3DPRESENT_PARAMETERS parameters = default_parameters(c->t);
    parameters.BackBufferWidth = ONE_OF(0, 1, 33, 64, 64, 64, 64, 0xFFFFFFFF);
    parameters.BackBufferCount = below(c, 3);
    parameters.SwapEffect = 1 + below(c, 3);
    parameters.MultiSampleType = one_in(c, 4) ? below(c, 5) : 0;
    parameters.Flags = below(c, 2);
    if (one_in(c, 8))
        parameters.AutoDepthStencilFormat = below(c, 82);
    return parameters;
}

static HRESULT present_frame(struct caller *c)
{
    RECT from, to;
    const RECT *source = one_in(c, 2) ? any_rect(c, &from) : NULL;
    const RECT *destination = source ? any_rect(c, &to) : NULL;
    IDirect3DSwapChain8 *chain = borrow(c, SWAP_CHAIN);
    HWND window = one_in(c, 16) ? (HWND)(uintptr_t)0xDEAD0 : NULL;
    return chain ? IDirect3DSwapChain8_Present(chain, source, destination, window, NULL)
                 : CALL(Present, source, destination, window, NULL);
}

static HRESULT swap_chain(struct caller *c)
{
    D3DPRESENT_PARAMETERS parameters = any_parameters(c);
    IDirect3DSwapChain8 *chain = borrow(c, SWAP_CHAIN);
    if (chain)
        return keep_result(
            c, SURFACE,
            IDirect3DSwapChain8_GetBackBuffer(chain, below(c, 2), below(c, 1), results(c)));
    if (one_in(c, 2))
        return keep_result(c, SURFACE, CALL(GetBackBuffer, below(c, 2), below(c, 1), results(c)));
    return keep_result(c, SWAP_CHAIN,
                       CALL(CreateAdditionalSwapChain, seldom_null(c, &parameters), results(c)));
}

static HRESULT ask_device(struct caller *c)
{
    switch (random_below(c, 10)) {
    case 0:
        return CALL(GetDeviceCaps, results(c));
    case 1:
        return CALL(GetDisplayMode, results(c));
    case 2:
        return CALL(GetCreationParameters, results(c));
    case 3:
        return CALL(GetRasterStatus, results(c));
    case 4:
        return CALL(GetInfo, below(c, 8), results(c), random_below(c, 256));
    case 5:
        return CALL(ValidateDevice, results(c));
    case 6:
        return CALL(GetFrontBuffer, borrow(c, SURFACE));
    case 7:
        return CALL(SetCursorProperties, below(c, 4), below(c, 4), borrow(c, SURFACE));
    default:
        CALL(SetGammaRamp, below(c, 2), seldom_null(c, noise(c)));
        CALL(GetGammaRamp, results(c));
        CALL(ShowCursor, below(c, 2));
        CALL(GetAvailableTextureMem);
        return CALL(TestCooperativeLevel);
    }
}

/* A Reset that fails leaves the device lost, and the calls go on against that for a while. */
static HRESULT reset(struct caller *c)
{
    bool lost = FAILED(CALL(TestCooperativeLevel));
    if (!c->alone || !(lost || one_in(c, 6)))
        return D3D_OK;
    if (lost || one_in(c, 2))
        empty_pool(c->pool);
    D3DPRESENT_PARAMETERS parameters = any_parameters(c);
    return CALL(Reset, seldom_null(c, &parameters));
}

const struct action draw_actions[] = {
    ACTION(draw_buffers, 6),
    ACTION(draw_memory, 4),
    ACTION(draw_patch, 2),
    ACTION(process_vertices, 3),
    ACTION(clear, 2),
    ACTION(scene, 1),
    ACTION(present_frame, 1),
    ACTION(swap_chain, 2),
    ACTION(ask_device, 2),
    ACTION(reset, 1),
    { 0 },
};
