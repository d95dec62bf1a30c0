/* The enabled lights, in camera space. */
#include "derive.h"
#include "keys.h"

#include <math.h>

static struct vec4 color_value(D3DCOLORVALUE color)
{
    return (struct vec4){ color.r, color.g, color.b, 0 };
}

void derive_ambient(const struct shading_inputs *inputs, struct vec4 *values)
{
    const struct state *state = inputs->state;
    struct vec4 ambient = unpack_color(state->render[D3DRS_AMBIENT].u);
    __m128 sum = _mm_setr_ps(ambient.x, ambient.y, ambient.z, 0);
    for (uint32_t i = inputs->first_light; i < lights_end(inputs); i++)
        if (light_kind(state->lights[i]) == LIGHT_DIRECTIONAL)
            sum += _mm_loadu_ps(&state->lights[i]->Ambient.r);
    sum[3] = state->material.Power;
    vector_store(&values[UNIFORM_AMBIENT], sum);
    values[UNIFORM_STORED_LIGHTS] =
        (struct vec4){ .x = (float)inputs->stored_lights, .y = (float)state->light_count };
}

static __m128 to_camera(D3DVECTOR vector, float w, const struct matrix *view)
{
    return vector_transform(_mm_setr_ps(vector.x, vector.y, vector.z, w), view);
}

/* The C library's takes as long as the rest of a light, so a cone within the range that the manual
 * allows gets Taylor's series, which is exact to 1e-8 there. */
static float half_angle_cosine(float angle)
{
    double squared = 0.25 * angle * angle, sum = 1;
    if (!(squared <= 2.5))
        return cosf(0.5F * angle);
#pragma GCC unroll 6
    for (int n = 12; n > 0; n -= 2)
        sum = 1 - sum * squared * (1.0 / (n * (n - 1)));
    return (float)sum;
}

static struct vec4 spot_cone(const D3DLIGHT8 *light, bool soft)
{
    float theta = light->Theta;
    if (soft && theta >= 0.99F * light->Phi)
        theta = 0.5F * light->Phi;
    /* The inner cone is fully lit, even if it is the wider one. */
    float inner = half_angle_cosine(theta), outer = half_angle_cosine(light->Phi);
    outer = MIN(outer, inner);
    return (struct vec4){ outer, 1 / held_to(inner - outer, 1e-18F, 2), light->Falloff, 0 };
}

static void derive_light(const struct shading_inputs *inputs, const D3DLIGHT8 *light,
                         const struct matrix *view, struct vec4 slots[LIGHT_SLOTS])
{
    enum light_kind kind = light_kind(light);
    slots[LIGHT_DIFFUSE] = color_value(light->Diffuse);
    slots[LIGHT_SPECULAR] = color_value(light->Specular);
    if (kind != LIGHT_POINT)
        vector_store(&slots[kind == LIGHT_SPOT ? LIGHT_AXIS : LIGHT_POSITION],
                     -vector_normalize(to_camera(light->Direction, 0, view)));
    if (kind == LIGHT_DIRECTIONAL)
        return;

    vector_store(&slots[LIGHT_POSITION], to_camera(light->Position, 1, view));
    float range = held_to(light->Range, 0, 1e19F);
    slots[LIGHT_POSITION].w = range * range;
    slots[LIGHT_AMBIENT] = color_value(light->Ambient);
    /* With no attenuation at all a light is blinding, but its sums must stay finite. */
    slots[LIGHT_ATTENUATION] = (struct vec4){ held_to(light->Attenuation0, 1e-18F, 1e36F),
                                              light->Attenuation1, light->Attenuation2, 0 };
    if (kind == LIGHT_SPOT)
        slots[LIGHT_CONE] = spot_cone(light, inputs->options->soft_spots);
}

void derive_lights(const struct shading_inputs *inputs, struct vec4 *values)
{
    const struct state *state = inputs->state;
    struct matrix view = matrix_load(&state->view);
    struct vec4 *slots = &values[UNIFORM_LIGHTS];
    for (uint32_t kind = 0; kind < LIGHT_KIND_COUNT; kind++) {
        for (uint32_t i = inputs->first_light; i < lights_end(inputs); i++) {
            if (light_kind(state->lights[i]) != kind)
                continue;
            derive_light(inputs, state->lights[i], &view, slots);
            slots += LIGHT_SLOTS;
        }
    }
}

void lights_store(const struct shading_inputs *inputs, struct vec4 *storage)
{
    const struct state *state = inputs->state;
    struct matrix view = matrix_load(&state->view);
    for (uint32_t i = 0; i < state->light_count; i++) {
        bool directional = light_kind(state->lights[i]) == LIGHT_DIRECTIONAL;
        struct vec4 slots[LIGHT_SLOTS] = { [LIGHT_CONE] = { -1, 1, 0, directional ? -1 : 0 } };
        derive_light(inputs, state->lights[i], &view, slots);
        memcpy(storage + (size_t)i * LIGHT_SLOTS, slots, sizeof slots);
    }
}
