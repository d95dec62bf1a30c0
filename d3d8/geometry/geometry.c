/* Which draws come to the CPU, and the way that each takes. */
#include "geometry.h"

#include "assembly.h"
#include "clipping.h"
#include "patches.h"

void geometry_reset(struct geometry *geometry)
{
    if (geometry->workspace) {
        processor_forget(geometry->workspace);
        patches_forget(geometry->workspace);
        kept_forget(&geometry->workspace->kept);
        free(geometry->workspace);
        geometry->workspace = NULL;
    }
    geometry->clip_status = (D3DCLIPSTATUS8){ .ClipIntersection = 0xFFFFFFFF };
    geometry->clip_status_used = geometry->processed = geometry->processed_behind_eye = false;
}

NOINLINE uint32_t geometry_cpu_types(const struct geometry *geometry)
{
    if (!geometry->inputs->state->vertex_shader)
        return 0;
    const struct vertex_layout *layout = &geometry->inputs->state->vertex_shader->layout;
    if (clip_status_is_kept(geometry, layout) ||
        (layout->transformed && reclip_is_possible(geometry)))
        return ALL_TYPES;
    return assembly_types(geometry) |
           (npatch_segments(geometry->inputs, layout) > 1 ? TRIANGLE_TYPES : 0);
}

NOINLINE HRESULT geometry_draw(struct geometry *geometry, const struct draw_call *call)
{
    if (!workspace_make(geometry))
        return E_OUTOFMEMORY;
    uint32_t segments =
        TRIANGLE_TYPES & 1U << call->type ? npatch_segments(geometry->inputs, call->layout) : 1;
    return segments > 1 ? npatch_draw(geometry, call, segments)
                        : assembly_draw_or_pass(geometry, call);
}
