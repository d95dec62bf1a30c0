/* Clearing the targets. */
#include "steps.h"

static struct gpu_clear translate_clear(DWORD flags, D3DCOLOR color, float z, DWORD stencil)
{
    static const uint8_t shifts[] = { 16, 8, 0, 24 };
    struct gpu_clear clear = {
        .aspects = (flags & D3DCLEAR_TARGET ? VK_IMAGE_ASPECT_COLOR_BIT : 0) |
                   (flags & D3DCLEAR_ZBUFFER ? VK_IMAGE_ASPECT_DEPTH_BIT : 0) |
                   (flags & D3DCLEAR_STENCIL ? VK_IMAGE_ASPECT_STENCIL_BIT : 0),
        .depth_stencil = { z > 0 ? MIN(z, 1) : 0, stencil & 0xff },
    };
    for (size_t i = 0; i < ARRAY_SIZE(shifts); i++)
        clear.color.float32[i] = (float)(color >> shifts[i] & 0xff) / 255;
    return clear;
}

static bool clear_area(struct renderer *renderer, const struct gpu_clear *clear,
                       const D3DRECT *rect)
{
    RECT area = viewport_area(renderer->inputs.state);
    if (rect)
        area = (RECT){ MAX(area.left, rect->x1), MAX(area.top, rect->y1), MIN(area.right, rect->x2),
                       MIN(area.bottom, rect->y2) };
    if (area.right <= area.left || area.bottom <= area.top)
        return true;
    const struct shading_inputs *inputs = &renderer->inputs;
    if (inputs->enhanced && inputs->to_screen && clear->aspects & VK_IMAGE_ASPECT_COLOR_BIT) {
        scene_add_clear(renderer, area, rect);
        targets_attach(renderer); /* which effects may have undone */
    }
    VkRect2D cut = image_area(inputs, reaches_margins(inputs, area) ? widened(inputs, area) : area);
    return gpu_clear(renderer->gpu, clear, &cut);
}

static bool replaces_all_colors(const struct state *state, const struct clear_call *call)
{
    if (!(call->flags & D3DCLEAR_TARGET) || call->rects || !state->color_target)
        return false;
    RECT area = viewport_area(state);
    return area.right - area.left == (LONG)state->color_target->width &&
           area.bottom - area.top == (LONG)state->color_target->height;
}

HRESULT renderer_clear(struct renderer *renderer, const struct clear_call *call)
{
    if (replaces_all_colors(renderer->inputs.state, call))
        surface_forget_contents(renderer->inputs.state->color_target);
    if (*renderer->dirty & DIRTY_TARGET && !targets_attach(renderer))
        return EXCUSE(D3D_OK, "the render target has no video memory");

    /* As in Microsoft's runtime, no rectangles mean the viewport whatever the count, and a count of
     * zero with rectangles means nothing. */
    struct gpu_clear clear = translate_clear(call->flags, call->color, call->z, call->stencil);
    for (DWORD i = 0; i < (call->rects ? call->rect_count : 1); i++)
        if (!clear_area(renderer, &clear, call->rects ? &call->rects[i] : NULL))
            return GIVE_UP(E_OUTOFMEMORY, "cannot begin a render pass: out of memory");
    return D3D_OK;
}
