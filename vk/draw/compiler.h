/* Programs, their pipelines, and the workers that compile them. */
#pragma once
#include "framebuffer.h"
#include "gpu_pipeline.h"
#include "layouts.h"
#include "worker.h"

struct gpu_program {
    struct gpu_program_desc desc;
    uint32_t layout; /* of its textures */
    VkPipelineLayout pipeline_layout;
    bool dynamic, dynamic_strides, in_halves;
    struct hash_table pipelines;
    struct gpu_pipeline *last; /* that was found, if they are dynamic */
    struct compiler *compiler;
    struct gpu_program *next, **link; /* `link` points to this one */
    struct garbage garbage;
};

struct gpu_pipeline {
    struct gpu_pipeline_key key;
    _Atomic(enum gpu_pipeline_status) outcome; /* new, ready or failed */
    VkPipeline handle;                         /* set before the outcome says so */
    bool takes_strides;                        /* as in struct pipeline_recipe */
    uint32_t failures, misses;
    DWORD failed_at;
    const struct gpu_program *program;
    VkRenderPass render_pass;
    struct job job;
    VkPipeline halves[2]; /* by enum pipeline_part, if it is made of them */
    struct job pixel_job; /* for its half, which another thread may compile meanwhile */
};

/* Of gpu_run_in_background. */
struct errand {
    struct job job;
    void (*function)(void *argument);
    void *argument;
};

struct compiler {
    struct gpu_device *device;
    const struct layouts *layouts;
    struct render_passes *render_passes;
    struct gpu_program *programs;
    VkPipelineCache cache; /* may be null */
    atomic_uint finished;
    atomic_bool slow;
    atomic_uint
        times[2]; /* smoothed microseconds for a pipeline, by whether it is an interpreter */
    struct workers *workers;
    struct errand errand;
};

VkResult compiler_init(struct compiler *compiler);
void compiler_destroy(struct compiler *compiler);

/* As gpu_program_create, gpu_pipeline_find and gpu_pipeline_compile. */
struct gpu_program *compiler_add_program(struct compiler *compiler,
                                         const struct gpu_program_desc *desc);
struct gpu_pipeline *compiler_find(struct compiler *compiler, struct gpu_program *program,
                                   const struct gpu_pipeline_key *key);
void compiler_request(struct compiler *compiler, struct gpu_pipeline *pipeline,
                      enum gpu_urgency urgency);
/* Stops compiling for it. What is left is garbage, for when the GPU has finished with it. */
struct garbage *compiler_remove_program(struct compiler *compiler, struct gpu_program *program);
/* How many other pipelines take as long to compile as one interpreter. */
uint32_t compiler_interpreter_price(const struct compiler *compiler);
/* How many pipelines are queued or being compiled. */
uint32_t compiler_backlog(const struct compiler *compiler);
