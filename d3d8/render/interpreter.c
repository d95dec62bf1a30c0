/* The interpreter's pipelines, and having them ready before a draw asks. */
#include "steps.h"
#include "resource/object.h"

static uint32_t *emit(const void *form, bool pixel_stage, size_t *word_count)
{
    enum shader_stage stage = pixel_stage ? SHADER_PIXEL : SHADER_VERTEX;
    return words_unpack(interpreter_spirv(stage, *(const uint32_t *)form), word_count);
}

static bool add_program(struct renderer *renderer, enum interpreter_kind kind, uint32_t form)
{
    struct interpreter *interpreter = &renderer->interpreter;
    const struct gpu_adapter *adapter = renderer->resources->adapter;
    interpreter->forms[kind] =
        form | (adapter->features.texture_indexing ? INTERPRETER_INDEXES : 0);
    struct gpu_program_desc desc = { emit, &interpreter->forms[kind], .interpreter = true,
                                     .urgent = kind == KIND_QUICK, .name = kind };
    /* RADV compiles the branches as fast as the array, and NVK many times slower. */
    desc.constants[CONSTANT_BRANCHES_TO_REGISTERS] = adapter->properties.vendorID == VENDOR_AMD;
    interpreter->programs[kind] = gpu_program_create(renderer->gpu, &desc);
    return interpreter->programs[kind];
}

bool interpreter_init(struct renderer *renderer)
{
    /* A software driver compiles at the first draw, whatever was compiled before it, and runs the
     * interpreter many times slower. */
    const struct gpu_adapter *adapter = renderer->resources->adapter;
    uint32_t option = renderer->inputs.options->interpreter;
    if (!adapter->features.interpreter || option == INTERPRETER_NEVER ||
        (option == INTERPRETER_AUTO && adapter->features.software))
        return true;

    bool has_quick = option != INTERPRETER_ALWAYS && adapter->features.texture_indexing;
    return add_program(renderer, KIND_PLAIN, 0) &&
           add_program(renderer, KIND_WRITES_DEPTH, INTERPRETER_WRITES_DEPTH) &&
           (!has_quick || add_program(renderer, KIND_QUICK, INTERPRETER_QUICK));
}

bool interpreter_can_run(const struct renderer *renderer, struct shading *shading)
{
    if (!interpreter_is_used(renderer))
        return false;
    for (size_t stage = 0; !shading->bytecode_tried && stage < 2; stage++)
        shading->bytecode[stage] = program_to_bytecode(shading->programs[stage]);
    shading->bytecode_tried = true;
    return shading->bytecode[SHADER_VERTEX].data && shading->bytecode[SHADER_PIXEL].data;
}

/* It declares every input, and Vulkan wants each one fed. */
static struct gpu_pipeline *find(struct renderer *renderer, enum interpreter_kind kind,
                                 struct gpu_pipeline_key *key)
{
    struct gpu_program *program = renderer->interpreter.programs[kind];
    struct gpu_vertex_input *input = &key->input;
    while (input->attribute_count < MAX_VERTEX_INPUTS)
        input->attributes[input->attribute_count++].format = VK_FORMAT_R32_SFLOAT;
    return program ? gpu_pipeline_find(renderer->gpu, program, key) : NULL;
}

static bool is_on_its_way(const struct gpu_pipeline *pipeline)
{
    enum gpu_pipeline_status status = gpu_pipeline_status(pipeline);
    return status != GPU_PIPELINE_NEW && status != GPU_PIPELINE_FAILED;
}

struct gpu_pipeline *interpreter_find(struct renderer *renderer, const struct shading *shading,
                                      struct gpu_pipeline_key *key)
{
    const struct program *pixel = shading->programs[SHADER_PIXEL];
    if (pixel->writes_depth)
        return find(renderer, KIND_WRITES_DEPTH, key);
    struct gpu_pipeline *plain = find(renderer, KIND_PLAIN, key);
    if (!plain || pixel->asks_about_levels)
        return plain;
    bool forced = interpreter_is_forced(renderer);
    struct gpu_pipeline *quick = forced || gpu_pipeline_status(plain) != GPU_PIPELINE_READY
                                     ? find(renderer, KIND_QUICK, key)
                                     : NULL;
    return quick && (forced || is_on_its_way(quick)) ? quick : plain;
}

/* ---- Looking ahead ---- */

/* Without dynamic state there is no telling which pipelines will be wanted. */
static bool can_look_ahead(const struct renderer *renderer)
{
    return interpreter_is_used(renderer) && renderer->resources->adapter->features.dynamic_state;
}

static struct gpu_pipeline *warm(struct renderer *renderer, struct gpu_output output,
                                 enum interpreter_kind kind, enum gpu_urgency urgency)
{
    struct gpu_pipeline_key key = { .output = output };
    key.output.topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST;
    struct gpu_pipeline *pipeline = find(renderer, kind, &key);
    if (pipeline)
        gpu_pipeline_compile(renderer->gpu, pipeline, urgency);
    return pipeline;
}

static void warm_pair(struct renderer *renderer, struct target_kind color, VkFormat depth)
{
    struct gpu_output pair = { color.format, depth, .samples = color.samples };
    warm(renderer, pair, KIND_PLAIN, GPU_COMPILE_SOMETIME);
    if (renderer->interpreter.forecast & FORECAST_DEPTH_WRITES && depth)
        warm(renderer, pair, KIND_WRITES_DEPTH, GPU_COMPILE_SOMETIME);
}

/* A colour target goes with no depth target, or with any of its sample count. Under forced
 * multisampling it takes on the count of the depth target. */
static void warm_all_pairs(struct renderer *renderer)
{
    const struct target_kind *kinds = renderer->interpreter.targets;
    const struct target_kind *end = kinds + renderer->interpreter.target_count;
    for (const struct target_kind *color = kinds; color < end; color++) {
        if (color->depth)
            continue;
        if (renderer->interpreter.forecast & FORECAST_NO_DEPTH_TARGET)
            warm_pair(renderer, *color, VK_FORMAT_UNDEFINED);
        for (const struct target_kind *depth = kinds; depth < end; depth++)
            if (depth->depth &&
                (depth->samples == color->samples || renderer->inputs.options->msaa > 1))
                warm_pair(renderer, (struct target_kind){ color->format, depth->samples, false },
                          depth->format);
    }
}

/* False when it is known already, or there is no room. */
static bool add_target(struct interpreter *interpreter, struct target_kind kind)
{
    for (uint32_t i = 0; i < interpreter->target_count; i++)
        if (bytes_equal(&interpreter->targets[i], &kind, sizeof kind))
            return false;
    if (interpreter->target_count == ARRAY_SIZE(interpreter->targets))
        return false;
    interpreter->targets[interpreter->target_count++] = kind;
    return true;
}

void renderer_warm_up(struct renderer *renderer)
{
    if (!can_look_ahead(renderer) || !targets_attach(renderer))
        return;
    const struct gpu_output *bound = &renderer->key.output;
    struct interpreter *interpreter = &renderer->interpreter;
    if (!interpreter->past_first_frame)
        interpreter->first = warm(renderer, *bound, KIND_QUICK, GPU_COMPILE_SOON);
    warm(renderer, *bound, KIND_PLAIN, GPU_COMPILE_SOON);
    add_target(interpreter, (struct target_kind){ bound->color_format, bound->samples, false });
    if (bound->depth_format)
        add_target(interpreter, (struct target_kind){ bound->depth_format, bound->samples, true });
    warm_all_pairs(renderer);
}

void renderer_expect_texture(struct renderer *renderer, const struct texture *target)
{
    if (!(target->usage & USAGE_TARGET) || !target->image)
        return;
    VkFormat format = target->stored->native;
    struct target_kind kind = { format, target->layout.samples, target->format->depth_bits != 0 };
    if (can_look_ahead(renderer) && add_target(&renderer->interpreter, kind))
        warm_all_pairs(renderer);
    if (!kind.depth)
        renderer_expect(renderer, FORECAST_NO_DEPTH_TARGET);
}

/* Each pipeline costs a driver megabytes, so those that most games never use wait for a sign. */
NOINLINE void renderer_expect(struct renderer *renderer, enum draw_forecast forecast)
{
    if (can_look_ahead(renderer) && !(renderer->interpreter.forecast & forecast)) {
        renderer->interpreter.forecast |= forecast;
        warm_all_pairs(renderer);
    }
}
