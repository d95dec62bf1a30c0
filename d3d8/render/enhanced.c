/* Drawing while an option needs to know the scene from the interface. */
#include "steps.h"

void renderer_follow_options(struct renderer *renderer)
{
    const struct options *options = renderer->inputs.options;
    struct image_layout screen = renderer->resources->screen.layout;
    renderer->inputs.enhanced = screen.scale > 1 || screen.samples > 1 || screen.margin ||
                                options->edge_smoothing || options->sharpen > 0 ||
                                options->alpha_smoothing || options->pixel_lighting ||
                                options->show_scene_split;
    renderer->inputs.class = (struct draw_class){ 0 };
    renderer->inputs.render_scale = screen.scale;
    renderer->recall.is_current = false;
    *renderer->dirty = DIRTY_ALL;
    if (renderer->gpu)
        scene_expect_effects(renderer);
}

static void set_class(struct renderer *renderer, struct draw_class class)
{
    if (bytes_equal(&class, &renderer->inputs.class, sizeof class))
        return;
    renderer->inputs.class = class;
    *renderer->dirty |= DIRTY_SHADING | DIRTY_VIEWPORT;
}

struct draw_plan enhanced_plan_draw(struct renderer *renderer, const struct draw_call *call)
{
    struct draw_plan plan = { 0 };
    if (!renderer->inputs.state->vertex_shader ||
        (*renderer->dirty & DIRTY_TARGET && !targets_attach(renderer)))
        return plan;
    struct draw_traits traits = { .tests_depth = true, .perspective = true };
    if (call)
        traits = draw_traits(current_geometry(renderer), call);
    plan = scene_add_draw(renderer, traits);
    set_class(renderer, plan.class);
    return plan;
}

NOINLINE HRESULT enhanced_draw(struct renderer *renderer, const struct draw_call *call)
{
    struct draw_plan plan = enhanced_plan_draw(renderer, call);
    HRESULT hr = draw_as_classified(renderer, call);
    for (int span = SPAN_LEFT; plan.fills_margins && span <= SPAN_RIGHT && SUCCEEDED(hr); span++) {
        plan.class.span = span;
        plan.class.mirrored = plan.mirrors;
        set_class(renderer, plan.class);
        *renderer->dirty |= DIRTY_OUTPUT; /* for the culling */
        hr = draw_as_classified(renderer, call);
        *renderer->dirty |= DIRTY_OUTPUT;
    }
    return hr;
}
