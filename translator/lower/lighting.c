/* Fixed-function lighting, in camera space:
 *
 *   diffuse  = Me + Ma * (ambient + sum of k * La) + Md * sum of k * Ld * max(N.L, 0)
 *   specular = Ms * sum of k * Ls * max(N.H, 0)^power
 *
 * where k is a light's attenuation times its spot factor. Nothing is clamped here. */
#include "lighting.h"

#include "formulas.h"
#include "uniforms.h"

struct light_sums {
    struct ir_value ambient, diffuse, specular;
};

/* A light is the first of its uniform slots, or else this: each of those in storage, which may be
 * of any kind. */
enum { STORED_LIGHT = UNIFORM_SLOT_COUNT };

static struct ir_value light_slot(struct ir_builder *b, uint32_t light, enum light_slot slot)
{
    return light == STORED_LIGHT ? ir_item(b, slot) : ir_uniform(b, light + slot);
}

/* How one light meets one point. */
struct incidence {
    struct ir_value to_light; /* a unit vector */
    struct ir_value strength;
};

static struct incidence point_incidence(struct ir_builder *b, uint32_t light,
                                        struct ir_value position)
{
    struct ir_value origin = light_slot(b, light, LIGHT_POSITION);
    struct ir_value offset = ir_sub(b, origin, position);
    struct ir_value squared = ir_dot3(b, offset, offset);
    struct ir_value inverse = ir_rsq(b, squared);
    struct ir_value distance = ir_mul(b, squared, inverse);
    struct ir_value divisor = quadratic(b, light_slot(b, light, LIGHT_ATTENUATION), distance);
    struct ir_value in_range = ir_sub(b, ir_splat(origin, 3), squared);
    return (struct incidence){
        .to_light = ir_mul(b, offset, inverse),
        .strength = ir_select(b, in_range, ir_rcp(b, divisor), IR_ZERO),
    };
}

static struct ir_value spot_factor(struct ir_builder *b, uint32_t light, struct ir_value to_light)
{
    struct ir_value cone = light_slot(b, light, LIGHT_CONE);
    struct ir_value rho = ir_dot3(b, to_light, light_slot(b, light, LIGHT_AXIS));
    struct ir_value inward = ir_mul(b, ir_sub(b, rho, ir_splat(cone, 0)), ir_splat(cone, 1));
    return ir_positive_power(b, ir_saturate(b, inward), ir_splat(cone, 2));
}

static struct incidence light_incidence(struct ir_builder *b, enum light_kind kind, uint32_t light,
                                        struct ir_value position)
{
    if (kind == LIGHT_DIRECTIONAL)
        return (struct incidence){ light_slot(b, light, LIGHT_POSITION), ir_one(b) };
    struct incidence incidence = point_incidence(b, light, position);
    if (kind == LIGHT_SPOT)
        incidence.strength =
            ir_mul(b, incidence.strength, spot_factor(b, light, incidence.to_light));
    return incidence;
}

static struct incidence stored_incidence(struct ir_builder *b, struct ir_value position)
{
    struct incidence spot = light_incidence(b, LIGHT_SPOT, STORED_LIGHT, position);
    struct incidence far = light_incidence(b, LIGHT_DIRECTIONAL, STORED_LIGHT, position);
    struct ir_value is_near = ir_splat(ir_item(b, LIGHT_CONE), 3);
    return (struct incidence){ ir_select(b, is_near, spot.to_light, far.to_light),
                               ir_select(b, is_near, spot.strength, far.strength) };
}

static struct ir_value highlight(struct ir_builder *b, const struct camera_space *camera,
                                 struct ir_value to_light)
{
    struct ir_value halfway = ir_normalize(b, ir_add(b, camera->to_eye, to_light));
    struct ir_value power = ir_splat(ir_uniform(b, UNIFORM_AMBIENT), 3);
    return ir_positive_power(b, ir_dot3(b, camera->normal, halfway), power);
}

static void add_light(struct ir_builder *b, const struct vertex_key *key,
                      const struct camera_space *camera, enum light_kind kind, uint32_t light,
                      struct light_sums *sums)
{
    struct incidence ray = light == STORED_LIGHT
                               ? stored_incidence(b, camera->position)
                               : light_incidence(b, kind, light, camera->position);
    /* A directional light's share is in UNIFORM_AMBIENT. */
    if (kind != LIGHT_DIRECTIONAL)
        sums->ambient = ir_mad(b, light_slot(b, light, LIGHT_AMBIENT), ray.strength, sums->ambient);
    if (!key->inputs[REGISTER_NORMAL])
        return;

    struct ir_value facing = ir_max(b, ir_dot3(b, camera->normal, ray.to_light), IR_ZERO);
    sums->diffuse = ir_mad(b, light_slot(b, light, LIGHT_DIFFUSE), ir_mul(b, facing, ray.strength),
                           sums->diffuse);
    if (!key->specular)
        return;

    struct ir_value shine = ir_mul(b, highlight(b, camera, ray.to_light), ray.strength);
    sums->specular = ir_mad(b, light_slot(b, light, LIGHT_SPECULAR),
                            ir_if_positive(b, facing, shine, IR_ZERO), sums->specular);
}

static void add_stored_lights(struct ir_builder *b, const struct vertex_key *key,
                              const struct camera_space *camera, struct light_sums *sums)
{
    struct light_sums each = { 0 };
    add_light(b, key, camera, LIGHT_SPOT, STORED_LIGHT, &each);
    struct ir_value range = ir_uniform(b, UNIFORM_STORED_LIGHTS);
    sums->diffuse = ir_sum(b, each.diffuse, range, LIGHT_SLOTS);
    sums->specular = ir_sum(b, each.specular, range, LIGHT_SLOTS);
    sums->ambient = ir_add(b, sums->ambient, ir_sum(b, each.ambient, range, LIGHT_SLOTS));
}

struct camera_space camera_space(struct ir_builder *b, const struct vertex_key *key,
                                 struct ir_value position, struct ir_value normal)
{
    struct ir_value to_eye =
        key->local_viewer ? ir_negate(ir_normalize(b, position)) : ir_vector(b, 0, 0, -1, 0);
    return (struct camera_space){ position, normal, to_eye };
}

void lower_lighting(struct ir_builder *b, const struct vertex_key *key,
                    const struct camera_space *camera, struct ir_value colors[2])
{
    struct light_sums sums = { .ambient = ir_uniform(b, UNIFORM_AMBIENT) };
    if (key->lighting == LIGHTING_STORED)
        add_stored_lights(b, key, camera, &sums);
    uint32_t light = UNIFORM_LIGHTS;
    for (uint32_t kind = 0; kind < LIGHT_KIND_COUNT; kind++)
        for (uint32_t i = 0; i < key->lights[kind]; i++, light += LIGHT_SLOTS)
            add_light(b, key, camera, kind, light, &sums);

    struct ir_value material[MATERIAL_COLOR_COUNT];
    for (uint32_t i = 0; i < MATERIAL_COLOR_COUNT; i++) {
        enum material_source source = key->material_sources[i];
        material[i] = source == FROM_MATERIAL ? ir_uniform(b, UNIFORM_MATERIAL + i)
                                              : colors[source - FROM_VERTEX_DIFFUSE];
    }

    struct ir_value lit =
        ir_mad(b, material[MATERIAL_AMBIENT], sums.ambient, material[MATERIAL_EMISSIVE]);
    lit = ir_mad(b, material[MATERIAL_DIFFUSE], sums.diffuse, lit);
    colors[0] = ir_merge(b, material[MATERIAL_DIFFUSE], lit, IR_XYZ);
    /* Without highlights the vertex keeps its own specular colour. */
    if (key->specular)
        colors[1] =
            ir_merge(b, colors[1], ir_mul(b, material[MATERIAL_SPECULAR], sums.specular), IR_XYZ);
}
