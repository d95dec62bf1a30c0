/* Writing the job of strip_job.h, by which a pattern runs on along a line strip. */
#include "steps.h"
#include "geometry/fetch.h"
#include "strip_job.h"

enum { FETCHED_VERTICES = 256 };

bool strip_has_phases(const struct state *state, const struct draw_call *call)
{
    return call->type == D3DPT_LINESTRIP && call->primitive_count > 1 && line_pattern(state).repeat;
}

void strip_program_destroy(struct strip_program *strip)
{
    if (!strip)
        return;
    program_destroy(strip->program);
    free(strip->bytecode.data);
    uniform_plan_destroy(&strip->plan);
    free(strip);
}

/* One that cannot be run has no bytecode. */
static struct strip_program *create_program(struct renderer *renderer)
{
    const struct shading_key *key = &renderer->shading->key;
    const struct shader *shaders[2];
    shading_key_shaders(renderer->inputs.state, key, shaders);
    struct strip_program *strip = calloc(1, sizeof *strip);
    if (!strip)
        return NULL;
    strip->program = shading_lower_position(key, shaders);
    if (strip->program &&
        uniform_plan_add(&strip->plan, renderer->inputs.state, &renderer->uniforms, strip->program))
        strip->bytecode = program_to_bytecode(strip->program);
    return strip;
}

static uint32_t code_vectors(const struct strip_program *strip)
{
    return strip->bytecode.count / 4;
}

uint64_t strip_prepare(struct renderer *renderer, const struct draw_call *call)
{
    if (!gpu_kernel_is_ready(renderer->gpu, strip_kernel_spirv(),
                             renderer->geometry.waits_for_kernels))
        return 0;
    if (!renderer->shading->strip)
        renderer->shading->strip = create_program(renderer);
    const struct strip_program *strip = renderer->shading->strip;
    if (!strip || !strip->bytecode.data)
        return 0;
    uint32_t vertices = call->primitive_count + 1;
    return 1 + code_vectors(strip) + strip->plan.count +
           (uint64_t)strip->program->input_count * vertices + divide_up(vertices, 4);
}

/* A vertex outside the streams takes the place of the last inside. */
static void fetch_inputs(const struct program *program, const struct draw_call *call,
                         struct vec4 *inputs)
{
    uint32_t total = call->primitive_count + 1, limit = fetch_limit(call);
    if (!limit) {
        memset(inputs, 0, (size_t)program->input_count * total * sizeof *inputs);
        return;
    }
    for (uint32_t first = 0; first < total; first += FETCHED_VERTICES) {
        uint32_t vertices[FETCHED_VERTICES], count = MIN(total - first, (uint32_t)FETCHED_VERTICES);
        for (uint32_t i = 0; i < count; i++)
            vertices[i] = MIN(call->first_vertex + draw_call_index(call, first + i), limit - 1);
        for (uint32_t input = 0; input < program->input_count; input++)
            fetch_register(call, program->inputs[input], FETCH_AS_GPU, vertices, count,
                           inputs + (size_t)input * total + first);
    }
}

bool strip_compute(struct renderer *renderer, const struct draw_call *call,
                   struct gpu_storage storage)
{
    const struct strip_program *strip = renderer->shading->strip;
    const uint32_t counts[] = { [STRIP_CODE_VECTORS] = code_vectors(strip),
                                [STRIP_UNIFORM_VECTORS] = strip->plan.count,
                                [STRIP_INPUTS] = strip->program->input_count,
                                [STRIP_LINES] = call->primitive_count };
    struct vec4 *job = storage.data, *uniforms = job + 1 + code_vectors(strip);
    struct vec4 *inputs = uniforms + strip->plan.count;
    struct vec4 *phases =
        inputs + (size_t)strip->program->input_count * (call->primitive_count + 1);
    uint32_t open_lines = open_line_count(renderer->inputs.state, call);

    memcpy(job, counts, sizeof counts);
    memcpy(job + 1, strip->bytecode.data, code_vectors(strip) * sizeof *job);
    uniforms_write(&renderer->uniforms, &renderer->inputs, &strip->plan, uniforms);
    fetch_inputs(strip->program, call, inputs);
    memcpy(phases, &open_lines, sizeof open_lines);
    uniforms_set_assembly(&renderer->uniforms, &renderer->inputs,
                          -(float)(storage.first + (phases - job)));
    return gpu_compute(renderer->gpu, &(struct gpu_job){ strip_kernel_spirv(), .groups = 1 },
                       storage.first);
}
