#include "device.h"

#include <stdlib.h>

/* A uniform binding has a fixed length, which must fit in the buffer wherever it starts. */
enum { TAIL_BYTES = VERTEX_WINDOW_VECTORS * sizeof(struct vec4) };

/* Chunks that a burst of loading needed go back to the game's address space after this long. */
enum { IDLE_BATCHES = 256 };

static void chunk_destroy(struct gpu *gpu, struct chunk *chunk)
{
    VK_DESTROY(gpu, vkDestroyDescriptorPool, chunk->pool);
    memory_destroy(gpu, &chunk->memory);
    free(chunk);
}

static VkResult chunk_create(struct gpu *gpu, uint32_t size, struct chunk **out)
{
    struct chunk *chunk = calloc(1, sizeof *chunk);
    if (!chunk)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    chunk->size = size;
    chunk->last_batch = gpu->batches.number;
    VkResult result = memory_create_buffer(gpu, MEMORY_UPLOAD, size + TAIL_BYTES, &chunk->memory);
    if (result == VK_SUCCESS && size == CHUNK_SIZE)
        result = layouts_describe_chunk(gpu, chunk);
    if (result == VK_SUCCESS)
        *out = chunk;
    else
        chunk_destroy(gpu, chunk);
    return result;
}

static void push(struct chunk **list, struct chunk *chunk)
{
    chunk->next = *list;
    *list = chunk;
}

static struct chunk *pop(struct chunk **list)
{
    struct chunk *chunk = *list;
    *list = chunk->next;
    return chunk;
}

VkResult transient_reserve(struct gpu *gpu)
{
    struct transient *transient = &gpu->transient;
    for (; transient->spare_count < RESERVED_CHUNKS; transient->spare_count++) {
        /* At the far end: the reserve's pages stay untouched while others are reused. */
        struct chunk **end = &transient->spare;
        while (*end)
            end = &(*end)->next;
        VK_TRY(chunk_create(gpu, CHUNK_SIZE, end));
    }
    return VK_SUCCESS;
}

static struct chunk *take_large_chunk(struct gpu *gpu, uint32_t size)
{
    uint32_t rounded = 2U << (31 - __builtin_clz(size - 1));
    for (struct chunk **link = &gpu->transient.spare_large; *link; link = &(*link)->next)
        if ((*link)->size == rounded)
            return pop(link);
    struct chunk *chunk = NULL;
    return chunk_create(gpu, rounded, &chunk) == VK_SUCCESS ? chunk : NULL;
}

NOINLINE bool transient_open(struct gpu *gpu, struct lane *lane, uint32_t size)
{
    struct chunk *chunk;
    if (size <= CHUNK_SIZE) {
        chunk = pop(&gpu->transient.spare);
        gpu->transient.spare_count--;
    } else {
        chunk = take_large_chunk(gpu, size);
        if (!chunk)
            return false;
    }
    chunk->last_batch = gpu->batches.number;
    push(&gpu->batches.current->chunks, chunk);
    gpu->batches.cost += chunk->size;
    *lane = (struct lane){ .chunk = chunk, .end = chunk->size };
    return true;
}

void *transient_take(struct gpu *gpu, uint32_t size, uint32_t alignment, struct gpu_slice *slice)
{
    struct lane *lane = &gpu->transient.lanes[LANE_OTHER];
    lane->offset = align_up(lane->offset, alignment);
    if (lane->offset + MAX(size, 1U) > lane->end)
        transient_open(gpu, lane, size);
    *slice = (struct gpu_slice){ lane->chunk->memory.buffer, lane->offset, 0 };
    lane->offset += size;
    return lane->chunk->memory.mapped + slice->offset;
}

void *gpu_stream(struct gpu *gpu, enum gpu_lane which, uint32_t element_size, uint32_t count,
                 struct gpu_slice *slice)
{
    struct lane *lane = &gpu->transient.lanes[which];
    if (UNLIKELY(lane->element_size != element_size)) {
        lane->element = divide_up(lane->offset, element_size);
        lane->offset = lane->element * element_size;
    }
    uint32_t size = element_size * count;
    if (UNLIKELY(lane->offset + size > lane->end) && !transient_open(gpu, lane, size))
        return NULL;
    *slice = (struct gpu_slice){ lane->chunk->memory.buffer, lane->offset, lane->element };
    lane->element_size = element_size;
    lane->element += count;
    lane->offset += size;
    return lane->chunk->memory.mapped + slice->offset;
}

void transient_close_lanes(struct gpu *gpu)
{
    for (size_t i = 0; i < LANE_COUNT; i++)
        gpu->transient.lanes[i] = (struct lane){ 0 };
}

/* Frees the chunks beyond the first `keep` that have lain idle for `batches`. Returns the rest. */
static uint32_t free_idle(struct gpu *gpu, struct chunk **link, uint32_t keep, uint32_t batches)
{
    uint32_t kept = 0;
    while (*link)
        if (kept >= keep && gpu->batches.number - (*link)->last_batch >= batches) {
            chunk_destroy(gpu, pop(link));
        } else {
            link = &(*link)->next;
            kept++;
        }
    return kept;
}

static void free_spares(struct gpu *gpu, uint32_t keep, uint32_t batches)
{
    gpu->transient.spare_count = free_idle(gpu, &gpu->transient.spare, keep, batches);
    free_idle(gpu, &gpu->transient.spare_large, 0, batches);
}

void transient_recycle(struct gpu *gpu, struct chunk **chunks)
{
    struct transient *transient = &gpu->transient;
    while (*chunks) {
        struct chunk *chunk = pop(chunks);
        push(chunk->size == CHUNK_SIZE ? &transient->spare : &transient->spare_large, chunk);
    }
    free_spares(gpu, 2 * RESERVED_CHUNKS, IDLE_BATCHES);
}

void transient_trim(struct gpu *gpu, uint32_t keep)
{
    free_spares(gpu, keep, 0);
}
