#include "clock.h"
#include "core/device.h"
#include "framebuffer.h"
#include "pipeline.h"

#include <inttypes.h>
#include <stdio.h>

/* A quarter of a frame at 60 Hz. */
enum { NOTICEABLE_TIME = MICROSECONDS / 240 };

struct gpu_program *gpu_program_create(struct gpu *gpu, const struct gpu_program_desc *desc)
{
    struct gpu_program *program = malloc(sizeof *program);
    if (!program)
        return NULL;
    uint32_t layout = desc->interpreter ? INTERPRETER_LAYOUT : desc->texture_count;
    *program = (struct gpu_program){
        .desc = *desc,
        .layout = layout,
        .pipeline_layout = gpu->layouts.pipelines[layout],
        .dynamic = desc->interpreter && gpu->adapter->features.dynamic_state,
        .next = gpu->compiler.programs,
    };
    return gpu->compiler.programs = program;
}

static NOINLINE struct gpu_pipeline *add_pipeline(struct gpu *gpu, struct gpu_program *program,
                                                  const struct gpu_pipeline_key *key)
{
    struct gpu_pipeline *pipeline = calloc(1, sizeof *pipeline);
    if (!pipeline)
        return NULL;
    pipeline->key = *key;
    pipeline->program = program;
    pipeline->render_pass = render_pass_find(gpu, &key->output, 0);
    if (pipeline->render_pass && hash_table_add(&program->pipelines, pipeline, sizeof *key))
        return pipeline;
    free(pipeline);
    return NULL;
}

struct gpu_pipeline *gpu_pipeline_find(struct gpu *gpu, struct gpu_program *program,
                                       const struct gpu_pipeline_key *key)
{
    struct gpu_pipeline_key static_part;
    if (program->dynamic) {
        static_part = pipeline_static_part(gpu, key);
        key = &static_part;
    }
    struct gpu_pipeline *pipeline = hash_table_find(&program->pipelines, key, sizeof *key);
    return pipeline ? pipeline : add_pipeline(gpu, program, key);
}

enum gpu_pipeline_status gpu_pipeline_status(const struct gpu_pipeline *pipeline)
{
    return pipeline->status;
}

/* Modules are not kept: emitting one again costs far less than compiling it does. */
static VkShaderModule emit_module(struct gpu *gpu, const struct gpu_program_desc *desc, bool pixel)
{
    size_t count;
    uint32_t *words = desc->emit(desc->source, pixel, &count);
    VkShaderModule module = words ? shader_module_create(gpu, words, count) : VK_NULL_HANDLE;
    free(words);
    return module;
}

bool gpu_compiles_slowly(const struct gpu *gpu)
{
    return gpu->compiler.slow;
}

static VkPipeline compile(struct gpu *gpu, const struct gpu_pipeline *pipeline)
{
    const struct gpu_program *program = pipeline->program;
    struct pipeline_recipe recipe = {
        .key = &pipeline->key,
        .modules = { emit_module(gpu, &program->desc, false),
                     emit_module(gpu, &program->desc, true) },
        .layout = program->pipeline_layout,
        .render_pass = pipeline->render_pass,
        .dynamic = program->dynamic,
    };
    int64_t start = clock_now();
    VkPipeline handle = pipeline_create(gpu, &recipe);
    if (clock_now() - start > NOTICEABLE_TIME)
        gpu->compiler.slow = true;

    char name[32];
    (void)snprintf(name, sizeof name, "%s %016" PRIx64,
                   program->desc.interpreter ? "interpreter" : "program", program->desc.name);
    if (handle)
        debug_name(gpu, VK_OBJECT_TYPE_PIPELINE, (uint64_t)handle, name);
    return handle;
}

/* ---- The queues; all under the workers' lock ---- */

static void enqueue(struct compiler *compiler, struct gpu_pipeline *pipeline,
                    enum gpu_urgency urgency)
{
    struct compile_queue *queue = &compiler->queues[urgency];
    pipeline->status = GPU_PIPELINE_QUEUED;
    pipeline->urgency = urgency;
    pipeline->previous = queue->last;
    pipeline->next = NULL;
    *(queue->last ? &queue->last->next : &queue->first) = pipeline;
    queue->last = pipeline;
    compiler->unfinished++;
}

static void dequeue(struct compiler *compiler, struct gpu_pipeline *pipeline)
{
    struct compile_queue *queue = &compiler->queues[pipeline->urgency];
    *(pipeline->previous ? &pipeline->previous->next : &queue->first) = pipeline->next;
    *(pipeline->next ? &pipeline->next->previous : &queue->last) = pipeline->previous;
    pipeline->status = GPU_PIPELINE_NEW;
    compiler->unfinished--;
}

static void compile_unlocked(struct gpu *gpu, struct gpu_pipeline *pipeline)
{
    struct compiler *compiler = &gpu->compiler;
    pipeline->status = GPU_PIPELINE_COMPILING;
    compiler->unfinished++;
    workers_unlock(&compiler->workers);
    VkPipeline handle = compile(gpu, pipeline);
    workers_lock(&compiler->workers);
    pipeline->handle = handle;
    pipeline->status = handle ? GPU_PIPELINE_READY : GPU_PIPELINE_FAILED;
    compiler->unfinished--;
    compiler->finished++;
}

static bool worker_step(void *argument)
{
    struct gpu *gpu = argument;
    struct compiler *compiler = &gpu->compiler;
    if (compiler->job && !compiler->job_running) {
        compiler->job_running = true;
        workers_unlock(&compiler->workers);
        compiler->job(compiler->job_argument);
        workers_lock(&compiler->workers);
        compiler->job = NULL;
        compiler->job_running = false;
        return true;
    }

    struct gpu_pipeline *pipeline = compiler->queues[GPU_COMPILE_SOON].first;
    if (!pipeline)
        pipeline = compiler->queues[GPU_COMPILE_SOMETIME].first;
    if (!pipeline)
        return false;
    dequeue(compiler, pipeline);
    compile_unlocked(gpu, pipeline);
    return true;
}

/* One core is left to the game. */
static bool have_workers(struct gpu *gpu)
{
    if (gpu->compiler.workers.count)
        return true;
    SYSTEM_INFO system;
    GetSystemInfo(&system);
    return workers_start(&gpu->compiler.workers, MAX(system.dwNumberOfProcessors, 2U) - 1,
                         THREAD_PRIORITY_BELOW_NORMAL, worker_step, gpu);
}

void gpu_pipeline_compile(struct gpu *gpu, struct gpu_pipeline *pipeline, enum gpu_urgency urgency)
{
    struct compiler *compiler = &gpu->compiler;
    if (urgency != GPU_COMPILE_NOW && !have_workers(gpu))
        urgency = GPU_COMPILE_NOW;

    workers_lock(&compiler->workers);
    if (pipeline->status == GPU_PIPELINE_QUEUED && pipeline->urgency < urgency)
        dequeue(compiler, pipeline);
    if (urgency == GPU_COMPILE_NOW) {
        while (pipeline->status == GPU_PIPELINE_COMPILING && workers_wait(&compiler->workers))
            continue;
        /* A failure is for want of memory, as a rule, so it is worth another try. */
        if (pipeline->status != GPU_PIPELINE_READY)
            compile_unlocked(gpu, pipeline);
    } else if (pipeline->status == GPU_PIPELINE_NEW) {
        enqueue(compiler, pipeline, urgency);
        WakeConditionVariable(&compiler->workers.work_added);
    }
    workers_unlock(&compiler->workers);
}

bool gpu_run_in_background(struct gpu *gpu, void (*function)(void *), void *argument)
{
    struct compiler *compiler = &gpu->compiler;
    if (!have_workers(gpu))
        return false;
    workers_lock(&compiler->workers);
    bool vacant = !compiler->job;
    if (vacant) {
        compiler->job = function;
        compiler->job_argument = argument;
    }
    workers_unlock(&compiler->workers);
    WakeConditionVariable(&compiler->workers.work_added);
    return vacant;
}

void gpu_stop_compiling(struct gpu *gpu)
{
    workers_stop(&gpu->compiler.workers);
    gpu->compiler.job = NULL;
}

void compiler_destroy(struct gpu *gpu)
{
    while (gpu->compiler.programs) {
        struct gpu_program *program = gpu->compiler.programs;
        gpu->compiler.programs = program->next;
        uint32_t cursor = 0;
        for (struct gpu_pipeline *each; (each = hash_table_next(&program->pipelines, &cursor));) {
            VK_DESTROY(gpu, vkDestroyPipeline, each->handle);
            free(each);
        }
        hash_table_clear(&program->pipelines);
        free(program);
    }
    VK_DESTROY(gpu, vkDestroyPipelineCache, gpu->compiler.cache);
}
