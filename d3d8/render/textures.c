/* The images and samplers of the stages that the pixel program samples. */
#include "steps.h"

/* The signature of an empty stage. That of a texture is larger, and 0 is none. */
enum { NO_TEXTURE = 1 };

static struct gpu_sampler translate_sampler(const struct renderer *renderer, uint32_t stage)
{
    struct stage_sampler from = shading_stage_sampler(&renderer->inputs, stage);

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

static NOINLINE void update_sampler(const struct renderer *renderer, uint32_t stage, bool has_image)
{
    gpu_set_sampler(renderer->gpu, stage,
                    has_image ? translate_sampler(renderer, stage) : (struct gpu_sampler){ 0 });
}

void textures_bind(struct renderer *renderer, uint32_t dirty)
{
    const struct shading *shading = renderer->shading;
    struct gpu *gpu = renderer->gpu;
    if (dirty & SAMPLER_INPUTS)
        memset(renderer->sampler_for, 0, sizeof renderer->sampler_for);
    for (uint32_t stage = 0; stage < shading->texture_count; stage++) {
        struct texture *texture = renderer->inputs.state->textures[stage];
        uint32_t kind = shading->programs[SHADER_PIXEL]->texture_kinds[stage];
        struct gpu_image *image = texture && texture->kind == kind ? texture_image(texture) : NULL;
        uint32_t signature =
            image ? texture->sampling_class << 16 | texture->levels << 8 | texture->lod
                  : NO_TEXTURE;
        if (UNLIKELY(signature != renderer->sampler_for[stage])) {
            renderer->sampler_for[stage] = signature;
            update_sampler(renderer, stage, image != NULL);
        }
        gpu_set_image(gpu, stage, image, kind);
    }
    if (gpu_end_textures(gpu, shading->texture_count))
        renderer->stale |= STALE_VERTEX_UNIFORMS;
}
