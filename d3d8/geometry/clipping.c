#include "clipping.h"

#include "device/device.h"
#include "vector.h"

static float *plane_distance(struct evaluator_batch *batch, uint32_t plane, uint32_t vertex)
{
    return &vec4_components(&batch->outputs[VARYING_CLIP0 + plane / 4][vertex])[plane % 4];
}

/* ---- The clip status ---- */

bool clip_status_applies(const struct device *dev, const struct vertex_layout *layout)
{
    return dev->state.render[D3DRS_CLIPPING].u && !layout->transformed;
}

static DWORD frustum_flags(struct vec4 p)
{
    return (p.x < -p.w ? D3DCS_LEFT : 0) | (p.x > p.w ? D3DCS_RIGHT : 0) |
           (p.y > p.w ? D3DCS_TOP : 0) | (p.y < -p.w ? D3DCS_BOTTOM : 0) |
           (p.z < 0 ? D3DCS_FRONT : 0) | (p.z > p.w ? D3DCS_BACK : 0);
}

void clip_status_update(const struct processor *processor, uint32_t count)
{
    D3DCLIPSTATUS8 status = processor->device->state.clip_status;
    for (uint32_t i = 0; i < count; i++) {
        DWORD flags = frustum_flags(processor->batch->outputs[OUTPUT_POSITION][i]);
        FOR_EACH_BIT(plane, processor->clip_planes) {
            if (*plane_distance(processor->batch, plane, i) < 0)
                flags |= D3DCS_PLANE0 << plane;
        }
        status.ClipUnion |= flags;
        status.ClipIntersection &= flags;
    }
    processor->device->state.clip_status = status;
}

/* ---- Processed vertices ---- */

static uint32_t enabled_planes(const struct state *state)
{
    return state->render[D3DRS_CLIPPLANEENABLE].u & ((1U << CLIP_PLANE_COUNT) - 1);
}

bool reclip_is_possible(const struct device *dev)
{
    const struct geometry *geometry = dev->geometry;
    return geometry && geometry->processed && dev->state.render[D3DRS_CLIPPING].u &&
           (geometry->processed_behind_eye || enabled_planes(&dev->state));
}

bool reclip_is_needed(const struct device *dev, const struct draw_call *call)
{
    const struct buffer *buffer = call->layout->transformed ? call->streams[0].buffer : NULL;
    return buffer && buffer->processed && reclip_is_possible(dev);
}

/* The plane as it lies behind the transform: solves matrix * result = plane, by Gauss and Jordan.
 * A singular matrix gives NaN, which clips nothing. */
static struct vec4 transform_plane(const D3DMATRIX *matrix, struct vec4 plane)
{
    double rows[4][5];
    for (uint32_t row = 0; row < 4; row++)
        for (uint32_t column = 0; column < 5; column++)
            rows[row][column] = column < 4 ? matrix->m[row][column] : vec4_components(&plane)[row];

    uint32_t pivots[4];
    uint32_t unused_rows = 0xf;
    for (uint32_t column = 0; column < 4; column++) {
        uint32_t pivot = (uint32_t)__builtin_ctz(unused_rows);
        FOR_EACH_BIT(row, unused_rows)
            pivot = fabs(rows[row][column]) > fabs(rows[pivot][column]) ? row : pivot;
        pivots[column] = pivot;
        unused_rows &= ~(1U << pivot);
        FOR_EACH_BIT(row, 0xf & ~(1U << pivot)) {
            double factor = rows[row][column] / rows[pivot][column];
            for (uint32_t i = 0; i < 5; i++)
                rows[row][i] -= factor * rows[pivot][i];
        }
    }
    for (uint32_t i = 0; i < 4; i++)
        vec4_components(&plane)[i] = (float)(rows[pivots[i]][4] / rows[pivots[i]][i]);
    return plane;
}

void reclip_begin(struct reclipper *reclipper, const struct device *dev)
{
    const struct state *state = &dev->state;
    reclipper->viewport = state->viewport;
    reclipper->plane_mask = enabled_planes(state);
    FOR_EACH_BIT(plane, reclipper->plane_mask) {
        struct vec4 in_view = transform_plane(&state->view, state->clip_planes[plane]);
        reclipper->planes[plane] = transform_plane(&state->projection, in_view);
    }
}

void reclip_batch(const struct reclipper *reclipper, struct evaluator_batch *batch, uint32_t count)
{
    const D3DVIEWPORT8 *viewport = &reclipper->viewport;
    float depth_range = viewport->MaxZ - viewport->MinZ;
    for (uint32_t i = 0; i < count; i++) {
        struct vec4 screen = batch->outputs[OUTPUT_POSITION][i];
        struct vec4 device = {
            (screen.x - (float)viewport->X) * 2 / (float)viewport->Width - 1,
            1 - (screen.y - (float)viewport->Y) * 2 / (float)viewport->Height,
            depth_range != 0 ? (screen.z - viewport->MinZ) / depth_range : 0,
            1,
        };
        struct vec4 clip = vec4_scale(device, screen.w != 0 ? 1 / screen.w : 1);
        batch->outputs[OUTPUT_POSITION][i] = clip;

        batch->outputs[VARYING_CLIP0][i] = batch->outputs[VARYING_CLIP1][i] = (struct vec4){ 0 };
        FOR_EACH_BIT(plane, reclipper->plane_mask) {
            struct vec4 equation = reclipper->planes[plane];
            *plane_distance(batch, plane, i) = vec4_dot3(equation, clip) + equation.w * clip.w;
        }
    }
}
