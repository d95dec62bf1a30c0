/* Fixed-function vertices: transformation, blending, tweening, coordinates, fog and point size. */
#include "formulas.h"
#include "lighting.h"
#include "vertex.h"

/* A matrix in the uniforms: the `index`th of `count` from slot `first`, or just that first one. */
struct matrix {
    uint32_t first, rows;
    uint32_t count;
    struct ir_value index;
};

static struct matrix matrix_at(uint32_t first, uint32_t rows)
{
    return (struct matrix){ .first = first, .rows = rows };
}

static struct ir_value matrix_row(struct ir_builder *b, const struct matrix *matrix, uint32_t row)
{
    if (!matrix->count)
        return ir_uniform(b, matrix->first + row);
    struct ir_value index =
        ir_mad(b, matrix->index, ir_scalar(b, (float)matrix->rows), ir_scalar(b, (float)row));
    return ir_uniform_indexed(b, matrix->first, matrix->count * matrix->rows, index);
}

/* Sums from x to w, as dp4 does, so that a shader with the same matrix gets the same depth. */
static struct ir_value transform(struct ir_builder *b, struct ir_value vector, struct matrix matrix)
{
    struct ir_value sum = IR_ZERO;
    for (uint32_t row = 0; row < matrix.rows; row++)
        sum = ir_mad(b, ir_splat(vector, row), matrix_row(b, &matrix, row), sum);
    return sum;
}

/* ---- Position and normal ---- */

static struct ir_value tweened_input(const struct vertex *v, uint32_t first, uint32_t second)
{
    struct ir_builder *b = v->b;
    struct ir_value from = vertex_input(v, first, IR_ZERO);
    if (!v->key->tween || !v->key->inputs[second])
        return from;
    struct ir_value factor = ir_splat(ir_uniform(b, UNIFORM_VERTEX_FACTORS), 0);
    return ir_lerp(b, from, vertex_input(v, second, IR_ZERO), factor);
}

/* The bytes in memory order, held to the matrices that the block has. The last of those is an
 * identity, like all that were left out. */
static struct ir_value blend_indices(const struct vertex *v, uint32_t matrix_count)
{
    struct ir_builder *b = v->b;
    struct ir_value indices = vertex_input(v, REGISTER_INDICES, IR_ZERO);
    if (v->key->inputs[REGISTER_INDICES] == INPUT_COLOR)
        indices = ir_scale(b, ir_swizzle(indices, "zyxw"), 255);
    return ir_clamp(b, ir_round(b, indices), IR_ZERO, ir_scalar(b, (float)matrix_count - 1));
}

static struct ir_value blend(const struct vertex *v, struct ir_value vector, uint32_t first,
                             uint32_t rows)
{
    struct ir_builder *b = v->b;
    uint32_t indexed = v->key->indexed_steps * INDEXED_WORLD_STEP;
    struct ir_value indices = indexed ? blend_indices(v, indexed) : IR_ZERO;
    struct ir_value weights = vertex_input(v, REGISTER_WEIGHTS, IR_ZERO);

    struct ir_value sum = IR_ZERO;
    struct ir_value remainder = ir_one(b);
    for (uint32_t i = 0; i < v->key->blend_matrices; i++) {
        struct matrix matrix = indexed
                                   ? (struct matrix){ first, rows, indexed, ir_splat(indices, i) }
                                   : matrix_at(first + i * rows, rows);
        struct ir_value weight = i + 1 < v->key->blend_matrices ? ir_splat(weights, i) : remainder;
        sum = ir_mad(b, transform(b, vector, matrix), weight, sum);
        remainder = ir_sub(b, remainder, weight);
    }
    return sum;
}

static struct camera_space transform_vertex(struct vertex *v)
{
    struct ir_builder *b = v->b;
    struct ir_value position = tweened_input(v, REGISTER_POSITION, REGISTER_POSITION2);
    position = ir_merge(b, position, ir_one(b), IR_W);
    struct ir_value normal = tweened_input(v, REGISTER_NORMAL, REGISTER_NORMAL2);

    struct camera_space camera;
    struct ir_value clip;
    if (v->key->blend_matrices) {
        camera.position = blend(v, position, UNIFORM_BLEND_TO_CAMERA, MATRIX_ROWS);
        camera.normal = blend(v, normal, UNIFORM_BLEND_NORMAL_MATRICES, NORMAL_MATRIX_ROWS);
        clip = transform(b, camera.position, matrix_at(UNIFORM_PROJECTION, MATRIX_ROWS));
    } else {
        camera.position = transform(b, position, matrix_at(UNIFORM_TO_CAMERA, MATRIX_ROWS));
        camera.normal = transform(b, normal, matrix_at(UNIFORM_NORMAL_MATRIX, NORMAL_MATRIX_ROWS));
        clip = transform(b, position, matrix_at(UNIFORM_TO_CLIP, MATRIX_ROWS));
    }
    if (v->key->normalize)
        camera.normal = ir_normalize(b, camera.normal);

    vertex_set(v, OUTPUT_POSITION, clip);
    v->plane_slot = UNIFORM_CAMERA_PLANES;
    v->plane_position = camera.position;
    return camera_space(b, v->key, camera.position, camera.normal);
}

/* A normal shrinks as it is interpolated, and games that scale theirs count on the length. */
static void leave_lighting_to_pixels(struct vertex *v, const struct camera_space *camera)
{
    struct ir_builder *b = v->b;
    struct ir_value length = ir_sqrt(b, ir_dot3(b, camera->normal, camera->normal));
    vertex_set(v, VARYING_CAMERA_POSITION, camera->position);
    vertex_set(v, VARYING_NORMAL, ir_merge(b, camera->normal, length, IR_W));
}

/* ---- Texture coordinates ---- */

static struct ir_value coordinate_source(const struct vertex *v, const struct camera_space *camera,
                                         uint32_t source)
{
    struct ir_builder *b = v->b;
    if (source < GENERATE_NORMAL)
        return vertex_input(v, REGISTER_TEXCOORD0 + source, ir_origin(b));

    struct ir_value generated = source == GENERATE_NORMAL ? camera->normal : camera->position;
    if (source == GENERATE_REFLECTION) {
        struct ir_value twice = ir_scale(b, ir_dot3(b, camera->to_eye, camera->normal), 2);
        generated = ir_mad(b, camera->normal, twice, ir_negate(camera->to_eye));
    }
    return ir_merge(b, generated, ir_one(b), IR_W);
}

static struct ir_value apply_texture_matrix(const struct vertex *v, uint32_t stage,
                                            struct ir_value input)
{
    struct ir_builder *b = v->b;
    const struct coordinate_key *key = &v->key->coordinates[stage];
    /* A 1 follows the last component, so the next row of the matrix is the translation. */
    uint32_t first = UNIFORM_TEXTURE_MATRICES + stage * MATRIX_ROWS;
    struct ir_value output = transform(b, input, matrix_at(first, key->input_size));
    if (key->input_size < MATRIX_ROWS)
        output = ir_add(b, output, ir_uniform(b, first + key->input_size));
    /* No Windows driver has one-dimensional coordinates: ATI's take COUNT1 as COUNT2. */
    return ir_merge(b, ir_origin(b), output, ((1U << key->output_size) - 1) | IR_XY);
}

static struct ir_value stage_coordinates(const struct vertex *v, const struct camera_space *camera,
                                         uint32_t stage)
{
    const struct coordinate_key *key = &v->key->coordinates[stage];
    struct ir_value at = coordinate_source(v, camera, key->source);
    if (key->input_size)
        at = apply_texture_matrix(v, stage, at);
    if (v->key->projected_stages >> stage & 1)
        at = ir_merge(v->b, at, ir_splat(at, key->output_size - 1), IR_W);
    return at;
}

/* ---- What depends on the distance from the eye ---- */

static struct ir_value eye_distance(struct ir_builder *b, struct ir_value position)
{
    return ir_sqrt(b, ir_dot3(b, position, position));
}

static struct ir_value vertex_fog(const struct vertex *v, struct ir_value position)
{
    struct ir_builder *b = v->b;
    if (v->key->fog_mode == FOG_NONE)
        return ir_saturate(b, ir_splat(vertex_input(v, REGISTER_SPECULAR, IR_ZERO), 3));
    struct ir_value distance =
        v->key->range_fog ? eye_distance(b, position) : ir_abs(b, ir_splat(position, 2));
    return fog_factor(b, v->key->fog_mode, ir_uniform(b, UNIFORM_VERTEX_FOG), distance);
}

static struct ir_value point_size(const struct vertex *v, struct ir_value position)
{
    struct ir_builder *b = v->b;
    struct ir_value size = vertex_input(v, REGISTER_POINT_SIZE, v->ports[OUTPUT_POINT_SIZE]);
    if (!v->key->point_scale)
        return size;
    struct ir_value scale = ir_uniform(b, UNIFORM_POINT_SCALE);
    struct ir_value divisor = quadratic(b, scale, eye_distance(b, position));
    return ir_mul(b, ir_mul(b, size, ir_splat(scale, 3)), ir_rsq(b, ir_max(b, divisor, IR_ZERO)));
}

void lower_fixed_function(struct vertex *v)
{
    struct ir_builder *b = v->b;
    struct camera_space camera = { 0 };
    if (v->key->transformed)
        vertex_set(v, OUTPUT_POSITION, vertex_input(v, REGISTER_POSITION, ir_origin(b)));
    else
        camera = transform_vertex(v);

    vertex_set(v, VARYING_DIFFUSE, vertex_input(v, REGISTER_DIFFUSE, ir_one(b)));
    vertex_set(v, VARYING_SPECULAR, vertex_input(v, REGISTER_SPECULAR, IR_ZERO));
    if (v->features & PIXEL_LIGHTING)
        leave_lighting_to_pixels(v, &camera);
    else if (v->key->lighting)
        lower_lighting(b, v->key, &camera, &v->ports[VARYING_DIFFUSE]);

    struct ir_value fog = vertex_fog(v, camera.position);
    vertex_set(v, VARYING_FOG, fog);
    vertex_set(v, VARYING_SPECULAR, ir_merge(b, v->ports[VARYING_SPECULAR], fog, IR_W));
    vertex_set(v, OUTPUT_POINT_SIZE, point_size(v, camera.position));
    FOR_EACH_BIT(stage, v->key->coordinate_stages)
        vertex_set(v, VARYING_TEXCOORD0 + stage, stage_coordinates(v, &camera, stage));
}
