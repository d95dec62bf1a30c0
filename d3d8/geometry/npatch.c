/* Triangles that are drawn as N-patches, a few hundred to a job. */
#include "patches.h"

#include "fetch.h"
#include "indices.h"
#include "npatch.comp.h"
#include "npatch_formulas.h"
#include "tessellator.h"

enum { MAX_NPATCH_SEGMENTS = 32 };
/* Hashing this many vertices takes about as long as fetching one by its index. */
enum { SPARSEST_HASHED = 4 };
enum { JOB_TRIANGLES = 512, JOB_VERTICES = 32 << 10 };

/* The registers that shape a patch. Tweening has a second pair. */
static const struct {
    uint32_t position, normal;
} pairs[] = { { REGISTER_POSITION, REGISTER_NORMAL }, { REGISTER_POSITION2, REGISTER_NORMAL2 } };

struct npatches {
    const struct draw_call *call;
    uint32_t segments, discrete;
    bool cubic_positions, quadratic_normals;
};

/* The triangles of one job. Its points are the vertices from the lowest to the highest, unless that
 * is more than one for each corner. */
struct triangles {
    const struct draw_call *call;
    uint32_t corner_count, lowest, point_count;
    uint32_t corners[3 * JOB_TRIANGLES];
};

static bool has_pair(const struct vertex_layout *layout, uint32_t pair)
{
    uint32_t both = 1U << pairs[pair].position | 1U << pairs[pair].normal;
    return (layout->registers & both) == both;
}

uint32_t npatch_segments(const struct shading_inputs *inputs, const struct vertex_layout *layout)
{
    float segments = inputs->state->render[D3DRS_PATCHSEGMENTS].f;
    /* The player's wish stops at shader functions, whose registers may hold anything. */
    if (!(segments >= 2) && !inputs->state->vertex_shader->function)
        segments = (float)inputs->options->npatches;
    if (layout->transformed || !has_pair(layout, 0))
        return 1;
    return tessellator_segments(segments, MAX_NPATCH_SEGMENTS);
}

/* False when none was left. */
static bool gather_triangles(struct primitive_walk *walk, uint32_t most, struct triangles *found)
{
    uint32_t count = 3 * primitive_walk_triangles(walk, most, found->corners);
    uint32_t lowest = UINT32_MAX, highest = 0;
    for (uint32_t i = 0; i < count; i++) {
        lowest = MIN(lowest, found->corners[i]);
        highest = MAX(highest, found->corners[i]);
    }
    found->corner_count = count;
    found->lowest = lowest;
    found->point_count = highest - lowest < count ? highest - lowest + 1 : count;
    return count;
}

static void write_points(const void *source, struct vec4 *points)
{
    const struct triangles *found = source;
    bool gathered = found->point_count == found->corner_count;
    uint32_t in_order[ARRAY_SIZE(found->corners)];
    for (uint32_t i = 0; i < found->point_count; i++)
        in_order[i] = found->lowest + i;
    FOR_EACH_BIT(index, found->call->layout->registers) {
        fetch_register(found->call, index, FETCH_VALUES, gathered ? found->corners : in_order,
                       found->point_count, points);
        points += found->point_count;
    }
    uint32_t *numbers = (uint32_t *)points;
    for (uint32_t i = 0; i < found->corner_count; i++)
        numbers[i] = gathered ? i : found->corners[i] - found->lowest;
}

static void curve_pairs(const struct npatches *draw, element *elements)
{
    const struct vertex_layout *layout = draw->call->layout;
    for (uint32_t pair = 0; pair < ARRAY_SIZE(pairs); pair++) {
        if (!has_pair(layout, pair))
            continue;
        element *position = &elements[tessellator_source(layout, pairs[pair].position)];
        element *normal = &elements[tessellator_source(layout, pairs[pair].normal)];
        position->partner = normal->source;
        normal->partner = position->source;
        position->kind = draw->cubic_positions ? ELEMENT_CUBIC_POSITION : position->kind;
        normal->kind = draw->quadratic_normals ? ELEMENT_QUADRATIC_NORMAL : normal->kind;
    }
}

static HRESULT tessellate(struct geometry *geometry, const void *source)
{
    static const struct tessellator tessellator = { &npatch_comp, tessellate_row, write_points };
    const struct npatches *draw = source;
    struct triangles found;
    found.call = draw->call;
    struct tessellation job = { &tessellator, &found,
                                .shape = { .triangular = true,
                                           .segments = { draw->segments, draw->segments,
                                                         draw->segments } } };
    tessellation_begin(&job, draw->call->layout, draw->discrete);
    curve_pairs(draw, job.elements);

    uint32_t most =
        MIN(JOB_VERTICES / row_start(job.shape, job.shape.rows + 1), (uint32_t)JOB_TRIANGLES);
    struct primitive_walk walk = primitive_walk_begin(draw->call);
    HRESULT hr = D3D_OK;
    while (SUCCEEDED(hr) && gather_triangles(&walk, most, &found)) {
        job.shape.patch_count = found.corner_count / 3;
        job.shape.point_count = found.point_count;
        hr = tessellation_draw(geometry, &job);
    }
    return hr;
}

/* How far into a vertex the layout reads. */
static uint32_t stream_extent(const struct vertex_layout *layout, uint32_t stream)
{
    uint32_t extent = 0;
    FOR_EACH_BIT(index, layout->registers) {
        struct vertex_element element = layout->elements[index];
        if (element.stream == stream)
            extent = MAX(extent, element.offset + vertex_type_size(element.type));
    }
    return extent;
}

/* Takes in the bytes from the lowest vertex to the highest. False if most of those are not drawn.
 */
static bool hash_vertices(const struct draw_call *call, uint64_t *hash)
{
    uint32_t count = draw_vertex_count(call->type, call->primitive_count);
    struct index_range range =
        call->indices ? indices_scan(call, count) : (struct index_range){ 0, count - 1 };
    if ((range.highest - range.lowest) / SPARSEST_HASHED > count)
        return false;
    if (call->indices)
        *hash = hash_on(*hash, call->indices, (size_t)count * call->index_size);
    FOR_EACH_BIT(number, call->layout->streams) {
        const struct draw_stream *stream = &call->streams[number];
        uint64_t begin = ((uint64_t)call->first_vertex + range.lowest) * stream->stride;
        uint64_t end = ((uint64_t)call->first_vertex + range.highest) * stream->stride +
                       stream_extent(call->layout, number);
        *hash = hash_on(*hash, &stream->stride, sizeof stream->stride);
        if (begin < stream->size)
            *hash = hash_on(*hash, stream->data + begin, (size_t)(MIN(end, stream->size) - begin));
    }
    return true;
}

HRESULT npatch_draw(struct geometry *geometry, const struct draw_call *call, uint32_t segments)
{
    const struct state *state = geometry->inputs->state;
    struct npatches draw = {
        .call = call,
        .segments = segments,
        .discrete = tessellator_discrete_registers(state, call->layout),
        .cubic_positions = render_choice(state, D3DRS_POSITIONORDER) == D3DORDER_CUBIC,
        .quadratic_normals = render_choice(state, D3DRS_NORMALORDER) == D3DORDER_QUADRATIC,
    };
    const uint32_t manner[] = {
        segments,   draw.discrete,         draw.cubic_positions, draw.quadratic_normals,
        call->type, call->primitive_count, call->index_size
    };
    uint64_t hash = hash_on(hash_bytes(manner, sizeof manner), call->layout, sizeof *call->layout);
    bool hashed = kept_is_likely(call) && hash_vertices(call, &hash);
    return kept_draw(geometry, hashed ? &hash : NULL, tessellate, &draw);
}
