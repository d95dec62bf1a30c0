/* Recording draws. Ownership and threads are as in gpu.h.
 *
 * Setters only compare and store; gpu_draw records what changed. A draw stays pending until the
 * next shows whether the two can be one. The order for each draw is:
 *   1. write images and buffers, which may submit the batch;
 *   2. gpu_prepare_draw;
 *   3. take transient memory, and bind buffers;
 *   4. gpu_draw. */
#pragma once
#include "gpu_pipeline.h"

/* ---- Buffers in video memory ---- */

struct gpu_buffer;

/* Somewhere in a Vulkan buffer. */
struct gpu_slice {
    VkBuffer buffer;
    uint32_t offset;
    uint32_t element; /* the offset over the element size that it was allocated with */
};

/* The buffer starts at a multiple of `element_size`, so that draws can tell neighbours apart by
 * their first vertex or index alone. NULL when memory runs out. */
struct gpu_buffer *gpu_buffer_create(struct gpu *gpu, uint32_t size, uint32_t element_size);
/* Accepts NULL. */
void gpu_buffer_destroy(struct gpu *gpu, struct gpu_buffer *buffer);
void gpu_buffer_write(struct gpu *gpu, struct gpu_buffer *buffer, uint32_t offset, const void *data,
                      uint32_t size);
/* Whether a write just now would split the render pass. */
bool gpu_buffer_busy(const struct gpu *gpu, const struct gpu_buffer *buffer);
/* Notes that the coming draw reads it. */
const struct gpu_slice *gpu_buffer_use(struct gpu *gpu, struct gpu_buffer *buffer);

/* ---- Transient memory: write only, and gone with the batch ---- */

enum gpu_lane { GPU_LANE_VERTICES, GPU_LANE_INDICES };

/* Returns the batch's number. When it has changed, uniforms and tables must be written again. */
uint32_t gpu_prepare_draw(struct gpu *gpu);
uint32_t gpu_batch_number(const struct gpu *gpu);
/* Consecutive calls with one element size give neighbouring memory, as a rule. NULL when memory
 * runs out, which only happens beyond GPU_MAX_WRITE. At most one call per lane and draw. */
void *gpu_stream(struct gpu *gpu, enum gpu_lane which, uint32_t element_size, uint32_t count,
                 struct gpu_slice *slice);
/* These are bound as they are returned, and never NULL. Set the pipeline first: its entries in the
 * catalogue are put behind the vertex uniforms. */
struct vec4 *gpu_vertex_uniforms(struct gpu *gpu, uint32_t vectors);
struct vec4 *gpu_pixel_uniforms(struct gpu *gpu, uint32_t vectors);

/* All the tables, by their binding. */
struct gpu_tables {
    VkDescriptorSet set; /* null: never written */
    uint32_t batch, offsets[TABLE_COUNT];
};

/* A size may be zero. */
struct gpu_tables gpu_write_tables(struct gpu *gpu, const void *const sources[TABLE_COUNT],
                                   const uint32_t sizes[TABLE_COUNT]);
/* They were written in this batch. */
void gpu_set_tables(struct gpu *gpu, const struct gpu_tables *tables);

/* ---- State ---- */

/* Vulkan's own enumerations, a byte each. No padding. */
struct gpu_sampler {
    uint8_t address[3];
    uint8_t mag_filter, min_filter, mip_filter;
    uint8_t mipmapped, top_level, anisotropy, unused;
    int16_t lod_bias; /* in GPU_LOD_STEPS of a level */
};

enum { GPU_LOD_STEPS = 64 };

struct gpu_texture {
    struct gpu_image *image; /* NULL: opaque black */
    uint32_t kind;
    struct gpu_sampler sampler;
};

/* `depth` may be NULL, or has the scale and samples of `color`. Fills in the formats and the sample
 * count of `output`. */
void gpu_set_targets(struct gpu *gpu, const struct gpu_region *color,
                     const struct gpu_region *depth, struct gpu_output *output);
/* In the target's logical pixels. Call it again after gpu_set_targets. */
void gpu_set_viewport(struct gpu *gpu, const VkViewport *viewport, const VkRect2D *scissor);
void gpu_set_stencil(struct gpu *gpu, uint8_t reference, uint8_t compare_mask, uint8_t write_mask);
/* The pipeline is ready, and was found with this key. */
void gpu_set_pipeline(struct gpu *gpu, const struct gpu_pipeline *pipeline,
                      const struct gpu_pipeline_key *key);
/* Without an image, a stage shows opaque black. */
void gpu_set_image(struct gpu *gpu, uint32_t stage, struct gpu_image *image, uint32_t kind);
void gpu_set_sampler(struct gpu *gpu, uint32_t stage, struct gpu_sampler sampler);
/* After those, for every stage below `count`. Returns whether the bound pipeline needs new vertex
 * uniforms for them. */
bool gpu_end_textures(struct gpu *gpu, uint32_t count);
void gpu_set_vertices(struct gpu *gpu, uint32_t binding, VkBuffer buffer, uint32_t offset);
void gpu_set_indices(struct gpu *gpu, VkBuffer buffer, uint32_t index_size);

/* ---- Commands ---- */

struct gpu_primitives {
    uint32_t count, first; /* vertices, or indices */
    int32_t vertex_offset; /* added to every index */
    uint32_t indexed;
};

/* False when memory runs out; nothing is then drawn. */
bool gpu_draw(struct gpu *gpu, struct gpu_primitives primitives);
/* For a last draw that was a list without indices, and ended its lane: room for `count` more of its
 * vertices. NULL if it cannot take them. It needs none of the steps above, and calls no driver. */
void *gpu_lengthen_draw(struct gpu *gpu, uint32_t count);

struct gpu_clear {
    VkImageAspectFlags aspects;
    VkClearColorValue color;
    VkClearDepthStencilValue depth_stencil;
};

/* The area lies inside the target and is not empty. False when memory runs out. */
bool gpu_clear(struct gpu *gpu, const struct gpu_clear *clear, const VkRect2D *area);
