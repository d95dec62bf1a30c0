/* Programs, and the pipelines that workers compile from them. Threads are as in gpu.h.
 *
 * Ownership: programs and pipelines belong to their gpu, and last as long as it does, unless
 *            the program is destroyed. */
#pragma once
#include "gpu.h"
#include "packed_words.h"

struct gpu_program;
struct gpu_pipeline;

/* Runs on a worker. Returns SPIR-V for vk/ to free, or NULL. */
typedef uint32_t *gpu_emit_function(const void *source, bool pixel_stage, size_t *word_count);

struct gpu_program_desc {
    gpu_emit_function *emit;
    const void *source;     /* for `emit`; outlives the gpu's workers */
    uint32_t texture_count; /* the last sampled stage, plus one */
    bool interpreter; /* takes the interpreter's textures, and all the dynamic state there is */
    bool urgent; /* its stages may be compiled apart, side by side, though they then run slower */
    bool multi_draw; /* it finds its uniforms by BLOCK_BY_DRAW */
    bool catalogued; /* it finds its textures in the catalogue, so none may be a target */
    const struct packed_words *geometry; /* that stage, or NULL */
    uint32_t constants[PROGRAM_CONSTANTS];
    uint64_t name; /* for debuggers */
};

struct gpu_attribute {
    uint8_t binding;
    uint8_t format; /* VkFormat */
    uint16_t offset;
};

/* Like everything in a key, it has no padding and what is unused is zero. */
struct gpu_vertex_input {
    uint8_t attribute_count, binding_count;
    uint16_t overlapping; /* bit N: binding N's attributes reach into its next vertex */
    struct gpu_attribute attributes[MAX_VERTEX_INPUTS];
    uint16_t strides[MAX_VERTEX_INPUTS];
};

/* Vulkan's own enumerations, a byte each. It is stored in the pipeline cache, which every later
 * release must read: a new field goes at the end, and zero keeps the old meaning. */
struct gpu_output {
    uint8_t color_format, depth_format, samples;
    uint8_t topology; /* any up to the triangle fan */
    uint8_t cull_mode, depth_clamp;
    uint8_t depth_test, depth_write, depth_compare;
    uint8_t stencil_test, stencil_compare, stencil_fail, stencil_depth_fail, stencil_pass;
    uint8_t blend, blend_op, source_factor, destination_factor;
    uint8_t write_mask, unused;
    uint32_t masked_samples; /* the complement of the sample mask */
};

struct gpu_pipeline_key {
    struct gpu_output output;
    struct gpu_vertex_input input;
};

static_assert(sizeof(struct gpu_pipeline_key) == 24 + 4 + 6 * MAX_VERTEX_INPUTS,
              "gpu_pipeline_key: padding or a new field");

enum gpu_pipeline_status {
    GPU_PIPELINE_NEW,
    GPU_PIPELINE_QUEUED,
    GPU_PIPELINE_COMPILING,
    GPU_PIPELINE_READY,
    GPU_PIPELINE_FAILED,
};

enum gpu_urgency {
    GPU_COMPILE_SOMETIME, /* behind everything that is queued */
    GPU_COMPILE_SOON,     /* ahead of all that is wanted only sometime */
    GPU_COMPILE_NOW,      /* ready or failed on return */
};

/* Both return NULL when memory runs out. */
struct gpu_program *gpu_program_create(struct gpu *gpu, const struct gpu_program_desc *desc);
struct gpu_pipeline *gpu_pipeline_find(struct gpu *gpu, struct gpu_program *program,
                                       const struct gpu_pipeline_key *key);

/* With its pipelines, of which none is set for a coming draw. It waits for one that compiles. */
void gpu_program_destroy(struct gpu *gpu, struct gpu_program *program);
bool gpu_program_is_compiling(const struct gpu_program *program);

/* Whether they differ in their programs alone. */
bool gpu_pipelines_share_state(const struct gpu_pipeline *a, const struct gpu_pipeline *b);
/* How often the driver has refused it. After a few tries, it is asked again only now and then. */
uint32_t gpu_pipeline_failures(const struct gpu_pipeline *pipeline);
enum gpu_pipeline_status gpu_pipeline_status(const struct gpu_pipeline *pipeline);
void gpu_pipeline_compile(struct gpu *gpu, struct gpu_pipeline *pipeline, enum gpu_urgency urgency);
/* For an interpreter that would have saved a wait. It is compiled once the waits that it would have
 * saved add up to its own time, by the driver's times so far; one with dynamic state, at once. */
void gpu_pipeline_miss(struct gpu *gpu, struct gpu_pipeline *interpreter);
/* Whether any pipeline so far has taken long enough for a player to notice. */
bool gpu_compiles_slowly(const struct gpu *gpu);
/* Whether this GPU can compile a state that was read from a file. */
bool gpu_output_supported(const struct gpu *gpu, const struct gpu_output *output);

/* Runs `function` on a compile worker, ahead of any pipeline. One at a time: false, with nothing
 * queued, while the last has not finished. */
bool gpu_run_in_background(struct gpu *gpu, void (*function)(void *), void *argument);
/* Drops what is queued, and waits for what is running. */
void gpu_stop_compiling(struct gpu *gpu);

/* The driver's own compiled code. Load it before the first pipeline; data from another driver is
 * ignored. Saving may happen on any thread, and returns a block to free, or NULL. */
void gpu_load_driver_cache(struct gpu *gpu, const void *data, size_t size);
void *gpu_save_driver_cache(struct gpu *gpu, size_t limit, size_t *size);
