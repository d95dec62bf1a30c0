#include "assembly.h"

#include "clipping.h"
#include "fetch.h"
#include "raster.h"

enum { BATCH_PRIMITIVES = 2 * EVALUATOR_BATCH, RECENT_SIZE = 256 };

/* Primitives whose vertices fill one run of the processor. Shared vertices mostly run once. */
struct primitive_batch {
    uint32_t vertices[EVALUATOR_BATCH];
    uint32_t vertex_count;
    uint8_t corners[BATCH_PRIMITIVES][3]; /* entries of `vertices` */
    uint32_t primitive_count;
    uint8_t recent[RECENT_SIZE]; /* by the low bits of a vertex: the entry that may hold it */
};

static uint8_t entry_for(struct primitive_batch *batch, uint32_t vertex)
{
    uint8_t *entry = &batch->recent[vertex % RECENT_SIZE];
    if (*entry >= batch->vertex_count || batch->vertices[*entry] != vertex) {
        *entry = (uint8_t)batch->vertex_count;
        batch->vertices[batch->vertex_count++] = vertex;
    }
    return *entry;
}

/* False when no primitive was left. */
static bool fill_batch(struct primitive_batch *batch, struct primitive_walk *walk)
{
    uint32_t corners[3];
    batch->vertex_count = batch->primitive_count = 0;
    while (batch->vertex_count + walk->corner_count <= EVALUATOR_BATCH &&
           batch->primitive_count < BATCH_PRIMITIVES && primitive_walk_next(walk, corners)) {
        for (uint32_t i = 0; i < walk->corner_count; i++)
            batch->corners[batch->primitive_count][i] = entry_for(batch, corners[i]);
        batch->primitive_count++;
    }
    return batch->primitive_count;
}

/* Only updates the clip status. */
static HRESULT measure(struct geometry *geometry, const struct draw_call *call)
{
    struct processor processor;
    struct primitive_walk walk = primitive_walk_begin(call);
    struct primitive_batch batch = { 0 };
    HRESULT hr =
        processor_begin(&processor, geometry, call, 1U << OUTPUT_POSITION | CLIP_PORTS, false);
    while (SUCCEEDED(hr) && fill_batch(&batch, &walk)) {
        hr = processor_run(&processor, batch.vertices, batch.vertex_count);
        clip_status_update(&processor, batch.vertex_count);
    }
    return hr;
}

/* ---- State ---- */

static uint32_t stages_with_coordinates(const struct state *state)
{
    if (state->pixel_shader)
        return pixel_shader_stage_use(state->pixel_shader).coordinates;
    uint32_t stages = 0;
    for (uint32_t stage = 0; stage < STAGE_COUNT; stage++) {
        if (state->stage[stage][D3DTSS_COLOROP].u == D3DTOP_DISABLE)
            break;
        stages |= (uint32_t)(state->textures[stage] != NULL) << stage;
    }
    return stages;
}

/* The axes, of each stage's coordinates, that wrap round a cylinder. Returns the mask of stages
 * that have any and are in use. */
static uint32_t wrapped_stages(const struct state *state, uint8_t axes[STAGE_COUNT])
{
    DWORD any = 0;
    for (uint32_t set = 0; set < STAGE_COUNT; set++)
        any |= state->render[D3DRS_WRAP0 + set].u;
    if (LIKELY(!any))
        return 0;

    uint32_t stages = 0;
    FOR_EACH_BIT(stage, stages_with_coordinates(state)) {
        uint32_t set = state->vertex_shader->function
                           ? stage
                           : state->stage[stage][D3DTSS_TEXCOORDINDEX].u % STAGE_COUNT;
        axes[stage] = state->render[D3DRS_WRAP0 + set].u & 0xf;
        stages |= (uint32_t)(axes[stage] != 0) << stage;
    }
    return stages;
}

static bool is_multisampled(const struct state *state)
{
    return state->color_target && state->color_target->samples != D3DMULTISAMPLE_NONE;
}

/* Whether the game has made the target multisampled, and then switched antialiasing off. */
static bool needs_whole_pixels(const struct state *state)
{
    return !state->render[D3DRS_MULTISAMPLEANTIALIAS].u && is_multisampled(state);
}

uint32_t assembly_types(const struct state *state, const struct vertex_layout *layout)
{
    if (needs_whole_pixels(state) ||
        (processor_has_excess_lights(state, layout) && state_software_vertices(state)))
        return ALL_TYPES;

    uint8_t axes[STAGE_COUNT];
    if (render_choice(state, D3DRS_FILLMODE) != D3DFILL_SOLID || wrapped_stages(state, axes))
        return LINE_TYPES | TRIANGLE_TYPES;
    return LINE_TYPES;
}

/* What the primitives become, as a fill mode. */
static DWORD shape_of(const struct state *state, D3DPRIMITIVETYPE type)
{
    if (type <= D3DPT_LINESTRIP)
        return type == D3DPT_POINTLIST ? D3DFILL_POINT : D3DFILL_WIREFRAME;
    return render_choice(state, D3DRS_FILLMODE);
}

static HRESULT draw_finished(struct geometry *geometry, const struct draw_call *call)
{
    return geometry->output(geometry, call, GENERATED_FINISHED);
}

static HRESULT draw_sampled_lines(struct geometry *geometry, const struct draw_call *call)
{
    return geometry->output(geometry, call, GENERATED_LINES);
}

static void begin_raster(struct raster *raster, struct geometry *geometry, DWORD shape,
                         uint32_t ports, bool transformed)
{
    const struct state *state = geometry->inputs->state;
    bool sampled_lines = shape == D3DFILL_WIREFRAME && is_multisampled(state);
    *raster = (struct raster){
        .mesh = &geometry->workspace->finished,
        .varyings = ports & ((1U << VARYING_COVERAGE) - 1),
        .transformed = transformed,
        .left = state->viewport.X,
        .top = state->viewport.Y,
        .width = state->viewport.Width,
        .height = state->viewport.Height,
        .reach = (int32_t)shading_reach(geometry->inputs),
        .fill_mode = shape,
        .cull_mode = render_choice(state, D3DRS_CULLMODE),
        .flat = render_choice(state, D3DRS_SHADEMODE) == D3DSHADE_FLAT,
        .sprites = shape == D3DFILL_POINT && state->render[D3DRS_POINTSPRITEENABLE].u,
        .whole_pixels = sampled_lines || needs_whole_pixels(geometry->inputs->state),
        .pattern = state->render[D3DRS_LINEPATTERN].u >> 16,
        .pattern_repeat = state->render[D3DRS_LINEPATTERN].u & 0xffff,
    };
    raster_set_precision(raster, geometry->subpixel_bits);
    if (shape != D3DFILL_POINT)
        raster->wrapped_stages = wrapped_stages(geometry->inputs->state, raster->wrap_axes) & ports;
    if (raster->sprites)
        raster->varyings |= stages_with_coordinates(state) << VARYING_TEXCOORD0;
    if (raster->whole_pixels && shape == D3DFILL_SOLID)
        raster->varyings |= 1U << VARYING_COVERAGE;

    mesh_begin(raster->mesh, geometry, sampled_lines ? draw_sampled_lines : draw_finished);
    raster->mesh->layout.transformed = transformed;
    mesh_add_register(raster->mesh, 0, VERTEX_FLOAT4);
    FOR_EACH_BIT(varying, raster->varyings)
        mesh_add_register(raster->mesh, 1 + varying, VERTEX_FLOAT4);
}

/* ---- Drawing ---- */

static void load_vertex(const struct raster *raster, const struct evaluator_batch *results,
                        uint32_t entry, struct vertex *vertex)
{
    vertex->position = results->outputs[OUTPUT_POSITION][entry];
    vertex->point_size = results->outputs[OUTPUT_POINT_SIZE][entry].x;
    FOR_EACH_BIT(varying, raster->varyings)
        vertex->varyings[varying] = results->outputs[varying][entry];
}

static void draw_batch(struct raster *raster, const struct processor *processor,
                       const struct primitive_batch *batch, const struct primitive_walk *walk)
{
    bool strip = walk->call->type == D3DPT_LINESTRIP;
    bool last_pixel = processor->geometry->inputs->state->render[D3DRS_LASTPIXEL].u;
    struct vertex corners[3];
    for (uint32_t n = 0; n < batch->primitive_count; n++) {
        for (uint32_t i = 0; i < walk->corner_count; i++)
            load_vertex(raster, processor->batch, batch->corners[n][i], &corners[i]);
        raster_share_attributes(raster, corners, walk->corner_count);

        /* Within a strip the pattern runs on, and a joint is drawn once. */
        bool joint = strip && (n + 1 < batch->primitive_count || walk->next < walk->end);
        if (!strip)
            raster->pattern_step = 0;
        if (walk->corner_count == 1)
            raster_point(raster, corners);
        else if (walk->corner_count == 2)
            raster_line(raster, corners, last_pixel && !joint);
        else
            raster_triangle(raster, corners);
    }
}

static HRESULT assemble(struct geometry *geometry, const struct draw_call *call)
{
    if (!geometry->inputs->state->viewport.Width || !geometry->inputs->state->viewport.Height)
        return D3D_OK;
    DWORD shape = shape_of(geometry->inputs->state, call->type);
    uint32_t ports = PORTS_FOR_PIXELS | 1U << OUTPUT_POSITION |
                     (shape == D3DFILL_POINT ? 1U << OUTPUT_POINT_SIZE : 0);
    struct processor processor;
    HRESULT hr = processor_begin(&processor, geometry, call, ports,
                                 state_software_vertices(geometry->inputs->state));
    if (FAILED(hr))
        return hr;

    struct reclipper reclipper;
    bool reclip = reclip_is_needed(geometry, call);
    if (reclip)
        reclip_begin(&reclipper, geometry->inputs->state);
    struct raster raster;
    begin_raster(&raster, geometry, shape, processor.ports | (reclip ? CLIP_PORTS : 0),
                 call->layout->transformed && !reclip);

    struct primitive_walk walk = primitive_walk_begin(call);
    struct primitive_batch batch = { 0 };
    while (SUCCEEDED(raster.mesh->result) && fill_batch(&batch, &walk)) {
        hr = processor_run(&processor, batch.vertices, batch.vertex_count);
        if (FAILED(hr))
            return hr;
        if (reclip)
            reclip_batch(&reclipper, processor.batch, batch.vertex_count);
        draw_batch(&raster, &processor, &batch, &walk);
    }
    return mesh_end(raster.mesh);
}

HRESULT assembly_draw_or_pass(struct geometry *geometry, const struct draw_call *call)
{
    HRESULT hr = clip_status_is_kept(geometry, call->layout) ? measure(geometry, call) : D3D_OK;
    if (FAILED(hr))
        return hr;
    if (assembly_types(geometry->inputs->state, call->layout) & 1U << call->type ||
        reclip_is_needed(geometry, call))
        return assemble(geometry, call);
    return geometry->output(geometry, call, GENERATED_UNPROCESSED);
}
