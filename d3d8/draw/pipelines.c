/* Choosing a draw's pipeline, with the interpreter standing in while it compiles. */
#include "context.h"
#include "disk_cache.h"

static bool compile_now(struct gpu *gpu, struct gpu_pipeline *pipeline)
{
    if (gpu_pipeline_status(pipeline) != GPU_PIPELINE_READY)
        gpu_pipeline_compile(gpu, pipeline, GPU_COMPILE_NOW);
    return gpu_pipeline_status(pipeline) == GPU_PIPELINE_READY;
}

static HRESULT use(struct device *dev, const struct gpu_pipeline *pipeline,
                   const struct gpu_pipeline_key *key, bool interpreted)
{
    struct draw_context *context = dev->draw;
    if (interpreted && !context->interpreted)
        context->stale |= STALE_TABLES | STALE_PIXEL_UNIFORMS;
    context->interpreted = interpreted;
    context->stale &= ~STALE_PIPELINE;
    gpu_set_pipeline(dev->gpu, pipeline, key);
    return D3D_OK;
}

/* The interpreter takes longer to compile than any program, so a draw that must wait for one of
 * the two waits for its own. */
static NOINLINE HRESULT bind_while_compiling(struct device *dev, struct gpu_pipeline *specialised)
{
    struct draw_context *context = dev->draw;
    struct shading *shading = context->shading;
    bool forced = dev->options->interpreter == INTERPRETER_ALWAYS;
    struct gpu_pipeline_key key = context->key;
    struct gpu_pipeline *interpreter =
        interpreter_can_run(dev, shading) ? interpreter_find(dev, shading, &key) : NULL;
    enum gpu_pipeline_status status =
        interpreter ? gpu_pipeline_status(interpreter) : GPU_PIPELINE_FAILED;

    if (status == GPU_PIPELINE_READY ||
        (forced && status != GPU_PIPELINE_FAILED && compile_now(dev->gpu, interpreter))) {
        if (!forced)
            gpu_pipeline_compile(dev->gpu, specialised, GPU_COMPILE_SOON);
        return use(dev, interpreter, &key, true);
    }
    if (status == GPU_PIPELINE_NEW && context->mode == VERTEX_MODE_POINTS &&
        gpu_pipeline_status(specialised) != GPU_PIPELINE_FAILED) {
        gpu_pipeline_compile(dev->gpu, specialised, GPU_COMPILE_SOON);
        context->points_as_quads = true;
        return S_FALSE;
    }
    if (status != GPU_PIPELINE_FAILED) {
        gpu_pipeline_compile(dev->gpu, interpreter, GPU_COMPILE_SOON);
        context->interpreter.missed = interpreter;
    }
    if (!compile_now(dev->gpu, specialised))
        return REFUSE(D3DERR_OUTOFVIDEOMEMORY, "the driver did not compile a pipeline");
    return use(dev, specialised, &context->key, false);
}

HRESULT pipeline_bind(struct device *dev, const struct vertex_layout *layout)
{
    struct draw_context *context = dev->draw;
    struct gpu_pipeline *pipeline =
        gpu_pipeline_find(dev->gpu, context->shading->specialised, &context->key);
    if (UNLIKELY(!pipeline))
        return REFUSE(E_OUTOFMEMORY, "cannot make a pipeline: out of memory");
    enum gpu_pipeline_status status = gpu_pipeline_status(pipeline);
    if (LIKELY(status == GPU_PIPELINE_READY))
        return use(dev, pipeline, &context->key, false);
    if (status == GPU_PIPELINE_NEW)
        disk_cache_note(context->disk_cache, layout);
    return bind_while_compiling(dev, pipeline);
}

void draw_frame_shown(struct device *dev)
{
    struct interpreter *interpreter = &dev->draw->interpreter;
    if (interpreter->past_first_frame || !dev->draw->shading)
        return;
    interpreter->past_first_frame = true;
    if (interpreter->missed && gpu_compiles_slowly(dev->gpu))
        compile_now(dev->gpu, interpreter->missed);
}

void pipeline_warm(struct device *dev, const struct shading *shading,
                   const struct gpu_pipeline_key *key, bool interpreter_too)
{
    struct gpu_pipeline_key padded = *key;
    bool points = key->output.topology == VK_PRIMITIVE_TOPOLOGY_POINT_LIST;
    struct gpu_pipeline *interpreter =
        interpreter_too && !points ? interpreter_find(dev, shading, &padded) : NULL;
    if (interpreter)
        gpu_pipeline_compile(dev->gpu, interpreter, GPU_COMPILE_SOON);
    if (dev->options->interpreter == INTERPRETER_ALWAYS)
        return;
    struct gpu_pipeline *specialised = gpu_pipeline_find(dev->gpu, shading->specialised, key);
    if (specialised)
        gpu_pipeline_compile(dev->gpu, specialised, GPU_COMPILE_SOMETIME);
}
