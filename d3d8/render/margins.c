/* The margins that widescreen adds on both sides of the screen. Rectangles here are the game's, so
 * the left margin has negative coordinates. */
#include "steps.h"

bool reaches_margins(const struct shading_inputs *inputs, RECT area)
{
    return inputs->margin && inputs->to_screen &&
           spans_side(area.left, area.right, inputs->state->color_target->width);
}

RECT widened(const struct shading_inputs *inputs, RECT area)
{
    area.left = -(LONG)inputs->margin;
    area.right = (LONG)inputs->state->color_target->width + (LONG)inputs->margin;
    return area;
}

RECT span_area(const struct shading_inputs *inputs, enum draw_span span)
{
    RECT middle = viewport_area(inputs->state);
    RECT area = span == SPAN_MIDDLE ? middle : widened(inputs, middle);
    if (span == SPAN_LEFT)
        area.right = middle.left;
    if (span == SPAN_RIGHT)
        area.left = middle.right;
    return area;
}

VkRect2D image_area(const struct shading_inputs *inputs, RECT area)
{
    return (VkRect2D){ { area.left + (LONG)inputs->margin, area.top },
                       { area.right - area.left, area.bottom - area.top } };
}

void margins_clear(struct renderer *renderer)
{
    const struct surface *target = renderer->inputs.state->color_target;
    uint32_t margin = renderer->inputs.margin;
    const struct gpu_clear black = { .aspects = VK_IMAGE_ASPECT_COLOR_BIT };
    for (uint32_t side = 0; margin && side < 2; side++) {
        VkRect2D area = { { (int32_t)(side * (margin + target->width)), 0 },
                          { margin, target->height } };
        gpu_clear(renderer->gpu, &black, &area);
    }
}
