#include "core/device.h"
#include "core/image.h"
#include "draw/pipeline.h"
#include "quad.frag.h"
#include "quad.vert.h"

enum { QUAD_TEXTURES = 2 };

struct rectangles {
    struct vec4 destination, source;
};

struct quad_pipeline {
    struct gpu_pipeline_key key;
    VkPipeline handle;
};

static VkResult create_layout(struct gpu *gpu)
{
    VkPushConstantRange range = { VK_SHADER_STAGE_VERTEX_BIT, 0, sizeof(struct rectangles) };
    VkPipelineLayoutCreateInfo info = {
        VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO, NULL, 0,     1,
        &gpu->layouts.textures[QUAD_TEXTURES],         1,    &range
    };
    return VK_CREATE(gpu, vkCreatePipelineLayout, &info, &gpu->quads.layout);
}

static VkPipeline compile(struct gpu *gpu, const struct gpu_pipeline_key *key)
{
    if (!gpu->quads.layout && create_layout(gpu) != VK_SUCCESS)
        return VK_NULL_HANDLE;
    struct pipeline_recipe recipe = {
        .key = key,
        .modules = { shader_module_create(gpu, quad_vert, ARRAY_SIZE(quad_vert)),
                     shader_module_create(gpu, quad_frag, ARRAY_SIZE(quad_frag)) },
        .layout = gpu->quads.layout,
        .render_pass = render_pass_find(gpu, &key->output, 0),
    };
    return pipeline_create(gpu, &recipe);
}

static VkPipeline find_pipeline(struct gpu *gpu, const struct gpu_image *target, bool blend)
{
    struct gpu_pipeline_key key = { .output = { .color_format = target->desc.format,
                                                .samples = target->desc.samples,
                                                .topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_STRIP,
                                                .blend = blend,
                                                .source_factor = VK_BLEND_FACTOR_SRC_ALPHA,
                                                .destination_factor =
                                                    VK_BLEND_FACTOR_ONE_MINUS_SRC_ALPHA,
                                                .write_mask = 0xf } };
    struct quad_pipeline *pipeline = hash_table_find(&gpu->quads.pipelines, &key, sizeof key);
    if (pipeline)
        return pipeline->handle;
    pipeline = malloc(sizeof *pipeline);
    if (!pipeline)
        return VK_NULL_HANDLE;
    *pipeline = (struct quad_pipeline){ key, compile(gpu, &key) };
    if (pipeline->handle && hash_table_add(&gpu->quads.pipelines, pipeline, sizeof key))
        return pipeline->handle;
    VK_DESTROY(gpu, vkDestroyPipeline, pipeline->handle);
    free(pipeline);
    return VK_NULL_HANDLE;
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
    VkPipeline pipeline = find_pipeline(gpu, target, quad->blend);
    VkDescriptorSet set = find_set(gpu, quad);
    pass_end(gpu);
    if (!pipeline || !set ||
        !pass_begin_on(gpu, &(struct gpu_region){ .image = target }, &(struct gpu_region){ 0 },
                       NULL))
        return VK_ERROR_OUT_OF_HOST_MEMORY;

    const struct VolkDeviceTable *vk = &gpu->vk;
    VkCommandBuffer commands = gpu->batches.commands;
    VkExtent3D size = image_extent(target, 0);
    struct rectangles rectangles = { normalised(&quad->destination, target, -1),
                                     normalised(&quad->source, quad->image, 0) };
    vk->vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline);
    vk->vkCmdSetViewport(commands, 0, 1,
                         &(VkViewport){ 0, 0, (float)size.width, (float)size.height, 0, 1 });
    vk->vkCmdSetScissor(commands, 0, 1, &(VkRect2D){ { 0, 0 }, { size.width, size.height } });
    vk->vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, gpu->quads.layout, 0, 1,
                                &set, 0, NULL);
    vk->vkCmdPushConstants(commands, gpu->quads.layout, VK_SHADER_STAGE_VERTEX_BIT, 0,
                           sizeof rectangles, &rectangles);
    vk->vkCmdDraw(commands, 4, 1, 0, 0);
    pass_end(gpu);
    recorder_forget_bindings(gpu);
    return VK_SUCCESS;
}

void quads_destroy(struct gpu *gpu)
{
    uint32_t cursor = 0;
    for (struct quad_pipeline *each; (each = hash_table_next(&gpu->quads.pipelines, &cursor));) {
        VK_DESTROY(gpu, vkDestroyPipeline, each->handle);
        free(each);
    }
    hash_table_clear(&gpu->quads.pipelines);
    VK_DESTROY(gpu, vkDestroyPipelineLayout, gpu->quads.layout);
}
