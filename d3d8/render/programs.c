/* From shading keys to programs. */
#include "config/paths.h"
#include "steps.h"

#include <inttypes.h>
#include <stdio.h>

static uint32_t *emit_specialised(const void *source, bool pixel_stage, size_t *word_count)
{
    const struct shading *shading = source;
    struct words words = program_to_spirv(
        shading->programs[pixel_stage ? SHADER_PIXEL : SHADER_VERTEX], shading->linkage);
    *word_count = words.count;
    return words.data;
}

static void dump_programs(const struct shading *shading, uint64_t name)
{
    for (int i = 0; i < 4; i++) {
        bool pixel = i & 1, interpreted = i & 2;
        const struct program *program = shading->programs[pixel ? SHADER_PIXEL : SHADER_VERTEX];
        struct words words = interpreted ? program_to_bytecode(program)
                                         : program_to_spirv(program, shading->linkage);
        char file[64];
        (void)snprintf(file, sizeof file, "program-%016" PRIx64 ".%s.%s", name,
                       pixel ? "frag" : "vert", interpreted ? "code" : "spv");
        if (words.data)
            dump_write(file, words.data, words.count * sizeof *words.data);
        free(words.data);
    }
}

/* The shadings of one shader, so that deleting it takes no search. */
struct shader_users {
    uint64_t hash;
    enum shader_stage stage;
    struct shading *first;
};

/* 0 for the fixed function. */
static uint64_t shader_hash(const struct shading *shading, enum shader_stage stage)
{
    return stage == SHADER_PIXEL ? shading->key.pixel.shader_hash : shading->key.vertex.shader_hash;
}

static bool add_user(struct hash_table *table, struct shading *shading, enum shader_stage stage)
{
    uint64_t hash = shader_hash(shading, stage);
    if (!hash)
        return true;
    struct shader_users *users = hash_table_find(table, &hash, sizeof hash);
    if (!users) {
        users = malloc(sizeof *users);
        if (users)
            *users = (struct shader_users){ .hash = hash, .stage = stage };
        if (!users || !hash_table_add(table, users, sizeof hash)) {
            free(users);
            return false;
        }
    }
    shading->users[stage].next = users->first;
    shading->users[stage].link = &users->first;
    if (users->first)
        users->first->users[stage].link = &shading->users[stage].next;
    users->first = shading;
    return true;
}

static void remove_user(struct hash_table *table, struct shading *shading, enum shader_stage stage)
{
    struct shading *next = shading->users[stage].next, **link = shading->users[stage].link;
    if (!link)
        return;
    *link = next;
    if (next)
        next->users[stage].link = link;
    uint64_t hash = shader_hash(shading, stage);
    struct shader_users *users = hash_table_find(table, &hash, sizeof hash);
    if (!users->first) {
        hash_table_remove(table, users, sizeof hash);
        free(users);
    }
}

void shading_retire(struct renderer *renderer, struct shading *shading)
{
    if (shading->specialised)
        gpu_program_destroy(renderer->gpu, shading->specialised);
    for (size_t stage = 0; stage < 2; stage++) {
        uniform_plan_destroy(&shading->plans[false][stage]);
        uniform_plan_destroy(&shading->plans[true][stage]);
        program_destroy(shading->programs[stage]);
        free(shading->bytecode[stage].data);
    }
    strip_program_destroy(shading->strip);

    if (renderer->shading == shading) {
        renderer->shading = NULL;
        *renderer->dirty = DIRTY_ALL;
    }
    renderer->plans = renderer->shading ? renderer->shading->plans[false] : NULL;
    renderer->bound.shading = NULL;
    renderer->stale |= STALE_PIPELINE | STALE_TRANSIENTS;
    shortcuts_close(renderer);
}

static void shading_destroy(struct renderer *renderer, struct shading *shading)
{
    renderer->recall.is_current = false;
    joint_dissolve(renderer, shading->joint);
    for (size_t stage = 0; stage < 2; stage++)
        remove_user(&renderer->shader_users, shading, stage);
    shading_retire(renderer, shading);
    free(shading);
}

static bool plan_uniforms(struct renderer *renderer, struct shading *shading)
{
    const struct state *state = renderer->inputs.state;
    for (size_t stage = 0; stage < 2; stage++) {
        const struct program *program = shading->programs[stage];
        size_t block = shading->linkage.carried_uniforms ? SHADER_VERTEX : stage;
        if (!uniform_plan_add(&shading->plans[false][block], state, &renderer->uniforms, program) ||
            !uniform_plan_add(&shading->plans[true][stage], state, &renderer->uniforms, program))
            return false;
    }
    return true;
}

bool shading_prepare(struct renderer *renderer, struct shading *shading, uint64_t name)
{
    const struct gpu_features *features = &renderer->resources->adapter->features;
    const struct vertex_key *vertex = &shading->key.vertex;
    shading->texture_count = program_texture_count(shading->programs[SHADER_PIXEL]);
    tables_describe(shading);
    /* A line goes by its number in the draw, which lavapipe counts on through a multi-draw. */
    bool miscounts = features->software && vertex->mode == VERTEX_MODE_ASSEMBLED_LINES;
    struct gpu_program_desc desc = { emit_specialised,
                                     shading,
                                     shading->texture_count,
                                     .multi_draw = features->multi_draw && !miscounts,
                                     .geometry = geometry_stage_spirv(vertex),
                                     .name = name };
    /* The geometry stage passes on the varyings and nothing more. */
    desc.catalogued = features->catalogue && !desc.geometry &&
                      !(shading->key.pixel.features & PIXEL_SAMPLES_TARGET);
    if (desc.catalogued)
        shading->linkage = catalogue_linkage(shading->programs[SHADER_PIXEL]);
    else if (desc.multi_draw)
        shading->linkage.blocks = BLOCK_BY_DRAW;
    /* A software driver would compile a joint within a draw. */
    shading->is_joinable = desc.catalogued && !shading->has_tables && !features->software;
    if (!plan_uniforms(renderer, shading))
        return false;

    if (desc.geometry)
        geometry_stage_constants(vertex, shading->programs[SHADER_PIXEL]->varyings, desc.constants);
    if (renderer->inputs.options->dump_shaders)
        dump_programs(shading, desc.name);
    shading->specialised = gpu_program_create(renderer->gpu, &desc);
    return shading->specialised;
}

static bool shading_init(struct renderer *renderer, struct shading *shading,
                         const struct shader *const shaders[2])
{
    return shading_lower(&shading->key, shaders, shading->programs) &&
           add_user(&renderer->shader_users, shading, SHADER_VERTEX) &&
           add_user(&renderer->shader_users, shading, SHADER_PIXEL) &&
           shading_prepare(renderer, shading, hash_bytes(&shading->key, sizeof shading->key)) &&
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
    shading_destroy(renderer, shading);
    return NULL;
}

static bool is_compiling(const struct shading *shading)
{
    return gpu_program_is_compiling(shading->specialised) ||
           (shading->joint && gpu_program_is_compiling(shading->joint->whole.specialised));
}

/* One that is compiling is left for the next turn of the ring, or the game would wait for it. */
static struct shading **oldest_orphan(struct renderer *renderer)
{
    for (size_t tries = 1;; tries++) {
        struct shading **slot = &renderer->orphans[renderer->orphan_count++ % KEPT_ORPHANS];
        if (!*slot || tries == KEPT_ORPHANS || !is_compiling(*slot))
            return slot;
    }
}

/* Makes room for it by destroying the oldest, unless that has been drawn with again. */
static void add_orphan(struct renderer *renderer, struct shading *shading)
{
    struct shading **slot = oldest_orphan(renderer);
    struct shading *oldest = *slot;
    for (size_t i = 0; i < KEPT_ORPHANS; i++)
        if (renderer->orphans[i] == shading)
            renderer->orphans[i] = NULL;
    *slot = shading;
    shading->is_orphan = true;
    if (!oldest || oldest == shading || !oldest->is_orphan)
        return;
    hash_table_remove(&renderer->shadings, oldest, sizeof oldest->key);
    shading_destroy(renderer, oldest);
}

void renderer_forget_shader(struct renderer *renderer, const struct shader *shader)
{
    const struct shader_users *users =
        shader ? hash_table_find(&renderer->shader_users, &shader->hash, sizeof shader->hash)
               : NULL;
    for (struct shading *each = users ? users->first : NULL; each;
         each = each->users[users->stage].next)
        if (!each->is_orphan)
            add_orphan(renderer, each);
}

void programs_destroy(struct renderer *renderer)
{
    uint32_t cursor = 0;
    for (struct shading *each; (each = hash_table_next(&renderer->shadings, &cursor));)
        shading_destroy(renderer, each);
    hash_table_clear(&renderer->shadings);
    hash_table_clear(&renderer->shader_users);
}
