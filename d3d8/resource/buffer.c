/* Vertex and index buffers. Each is one block of system memory, so a lock is only bookkeeping: a
 * draw takes its bytes when it is issued, and the lock flags are then all but moot. */
#include "video_memory.h"

#include <stdlib.h>

void buffer_drop_copy(struct buffer *buffer)
{
    if (buffer->residency.copy || buffer->residency.padded)
        buffer->object.resources->reclaimable = true;
    residency_drop(buffer);
}

void buffer_free_contents(struct buffer *buffer)
{
    buffer_drop_copy(buffer);
    video_memory_charge(buffer->object.resources, buffer->pool, -(int64_t)buffer->size);
    lockable_free(buffer->allocation);
}

HRESULT buffer_lock(struct buffer *buffer, UINT offset, UINT size, BYTE **out, DWORD flags)
{
    if (UNLIKELY(!out))
        return REFUSE(D3DERR_INVALIDCALL, "the result pointer is NULL");
    if (UNLIKELY(offset > buffer->size)) {
        *out = NULL;
        return REFUSE(D3DERR_INVALIDCALL, "offset %u is past the buffer's %u bytes", offset,
                      buffer->size);
    }
    *out = buffer->data + offset;
    buffer->locks++;
    /* Games write under READONLY, which shows wherever they are given the only copy. */
    if (flags & D3DLOCK_READONLY && buffer->pool == D3DPOOL_MANAGED)
        return D3D_OK;

    if (!(flags & D3DLOCK_NOOVERWRITE) || !(buffer->usage & D3DUSAGE_DYNAMIC))
        buffer->residency.last.end = buffer->residency.split_cost = 0;
    uint32_t end = size - 1 < buffer->size - offset ? offset + size : buffer->size;
    if (UNLIKELY(buffer->object.resources->options->whole_buffer_locks)) {
        offset = 0;
        end = buffer->size;
    }
    buffer->locked_begin = buffer->locked_end ? MIN(buffer->locked_begin, offset) : offset;
    buffer->locked_end = MAX(buffer->locked_end, end);
    return D3D_OK;
}

/* On Windows a draw has taken its vertices when it returns, unless the GPU reads them in place. */
static bool is_read_after_draws(const struct buffer *buffer, bool software_vertices)
{
    return buffer->pool == D3DPOOL_DEFAULT && !(buffer->usage & D3DUSAGE_SOFTWAREPROCESSING) &&
           !software_vertices;
}

HRESULT buffer_unlock(struct buffer *buffer, bool software_vertices)
{
    if (UNLIKELY(buffer->locked_end &&
                 residency_write_amends(&buffer->residency, buffer->locked_begin)) &&
        is_read_after_draws(buffer, software_vertices))
        residency_amend(buffer, buffer->locked_begin, buffer->locked_end);
    else if (buffer->locked_end)
        residency_written(&buffer->residency, buffer->locked_begin, buffer->locked_end);
    if (UNLIKELY(!buffer->locks))
        NOTE("the buffer is not locked");
    else if (--buffer->locks == 0)
        buffer->locked_end = 0;
    return D3D_OK;
}

static HRESULT check_buffer(const struct resources *resources, UINT size, DWORD usage, D3DPOOL pool)
{
    if (!size)
        return REFUSE(D3DERR_INVALIDCALL, "the size is 0");
    if (pool == D3DPOOL_SCRATCH || (usage & USAGE_TARGET))
        return REFUSE(D3DERR_INVALIDCALL, "a buffer can be neither scratch nor a target");
    HRESULT hr = check_pool(pool, usage);
    return FAILED(hr) ? hr : video_memory_check(resources, pool, size);
}

HRESULT buffer_create(struct resources *resources, UINT size, DWORD usage, D3DFORMAT format,
                      DWORD fvf, D3DPOOL pool, struct buffer **out)
{
    HRESULT hr = check_buffer(resources, size, usage, pool);
    if (FAILED(hr))
        return hr;

    struct lockable allocation;
    uint8_t *data = lockable_alloc(size, 0, &allocation);
    struct buffer *buffer = NULL;
    if (data && format == D3DFMT_VERTEXDATA)
        buffer = object_create(resources, D3DRTYPE_VERTEXBUFFER, NULL);
    else if (data)
        buffer = object_create(resources, D3DRTYPE_INDEXBUFFER, NULL);
    if (!buffer) {
        lockable_free(allocation);
        return GIVE_UP(E_OUTOFMEMORY, "no memory for a buffer of %u bytes", size);
    }

    buffer->data = data;
    buffer->allocation = allocation;
    buffer->size = size;
    buffer->usage = usage;
    buffer->fvf = fvf;
    buffer->pool = pool;
    buffer->index_size = format == D3DFMT_INDEX16 ? 2 : format == D3DFMT_INDEX32 ? 4 : 0;
    video_memory_charge(resources, pool, size);
    *out = buffer;
    return D3D_OK;
}
