/* Programs, their pipelines, and the workers that compile them. */
#pragma once
#include "core/worker.h"
#include "gpu_pipeline.h"
#include "hash_table.h"

#include <stdatomic.h>

struct gpu_program {
    struct gpu_program_desc desc;
    uint32_t layout; /* of its textures */
    VkPipelineLayout pipeline_layout;
    bool dynamic;
    struct hash_table pipelines;
    struct gpu_program *next;
};

struct gpu_pipeline {
    struct gpu_pipeline_key key;
    _Atomic(enum gpu_pipeline_status) status;
    VkPipeline handle; /* set before the status says so */
    const struct gpu_program *program;
    VkRenderPass render_pass;
    /* While it is queued; under the workers' lock. */
    enum gpu_urgency urgency;
    struct gpu_pipeline *previous, *next;
};

struct compile_queue {
    struct gpu_pipeline *first, *last;
};

struct compiler {
    struct gpu_program *programs;
    VkPipelineCache cache; /* may be null */
    atomic_uint finished, unfinished;
    atomic_bool slow;

    struct workers workers;
    struct compile_queue queues[GPU_COMPILE_NOW]; /* by urgency */
    void (*job)(void *argument);
    void *job_argument;
    bool job_running;
};

void compiler_destroy(struct gpu *gpu);
