/* A vertex program: inputs, then Direct3D's vertex stage, then the rasteriser's set-up. */
#include "vertex.h"

#include "formulas.h"
#include "programs.h"

/* The GPU fetches 16-bit values as unsigned fractions. */
static struct ir_value restore_shorts(struct ir_builder *b, struct ir_value fraction)
{
    struct ir_value bits = ir_round(b, ir_scale(b, fraction, 65535));
    return ir_select(b, ir_offset(b, bits, -32768), ir_offset(b, bits, -65536), bits);
}

struct ir_value vertex_input(const struct vertex *v, uint32_t index, struct ir_value absent)
{
    struct ir_builder *b = v->b;
    switch (v->key->inputs[index]) {
    case INPUT_ABSENT:
        return absent;
    case INPUT_UBYTE4:
        return ir_round(b, ir_scale(b, ir_input(b, index), 255));
    case INPUT_SHORT2:
        return ir_merge(b, ir_origin(b), restore_shorts(b, ir_input(b, index)), IR_XY);
    case INPUT_SHORT4:
        return restore_shorts(b, ir_input(b, index));
    default:
        return ir_input(b, index);
    }
}

static void set_defaults(struct vertex *v)
{
    for (uint32_t stage = 0; stage < STAGE_COUNT; stage++)
        v->ports[VARYING_TEXCOORD0 + stage] = ir_origin(v->b);
    v->ports[VARYING_DIFFUSE] = ir_one(v->b);
    v->ports[OUTPUT_POSITION] = ir_origin(v->b);
    v->ports[OUTPUT_POINT_SIZE] = ir_splat(ir_uniform(v->b, UNIFORM_POINT_SIZE), 0);
}

static void load_finished_vertex(struct vertex *v)
{
    v->ports[OUTPUT_POSITION] = vertex_input(v, 0, v->ports[OUTPUT_POSITION]);
    for (uint32_t varying = 0; varying <= VARYING_COVERAGE; varying++)
        v->ports[varying] = vertex_input(v, 1 + varying, v->ports[varying]);
}

static void measure_user_planes(struct vertex *v, uint32_t planes)
{
    struct ir_builder *b = v->b;
    FOR_EACH_BIT(plane, planes) {
        struct ir_value equation = ir_uniform(b, v->plane_slot + plane);
        struct ir_value distance = ir_dot4(b, v->plane_position, equation);
        enum ir_port port = VARYING_CLIP0 + plane / 4;
        vertex_set(v, port, ir_merge(b, v->ports[port], distance, 1U << plane % 4));
    }
}

static void run_vertex_stage(struct vertex *v, const struct shader *shader, uint32_t planes)
{
    struct ir_builder *b = v->b;
    if (shader)
        lower_vertex_shader(v, shader);
    else
        lower_fixed_function(v);
    measure_user_planes(v, planes);

    struct ir_value limits = ir_uniform(b, UNIFORM_POINT_SIZE);
    struct ir_value size = ir_splat(v->ports[OUTPUT_POINT_SIZE], 0);
    vertex_set(v, OUTPUT_POINT_SIZE, ir_clamp(b, size, ir_splat(limits, 1), ir_splat(limits, 2)));
}

struct program *lower_vertex_program(const struct shading_key *key, const struct shader *shader,
                                     uint32_t varyings)
{
    struct ir_builder b;
    ir_begin(&b, SHADER_VERTEX);
    struct vertex v = { .b = &b, .key = &key->vertex, .features = key->pixel.features };
    enum vertex_mode mode = key->vertex.mode;

    set_defaults(&v);
    if (mode == VERTEX_MODE_FINISHED)
        load_finished_vertex(&v);
    else
        run_vertex_stage(&v, shader, key->pixel.clip_planes);

    uint32_t outputs = 1U << OUTPUT_POSITION;
    if (mode == VERTEX_MODE_EVALUATED) {
        outputs |= v.written;
    } else {
        lower_raster_setup(&v);
        outputs |= varyings | (mode == VERTEX_MODE_POINTS ? 1U << OUTPUT_POINT_SIZE : 0);
    }
    FOR_EACH_BIT(port, outputs)
        ir_output(&b, port, v.ports[port]);
    return ir_finish(&b);
}
