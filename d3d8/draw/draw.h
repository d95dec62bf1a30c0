/* The draw path: from the device's state and one call to commands for vk/. */
#pragma once
#include "gpu.h"
#include "shading_key.h"

#include <d3d8.h>

struct buffer;
struct device;
struct draw_context;
struct texture;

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

/* Which of the call's vertices make triangle N. The first is the one that flat shading takes. */
static inline void draw_triangle_corners(D3DPRIMITIVETYPE type, uint32_t n, uint32_t corners[3])
{
    uint32_t odd = type == D3DPT_TRIANGLESTRIP ? n & 1 : 0;
    uint32_t first = type == D3DPT_TRIANGLELIST ? 3 * n : n + (type == D3DPT_TRIANGLEFAN);
    corners[0] = first;
    corners[1] = first + 1 + odd;
    corners[2] = type == D3DPT_TRIANGLEFAN ? 0 : first + 2 - odd;
}

/* How many vertices, or indices, the primitives use. */
uint32_t draw_vertex_count(D3DPRIMITIVETYPE type, uint32_t primitive_count);
/* Fills `layout` and `streams` from the device's state. Logs and fails without a vertex format. */
HRESULT draw_call_bind(const struct device *dev, struct draw_call *call);

/* Draws triangles or points that geometry/ has made, under the current state and with no further
 * detour. `finished` vertices are in VERTEX_MODE_FINISHED, and are not culled. */
HRESULT draw_generated(struct device *dev, const struct draw_call *call, bool finished);

/* Everything that hangs on one gpu: programs, pipelines, and the cache on disk. */
HRESULT draw_init(struct device *dev);
/* Starts compiling what the first draws to the bound targets will need. */
void draw_warm_up(struct device *dev);
/* Likewise for a target that the game has just made, and for draws that it shows signs of. */
enum draw_forecast { FORECAST_DEPTH_WRITES = 1 << 0, FORECAST_NO_DEPTH_TARGET = 1 << 1 };
void draw_expect_target(struct device *dev, const struct texture *target);
void draw_expect(struct device *dev, enum draw_forecast forecast);
/* After the first frame that draws, waits for the interpreter, so that later frames need not wait
 * for their own pipelines. A driver that compiles those in no time is not worth waiting for. */
void draw_frame_shown(struct device *dev);
/* Ahead of the gpu. Harmless when draw_init has not succeeded. */
void draw_destroy(struct device *dev);
