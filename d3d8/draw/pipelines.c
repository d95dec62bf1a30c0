/* From keys to programs and pipelines, with the interpreter standing in while they compile. */
#include "config/paths.h"
#include "context.h"
#include "disk_cache.h"

#include <inttypes.h>
#include <stdio.h>

/* ---- Programs ---- */

static uint32_t *emit_specialised(const void *source, bool pixel_stage, size_t *word_count)
{
    const struct shading *shading = source;
    struct words words =
        program_to_spirv(shading->programs[pixel_stage ? SHADER_PIXEL : SHADER_VERTEX]);
    *word_count = words.count;
    return words.data;
}

static uint32_t *emit_interpreter(const void *writes_depth, bool pixel_stage, size_t *word_count)
{
    const uint32_t *words = interpreter_spirv(pixel_stage ? SHADER_PIXEL : SHADER_VERTEX,
                                              *(const bool *)writes_depth, word_count);
    uint32_t *copy = malloc(*word_count * sizeof *words);
    return copy ? memcpy(copy, words, *word_count * sizeof *words) : NULL;
}

static void dump_spirv(const struct shading *shading, uint64_t name)
{
    for (int pixel = 0; pixel < 2; pixel++) {
        char file[64];
        size_t count;
        uint32_t *words = emit_specialised(shading, pixel, &count);
        (void)snprintf(file, sizeof file, "program-%016" PRIx64 ".%s.spv", name,
                       pixel ? "frag" : "vert");
        if (words)
            dump_write(file, words, count * sizeof *words);
        free(words);
    }
}

static void shading_destroy(struct shading *shading)
{
    for (size_t stage = 0; stage < 2; stage++) {
        uniform_plan_destroy(&shading->plans[stage]);
        program_destroy(shading->programs[stage]);
        free(shading->bytecode[stage].data);
    }
    free(shading);
}

static bool shading_init(struct device *dev, struct shading *shading,
                         const struct shader *const shaders[2])
{
    if (!shading_lower(&shading->key, shaders, shading->programs))
        return false;
    for (size_t stage = 0; stage < 2; stage++)
        if (!uniform_plan_init(&shading->plans[stage], dev, shading->programs[stage]))
            return false;
    for (uint32_t stage = 0; stage < STAGE_COUNT; stage++)
        if (shading->programs[SHADER_PIXEL]->texture_kinds[stage])
            shading->texture_count = stage + 1;

    struct gpu_program_desc desc = { emit_specialised, shading, shading->texture_count,
                                     .name = hash_bytes(&shading->key, sizeof shading->key) };
    if (dev->options->dump_shaders)
        dump_spirv(shading, desc.name);
    shading->specialised = gpu_program_create(dev->gpu, &desc);
    return shading->specialised &&
           hash_table_add(&dev->draw->shadings, shading, sizeof shading->key);
}

struct shading *shading_find(struct device *dev, const struct shading_key *key,
                             const struct shader *const shaders[2])
{
    struct shading *shading = hash_table_find(&dev->draw->shadings, key, sizeof *key);
    if (LIKELY(shading))
        return shading;
    shading = calloc(1, sizeof *shading);
    if (!shading)
        return NULL;
    shading->key = *key;
    if (shading_init(dev, shading, shaders))
        return shading;
    shading_destroy(shading);
    return NULL;
}

void shaders_of_key(const struct device *dev, const struct shading_key *key,
                    const struct shader *shaders[2])
{
    shaders[SHADER_VERTEX] = key->vertex.shader_hash ? dev->state.vertex_shader->function : NULL;
    shaders[SHADER_PIXEL] = key->pixel.shader_hash ? dev->state.pixel_shader : NULL;
}

/* ---- The interpreter ---- */

static bool has_bytecode(struct shading *shading)
{
    for (size_t stage = 0; !shading->bytecode_tried && stage < 2; stage++)
        shading->bytecode[stage] = program_to_bytecode(shading->programs[stage]);
    shading->bytecode_tried = true;
    return shading->bytecode[SHADER_VERTEX].data && shading->bytecode[SHADER_PIXEL].data;
}

/* It declares every input, and Vulkan wants each one fed. */
static struct gpu_pipeline *find_interpreter(struct device *dev, bool writes_depth,
                                             struct gpu_pipeline_key *key)
{
    struct gpu_program *program = dev->draw->interpreters[writes_depth];
    struct gpu_vertex_input *input = &key->input;
    while (input->attribute_count < MAX_VERTEX_INPUTS)
        input->attributes[input->attribute_count++].format = VK_FORMAT_R32_SFLOAT;
    return program ? gpu_pipeline_find(dev->gpu, program, key) : NULL;
}

bool pipelines_init(struct device *dev)
{
    /* A software driver compiles at the first draw, whatever was compiled before it, and runs the
     * interpreter many times slower. */
    uint32_t option = dev->options->interpreter;
    if (!dev->adapter->features.interpreter || option == INTERPRETER_NEVER ||
        (option == INTERPRETER_AUTO && dev->adapter->features.software))
        return true;

    static const bool writes_depth[] = { false, true };
    for (size_t i = 0; i < ARRAY_SIZE(writes_depth); i++) {
        struct gpu_program_desc desc = { emit_interpreter, &writes_depth[i], .interpreter = true,
                                         .name = i };
        dev->draw->interpreters[i] = gpu_program_create(dev->gpu, &desc);
        if (!dev->draw->interpreters[i])
            return false;
    }
    return true;
}

void pipelines_destroy(struct draw_context *context)
{
    uint32_t cursor = 0;
    for (struct shading *each; (each = hash_table_next(&context->shadings, &cursor));)
        shading_destroy(each);
    hash_table_clear(&context->shadings);
}

/* ---- Choosing ---- */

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

/* The interpreter takes longer to compile than any program, so a draw waits for it only if it was
 * asked for in advance. */
static NOINLINE HRESULT bind_while_compiling(struct device *dev, struct gpu_pipeline *specialised)
{
    struct draw_context *context = dev->draw;
    struct shading *shading = context->shading;
    bool forced = dev->options->interpreter == INTERPRETER_ALWAYS;
    struct gpu_pipeline_key key = context->key;
    struct gpu_pipeline *interpreter =
        context->interpreters[0] && has_bytecode(shading)
            ? find_interpreter(dev, shading->programs[SHADER_PIXEL]->writes_depth, &key)
            : NULL;
    enum gpu_pipeline_status status =
        interpreter ? gpu_pipeline_status(interpreter) : GPU_PIPELINE_FAILED;

    if (status != GPU_PIPELINE_FAILED && (forced || status != GPU_PIPELINE_NEW) &&
        compile_now(dev->gpu, interpreter)) {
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
    if (status == GPU_PIPELINE_NEW)
        gpu_pipeline_compile(dev->gpu, interpreter, GPU_COMPILE_SOON);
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

void pipeline_warm(struct device *dev, const struct shading *shading,
                   const struct gpu_pipeline_key *key, bool interpreter_too)
{
    struct gpu_pipeline_key padded = *key;
    bool points = key->output.topology == VK_PRIMITIVE_TOPOLOGY_POINT_LIST;
    struct gpu_pipeline *interpreter =
        interpreter_too && !points
            ? find_interpreter(dev, shading->programs[SHADER_PIXEL]->writes_depth, &padded)
            : NULL;
    if (interpreter)
        gpu_pipeline_compile(dev->gpu, interpreter, GPU_COMPILE_SOON);
    if (dev->options->interpreter == INTERPRETER_ALWAYS)
        return;
    struct gpu_pipeline *specialised = gpu_pipeline_find(dev->gpu, shading->specialised, key);
    if (specialised)
        gpu_pipeline_compile(dev->gpu, specialised, GPU_COMPILE_SOMETIME);
}

/* Without dynamic state there is no telling which of the interpreter's pipelines will be wanted. */
static bool can_warm_interpreter(const struct device *dev)
{
    return dev->draw && dev->draw->interpreters[0] && dev->adapter->features.dynamic_state;
}

static void warm_interpreter(struct device *dev, VkFormat color, VkFormat depth, uint32_t samples)
{
    struct gpu_pipeline_key key = { .output = { color, depth, samples,
                                                .topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST } };
    struct gpu_pipeline *interpreter = find_interpreter(dev, false, &key);
    if (interpreter)
        gpu_pipeline_compile(dev->gpu, interpreter, GPU_COMPILE_SOON);
}

void draw_warm_up(struct device *dev)
{
    if (!can_warm_interpreter(dev) || !targets_attach(dev))
        return;
    const struct gpu_output *output = &dev->draw->key.output;
    warm_interpreter(dev, output->color_format, output->depth_format, output->samples);
}

void draw_expect_target(struct device *dev, VkFormat format)
{
    if (!can_warm_interpreter(dev))
        return;
    warm_interpreter(dev, format, dev->draw->key.output.depth_format, 1);
    warm_interpreter(dev, format, VK_FORMAT_UNDEFINED, 1);
}
