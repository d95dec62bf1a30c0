/* Choosing a draw's pipeline, with the interpreter standing in while it compiles. */
#include "steps.h"
#include "disk_cache.h"
#include "packs/packs.h"

/* The first makes room by freeing garbage, and the second by evicting. A pipeline is small, so if
 * that is not enough, memory is not the reason. */
enum { EVICTING_TRIES = 2 };

static bool compile_now(struct gpu *gpu, struct gpu_pipeline *pipeline)
{
    if (gpu_pipeline_status(pipeline) != GPU_PIPELINE_READY)
        gpu_pipeline_compile(gpu, pipeline, GPU_COMPILE_NOW);
    return gpu_pipeline_status(pipeline) == GPU_PIPELINE_READY;
}

/* `programs` is the renderer's shading, or the whole of its joint. */
static enum step_result use(struct renderer *renderer, const struct gpu_pipeline *pipeline,
                            const struct gpu_pipeline_key *key, const struct shading *programs,
                            bool interpreted)
{
    if (renderer->plans != programs->plans[interpreted])
        renderer->stale |= STALE_TRANSIENTS;
    renderer->plans = programs->plans[interpreted];
    renderer->interpreted = interpreted;
    renderer->bound.shading = interpreted ? NULL : renderer->shading;
    renderer->bound.pipeline = pipeline;
    renderer->stale &= ~STALE_PIPELINE;
    gpu_set_pipeline(renderer->gpu, pipeline, key);
    return STEP_DONE;
}

static enum step_result use_own(struct renderer *renderer, const struct gpu_pipeline *pipeline)
{
    return use(renderer, pipeline, &renderer->key, renderer->shading, false);
}

/* The interpreter takes longer to compile than any program, so a draw that must wait for one of
 * the two waits for its own. But a first frame that can help with the quick one does that instead.
 */
static bool is_worth_waiting_for(const struct renderer *renderer,
                                 const struct gpu_pipeline *interpreter)
{
    return interpreter_is_forced(renderer) ||
           (!renderer->interpreter.past_first_frame && interpreter == renderer->interpreter.first &&
            renderer->resources->adapter->features.libraries);
}

static NOINLINE enum step_result bind_while_compiling(struct renderer *renderer,
                                                      struct gpu_pipeline *specialised)
{
    struct shading *shading = renderer->shading;
    struct gpu_pipeline_key key = renderer->key;
    struct gpu_pipeline *interpreter =
        interpreter_can_run(renderer, shading) ? interpreter_find(renderer, shading, &key) : NULL;
    enum gpu_pipeline_status status =
        interpreter ? gpu_pipeline_status(interpreter) : GPU_PIPELINE_FAILED;

    if (status == GPU_PIPELINE_READY ||
        (status != GPU_PIPELINE_FAILED && is_worth_waiting_for(renderer, interpreter) &&
         compile_now(renderer->gpu, interpreter))) {
        if (!interpreter_is_forced(renderer))
            gpu_pipeline_compile(renderer->gpu, specialised, GPU_COMPILE_SOON);
        return use(renderer, interpreter, &key, shading, true);
    }
    if (status == GPU_PIPELINE_NEW && renderer->mode == VERTEX_MODE_POINTS &&
        gpu_pipeline_status(specialised) != GPU_PIPELINE_FAILED) {
        gpu_pipeline_compile(renderer->gpu, specialised, GPU_COMPILE_SOON);
        renderer->points_as_quads = true;
        return STEP_NEEDS_QUADS;
    }
    if (status != GPU_PIPELINE_FAILED) {
        gpu_pipeline_miss(renderer->gpu, interpreter);
        if (gpu_pipeline_status(interpreter) != GPU_PIPELINE_NEW)
            renderer->interpreter.missed = interpreter;
    }
    if (!compile_now(renderer->gpu, specialised))
        return GIVE_UP(gpu_pipeline_failures(specialised) <= EVICTING_TRIES ? STEP_NO_VIDEO_MEMORY
                                                                            : STEP_NO_PIPELINE,
                       "the driver did not compile a pipeline");
    return use_own(renderer, specialised);
}

/* The interpreter has no geometry stage, so the CPU stands in until the next batch. */
static NOINLINE enum step_result bind_assembling(struct renderer *renderer,
                                                 struct gpu_pipeline *specialised)
{
    if (interpreter_is_used(renderer))
        gpu_pipeline_compile(renderer->gpu, specialised, GPU_COMPILE_SOON);
    else if (compile_now(renderer->gpu, specialised))
        return use_own(renderer, specialised);
    renderer->geometry.gpu_assembles = false;
    *renderer->dirty |= DIRTY_ROUTE;
    return STEP_NEEDS_CPU;
}

/* NULL unless it is ready. */
static struct gpu_pipeline *joint_pipeline(struct renderer *renderer)
{
    struct joint *joint = renderer->shading->joint;
    struct gpu_pipeline *pipeline =
        joint ? gpu_pipeline_find(renderer->gpu, joint->whole.specialised, &renderer->key) : NULL;
    return pipeline && gpu_pipeline_status(pipeline) == GPU_PIPELINE_READY ? pipeline : NULL;
}

enum step_result pipeline_bind(struct renderer *renderer, const struct vertex_layout *layout)
{
    const struct shading *shading = renderer->shading;
    struct gpu_pipeline *pipeline = joint_pipeline(renderer);
    if (pipeline) {
        renderer->uniforms.values[UNIFORM_CHOICE] = shading->choice;
        return use(renderer, pipeline, &renderer->key, &shading->joint->whole, false);
    }
    pipeline = gpu_pipeline_find(renderer->gpu, shading->specialised, &renderer->key);
    if (UNLIKELY(!pipeline))
        return GIVE_UP(STEP_NO_MEMORY, "cannot make a pipeline: out of memory");
    enum gpu_pipeline_status status = gpu_pipeline_status(pipeline);
    if (LIKELY(status == GPU_PIPELINE_READY)) {
        joints_note_change(renderer, pipeline);
        return use_own(renderer, pipeline);
    }
    if (status == GPU_PIPELINE_NEW)
        disk_cache_note(renderer->disk_cache, layout);
    return assembled_corners(renderer->mode) ? bind_assembling(renderer, pipeline)
                                             : bind_while_compiling(renderer, pipeline);
}

void renderer_frame_shown(struct renderer *renderer)
{
    gpu_collect(renderer->gpu);
    packs_end_frame(renderer->packs);
    struct interpreter *interpreter = &renderer->interpreter;
    if (interpreter->past_first_frame || !renderer->shading)
        return;
    interpreter->past_first_frame = true;
    if (interpreter->missed && gpu_compiles_slowly(renderer->gpu))
        compile_now(renderer->gpu, interpreter->missed);
}
