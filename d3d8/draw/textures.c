/* The images and samplers of the stages that the pixel program samples. */
#include "context.h"

static NOINLINE struct gpu_sampler translate_sampler(const struct device *dev, uint32_t stage)
{
    struct stage_sampler from = shading_stage_sampler(dev, stage);

    struct gpu_sampler sampler = {
        .mag_filter = from.mag_filter == D3DTEXF_LINEAR ? VK_FILTER_LINEAR : VK_FILTER_NEAREST,
        .min_filter = from.min_filter == D3DTEXF_LINEAR ? VK_FILTER_LINEAR : VK_FILTER_NEAREST,
        .mip_filter = from.mip_filter == D3DTEXF_LINEAR ? VK_SAMPLER_MIPMAP_MODE_LINEAR
                                                        : VK_SAMPLER_MIPMAP_MODE_NEAREST,
        .mipmapped = from.mip_filter != D3DTEXF_NONE,
        .top_level = from.top_level,
        .anisotropy = from.anisotropy,
        .lod_bias = (int16_t)(from.lod_bias * GPU_LOD_STEPS),
    };
    /* Wrap, mirror and clamp are in Vulkan's order. */
    for (size_t axis = 0; axis < ARRAY_SIZE(sampler.address); axis++)
        sampler.address[axis] = from.address[axis] - D3DTADDRESS_WRAP;
    return sampler;
}

void textures_bind(struct device *dev, bool samplers_changed)
{
    struct draw_context *context = dev->draw;
    const struct shading *shading = context->shading;
    for (uint32_t stage = 0; stage < shading->texture_count; stage++) {
        struct gpu_texture *bound = &context->textures[stage];
        struct texture *texture = dev->state.textures[stage];
        uint32_t kind = shading->programs[SHADER_PIXEL]->texture_kinds[stage];
        if (!texture || texture->kind != kind) {
            *bound = (struct gpu_texture){ .kind = kind };
            context->sampled_levels[stage] = 0;
            continue;
        }
        bound->image = texture_image(texture);
        bound->kind = kind;
        uint32_t levels = texture->levels << 8 | texture->lod;
        if (samplers_changed || levels != context->sampled_levels[stage]) {
            bound->sampler = translate_sampler(dev, stage);
            context->sampled_levels[stage] = levels;
        }
    }
    gpu_set_textures(dev->gpu, context->textures, shading->texture_count);
}
