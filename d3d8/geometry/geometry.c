/* Which draws come to the CPU, and the way that each takes. */
#include "geometry.h"

#include "assembly.h"
#include "clipping.h"
#include "device/device.h"
#include "patches.h"

enum {
    POINT_TYPES = 1 << D3DPT_POINTLIST,
    LINE_TYPES = 1 << D3DPT_LINELIST | 1 << D3DPT_LINESTRIP,
    TRIANGLE_TYPES = 1 << D3DPT_TRIANGLELIST | 1 << D3DPT_TRIANGLESTRIP | 1 << D3DPT_TRIANGLEFAN,
    ALL_TYPES = POINT_TYPES | LINE_TYPES | TRIANGLE_TYPES,
};

struct geometry *geometry_context(struct device *dev)
{
    if (!dev->geometry)
        dev->geometry = calloc(1, sizeof *dev->geometry);
    return dev->geometry ? dev->geometry : REFUSE(NULL, "out of memory for vertex processing");
}

void geometry_destroy(struct device *dev)
{
    if (!dev->geometry)
        return;
    processor_forget(dev->geometry);
    patches_forget(dev->geometry);
    free(dev->geometry);
    dev->geometry = NULL;
}

/* The primitive types that the GPU cannot draw from the game's vertices. */
static uint32_t assembled_types(const struct device *dev, const struct vertex_layout *layout)
{
    if (assembly_needs_whole_pixels(dev) ||
        (processor_has_excess_lights(dev, layout) && state_software_vertices(dev)))
        return ALL_TYPES;

    uint8_t axes[STAGE_COUNT];
    DWORD fill = dev->state.render[D3DRS_FILLMODE].u;
    if (fill == D3DFILL_POINT || fill == D3DFILL_WIREFRAME || assembly_wrapped_stages(dev, axes))
        return LINE_TYPES | TRIANGLE_TYPES;
    return LINE_TYPES;
}

/* Only a game that asks for the status pays for a second pass over its vertices. */
static bool keeps_clip_status(const struct device *dev, const struct vertex_layout *layout)
{
    return dev->state.clip_status_used && state_software_vertices(dev) &&
           clip_status_applies(dev, layout);
}

NOINLINE uint32_t geometry_detours(const struct device *dev)
{
    if (!dev->state.vertex_shader)
        return LINE_TYPES;
    const struct vertex_layout *layout = &dev->state.vertex_shader->layout;
    if (keeps_clip_status(dev, layout) || (layout->transformed && reclip_is_possible(dev)))
        return ALL_TYPES;
    return assembled_types(dev, layout) | (npatch_segments(dev, layout) > 1 ? TRIANGLE_TYPES : 0);
}

HRESULT geometry_draw_tessellated(struct device *dev, const struct draw_call *call)
{
    HRESULT hr = keeps_clip_status(dev, call->layout) ? assembly_measure(dev, call) : D3D_OK;
    if (FAILED(hr))
        return hr;
    if (assembled_types(dev, call->layout) & 1U << call->type || reclip_is_needed(dev, call))
        return assembly_draw(dev, call);
    return draw_generated(dev, call, false);
}

NOINLINE HRESULT geometry_draw(struct device *dev, const struct draw_call *call)
{
    if (!geometry_context(dev))
        return E_OUTOFMEMORY;
    uint32_t segments = TRIANGLE_TYPES & 1U << call->type ? npatch_segments(dev, call->layout) : 1;
    return segments > 1 ? npatch_draw(dev, call, segments) : geometry_draw_tessellated(dev, call);
}
