/* What can be created, what is refused, and how a resource describes itself. */
#include "resources.h"

#define INVALID D3DERR_INVALIDCALL
#define UNTOUCHED ((void *)0x1234)

struct request {
    D3DRESOURCETYPE type;
    UINT width, height, levels;
    DWORD usage;
    D3DFORMAT format;
    D3DPOOL pool;
};

static HRESULT create_surface(IDirect3DDevice8 *device, struct request r, IDirect3DSurface8 **out)
{
    if (r.usage == D3DUSAGE_RENDERTARGET)
        return IDirect3DDevice8_CreateRenderTarget(device, r.width, r.height, r.format, 0, FALSE,
                                                   out);
    if (r.usage == D3DUSAGE_DEPTHSTENCIL)
        return IDirect3DDevice8_CreateDepthStencilSurface(device, r.width, r.height, r.format, 0,
                                                          out);
    return IDirect3DDevice8_CreateImageSurface(device, r.width, r.height, r.format, out);
}

static HRESULT create(IDirect3DDevice8 *device, struct request r, void *out)
{
    switch (r.type) {
    case D3DRTYPE_TEXTURE:
        return IDirect3DDevice8_CreateTexture(device, r.width, r.height, r.levels, r.usage,
                                              r.format, r.pool, out);
    case D3DRTYPE_CUBETEXTURE:
        return IDirect3DDevice8_CreateCubeTexture(device, r.width, r.levels, r.usage, r.format,
                                                  r.pool, out);
    case D3DRTYPE_VOLUMETEXTURE:
        return IDirect3DDevice8_CreateVolumeTexture(device, r.width, r.height, r.height, r.levels,
                                                    r.usage, r.format, r.pool, out);
    case D3DRTYPE_VERTEXBUFFER:
        return IDirect3DDevice8_CreateVertexBuffer(device, r.width, r.usage, 0, r.pool, out);
    case D3DRTYPE_INDEXBUFFER:
        return IDirect3DDevice8_CreateIndexBuffer(device, r.width, r.usage, r.format, r.pool, out);
    default:
        return create_surface(device, r, out);
    }
}

/* Creates and releases. A failure must leave no pointer that a game would then release. */
static HRESULT try_to_create(struct fixture *t, struct request r)
{
    IUnknown *object = UNTOUCHED;
    HRESULT hr = create(t->device, r, &object);
    if (SUCCEEDED(hr))
        EXPECT_EQ(t, "the only reference", IUnknown_Release(object), 0);
    else if (r.format != D3DFMT_UNKNOWN)
        EXPECT_PTR(t, "the result of a failure", object, NULL);
    return hr;
}

TEST(pools_allow_their_usages, TAG_X32)
{
    enum { DEFAULT = 1, MANAGED = 2, SYSTEM = 4, SCRATCH = 8, ANY = 15 };
    static const struct {
        D3DRESOURCETYPE type;
        DWORD usage;
        D3DFORMAT format;
        unsigned pools;
    } cases[] = {
        { D3DRTYPE_TEXTURE, 0, D3DFMT_A8R8G8B8, ANY },
        { D3DRTYPE_TEXTURE, D3DUSAGE_DYNAMIC, D3DFMT_A8R8G8B8, DEFAULT | SYSTEM },
        { D3DRTYPE_TEXTURE, D3DUSAGE_RENDERTARGET, D3DFMT_A8R8G8B8, DEFAULT },
        { D3DRTYPE_TEXTURE, D3DUSAGE_RENDERTARGET | D3DUSAGE_DYNAMIC, D3DFMT_A8R8G8B8, 0 },
        { D3DRTYPE_TEXTURE, D3DUSAGE_DEPTHSTENCIL, D3DFMT_A8R8G8B8, 0 },
        { D3DRTYPE_TEXTURE, D3DUSAGE_DEPTHSTENCIL, D3DFMT_D24S8, DEFAULT },
        { D3DRTYPE_TEXTURE, D3DUSAGE_RENDERTARGET, D3DFMT_D24S8, 0 },
        { D3DRTYPE_TEXTURE, 0, D3DFMT_D24S8, DEFAULT },
        { D3DRTYPE_TEXTURE, D3DUSAGE_WRITEONLY, D3DFMT_A8R8G8B8, 0 },
        { D3DRTYPE_TEXTURE, 0, D3DFMT_INDEX16, 0 },
        { D3DRTYPE_CUBETEXTURE, 0, D3DFMT_DXT1, ANY },
        { D3DRTYPE_CUBETEXTURE, D3DUSAGE_RENDERTARGET, D3DFMT_R5G6B5, DEFAULT },
        { D3DRTYPE_VOLUMETEXTURE, 0, D3DFMT_L8, ANY },
        { D3DRTYPE_VOLUMETEXTURE, D3DUSAGE_DYNAMIC, D3DFMT_L8, DEFAULT | SYSTEM },
        { D3DRTYPE_VOLUMETEXTURE, D3DUSAGE_RENDERTARGET, D3DFMT_A8R8G8B8, 0 },
        { D3DRTYPE_VERTEXBUFFER, D3DUSAGE_WRITEONLY, D3DFMT_VERTEXDATA, ANY - SCRATCH },
        { D3DRTYPE_VERTEXBUFFER, D3DUSAGE_SOFTWAREPROCESSING, D3DFMT_VERTEXDATA, ANY - SCRATCH },
        { D3DRTYPE_VERTEXBUFFER, D3DUSAGE_DYNAMIC, D3DFMT_VERTEXDATA, DEFAULT | SYSTEM },
        { D3DRTYPE_VERTEXBUFFER, D3DUSAGE_RENDERTARGET, D3DFMT_VERTEXDATA, 0 },
        { D3DRTYPE_INDEXBUFFER, 0, D3DFMT_INDEX32, ANY - SCRATCH },
        { D3DRTYPE_INDEXBUFFER, 0, D3DFMT_R5G6B5, 0 },
    };
    for (unsigned i = 0; i < ARRAY_SIZE(cases); i++) {
        for (D3DPOOL pool = 0; pool <= D3DPOOL_SCRATCH + 1; pool++) {
            struct request r = { cases[i].type, 8, 8, 1, cases[i].usage, cases[i].format, pool };
            EXPECT_HR(t, ROW("case %u, pool %u", i, pool), try_to_create(t, r),
                      cases[i].pools >> pool & 1 ? D3D_OK : INVALID);
        }
    }
}

TEST(sizes_are_checked, TAG_X32 | TAG_OCTAVO)
{
    D3DCAPS8 caps;
    DEVICE(t, GetDeviceCaps, &caps);
    const UINT most = caps.MaxTextureWidth, extent = caps.MaxVolumeExtent;
    const D3DFORMAT argb = D3DFMT_A8R8G8B8;
    const D3DPOOL managed = D3DPOOL_MANAGED, scratch = D3DPOOL_SCRATCH, video = D3DPOOL_DEFAULT;
    const struct {
        const char *name;
        struct request request;
        HRESULT result;
    } cases[] = {
        { "no width", { D3DRTYPE_TEXTURE, 0, 4, 1, 0, argb, managed }, INVALID },
        { "no height", { D3DRTYPE_SURFACE, 4, 0, 1, 0, argb, 0 }, INVALID },
        { "no bytes", { D3DRTYPE_VERTEXBUFFER, 0, 0, 0, 0, D3DFMT_VERTEXDATA, managed }, INVALID },
        { "odd sides", { D3DRTYPE_TEXTURE, 13, 7, 0, 0, argb, video }, D3D_OK },
        { "every level", { D3DRTYPE_TEXTURE, 8, 2, 4, 0, argb, managed }, D3D_OK },
        { "a level too many", { D3DRTYPE_TEXTURE, 8, 2, 5, 0, argb, managed }, INVALID },
        { "the cap", { D3DRTYPE_TEXTURE, most, 1, 0, 0, argb, video }, D3D_OK },
        { "past the cap", { D3DRTYPE_TEXTURE, most + 1, 1, 1, 0, argb, managed }, INVALID },
        { "scratch past the cap", { D3DRTYPE_TEXTURE, most + 1, 1, 1, 0, argb, scratch }, D3D_OK },
        { "image past the cap", { D3DRTYPE_SURFACE, most + 1, 1, 1, 0, argb, 0 }, D3D_OK },
        { "the volume cap", { D3DRTYPE_VOLUMETEXTURE, extent, 1, 0, 0, argb, video }, D3D_OK },
        { "past that", { D3DRTYPE_VOLUMETEXTURE, extent + 1, 1, 1, 0, argb, video }, INVALID },
        { "cut blocks", { D3DRTYPE_TEXTURE, 6, 4, 1, 0, D3DFMT_DXT1, scratch }, INVALID },
        { "odd YUV", { D3DRTYPE_TEXTURE, 3, 3, 1, 0, D3DFMT_YUY2, video }, D3D_OK },
        { "2^32 bytes", { D3DRTYPE_SURFACE, 1 << 15, 1 << 15, 1, 0, argb, 0 }, E_OUTOFMEMORY },
        { "2^62 bytes",
          { D3DRTYPE_VOLUMETEXTURE, 1 << 20, 1 << 20, 0, 0, argb, scratch },
          E_OUTOFMEMORY },
        { "the longest sides", { D3DRTYPE_SURFACE, ~0u, ~0u, 1, 0, argb, 0 }, INVALID },
        { "the largest buffer",
          { D3DRTYPE_INDEXBUFFER, ~0u, 0, 0, 0, D3DFMT_INDEX16, managed },
          E_OUTOFMEMORY },
        { "that in video memory",
          { D3DRTYPE_INDEXBUFFER, ~0u, 0, 0, 0, D3DFMT_INDEX16, video },
          D3DERR_OUTOFVIDEOMEMORY },
    };
    for (unsigned i = 0; i < ARRAY_SIZE(cases); i++) {
        EXPECT_HR(t, cases[i].name, try_to_create(t, cases[i].request), cases[i].result);
        EXPECT_HR(t, cases[i].name, create(t->device, cases[i].request, NULL), INVALID);
    }
}

TEST(unknown_format_leaves_the_result_alone)
{
    for (D3DRESOURCETYPE type = D3DRTYPE_TEXTURE; type <= D3DRTYPE_CUBETEXTURE; type++) {
        void *object = UNTOUCHED;
        struct request r = { type, 4, 4, 1, .format = D3DFMT_UNKNOWN };
        EXPECT_HR(t, ROW("type %u", type), create(t->device, r, &object), INVALID);
        EXPECT_PTR(t, ROW("type %u", type), object, UNTOUCHED);
    }
    for (DWORD usage = 0; usage <= D3DUSAGE_DEPTHSTENCIL; usage++) {
        void *object = UNTOUCHED;
        struct request r = { D3DRTYPE_SURFACE, 4, 4, 1, usage, .format = D3DFMT_UNKNOWN };
        EXPECT_HR(t, ROW("usage %lu", usage), create(t->device, r, &object), INVALID);
        EXPECT_PTR(t, ROW("usage %lu", usage), object, usage ? UNTOUCHED : NULL);
    }
}

static bool is_among(D3DFORMAT format, const D3DFORMAT *list)
{
    while (*list && *list != format)
        list++;
    return *list;
}

static bool is_defined(D3DFORMAT f)
{
    static const D3DFORMAT others[] = { 34, 40, 41, 50, 51, 52, 67, 70, 71, 73, 75, 77, 79, 80, 0 };
    return (f >= 20 && f <= 31) || (f >= 60 && f <= 65) || is_among(f, others);
}

TEST(checks_agree_with_creation, TAG_OCTAVO)
{
    static const D3DFORMAT colors[] = { D3DFMT_A8R8G8B8, D3DFMT_X8R8G8B8, D3DFMT_R5G6B5,
                                        D3DFMT_X1R5G5B5, 0 };
    static const D3DFORMAT depths[] = { D3DFMT_D16, D3DFMT_D16_LOCKABLE, D3DFMT_D24X8, D3DFMT_D24S8,
                                        0 };
    static const D3DRESOURCETYPE types[] = { D3DRTYPE_SURFACE, D3DRTYPE_TEXTURE,
                                             D3DRTYPE_CUBETEXTURE, D3DRTYPE_VOLUMETEXTURE };
    for (D3DFORMAT format = 1; format <= 120; format++) {
        const char *row = ROW("format %u", format);
        EXPECT_EQ(t, row, format_offered(t, D3DUSAGE_RENDERTARGET, D3DRTYPE_SURFACE, format),
                  is_among(format, colors));
        EXPECT_EQ(t, row, format_offered(t, D3DUSAGE_DEPTHSTENCIL, D3DRTYPE_SURFACE, format),
                  is_among(format, depths));

        for (unsigned i = 0; i < ARRAY_SIZE(types); i++) {
            for (DWORD usage = 0; usage <= D3DUSAGE_DEPTHSTENCIL; usage++) {
                /* An image surface takes any format, whether or not the GPU does. */
                bool image = types[i] == D3DRTYPE_SURFACE && !usage;
                bool works =
                    image ? is_defined(format) : format_offered(t, usage, types[i], format);
                struct request r = { types[i], 4, 4, 1, usage, format, D3DPOOL_DEFAULT };
                EXPECT_HR(t, ROW("%s, type %u, usage %lu", row, types[i], usage),
                          try_to_create(t, r), works ? D3D_OK : INVALID);
            }
        }
    }
    EXPECT(t, "an odd FOURCC",
           !format_offered(t, 0, D3DRTYPE_TEXTURE, MAKEFOURCC('O', 'D', 'D', '!')));
}

TEST(sample_counts_have_no_gaps, TAG_OCTAVO)
{
    bool below = true;
    for (D3DMULTISAMPLE_TYPE samples = 2; samples <= 16; samples++) {
        const char *row = ROW("%u samples", samples);
        HRESULT offered = IDirect3D8_CheckDeviceMultiSampleType(t->d3d, 0, D3DDEVTYPE_HAL,
                                                                D3DFMT_X8R8G8B8, TRUE, samples);
        EXPECT(t, row, samples <= 4 ? SUCCEEDED(offered) : below || FAILED(offered));
        below = SUCCEEDED(offered);

        IDirect3DSurface8 *target;
        HRESULT hr = IDirect3DDevice8_CreateRenderTarget(t->device, 8, 8, D3DFMT_X8R8G8B8, samples,
                                                         FALSE, &target);
        EXPECT_HR(t, row, hr, offered);
        if (SUCCEEDED(hr)) {
            D3DSURFACE_DESC desc;
            own(t, target);
            EXPECT_OK(t, IDirect3DSurface8_GetDesc(target, &desc));
            EXPECT_EQ(t, row, desc.MultiSampleType, samples);
        }
    }
}

TEST(levels_describe_themselves)
{
    IDirect3DTexture8 *texture;
    DEVICE(t, CreateTexture, 16, 4, 0, D3DUSAGE_DYNAMIC, D3DFMT_DXT1, D3DPOOL_SYSTEMMEM, &texture);
    own(t, texture);
    EXPECT_EQ(t, "type", IDirect3DTexture8_GetType(texture), D3DRTYPE_TEXTURE);
    EXPECT_EQ(t, "levels", IDirect3DTexture8_GetLevelCount(texture), 5);

    static const UINT sizes[][3] = {
        { 16, 4, 32 }, { 8, 2, 16 }, { 4, 1, 8 }, { 2, 1, 8 }, { 1, 1, 8 }
    };
    D3DSURFACE_DESC desc;
    for (UINT level = 0; level < ARRAY_SIZE(sizes); level++) {
        const D3DSURFACE_DESC expected = { D3DFMT_DXT1,       D3DRTYPE_SURFACE, D3DUSAGE_DYNAMIC,
                                           D3DPOOL_SYSTEMMEM, sizes[level][2],  D3DMULTISAMPLE_NONE,
                                           sizes[level][0],   sizes[level][1] };
        EXPECT_OK(t, IDirect3DTexture8_GetLevelDesc(texture, level, &desc));
        EXPECT_BYTES(t, ROW("level %u", level), &desc, &expected, sizeof desc);
        EXPECT_OK(t, IDirect3DSurface8_GetDesc(level_of(t, texture, level), &desc));
        EXPECT_BYTES(t, ROW("surface %u", level), &desc, &expected, sizeof desc);
    }
    EXPECT_HR(t, "past the end", IDirect3DTexture8_GetLevelDesc(texture, 5, &desc), INVALID);

    EXPECT_OK(t, IDirect3DSurface8_GetDesc(image_surface(t, 4, 3, D3DFMT_R8G8B8), &desc));
    const D3DSURFACE_DESC image = {
        D3DFMT_R8G8B8, D3DRTYPE_SURFACE, 0, D3DPOOL_SYSTEMMEM, 36, 0, 4, 3
    };
    EXPECT_BYTES(t, "an image surface", &desc, &image, sizeof desc);
}

TEST(volumes_and_buffers_describe_themselves)
{
    IDirect3DVolumeTexture8 *volume;
    D3DVOLUME_DESC volume_desc;
    DEVICE(t, CreateVolumeTexture, 4, 2, 16, 0, 0, D3DFMT_R5G6B5, D3DPOOL_MANAGED, &volume);
    own(t, volume);
    EXPECT_EQ(t, "depth sets the levels", IDirect3DVolumeTexture8_GetLevelCount(volume), 5);
    EXPECT_OK(t, IDirect3DVolumeTexture8_GetLevelDesc(volume, 1, &volume_desc));
    const D3DVOLUME_DESC level = {
        D3DFMT_R5G6B5, D3DRTYPE_VOLUME, 0, D3DPOOL_MANAGED, 32, 2, 1, 8
    };
    EXPECT_BYTES(t, "volume", &volume_desc, &level, sizeof level);

    IDirect3DVertexBuffer8 *vertices;
    D3DVERTEXBUFFER_DESC vertex_desc;
    DEVICE(t, CreateVertexBuffer, 36, D3DUSAGE_POINTS, D3DFVF_XYZ, D3DPOOL_SYSTEMMEM, &vertices);
    own(t, vertices);
    EXPECT_OK(t, IDirect3DVertexBuffer8_GetDesc(vertices, &vertex_desc));
    const D3DVERTEXBUFFER_DESC vertex = {
        D3DFMT_VERTEXDATA, D3DRTYPE_VERTEXBUFFER, D3DUSAGE_POINTS, D3DPOOL_SYSTEMMEM, 36, D3DFVF_XYZ
    };
    EXPECT_BYTES(t, "vertices", &vertex_desc, &vertex, sizeof vertex);

    D3DINDEXBUFFER_DESC index_desc;
    IDirect3DIndexBuffer8 *indices = make_index_buffer(t, D3DFMT_INDEX32, (DWORD[2]){ 0 }, 8);
    EXPECT_OK(t, IDirect3DIndexBuffer8_GetDesc(indices, &index_desc));
    const D3DINDEXBUFFER_DESC index = { D3DFMT_INDEX32, D3DRTYPE_INDEXBUFFER, 0, D3DPOOL_MANAGED,
                                        8 };
    EXPECT_BYTES(t, "indices", &index_desc, &index, sizeof index);
}
