/* N-patches: each triangle becomes the cubic Bezier triangle that its normals suggest (Vlachos et
 * al., "Curved PN Triangles", 2001). */
#include "patches.h"

#include "fetch.h"
#include "indices.h"
#include "tessellator.h"
#include "vector.h"

enum { MAX_NPATCH_SEGMENTS = 32 };
/* Hashing this many vertices takes about as long as tessellating for one index. */
enum { SPARSEST_HASHED = 16 };

/* The registers that shape a patch. Tweening has a second pair. */
static const struct {
    uint32_t position, normal;
} pairs[] = { { REGISTER_POSITION, REGISTER_NORMAL }, { REGISTER_POSITION2, REGISTER_NORMAL2 } };

/* How far the control points lie from where a flat triangle has them. Edge N runs from corner N to
 * the next. */
struct curvature {
    struct vec4 edge_start[3], edge_end[3], center;
    struct vec4 edge_normal[3];
};

struct npatch {
    const struct mesh *mesh;
    const struct draw_call *call;
    uint32_t segments, registers, discrete;
    uint32_t curved_pairs; /* bit N: pairs[N] is in the layout */
    bool cubic_positions, quadratic_normals;
    struct vec4 corners[VERTEX_REGISTER_COUNT][3];
    struct curvature curvatures[ARRAY_SIZE(pairs)];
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

/* The control point a third of the way along the edge drops into the corner's tangent plane. */
static struct vec4 drop_to_plane(struct vec4 edge, struct vec4 normal)
{
    struct vec4 unit = vec4_direction(normal);
    return vec4_scale(unit, -vec4_dot3(edge, unit) / 3);
}

static struct curvature measure_curvature(const struct vec4 positions[3],
                                          const struct vec4 normals[3])
{
    struct curvature c = { 0 };
    for (uint32_t from = 0; from < 3; from++) {
        uint32_t to = (from + 1) % 3;
        struct vec4 edge = vec4_sub(positions[to], positions[from]);
        c.edge_start[from] = drop_to_plane(edge, normals[from]);
        c.edge_end[from] = drop_to_plane(vec4_scale(edge, -1), normals[to]);
        struct vec4 both = vec4_add(c.edge_start[from], c.edge_end[from]);
        c.center = vec4_add(c.center, vec4_scale(both, 0.25F));

        /* The ends' average, mirrored in the plane across the edge. */
        struct vec4 along = vec4_direction(edge);
        float doubled_average = vec4_dot3(along, vec4_add(normals[from], normals[to]));
        c.edge_normal[from] = vec4_scale(along, -doubled_average);
    }
    return c;
}

/* Every sum here gives the same bits from either end of an edge, so neighbours meet exactly. */
static void bend(const struct npatch *patch, uint32_t pair, const float weights[3],
                 struct vec4 *values)
{
    const struct curvature *c = &patch->curvatures[pair];
    struct vec4 lift = vec4_scale(c->center, 6 * weights[0] * weights[1] * weights[2]);
    struct vec4 turn = { 0 };
    for (uint32_t from = 0; from < 3; from++) {
        float start = weights[from];
        float end = weights[(from + 1) % 3];
        struct vec4 both =
            vec4_add(vec4_scale(c->edge_start[from], start), vec4_scale(c->edge_end[from], end));
        lift = vec4_add(lift, vec4_scale(both, 3 * (start * end)));
        turn = vec4_add(turn, vec4_scale(c->edge_normal[from], 2 * (start * end)));
    }
    if (patch->cubic_positions)
        values[pairs[pair].position] = vec4_add(values[pairs[pair].position], lift);
    if (patch->quadratic_normals)
        values[pairs[pair].normal] = vec4_add(values[pairs[pair].normal], turn);
}

static void place_vertex(const void *surface, struct domain_point point, uint8_t *vertex)
{
    const struct npatch *patch = surface;
    float parts = (float)point.u_parts;
    float weights[3] = { (float)(point.u_parts - point.u - point.v) / parts, (float)point.u / parts,
                         (float)point.v / parts };
    uint32_t nearest = weights[1] > weights[0];
    nearest = weights[2] > weights[nearest] ? 2 : nearest;

    struct vec4 values[VERTEX_REGISTER_COUNT];
    FOR_EACH_BIT(index, patch->registers) {
        const struct vec4 *corners = patch->corners[index];
        struct vec4 sum = vec4_scale(corners[0], weights[0]);
        sum = vec4_add(sum, vec4_scale(corners[1], weights[1]));
        sum = vec4_add(sum, vec4_scale(corners[2], weights[2]));
        values[index] = patch->discrete >> index & 1 ? corners[nearest] : sum;
    }
    FOR_EACH_BIT(pair, patch->curved_pairs)
        bend(patch, pair, weights, values);
    FOR_EACH_BIT(index, patch->registers)
        tessellator_store(patch->mesh, vertex, index, values[index]);
}

static HRESULT tessellate(struct geometry *geometry, const void *surface)
{
    struct npatch patch = *(const struct npatch *)surface;
    const struct draw_call *call = patch.call;
    struct mesh *mesh = &geometry->workspace->tessellated;
    uint32_t segments = patch.segments;
    struct domain domain = { true, { segments, segments, segments }, place_vertex, &patch };
    tessellator_begin(mesh, geometry, call->layout);

    struct primitive_walk walk = primitive_walk_begin(call);
    uint32_t vertices[3];
    while (SUCCEEDED(mesh->result) && primitive_walk_next(&walk, vertices)) {
        FOR_EACH_BIT(index, patch.registers)
            fetch_register(call, index, FETCH_VALUES, vertices, 3, patch.corners[index]);
        FOR_EACH_BIT(pair, patch.curved_pairs)
            patch.curvatures[pair] = measure_curvature(patch.corners[pairs[pair].position],
                                                       patch.corners[pairs[pair].normal]);
        tessellator_run(mesh, &domain);
    }
    return mesh_end(mesh);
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
    struct npatch patch = {
        .mesh = &geometry->workspace->tessellated,
        .call = call,
        .segments = segments,
        .registers = call->layout->registers,
        .discrete = tessellator_discrete_registers(state, call->layout),
        .curved_pairs = 1U | (uint32_t)has_pair(call->layout, 1) << 1,
        .cubic_positions = render_choice(state, D3DRS_POSITIONORDER) == D3DORDER_CUBIC,
        .quadratic_normals = render_choice(state, D3DRS_NORMALORDER) == D3DORDER_QUADRATIC,
    };
    const uint32_t manner[] = {
        segments,   patch.discrete,        patch.cubic_positions, patch.quadratic_normals,
        call->type, call->primitive_count, call->index_size
    };
    uint64_t hash = hash_on(hash_bytes(manner, sizeof manner), call->layout, sizeof *call->layout);
    return hash_vertices(call, &hash) ? kept_draw(geometry, hash, tessellate, &patch)
                                      : tessellate(geometry, &patch);
}
