/* The one form that every draw is brought into. */
#pragma once
#include "state/state.h"

/* The most that one draw may hold; the caps report the first. */
enum { MAX_PRIMITIVE_COUNT = 0xffffff / 3, MAX_STREAMED_BYTES = 256 << 20 };

struct draw_stream {
    const uint8_t *data; /* NULL: nothing is bound */
    uint32_t size, stride;
    struct buffer *buffer; /* NULL: the caller's memory, free for reuse on return */
};

/* A draw whose primitive type is valid, whose count is not zero and whose indices exist. The
 * vertices that it names may lie outside their streams. */
struct draw_call {
    D3DPRIMITIVETYPE type;
    uint32_t primitive_count;
    uint32_t first_vertex; /* added to every index */
    const void *indices;   /* the first one; NULL when the draw is not indexed */
    uint32_t index_size;
    struct buffer *index_buffer; /* that `indices` points into, if any */
    const struct vertex_layout *layout;
    struct draw_stream streams[STREAM_COUNT]; /* only those that `layout` names are set */
};

/* The Nth vertex of a call, before `first_vertex` is added. */
static inline uint32_t draw_call_index(const struct draw_call *call, uint32_t n)
{
    if (!call->indices)
        return n;
    uint32_t index = 0;
    if (call->index_size == 2)
        memcpy(&index, (const uint16_t *)call->indices + n, 2);
    else
        memcpy(&index, (const uint32_t *)call->indices + n, 4);
    return index;
}

/* Which of the call's vertices make triangle N. The first is the one that flat shading takes. */
static inline void draw_triangle_corners(D3DPRIMITIVETYPE type, uint32_t n, uint32_t corners[3])
{
    uint32_t odd = type == D3DPT_TRIANGLESTRIP ? n & 1 : 0;
    uint32_t first = type == D3DPT_TRIANGLELIST ? 3 * n : n + (type == D3DPT_TRIANGLEFAN);
    corners[0] = first;
    corners[1] = first + 1 + odd;
    corners[2] = type == D3DPT_TRIANGLEFAN ? 0 : first + 2 - odd;
}

static inline uint32_t draw_corner_count(D3DPRIMITIVETYPE type)
{
    return type == D3DPT_POINTLIST ? 1 : type <= D3DPT_LINESTRIP ? 2 : 3;
}

/* How many vertices, or indices, the primitives use. */
uint32_t draw_vertex_count(D3DPRIMITIVETYPE type, uint32_t primitive_count);
/* These fill `layout`, and the second `streams` too. They log and fail without a vertex format. */
bool draw_call_bind_layout(const struct state *state, struct draw_call *call);
bool draw_call_bind(const struct state *state, struct draw_call *call);

/* For a call with an index buffer. */
static inline uint32_t draw_call_first_index(const struct draw_call *call)
{
    return (uint32_t)((const uint8_t *)call->indices - call->index_buffer->data) >>
           call->index_size / 2;
}
