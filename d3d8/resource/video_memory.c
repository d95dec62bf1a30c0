/* The device's resources as a whole: the books, eviction, and what Reset needs to know. */
#include "video_memory.h"

#include "texture.h"

#include <inttypes.h>
#include <stdlib.h>

#define MIB (UINT64_C(1) << 20)
/* Games keep the figure in a signed integer. */
#define MAX_REPORTED_BY_DEFAULT (2047 * MIB)
#define MAX_REPORTED (4095 * MIB)

/* Each eviction waits for the GPU, so it takes a good share of what there is. */
enum { EVICTED_SHARE = 4 };

#define FOR_EACH_OWNER(owner, dev) \
    for (struct object * (owner) = (dev)->resources.owners; (owner); (owner) = (owner)->next)

static uint64_t available_memory(const struct device *dev)
{
    uint64_t total = dev->options->video_memory
                         ? MIN(dev->options->video_memory * MIB, MAX_REPORTED)
                         : MIN(dev->adapter->video_memory, MAX_REPORTED_BY_DEFAULT);
    return total - MIN(dev->resources.video_memory_used, total);
}

HRESULT video_memory_check(const struct device *dev, D3DPOOL pool, uint64_t size)
{
    if (size > MAX_RESOURCE_SIZE)
        return REFUSE(pool == D3DPOOL_DEFAULT ? D3DERR_OUTOFVIDEOMEMORY : E_OUTOFMEMORY,
                      "%" PRIu64 " bytes are too many for one resource", size);
    if (pool == D3DPOOL_DEFAULT && dev->options->enforce_memory && size > available_memory(dev))
        return REFUSE(D3DERR_OUTOFVIDEOMEMORY, "the default pool is full, under enforce_memory");
    return D3D_OK;
}

void video_memory_charge(struct device *dev, D3DPOOL pool, int64_t size)
{
    if (pool == D3DPOOL_DEFAULT)
        dev->resources.video_memory_used += size;
}

UINT WINAPI device_GetAvailableTextureMem(IDirect3DDevice8 *iface)
{
    DEVICE_METHOD(iface, "%p", (void *)iface);
    return (UINT)(available_memory(dev) / MIB * MIB);
}

static bool texture_is_bound(const struct state *state, const struct texture *texture)
{
    for (uint32_t stage = 0; stage < STAGE_COUNT; stage++)
        if (state->textures[stage] == texture)
            return true;
    return false;
}

static bool buffer_is_bound(const struct state *state, const struct buffer *buffer)
{
    for (uint32_t stream = 0; stream < STREAM_COUNT; stream++)
        if (state->streams[stream].buffer == buffer)
            return true;
    return state->indices == buffer;
}

/* The texture, if the object is one whose image can be made again from its CPU copy. */
static struct texture *evictable(struct object *object, bool even_if_bound)
{
    struct texture *texture = (struct texture *)object;
    if (object_is_buffer(object) || !texture->image || texture->pool == D3DPOOL_DEFAULT)
        return NULL;
    return even_if_bound || !texture_is_bound(&object->device->state, texture) ? texture : NULL;
}

/* Lowest priority first, and then the longest unused. */
static int compare_for_eviction(const void *first, const void *second)
{
    const struct texture *a = *(struct texture *const *)first;
    const struct texture *b = *(struct texture *const *)second;
    if (a->object.priority != b->object.priority)
        return a->object.priority < b->object.priority ? -1 : 1;
    uint32_t a_age = *a->clock - a->last_use;
    uint32_t b_age = *b->clock - b->last_use;
    return (a_age < b_age) - (a_age > b_age);
}

struct holdings {
    size_t count;
    uint64_t size;
};

static struct holdings count_evictable(struct device *dev, bool even_if_bound)
{
    struct holdings all = { 0, 0 };
    FOR_EACH_OWNER(owner, dev) {
        const struct texture *texture = evictable(owner, even_if_bound);
        if (texture)
            all = (struct holdings){ all.count + 1, all.size + texture->size };
    }
    return all;
}

/* Evicts at least `size` bytes, or all that there is. */
static void evict_textures(struct device *dev, uint64_t size, bool even_if_bound)
{
    struct holdings all = count_evictable(dev, even_if_bound);
    /* With no memory to sort them in, all go. */
    struct texture **order = size < all.size ? malloc(all.count * sizeof *order) : NULL;
    size_t count = 0;
    FOR_EACH_OWNER(owner, dev) {
        struct texture *texture = evictable(owner, even_if_bound);
        if (texture && order)
            order[count++] = texture;
        else if (texture)
            texture_drop_image(texture);
    }
    if (!order)
        return;

    qsort(order, count, sizeof *order, compare_for_eviction);
    uint64_t evicted = 0;
    for (size_t i = 0; i < count && evicted < size; i++) {
        evicted += order[i]->size;
        texture_drop_image(order[i]);
    }
    free(order);
}

static void evict_buffers(struct device *dev, bool even_if_bound)
{
    FOR_EACH_OWNER(owner, dev) {
        struct buffer *buffer = (struct buffer *)owner;
        if (object_is_buffer(owner) && (even_if_bound || !buffer_is_bound(&dev->state, buffer)))
            buffer_drop_copy(buffer);
    }
}

NOINLINE bool resources_make_room(struct device *dev)
{
    struct resources *books = &dev->resources;
    if (!books->reclaimable)
        evict_textures(dev, count_evictable(dev, false).size / EVICTED_SHARE + 1, false);
    if (!books->reclaimable)
        evict_buffers(dev, false);
    if (!books->reclaimable || !dev->gpu)
        return false;

    gpu_reclaim(dev->gpu);
    books->reclaimable = false;
    return true;
}

HRESULT WINAPI device_ResourceManagerDiscardBytes(IDirect3DDevice8 *iface, DWORD bytes)
{
    DEVICE_METHOD(iface, "%p bytes=%lu", (void *)iface, bytes);
    evict_textures(dev, bytes ? bytes : UINT64_MAX, true);
    if (!bytes)
        evict_buffers(dev, true);
    return D3D_OK;
}

void resources_drop_gpu(struct device *dev)
{
    evict_buffers(dev, true);
    FOR_EACH_OWNER(owner, dev)
        if (!object_is_buffer(owner))
            texture_drop_image((struct texture *)owner);
}

bool resources_block_reset(const struct device *dev)
{
    FOR_EACH_OWNER(owner, dev) {
        if (!owner->references)
            continue;
        if (object_is_buffer(owner)) {
            const struct buffer *buffer = (const struct buffer *)owner;
            if (buffer->pool == D3DPOOL_DEFAULT)
                return REFUSE(true, "the game still holds a default-pool %s buffer of %u bytes",
                              buffer->index_size ? "index" : "vertex", buffer->size);
            continue;
        }
        const struct texture *texture = (const struct texture *)owner;
        if (texture->pool == D3DPOOL_DEFAULT && texture->role != ROLE_IMPLICIT)
            return REFUSE(true, "the game still holds a default-pool %ux%u %s %s", texture->width,
                          texture->height, texture->format->name,
                          texture->role == ROLE_TEXTURE ? "texture" : "surface");
    }
    return false;
}

void resources_destroy(struct device *dev)
{
    while (dev->resources.owners)
        object_destroy(dev->resources.owners);
}
