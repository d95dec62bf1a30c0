/* One draw, from dirty bits to gpu_draw. A step runs only when its inputs have changed. */
#include "steps.h"
#include "disk_cache.h"
#include "packs/packs.h"

static bool reads_same_inputs(const struct shading *a, const struct shading *b)
{
    const struct program *first = a->programs[SHADER_VERTEX], *second = b->programs[SHADER_VERTEX];
    return first->input_count == second->input_count &&
           bytes_equal(first->inputs, second->inputs, sizeof first->inputs);
}

static enum step_result update_shading(struct renderer *renderer,
                                       const struct vertex_layout *layout)
{
    const struct shading *before = renderer->shading;
    struct shading *shading = shading_recall(renderer, layout);
    if (!shading)
        return GIVE_UP(STEP_NO_MEMORY, "cannot translate the shaders: out of memory");
    if (shading != before) {
        renderer->shading = shading;
        renderer->plans = shading->plans[false];
        renderer->stale |= STALE_TRANSIENTS | STALE_PIPELINE;
    }
    shading->is_orphan = false;
    if (!before || *renderer->dirty & DIRTY_LAYOUT || !reads_same_inputs(before, shading)) {
        vertex_input_build(shading->programs[SHADER_VERTEX], layout, &renderer->key.input,
                           &renderer->bindings);
        renderer->stale |= STALE_PIPELINE;
    }
    return STEP_DONE;
}

/* Everything that leads to another pipeline. */
static NOINLINE enum step_result update_pipeline_state(struct renderer *renderer,
                                                       const struct vertex_layout *layout)
{
    uint32_t dirty = *renderer->dirty;
    if (dirty & DIRTY_TARGET && !targets_attach(renderer))
        return GIVE_UP(STEP_NO_TARGET, "the render target has no video memory");
    if (dirty & VIEWPORT_INPUTS)
        viewport_bind(renderer);
    if (dirty & OUTPUT_INPUTS) {
        output_update(renderer);
        renderer->stale |= STALE_PIPELINE;
    }
    return dirty & SHADING_INPUTS ? update_shading(renderer, layout) : STEP_DONE;
}

/* Everything that is left. */
static void update_data(struct renderer *renderer)
{
    uint32_t dirty = *renderer->dirty;
    if (dirty & (DIRTY_TEXTURES | SAMPLER_INPUTS | SHADING_INPUTS))
        textures_bind(renderer, dirty);

    const struct uniform_plan *plans = renderer->plans;
    uniforms_invalidate(&renderer->uniforms, dirty);
    renderer->stale |= (dirty & plans[SHADER_VERTEX].inputs ? STALE_VERTEX_UNIFORMS : 0) |
                       (dirty & plans[SHADER_PIXEL].inputs ? STALE_PIXEL_UNIFORMS : 0) |
                       (dirty & renderer->shading->table_inputs ? STALE_TABLES : 0);
    *renderer->dirty = 0;
}

static enum step_result absorb_dirty_bits(struct renderer *renderer,
                                          const struct vertex_layout *layout)
{
    /* First, since a replacement for a paletted texture changes the program. */
    if (*renderer->dirty & DIRTY_TEXTURES && UNLIKELY(renderer->resources->watcher))
        packs_choose(renderer->resources, renderer->inputs.state->textures, STAGE_COUNT,
                     renderer->inputs.state->palette);
    if (*renderer->dirty & (SHADING_INPUTS | OUTPUT_INPUTS | VIEWPORT_INPUTS)) {
        enum step_result result = update_pipeline_state(renderer, layout);
        if (result != STEP_DONE)
            return result;
    }
    update_data(renderer);
    return STEP_DONE;
}

/* `call` may be NULL unless it is of lines. False if the CPU must stand in. */
static bool write_transients(struct renderer *renderer, const struct draw_call *call)
{
    const struct shading *shading = renderer->shading;
    if (renderer->stale & STALE_TABLES && (shading->has_tables || renderer->interpreted) &&
        !tables_write(renderer, call))
        return false;
    const struct uniform_plan *vertex = &renderer->plans[SHADER_VERTEX];
    const struct uniform_plan *pixel = &renderer->plans[SHADER_PIXEL];
    if (renderer->stale & STALE_VERTEX_UNIFORMS)
        uniforms_write(&renderer->uniforms, &renderer->inputs, vertex,
                       gpu_vertex_uniforms(renderer->gpu, vertex->count));
    /* The interpreter has every set bound, whether its program reads it or not. */
    if (renderer->stale & STALE_PIXEL_UNIFORMS && (pixel->count || renderer->interpreted))
        uniforms_write(&renderer->uniforms, &renderer->inputs, pixel,
                       gpu_pixel_uniforms(renderer->gpu, pixel->count));
    renderer->stale &= ~STALE_TRANSIENTS;
    return true;
}

/* Also the moment to see whether a pipeline that was compiling is ready. */
static NOINLINE void enter_batch(struct renderer *renderer, uint32_t batch)
{
    renderer->batch = batch;
    renderer->stale |= STALE_TRANSIENTS | (renderer->interpreted ? STALE_PIPELINE : 0);
    routes_reopen(renderer);
    disk_cache_tick(renderer->disk_cache);
}

bool draw_catch_up(struct renderer *renderer)
{
    if (*renderer->dirty & DIRTY_TEXTURES && UNLIKELY(renderer->resources->watcher))
        return false;
    if (*renderer->dirty)
        update_data(renderer);
    if (UNLIKELY(gpu_prepare_draw(renderer->gpu) != renderer->batch))
        return false;
    return !renderer->stale || write_transients(renderer, NULL);
}

static enum step_result draw_in_mode(struct renderer *renderer, const struct draw_call *call,
                                     enum vertex_mode mode)
{
    shortcuts_close(renderer);
    if (UNLIKELY(mode != renderer->mode)) {
        renderer->mode = mode;
        *renderer->dirty |= DIRTY_LAYOUT;
    }
    if (*renderer->dirty) {
        enum step_result result = absorb_dirty_bits(renderer, call->layout);
        if (UNLIKELY(result != STEP_DONE))
            return result;
    }

    bool has_mesh = shortcut_prepare_mesh(renderer, call);
    struct vertex_sources sources = { 0 };
    if (!has_mesh)
        sources = vertices_prepare(renderer, call);
    uint32_t batch = gpu_prepare_draw(renderer->gpu);
    if (UNLIKELY(batch != renderer->batch))
        enter_batch(renderer, batch);
    if (renderer->stale & STALE_PIPELINE) {
        enum step_result result = pipeline_bind(renderer, call->layout);
        if (UNLIKELY(result != STEP_DONE))
            return result;
    }
    if (renderer->stale && UNLIKELY(!write_transients(renderer, call)))
        return STEP_NEEDS_CPU;
    return has_mesh ? shortcut_draw_mesh(renderer, call) : vertices_draw(renderer, call, sources);
}

/* The usual reason to fail is memory, which eviction may bring. */
static NOINLINE FLATTEN HRESULT draw_with_retries(struct renderer *renderer,
                                                  const struct draw_call *call,
                                                  enum vertex_mode mode)
{
    static const HRESULT codes[] = {
        [STEP_NO_MEMORY] = E_OUTOFMEMORY,
        [STEP_NO_VIDEO_MEMORY] = D3DERR_OUTOFVIDEOMEMORY,
        [STEP_NO_PIPELINE] = D3DERR_OUTOFVIDEOMEMORY,
        [STEP_TOO_LARGE] = D3DERR_INVALIDCALL,
    };
    for (;;) {
        enum step_result result = draw_in_mode(renderer, call, mode);
        if (LIKELY(result == STEP_DONE))
            return D3D_OK;
        if (result == STEP_NEEDS_CPU)
            return renderer->lacks_data ? GEOMETRY_NEEDS_DATA
                                        : geometry_assemble(current_geometry(renderer), call);
        if (result == STEP_NEEDS_QUADS)
            mode = VERTEX_MODE_QUADS;
        else if (result != STEP_NO_VIDEO_MEMORY || !resources_make_room(renderer->resources))
            return codes[result];
    }
}

HRESULT draw_as_classified(struct renderer *renderer, const struct draw_call *call)
{
    if (*renderer->dirty & ROUTE_INPUTS)
        routes_update(renderer);
    if (UNLIKELY(renderer->cpu_types >> call->type & 1))
        return geometry_draw(current_geometry(renderer), call);
    return draw_with_retries(renderer, call, route_mode(renderer, call));
}

HRESULT renderer_draw(struct renderer *renderer, const struct draw_call *call)
{
    if (UNLIKELY(renderer->inputs.enhanced))
        return enhanced_draw(renderer, call);
    return draw_as_classified(renderer, call);
}

HRESULT draw_generated(struct geometry *geometry, const struct draw_call *call, enum generated kind)
{
    struct renderer *renderer = CONTAINER_OF(geometry, struct renderer, geometry);
    const struct vertex_layout *games = &renderer->inputs.state->vertex_shader->layout;
    bool alike = kind < GENERATED_FINISHED && bytes_equal(call->layout, games, sizeof *games);
    uint32_t changes = alike ? 0 : DIRTY_LAYOUT; /* from the draw before, and for the one after */
    *renderer->dirty |= changes;
    if (*renderer->dirty & ROUTE_INPUTS)
        routes_update(renderer);
    renderer->ignores_sample_mask = kind == GENERATED_LINES;
    renderer->lacks_data = kind == GENERATED_ON_GPU;
    HRESULT hr = draw_with_retries(renderer, call,
                                   kind < GENERATED_FINISHED ? route_mode(renderer, call)
                                                             : VERTEX_MODE_FINISHED);
    renderer->ignores_sample_mask = renderer->lacks_data = false;
    *renderer->dirty |= changes;
    /* The game's next draw takes its route. */
    shortcuts_close(renderer);
    return hr;
}
