#include "texture_sets.h"

#include "hash_table.h"

/* With a generation for each batch in flight, and the current one, this stays below the 4000
 * samplers that Vulkan promises. */
enum { GENERATION_SAMPLERS = 768 };

/* A generation may hold this many sets, and a few more for each image that exists. */
enum { GENERATION_SETS = 4096, SETS_PER_IMAGE = 4, POOL_SETS = 128 };

struct stage_key {
    uint32_t image_id;
    struct gpu_sampler sampler;
};

static_assert(sizeof(struct stage_key) == 16, "stage_key: padding or a new field");

struct sampler_entry {
    struct gpu_sampler key;
    VkSampler handle;
};

/* The sets of one layout. Each entry is its stage keys followed by its VkDescriptorSet. */
struct set_pool {
    struct set_pool *next;
    VkDescriptorPool handle;
    uint32_t used;
    uint64_t entries[];
};

struct set_generation {
    struct garbage garbage;
    struct hash_table samplers;
    struct hash_table sets[LAYOUT_COUNT];
    struct set_pool *pools[LAYOUT_COUNT];
    uint32_t set_count;
};

static uint32_t layout_stages(uint32_t layout)
{
    return MIN(layout, (uint32_t)STAGE_COUNT);
}

static void generation_destroy(struct allocator *allocator, struct garbage *garbage)
{
    struct set_generation *generation = CONTAINER_OF(garbage, struct set_generation, garbage);
    for (uint32_t layout = 0; layout < LAYOUT_COUNT; layout++) {
        hash_table_clear(&generation->sets[layout]);
        while (generation->pools[layout]) {
            struct set_pool *pool = generation->pools[layout];
            generation->pools[layout] = pool->next;
            VK_DESTROY(allocator->device, vkDestroyDescriptorPool, pool->handle);
            free(pool);
        }
    }
    uint32_t cursor = 0;
    for (struct sampler_entry *entry; (entry = hash_table_next(&generation->samplers, &cursor));) {
        VK_DESTROY(allocator->device, vkDestroySampler, entry->handle);
        free(entry);
    }
    hash_table_clear(&generation->samplers);
    free(generation);
}

/* Its cost ends the batch at the next draw, so that no batch holds two. */
static void generation_discard(struct texture_sets *sets)
{
    if (sets->generation)
        batch_discard(&sets->gpu->batches, &sets->generation->garbage, BATCH_BUDGET);
    sets->generation = NULL;
}

static struct set_generation *generation_with_room(struct texture_sets *sets)
{
    struct set_generation *generation = sets->generation;
    if (generation && generation->samplers.count < GENERATION_SAMPLERS &&
        generation->set_count < GENERATION_SETS + SETS_PER_IMAGE * sets->gpu->image_count)
        return generation;
    generation_discard(sets);
    generation = calloc(1, sizeof *generation);
    if (generation)
        generation->garbage.destroy = generation_destroy;
    return sets->generation = generation;
}

static VkResult create_sampler(struct texture_sets *sets, const struct gpu_sampler *key,
                               VkSampler *out)
{
    const struct gpu_adapter *adapter = sets->gpu->device.adapter;
    const VkPhysicalDeviceLimits *limits = &adapter->properties.limits;
    float bias = adapter->features.lod_bias ? (float)key->lod_bias / GPU_LOD_STEPS : 0;
    VkSamplerCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO,
        .flags = adapter->features.non_seamless_cubes
                     ? VK_SAMPLER_CREATE_NON_SEAMLESS_CUBE_MAP_BIT_EXT
                     : 0,
        .magFilter = key->mag_filter,
        .minFilter = key->min_filter,
        .mipmapMode = key->mip_filter,
        .addressModeU = key->address[0],
        .addressModeV = key->address[1],
        .addressModeW = key->address[2],
        .mipLodBias = CLAMP(bias, -limits->maxSamplerLodBias, limits->maxSamplerLodBias),
        .anisotropyEnable = key->anisotropy > 1 && adapter->features.anisotropy,
        .maxAnisotropy = CLAMP((float)key->anisotropy, 1, limits->maxSamplerAnisotropy),
        .minLod = key->top_level,
        /* A quarter keeps to one level, yet still tells minifying from magnifying. */
        .maxLod = key->mipmapped ? VK_LOD_CLAMP_NONE : (float)key->top_level + 0.25F,
    };
    return VK_CREATE(&sets->gpu->device, vkCreateSampler, &info, out);
}

static VkSampler find_sampler(struct texture_sets *sets, struct set_generation *generation,
                              const struct gpu_sampler *key)
{
    struct sampler_entry *entry = hash_table_find(&generation->samplers, key, sizeof *key);
    if (entry)
        return entry->handle;
    entry = malloc(sizeof *entry);
    if (!entry)
        return VK_NULL_HANDLE;
    entry->key = *key;
    if (create_sampler(sets, key, &entry->handle) == VK_SUCCESS &&
        hash_table_add(&generation->samplers, entry, sizeof *key))
        return entry->handle;
    VK_DESTROY(&sets->gpu->device, vkDestroySampler, entry->handle);
    free(entry);
    return VK_NULL_HANDLE;
}

static size_t entry_words(uint32_t layout)
{
    return layout_stages(layout) * sizeof(struct stage_key) / sizeof(uint64_t) + 1;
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
    uint32_t stages = POOL_SETS * layout_stages(layout);
    bool interpreter = layout == INTERPRETER_LAYOUT;
    VkDescriptorPoolSize sizes[] = {
        { .type = layout_descriptor_type(layout, BINDING_SAMPLERS), .descriptorCount = stages },
        { .type = VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE,
          .descriptorCount = TEXTURE_KIND_VOLUME * stages },
    };
    VkDescriptorPoolCreateInfo info = { .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
                                        .maxSets = POOL_SETS,
                                        .poolSizeCount = 1 + interpreter,
                                        .pPoolSizes = sizes };
    struct set_pool *pool =
        calloc(1, sizeof *pool + sizeof(uint64_t) * POOL_SETS * entry_words(layout));
    if (!pool ||
        VK_CREATE(&sets->gpu->device, vkCreateDescriptorPool, &info, &pool->handle) != VK_SUCCESS) {
        free(pool);
        return NULL;
    }
    pool->next = *pools;
    return *pools = pool;
}

static const struct gpu_image *shown_image(const struct texture_sets *sets,
                                           const struct gpu_texture *texture)
{
    return texture->image ? texture->image
                          : sets->black[texture->kind ? texture->kind : TEXTURE_KIND_2D];
}

static void write_set(struct texture_sets *sets, VkDescriptorSet set, uint32_t layout,
                      const struct gpu_texture *textures, const VkSampler *samplers)
{
    /* Row 0 has the samplers and each stage's image; row N the images as if all were of kind N. */
    VkDescriptorImageInfo rows[TEXTURE_KIND_VOLUME + 1][STAGE_COUNT];
    for (uint32_t kind = 0; kind < ARRAY_SIZE(rows); kind++)
        for (uint32_t stage = 0; stage < layout_stages(layout); stage++) {
            const struct gpu_image *image = shown_image(sets, &textures[stage]);
            if (kind && kind != image->desc.kind)
                image = sets->black[kind];
            rows[kind][stage] = (VkDescriptorImageInfo){ .sampler = samplers[stage],
                                                         .imageView = image->view,
                                                         .imageLayout = use_layout(USE_SAMPLED) };
        }

    bool interpreter = layout == INTERPRETER_LAYOUT;
    uint32_t count = interpreter ? ARRAY_SIZE(rows) : layout;
    VkWriteDescriptorSet writes[STAGE_COUNT];
    for (uint32_t i = 0; i < count; i++)
        writes[i] = (VkWriteDescriptorSet){
            .sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
            .dstSet = set,
            .dstBinding = i,
            .descriptorCount = interpreter ? STAGE_COUNT : 1,
            .descriptorType = layout_descriptor_type(layout, i),
            .pImageInfo = interpreter ? rows[i] : &rows[0][i],
        };
    VK_DO(&sets->gpu->device, vkUpdateDescriptorSets, count, writes, 0, NULL);
}

static NOINLINE VkDescriptorSet create_set(struct texture_sets *sets, uint32_t layout,
                                           const struct gpu_texture *given, uint32_t count,
                                           const struct stage_key *key)
{
    struct set_generation *generation = generation_with_room(sets);
    if (!generation)
        return VK_NULL_HANDLE;
    struct gpu_texture textures[STAGE_COUNT] = { 0 };
    VkSampler samplers[STAGE_COUNT];
    memcpy(textures, given, count * sizeof *given);
    for (uint32_t stage = 0; stage < layout_stages(layout); stage++) {
        samplers[stage] = find_sampler(sets, generation, &textures[stage].sampler);
        if (!samplers[stage])
            return VK_NULL_HANDLE;
    }
    struct set_pool *pool = pool_with_room(sets, &generation->pools[layout], layout);
    if (!pool)
        return VK_NULL_HANDLE;

    uint64_t *entry = &pool->entries[pool->used++ * entry_words(layout)];
    size_t key_size = layout_stages(layout) * sizeof *key;
    VkDescriptorSetAllocateInfo info = { .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO,
                                         .descriptorPool = pool->handle,
                                         .descriptorSetCount = 1,
                                         .pSetLayouts = &sets->layouts->textures[layout] };
    memcpy(entry, key, key_size);
    if (VK_CALL(&sets->gpu->device, vkAllocateDescriptorSets, &info, entry_set(entry, layout)) !=
            VK_SUCCESS ||
        !hash_table_add(&generation->sets[layout], entry, key_size))
        return VK_NULL_HANDLE;
    generation->set_count++;
    write_set(sets, *entry_set(entry, layout), layout, textures, samplers);
    return *entry_set(entry, layout);
}

VkDescriptorSet texture_set_find(struct texture_sets *sets, uint32_t layout,
                                 const struct gpu_texture *textures, uint32_t count)
{
    struct stage_key key[STAGE_COUNT];
    uint32_t stages = layout_stages(layout);
    for (uint32_t i = 0; i < count; i++)
        key[i] = (struct stage_key){ shown_image(sets, &textures[i])->id, textures[i].sampler };
    for (uint32_t i = count; i < stages; i++)
        key[i] = (struct stage_key){ 0 };

    const struct set_generation *generation = sets->generation;
    uint64_t *entry =
        generation ? hash_table_find(&generation->sets[layout], key, stages * sizeof *key) : NULL;
    return entry ? *entry_set(entry, layout) : create_set(sets, layout, textures, count, key);
}

VkResult texture_sets_init(struct texture_sets *sets)
{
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
