/* The format table, and what a GPU can make of each row. */
#include "format.h"

#include "convert.h"

enum { MAX_SIDE = 16384, MAX_VOLUME_SIDE = 2048 };

#define D3DFMT_ATI1 MAKEFOURCC('A', 'T', 'I', '1')
#define D3DFMT_ATI2 MAKEFOURCC('A', 'T', 'I', '2')
#define D3DFMT_INTZ MAKEFOURCC('I', 'N', 'T', 'Z')
#define D3DFMT_NULL MAKEFOURCC('N', 'U', 'L', 'L')

/* clang-format off */
#define TEXEL(bytes) .block_bytes = (bytes), .block_width = 1, .block_height = 1
#define BITS(r, g, b, a) .color_bits = { r, g, b, a }
#define AT(r, g, b, a) .color_shifts = { r, g, b, a }
#define SIGNED(channels) .signed_channels = ((1 << (channels)) - 1)
#define DEPTH(depth, stencil) .depth_bits = (depth), .stencil_bits = (stencil), .swizzle = "rrrr"
#define BLOCK(bytes, width, height, decoder) .block_bytes = (bytes), .block_width = (width), \
    .block_height = (height), .decode = (decoder), ELSE(A8R8G8B8)
#define NATIVE(format, components) .native = VK_FORMAT_##format, .swizzle = components
#define ELSE(row) .fallback = (&formats[ROW_##row])
#define TEX FORMAT_TEXTURE
#define ALL (FORMAT_TEXTURE | FORMAT_TARGET)

/* Targets are the ones that cards of the time offered. Games take the first depth format that is
 * reported, and misbehave with D32, D15S1 and D24X4S4, which those cards lacked too. */
#define FORMATS(X) \
    X(A8R8G8B8,     ALL, TEXEL(4), BITS(8, 8, 8, 8),    AT(16, 8, 0, 24),  NATIVE(B8G8R8A8_UNORM, "rgba")) \
    X(X8R8G8B8,     ALL, TEXEL(4), BITS(8, 8, 8, 0),    AT(16, 8, 0, 0),   NATIVE(B8G8R8A8_UNORM, "rgb1")) \
    X(R5G6B5,       ALL, TEXEL(2), BITS(5, 6, 5, 0),    AT(11, 5, 0, 0),   NATIVE(R5G6B5_UNORM_PACK16, "rgb1"), ELSE(X8R8G8B8)) \
    X(X1R5G5B5,     ALL, TEXEL(2), BITS(5, 5, 5, 0),    AT(10, 5, 0, 0),   NATIVE(A1R5G5B5_UNORM_PACK16, "rgb1"), ELSE(X8R8G8B8)) \
    X(A1R5G5B5,     TEX, TEXEL(2), BITS(5, 5, 5, 1),    AT(10, 5, 0, 15),  NATIVE(A1R5G5B5_UNORM_PACK16, "rgba"), ELSE(A8R8G8B8)) \
    X(A4R4G4B4,     TEX, TEXEL(2), BITS(4, 4, 4, 4),    AT(8, 4, 0, 12),   NATIVE(B4G4R4A4_UNORM_PACK16, "grab"), ELSE(A8R8G8B8)) \
    X(X4R4G4B4,     TEX, TEXEL(2), BITS(4, 4, 4, 0),    AT(8, 4, 0, 0),    NATIVE(B4G4R4A4_UNORM_PACK16, "gra1"), ELSE(X8R8G8B8)) \
    X(R8G8B8,       TEX, TEXEL(3), BITS(8, 8, 8, 0),    AT(16, 8, 0, 0),   ELSE(X8R8G8B8)) \
    X(R3G3B2,       TEX, TEXEL(1), BITS(3, 3, 2, 0),    AT(5, 2, 0, 0),    ELSE(X8R8G8B8)) \
    X(A8R3G3B2,     TEX, TEXEL(2), BITS(3, 3, 2, 8),    AT(5, 2, 0, 8),    ELSE(A8R8G8B8)) \
    X(A2B10G10R10,  TEX, TEXEL(4), BITS(10, 10, 10, 2), AT(0, 10, 20, 30), NATIVE(A2B10G10R10_UNORM_PACK32, "rgba"), ELSE(A8R8G8B8)) \
    X(G16R16,       TEX, TEXEL(4), BITS(16, 16, 0, 0),  AT(0, 16, 0, 0),   NATIVE(R16G16_UNORM, "rg11"), ELSE(X8R8G8B8)) \
    X(A8,           TEX, TEXEL(1), BITS(0, 0, 0, 8),    AT(0, 0, 0, 0),    NATIVE(R8_UNORM, "000r")) \
    X(L8,           TEX, TEXEL(1), BITS(8, 8, 8, 0),    AT(0, 0, 0, 0),    NATIVE(R8_UNORM, "rrr1")) \
    X(A8L8,         TEX, TEXEL(2), BITS(8, 8, 8, 8),    AT(0, 0, 0, 8),    NATIVE(R8G8_UNORM, "rrrg")) \
    X(A4L4,         TEX, TEXEL(1), BITS(4, 4, 4, 4),    AT(0, 0, 0, 4),    ELSE(A8L8)) \
    X(P8,           TEX, TEXEL(1), .paletted = true,                       NATIVE(R8_UNORM, "r001")) \
    X(A8P8,         TEX, TEXEL(2), .paletted = true,    BITS(0, 0, 0, 8),  NATIVE(R8G8_UNORM, "r00g")) \
    X(V8U8,         TEX, TEXEL(2), BITS(8, 8, 0, 0),    AT(0, 8, 0, 0),    SIGNED(2), NATIVE(R8G8_SNORM, "rg11")) \
    X(Q8W8V8U8,     TEX, TEXEL(4), BITS(8, 8, 8, 8),    AT(0, 8, 16, 24),  SIGNED(4), NATIVE(R8G8B8A8_SNORM, "rgba")) \
    X(V16U16,       TEX, TEXEL(4), BITS(16, 16, 0, 0),  AT(0, 16, 0, 0),   SIGNED(2), NATIVE(R16G16_SNORM, "rg11"), ELSE(V8U8)) \
    X(L6V5U5,       TEX, TEXEL(2), BITS(5, 5, 6, 0),    AT(0, 5, 10, 0),   SIGNED(2), ELSE(Q16W16V16U16)) \
    X(X8L8V8U8,     TEX, TEXEL(4), BITS(8, 8, 8, 0),    AT(0, 8, 16, 0),   SIGNED(2), ELSE(Q16W16V16U16)) \
    X(W11V11U10,    TEX, TEXEL(4), BITS(10, 11, 11, 0), AT(0, 10, 21, 0),  SIGNED(3), ELSE(Q16W16V16U16)) \
    X(A2W10V10U10,  TEX, TEXEL(4), BITS(10, 10, 10, 2), AT(0, 10, 20, 30), SIGNED(3), ELSE(Q16W16V16U16)) \
    X(DXT1,         TEX, BLOCK(8, 4, 4, decode_dxt1),   BITS(5, 6, 5, 1),  NATIVE(BC1_RGBA_UNORM_BLOCK, "rgba")) \
    X(DXT2,         TEX, BLOCK(16, 4, 4, decode_dxt3),  BITS(5, 6, 5, 4),  NATIVE(BC2_UNORM_BLOCK, "rgba")) \
    X(DXT3,         TEX, BLOCK(16, 4, 4, decode_dxt3),  BITS(5, 6, 5, 4),  NATIVE(BC2_UNORM_BLOCK, "rgba")) \
    X(DXT4,         TEX, BLOCK(16, 4, 4, decode_dxt5),  BITS(5, 6, 5, 8),  NATIVE(BC3_UNORM_BLOCK, "rgba")) \
    X(DXT5,         TEX, BLOCK(16, 4, 4, decode_dxt5),  BITS(5, 6, 5, 8),  NATIVE(BC3_UNORM_BLOCK, "rgba")) \
    X(YUY2,         TEX, BLOCK(4, 2, 1, decode_yuy2),   BITS(8, 8, 8, 0)) \
    X(UYVY,         TEX, BLOCK(4, 2, 1, decode_uyvy),   BITS(8, 8, 8, 0)) \
    X(ATI1,         TEX, BLOCK(8, 4, 4, decode_ati1),   BITS(8, 8, 8, 0),  .opaque = true) \
    X(ATI2,         TEX, BLOCK(16, 4, 4, decode_ati2),  BITS(8, 8, 0, 0),  .opaque = true) \
    X(NULL,         ALL, TEXEL(4), BITS(8, 8, 8, 8),    AT(16, 8, 0, 24),  NATIVE(B8G8R8A8_UNORM, "rgba")) \
    X(D16,          ALL, TEXEL(2), DEPTH(16, 0), .native = VK_FORMAT_D16_UNORM, ELSE(D24X8)) \
    X(D16_LOCKABLE, ALL, TEXEL(2), DEPTH(16, 0), .native = VK_FORMAT_D16_UNORM) \
    X(D24X8,        ALL, TEXEL(4), DEPTH(24, 0), .native = VK_FORMAT_X8_D24_UNORM_PACK32, ELSE(D32)) \
    X(D24S8,        ALL, TEXEL(4), DEPTH(24, 8), .native = VK_FORMAT_D24_UNORM_S8_UINT, ELSE(D32S8)) \
    X(INTZ,         ALL, TEXEL(4), DEPTH(24, 8), .native = VK_FORMAT_D24_UNORM_S8_UINT, ELSE(D32S8), .raw_depth = true) \
    X(D32,          0,   TEXEL(4), DEPTH(32, 0), .native = VK_FORMAT_D32_SFLOAT, ELSE(D24S8)) \
    X(D15S1,        0,   TEXEL(2), DEPTH(15, 1)) \
    X(D24X4S4,      0,   TEXEL(4), DEPTH(24, 4))

/* Fallbacks that Direct3D 8 has no number for. */
#define HIDDEN_FORMATS(X) \
    X(Q16W16V16U16, 0,   TEXEL(8), BITS(16, 16, 16, 16), AT(0, 16, 32, 48), SIGNED(4), NATIVE(R16G16B16A16_SNORM, "rgba"), ELSE(Q8W8V8U8)) \
    X(D32S8,        0,   TEXEL(8), DEPTH(32, 8), .native = VK_FORMAT_D32_SFLOAT_S8_UINT)

#define INDEX(row, ...) ROW_##row,
enum { FORMATS(INDEX) HIDDEN_FORMATS(INDEX) ROW_COUNT };

#define ROW(row, use, ...) { .id = D3DFMT_##row, .name = "D3DFMT_" #row, .uses = (use), __VA_ARGS__ },
#define HIDDEN_ROW(row, use, ...) { .name = #row, .uses = (use), __VA_ARGS__ },
static const struct format formats[ROW_COUNT] = { FORMATS(ROW) HIDDEN_FORMATS(HIDDEN_ROW) };
/* clang-format on */

const struct format *format_find(D3DFORMAT id)
{
    for (const struct format *format = formats; format->id != D3DFMT_UNKNOWN; format++)
        if (format->id == id)
            return format;
    return NULL;
}

static bool gpu_has(const struct gpu_adapter *adapter, const struct format *format, uint32_t kind,
                    uint32_t usage)
{
    /* Vulkan promises block compression for 2D images only. */
    if (format->decode && (!adapter->features.block_compression || kind == TEXTURE_KIND_VOLUME))
        return false;
    return format->native && gpu_format_supported(adapter, format->native, usage);
}

const struct format *format_stored(const struct gpu_adapter *adapter, const struct format *format,
                                   uint32_t kind, uint32_t usage, bool true_color)
{
    bool target = usage & GPU_USAGE_TARGET;
    if (target && true_color && format->block_bytes == 2 && format->fallback)
        format = format->fallback;
    /* Shaders do the depth comparison, so depth that only the CPU writes can be a colour. */
    if (format->depth_bits && !target)
        format = &formats[ROW_G16R16];

    while (format && !gpu_has(adapter, format, kind, usage))
        format = format->fallback;
    return format;
}

static VkComponentSwizzle component(char letter)
{
    switch (letter) {
    case 'r':
        return VK_COMPONENT_SWIZZLE_R;
    case 'g':
        return VK_COMPONENT_SWIZZLE_G;
    case 'b':
        return VK_COMPONENT_SWIZZLE_B;
    case 'a':
        return VK_COMPONENT_SWIZZLE_A;
    case '0':
        return VK_COMPONENT_SWIZZLE_ZERO;
    default:
        return VK_COMPONENT_SWIZZLE_ONE;
    }
}

VkComponentMapping format_swizzle(const struct format *format, const struct format *stored)
{
    const char *letters = format->depth_bits ? format->swizzle : stored->swizzle;
    return (VkComponentMapping){ component(letters[0]), component(letters[1]),
                                 component(letters[2]), component(letters[3]) };
}

static bool can_be_target(const struct gpu_adapter *adapter, const struct format *format,
                          DWORD usage, uint32_t gpu_usage)
{
    DWORD fitting = format->depth_bits ? D3DUSAGE_DEPTHSTENCIL : D3DUSAGE_RENDERTARGET;
    return (format->uses & FORMAT_TARGET) && usage == fitting &&
           format_stored(adapter, format, TEXTURE_KIND_2D, gpu_usage | GPU_USAGE_TARGET, false);
}

bool format_supported(const struct gpu_adapter *adapter, D3DFORMAT id, D3DRESOURCETYPE type,
                      DWORD usage)
{
    const struct format *format = format_find(id);
    if (!format || !format->uses || type < D3DRTYPE_SURFACE || type > D3DRTYPE_CUBETEXTURE)
        return false;

    bool volume = type == D3DRTYPE_VOLUME || type == D3DRTYPE_VOLUMETEXTURE;
    if (format->depth_bits && (volume || type == D3DRTYPE_CUBETEXTURE))
        return false;

    usage &= D3DUSAGE_RENDERTARGET | D3DUSAGE_DEPTHSTENCIL | D3DUSAGE_DYNAMIC;
    if (usage & ~D3DUSAGE_DYNAMIC)
        return !volume && can_be_target(adapter, format, usage,
                                        type == D3DRTYPE_SURFACE ? 0 : GPU_USAGE_SAMPLED);
    return format_stored(adapter, format, volume ? TEXTURE_KIND_VOLUME : TEXTURE_KIND_2D,
                         GPU_USAGE_SAMPLED, false);
}

bool format_supports_samples(const struct gpu_adapter *adapter, D3DFORMAT id,
                             D3DMULTISAMPLE_TYPE samples)
{
    if (samples == D3DMULTISAMPLE_NONE)
        return true;
    const struct format *format = format_find(id);
    if (!format || !(format->uses & FORMAT_TARGET) || id == D3DFMT_D16_LOCKABLE ||
        samples < D3DMULTISAMPLE_2_SAMPLES || samples > D3DMULTISAMPLE_16_SAMPLES)
        return false;

    /* The highest count is the mask's top bit, and counts that the GPU lacks are rounded up. */
    const struct format *stored =
        format_stored(adapter, format, TEXTURE_KIND_2D, GPU_USAGE_TARGET, false);
    uint32_t counts = stored ? gpu_sample_counts(adapter, stored->native) | 1 : 1;
    return samples <= 1U << (31 - __builtin_clz(counts));
}

uint32_t format_max_size(const struct gpu_adapter *adapter, uint32_t kind)
{
    const VkPhysicalDeviceLimits *limits = &adapter->properties.limits;
    if (kind == TEXTURE_KIND_VOLUME)
        return MIN(limits->maxImageDimension3D, MAX_VOLUME_SIDE);

    uint32_t image = MIN(limits->maxImageDimension2D, limits->maxImageDimensionCube);
    uint32_t target = MIN(limits->maxFramebufferWidth, limits->maxFramebufferHeight);
    return MIN(MIN(image, target), MAX_SIDE);
}
