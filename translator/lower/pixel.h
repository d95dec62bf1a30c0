/* What the files that make a pixel program share. */
#pragma once
#include "ir/builder.h"
#include "scaled_art.h"
#include "shading_key.h"
#include "uniforms.h"

struct pixel {
    struct ir_builder *b;
    const struct pixel_key *key;
    struct ir_value colors[2]; /* diffuse and specular */
    struct art_steps art;      /* under PIXEL_SCALED_ART */
};

static inline bool stage_is_art(const struct pixel *p, uint32_t stage)
{
    const struct sampler_key *sampler = &p->key->stages[stage].sampler;
    return p->key->features & PIXEL_SCALED_ART && sampler->kind == TEXTURE_KIND_2D &&
           !sampler->divisor;
}

/* A stage's coordinates as the vertices gave them. */
struct ir_value pixel_coordinates(const struct pixel *p, uint32_t stage);
/* Likewise, after the division that D3DTTFF_PROJECTED asks for. */
struct ir_value pixel_projected_coordinates(const struct pixel *p, uint32_t stage);

/* A filtered texel, whatever the format and address modes; (0, 0, 0, 1) without a texture. */
struct ir_value sample_stage(const struct pixel *p, uint32_t stage, struct ir_value at);
/* `at`, moved by the stage's bump matrix applied to bump.xy. */
struct ir_value bump_coordinates(const struct pixel *p, uint32_t stage, struct ir_value at,
                                 struct ir_value bump);
/* The factor that the stage's scale and offset make of bump.z. */
struct ir_value bump_luminance(const struct pixel *p, uint32_t stage, struct ir_value bump);

/* Both give the colour ahead of fog. */
struct ir_value lower_cascade(const struct pixel *p);
struct ir_value lower_pixel_shader(const struct pixel *p, const struct shader *shader);

static inline struct ir_value stage_uniform(const struct pixel *p, uint32_t stage,
                                            enum stage_slot slot)
{
    return ir_uniform(p->b, UNIFORM_STAGES + stage * STAGE_SLOTS + slot);
}
