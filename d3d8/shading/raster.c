/* What the draw path must know to set up the rasteriser to match the programs. */
#include "derive.h"
#include "keys.h"

#include <math.h>

static bool vertices_are_transformed(const struct state *state)
{
    return state->vertex_shader && state->vertex_shader->layout.transformed;
}

struct depth_range shading_depth_range(const struct state *state)
{
    if (vertices_are_transformed(state))
        return (struct depth_range){ 0, 1 };
    const D3DVIEWPORT8 *viewport = &state->viewport;
    return (struct depth_range){ held_to(viewport->MinZ, 0, 1), held_to(viewport->MaxZ, 0, 1) };
}

/* Hardware clips whatever D3DRS_CLIPPING says; Microsoft's software pipeline obeys it. */
bool shading_clamps_depth(const struct state *state)
{
    return !state->render[D3DRS_CLIPPING].u && state_software_vertices(state);
}

struct point_limits point_limits(const struct state *state)
{
    float most = held_to(state->render[D3DRS_POINTSIZE_MAX].f, 0, MAX_POINT_SIZE);
    return (struct point_limits){ held_to(state->render[D3DRS_POINTSIZE_MIN].f, 0, most), most };
}

/* How near the eye a point can be and yet be drawn; 0 when that is not plain to see. */
static float nearest_distance(const struct state *state)
{
    const D3DMATRIX *projection = &state->projection;
    bool ordinary = projection->_13 == 0 && projection->_23 == 0 && projection->_43 < 0;
    if (!ordinary || shading_clamps_depth(state))
        return 0;
    return held_to(-projection->_43 / fabsf(projection->_33), 0, 1e18F);
}

NOINLINE float shading_largest_point(const struct state *state, const struct vertex_layout *layout)
{
    const union state_value *render = state->render;
    struct point_limits limits = point_limits(state);
    if (vertex_function(state) || vertex_layout_has(layout, REGISTER_POINT_SIZE))
        return limits.most;

    float size = render[D3DRS_POINTSIZE].f;
    if (render[D3DRS_POINTSCALEENABLE].u && !layout->transformed) {
        float a = render[D3DRS_POINTSCALE_A].f;
        float b = render[D3DRS_POINTSCALE_B].f;
        float c = render[D3DRS_POINTSCALE_C].f;
        float d = nearest_distance(state);
        float divisor = a + (b + c * d) * d;
        if (!(b >= 0 && c >= 0 && divisor > 0))
            return limits.most;
        size *= (float)state->viewport.Height / square_root(divisor);
    }
    return held_to(size, limits.least, limits.most);
}
