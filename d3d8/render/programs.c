/* From shading keys to programs. */
#include "config/paths.h"
#include "steps.h"

#include <inttypes.h>
#include <stdio.h>

static uint32_t *emit_specialised(const void *source, bool pixel_stage, size_t *word_count)
{
    const struct shading *shading = source;
    struct words words = program_to_spirv(
        shading->programs[pixel_stage ? SHADER_PIXEL : SHADER_VERTEX], shading->blocks);
    *word_count = words.count;
    return words.data;
}

static void dump_spirv(const struct shading *shading, uint64_t name)
{
    for (int pixel = 0; pixel < 2; pixel++) {
        char file[64];
        size_t count;
        uint32_t *words = emit_specialised(shading, pixel, &count);
        (void)snprintf(file, sizeof file, "program-%016" PRIx64 ".%s.spv", name,
                       pixel ? "frag" : "vert");
        if (words)
            dump_write(file, words, count * sizeof *words);
        free(words);
    }
}

static void shading_destroy(struct shading *shading)
{
    for (size_t stage = 0; stage < 2; stage++) {
        uniform_plan_destroy(&shading->plans[stage]);
        program_destroy(shading->programs[stage]);
        free(shading->bytecode[stage].data);
    }
    free(shading);
}

static bool shading_init(struct renderer *renderer, struct shading *shading,
                         const struct shader *const shaders[2])
{
    if (!shading_lower(&shading->key, shaders, shading->programs))
        return false;
    for (size_t stage = 0; stage < 2; stage++)
        if (!uniform_plan_init(&shading->plans[stage], renderer->inputs.state, &renderer->uniforms,
                               shading->programs[stage]))
            return false;
    for (uint32_t stage = 0; stage < STAGE_COUNT; stage++)
        if (shading->programs[SHADER_PIXEL]->texture_kinds[stage])
            shading->texture_count = stage + 1;

    bool multi_draw = renderer->resources->adapter->features.multi_draw;
    shading->blocks = multi_draw ? BLOCK_BY_DRAW : BLOCK_BY_INSTANCE;
    struct gpu_program_desc desc = { emit_specialised, shading, shading->texture_count,
                                     .multi_draw = multi_draw,
                                     .name = hash_bytes(&shading->key, sizeof shading->key) };
    const struct vertex_key *vertex = &shading->key.vertex;
    desc.geometry = geometry_stage_spirv(vertex);
    if (desc.geometry)
        geometry_stage_constants(vertex, shading->programs[SHADER_PIXEL]->varyings, desc.constants);
    if (renderer->inputs.options->dump_shaders)
        dump_spirv(shading, desc.name);
    shading->specialised = gpu_program_create(renderer->gpu, &desc);
    return shading->specialised &&
           hash_table_add(&renderer->shadings, shading, sizeof shading->key);
}

struct shading *shading_find(struct renderer *renderer, const struct shading_key *key,
                             const struct shader *const shaders[2])
{
    struct shading *shading = hash_table_find(&renderer->shadings, key, sizeof *key);
    if (LIKELY(shading)) {
        shading->is_orphan = false;
        return shading;
    }
    shading = calloc(1, sizeof *shading);
    if (!shading)
        return NULL;
    shading->key = *key;
    if (shading_init(renderer, shading, shaders))
        return shading;
    shading_destroy(shading);
    return NULL;
}

/* Makes room for it by destroying the oldest, unless that has been drawn with again. */
static void add_orphan(struct renderer *renderer, struct shading *shading)
{
    struct shading **slot = &renderer->orphans[renderer->orphan_count++ % KEPT_ORPHANS];
    struct shading *oldest = *slot;
    for (size_t i = 0; i < KEPT_ORPHANS; i++)
        if (renderer->orphans[i] == shading)
            renderer->orphans[i] = NULL;
    *slot = shading;
    shading->is_orphan = true;
    if (!oldest || oldest == shading || !oldest->is_orphan)
        return;
    if (renderer->shading == oldest) {
        renderer->shading = NULL;
        *renderer->dirty = DIRTY_ALL;
    }
    hash_table_remove(&renderer->shadings, oldest, sizeof oldest->key);
    gpu_program_destroy(renderer->gpu, oldest->specialised);
    shading_destroy(oldest);
}

static struct shading *next_user(const struct renderer *renderer, uint64_t hash, uint32_t *cursor)
{
    for (struct shading *each; (each = hash_table_next(&renderer->shadings, cursor));)
        if (!each->is_orphan &&
            (each->key.vertex.shader_hash == hash || each->key.pixel.shader_hash == hash))
            return each;
    return NULL;
}

/* A removal moves other entries, so the search then starts again. */
void renderer_forget_shader(struct renderer *renderer, const struct shader *shader)
{
    uint32_t cursor = 0;
    for (struct shading *each; shader && (each = next_user(renderer, shader->hash, &cursor));) {
        uint32_t count = renderer->shadings.count;
        add_orphan(renderer, each);
        cursor = count == renderer->shadings.count ? cursor : 0;
    }
}

void programs_destroy(struct renderer *renderer)
{
    uint32_t cursor = 0;
    for (struct shading *each; (each = hash_table_next(&renderer->shadings, &cursor));)
        shading_destroy(each);
    hash_table_clear(&renderer->shadings);
}
