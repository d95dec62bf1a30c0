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

uint32_t assembly_types(const struct geometry *geometry)
{
    return geometry->gpu_assembles ? 0 : assembled_types(geometry->inputs->state);
}

static HRESULT draw_finished(struct geometry *geometry, const struct draw_call *call)
{
    return geometry->output(geometry, call, GENERATED_FINISHED);
}

static HRESULT draw_sampled_lines(struct geometry *geometry, const struct draw_call *call)
{
    return geometry->output(geometry, call, GENERATED_LINES);
}

static void begin_raster(struct raster *raster, struct geometry *geometry, struct assembly_key key,
                         uint32_t ports, bool transformed)
{
    const struct state *state = geometry->inputs->state;
    bool sampled_lines = key.fill == FILL_LINES && target_is_multisampled(state);
    *raster = (struct raster){
        .mesh = &geometry->workspace->finished,
        .varyings = ports & ((1U << VARYING_COVERAGE) - 1),
        .transformed = transformed,
        .left = state->viewport.X,
        .top = state->viewport.Y,
        .width = state->viewport.Width,
        .height = state->viewport.Height,
        .reach = (int32_t)shading_reach(geometry->inputs),
        .fill_mode = key.fill,
        .cull_mode = render_choice(state, D3DRS_CULLMODE),
        .flat = key.flags & ASSEMBLY_FLAT,
        .sprites = key.flags & ASSEMBLY_SPRITES,
        .whole_pixels = key.flags & ASSEMBLY_WHOLE_PIXELS,
        .wrap_axes = key.wrap_axes,
        .pattern = line_pattern(state).bits,
        .pattern_repeat = line_pattern(state).repeat,
    };
    raster_set_precision(raster, geometry->subpixel_bits);
    if (raster->sprites)
        raster->varyings |= stages_with_coordinates(state) << VARYING_TEXCOORD0;
    if (raster->whole_pixels && key.fill == FILL_SOLID)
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

NOINLINE HRESULT geometry_assemble(struct geometry *geometry, const struct draw_call *call)
{
    if (!geometry->inputs->state->viewport.Width || !geometry->inputs->state->viewport.Height)
        return D3D_OK;
    if (!workspace_make(geometry))
        return E_OUTOFMEMORY;
    struct assembly_key key =
        assembly_key_build(geometry->inputs->state, draw_corner_count(call->type));
    uint32_t ports = PORTS_FOR_PIXELS | 1U << OUTPUT_POSITION |
                     (key.fill == FILL_POINTS ? 1U << OUTPUT_POINT_SIZE : 0);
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
    begin_raster(&raster, geometry, key, processor.ports | (reclip ? CLIP_PORTS : 0),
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

bool assembly_passes_triangles(const struct geometry *geometry, const struct vertex_layout *layout)
{
    return !clip_status_is_kept(geometry, layout) && !(assembly_types(geometry) & TRIANGLE_TYPES);
}

HRESULT assembly_draw_or_pass(struct geometry *geometry, const struct draw_call *call)
{
    HRESULT hr = clip_status_is_kept(geometry, call->layout) ? measure(geometry, call) : D3D_OK;
    if (FAILED(hr))
        return hr;
    if (assembly_types(geometry) & 1U << call->type || reclip_is_needed(geometry, call))
        return geometry_assemble(geometry, call);
    return geometry->output(geometry, call, GENERATED_UNPROCESSED);
}
