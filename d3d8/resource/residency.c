#include "resource.h"

/* An upload can split the render pass, which is as dear as streaming about this much. */
enum { UPLOAD_PRICE = 64 << 10 };
/* Games write a little outside what they lock, so this much more is uploaded on either side. */
enum { UPLOAD_MARGIN = 4 << 10 };

static NOINLINE bool upload(struct gpu *gpu, struct buffer *buffer, uint32_t element_size)
{
    struct residency *residency = &buffer->residency;
    if (!residency->copy) {
        residency_drop(buffer);
        /* If there is no room, streaming does as well, and the next try is a while off. */
        *residency = (struct residency){ gpu_buffer_create(gpu, buffer->size, element_size),
                                         .dirty_end = buffer->size, .element_size = element_size,
                                         .changes_often = true };
        if (!residency->copy)
            return false;
    }
    uint32_t begin = residency->dirty_begin - MIN(residency->dirty_begin, (uint32_t)UPLOAD_MARGIN);
    uint32_t end = MIN(residency->dirty_end + UPLOAD_MARGIN, buffer->size);
    gpu_buffer_write(gpu, residency->copy, begin, buffer->data + begin, end - begin);
    residency->dirty_begin = residency->dirty_end = 0;
    residency->streamed = residency->scanned.count = 0;
    residency->changes_often = false;
    return true;
}

bool residency_is_current(const struct buffer *buffer)
{
    const struct residency *residency = &buffer->residency;
    return residency->copy && residency->dirty_begin == residency->dirty_end && !buffer->locked_end;
}

bool residency_is_fresh(struct buffer *buffer)
{
    uint32_t now = 1 + gpu_batch_number(buffer->object.resources->gpu);
    if (!buffer->residency.first_asked)
        buffer->residency.first_asked = now;
    return buffer->residency.first_asked == now;
}

bool residency_streams(const struct buffer *buffer, uint32_t coming)
{
    const struct residency *residency = &buffer->residency;
    if (buffer->locked_end) /* the game may write at any moment */
        return true;
    uint32_t behind =
        residency->copy ? residency->dirty_end - residency->dirty_begin : buffer->size;
    /* Streaming ends once it costs clearly more than an upload would. What is written and then
     * drawn once never counts towards that. */
    return behind && (buffer->usage & D3DUSAGE_DYNAMIC || residency->changes_often) &&
           residency->streamed / 2 + coming / 2 < behind + UPLOAD_PRICE + residency->split_cost;
}

bool residency_prepare(struct gpu *gpu, struct buffer *buffer, uint32_t element_size,
                       uint32_t elements)
{
    struct residency *residency = &buffer->residency;
    if (residency_is_current(buffer))
        return true;
    /* The game has only appended or amended since its last large draw, and so may the stream. */
    const struct shared_range *shared = &residency->shared;
    if (shared->end && (shared->end < shared->room_end || shared->amended) &&
        shared->batch == gpu_batch_number(gpu))
        return false;
    bool splits = residency->copy && gpu_buffer_busy(gpu, residency->copy);
    residency->changes_often |= splits;
    uint32_t coming = (uint32_t)MIN((uint64_t)elements * element_size, buffer->size);
    bool streams = residency_streams(buffer, coming);
    residency->split_cost = splits && !streams ? residency->split_cost + UPLOAD_PRICE : 0;
    return !streams && upload(gpu, buffer, element_size);
}

NOINLINE bool residency_prepare_padded(struct gpu *gpu, struct buffer *buffer, uint32_t stride)
{
    struct residency *residency = &buffer->residency;
    if (buffer->locked_end)
        return false;
    if (residency->padded_from == stride)
        return true;
    if (residency->streamed < buffer->size + UPLOAD_PRICE)
        return false;

    uint32_t count = divide_up(buffer->size, stride), size = count * padded_stride(stride);
    uint8_t *vertices = calloc(1, size);
    gpu_buffer_destroy(gpu, residency->padded);
    residency->padded = vertices ? gpu_buffer_create(gpu, size, padded_stride(stride)) : NULL;
    residency->padded_from = residency->padded ? stride : 0;
    residency->streamed = 0;
    for (uint32_t i = 0; residency->padded && i < count; i++)
        memcpy(vertices + i * padded_stride(stride), buffer->data + i * stride,
               MIN(stride, buffer->size - i * stride));
    if (residency->padded)
        gpu_buffer_write(gpu, residency->padded, 0, vertices, size);
    free(vertices);
    return residency->padded;
}

void residency_note_streamed(struct buffer *buffer, uint32_t begin, uint32_t size, uint8_t *to)
{
    uint32_t batch = gpu_batch_number(buffer->object.resources->gpu);
    buffer->residency.last = (struct streamed_range){ begin, begin + size, batch, to };
}

NOINLINE void residency_amend(struct buffer *buffer, uint32_t begin, uint32_t end)
{
    struct residency *residency = &buffer->residency;
    const struct streamed_range *last = &residency->last;
    const struct shared_range shared = residency->shared;
    residency_written(residency, begin, end);
    if (last->batch != gpu_batch_number(buffer->object.resources->gpu))
        return;
    memcpy(last->to + (begin - last->begin), buffer->data + begin, MIN(end, last->end) - begin);
    if (shared.batch == last->batch && shared.end == last->end &&
        shared.to + (last->begin - shared.begin) == last->to) {
        residency->shared = shared;
        residency->shared.amended = true;
    }
}

void residency_drop(struct buffer *buffer)
{
    gpu_buffer_destroy(buffer->object.resources->gpu, buffer->residency.copy);
    gpu_buffer_destroy(buffer->object.resources->gpu, buffer->residency.padded);
    buffer->residency = (struct residency){ 0 };
}
