/* Every D3DFORMAT, in one table that drives checks, pitch, conversion and swizzle. */
#pragma once
#include "decode.h"
#include "gpu.h"
#include "names.h"

#include <d3d8.h>

enum format_use {
    FORMAT_TEXTURE = 1,
    FORMAT_TARGET = 2, /* colour or depth, as the format says */
};

struct format {
    D3DFORMAT id;
    const char *name;
    uint8_t block_bytes, block_width, block_height;
    uint8_t color_bits[4]; /* red, green, blue, alpha */
    uint8_t color_shifts[4];
    uint8_t signed_channels; /* bit N: channel N is in two's complement */
    uint8_t depth_bits, stencil_bits;
    bool raw_depth; /* samples as the depth itself, not as a comparison with it */
    bool paletted;  /* samples as the index over 255 in red, and any alpha of its own in alpha */
    /* A driver's own format, of which Microsoft's runtime knows nothing: it takes any size, and
     * lays levels out at one byte a texel whatever the blocks need. */
    bool opaque;
    uint8_t uses; /* enum format_use; none: system memory only */

    VkFormat native;               /* with the same bytes, if Vulkan has one */
    char swizzle[5];               /* the component of `native`, or 0 or 1, behind each channel */
    const struct format *fallback; /* what to convert to where the GPU lacks `native` */
    block_decoder *decode;         /* NULL: texels are bit fields */
};

/* NULL for a number that Direct3D 8 does not define. */
const struct format *format_find(D3DFORMAT id);
/* The one answer behind both CheckDeviceFormat and creation. `usage` holds D3DUSAGE_* bits. */
bool format_supported(const struct gpu_adapter *adapter, D3DFORMAT id, D3DRESOURCETYPE type,
                      DWORD usage);
/* Likewise for CheckDeviceMultiSampleType. */
bool format_supports_samples(const struct gpu_adapter *adapter, D3DFORMAT id,
                             D3DMULTISAMPLE_TYPE samples);
/* Likewise for the caps: the longest side of a texture of one TEXTURE_KIND_*, or of a target. */
uint32_t format_max_size(const struct gpu_adapter *adapter, uint32_t kind);

/* The format whose `native` holds such an image: `format` or one of its fallbacks. NULL if there is
 * none. `usage` is enum gpu_usage; `true_color` widens 16-bit targets. */
const struct format *format_stored(const struct gpu_adapter *adapter, const struct format *format,
                                   uint32_t kind, uint32_t usage, bool true_color);
/* What makes an image of `stored` sample as `format`. */
VkComponentMapping format_swizzle(const struct format *format, const struct format *stored);
