#include "buffer.h"

#include "context.h"

static void destroy_now(struct allocator *allocator, struct garbage *garbage)
{
    struct gpu_buffer *buffer = CONTAINER_OF(garbage, struct gpu_buffer, garbage);
    pool_return(allocator, buffer->allocation);
    free(buffer);
}

struct gpu_buffer *gpu_buffer_create(struct gpu *gpu, uint32_t size, uint32_t element_size)
{
    struct gpu_buffer *buffer = calloc(1, sizeof *buffer);
    /* Some drivers fetch a last vertex only if the whole of its stride is inside the buffer. */
    uint32_t rounded = divide_up(size, element_size) * element_size;
    uint32_t alignment = element_size % 4 ? 4 * element_size : element_size;
    if (!buffer ||
        pool_take_buffer(&gpu->allocator, rounded, alignment, &buffer->allocation) != VK_SUCCESS) {
        free(buffer);
        return NULL;
    }
    uint32_t offset = buffer->allocation.range.offset;
    buffer->slice = (struct gpu_slice){ buffer->allocation.block->memory.buffer, offset,
                                        offset / element_size };
    buffer->usage.use = USE_GEOMETRY;
    buffer->garbage.destroy = destroy_now;
    return buffer;
}

void gpu_buffer_destroy(struct gpu *gpu, struct gpu_buffer *buffer)
{
    if (buffer)
        batch_discard(&gpu->batches, &buffer->garbage, buffer->allocation.range.size);
}

void gpu_buffer_write(struct gpu *gpu, struct gpu_buffer *buffer, uint32_t offset, const void *data,
                      uint32_t size)
{
    for (uint32_t done = 0; done < size; done += GPU_MAX_WRITE) {
        uint32_t piece = MIN(size - done, (uint32_t)GPU_MAX_WRITE);
        VkCommandBuffer commands = usage_upload(&gpu->batches, &buffer->usage, USE_COPY_TARGET, 1);
        struct gpu_slice staging;
        memcpy(transient_take(&gpu->transient, piece, 16, &staging), (const uint8_t *)data + done,
               piece);
        VkBufferCopy copy = { .srcOffset = staging.offset,
                              .dstOffset = buffer->slice.offset + offset + done,
                              .size = piece };
        VK_RECORD(&gpu->device, vkCmdCopyBuffer, commands, staging.buffer, buffer->slice.buffer, 1,
                  &copy);
    }
    usage_note(&gpu->batches, &buffer->usage, USE_GEOMETRY, PART_UPLOADS);
}

bool gpu_buffer_busy(const struct gpu *gpu, const struct gpu_buffer *buffer)
{
    return usage_is_drawn_with(&gpu->batches, &buffer->usage);
}

const struct gpu_slice *gpu_buffer_use(struct gpu *gpu, struct gpu_buffer *buffer)
{
    usage_note_again(&gpu->batches, &buffer->usage);
    return &buffer->slice;
}
