/* Mapped memory for data on its way to the GPU, which lasts as long as one batch.
 *
 * Each kind of data fills a lane of its own, so that one draw's vertices, indices and uniforms lie
 * right behind the last one's, and the two can merge. */
#pragma once
#include "gpu_draw.h"
#include "memory.h"
#include "uniform_sets.h"

enum { LANE_VERTEX_UNIFORMS = GPU_LANE_INDICES + 1, LANE_OTHER, LANE_COUNT };

/* A draw or a write opens at most one chunk per lane and one for storage, so with these in hand
 * neither can fail. */
enum { CHUNK_SIZE = GPU_MAX_WRITE, RESERVED_CHUNKS = LANE_COUNT + 1 };

struct chunk {
    struct chunk *next;
    struct memory memory;
    uint32_t size;
    uint32_t last_batch;
    enum memory_use use;
    struct uniform_sets uniforms;
};

struct lane {
    struct chunk *chunk; /* NULL, with no room, at the start of a batch */
    uint32_t offset, end;
    uint32_t element_size, element; /* spare a division while the size stays the same */
};

struct transient {
    struct lane lanes[LANE_COUNT];
    struct chunk *taken, *spare, *spare_large, *spare_video;
    uint64_t taken_bytes;
    uint32_t spare_count, video_count;
    uint32_t batch; /* how many have ended */
    struct allocator *allocator;
    const struct uniform_layouts *layouts;
};

/* More elements of the lane's size, or NULL if its chunk has no room for them. */
static inline void *lane_take(struct lane *lane, uint32_t count)
{
    uint32_t start = lane->offset, end = start + count * lane->element_size;
    if (UNLIKELY(end > lane->end))
        return NULL;
    lane->element += count;
    lane->offset = end;
    return lane->chunk->memory.mapped + start;
}

/* Tops the spare chunks up to RESERVED_CHUNKS. */
VkResult transient_reserve(struct transient *transient);
/* Puts the lane on a fresh chunk with room for `size` bytes. Fails only beyond CHUNK_SIZE. */
bool transient_open(struct transient *transient, struct lane *lane, uint32_t size);
/* Likewise for LANE_VERTEX_UNIFORMS, in video memory while there is some that can be mapped. */
void transient_open_uniforms(struct transient *transient);
/* Sees that LANE_OTHER has room for `size` bytes in one chunk. Fails only beyond CHUNK_SIZE. */
bool transient_keep_room(struct transient *transient, uint32_t size);
/* From LANE_OTHER, whose chunk it is then in. `size` is at most CHUNK_SIZE, or there is room. */
void *transient_take(struct transient *transient, uint32_t size, uint32_t alignment,
                     struct gpu_slice *slice);
/* As gpu_stream. */
void *transient_stream(struct transient *transient, enum gpu_lane which, uint32_t element_size,
                       uint32_t count, struct gpu_slice *slice);
/* Closes the lanes, and hands over the chunks that the batch has taken. */
struct chunk *transient_end_batch(struct transient *transient);
/* Takes back a finished batch's chunks. */
void transient_recycle(struct transient *transient, struct chunk **chunks);
/* Frees spare chunks, down to `keep` of the usual size. */
void transient_trim(struct transient *transient, uint32_t keep);
