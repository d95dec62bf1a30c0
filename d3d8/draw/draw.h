/* The draw path: from the device's state and one call to commands for vk/. */
#pragma once
#include "shading_key.h"

#include <d3d8.h>

struct device;
struct draw_context;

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

/* How many vertices, or indices, the primitives use. */
uint32_t draw_vertex_count(D3DPRIMITIVETYPE type, uint32_t primitive_count);
/* Fills `layout` and `streams` from the device's state. Logs and fails without a vertex format. */
HRESULT draw_call_bind(const struct device *dev, struct draw_call *call);

/* Draws triangles or points that geometry/ has made, under the current state and with no further
 * detour. `finished` vertices are in VERTEX_MODE_FINISHED, and are not culled. */
HRESULT draw_generated(struct device *dev, const struct draw_call *call, bool finished);

/* Everything that hangs on one gpu: programs, pipelines, and the cache on disk. */
HRESULT draw_init(struct device *dev);
/* Ahead of the gpu. Harmless when draw_init has not succeeded. */
void draw_destroy(struct device *dev);
