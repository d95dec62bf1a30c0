/* The interpreter's pipelines, and having them ready before a draw asks. */
#include "context.h"

static uint32_t *emit(const void *writes_depth, bool pixel_stage, size_t *word_count)
{
    const uint32_t *words = interpreter_spirv(pixel_stage ? SHADER_PIXEL : SHADER_VERTEX,
                                              *(const bool *)writes_depth, word_count);
    return memory_copy(words, *word_count * sizeof *words);
}

bool interpreter_init(struct device *dev)
{
    /* A software driver compiles at the first draw, whatever was compiled before it, and runs the
     * interpreter many times slower. */
    uint32_t option = dev->options->interpreter;
    if (!dev->adapter->features.interpreter || option == INTERPRETER_NEVER ||
        (option == INTERPRETER_AUTO && dev->adapter->features.software))
        return true;

    static const bool writes_depth[] = { false, true };
    struct gpu_program **programs = dev->draw->interpreter.programs;
    for (size_t i = 0; i < ARRAY_SIZE(writes_depth); i++) {
        struct gpu_program_desc desc = { emit, &writes_depth[i], .interpreter = true, .name = i };
        programs[i] = gpu_program_create(dev->gpu, &desc);
    }
    return programs[false] && programs[true];
}

bool interpreter_can_run(const struct device *dev, struct shading *shading)
{
    if (!dev->draw->interpreter.programs[false])
        return false;
    for (size_t stage = 0; !shading->bytecode_tried && stage < 2; stage++)
        shading->bytecode[stage] = program_to_bytecode(shading->programs[stage]);
    shading->bytecode_tried = true;
    return shading->bytecode[SHADER_VERTEX].data && shading->bytecode[SHADER_PIXEL].data;
}

/* It declares every input, and Vulkan wants each one fed. */
static struct gpu_pipeline *find(struct device *dev, bool writes_depth,
                                 struct gpu_pipeline_key *key)
{
    struct gpu_program *program = dev->draw->interpreter.programs[writes_depth];
    struct gpu_vertex_input *input = &key->input;
    while (input->attribute_count < MAX_VERTEX_INPUTS)
        input->attributes[input->attribute_count++].format = VK_FORMAT_R32_SFLOAT;
    return program ? gpu_pipeline_find(dev->gpu, program, key) : NULL;
}

struct gpu_pipeline *interpreter_find(struct device *dev, const struct shading *shading,
                                      struct gpu_pipeline_key *key)
{
    return find(dev, shading->programs[SHADER_PIXEL]->writes_depth, key);
}

/* ---- Looking ahead ---- */

/* Without dynamic state there is no telling which pipelines will be wanted. */
static bool can_look_ahead(const struct device *dev)
{
    return dev->draw && dev->draw->interpreter.programs[false] &&
           dev->adapter->features.dynamic_state;
}

static void warm(struct device *dev, struct gpu_output output, bool writes_depth,
                 enum gpu_urgency urgency)
{
    struct gpu_pipeline_key key = { .output = output };
    key.output.topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST;
    struct gpu_pipeline *pipeline = find(dev, writes_depth, &key);
    if (pipeline)
        gpu_pipeline_compile(dev->gpu, pipeline, urgency);
}

static void warm_pair(struct device *dev, struct target_kind color, VkFormat depth)
{
    struct gpu_output pair = { color.format, depth, .samples = color.samples };
    warm(dev, pair, false, GPU_COMPILE_SOMETIME);
    if (dev->draw->interpreter.forecast & FORECAST_DEPTH_WRITES && depth)
        warm(dev, pair, true, GPU_COMPILE_SOMETIME);
}

/* A colour target goes with no depth target, or with any of its sample count. Under forced
 * multisampling the counts need not match. */
static void warm_all_pairs(struct device *dev)
{
    const struct target_kind *kinds = dev->draw->interpreter.targets;
    const struct target_kind *end = kinds + dev->draw->interpreter.target_count;
    for (const struct target_kind *color = kinds; color < end; color++) {
        if (color->depth)
            continue;
        if (dev->draw->interpreter.forecast & FORECAST_NO_DEPTH_TARGET)
            warm_pair(dev, *color, VK_FORMAT_UNDEFINED);
        for (const struct target_kind *depth = kinds; depth < end; depth++)
            if (depth->depth && (depth->samples == color->samples || dev->options->msaa > 1))
                warm_pair(dev, *color, depth->format);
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

void draw_warm_up(struct device *dev)
{
    if (!can_look_ahead(dev) || !targets_attach(dev))
        return;
    const struct gpu_output *bound = &dev->draw->key.output;
    struct interpreter *interpreter = &dev->draw->interpreter;
    warm(dev, *bound, false, GPU_COMPILE_SOON);
    add_target(interpreter, (struct target_kind){ bound->color_format, bound->samples, false });
    if (bound->depth_format)
        add_target(interpreter, (struct target_kind){ bound->depth_format, bound->samples, true });
    warm_all_pairs(dev);
}

void draw_expect_target(struct device *dev, const struct texture *target)
{
    VkFormat format = target->stored->native;
    struct target_kind kind = {
        format, gpu_physical_samples(dev->adapter, format, target->physical_samples),
        target->format->depth_bits != 0
    };
    if (can_look_ahead(dev) && add_target(&dev->draw->interpreter, kind))
        warm_all_pairs(dev);
    if (!kind.depth)
        draw_expect(dev, FORECAST_NO_DEPTH_TARGET);
}

/* Each pipeline costs a driver megabytes, so those that most games never use wait for a sign. */
void draw_expect(struct device *dev, enum draw_forecast forecast)
{
    if (can_look_ahead(dev) && !(dev->draw->interpreter.forecast & forecast)) {
        dev->draw->interpreter.forecast |= forecast;
        warm_all_pairs(dev);
    }
}
