#include "transient.h"

/* A uniform binding has a fixed length, which must fit in the buffer wherever it starts. */
enum { TAIL_BYTES = VERTEX_WINDOW_VECTORS * sizeof(struct vec4) };

/* Chunks that a burst of loading needed go back to the game's address space after this long. */
enum { IDLE_BATCHES = 256 };

/* The heap that can be mapped may be small, and the whole system shares it. */
enum { MAX_VIDEO_CHUNKS = (16 << 20) / CHUNK_SIZE };

static void chunk_destroy(struct transient *transient, struct chunk *chunk)
{
    transient->video_count -= chunk->use == MEMORY_MAPPED_VIDEO;
    uniform_sets_destroy(transient->allocator->device, &chunk->uniforms);
    memory_destroy(transient->allocator, &chunk->memory);
    free(chunk);
}

static VkResult chunk_create(struct transient *transient, enum memory_use use, uint32_t size,
                             struct chunk **out)
{
    struct chunk *chunk = calloc(1, sizeof *chunk);
    if (!chunk)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    chunk->size = size;
    chunk->last_batch = transient->batch;
    chunk->use = use;
    transient->video_count += use == MEMORY_MAPPED_VIDEO;
    VkResult result =
        memory_create_buffer(transient->allocator, use, size + TAIL_BYTES, &chunk->memory);
    if (result == VK_SUCCESS)
        result = uniform_sets_create(transient->allocator->device, transient->layouts,
                                     chunk->memory.buffer, &chunk->uniforms);
    if (result == VK_SUCCESS)
        *out = chunk;
    else
        chunk_destroy(transient, chunk);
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

NOINLINE VkResult transient_reserve(struct transient *transient)
{
    for (; transient->spare_count < RESERVED_CHUNKS; transient->spare_count++) {
        /* At the far end: the reserve's pages stay untouched while others are reused. */
        struct chunk **end = &transient->spare;
        while (*end)
            end = &(*end)->next;
        VK_TRY(chunk_create(transient, MEMORY_UPLOAD, CHUNK_SIZE, end));
    }
    return VK_SUCCESS;
}

static struct chunk *take_large_chunk(struct transient *transient, uint32_t size)
{
    uint32_t rounded = 2U << (31 - __builtin_clz(size - 1));
    for (struct chunk **link = &transient->spare_large; *link; link = &(*link)->next)
        if ((*link)->size == rounded)
            return pop(link);
    struct chunk *chunk = NULL;
    return chunk_create(transient, MEMORY_UPLOAD, rounded, &chunk) == VK_SUCCESS ? chunk : NULL;
}

static void put_lane_on(struct transient *transient, struct lane *lane, struct chunk *chunk)
{
    chunk->last_batch = transient->batch;
    push(&transient->taken, chunk);
    transient->taken_bytes += chunk->size;
    *lane = (struct lane){ .chunk = chunk, .end = chunk->size };
}

NOINLINE bool transient_open(struct transient *transient, struct lane *lane, uint32_t size)
{
    struct chunk *chunk;
    if (size <= CHUNK_SIZE) {
        chunk = pop(&transient->spare);
        transient->spare_count--;
    } else {
        chunk = take_large_chunk(transient, size);
        if (!chunk)
            return false;
    }
    put_lane_on(transient, lane, chunk);
    return true;
}

NOINLINE void transient_open_uniforms(struct transient *transient)
{
    struct lane *lane = &transient->lanes[LANE_VERTEX_UNIFORMS];
    if (!transient->spare_video && transient->video_count < MAX_VIDEO_CHUNKS &&
        memory_has_mapped_video(transient->allocator))
        chunk_create(transient, MEMORY_MAPPED_VIDEO, CHUNK_SIZE, &transient->spare_video);
    if (transient->spare_video)
        put_lane_on(transient, lane, pop(&transient->spare_video));
    else
        transient_open(transient, lane, CHUNK_SIZE);
}

bool transient_keep_room(struct transient *transient, uint32_t size)
{
    struct lane *lane = &transient->lanes[LANE_OTHER];
    return lane->offset + size <= lane->end || transient_open(transient, lane, size);
}

void *transient_take(struct transient *transient, uint32_t size, uint32_t alignment,
                     struct gpu_slice *slice)
{
    struct lane *lane = &transient->lanes[LANE_OTHER];
    lane->offset = align_up(lane->offset, alignment);
    transient_keep_room(transient, MAX(size, 1U));
    *slice = (struct gpu_slice){ lane->chunk->memory.buffer, lane->offset, 0 };
    lane->offset += size;
    return lane->chunk->memory.mapped + slice->offset;
}

void *transient_stream(struct transient *transient, enum gpu_lane which, uint32_t element_size,
                       uint32_t count, struct gpu_slice *slice)
{
    struct lane *lane = &transient->lanes[which];
    if (UNLIKELY(lane->element_size != element_size)) {
        lane->element = divide_up(lane->offset, element_size);
        lane->offset = lane->element * element_size;
    }
    uint32_t size = element_size * count;
    if (UNLIKELY(lane->offset + size > lane->end) && !transient_open(transient, lane, size))
        return NULL;
    *slice = (struct gpu_slice){ lane->chunk->memory.buffer, lane->offset, lane->element };
    lane->element_size = element_size;
    return lane_take(lane, count);
}

struct chunk *transient_end_batch(struct transient *transient)
{
    for (size_t i = 0; i < LANE_COUNT; i++)
        transient->lanes[i] = (struct lane){ 0 };
    struct chunk *taken = transient->taken;
    transient->taken = NULL;
    transient->taken_bytes = 0;
    transient->batch++;
    return taken;
}

/* Frees the chunks beyond the first `keep` that have lain idle for `batches`. Returns the rest. */
static uint32_t free_idle(struct transient *transient, struct chunk **link, uint32_t keep,
                          uint32_t batches)
{
    uint32_t kept = 0;
    while (*link)
        if (kept >= keep && transient->batch - (*link)->last_batch >= batches) {
            chunk_destroy(transient, pop(link));
        } else {
            link = &(*link)->next;
            kept++;
        }
    return kept;
}

static void free_spares(struct transient *transient, uint32_t keep, uint32_t batches)
{
    transient->spare_count = free_idle(transient, &transient->spare, keep, batches);
    free_idle(transient, &transient->spare_large, 0, batches);
    free_idle(transient, &transient->spare_video, 0, batches);
}

void transient_recycle(struct transient *transient, struct chunk **chunks)
{
    while (*chunks) {
        struct chunk *chunk = pop(chunks);
        if (chunk->use == MEMORY_MAPPED_VIDEO)
            push(&transient->spare_video, chunk);
        else
            push(chunk->size == CHUNK_SIZE ? &transient->spare : &transient->spare_large, chunk);
    }
    free_spares(transient, 2 * RESERVED_CHUNKS, IDLE_BATCHES);
}

void transient_trim(struct transient *transient, uint32_t keep)
{
    free_spares(transient, keep, 0);
}
