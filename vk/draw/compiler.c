#include "compiler.h"

#include "clock.h"
#include "pipeline.h"

#include <inttypes.h>
#include <stdio.h>

/* A quarter of a frame at 60 Hz. */
enum { NOTICEABLE_TIME = MICROSECONDS / 240 };

/* Until one has been timed. */
enum { GUESSED_INTERPRETER_PRICE = 8 };

/* A failure may be for want of memory, which passes. */
enum { PROMPT_TRIES = 3, RETRY_PAUSE_MS = 1000 };

/* A driver's cache never forgets, so it is spared those of a game that makes shaders for ever. */
enum { MAX_CACHED_PIPELINES = 4096 };

static void destroy_program(struct gpu_device *device, struct gpu_program *program)
{
    uint32_t cursor = 0;
    for (struct gpu_pipeline *each; (each = hash_table_next(&program->pipelines, &cursor));) {
        VK_DESTROY(device, vkDestroyPipeline, each->handle);
        VK_DESTROY(device, vkDestroyPipeline, each->halves[VERTEX_HALF]);
        VK_DESTROY(device, vkDestroyPipeline, each->halves[PIXEL_HALF]);
    }
    hash_table_free_entries(&program->pipelines);
    free(program);
}

static void destroy_garbage(struct allocator *allocator, struct garbage *garbage)
{
    destroy_program(allocator->device, CONTAINER_OF(garbage, struct gpu_program, garbage));
}

struct garbage *compiler_remove_program(struct compiler *compiler, struct gpu_program *program)
{
    uint32_t cursor = 0;
    for (struct gpu_pipeline *each; (each = hash_table_next(&program->pipelines, &cursor));) {
        workers_cancel(compiler->workers, &each->job);
        workers_cancel(compiler->workers, &each->pixel_job);
    }
    *program->link = program->next;
    if (program->next)
        program->next->link = program->link;
    return &program->garbage;
}

struct gpu_program *compiler_add_program(struct compiler *compiler,
                                         const struct gpu_program_desc *desc)
{
    struct gpu_program *program = malloc(sizeof *program);
    if (!program)
        return NULL;
    const struct gpu_features *features = &compiler->device->adapter->features;
    uint32_t layout = desc->interpreter  ? INTERPRETER_LAYOUT
                      : desc->catalogued ? CATALOGUE_LAYOUT
                                         : desc->texture_count;
    *program = (struct gpu_program){
        .desc = *desc,
        .layout = layout,
        .pipeline_layout = compiler->layouts->pipelines[layout],
        .dynamic = desc->interpreter && features->dynamic_state,
        .dynamic_strides = !desc->interpreter && features->dynamic_state,
        .in_halves = desc->urgent && features->libraries,
        .compiler = compiler,
        .next = compiler->programs,
        .link = &compiler->programs,
        .garbage.destroy = destroy_garbage,
    };
    if (program->next)
        program->next->link = &program->next;
    return compiler->programs = program;
}

/* Then one pipeline serves all strides. Vulkan takes none that way at which vertices overlap. */
static bool takes_strides(const struct gpu_program *program, const struct gpu_pipeline_key *key)
{
    return program->dynamic_strides && key->input.binding_count && !key->input.overlapping;
}

static void run_compile(struct job *job);
static void run_pixel_half(struct job *job);

static NOINLINE struct gpu_pipeline *add_pipeline(struct compiler *compiler,
                                                  struct gpu_program *program,
                                                  const struct gpu_pipeline_key *key)
{
    struct gpu_pipeline *pipeline = calloc(1, sizeof *pipeline);
    if (!pipeline)
        return NULL;
    pipeline->key = *key;
    pipeline->program = program;
    pipeline->takes_strides = takes_strides(program, key);
    pipeline->job.run = run_compile;
    pipeline->pixel_job.run = run_pixel_half;
    pipeline->render_pass = render_pass_find(compiler->render_passes, &key->output, 0);
    if (pipeline->render_pass && hash_table_add(&program->pipelines, pipeline, sizeof *key))
        return pipeline;
    free(pipeline);
    return NULL;
}

static struct gpu_pipeline *find_or_add(struct compiler *compiler, struct gpu_program *program,
                                        const struct gpu_pipeline_key *key)
{
    struct gpu_pipeline *pipeline = hash_table_find(&program->pipelines, key, sizeof *key);
    return pipeline ? pipeline : add_pipeline(compiler, program, key);
}

/* So little is static that it is nearly always the one before. */
static NOINLINE struct gpu_pipeline *find_dynamic(struct compiler *compiler,
                                                  struct gpu_program *program,
                                                  const struct gpu_pipeline_key *key)
{
    struct gpu_output output = pipeline_static_part(compiler->device->adapter, &key->output);
    if (!program->last || !bytes_equal(&program->last->key.output, &output, sizeof output))
        program->last =
            find_or_add(compiler, program, &(struct gpu_pipeline_key){ .output = output });
    return program->last;
}

struct gpu_pipeline *compiler_find(struct compiler *compiler, struct gpu_program *program,
                                   const struct gpu_pipeline_key *key)
{
    if (program->dynamic)
        return find_dynamic(compiler, program, key);
    struct gpu_pipeline_key fixed = *key;
    if (takes_strides(program, key))
        memset(fixed.input.strides, 0, sizeof fixed.input.strides);
    return find_or_add(compiler, program, &fixed);
}

bool gpu_pipelines_share_state(const struct gpu_pipeline *a, const struct gpu_pipeline *b)
{
    return bytes_equal(&a->key, &b->key, sizeof a->key);
}

uint32_t gpu_pipeline_failures(const struct gpu_pipeline *pipeline)
{
    return pipeline->failures;
}

enum gpu_pipeline_status gpu_pipeline_status(const struct gpu_pipeline *pipeline)
{
    switch (atomic_load(&pipeline->job.state)) {
    case JOB_QUEUED:
        return GPU_PIPELINE_QUEUED;
    case JOB_RUNNING:
        return GPU_PIPELINE_COMPILING;
    default:
        return pipeline->outcome;
    }
}

/* Modules are not kept: emitting one again costs far less than compiling it does. */
static VkShaderModule emit_module(struct compiler *compiler, const struct gpu_program_desc *desc,
                                  VkShaderStageFlagBits stage)
{
    size_t count = 0;
    uint32_t *words = stage == VK_SHADER_STAGE_GEOMETRY_BIT
                          ? words_unpack(desc->geometry, &count)
                          : desc->emit(desc->source, stage == VK_SHADER_STAGE_FRAGMENT_BIT, &count);
    return shader_module_create(compiler->device, words, count);
}

static VkPipeline compile(struct compiler *compiler, const struct gpu_pipeline *pipeline,
                          enum pipeline_part part)
{
    const struct gpu_program *program = pipeline->program;
    struct pipeline_recipe recipe = {
        .key = &pipeline->key,
        .part = part,
        .constants = program->desc.constants,
        .layout = program->pipeline_layout,
        .render_pass = pipeline->render_pass,
        .cache = compiler->finished < MAX_CACHED_PIPELINES ? compiler->cache : VK_NULL_HANDLE,
        .dynamic = program->dynamic,
        .takes_strides = pipeline->takes_strides,
    };
    if (part != PIXEL_HALF)
        recipe.modules[recipe.module_count++] =
            emit_module(compiler, &program->desc, VK_SHADER_STAGE_VERTEX_BIT);
    if (part != VERTEX_HALF)
        recipe.modules[recipe.module_count++] =
            emit_module(compiler, &program->desc, VK_SHADER_STAGE_FRAGMENT_BIT);
    if (program->desc.geometry)
        recipe.modules[recipe.module_count++] =
            emit_module(compiler, &program->desc, VK_SHADER_STAGE_GEOMETRY_BIT);
    int64_t start = clock_now();
    VkPipeline handle = pipeline_create(compiler->device, &recipe);
    uint32_t time = (uint32_t)CLAMP(clock_now() - start, 1, INT32_MAX / 4);
    atomic_uint *usual = &compiler->times[program->desc.interpreter];
    *usual = *usual ? (3 * *usual + time) / 4 : time;
    if (time > NOTICEABLE_TIME)
        compiler->slow = true;

    char name[32];
    (void)snprintf(name, sizeof name, "%s %016" PRIx64,
                   program->desc.interpreter ? "interpreter" : "program", program->desc.name);
    if (handle)
        debug_name(compiler->device, VK_OBJECT_TYPE_PIPELINE, (uint64_t)handle, name);
    return handle;
}

static void compile_half(struct gpu_pipeline *pipeline, enum pipeline_part half)
{
    if (!pipeline->halves[half])
        pipeline->halves[half] = compile(pipeline->program->compiler, pipeline, half);
}

static void run_pixel_half(struct job *job)
{
    compile_half(CONTAINER_OF(job, struct gpu_pipeline, pixel_job), PIXEL_HALF);
}

static VkPipeline compile_in_halves(struct compiler *compiler, struct gpu_pipeline *pipeline)
{
    compile_half(pipeline, VERTEX_HALF);
    workers_cancel(compiler->workers, &pipeline->pixel_job);
    compile_half(pipeline, PIXEL_HALF);
    return pipeline_link(compiler->device, pipeline->halves, pipeline->program->pipeline_layout);
}

static void run_compile(struct job *job)
{
    struct gpu_pipeline *pipeline = CONTAINER_OF(job, struct gpu_pipeline, job);
    struct compiler *compiler = pipeline->program->compiler;
    /* It may have been asked for again just as it ended. */
    if (pipeline->handle)
        return;
    pipeline->handle = pipeline->program->in_halves ? compile_in_halves(compiler, pipeline)
                                                    : compile(compiler, pipeline, WHOLE_PIPELINE);
    pipeline->failures += !pipeline->handle;
    pipeline->failed_at = GetTickCount();
    pipeline->outcome = pipeline->handle ? GPU_PIPELINE_READY : GPU_PIPELINE_FAILED;
    compiler->finished++;
}

void compiler_request(struct compiler *compiler, struct gpu_pipeline *pipeline,
                      enum gpu_urgency urgency)
{
    if (urgency == GPU_COMPILE_NOW) {
        workers_cancel(compiler->workers, &pipeline->job);
        if (pipeline->failures < PROMPT_TRIES ||
            GetTickCount() - pipeline->failed_at > RETRY_PAUSE_MS)
            run_compile(&pipeline->job);
    } else if (pipeline->outcome == GPU_PIPELINE_NEW) {
        enum job_rank rank = urgency == GPU_COMPILE_SOON ? JOB_SOON : JOB_SOMETIME;
        /* Ahead, so that a thread which comes to wait for the whole finds the rest still to do. */
        if (pipeline->program->in_halves && gpu_pipeline_status(pipeline) == GPU_PIPELINE_NEW)
            workers_add(compiler->workers, &pipeline->pixel_job, rank);
        workers_add(compiler->workers, &pipeline->job, rank);
    }
}

uint32_t compiler_interpreter_price(const struct compiler *compiler)
{
    uint32_t own = compiler->times[true], other = compiler->times[false];
    return own && other ? own / other : GUESSED_INTERPRETER_PRICE;
}

uint32_t compiler_backlog(const struct compiler *compiler)
{
    bool errand = job_is_pending(&compiler->errand.job);
    return MAX(workers_pending(compiler->workers), errand) - errand;
}

VkResult compiler_init(struct compiler *compiler)
{
    compiler->workers = workers_create(WORKERS_BACKGROUND);
    return compiler->workers ? VK_SUCCESS : VK_ERROR_OUT_OF_HOST_MEMORY;
}

void compiler_destroy(struct compiler *compiler)
{
    workers_destroy(compiler->workers);
    while (compiler->programs) {
        struct gpu_program *program = compiler->programs;
        compiler->programs = program->next;
        destroy_program(compiler->device, program);
    }
    VK_DESTROY(compiler->device, vkDestroyPipelineCache, compiler->cache);
}
