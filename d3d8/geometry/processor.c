#include "processor.h"

#include "fetch.h"
#include "vector.h"

/* Games need a few dozen. The cache starts afresh when it has more than this. */
enum { MAX_CACHED_PROGRAMS = 512 };

struct program_key {
    struct shading_key shading;
    uint64_t ports;
};

struct cpu_program {
    struct program_key key;
    uint32_t ports;
    struct evaluator *evaluator;
    struct uniform_plan plan;
};

static void destroy_program(struct cpu_program *program)
{
    if (!program)
        return;
    evaluator_destroy(program->evaluator);
    uniform_plan_destroy(&program->plan);
    free(program);
}

void processor_forget(struct workspace *workspace)
{
    struct cpu_program *program;
    for (uint32_t cursor = 0; (program = hash_table_next(&workspace->programs, &cursor));)
        destroy_program(program);
    hash_table_clear(&workspace->programs);
}

static bool compile_program(struct geometry *geometry, struct cpu_program *program)
{
    const struct shading_key *key = &program->key.shading;
    const struct shader *shaders[2];
    shading_key_shaders(geometry->inputs->state, key, shaders);
    struct program *lowered[2];
    if (!shading_lower(key, shaders, lowered))
        return false;

    uint32_t ports = (uint32_t)program->key.ports;
    if (ports & PORTS_FOR_PIXELS)
        ports |= lowered[SHADER_PIXEL]->varyings;
    program->ports = ports & lowered[SHADER_VERTEX]->outputs;
    program->evaluator = evaluator_create(lowered[SHADER_VERTEX], program->ports);
    bool compiled =
        program->evaluator && uniform_plan_add(&program->plan, geometry->inputs->state,
                                               geometry->uniforms, lowered[SHADER_VERTEX]);
    program_destroy(lowered[SHADER_VERTEX]);
    program_destroy(lowered[SHADER_PIXEL]);
    return compiled;
}

static struct cpu_program *find_program(struct geometry *geometry, const struct program_key *key)
{
    struct hash_table *programs = &geometry->workspace->programs;
    struct cpu_program *program = hash_table_find(programs, key, sizeof *key);
    if (program)
        return program;

    program = calloc(1, sizeof *program);
    if (program) {
        program->key = *key;
        if (compile_program(geometry, program) && hash_table_add(programs, program, sizeof *key))
            return program;
    }
    destroy_program(program);
    return GIVE_UP(NULL, "out of memory for a vertex program on the CPU");
}

/* The program for these inputs, with its uniforms written. */
static struct cpu_program *load_program(const struct processor *p,
                                        const struct shading_inputs *inputs, uint32_t ports)
{
    struct program_key key = { .ports = ports };
    shading_key_build(inputs, p->call->layout, VERTEX_MODE_EVALUATED, &key.shading);
    struct cpu_program *program = find_program(p->geometry, &key);
    if (program)
        uniforms_write(p->geometry->uniforms, inputs, &program->plan,
                       evaluator_uniforms(program->evaluator));
    return program;
}

/* The same, as if only some of the enabled lights were on. */
static struct cpu_program *load_light_group(const struct processor *p, uint32_t ports,
                                            uint32_t first, uint32_t count)
{
    struct shading_inputs group = *p->geometry->inputs;
    group.first_light = first;
    group.most_lights = count;
    uniforms_invalidate(p->geometry->uniforms, DIRTY_LIGHTS);
    struct cpu_program *program = load_program(p, &group, ports);
    uniforms_invalidate(p->geometry->uniforms, DIRTY_LIGHTS);
    return program;
}

static bool has_excess_lights(const struct state *state, const struct vertex_layout *layout)
{
    return state->light_count > HARDWARE_LIGHT_COUNT && state->render[D3DRS_LIGHTING].u &&
           !layout->transformed && !state->vertex_shader->function;
}

HRESULT processor_begin(struct processor *processor, struct geometry *geometry,
                        const struct draw_call *call, uint32_t ports, bool software)
{
    if (geometry->workspace->programs.count > MAX_CACHED_PROGRAMS)
        processor_forget(geometry->workspace);

    *processor = (struct processor){ .geometry = geometry,
                                     .call = call,
                                     .batch = &geometry->workspace->batch };
    bool excess = has_excess_lights(geometry->inputs->state, call->layout);
    struct cpu_program *program =
        excess ? load_light_group(processor, ports, 0, software ? 0 : HARDWARE_LIGHT_COUNT)
               : load_program(processor, geometry->inputs, ports);
    if (!program)
        return E_OUTOFMEMORY;

    processor->ports = program->ports;
    processor->clip_planes = program->key.shading.pixel.clip_planes;
    processor->lights_in_groups = excess && software && program->ports & COLOR_PORTS;
    processor->evaluator = program->evaluator;
    return D3D_OK;
}

static void evaluate(const struct processor *p, struct evaluator *evaluator,
                     const uint32_t *vertices, uint32_t count)
{
    FOR_EACH_BIT(index, evaluator_inputs(evaluator))
        fetch_register(p->call, index, FETCH_AS_GPU, vertices, count, p->batch->inputs[index]);
    evaluator_run(evaluator, p->batch, count);
}

/* The batch holds the colours under no light. Each group adds what it gives beyond those. */
static HRESULT add_light_groups(const struct processor *p, const uint32_t *vertices, uint32_t count)
{
    struct vec4(*colors)[EVALUATOR_BATCH] = &p->batch->outputs[VARYING_DIFFUSE];
    struct vec4 unlit[2][EVALUATOR_BATCH];
    struct vec4 sums[2][EVALUATOR_BATCH];
    memcpy(unlit, colors, sizeof unlit);
    memcpy(sums, colors, sizeof sums);

    for (uint32_t first = 0; first < p->geometry->inputs->state->light_count;
         first += HARDWARE_LIGHT_COUNT) {
        /* The position is left out, so this is never the program that the processor holds. */
        struct cpu_program *group =
            load_light_group(p, p->ports & COLOR_PORTS, first, HARDWARE_LIGHT_COUNT);
        if (!group)
            return E_OUTOFMEMORY;
        evaluate(p, group->evaluator, vertices, count);
        for (uint32_t color = 0; color < 2; color++)
            for (uint32_t i = 0; i < count; i++)
                sums[color][i] =
                    vec4_add(sums[color][i], vec4_sub(colors[color][i], unlit[color][i]));
    }
    memcpy(colors, sums, sizeof sums);
    return D3D_OK;
}

HRESULT processor_run(struct processor *processor, const uint32_t *vertices, uint32_t count)
{
    evaluate(processor, processor->evaluator, vertices, count);
    HRESULT hr =
        processor->lights_in_groups ? add_light_groups(processor, vertices, count) : D3D_OK;
    FOR_EACH_BIT(port, processor->ports & COLOR_PORTS) {
        struct vec4 *colors = processor->batch->outputs[port];
        for (uint32_t i = 0; i < count; i++)
            colors[i] = vec4_saturate(colors[i]);
    }
    return hr;
}
