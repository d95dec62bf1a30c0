/* A d3d8.dll that does nothing but hand out memory to lock. A scene's time on it is the scene's
 * own, which no layer can win. It has only the methods that a benchmark needs. */
#include "bench.h"

/* Any resource. All levels of a texture share the bytes, and a texel always has four. */
struct resource {
    const void *methods;
    UINT pitch, rows, levels;
    BYTE *bytes;
};

/* A method pops its own arguments, so there is one of these for each number of them. */
#define IGNORING(count, ...)                          \
    static HRESULT WINAPI ignore_##count(__VA_ARGS__) \
    {                                                 \
        return D3D_OK;                                \
    }
#define ANY(name) void *(name) __attribute__((unused)) /* NOLINT(bugprone-macro-parentheses) */
IGNORING(0, ANY(self))
IGNORING(1, ANY(self), ANY(a))
IGNORING(2, ANY(self), ANY(a), ANY(b))
IGNORING(3, ANY(self), ANY(a), ANY(b), ANY(c))
IGNORING(4, ANY(self), ANY(a), ANY(b), ANY(c), ANY(d))
IGNORING(5, ANY(self), ANY(a), ANY(b), ANY(c), ANY(d), ANY(e))
IGNORING(6, ANY(self), ANY(a), ANY(b), ANY(c), ANY(d), ANY(e), ANY(f))
IGNORING(8, ANY(self), ANY(a), ANY(b), ANY(c), ANY(d), ANY(e), ANY(f), ANY(g), ANY(h))
#define IGNORED(method, count) .method = (void *)ignore_##count

static HRESULT create(const void *methods, UINT pitch, UINT rows, UINT levels, void *out)
{
    struct resource *resource = malloc(sizeof *resource + (size_t)pitch * rows);
    if (!resource)
        return E_OUTOFMEMORY;
    *resource = (struct resource){ methods, pitch, rows, levels, (BYTE *)(resource + 1) };
    *(struct resource **)out = resource;
    return D3D_OK;
}

static ULONG WINAPI release(struct resource *resource)
{
    free(resource);
    return 0;
}

static HRESULT WINAPI lock_buffer(struct resource *buffer, UINT offset, ANY(size), BYTE **out,
                                  ANY(flags))
{
    *out = buffer->bytes + offset;
    return D3D_OK;
}

static HRESULT WINAPI lock_surface(struct resource *surface, D3DLOCKED_RECT *out, ANY(area),
                                   ANY(flags))
{
    *out = (D3DLOCKED_RECT){ (INT)surface->pitch, surface->bytes };
    return D3D_OK;
}

static HRESULT WINAPI lock_level(struct resource *texture, ANY(level), D3DLOCKED_RECT *out,
                                 ANY(area), ANY(flags))
{
    return lock_surface(texture, out, NULL, NULL);
}

/* An index buffer's lie in the same order. */
static const IDirect3DVertexBuffer8Vtbl buffer_methods = {
    .Release = (void *)release,
    .Lock = (void *)lock_buffer,
    IGNORED(Unlock, 0),
};

static const IDirect3DSurface8Vtbl surface_methods = {
    .Release = (void *)release,
    .LockRect = (void *)lock_surface,
    IGNORED(UnlockRect, 0),
};

static DWORD WINAPI count_levels(struct resource *texture)
{
    return texture->levels;
}

static HRESULT WINAPI get_level(struct resource *texture, ANY(level), void *out)
{
    return create(&surface_methods, texture->pitch, texture->rows, 1, out);
}

static const IDirect3DTexture8Vtbl texture_methods = {
    .Release = (void *)release,
    .GetLevelCount = (void *)count_levels,
    .GetSurfaceLevel = (void *)get_level,
    .LockRect = (void *)lock_level,
    IGNORED(UnlockRect, 1),
    IGNORED(AddDirtyRect, 1),
};

static HRESULT WINAPI create_buffer(ANY(self), UINT size, ANY(usage), ANY(format), ANY(pool),
                                    void *out)
{
    return create(&buffer_methods, size, 1, 1, out);
}

static HRESULT WINAPI create_texture(ANY(self), UINT width, UINT height, UINT levels, ANY(usage),
                                     ANY(format), ANY(pool), void *out)
{
    UINT all_levels = 32 - __builtin_clz(width | height);
    return create(&texture_methods, 4 * width, height, levels ? levels : all_levels, out);
}

static HRESULT WINAPI create_surface(ANY(self), UINT width, UINT height, ANY(format), void *out)
{
    return create(&surface_methods, 4 * width, height, 1, out);
}

static HRESULT WINAPI create_target(void *self, UINT width, UINT height, ANY(format), ANY(samples),
                                    ANY(lockable), void *out)
{
    return create_surface(self, width, height, NULL, out);
}

static HRESULT WINAPI get_target(void *self, void *out)
{
    return create_surface(self, WIDTH, HEIGHT, NULL, out);
}

static HRESULT WINAPI get_back_buffer(void *self, ANY(index), ANY(type), void *out)
{
    return get_target(self, out);
}

static IDirect3DDevice8Vtbl device_methods = {
    .CreateVertexBuffer = (void *)create_buffer,
    .CreateIndexBuffer = (void *)create_buffer,
    .CreateTexture = (void *)create_texture,
    .CreateImageSurface = (void *)create_surface,
    .CreateRenderTarget = (void *)create_target,
    .GetRenderTarget = (void *)get_target,
    .GetDepthStencilSurface = (void *)get_target,
    .GetBackBuffer = (void *)get_back_buffer,
    IGNORED(Present, 4),
    IGNORED(CopyRects, 5),
    IGNORED(UpdateTexture, 2),
    IGNORED(GetFrontBuffer, 1),
    IGNORED(SetRenderTarget, 2),
    IGNORED(BeginScene, 0),
    IGNORED(EndScene, 0),
    IGNORED(Clear, 6),
    IGNORED(SetTransform, 2),
    IGNORED(SetViewport, 1),
    IGNORED(SetMaterial, 1),
    IGNORED(SetLight, 2),
    IGNORED(LightEnable, 2),
    IGNORED(SetClipPlane, 2),
    IGNORED(SetRenderState, 2),
    IGNORED(BeginStateBlock, 0),
    IGNORED(EndStateBlock, 1),
    IGNORED(ApplyStateBlock, 1),
    IGNORED(CaptureStateBlock, 1),
    IGNORED(DeleteStateBlock, 1),
    IGNORED(CreateStateBlock, 2),
    IGNORED(SetTexture, 2),
    IGNORED(SetTextureStageState, 3),
    IGNORED(SetPaletteEntries, 2),
    IGNORED(SetCurrentTexturePalette, 1),
    IGNORED(DrawPrimitive, 3),
    IGNORED(DrawIndexedPrimitive, 5),
    IGNORED(DrawPrimitiveUP, 4),
    IGNORED(DrawIndexedPrimitiveUP, 8),
    IGNORED(ProcessVertices, 5),
    IGNORED(CreateVertexShader, 4),
    IGNORED(SetVertexShader, 1),
    IGNORED(SetVertexShaderConstant, 3),
    IGNORED(SetStreamSource, 3),
    IGNORED(SetIndices, 2),
    IGNORED(CreatePixelShader, 2),
    IGNORED(SetPixelShader, 1),
    IGNORED(DeletePixelShader, 1),
    IGNORED(SetPixelShaderConstant, 3),
};

static HRESULT WINAPI get_device(ANY(self), ANY(adapter), ANY(type), ANY(window), ANY(behavior),
                                 ANY(parameters), IDirect3DDevice8 **out)
{
    static IDirect3DDevice8 only_device = { &device_methods };
    *out = &only_device;
    return D3D_OK;
}

__declspec(dllexport) IDirect3D8 *WINAPI Direct3DCreate8(UINT SDKVersion)
{
    static IDirect3D8Vtbl methods = { .CreateDevice = (void *)get_device };
    static IDirect3D8 root = { &methods };
    (void)SDKVersion;
    return &root;
}
