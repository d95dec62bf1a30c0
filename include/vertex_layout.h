/* Where a vertex's registers lie in its streams, whether an FVF or a declaration said so. */
#pragma once
#include "util.h"

enum { STREAM_COUNT = 16, VERTEX_REGISTER_COUNT = 17, MAX_VERTEX_SIZE = 2048 };

/* Numbered as D3DVSDT_*. Vulkan need not have scaled formats, so the GPU fetches UBYTE4 and the
 * SHORTs as unsigned normalised values, and the vertex program restores range and sign. */
enum vertex_type {
    VERTEX_FLOAT1,
    VERTEX_FLOAT2,
    VERTEX_FLOAT3,
    VERTEX_FLOAT4,
    VERTEX_COLOR,
    VERTEX_UBYTE4,
    VERTEX_SHORT2,
    VERTEX_SHORT4,
    VERTEX_TYPE_COUNT
};

/* The meaning of each register to the fixed function, numbered as D3DVSDE_*. */
enum vertex_register {
    REGISTER_POSITION,
    REGISTER_WEIGHTS,
    REGISTER_INDICES,
    REGISTER_NORMAL,
    REGISTER_POINT_SIZE,
    REGISTER_DIFFUSE,
    REGISTER_SPECULAR,
    REGISTER_TEXCOORD0,
    REGISTER_POSITION2 = REGISTER_TEXCOORD0 + 8,
    REGISTER_NORMAL2
};

struct vertex_element {
    uint8_t stream;
    uint8_t type; /* enum vertex_type */
    uint16_t offset;
};

/* Has no padding, and what is unused is zero. */
struct vertex_layout {
    uint32_t registers;   /* bit N: elements[N] is present */
    uint16_t streams;     /* bit N: an element lies in stream N */
    uint16_t transformed; /* 1: the position is XYZRHW, in pixels */
    struct vertex_element elements[VERTEX_REGISTER_COUNT];
};

/* Registers that a declaration asks the tessellator to make. */
struct generated_registers {
    uint32_t normals, coordinates;                /* masks of registers */
    uint8_t normal_source[VERTEX_REGISTER_COUNT]; /* the position that each normal is made from */
    uint8_t unused[3];
};

static inline uint32_t vertex_type_size(enum vertex_type type)
{
    static const uint8_t sizes[VERTEX_TYPE_COUNT] = { 4, 8, 12, 16, 4, 4, 4, 8 };
    return sizes[type];
}

static inline uint32_t vertex_type_components(enum vertex_type type)
{
    static const uint8_t counts[VERTEX_TYPE_COUNT] = { 1, 2, 3, 4, 4, 4, 2, 4 };
    return counts[type];
}

static inline bool vertex_layout_has(const struct vertex_layout *layout, uint32_t index)
{
    return layout->registers >> index & 1;
}

/* Puts a register at `offset` in a stream, and returns the offset that follows it. */
static inline uint32_t vertex_layout_place(struct vertex_layout *layout, uint32_t index,
                                           uint32_t stream, enum vertex_type type, uint32_t offset)
{
    layout->registers |= 1U << index;
    layout->streams |= 1U << stream;
    layout->elements[index] = (struct vertex_element){ stream, type, offset };
    return offset + vertex_type_size(type);
}

/* Whether the code has no reserved bit, and at most eight coordinate sets. */
bool fvf_is_valid(uint32_t fvf);
/* Lays out a valid code in stream 0, and returns the size of a vertex. */
uint32_t vertex_layout_from_fvf(uint32_t fvf, struct vertex_layout *layout);
