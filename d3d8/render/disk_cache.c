#include "disk_cache.h"

#include "cache_file.h"
#include "config/paths.h"
#include "steps.h"

#include <stdatomic.h>
#include <wchar.h>

/* A full cache drops its oldest keys at the next start, so that it follows the player. */
enum { MAX_PIPELINES = 4096, KEPT_PIPELINES = 3072 };
enum { FIRST_PAUSE_MS = 250, LONGEST_PAUSE_MS = 30000 };

/* In Direct3D's terms rather than a program's, so that it outlasts changes to the translator. */
struct stored_pipeline {
    struct shading_key key;
    struct vertex_layout layout;
    uint16_t strides[STREAM_COUNT];
    struct gpu_output output;
};

#define PART(type, member)                                \
    {                                                     \
        type, offsetof(struct stored_pipeline, member),   \
            sizeof(((struct stored_pipeline *)0)->member) \
    }
static const struct part {
    enum record_type type;
    size_t offset, size;
} parts[] = {
    PART(PART_VERTEX_KEY, key.vertex), PART(PART_PIXEL_KEY, key.pixel), PART(PART_LAYOUT, layout),
    PART(PART_STRIDES, strides),       PART(PART_OUTPUT, output),
};
#undef PART

/* An entry of either table below. */
struct known {
    uint64_t hash;
    struct shader *shader; /* only while loading */
};

struct disk_cache {
    struct renderer *renderer;
    struct bytes records;
    size_t capacity;
    struct hash_table known; /* the hashes of the records */
    uint32_t pipeline_count, warmed_count;

    bool unsaved;
    DWORD last_save, pause;
    atomic_bool saving;
    struct bytes draft; /* the worker's, while `saving` */
    wchar_t path[PATH_CAPACITY];
};

/* ---- Noting ---- */

static bool remember(struct hash_table *table, uint64_t hash, struct shader *shader)
{
    struct known *entry = hash_table_find(table, &hash, sizeof hash) ? NULL : malloc(sizeof *entry);
    if (!entry)
        return false;
    *entry = (struct known){ hash, shader };
    if (hash_table_add(table, entry, sizeof hash))
        return true;
    free(entry);
    return false;
}

static void forget_all(struct hash_table *table)
{
    uint32_t cursor = 0;
    for (struct known *entry; (entry = hash_table_next(table, &cursor));) {
        shader_destroy(entry->shader);
        free(entry);
    }
    hash_table_clear(table);
}

/* False when it is there already, or there is no room. */
static bool append(struct disk_cache *cache, enum record_type type, const void *payload,
                   size_t size)
{
    size_t needed = cache->records.size + RECORD_HEADER_SIZE + size;
    if (needed > CACHE_MAX_KEY_BYTES)
        return false;
    if (needed > cache->capacity) {
        uint8_t *larger = realloc(cache->records.data, 2 * needed);
        if (!larger)
            return false;
        cache->records.data = larger;
        cache->capacity = 2 * needed;
    }
    if (!remember(&cache->known, hash_bytes(payload, size), NULL))
        return false;
    record_put(cache->records.data + cache->records.size, type, payload, size);
    cache->records.size = needed;
    cache->unsaved = true;
    return true;
}

static void note(struct disk_cache *cache, const struct stored_pipeline *stored,
                 const struct shader *const shaders[2])
{
    if (cache->pipeline_count >= MAX_PIPELINES)
        return;
    for (size_t stage = 0; stage < 2; stage++)
        if (shaders[stage])
            append(cache, RECORD_VERTEX_SHADER + stage, shaders[stage]->tokens,
                   shaders[stage]->token_count * sizeof(uint32_t));

    uint8_t payload[sizeof *stored + ARRAY_SIZE(parts) * RECORD_HEADER_SIZE];
    uint8_t *end = payload;
    for (const struct part *part = parts; part < parts + ARRAY_SIZE(parts); part++)
        end = record_put(end, part->type, (const uint8_t *)stored + part->offset, part->size);
    cache->pipeline_count += append(cache, RECORD_PIPELINE, payload, end - payload);
}

NOINLINE void disk_cache_note(struct disk_cache *cache, const struct vertex_layout *layout)
{
    if (!cache)
        return;
    const struct renderer *renderer = cache->renderer;
    struct stored_pipeline stored = { renderer->shading->key, *layout,
                                      .output = renderer->key.output };
    for (uint32_t binding = 0; binding < renderer->key.input.binding_count; binding++)
        if (renderer->bindings.streams[binding] < STREAM_COUNT)
            stored.strides[renderer->bindings.streams[binding]] =
                renderer->key.input.strides[binding];
    const struct shader *shaders[2];
    shading_key_shaders(renderer->inputs.state, &stored.key, shaders);
    note(cache, &stored, shaders);
}

/* ---- Loading ---- */

static bool layout_is_sound(const struct stored_pipeline *stored)
{
    for (size_t i = 0; i < VERTEX_REGISTER_COUNT; i++) {
        struct vertex_element element = stored->layout.elements[i];
        if (element.stream >= STREAM_COUNT || element.type >= VERTEX_TYPE_COUNT ||
            element.offset >= MAX_VERTEX_SIZE || stored->strides[element.stream] > MAX_VERTEX_SIZE)
            return false;
    }
    return true;
}

static bool read_pipeline(struct bytes payload, struct stored_pipeline *stored)
{
    memset(stored, 0, sizeof *stored);
    uint32_t type;
    for (struct bytes given; record_take(&payload, &type, &given);)
        for (const struct part *part = parts; part < parts + ARRAY_SIZE(parts); part++)
            if (part->type == type)
                memcpy((uint8_t *)stored + part->offset, given.data, MIN(given.size, part->size));
    return layout_is_sound(stored);
}

/* Has the workers compile it, and what can stand in for others like it. */
static void pipeline_warm(struct renderer *renderer, const struct shading *shading,
                          const struct gpu_pipeline_key *key)
{
    struct gpu_pipeline_key padded = *key;
    bool interpretable = key->output.topology != VK_PRIMITIVE_TOPOLOGY_POINT_LIST &&
                         !assembled_corners(shading->key.vertex.mode);
    struct gpu_pipeline *interpreter =
        interpretable ? interpreter_find(renderer, shading, &padded) : NULL;
    if (interpreter)
        gpu_pipeline_miss(renderer->gpu, interpreter);
    if (interpreter_is_forced(renderer))
        return;
    struct gpu_pipeline *specialised = gpu_pipeline_find(renderer->gpu, shading->specialised, key);
    if (specialised)
        gpu_pipeline_compile(renderer->gpu, specialised, GPU_COMPILE_SOMETIME);
}

/* The file may have been written for another GPU. */
static bool assembly_is_supported(const struct renderer *renderer,
                                  const struct stored_pipeline *stored)
{
    static const uint8_t corners[] = { 1, 2, 2, 3, 3, 3 }; /* by VkPrimitiveTopology */
    uint32_t assembled = assembled_corners(stored->key.vertex.mode);
    uint32_t given = corners[stored->output.topology];
    return assembled ? renderer->geometry.gpu_assembles && assembled == given : given != 2;
}

static void warm(struct disk_cache *cache, const struct stored_pipeline *stored,
                 const struct shader *const shaders[2])
{
    /* A software driver compiles at the first draw anyway, and has no core to spare. */
    struct renderer *renderer = cache->renderer;
    if (renderer->resources->adapter->features.software ||
        !gpu_output_supported(renderer->gpu, &stored->output) ||
        !assembly_is_supported(renderer, stored))
        return;
    const struct shading *shading = shading_find(renderer, &stored->key, shaders);
    if (!shading)
        return;
    struct gpu_pipeline_key key = { .output = stored->output };
    struct bindings bindings;
    vertex_input_build(shading->programs[SHADER_VERTEX], &stored->layout, &key.input, &bindings);
    for (uint32_t binding = 0; binding < key.input.binding_count; binding++)
        if (bindings.streams[binding] < STREAM_COUNT)
            vertex_input_set_stride(&key.input, &bindings, binding,
                                    stored->strides[bindings.streams[binding]]);
    cache->warmed_count++;
    pipeline_warm(renderer, shading, &key);
}

static void load_pipeline(struct disk_cache *cache, struct bytes payload,
                          const struct hash_table *known_shaders)
{
    struct stored_pipeline stored;
    if (!read_pipeline(payload, &stored))
        return;
    const uint64_t hashes[] = { stored.key.vertex.shader_hash, stored.key.pixel.shader_hash };
    const struct shader *shaders[2];
    for (size_t stage = 0; stage < 2; stage++) {
        const struct known *known = hash_table_find(known_shaders, &hashes[stage], sizeof *hashes);
        shaders[stage] = known && known->shader->stage == stage ? known->shader : NULL;
        if (hashes[stage] && !shaders[stage])
            return;
    }
    note(cache, &stored, shaders);
    warm(cache, &stored, shaders);
}

static void load_shader(enum shader_stage stage, struct bytes payload, struct hash_table *known)
{
    struct shader_error error;
    if ((uintptr_t)payload.data % sizeof(uint32_t))
        return;
    struct shader *shader =
        shader_parse(stage, (const void *)payload.data, payload.size / sizeof(uint32_t), &error);
    if (shader && !remember(known, shader->hash, shader))
        shader_destroy(shader);
}

static void load(struct disk_cache *cache, struct bytes file)
{
    struct hash_table shaders = { 0 };
    struct bytes driver_data = { 0 };
    struct bytes payload;
    uint32_t type;
    uint32_t left = 0;
    for (struct bytes rest = file; record_take(&rest, &type, &payload);) {
        left += type == RECORD_PIPELINE;
        if (type == RECORD_DRIVER_DATA)
            driver_data = payload;
        if (type == RECORD_VERTEX_SHADER || type == RECORD_PIXEL_SHADER)
            load_shader(type - RECORD_VERTEX_SHADER, payload, &shaders);
    }
    gpu_load_driver_cache(cache->renderer->gpu, driver_data.data, driver_data.size);

    bool full =
        left >= MAX_PIPELINES || file.size - driver_data.size > CACHE_MAX_KEY_BYTES / 16 * 15;
    uint32_t kept = full ? MIN(left / 4 * 3, (uint32_t)KEPT_PIPELINES) : left;
    for (struct bytes rest = file; record_take(&rest, &type, &payload);)
        if (type == RECORD_PIPELINE && left-- <= kept)
            load_pipeline(cache, payload, &shaders);
    forget_all(&shaders);
    cache->unsaved = false;
    if (cache->pipeline_count)
        log_info("The pipeline cache holds %u pipelines, of which %u are being compiled",
                 cache->pipeline_count, cache->warmed_count);
}

/* Many games are called game.exe, so the name has a hash of the whole path too. */
static bool find_path(wchar_t *path)
{
    wchar_t game[PATH_CAPACITY];
    wchar_t name[96];
    if (!path_of_game(game))
        return false;
    CharLowerW(game);
    const wchar_t *slash = wcsrchr(game, L'\\');
    return swprintf(name, ARRAY_SIZE(name), L"%.64ls-%08x.cache", slash ? slash + 1 : game,
                    (unsigned)hash_bytes(game, wcslen(game) * sizeof *game)) > 0 &&
           path_in_app_data(path, name);
}

struct disk_cache *disk_cache_open(struct renderer *renderer)
{
    struct disk_cache *cache = calloc(1, sizeof *cache);
    if (!cache || !find_path(cache->path)) {
        free(cache);
        return GIVE_UP(NULL, "there is no place for the pipeline cache");
    }
    cache->renderer = renderer;
    struct bytes file = cache_file_read(cache->path);
    load(cache, file);
    free(file.data);
    return cache;
}

/* ---- Saving ---- */

static bool make_draft(struct disk_cache *cache)
{
    cache->draft = (struct bytes){ memory_copy(cache->records.data, cache->records.size),
                                   cache->records.size };
    return cache->draft.data;
}

static void drop_draft(struct disk_cache *cache)
{
    free(cache->draft.data);
    cache->draft = (struct bytes){ 0 };
    cache->saving = false;
}

static void save_draft(void *argument)
{
    struct disk_cache *cache = argument;
    struct bytes *draft = &cache->draft;
    size_t size;
    void *driver_data = gpu_save_driver_cache(cache->renderer->gpu, CACHE_MAX_DRIVER_BYTES, &size);
    uint8_t *whole =
        driver_data ? realloc(draft->data, draft->size + RECORD_HEADER_SIZE + size) : NULL;
    if (whole) {
        uint8_t *end = record_put(whole + draft->size, RECORD_DRIVER_DATA, driver_data, size);
        *draft = (struct bytes){ whole, end - whole };
    }
    free(driver_data);
    cache_file_write(cache->path, *draft);
    drop_draft(cache);
}

NOINLINE void disk_cache_tick(struct disk_cache *cache)
{
    if (!cache || !cache->unsaved || cache->saving ||
        GetTickCount() - cache->last_save < cache->pause || !make_draft(cache))
        return;
    /* What is still compiling is missing from the driver's data, so then it takes another save. */
    bool complete = !gpu_statistics(cache->renderer->gpu).compiling;
    cache->saving = true;
    if (gpu_run_in_background(cache->renderer->gpu, save_draft, cache))
        cache->unsaved = !complete;
    else
        drop_draft(cache);
    cache->last_save = GetTickCount();
    cache->pause = CLAMP(2 * cache->pause, FIRST_PAUSE_MS, LONGEST_PAUSE_MS);
}

void disk_cache_close(struct disk_cache *cache)
{
    if (!cache)
        return;
    bool unsaved = cache->unsaved || cache->saving;
    drop_draft(cache);
    if (unsaved && make_draft(cache))
        save_draft(cache);
    forget_all(&cache->known);
    free(cache->records.data);
    free(cache);
}
