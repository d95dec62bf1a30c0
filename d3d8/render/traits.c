#include "traits.h"

#include "geometry/probe.h"
#include "shading/keys.h"

#include <math.h>

/* What rounding may leave between equal values. */
#define PIXEL_NOISE (1.0 / 64)
#define DEPTH_NOISE 1e-6
#define RHW_NOISE 1e-5 /* relative */

static void add_depth_use(const struct state *state, struct draw_traits *traits)
{
    bool enabled = state->depth_target && state->render[D3DRS_ZENABLE].u;
    traits->tests_depth = enabled && state->render[D3DRS_ZFUNC].u != D3DCMP_ALWAYS;
    traits->writes_depth = enabled && state->render[D3DRS_ZWRITEENABLE].u;
}

static void add_distances(const struct probe *probe, struct draw_traits *traits)
{
    const struct screen_point *points = probe->points;
    traits->perspective = probe->leaves_view;
    traits->at_front = true;
    for (uint32_t i = 0; i < probe->primitive_count * probe->corner_count; i++) {
        const struct screen_point *first_corner = &points[i - i % probe->corner_count];
        traits->perspective |= fabs(points[i].rhw - points[0].rhw) > RHW_NOISE * points[0].rhw;
        traits->distant |= fabs(points[i].rhw - 1) > RHW_NOISE;
        traits->slanted |= fabs(points[i].z - first_corner->z) > DEPTH_NOISE;
        traits->at_front &= points[i].z <= DEPTH_NOISE;
    }
}

struct bounds {
    double left, top, right, bottom;
};

/* Whether two triangles make up the rectangle that bounds them. */
static bool is_rectangle(const struct screen_point points[6], struct bounds *bounds)
{
    struct bounds all = { INFINITY, INFINITY, -INFINITY, -INFINITY };
    for (size_t i = 0; i < 6; i++)
        all = (struct bounds){ MIN(all.left, points[i].x), MIN(all.top, points[i].y),
                               MAX(all.right, points[i].x), MAX(all.bottom, points[i].y) };
    *bounds = all;

    /* Bit 0 of a corner's number is set on the right, and bit 1 at the bottom. */
    uint32_t corners[2] = { 0, 0 };
    for (size_t i = 0; i < 6; i++) {
        bool right = points[i].x >= all.right - PIXEL_NOISE;
        bool bottom = points[i].y >= all.bottom - PIXEL_NOISE;
        if ((!right && points[i].x > all.left + PIXEL_NOISE) ||
            (!bottom && points[i].y > all.top + PIXEL_NOISE))
            return false;
        corners[i / 3] |= 1U << (right + 2 * bottom);
    }
    /* Each leaves out one corner, and those two are opposite. */
    uint32_t unshared = corners[0] ^ corners[1];
    return (corners[0] | corners[1]) == 0xf && (unshared == 0x9 || unshared == 0x6);
}

static void add_shapes(const struct probe *probe, const struct draw_call *call,
                       const struct surface *target, struct draw_traits *traits)
{
    if (probe->corner_count != 3)
        return;
    bool wide = probe->primitive_count == call->primitive_count && probe->primitive_count % 2 == 0;
    bool tall = true;
    for (size_t pair = 0; pair < probe->primitive_count / 2; pair++) {
        struct bounds bounds;
        bool rectangle = is_rectangle(&probe->points[6 * pair], &bounds);
        traits->rectangles |= rectangle;
        wide &= rectangle && spans_side(bounds.left, bounds.right, target->width);
        tall &= spans_side(bounds.top, bounds.bottom, target->height);
    }
    traits->full_width = wide;
    traits->full_height = wide && tall;
}

struct draw_traits draw_traits(struct geometry *geometry, const struct draw_call *call)
{
    const struct state *state = geometry->inputs->state;
    struct draw_traits traits = { 0 };
    add_depth_use(state, &traits);

    /* Nearly all of a scene is settled here, where it matters little if it faces the eye. */
    struct probe probe;
    if (traits.tests_depth && !call->layout->transformed) {
        if (vertex_function(state)) {
            geometry_probe(geometry, call, 1, &probe);
            add_distances(&probe, &traits);
        }
        traits.perspective |=
            vertex_function(state) ? traits.distant : !projection_is_affine(&state->projection);
        if (traits.perspective)
            return traits;
    }

    geometry_probe(geometry, call, PROBE_PRIMITIVES, &probe);
    add_distances(&probe, &traits);
    if (!traits.perspective)
        add_shapes(&probe, call, state->color_target, &traits);
    return traits;
}
