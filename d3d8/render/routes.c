/* Which way a draw's primitives take: straight to the rasteriser, through the geometry stage, or
 * through the CPU. */
#include "steps.h"

void routes_reopen(struct renderer *renderer)
{
    const struct gpu_adapter *adapter = renderer->resources->adapter;
    bool assembles = adapter->features.geometry_stage &&
                     adapter->properties.limits.subPixelPrecisionBits >= SUBPIXEL_BITS &&
                     !interpreter_is_forced(renderer);
    if (assembles != renderer->geometry.gpu_assembles)
        *renderer->dirty |= DIRTY_ROUTE;
    renderer->geometry.gpu_assembles = assembles;
    renderer->points_as_quads = false;
}

NOINLINE void routes_update(struct renderer *renderer)
{
    renderer->cpu_types = geometry_cpu_types(&renderer->geometry);
    renderer->assembled_types = assembled_types(renderer->inputs.state);
}

/* Vulkan's own points are cheaper than quads, but only some GPUs make them large enough, and they
 * need a viewport with a margin. */
static enum vertex_mode point_mode(const struct renderer *renderer,
                                   const struct vertex_layout *layout)
{
    const VkPhysicalDeviceLimits *limits = &renderer->resources->adapter->properties.limits;
    const D3DVIEWPORT8 *viewport = &renderer->inputs.state->viewport;
    float scale = renderer->inputs.render_scale;
    bool native = renderer->resources->adapter->features.large_points &&
                  !renderer->points_as_quads &&
                  shading_largest_point(renderer->inputs.state, layout) * scale <=
                      limits->pointSizeRange[1] &&
                  (float)(viewport->Width + 2 * renderer->inputs.margin + MAX_POINT_SIZE) * scale <=
                      (float)limits->maxViewportDimensions[0] &&
                  (float)(viewport->Height + MAX_POINT_SIZE) * scale <=
                      (float)limits->maxViewportDimensions[1];
    return native ? VERTEX_MODE_POINTS : VERTEX_MODE_QUADS;
}

uint32_t open_line_count(const struct state *state, const struct draw_call *call)
{
    if (!state->render[D3DRS_LASTPIXEL].u)
        return MAX_PRIMITIVE_COUNT;
    /* Within a strip, a joint is drawn once. */
    return call->type == D3DPT_LINESTRIP ? call->primitive_count - 1 : 0;
}

static float assembly_setting(const struct shading_inputs *inputs, const struct draw_call *call)
{
    static const float culled_signs[] = { [D3DCULL_CW] = 1, [D3DCULL_CCW] = -1 };
    if (call->type < D3DPT_TRIANGLELIST)
        return (float)open_line_count(inputs->state, call);
    return culled_signs[render_choice(inputs->state, D3DRS_CULLMODE)] *
           (inputs->class.mirrored ? -1.0F : 1.0F);
}

static NOINLINE enum vertex_mode assembled_mode(struct renderer *renderer,
                                                const struct draw_call *call)
{
    float setting = assembly_setting(&renderer->inputs, call);
    if (setting != renderer->inputs.assembly_setting)
        renderer->stale |= STALE_VERTEX_UNIFORMS;
    uniforms_set_assembly(&renderer->uniforms, &renderer->inputs, setting);
    if (strip_has_phases(renderer->inputs.state, call))
        renderer->stale |= STALE_TABLES;
    return VERTEX_MODE_ASSEMBLED_POINTS + draw_corner_count(call->type) - 1;
}

enum vertex_mode route_mode(struct renderer *renderer, const struct draw_call *call)
{
    if (UNLIKELY(renderer->assembled_types >> call->type & 1))
        return assembled_mode(renderer, call);
    return call->type == D3DPT_POINTLIST ? point_mode(renderer, call->layout)
                                         : VERTEX_MODE_TRIANGLES;
}
