/* Every D3DFORMAT, in one table that drives checks, pitch, conversion and swizzle. */
#pragma once
#include "gpu.h"

#include <d3d8.h>

struct format {
    D3DFORMAT id;
    const char *name;
    uint8_t block_bytes, block_width, block_height;
    uint8_t color_bits[4]; /* red, green, blue, alpha */
    uint8_t depth_bits, stencil_bits;
    bool paletted; /* samples as the index over 255 in red, and any alpha of its own in alpha */
};

/* NULL for a number that Direct3D 8 does not define. */
const struct format *format_find(D3DFORMAT id);
/* The one answer behind both CheckDeviceFormat and creation. `usage` holds D3DUSAGE_* bits. */
bool format_supported(const struct gpu_adapter *adapter, D3DFORMAT id, D3DRESOURCETYPE type,
                      DWORD usage);
/* Likewise for CheckDeviceMultiSampleType. */
bool format_supports_samples(const struct gpu_adapter *adapter, D3DFORMAT id,
                             D3DMULTISAMPLE_TYPE samples);
