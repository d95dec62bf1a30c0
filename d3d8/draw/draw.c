/* One draw, from dirty bits to gpu_draw. A step runs only when its inputs have changed. */
#include "context.h"
#include "disk_cache.h"
#include "geometry/geometry.h"

enum {
    SHADING_INPUTS = DIRTY_SHADING | DIRTY_LAYOUT | DIRTY_TARGET,
    OUTPUT_INPUTS = DIRTY_OUTPUT | DIRTY_LAYOUT | DIRTY_TARGET,
    VIEWPORT_INPUTS = DIRTY_VIEWPORT | DIRTY_LAYOUT | DIRTY_TARGET,
    TEXTURE_INPUTS = DIRTY_TEXTURES | DIRTY_SAMPLERS,
    DETOUR_INPUTS = DIRTY_DETOURS | SHADING_INPUTS,
};

static HRESULT update_shading(struct device *dev, const struct vertex_layout *layout)
{
    struct draw_context *context = dev->draw;
    struct shading_key key;
    shading_key_build(dev, layout, context->mode, &key);
    if (!context->shading || !bytes_equal(&key, &context->shading->key, sizeof key)) {
        const struct shader *shaders[2];
        shading_key_shaders(dev, &key, shaders);
        struct shading *shading = shading_find(dev, &key, shaders);
        if (!shading)
            return REFUSE(E_OUTOFMEMORY, "cannot translate the shaders: out of memory");
        context->shading = shading;
        context->stale |= STALE_TRANSIENTS;
    } else if (!(dev->dirty & DIRTY_LAYOUT)) {
        return D3D_OK;
    }
    vertex_input_build(context->shading->programs[SHADER_VERTEX], layout, &context->key.input,
                       &context->bindings);
    context->stale |= STALE_PIPELINE;
    return D3D_OK;
}

/* Everything that leads to another pipeline. S_FALSE: there is nothing to draw to. */
static NOINLINE HRESULT update_pipeline_state(struct device *dev,
                                              const struct vertex_layout *layout)
{
    uint32_t dirty = dev->dirty;
    if (dirty & DIRTY_TARGET && !targets_attach(dev))
        return REFUSE(S_FALSE, "the render target has no video memory");
    if (dirty & VIEWPORT_INPUTS)
        viewport_bind(dev);
    if (dirty & OUTPUT_INPUTS) {
        output_update(dev);
        dev->draw->stale |= STALE_PIPELINE;
    }
    return dirty & SHADING_INPUTS ? update_shading(dev, layout) : D3D_OK;
}

static HRESULT absorb_dirty_bits(struct device *dev, const struct vertex_layout *layout)
{
    struct draw_context *context = dev->draw;
    if (dev->dirty & (SHADING_INPUTS | OUTPUT_INPUTS | VIEWPORT_INPUTS)) {
        HRESULT hr = update_pipeline_state(dev, layout);
        if (hr != D3D_OK)
            return hr;
    }
    uint32_t dirty = dev->dirty;
    if (dirty & (TEXTURE_INPUTS | SHADING_INPUTS))
        textures_bind(dev, dirty & (DIRTY_SAMPLERS | SHADING_INPUTS));

    const struct uniform_plan *plans = context->shading->plans;
    uniforms_invalidate(&dev->uniforms, dirty);
    context->stale |= (dirty & plans[SHADER_VERTEX].inputs ? STALE_VERTEX_UNIFORMS : 0) |
                      (dirty & plans[SHADER_PIXEL].inputs ? STALE_PIXEL_UNIFORMS : 0) |
                      (dirty & DIRTY_PALETTE ? STALE_TABLES : 0);
    dev->dirty = 0;
    return D3D_OK;
}

static NOINLINE void write_tables(struct device *dev)
{
    const struct shading *shading = dev->draw->shading;
    const void *sources[TABLE_COUNT] = { [BINDING_PALETTE] = dev->state.palette };
    uint32_t sizes[TABLE_COUNT] = { 0 };
    if (shading->programs[SHADER_PIXEL]->reads_palette)
        sizes[BINDING_PALETTE] = PALETTE_SIZE * sizeof(PALETTEENTRY);
    for (size_t stage = 0; dev->draw->interpreted && stage < 2; stage++) {
        sources[BINDING_VERTEX_CODE + stage] = shading->bytecode[stage].data;
        sizes[BINDING_VERTEX_CODE + stage] = shading->bytecode[stage].count * sizeof(uint32_t);
    }

    void *tables[TABLE_COUNT];
    gpu_tables(dev->gpu, sizes, tables);
    for (size_t i = 0; i < TABLE_COUNT; i++)
        if (sizes[i])
            memcpy(tables[i], sources[i], sizes[i]);
}

static void write_transients(struct device *dev)
{
    struct draw_context *context = dev->draw;
    const struct shading *shading = context->shading;
    const struct uniform_plan *vertex = &shading->plans[SHADER_VERTEX];
    const struct uniform_plan *pixel = &shading->plans[SHADER_PIXEL];
    if (context->stale & STALE_VERTEX_UNIFORMS)
        uniforms_write(dev, vertex, gpu_vertex_uniforms(dev->gpu, vertex->count));
    /* The interpreter has every set bound, whether its program reads it or not. */
    if (context->stale & STALE_PIXEL_UNIFORMS && (pixel->count || context->interpreted))
        uniforms_write(dev, pixel, gpu_pixel_uniforms(dev->gpu, pixel->count));
    if (context->stale & STALE_TABLES &&
        (shading->programs[SHADER_PIXEL]->reads_palette || context->interpreted))
        write_tables(dev);
    context->stale &= ~STALE_TRANSIENTS;
}

/* Also the moment to see whether a pipeline that was compiling is ready. */
static NOINLINE void enter_batch(struct device *dev, uint32_t batch)
{
    struct draw_context *context = dev->draw;
    context->batch = batch;
    context->stale |= STALE_TRANSIENTS | (context->interpreted ? STALE_PIPELINE : 0);
    context->points_as_quads = false;
    disk_cache_tick(context->disk_cache);
}

/* S_FALSE: draw these points as quads. */
static HRESULT draw_in_mode(struct device *dev, const struct draw_call *call, enum vertex_mode mode)
{
    struct draw_context *context = dev->draw;
    if (UNLIKELY(mode != context->mode)) {
        context->mode = mode;
        dev->dirty |= DIRTY_LAYOUT;
    }
    if (dev->dirty) {
        HRESULT hr = absorb_dirty_bits(dev, call->layout);
        if (UNLIKELY(hr != D3D_OK))
            return FAILED(hr) ? hr : D3D_OK;
    }

    struct vertex_sources sources = vertices_prepare(dev, call);
    uint32_t batch = gpu_prepare_draw(dev->gpu);
    if (UNLIKELY(batch != context->batch))
        enter_batch(dev, batch);
    if (context->stale & STALE_PIPELINE) {
        HRESULT hr = pipeline_bind(dev, call->layout);
        if (UNLIKELY(hr != D3D_OK))
            return hr;
    }
    if (context->stale)
        write_transients(dev);
    return vertices_draw(dev, call, sources);
}

/* Vulkan's own points are cheaper than quads, but only some GPUs make them large enough, and they
 * need a viewport with a margin. */
static enum vertex_mode point_mode(const struct device *dev, const struct vertex_layout *layout)
{
    const VkPhysicalDeviceLimits *limits = &dev->adapter->properties.limits;
    const D3DVIEWPORT8 *viewport = &dev->state.viewport;
    float scale = dev->render_scale;
    bool native = dev->adapter->features.large_points && !dev->draw->points_as_quads &&
                  shading_largest_point(dev, layout) * scale <= limits->pointSizeRange[1] &&
                  (float)(viewport->Width + MAX_POINT_SIZE) * scale <=
                      (float)limits->maxViewportDimensions[0] &&
                  (float)(viewport->Height + MAX_POINT_SIZE) * scale <=
                      (float)limits->maxViewportDimensions[1];
    return native ? VERTEX_MODE_POINTS : VERTEX_MODE_QUADS;
}

/* The usual reason to fail is memory, which eviction may bring. */
static NOINLINE FLATTEN HRESULT draw_patiently(struct device *dev, const struct draw_call *call,
                                               enum vertex_mode mode)
{
    for (;;) {
        HRESULT hr = draw_in_mode(dev, call, mode);
        if (hr == S_FALSE)
            mode = VERTEX_MODE_QUADS;
        else if (LIKELY(hr != D3DERR_OUTOFVIDEOMEMORY) || !resources_make_room(dev))
            return hr;
    }
}

static enum vertex_mode ordinary_mode(const struct device *dev, const struct draw_call *call)
{
    return call->type == D3DPT_POINTLIST ? point_mode(dev, call->layout) : VERTEX_MODE_TRIANGLES;
}

HRESULT draw_route(struct device *dev, const struct draw_call *call)
{
    if (dev->dirty & DETOUR_INPUTS)
        dev->draw->detours = geometry_detours(dev);
    if (UNLIKELY(dev->draw->detours >> call->type & 1))
        return geometry_draw(dev, call);
    return draw_patiently(dev, call, ordinary_mode(dev, call));
}

HRESULT draw_generated(struct device *dev, const struct draw_call *call, bool finished)
{
    /* Its layout is neither that of the draw before nor that of the one after. */
    dev->dirty |= DIRTY_LAYOUT;
    HRESULT hr =
        draw_patiently(dev, call, finished ? VERTEX_MODE_FINISHED : ordinary_mode(dev, call));
    dev->dirty |= DIRTY_LAYOUT;
    return hr;
}

HRESULT draw_init(struct device *dev)
{
    dev->draw = calloc(1, sizeof *dev->draw);
    if (!dev->draw || !interpreter_init(dev)) {
        draw_destroy(dev);
        return REFUSE(E_OUTOFMEMORY, "out of memory");
    }
    dev->dirty = DIRTY_ALL;
    if (dev->options->pipeline_cache)
        dev->draw->disk_cache = disk_cache_open(dev);
    return D3D_OK;
}

void draw_destroy(struct device *dev)
{
    if (!dev->draw)
        return;
    gpu_stop_compiling(dev->gpu);
    disk_cache_close(dev->draw->disk_cache);
    programs_destroy(dev->draw);
    free(dev->draw);
    dev->draw = NULL;
}
