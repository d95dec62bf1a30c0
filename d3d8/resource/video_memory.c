/* The device's resources as a whole: the books, eviction, and what Reset needs to know. */
#include "video_memory.h"

#include "watcher.h"

#include <inttypes.h>
#include <stdlib.h>

/* Games keep the figure in a signed integer. */
#define MAX_REPORTED_BY_DEFAULT (2047 * MIB)
#define MAX_REPORTED (4095 * MIB)

/* Where video memory is the game's own address space. */
#define ROOM_FOR_BOTH_COPIES (640 * MIB)
#define LEAST_ROOM_FOR_IMAGES (24 * MIB)

/* Each eviction waits for the GPU, so it takes a good share of what there is. */
enum { EVICTED_SHARE = 4 };

uint64_t video_memory_available(const struct resources *resources)
{
    uint64_t total = resources->options->video_memory
                         ? MIN(resources->options->video_memory * MIB, MAX_REPORTED)
                         : MIN(resources->adapter->video_memory, MAX_REPORTED_BY_DEFAULT);
    return total - MIN(resources->video_memory_used, total);
}

HRESULT video_memory_check(const struct resources *resources, D3DPOOL pool, uint64_t size)
{
    if (size > MAX_RESOURCE_SIZE)
        return GIVE_UP(pool == D3DPOOL_DEFAULT ? D3DERR_OUTOFVIDEOMEMORY : E_OUTOFMEMORY,
                       "%" PRIu64 " bytes are too many for one resource", size);
    if (pool == D3DPOOL_DEFAULT && resources->options->enforce_memory &&
        size > video_memory_available(resources))
        return GIVE_UP(D3DERR_OUTOFVIDEOMEMORY, "the default pool is full, under enforce_memory");
    return D3D_OK;
}

void video_memory_charge(struct resources *resources, D3DPOOL pool, int64_t size)
{
    *(pool == D3DPOOL_DEFAULT ? &resources->video_memory_used : &resources->system_memory_used) +=
        size;
}

static bool is_bound(const struct object *object)
{
    const struct resource_bindings *bindings = &object->resources->bindings;
    return bindings->includes(bindings->state, object);
}

/* The texture, if the object is one whose image can be made again from its CPU copy. */
static struct texture *evictable(struct object *object, bool even_if_bound)
{
    struct texture *texture = (struct texture *)object;
    if (object_is_buffer(object) || !texture->image || texture->pool == D3DPOOL_DEFAULT)
        return NULL;
    return even_if_bound || !is_bound(object) ? texture : NULL;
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

static struct holdings count_evictable(struct resources *resources, bool even_if_bound)
{
    struct holdings all = { 0, 0 };
    FOR_EACH_OWNER(owner, resources) {
        const struct texture *texture = evictable(owner, even_if_bound);
        if (texture)
            all = (struct holdings){ all.count + 1, all.size + texture->size };
    }
    return all;
}

/* Evicts at least `size` bytes, or all that there is. */
static void evict_textures(struct resources *resources, uint64_t size, bool even_if_bound)
{
    struct holdings all = count_evictable(resources, even_if_bound);
    /* With no memory to sort them in, all go. */
    struct texture **order = size < all.size ? malloc(all.count * sizeof *order) : NULL;
    size_t count = 0;
    FOR_EACH_OWNER(owner, resources) {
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

static void evict_buffers(struct resources *resources, bool even_if_bound)
{
    FOR_EACH_OWNER(owner, resources) {
        struct buffer *buffer = (struct buffer *)owner;
        if (object_is_buffer(owner) && (even_if_bound || !is_bound(owner)))
            buffer_drop_copy(buffer);
    }
}

void video_memory_spare_address_space(struct resources *resources, uint64_t coming)
{
    if (sizeof(void *) > 4 || !resources->adapter->features.software)
        return;
    uint64_t left = ROOM_FOR_BOTH_COPIES - MIN(resources->system_memory_used, ROOM_FOR_BOTH_COPIES);
    if (resources->image_bytes + coming <= MAX(left, LEAST_ROOM_FOR_IMAGES))
        return;
    /* All at once, since only empty blocks go back to the system. */
    uint64_t before = resources->image_bytes;
    evict_textures(resources, UINT64_MAX, false);
    if (resources->image_bytes < before)
        gpu_reclaim(resources->gpu);
}

NOINLINE bool resources_make_room(struct resources *resources)
{
    if (!resources->reclaimable && resources->watcher)
        resources->reclaimable = resources->watcher->make_room(resources->watcher);
    if (!resources->reclaimable)
        evict_textures(resources, count_evictable(resources, false).size / EVICTED_SHARE + 1,
                       false);
    if (!resources->reclaimable)
        evict_buffers(resources, false);
    if (!resources->reclaimable || !resources->gpu)
        return false;

    gpu_reclaim(resources->gpu);
    resources->reclaimable = false;
    return true;
}

void resources_discard(struct resources *resources, uint32_t bytes)
{
    evict_textures(resources, bytes ? bytes : UINT64_MAX, true);
    if (!bytes)
        evict_buffers(resources, true);
}

void resources_drop_gpu(struct resources *resources)
{
    evict_buffers(resources, true);
    FOR_EACH_OWNER(owner, resources)
        if (!object_is_buffer(owner))
            texture_drop_image((struct texture *)owner);
}

bool resources_block_reset(const struct resources *resources)
{
    FOR_EACH_OWNER(owner, resources) {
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

void resources_destroy(struct resources *resources)
{
    while (resources->owners)
        object_destroy(resources->owners);
}
