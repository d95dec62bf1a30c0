#include "probe.h"

#include "fetch.h"
#include "processor.h"

static_assert(PROBE_PRIMITIVES * 3 <= EVALUATOR_BATCH, "a probe is one run of the processor");

/* NULL when memory runs out. */
static const struct vec4 *find_positions(struct geometry *geometry, const struct draw_call *call,
                                         const uint32_t *vertices, uint32_t count)
{
    if (!workspace_make(geometry))
        return NULL;
    struct vec4 *positions = geometry->workspace->batch.outputs[OUTPUT_POSITION];
    if (call->layout->transformed) {
        fetch_register(call, REGISTER_POSITION, FETCH_VALUES, vertices, count, positions);
        return positions;
    }
    struct processor processor;
    if (FAILED(processor_begin(&processor, geometry, call, 1U << OUTPUT_POSITION, false)) ||
        FAILED(processor_run(&processor, vertices, count)))
        return NULL;
    return positions;
}

void geometry_probe(struct geometry *geometry, const struct draw_call *call, uint32_t most,
                    struct probe *probe)
{
    uint32_t vertices[ARRAY_SIZE(probe->points)];
    struct primitive_walk walk = primitive_walk_begin(call);
    uint32_t count = 0;
    while (count < most * walk.corner_count && primitive_walk_next(&walk, &vertices[count]))
        count += walk.corner_count;
    const struct vec4 *positions = count ? find_positions(geometry, call, vertices, count) : NULL;

    const D3DVIEWPORT8 *viewport = &geometry->inputs->state->viewport;
    const struct raster raster = { .transformed = call->layout->transformed,
                                   .left = viewport->X,
                                   .top = viewport->Y,
                                   .width = viewport->Width,
                                   .height = viewport->Height };
    probe->corner_count = walk.corner_count;
    probe->primitive_count = positions ? count / walk.corner_count : 0;
    probe->leaves_view = false;
    struct vertex vertex;
    for (uint32_t i = 0; positions && i < count; i++) {
        vertex.position = positions[i];
        if (!raster_project(raster_homogeneous(&raster, &vertex), &probe->points[i]))
            probe->leaves_view = true;
    }
}
