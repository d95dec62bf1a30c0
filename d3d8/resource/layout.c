#include "layout.h"

#include "log.h"

#include <math.h>

/* A target is scaled less if it would pass both this side, and twice that of the screen. A large
 * shadow map would otherwise take gigabytes. */
enum { MODEST_SIDE = 4096 };

static bool fits_screen(const struct texture *texture)
{
    const struct screen_layout *screen = &texture->object.resources->screen;
    return texture->width == screen->width && texture->height == screen->height;
}

static bool can_follow_screen(const struct texture *texture)
{
    return texture->role == ROLE_SURFACE && texture->format->depth_bits && !texture->lockable;
}

static float wanted_scale(const struct texture *texture, uint32_t margin)
{
    const struct resources *resources = texture->object.resources;
    float scale = resources->screen.layout.scale;
    if (scale <= 1)
        return scale;
    float screen_side = (float)MAX(resources->screen.width, resources->screen.height) * scale;
    float limit = fmaxf(MODEST_SIDE, (margin ? 3.0F : 2.0F) * screen_side + 1);
    limit = fminf(limit, (float)format_max_size(resources->adapter, texture->kind));
    float side = (float)MAX(texture->width + 2 * margin, texture->height);
    if (side * scale >= limit + 0.5F)
        scale = floorf(limit / side);
    return texture->stays_unscaled ? 1 : fmaxf(scale, 1);
}

struct image_layout texture_wanted_layout(const struct texture *texture)
{
    if (!texture_is_target(texture) || !texture->stored)
        return (struct image_layout){ .scale = 1, .samples = 1 };
    const struct resources *resources = texture->object.resources;
    uint32_t follows = texture->follows;
    if (can_follow_screen(texture) && fits_screen(texture))
        follows = FOLLOWS_SAMPLES | FOLLOWS_MARGIN;

    uint32_t forced = follows & FOLLOWS_SAMPLES ? resources->screen.layout.samples : 0;
    uint32_t samples = MAX((uint32_t)texture->samples, forced);
    uint32_t margin = follows & FOLLOWS_MARGIN ? resources->screen.layout.margin : 0;
    return (struct image_layout){
        .scale = wanted_scale(texture, margin),
        .samples = samples > 1
                       ? gpu_physical_samples(resources->adapter, texture->stored->native, samples)
                       : 1,
        .margin = margin,
    };
}

struct gpu_image_desc texture_image_desc(const struct texture *texture, struct image_layout layout)
{
    return (struct gpu_image_desc){
        .format = texture->stored->native,
        .swizzle = format_swizzle(texture->format, texture->stored),
        .kind = texture->kind,
        .usage = texture_gpu_usage(texture),
        .width = texture->width + 2 * layout.margin,
        .height = texture->height,
        .depth = texture->depth,
        .levels = texture->levels,
        .samples = layout.samples,
        .scale = layout.scale,
    };
}

static struct gpu_region region_in(const struct level *level, struct placed_image placed,
                                   uint32_t margin)
{
    return (struct gpu_region){ .image = placed.image,
                                .level = placed.is_one_level ? 0 : level->index,
                                .face = placed.is_one_level ? 0 : level->face,
                                .x = placed.margin - margin,
                                .width = level->whole.Right + 2 * margin,
                                .height = level->whole.Bottom,
                                .depth = 1 };
}

VkResult level_copy_image(const struct level *level, struct placed_image to,
                          struct placed_image from)
{
    uint32_t margin = MIN(to.margin, from.margin);
    struct gpu_region to_region = region_in(level, to, margin);
    struct gpu_region from_region = region_in(level, from, margin);
    return gpu_image_copy(level->texture->object.resources->gpu, &to_region, &from_region);
}

/* ---- Spare images ---- */

static struct placed_image own_image(const struct texture *texture)
{
    return (struct placed_image){ texture->image, texture->layout.margin, false };
}

static struct placed_image placed(const struct spare_image *spare)
{
    return (struct placed_image){ spare->image, spare->layout.margin, true };
}

static void spare_destroy(struct gpu *gpu, struct spare_image *spare)
{
    if (spare->image)
        gpu_image_destroy(gpu, spare->image);
    *spare = (struct spare_image){ 0 };
}

/* Gives it that layout, and the level's contents. The level has its image. */
static bool spare_fill(struct spare_image *spare, const struct level *level,
                       struct image_layout layout)
{
    const struct texture *texture = level->texture;
    struct resources *resources = texture->object.resources;
    if (spare->level_index != level->index || !layouts_equal(spare->layout, layout))
        spare_destroy(resources->gpu, spare);
    if (!spare->image) {
        struct gpu_image_desc desc = texture_image_desc(texture, layout);
        desc.kind = TEXTURE_KIND_2D;
        desc.width = level->whole.Right + 2 * layout.margin;
        desc.height = level->whole.Bottom;
        desc.levels = 1;
        desc.name = "copy of a target";
        *spare = (struct spare_image){ NULL, layout, level->index };
        if (gpu_physical_samples(resources->adapter, desc.format, desc.samples) != desc.samples ||
            gpu_image_create(resources->gpu, &desc, &spare->image) != VK_SUCCESS)
            return false;
    }
    return level_copy_image(level, placed(spare), own_image(texture)) == VK_SUCCESS;
}

void texture_drop_spares(struct texture *texture)
{
    struct resources *resources = texture->object.resources;
    if (resources->stood_in_for && resources->stood_in_for->texture == texture)
        resources->stood_in_for = NULL;
    spare_destroy(resources->gpu, &texture->stand_in);
    spare_destroy(resources->gpu, &texture->remembered);
}

struct gpu_image *surface_remember(struct surface *surface)
{
    struct texture *texture = surface->level->texture;
    if (!surface_region(surface).image)
        return NULL;
    struct image_layout layout = texture->layout;
    layout.samples = 1;
    return spare_fill(&texture->remembered, surface->level, layout) ? texture->remembered.image
                                                                    : NULL;
}

struct image_layout surface_layout(const struct surface *surface)
{
    return surface->level->texture->layout;
}

void resources_follow_screen(struct resources *resources, struct screen_layout screen)
{
    resources->screen = screen;
    FOR_EACH_OWNER(owner, resources)
        if (!object_is_buffer(owner) && texture_is_target((struct texture *)owner))
            texture_follow_screen((struct texture *)owner);
}

/* ---- Pairs ----
 *
 * Colour can be copied between any two layouts, and depth cannot. So where the two targets differ,
 * draws go to a stand-in: a copy of the colour in the layout of the depth. */

void stand_in_retire(const struct texture *texture)
{
    struct resources *resources = texture->object.resources;
    const struct level *level = resources->stood_in_for;
    if (!level || level->texture != texture)
        return;
    resources->stood_in_for = NULL;
    level_copy_image(level, own_image(texture), placed(&texture->stand_in));
    *resources->bindings.dirty |= CHANGED_TARGET | CHANGED_TEXTURE;
}

static bool stand_in_use(struct surface *surface, struct image_layout layout)
{
    const struct level *level = surface->level;
    struct texture *texture = level->texture;
    struct resources *resources = texture->object.resources;
    if (resources->stood_in_for == level && layouts_equal(texture->stand_in.layout, layout))
        return true;
    if (!surface_region(surface).image || !spare_fill(&texture->stand_in, level, layout))
        return GIVE_UP(false, "a target cannot be matched to its depth buffer, and goes without");
    resources->stood_in_for = level;
    return true;
}

/* A depth buffer of any size that is first used with the screen is taken to be meant for it. */
static void note_first_use(struct texture *depth, const struct texture *color)
{
    if (!depth->was_attached && can_follow_screen(depth) && color->follows) {
        depth->follows = color->follows;
        texture_follow_screen(depth);
    }
    depth->was_attached = true;
}

struct target_pair surfaces_pair(struct surface *color, struct surface *depth)
{
    struct texture *texture = color->level->texture;
    const struct level *stood_in_for = texture->object.resources->stood_in_for;
    struct target_pair pair = { .is_screen = texture->role == ROLE_IMPLICIT };
    if (stood_in_for && stood_in_for != color->level)
        stand_in_retire(stood_in_for->texture);
    if (depth) {
        note_first_use(depth->level->texture, texture);
        pair.depth = surface_region(depth);
        pair.layout = surface_layout(depth);
    }

    if (!texture->image)
        surface_region(color);
    bool differ = pair.depth.image && !layouts_equal(pair.layout, texture->layout);
    if (differ && stand_in_use(color, pair.layout)) {
        pair.color = region_in(color->level, placed(&texture->stand_in), pair.layout.margin);
        return pair;
    }
    if (differ)
        pair.depth.image = NULL;
    pair.layout = texture->layout;
    if (surface_region(color).image)
        pair.color = region_in(color->level, own_image(texture), pair.layout.margin);
    return pair;
}
