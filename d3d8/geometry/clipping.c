#include "clipping.h"

#include "state/matrix.h"
#include "vector.h"

static float *plane_distance(struct evaluator_batch *batch, uint32_t plane, uint32_t vertex)
{
    return &vec4_components(&batch->outputs[VARYING_CLIP0 + plane / 4][vertex])[plane % 4];
}

/* ---- The clip status ---- */

bool clip_status_applies(const struct state *state, const struct vertex_layout *layout)
{
    return state->render[D3DRS_CLIPPING].u && !layout->transformed;
}

/* Only a game that asks for the status pays for a second pass over its vertices. */
bool clip_status_is_kept(const struct geometry *geometry, const struct vertex_layout *layout)
{
    return geometry->clip_status_used && state_software_vertices(geometry->inputs->state) &&
           clip_status_applies(geometry->inputs->state, layout);
}

static DWORD frustum_flags(struct vec4 p)
{
    return (p.x < -p.w ? D3DCS_LEFT : 0) | (p.x > p.w ? D3DCS_RIGHT : 0) |
           (p.y > p.w ? D3DCS_TOP : 0) | (p.y < -p.w ? D3DCS_BOTTOM : 0) |
           (p.z < 0 ? D3DCS_FRONT : 0) | (p.z > p.w ? D3DCS_BACK : 0);
}

void clip_status_update(const struct processor *processor, uint32_t count)
{
    D3DCLIPSTATUS8 status = processor->geometry->clip_status;
    for (uint32_t i = 0; i < count; i++) {
        DWORD flags = frustum_flags(processor->batch->outputs[OUTPUT_POSITION][i]);
        FOR_EACH_BIT(plane, processor->clip_planes) {
            if (*plane_distance(processor->batch, plane, i) < 0)
                flags |= D3DCS_PLANE0 << plane;
        }
        status.ClipUnion |= flags;
        status.ClipIntersection &= flags;
    }
    processor->geometry->clip_status = status;
}

/* ---- Processed vertices ---- */

bool reclip_is_possible(const struct geometry *geometry)
{

    return geometry->processed && geometry->inputs->state->render[D3DRS_CLIPPING].u &&
           (geometry->processed_behind_eye || enabled_clip_planes(geometry->inputs->state));
}

bool reclip_is_needed(const struct geometry *geometry, const struct draw_call *call)
{
    const struct buffer *buffer = call->layout->transformed ? call->streams[0].buffer : NULL;
    return buffer && buffer->processed && reclip_is_possible(geometry);
}

void reclip_begin(struct reclipper *reclipper, const struct state *state)
{
    reclipper->viewport = state->viewport;
    reclipper->plane_mask = enabled_clip_planes(state);
    planes_transform(&state->view, state->clip_planes, reclipper->planes, CLIP_PLANE_COUNT);
    planes_transform(&state->projection, reclipper->planes, reclipper->planes, CLIP_PLANE_COUNT);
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
