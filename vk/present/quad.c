#include "core/device.h"
#include "core/image.h"
#include "quad.frag.h"
#include "quad.vert.h"

static uint32_t *emit_quad(const void *source, bool pixel_stage, size_t *word_count)
{
    (void)source;
    *word_count = pixel_stage ? ARRAY_SIZE(quad_frag) : ARRAY_SIZE(quad_vert);
    return memory_copy(pixel_stage ? quad_frag : quad_vert, *word_count * sizeof(uint32_t));
}

VkResult quad_init(struct gpu *gpu)
{
    gpu->quad_program = gpu_program_create(gpu, &(struct gpu_program_desc){ .emit = emit_quad });
    if (!gpu->quad_program)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    gpu->quad_program->pipeline_layout = gpu->layouts.quad;
    return VK_SUCCESS;
}

static struct gpu_pipeline *compile(struct gpu *gpu, VkFormat format, uint32_t samples, bool blend,
                                    enum gpu_urgency urgency)
{
    struct gpu_output output = { .color_format = format,
                                 .samples = samples,
                                 .topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_STRIP,
                                 .blend = blend,
                                 .source_factor = VK_BLEND_FACTOR_SRC_ALPHA,
                                 .destination_factor = VK_BLEND_FACTOR_ONE_MINUS_SRC_ALPHA,
                                 .write_mask = 0xf };
    struct gpu_pipeline *pipeline =
        gpu_pipeline_find(gpu, gpu->quad_program, &(struct gpu_pipeline_key){ .output = output });
    if (pipeline)
        gpu_pipeline_compile(gpu, pipeline, urgency);
    return pipeline;
}

void quad_expect(struct gpu *gpu, VkFormat format)
{
    compile(gpu, format, 1, false, GPU_COMPILE_SOMETIME);
    compile(gpu, format, 1, true, GPU_COMPILE_SOMETIME);
}

static VkDescriptorSet find_set(struct gpu *gpu, const struct quad *quad)
{
    enum { CLAMP_TO_EDGE = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE };
    uint8_t filter = quad->smooth ? VK_FILTER_LINEAR : VK_FILTER_NEAREST;
    struct gpu_sampler sampler = { .address = { CLAMP_TO_EDGE, CLAMP_TO_EDGE, CLAMP_TO_EDGE },
                                   .mag_filter = filter,
                                   .min_filter = filter };
    struct gpu_texture textures[QUAD_TEXTURES] = { { quad->image, TEXTURE_KIND_2D, sampler },
                                                   { quad->ramp, TEXTURE_KIND_2D, sampler } };
    quad->image->usage.segment = gpu->batches.segment;
    if (quad->ramp)
        quad->ramp->usage.segment = gpu->batches.segment;
    return texture_set_find(gpu, QUAD_TEXTURES, textures, QUAD_TEXTURES);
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

VkResult quad_draw(struct gpu *gpu, struct gpu_image *target, const struct quad *quad)
{
    const struct gpu_pipeline *pipeline =
        compile(gpu, target->desc.format, target->desc.samples, quad->blend, GPU_COMPILE_NOW);
    VkDescriptorSet set = find_set(gpu, quad);
    pass_end_wave(gpu);
    if (!pipeline || !pipeline->handle || !set || !pass_begin_on(gpu, target))
        return VK_ERROR_OUT_OF_HOST_MEMORY;

    VkCommandBuffer commands = gpu->batches.commands;
    VkExtent3D size = image_extent(target, 0);
    struct quad_rectangles rectangles = { normalised(&quad->destination, target, -1),
                                          normalised(&quad->source, quad->image, 0) };
    VK_RECORD(gpu, vkCmdBindPipeline, commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline->handle);
    VK_RECORD(gpu, vkCmdSetViewport, commands, 0, 1,
              &(VkViewport){ 0, 0, (float)size.width, (float)size.height, 0, 1 });
    VK_RECORD(gpu, vkCmdSetScissor, commands, 0, 1,
              &(VkRect2D){ { 0, 0 }, { size.width, size.height } });
    VK_RECORD(gpu, vkCmdBindDescriptorSets, commands, VK_PIPELINE_BIND_POINT_GRAPHICS,
              gpu->layouts.quad, 0, 1, &set, 0, NULL);
    VK_RECORD(gpu, vkCmdPushConstants, commands, gpu->layouts.quad, VK_SHADER_STAGE_VERTEX_BIT, 0,
              sizeof rectangles, &rectangles);
    VK_RECORD(gpu, vkCmdDraw, commands, 4, 1, 0, 0);
    pass_end_wave(gpu);
    recorder_forget_bindings(gpu);
    return VK_SUCCESS;
}
