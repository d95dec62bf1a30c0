/* Flexible vertex format codes. */
#include "shader_interface.h"
#include "vertex_layout.h"

#include <string.h>

enum {
    FVF_POSITION_MASK = 0xE,
    FVF_XYZRHW = 0x4,
    FVF_NORMAL = 0x10,
    FVF_POINT_SIZE = 0x20,
    FVF_DIFFUSE = 0x40,
    FVF_SPECULAR = 0x80,
    FVF_LAST_BETA_UBYTE4 = 0x1000,
    FVF_RESERVED = 0xE001,

    MAX_WEIGHTS = 4,
};

static uint32_t coordinate_set_count(uint32_t fvf)
{
    return fvf >> 8 & 0xF;
}

static enum vertex_type coordinate_set_type(uint32_t fvf, uint32_t set)
{
    static const uint8_t types[] = { VERTEX_FLOAT2, VERTEX_FLOAT3, VERTEX_FLOAT4, VERTEX_FLOAT1 };
    return types[fvf >> (16 + 2 * set) & 3];
}

bool fvf_is_valid(uint32_t fvf)
{
    return !(fvf & FVF_RESERVED) && coordinate_set_count(fvf) <= STAGE_COUNT;
}

/* The position, with the "betas" after it: blend weights, of which the last may be indices. */
static uint32_t place_position(uint32_t fvf, struct vertex_layout *layout)
{
    uint32_t position = fvf & FVF_POSITION_MASK;
    if (!position)
        return 0;
    if (position == FVF_XYZRHW) {
        layout->transformed = 1;
        return vertex_layout_place(layout, REGISTER_POSITION, 0, VERTEX_FLOAT4, 0);
    }

    uint32_t size = vertex_layout_place(layout, REGISTER_POSITION, 0, VERTEX_FLOAT3, 0);
    uint32_t betas = position > FVF_XYZRHW ? (position - FVF_XYZRHW) / 2 : 0;
    bool indexed = betas > MAX_WEIGHTS || (betas && fvf & FVF_LAST_BETA_UBYTE4);
    uint32_t weights = betas - indexed;
    if (weights)
        size = vertex_layout_place(layout, REGISTER_WEIGHTS, 0, VERTEX_FLOAT1 + weights - 1, size);
    if (indexed)
        size = vertex_layout_place(layout, REGISTER_INDICES, 0, VERTEX_UBYTE4, size);
    return size;
}

uint32_t vertex_layout_from_fvf(uint32_t fvf, struct vertex_layout *layout)
{
    static const struct {
        uint8_t flag, index, type;
    } optional[] = {
        { FVF_NORMAL, REGISTER_NORMAL, VERTEX_FLOAT3 },
        { FVF_POINT_SIZE, REGISTER_POINT_SIZE, VERTEX_FLOAT1 },
        { FVF_DIFFUSE, REGISTER_DIFFUSE, VERTEX_COLOR },
        { FVF_SPECULAR, REGISTER_SPECULAR, VERTEX_COLOR },
    };

    memset(layout, 0, sizeof *layout);
    uint32_t size = place_position(fvf, layout);
    for (size_t i = 0; i < ARRAY_SIZE(optional); i++)
        if (fvf & optional[i].flag)
            size = vertex_layout_place(layout, optional[i].index, 0, optional[i].type, size);
    uint32_t sets = MIN(coordinate_set_count(fvf), (uint32_t)STAGE_COUNT);
    for (uint32_t set = 0; set < sets; set++)
        size = vertex_layout_place(layout, REGISTER_TEXCOORD0 + set, 0,
                                   coordinate_set_type(fvf, set), size);
    return size;
}
