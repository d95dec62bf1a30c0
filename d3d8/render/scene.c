#include "scene.h"

#include "gpu_passes.h"
#include "steps.h"

/* Each part costs full-screen passes. Those past this many go without. */
enum { MAX_FILTERED_PARTS = 4 };

static RECT whole_of(const struct surface *surface)
{
    return (RECT){ 0, 0, (LONG)surface->width, (LONG)surface->height };
}

/* ---- Parts ---- */

static void add_pass(struct gpu_layer *layer, enum gpu_pass_kind kind, float parameter)
{
    layer->passes[layer->pass_count++] = (struct gpu_pass){ kind, .parameters[0].x = parameter };
}

static struct gpu_layer effects(const struct options *options)
{
    struct gpu_layer layer = { 0 };
    for (int kind = GPU_PASS_EDGES; options->edge_smoothing && kind <= GPU_PASS_EDGE_BLEND; kind++)
        add_pass(&layer, kind, 0);
    if (options->sharpen > 0)
        add_pass(&layer, GPU_PASS_SHARPEN, options->sharpen);
    return layer;
}

void scene_expect_effects(struct renderer *renderer)
{
    struct gpu_layer layer = effects(renderer->inputs.options);
    for (uint32_t i = 0; i < layer.pass_count; i++)
        gpu_expect_pass(renderer->gpu, layer.passes[i].kind);
}

static bool part_has_effects(const struct renderer *renderer)
{
    return effects(renderer->inputs.options).pass_count &&
           renderer->scene.part_count <= MAX_FILTERED_PARTS;
}

static void begin_part(struct renderer *renderer)
{
    struct scene *scene = &renderer->scene;
    scene->part_count++;
    scene->open = true;
    scene->area = (RECT){ INT32_MAX, INT32_MAX, INT32_MIN, INT32_MIN };
    scene->spared =
        scene->must_spare && part_has_effects(renderer) ? surface_remember(scene->screen) : NULL;
}

void renderer_end_scene(struct renderer *renderer, const struct surface *surface)
{
    struct scene *scene = &renderer->scene;
    if (!scene->open || surface != scene->screen)
        return;
    scene->open = false;
    scene->must_spare = true;
    /* The surface may have gone with its swap chain. */
    if (!part_has_effects(renderer) || IsRectEmpty(&scene->area) || !surface->object.resources)
        return;

    struct gpu_region region = surface_area(scene->screen, scene->area);
    struct gpu_layer layer = effects(renderer->inputs.options);
    layer.image = region.image;
    layer.source = scene->area;
    OffsetRect(&layer.source, (int)surface_layout(surface).margin, 0);
    if (scene->spared)
        layer.passes[layer.pass_count++] =
            (struct gpu_pass){ GPU_PASS_CHANGES, .tables[1] = scene->spared };
    if (region.image)
        gpu_run_passes(renderer->gpu, &layer, &region);
}

bool renderer_end_frame(struct renderer *renderer, bool was_wide)
{
    struct scene *scene = &renderer->scene;
    renderer_end_scene(renderer, scene->screen);
    bool is_wide = scene->screen ? scene->is_wide : was_wide;
    *scene = (struct scene){ 0 };
    return is_wide;
}

/* A game that counts on covering its screen does not clear it, and may not cover the margins. */
static void touch_screen(struct renderer *renderer)
{
    struct scene *scene = &renderer->scene;
    struct surface *target = renderer->inputs.state->color_target;
    if (scene->screen == target)
        return;
    renderer_end_scene(renderer, scene->screen);
    scene->screen = target;
    if (targets_attach(renderer))
        margins_clear(renderer);
}

void scene_add_clear(struct renderer *renderer, RECT area, bool by_rectangles)
{
    struct scene *scene = &renderer->scene;
    struct surface *target = renderer->inputs.state->color_target;
    RECT whole = whole_of(target);
    if (EqualRect(&area, &whole)) {
        *scene = (struct scene){ .screen = target, .off_screen = scene->off_screen };
        return;
    }
    touch_screen(renderer);
    renderer_end_scene(renderer, target);
    scene->must_spare |= by_rectangles;
}

/* ---- Draws ---- */

/* The first stage is where a flat draw has its picture. */
static const struct texture *picture_of(const struct state *state)
{
    bool samples = state->pixel_shader || state->stage[0][D3DTSS_COLOROP].u != D3DTOP_DISABLE;
    return samples ? state->textures[0] : NULL;
}

static bool shows_target(const struct state *state)
{
    const struct texture *picture = picture_of(state);
    return picture && picture->usage & D3DUSAGE_RENDERTARGET;
}

static bool hides_all(const struct state *state, struct draw_traits traits)
{
    const union state_value *render = state->render;
    return traits.full_height && !traits.tests_depth && !render[D3DRS_ALPHABLENDENABLE].u &&
           !render[D3DRS_ALPHATESTENABLE].u && !render[D3DRS_STENCILENABLE].u;
}

static bool is_parallel_scene(struct draw_traits traits)
{
    return !traits.perspective && !traits.distant && traits.slanted && traits.writes_depth;
}

static bool belongs_to_scene(const struct scene *scene, struct draw_traits traits, bool transformed)
{
    if (traits.perspective || is_parallel_scene(traits))
        return true;
    bool among_others = traits.tests_depth && !traits.at_front;
    /* Ahead of the scene a quad that faces the eye is sky. Over it, it may well be text. */
    if (traits.distant && !transformed)
        return !(traits.rectangles && scene->has_depth);
    return among_others && (traits.distant || (scene->open && scene->is_parallel));
}

static enum draw_shape shape_of(struct draw_traits traits)
{
    return traits.rectangles ? SHAPE_RECTANGLES : SHAPE_FLAT;
}

static void add_to_part(struct renderer *renderer, enum draw_span span)
{
    struct scene *scene = &renderer->scene;
    if (!scene->open)
        begin_part(renderer);
    RECT area = span_area(&renderer->inputs, span);
    scene->area =
        (RECT){ MIN(scene->area.left, area.left), MIN(scene->area.top, area.top),
                MAX(scene->area.right, area.right), MAX(scene->area.bottom, area.bottom) };
}

/* Whatever is drawn in the margins, the middle stays as the game drew it, so it need not be known
 * yet whether the frame will have a scene. A backdrop is mirrored; of an overlay, such as a scope
 * or a vignette, the outermost column runs on. A picture of the game's screen has no more to show.
 */
static void plan_cover(struct renderer *renderer, struct draw_traits traits, struct draw_plan *plan)
{
    const struct state *state = renderer->inputs.state;
    struct scene *scene = &renderer->scene;
    bool is_picture = picture_of(state);
    if (is_picture && hides_all(state, traits))
        scene->is_wide = false;
    plan->fills_margins = !is_picture || (traits.full_height && !shows_target(state));
    plan->mirrors = is_picture && (!scene->is_wide || traits.tests_depth);
    if (plan->fills_margins)
        plan->class.span = SPAN_MIDDLE;
}

struct draw_plan scene_add_draw(struct renderer *renderer, struct draw_traits traits)
{
    const struct state *state = renderer->inputs.state;
    struct scene *scene = &renderer->scene;
    bool transformed = state->vertex_shader->layout.transformed;
    bool is_scene = belongs_to_scene(scene, traits, transformed);
    struct draw_plan plan = { .class = { .layer = is_scene ? LAYER_SCENE : LAYER_INTERFACE,
                                         .shape = is_scene ? SHAPE_ANY : shape_of(traits) } };
    if (!renderer->inputs.to_screen) {
        scene->off_screen |= is_scene;
        return plan;
    }

    touch_screen(renderer);
    bool can_widen = reaches_margins(&renderer->inputs, viewport_area(state));
    if (can_widen && (is_scene || (traits.distant && !transformed)))
        plan.class.span = SPAN_WIDE;
    /* The scene may have been drawn to a texture, and be laid on the screen now. */
    if (traits.full_height && scene->off_screen && !scene->part_count && shows_target(state))
        plan.class.layer = LAYER_SCENE;

    if (plan.class.layer == LAYER_SCENE) {
        add_to_part(renderer, plan.class.span);
        scene->has_depth |= traits.tests_depth;
        scene->is_parallel |= is_parallel_scene(traits);
        scene->is_wide |= plan.class.span == SPAN_WIDE;
        return plan;
    }
    renderer_end_scene(renderer, scene->screen);
    scene->must_spare |= !traits.full_height || picture_of(state);
    if (can_widen && traits.full_width)
        plan_cover(renderer, traits, &plan);
    return plan;
}
