#include "pipeline.h"

#include "core/context.h"
#include "core/format.h"

/* A pipeline takes a run of these: the first if it takes strides, the next two always, and the next
 * three wherever stencil is tested. Not every GPU that has the rest has the last. */
enum { ALWAYS_DYNAMIC_END = 3, STENCIL_END = 6 };
static const VkDynamicState dynamic_states[] = {
    VK_DYNAMIC_STATE_VERTEX_INPUT_BINDING_STRIDE_EXT,
    VK_DYNAMIC_STATE_VIEWPORT,
    VK_DYNAMIC_STATE_SCISSOR,
    VK_DYNAMIC_STATE_STENCIL_REFERENCE,
    VK_DYNAMIC_STATE_STENCIL_COMPARE_MASK,
    VK_DYNAMIC_STATE_STENCIL_WRITE_MASK,
    VK_DYNAMIC_STATE_VERTEX_INPUT_EXT,
    VK_DYNAMIC_STATE_PRIMITIVE_TOPOLOGY_EXT,
    VK_DYNAMIC_STATE_CULL_MODE_EXT,
    VK_DYNAMIC_STATE_DEPTH_CLAMP_ENABLE_EXT,
    VK_DYNAMIC_STATE_DEPTH_TEST_ENABLE_EXT,
    VK_DYNAMIC_STATE_DEPTH_WRITE_ENABLE_EXT,
    VK_DYNAMIC_STATE_DEPTH_COMPARE_OP_EXT,
    VK_DYNAMIC_STATE_STENCIL_TEST_ENABLE_EXT,
    VK_DYNAMIC_STATE_STENCIL_OP_EXT,
    VK_DYNAMIC_STATE_COLOR_BLEND_ENABLE_EXT,
    VK_DYNAMIC_STATE_COLOR_BLEND_EQUATION_EXT,
    VK_DYNAMIC_STATE_COLOR_WRITE_MASK_EXT,
    VK_DYNAMIC_STATE_SAMPLE_MASK_EXT,
};

VkShaderModule shader_module_create(struct gpu_device *device, uint32_t *words, size_t count)
{
    VkShaderModule module = VK_NULL_HANDLE;
    VkShaderModuleCreateInfo info = { .sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO,
                                      .codeSize = count * sizeof *words,
                                      .pCode = words };
    if (words)
        VK_CREATE(device, vkCreateShaderModule, &info, &module);
    free(words);
    return module;
}

VkPipeline compute_pipeline_create(struct gpu_device *device, const struct packed_words *code,
                                   VkPipelineLayout layout, VkPipelineCache cache)
{
    size_t count = 0;
    uint32_t *words = words_unpack(code, &count);
    VkShaderModule module = shader_module_create(device, words, count);
    VkComputePipelineCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO,
        .stage = { .sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
                   .stage = VK_SHADER_STAGE_COMPUTE_BIT,
                   .module = module,
                   .pName = "main" },
        .layout = layout,
    };
    VkPipeline pipeline = VK_NULL_HANDLE;
    if (module)
        VK_CALL(device, vkCreateComputePipelines, cache, 1, &info, NULL, &pipeline);
    VK_DESTROY(device, vkDestroyShaderModule, module);
    return pipeline;
}

static VkPipelineDepthStencilStateCreateInfo depth_stencil_state(const struct gpu_output *output)
{
    VkStencilOpState stencil = { .failOp = output->stencil_fail,
                                 .passOp = output->stencil_pass,
                                 .depthFailOp = output->stencil_depth_fail,
                                 .compareOp = output->stencil_compare };
    return (VkPipelineDepthStencilStateCreateInfo){
        .sType = VK_STRUCTURE_TYPE_PIPELINE_DEPTH_STENCIL_STATE_CREATE_INFO,
        .depthTestEnable = output->depth_test,
        .depthWriteEnable = output->depth_write,
        .depthCompareOp = output->depth_compare,
        .stencilTestEnable = output->stencil_test,
        .front = stencil,
        .back = stencil,
    };
}

static VkPipelineColorBlendAttachmentState blend_state(const struct gpu_output *output)
{
    return (VkPipelineColorBlendAttachmentState){
        .blendEnable = output->blend,
        .srcColorBlendFactor = output->source_factor,
        .dstColorBlendFactor = output->destination_factor,
        .colorBlendOp = output->blend_op,
        .srcAlphaBlendFactor = output->source_factor,
        .dstAlphaBlendFactor = output->destination_factor,
        .alphaBlendOp = output->blend_op,
        .colorWriteMask = output->write_mask,
    };
}

static VkPipelineDynamicStateCreateInfo dynamic_state(const struct gpu_device *device,
                                                      const struct pipeline_recipe *recipe)
{
    uint32_t first = !recipe->takes_strides;
    uint32_t end = recipe->key->output.stencil_test ? STENCIL_END : ALWAYS_DYNAMIC_END;
    if (recipe->dynamic)
        end = ARRAY_SIZE(dynamic_states) - !device->adapter->features.dynamic_sample_mask;
    return (VkPipelineDynamicStateCreateInfo){
        .sType = VK_STRUCTURE_TYPE_PIPELINE_DYNAMIC_STATE_CREATE_INFO,
        .pDynamicStates = &dynamic_states[first],
        .dynamicStateCount = end - first
    };
}

static VkPipeline create(struct gpu_device *device, VkPipelineCache cache,
                         const VkGraphicsPipelineCreateInfo *info)
{
    VkPipeline pipeline;
    VkResult result = VK_CALL(device, vkCreateGraphicsPipelines, cache, 1, info, NULL, &pipeline);
    return result == VK_SUCCESS ? pipeline : VK_NULL_HANDLE;
}

/* Takes its part of a whole pipeline's description. */
static VkPipeline create_half(struct gpu_device *device, const struct pipeline_recipe *recipe,
                              VkGraphicsPipelineCreateInfo info)
{
    VkGraphicsPipelineLibraryCreateInfoEXT library = {
        .sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_LIBRARY_CREATE_INFO_EXT,
        .flags = recipe->part == VERTEX_HALF
                     ? VK_GRAPHICS_PIPELINE_LIBRARY_VERTEX_INPUT_INTERFACE_BIT_EXT |
                           VK_GRAPHICS_PIPELINE_LIBRARY_PRE_RASTERIZATION_SHADERS_BIT_EXT
                     : VK_GRAPHICS_PIPELINE_LIBRARY_FRAGMENT_SHADER_BIT_EXT |
                           VK_GRAPHICS_PIPELINE_LIBRARY_FRAGMENT_OUTPUT_INTERFACE_BIT_EXT,
    };
    info.pNext = &library;
    info.flags = VK_PIPELINE_CREATE_LIBRARY_BIT_KHR;
    return create(device, recipe->cache, &info);
}

VkPipeline pipeline_link(struct gpu_device *device, const VkPipeline halves[2],
                         VkPipelineLayout layout)
{
    VkPipelineLibraryCreateInfoKHR libraries = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_LIBRARY_CREATE_INFO_KHR,
        .libraryCount = 2,
        .pLibraries = halves,
    };
    VkGraphicsPipelineCreateInfo info = { .sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
                                          .pNext = &libraries,
                                          .layout = layout };
    return halves[0] && halves[1] ? create(device, VK_NULL_HANDLE, &info) : VK_NULL_HANDLE;
}

static VkPipeline compile(struct gpu_device *device, const struct pipeline_recipe *recipe)
{
    const struct gpu_vertex_input *input = &recipe->key->input;
    const struct gpu_output *output = &recipe->key->output;
    VkVertexInputBindingDescription bindings[MAX_VERTEX_INPUTS];
    VkVertexInputAttributeDescription attributes[MAX_VERTEX_INPUTS];
    for (uint32_t i = 0; i < MAX_VERTEX_INPUTS; i++) {
        const struct gpu_attribute *from = &input->attributes[i];
        bindings[i] =
            (VkVertexInputBindingDescription){ .binding = i, .stride = input->strides[i] };
        attributes[i] = (VkVertexInputAttributeDescription){
            .location = i, .binding = from->binding, .format = from->format, .offset = from->offset
        };
    }
    VkSpecializationMapEntry entries[PROGRAM_CONSTANTS];
    for (uint32_t i = 0; i < PROGRAM_CONSTANTS; i++)
        entries[i] = (VkSpecializationMapEntry){ .constantID = i,
                                                 .offset = i * sizeof(uint32_t),
                                                 .size = sizeof(uint32_t) };
    VkSpecializationInfo constants = { .mapEntryCount = ARRAY_SIZE(entries),
                                       .pMapEntries = entries,
                                       .dataSize = PROGRAM_CONSTANTS * sizeof(uint32_t),
                                       .pData = recipe->constants };
    static const VkShaderStageFlagBits kinds[] = { VK_SHADER_STAGE_VERTEX_BIT,
                                                   VK_SHADER_STAGE_FRAGMENT_BIT,
                                                   VK_SHADER_STAGE_GEOMETRY_BIT };
    VkPipelineShaderStageCreateInfo stages[ARRAY_SIZE(kinds)];
    for (size_t i = 0; i < ARRAY_SIZE(stages); i++)
        stages[i] = (VkPipelineShaderStageCreateInfo){
            .sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
            .stage = recipe->part == PIXEL_HALF ? VK_SHADER_STAGE_FRAGMENT_BIT : kinds[i],
            .module = recipe->modules[i],
            .pName = "main",
            .pSpecializationInfo = recipe->constants ? &constants : NULL,
        };
    VkSampleMask sample_mask[2] = { ~output->masked_samples, UINT32_MAX };
    VkPipelineDepthStencilStateCreateInfo depth_stencil = depth_stencil_state(output);
    VkPipelineColorBlendAttachmentState blend = blend_state(output);
    VkPipelineVertexInputStateCreateInfo vertex_input = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO,
        .vertexBindingDescriptionCount = input->binding_count,
        .pVertexBindingDescriptions = bindings,
        .vertexAttributeDescriptionCount = input->attribute_count,
        .pVertexAttributeDescriptions = attributes
    };
    VkPipelineInputAssemblyStateCreateInfo assembly = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO,
        .topology = output->topology
    };
    VkPipelineViewportStateCreateInfo viewport = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO,
        .viewportCount = 1,
        .scissorCount = 1
    };
    VkPipelineRasterizationStateCreateInfo raster = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO,
        .depthClampEnable = output->depth_clamp,
        .cullMode = output->cull_mode,
        .frontFace = VK_FRONT_FACE_CLOCKWISE,
        .lineWidth = 1
    };
    VkPipelineMultisampleStateCreateInfo multisample = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO,
        .rasterizationSamples = output->samples,
        .pSampleMask = sample_mask
    };
    VkPipelineColorBlendStateCreateInfo blending = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO,
        .attachmentCount = 1,
        .pAttachments = &blend
    };
    VkPipelineDynamicStateCreateInfo dynamic = dynamic_state(device, recipe);
    VkGraphicsPipelineCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
        .stageCount = recipe->module_count,
        .pStages = stages,
        .pVertexInputState = &vertex_input,
        .pInputAssemblyState = &assembly,
        .pViewportState = &viewport,
        .pRasterizationState = &raster,
        .pMultisampleState = &multisample,
        .pDepthStencilState = &depth_stencil,
        .pColorBlendState = &blending,
        .pDynamicState = &dynamic,
        .layout = recipe->layout,
        .renderPass = recipe->render_pass,
    };
    return recipe->part == WHOLE_PIPELINE ? create(device, recipe->cache, &info)
                                          : create_half(device, recipe, info);
}

VkPipeline pipeline_create(struct gpu_device *device, const struct pipeline_recipe *recipe)
{
    bool complete = recipe->render_pass;
    for (uint32_t i = 0; i < recipe->module_count; i++)
        complete &= recipe->modules[i] != VK_NULL_HANDLE;
    VkPipeline pipeline = complete ? compile(device, recipe) : VK_NULL_HANDLE;
    for (size_t i = 0; i < ARRAY_SIZE(recipe->modules); i++)
        VK_DESTROY(device, vkDestroyShaderModule, recipe->modules[i]);
    return pipeline;
}

struct gpu_output pipeline_static_part(const struct gpu_adapter *adapter,
                                       const struct gpu_output *output)
{
    bool dynamic_mask = adapter->features.dynamic_sample_mask;
    bool points = output->topology == VK_PRIMITIVE_TOPOLOGY_POINT_LIST;
    return (struct gpu_output){ .color_format = output->color_format,
                                .depth_format = output->depth_format,
                                .samples = output->samples,
                                .topology =
                                    points ? output->topology : VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST,
                                .masked_samples = dynamic_mask ? 0 : output->masked_samples };
}

static void set_vertex_input(struct gpu_device *device, VkCommandBuffer commands,
                             const struct gpu_vertex_input *input)
{
    VkVertexInputBindingDescription2EXT bindings[MAX_VERTEX_INPUTS];
    VkVertexInputAttributeDescription2EXT attributes[MAX_VERTEX_INPUTS];
    for (uint32_t i = 0; i < MAX_VERTEX_INPUTS; i++) {
        const struct gpu_attribute *from = &input->attributes[i];
        bindings[i] = (VkVertexInputBindingDescription2EXT){
            .sType = VK_STRUCTURE_TYPE_VERTEX_INPUT_BINDING_DESCRIPTION_2_EXT,
            .binding = i,
            .stride = input->strides[i],
            .divisor = 1
        };
        attributes[i] = (VkVertexInputAttributeDescription2EXT){
            .sType = VK_STRUCTURE_TYPE_VERTEX_INPUT_ATTRIBUTE_DESCRIPTION_2_EXT,
            .location = i,
            .binding = from->binding,
            .format = from->format,
            .offset = from->offset
        };
    }
    VK_RECORD(device, vkCmdSetVertexInputEXT, commands, input->binding_count, bindings,
              input->attribute_count, attributes);
}

static bool same_blending(const struct gpu_output *a, const struct gpu_output *b)
{
    return a->blend == b->blend && a->blend_op == b->blend_op &&
           a->source_factor == b->source_factor && a->destination_factor == b->destination_factor;
}

static void set_blending(const struct gpu_device *device, VkCommandBuffer commands,
                         const struct gpu_output *output)
{
    VkPipelineColorBlendAttachmentState blend = blend_state(output);
    VkColorBlendEquationEXT equation = {
        .srcColorBlendFactor = blend.srcColorBlendFactor,
        .dstColorBlendFactor = blend.dstColorBlendFactor,
        .colorBlendOp = blend.colorBlendOp,
        .srcAlphaBlendFactor = blend.srcAlphaBlendFactor,
        .dstAlphaBlendFactor = blend.dstAlphaBlendFactor,
        .alphaBlendOp = blend.alphaBlendOp,
    };
    VK_RECORD(device, vkCmdSetColorBlendEnableEXT, commands, 0, 1, &blend.blendEnable);
    VK_RECORD(device, vkCmdSetColorBlendEquationEXT, commands, 0, 1, &equation);
}

void pipeline_set_state(struct gpu_device *device, VkCommandBuffer commands,
                        const struct gpu_pipeline_key *key, const struct gpu_pipeline_key *before)
{
#define CHANGED(field) (!before || before->output.field != output->field)
    const struct gpu_output *output = &key->output;
    if (!before || !bytes_equal(&before->input, &key->input, sizeof key->input))
        set_vertex_input(device, commands, &key->input);
    if (CHANGED(topology))
        VK_RECORD(device, vkCmdSetPrimitiveTopologyEXT, commands, output->topology);
    if (CHANGED(cull_mode))
        VK_RECORD(device, vkCmdSetCullModeEXT, commands, output->cull_mode);
    if (CHANGED(depth_clamp))
        VK_RECORD(device, vkCmdSetDepthClampEnableEXT, commands, output->depth_clamp);
    if (CHANGED(depth_test))
        VK_RECORD(device, vkCmdSetDepthTestEnableEXT, commands, output->depth_test);
    if (CHANGED(depth_write))
        VK_RECORD(device, vkCmdSetDepthWriteEnableEXT, commands, output->depth_write);
    if (CHANGED(depth_compare))
        VK_RECORD(device, vkCmdSetDepthCompareOpEXT, commands, output->depth_compare);
    if (CHANGED(stencil_test))
        VK_RECORD(device, vkCmdSetStencilTestEnableEXT, commands, output->stencil_test);
    if (output->stencil_test || !before)
        VK_RECORD(device, vkCmdSetStencilOpEXT, commands, VK_STENCIL_FACE_FRONT_AND_BACK,
                  output->stencil_fail, output->stencil_pass, output->stencil_depth_fail,
                  output->stencil_compare);
    if (!before || !same_blending(&before->output, output))
        set_blending(device, commands, output);
    if (CHANGED(write_mask))
        VK_RECORD(device, vkCmdSetColorWriteMaskEXT, commands, 0, 1,
                  &(VkColorComponentFlags){ output->write_mask });
    if (CHANGED(masked_samples) && device->adapter->features.dynamic_sample_mask) {
        VkSampleMask mask[2] = { ~output->masked_samples, UINT32_MAX };
        VK_RECORD(device, vkCmdSetSampleMaskEXT, commands, output->samples, mask);
    }
#undef CHANGED
}

static bool target_supported(const struct gpu *gpu, VkFormat format, uint32_t samples, bool color)
{
    return format <= VK_FORMAT_D32_SFLOAT_S8_UINT &&
           color == (format_aspects(format) == VK_IMAGE_ASPECT_COLOR_BIT) &&
           gpu_format_supported(gpu->device.adapter, format, GPU_USAGE_TARGET) &&
           gpu_sample_counts(gpu->device.adapter, format) & samples;
}

bool gpu_output_supported(const struct gpu *gpu, const struct gpu_output *output)
{
    uint32_t flags = output->depth_clamp | output->depth_test | output->depth_write |
                     output->stencil_test | output->blend;
    uint32_t operations = output->depth_compare | output->stencil_compare | output->stencil_fail |
                          output->stencil_depth_fail | output->stencil_pass;
    bool in_range = flags <= VK_TRUE && operations <= VK_COMPARE_OP_ALWAYS &&
                    output->cull_mode <= VK_CULL_MODE_BACK_BIT &&
                    output->blend_op <= VK_BLEND_OP_MAX &&
                    MAX(output->source_factor, output->destination_factor) <=
                        VK_BLEND_FACTOR_SRC_ALPHA_SATURATE &&
                    output->write_mask <= 0xf && __builtin_popcount(output->samples) == 1 &&
                    output->topology <= VK_PRIMITIVE_TOPOLOGY_TRIANGLE_FAN;
    const struct gpu_features *features = &gpu->device.adapter->features;
    return in_range && output->depth_clamp <= features->depth_clamp &&
           (output->topology != VK_PRIMITIVE_TOPOLOGY_TRIANGLE_FAN || features->fans) &&
           target_supported(gpu, output->color_format, output->samples, true) &&
           (!output->depth_format ||
            target_supported(gpu, output->depth_format, output->samples, false));
}
