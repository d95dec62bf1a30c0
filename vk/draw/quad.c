#include "quad.h"

#include "average.frag.h"
#include "copy.frag.h"
#include "quad.vert.h"

static uint32_t *emit(const void *source, bool pixel_stage, size_t *word_count)
{
    return words_unpack(pixel_stage ? source : &quad_vert, word_count);
}

struct gpu_program *quad_program_create(struct quads *quads, const struct packed_words *shader)
{
    struct gpu_program_desc desc = { .emit = emit, .source = shader };
    struct gpu_program *program = compiler_add_program(quads->compiler, &desc);
    if (program)
        program->pipeline_layout = quads->compiler->layouts->quad;
    return program;
}

VkResult quads_init(struct quads *quads)
{
    quads->copy = quad_program_create(quads, &copy_frag);
    quads->average = quad_program_create(quads, &average_frag);
    return quads->copy && quads->average ? VK_SUCCESS : VK_ERROR_OUT_OF_HOST_MEMORY;
}

static struct gpu_pipeline *compile(struct quads *quads, struct gpu_program *program,
                                    VkFormat format, uint32_t samples, bool blend,
                                    enum gpu_urgency urgency)
{
    struct gpu_pipeline_key key = {
        .output = { .color_format = format,
                    .samples = samples,
                    .topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_STRIP,
                    .blend = blend,
                    .source_factor = VK_BLEND_FACTOR_SRC_ALPHA,
                    .destination_factor = VK_BLEND_FACTOR_ONE_MINUS_SRC_ALPHA,
                    .write_mask = 0xf },
    };
    struct gpu_pipeline *pipeline = program ? compiler_find(quads->compiler, program, &key) : NULL;
    if (pipeline)
        compiler_request(quads->compiler, pipeline, urgency);
    return pipeline;
}

bool quad_expect(struct quads *quads, struct gpu_program *program, VkFormat format, bool blend)
{
    const struct gpu_pipeline *pipeline =
        compile(quads, program, format, 1, blend, GPU_COMPILE_SOMETIME);
    return pipeline && gpu_pipeline_status(pipeline) == GPU_PIPELINE_READY;
}

static VkDescriptorSet find_set(struct quads *quads, const struct quad *quad,
                                struct sampled *sampled)
{
    enum { CLAMP_TO_EDGE = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE };
    uint8_t filter = quad->smooth ? VK_FILTER_LINEAR : VK_FILTER_NEAREST;
    struct gpu_sampler sampler = { .address = { CLAMP_TO_EDGE, CLAMP_TO_EDGE, CLAMP_TO_EDGE },
                                   .mag_filter = filter,
                                   .min_filter = filter };
    struct gpu_texture textures[QUAD_INPUTS];
    for (size_t i = 0; i < QUAD_INPUTS; i++) {
        textures[i] = (struct gpu_texture){ quad->inputs[i], TEXTURE_KIND_2D, sampler };
        if (quad->inputs[i])
            sampled->images[sampled->count++] = quad->inputs[i];
    }
    return texture_set_find(quads->texture_sets, QUAD_INPUTS, textures, QUAD_INPUTS);
}

/* Maps the whole of the image to `low` .. 1. */
static struct vec4 normalised(const RECT *rect, const struct gpu_image *image, float low)
{
    VkExtent3D size = image_extent(image, 0);
    float x = (1 - low) / (float)size.width;
    float y = (1 - low) / (float)size.height;
    return (struct vec4){ low + x * (float)rect->left, low + y * (float)rect->top,
                          low + x * (float)rect->right, low + y * (float)rect->bottom };
}

VkResult quad_draw(struct quads *quads, struct gpu_image *target, const struct quad *quad)
{
    FPU_MASKED;
    const struct gpu_pipeline *pipeline =
        compile(quads, quad->program, target->desc.format, target->desc.samples, quad->blend,
                GPU_COMPILE_NOW);
    struct sampled sampled = { 0 };
    VkDescriptorSet set = find_set(quads, quad, &sampled);
    VkExtent3D size = image_extent(target, 0);
    const RECT *to = &quad->destination;
    bool replaces = !quad->blend && !quad->leaves_gaps && to->left <= 0 && to->top <= 0 &&
                    to->right >= (LONG)size.width && to->bottom >= (LONG)size.height;
    if (!pipeline || !pipeline->handle || !set ||
        !pass_begin_on(quads->pass, target, &sampled, replaces))
        return VK_ERROR_OUT_OF_HOST_MEMORY;

    struct recording *recording = quads->pass->recording;
    VkPipelineLayout layout = quad->program->pipeline_layout;
    VkViewport viewport = { .width = (float)size.width,
                            .height = (float)size.height,
                            .maxDepth = 1 };
    VkRect2D scissor = { .extent = { .width = size.width, .height = size.height } };
    struct quad_constants constants = { .destination = normalised(to, target, -1),
                                        .source = normalised(&quad->source, quad->inputs[0], 0) };
    memcpy(constants.parameters, quad->parameters, sizeof constants.parameters);
    RECORD(recording, vkCmdBindPipeline, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline->handle);
    RECORD(recording, vkCmdSetViewport, 0, 1, &viewport);
    RECORD(recording, vkCmdSetScissor, 0, 1, &scissor);
    RECORD(recording, vkCmdBindDescriptorSets, VK_PIPELINE_BIND_POINT_GRAPHICS, layout, 0, 1, &set,
           0, NULL);
    RECORD(recording, vkCmdPushConstants, layout, QUAD_STAGES, 0, sizeof constants, &constants);
    RECORD(recording, vkCmdDraw, 4, 1, 0, 0);
    pass_end(quads->pass);
    recording_forget_bindings(recording);
    return VK_SUCCESS;
}
