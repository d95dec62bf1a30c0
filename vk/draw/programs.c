/* The entry points of gpu_pipeline.h that concern the compiler. */
#include "drawing.h"

static struct compiler *compiler_of(const struct gpu *gpu)
{
    return &drawing_of(gpu)->compiler;
}

struct gpu_program *gpu_program_create(struct gpu *gpu, const struct gpu_program_desc *desc)
{
    return compiler_add_program(compiler_of(gpu), desc);
}

void gpu_program_destroy(struct gpu *gpu, struct gpu_program *program)
{
    struct recorder *recorder = &drawing_of(gpu)->recorder;
    if (recorder->pipeline && recorder->pipeline->program == program)
        recorder->pipeline = NULL;
    batch_discard(&gpu->batches, compiler_remove_program(compiler_of(gpu), program), 0);
}

bool gpu_program_is_compiling(const struct gpu_program *program)
{
    uint32_t cursor = 0;
    for (struct gpu_pipeline *each; (each = hash_table_next(&program->pipelines, &cursor));)
        if (gpu_pipeline_status(each) == GPU_PIPELINE_COMPILING)
            return true;
    return false;
}

struct gpu_pipeline *gpu_pipeline_find(struct gpu *gpu, struct gpu_program *program,
                                       const struct gpu_pipeline_key *key)
{
    return compiler_find(compiler_of(gpu), program, key);
}

void gpu_pipeline_compile(struct gpu *gpu, struct gpu_pipeline *pipeline, enum gpu_urgency urgency)
{
    compiler_request(compiler_of(gpu), pipeline, urgency);
}

void gpu_pipeline_miss(struct gpu *gpu, struct gpu_pipeline *interpreter)
{
    if (interpreter->program->dynamic ||
        ++interpreter->misses >= compiler_interpreter_price(compiler_of(gpu)))
        compiler_request(compiler_of(gpu), interpreter, GPU_COMPILE_SOON);
}

bool gpu_compiles_slowly(const struct gpu *gpu)
{
    return compiler_of(gpu)->slow;
}

static void run_errand(struct job *job)
{
    const struct errand *errand = CONTAINER_OF(job, struct errand, job);
    errand->function(errand->argument);
}

bool gpu_run_in_background(struct gpu *gpu, void (*function)(void *), void *argument)
{
    struct compiler *compiler = compiler_of(gpu);
    if (job_is_pending(&compiler->errand.job))
        return false;
    compiler->errand = (struct errand){ { .run = run_errand }, function, argument };
    workers_add(compiler->workers, &compiler->errand.job, JOB_FIRST);
    return true;
}

void gpu_stop_compiling(struct gpu *gpu)
{
    workers_cancel_all(compiler_of(gpu)->workers);
}
