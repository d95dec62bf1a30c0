#include "texture_sets.h"

#include "catalogue.h"

/* With a generation for each batch in flight, and the current one, this stays below the 4000
 * samplers that Vulkan promises. */
enum { GENERATION_SAMPLERS = 768 };

/* A generation may hold this many sets, and a few more for each image that exists. */
enum { GENERATION_SETS = 4096, SETS_PER_IMAGE = 4, POOL_SETS = 128 };

/* The sets of one layout. Each entry is its stages' keys followed by its VkDescriptorSet. */
struct set_pool {
    struct set_pool *next;
    VkDescriptorPool handle;
    uint32_t used;
    uint64_t entries[];
};

struct set_generation {
    struct garbage garbage;
    struct hash_table samplers;
    struct hash_table sets[CATALOGUE_LAYOUT];
    struct set_pool *pools[CATALOGUE_LAYOUT];
    uint32_t set_count;
    struct catalogue catalogue;
};

static void generation_destroy(struct allocator *allocator, struct garbage *garbage)
{
    struct set_generation *generation = CONTAINER_OF(garbage, struct set_generation, garbage);
    for (uint32_t layout = 0; layout < CATALOGUE_LAYOUT; layout++) {
        hash_table_clear(&generation->sets[layout]);
        while (generation->pools[layout]) {
            struct set_pool *pool = generation->pools[layout];
            generation->pools[layout] = pool->next;
            VK_DESTROY(allocator->device, vkDestroyDescriptorPool, pool->handle);
            free(pool);
        }
    }
    catalogue_destroy(allocator->device, &generation->catalogue);
    samplers_destroy(allocator->device, &generation->samplers);
    free(generation);
}

/* Its cost ends the batch at the next draw, so that no batch holds two. */
static void generation_discard(struct texture_sets *sets)
{
    if (sets->generation)
        batch_discard(&sets->gpu->batches, &sets->generation->garbage, BATCH_BUDGET);
    sets->generation = NULL;
    sets->edition++;
}

static struct set_generation *generation_with_room(struct texture_sets *sets)
{
    struct set_generation *generation = sets->generation;
    if (generation && generation->samplers.count < GENERATION_SAMPLERS &&
        generation->catalogue.entries.count + STAGE_COUNT <= CATALOGUE_ENTRIES &&
        generation->set_count < GENERATION_SETS + SETS_PER_IMAGE * sets->gpu->image_count)
        return generation;
    generation_discard(sets);
    generation = calloc(1, sizeof *generation);
    if (generation)
        generation->garbage.destroy = generation_destroy;
    return sets->generation = generation;
}

/* ---- A set for each combination ---- */

static size_t entry_words(uint32_t layout)
{
    return layout_stages(layout) * sizeof(struct sampled_key) / sizeof(uint64_t) + 1;
}

static VkDescriptorSet *entry_set(uint64_t *entry, uint32_t layout)
{
    return (VkDescriptorSet *)&entry[entry_words(layout) - 1];
}

static struct set_pool *pool_with_room(struct texture_sets *sets, struct set_pool **pools,
                                       uint32_t layout)
{
    if (*pools && (*pools)->used < POOL_SETS)
        return *pools;
    struct set_pool *pool =
        calloc(1, sizeof *pool + sizeof(uint64_t) * POOL_SETS * entry_words(layout));
    if (!pool ||
        texture_pool_create(&sets->gpu->device, layout, POOL_SETS, &pool->handle) != VK_SUCCESS) {
        free(pool);
        return NULL;
    }
    pool->next = *pools;
    return *pools = pool;
}

static void write_set(struct texture_sets *sets, VkDescriptorSet set, uint32_t layout,
                      const struct gpu_texture *textures, const VkSampler *samplers,
                      uint32_t stages)
{
    enum { MOST = (TEXTURE_KIND_VOLUME + 1) * STAGE_COUNT };
    VkDescriptorImageInfo descriptors[MOST];
    VkWriteDescriptorSet writes[MOST];
    bool interpreter = layout == INTERPRETER_LAYOUT;
    uint32_t count = 0;
    /* Row 0 has each stage's sampler and image; the interpreter's row N has images of kind N. */
    for (uint32_t row = 0; row <= (interpreter ? TEXTURE_KIND_VOLUME : 0); row++)
        for (uint32_t stage = 0; stage < stages; stage++) {
            const struct gpu_image *image = shown_image(sets, &textures[stage]);
            bool unread = row && row != image->desc.kind;
            if (unread && layout_may_have_gaps(&sets->gpu->device, layout))
                continue;
            descriptors[count] =
                (VkDescriptorImageInfo){ .sampler = samplers[stage],
                                         .imageView = (unread ? sets->black[row] : image)->view,
                                         .imageLayout = use_layout(USE_SAMPLED) };
            writes[count] = interpreter ? layout_write(set, layout, row, stage, &descriptors[count])
                                        : layout_write(set, layout, stage, 0, &descriptors[count]);
            count++;
        }
    VK_DO(&sets->gpu->device, vkUpdateDescriptorSets, count, writes, 0, NULL);
}

static NOINLINE VkDescriptorSet create_set(struct texture_sets *sets, uint32_t layout,
                                           const struct gpu_texture *given, uint32_t count,
                                           const struct sampled_key *key)
{
    struct set_generation *generation = generation_with_room(sets);
    if (!generation)
        return VK_NULL_HANDLE;
    struct gpu_texture textures[STAGE_COUNT] = { 0 };
    VkSampler samplers[STAGE_COUNT];
    memcpy(textures, given, count * sizeof *given);
    uint32_t stages =
        layout_may_have_gaps(&sets->gpu->device, layout) ? count : layout_stages(layout);
    for (uint32_t stage = 0; stage < stages; stage++) {
        samplers[stage] =
            sampler_find(&sets->gpu->device, &generation->samplers, &textures[stage].sampler);
        if (!samplers[stage])
            return VK_NULL_HANDLE;
    }
    struct set_pool *pool = pool_with_room(sets, &generation->pools[layout], layout);
    if (!pool)
        return VK_NULL_HANDLE;

    uint64_t *entry = &pool->entries[pool->used++ * entry_words(layout)];
    size_t key_size = layout_stages(layout) * sizeof *key;
    memcpy(entry, key, key_size);
    if (texture_set_allocate(&sets->gpu->device, sets->layouts, layout, pool->handle,
                             entry_set(entry, layout)) != VK_SUCCESS ||
        !hash_table_add(&generation->sets[layout], entry, key_size))
        return VK_NULL_HANDLE;
    generation->set_count++;
    write_set(sets, *entry_set(entry, layout), layout, textures, samplers, stages);
    return *entry_set(entry, layout);
}

VkDescriptorSet texture_set_find(struct texture_sets *sets, uint32_t layout,
                                 const struct gpu_texture *textures, uint32_t count)
{
    struct sampled_key key[STAGE_COUNT];
    uint32_t stages = layout_stages(layout);
    for (uint32_t i = 0; i < count; i++)
        key[i] = (struct sampled_key){ shown_image(sets, &textures[i])->id, textures[i].sampler };
    for (uint32_t i = count; i < stages; i++)
        key[i] = (struct sampled_key){ 0 };

    const struct set_generation *generation = sets->generation;
    uint64_t *entry =
        generation ? hash_table_find(&generation->sets[layout], key, stages * sizeof *key) : NULL;
    return entry ? *entry_set(entry, layout) : create_set(sets, layout, textures, count, key);
}

/* ---- The catalogue ---- */

static bool look_up_all(struct texture_sets *sets, const struct gpu_texture *textures,
                        uint32_t count, float *numbers)
{
    for (uint32_t i = 0; i < count; i++) {
        struct gpu_image *image = shown_image(sets, &textures[i]);
        const struct catalogue_entry *entry =
            catalogue_find(&sets->generation->catalogue, image, &textures[i].sampler);
        if (!entry)
            return false;
        numbers[i] = entry->number;
        image->listing = (struct listing){ sets->edition, textures[i].sampler, entry->number };
    }
    return true;
}

static NOINLINE bool add_all(struct texture_sets *sets, const struct gpu_texture *textures,
                             uint32_t count)
{
    struct gpu_device *device = &sets->gpu->device;
    struct set_generation *generation = generation_with_room(sets);
    if (!generation || catalogue_open(device, &generation->catalogue, sets->layouts) != VK_SUCCESS)
        return false;
    for (uint32_t i = 0; i < count; i++) {
        const struct gpu_image *image = shown_image(sets, &textures[i]);
        const struct gpu_sampler *key = &textures[i].sampler;
        if (catalogue_find(&generation->catalogue, image, key))
            continue;
        VkSampler sampler = sampler_find(device, &generation->samplers, key);
        if (!sampler || !catalogue_add(device, &generation->catalogue, image, key, sampler))
            return false;
    }
    return true;
}

VkDescriptorSet texture_entries_find(struct texture_sets *sets, const struct gpu_texture *textures,
                                     uint32_t count, float *numbers)
{
    bool found = sets->generation && sets->generation->catalogue.set &&
                 look_up_all(sets, textures, count, numbers);
    if (!found && !(add_all(sets, textures, count) && look_up_all(sets, textures, count, numbers)))
        return VK_NULL_HANDLE;
    return sets->generation->catalogue.set;
}

/* ---- Lifetime ---- */

VkResult texture_sets_init(struct texture_sets *sets)
{
    sets->edition = 1;
    for (uint32_t kind = TEXTURE_KIND_2D; kind <= TEXTURE_KIND_VOLUME; kind++) {
        struct gpu_image_desc desc = { VK_FORMAT_B8G8R8A8_UNORM,
                                       .kind = kind,
                                       .usage = GPU_USAGE_SAMPLED,
                                       .width = 1,
                                       .height = 1,
                                       .name = "empty stage" };
        VK_TRY(gpu_image_create(sets->gpu, &desc, &sets->black[kind]));
        image_fill(sets->gpu, sets->black[kind], 1);
        usage_note(&sets->gpu->batches, &sets->black[kind]->usage, USE_SAMPLED, PART_MAIN);
    }
    return VK_SUCCESS;
}

void texture_sets_destroy(struct texture_sets *sets)
{
    generation_discard(sets);
    for (size_t kind = 0; kind < ARRAY_SIZE(sets->black); kind++)
        gpu_image_destroy(sets->gpu, sets->black[kind]);
}
