/* What few draws need: the palette, the interpreter's code, and storage for lights and strips. */
#include "steps.h"

void tables_describe(struct shading *shading)
{
    shading->table_inputs = (shading->programs[SHADER_PIXEL]->reads_palette ? DIRTY_PALETTE : 0) |
                            (shading->programs[SHADER_VERTEX]->reads_storage ? LIGHT_INPUTS : 0);
    shading->has_tables =
        shading->table_inputs || shading->key.vertex.mode == VERTEX_MODE_ASSEMBLED_LINES;
}

static bool write_storage(struct renderer *renderer, const struct draw_call *strip, bool lights)
{
    uint64_t strip_vectors = strip ? strip_prepare(renderer, strip) : 0;
    uint64_t light_vectors =
        lights ? (uint64_t)renderer->inputs.state->light_count * LIGHT_SLOTS : 0;
    if (strip && !strip_vectors)
        return false;
    struct gpu_storage storage =
        gpu_take_storage(renderer->gpu, (strip_vectors + light_vectors) * sizeof(struct vec4));
    if (!storage.data || (strip && !strip_compute(renderer, strip, storage)))
        return false;
    if (lights) {
        lights_store(&renderer->inputs, (struct vec4 *)storage.data + strip_vectors);
        renderer->inputs.stored_lights = storage.first + (uint32_t)strip_vectors;
        uniforms_invalidate(&renderer->uniforms, DIRTY_LIGHTS);
    }
    renderer->stale |= STALE_VERTEX_UNIFORMS;
    if (renderer->shading->tables.set != storage.tables)
        renderer->shading->tables.set = VK_NULL_HANDLE;
    return true;
}

NOINLINE bool tables_write(struct renderer *renderer, const struct draw_call *call)
{
    struct shading *shading = renderer->shading;
    bool lights = shading->programs[SHADER_VERTEX]->reads_storage;
    bool phases = shading->key.vertex.mode == VERTEX_MODE_ASSEMBLED_LINES &&
                  strip_has_phases(renderer->inputs.state, call);
    if ((lights || phases) && !write_storage(renderer, phases ? call : NULL, lights))
        return false;

    const void *sources[TABLE_COUNT] = { [BINDING_PALETTE] = renderer->inputs.state->palette };
    uint32_t sizes[TABLE_COUNT] = { 0 };
    if (shading->programs[SHADER_PIXEL]->reads_palette)
        sizes[BINDING_PALETTE] = PALETTE_SIZE * sizeof(PALETTEENTRY);
    for (size_t stage = 0; renderer->interpreted && stage < 2; stage++) {
        sources[BINDING_VERTEX_CODE + stage] = shading->bytecode[stage].data;
        sizes[BINDING_VERTEX_CODE + stage] = shading->bytecode[stage].count * sizeof(uint32_t);
    }
    /* Code stays as it is, so a batch needs it only once. */
    if (sizes[BINDING_PALETTE] || !shading->tables.set || shading->tables.batch != renderer->batch)
        shading->tables = gpu_write_tables(renderer->gpu, sources, sizes);
    gpu_set_tables(renderer->gpu, &shading->tables);
    return true;
}
