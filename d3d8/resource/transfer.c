/* A texture's image: making it, keeping it up to date, and moving texels in and out of it. */
#include "texture.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Reads are staged in the game's address space, so large ones go in bands too. */
enum { MAX_READ = 8 << 20 };

static float wanted_scale(const struct texture *texture)
{
    return texture_is_target(texture) ? texture->object.resources->render_scale : 1.0F;
}

void texture_drop_image(struct texture *texture)
{
    if (!texture->image)
        return;
    struct resources *resources = texture->object.resources;
    gpu_image_destroy(resources->gpu, texture->image);
    texture->image = texture->current = NULL;
    resources->reclaimable = true;
    if (texture->object.holds)
        *resources->bindings.dirty |=
            CHANGED_TEXTURE | (texture_is_target(texture) ? CHANGED_TARGET : 0);
}

static VkResult create_image(struct texture *texture)
{
    struct resources *resources = texture->object.resources;
    char name[64] = "";
    if (resources->options->debug_names)
        snprintf(name, sizeof name, "%s %ux%u %p", texture->format->name, texture->width,
                 texture->height, (void *)texture);

    const struct gpu_image_desc desc = {
        .format = texture->stored->native,
        .swizzle = format_swizzle(texture->format, texture->stored),
        .kind = texture->kind,
        .usage = texture_gpu_usage(texture),
        .width = texture->width,
        .height = texture->height,
        .depth = texture->depth,
        .levels = texture->levels,
        .samples = texture->physical_samples,
        .scale = texture->scale,
        .name = name,
    };
    VkResult result;
    do
        result = gpu_image_create(resources->gpu, &desc, &texture->image);
    while ((result == VK_ERROR_OUT_OF_DEVICE_MEMORY || result == VK_ERROR_TOO_MANY_OBJECTS) &&
           resources_make_room(resources));
    return result;
}

HRESULT texture_create_image(struct texture *texture)
{
    struct resources *resources = texture->object.resources;
    /* A swap chain gets its buffers in Reset, while the device still counts as lost. */
    if (!resources->gpu || (status_is_lost(resources->status) && texture->role != ROLE_IMPLICIT))
        return D3DERR_DEVICELOST;
    /* A target that outlives a Reset must still fit the others. */
    if (texture->image && texture->scale == wanted_scale(texture))
        return D3D_OK;
    if (!texture->stored)
        return REFUSE(D3DERR_INVALIDCALL, "the GPU cannot use a scratch resource");

    texture_drop_image(texture);
    texture->scale = wanted_scale(texture);
    VkResult result = create_image(texture);
    if (result != VK_SUCCESS) {
        texture->image = NULL;
        return GIVE_UP(status_take_result(resources->status, result),
                       "no image for %ux%u %s (Vulkan result %d)", texture->width, texture->height,
                       texture->format->name, result);
    }
    resources->reclaimable = true; /* its uploads may leave spare staging memory */
    for (uint32_t face = 0; face < texture_face_count(texture); face++) {
        dirty_set_clear(&texture->faces[face].stale);
        texture->faces[face].stale.whole_levels = texture_is_target(texture) ? 0 : UINT32_MAX;
    }
    return D3D_OK;
}

static struct gpu_region region_of(const struct level *level, const D3DBOX *box)
{
    return (struct gpu_region){
        .image = level->texture->image,
        .level = level->index,
        .face = level->face,
        .x = box->Left,
        .y = box->Top,
        .z = box->Front,
        .width = box_width(box),
        .height = box_height(box),
        .depth = box_depth(box),
    };
}

/* Steps through a box in bands: whole rows of one slice, as many as fit in one transfer. */
struct band {
    struct gpu_region region;
    struct rows staged; /* tightly packed, in the image's format; the user supplies `data` */
    size_t size;
    const D3DBOX *box;
    uint32_t max_height;
};

static struct band band_start(const struct level *level, const D3DBOX *box, size_t max_size)
{
    const struct format *stored = level->texture->stored;
    struct band band = { .region = region_of(level, box), .box = box };
    band.staged = (struct rows){ stored, .pitch = format_row_bytes(stored, box_width(box)) };
    uint32_t height = (uint32_t)(max_size / band.staged.pitch) * stored->block_height;
    band.max_height = height - height % MAX_BLOCK_HEIGHT;
    band.region.height = 0;
    band.region.depth = 1;
    return band;
}

static bool band_next(struct band *band)
{
    struct gpu_region *region = &band->region;
    region->y += region->height;
    if (region->y == band->box->Bottom) {
        region->y = band->box->Top;
        region->z++;
    }
    region->height = MIN(band->box->Bottom - region->y, band->max_height);
    band->size = band->staged.pitch * divide_up(region->height, band->staged.format->block_height);
    return region->z < band->box->Back;
}

/* The band's part of the rows that hold the whole box. */
static struct rows band_within(const struct band *band, struct rows rows)
{
    rows.data += (band->region.z - band->box->Front) * rows.slice_pitch +
                 (band->region.y - band->box->Top) / rows.format->block_height * rows.pitch;
    return rows;
}

/* Writes zeroes if `from` is NULL. */
static void upload(const struct level *level, const D3DBOX *box, const struct rows *from)
{
    struct gpu *gpu = level->texture->object.resources->gpu;
    for (struct band band = band_start(level, box, GPU_MAX_WRITE); band_next(&band);) {
        band.staged.data = gpu_image_write(gpu, &band.region, band.size);
        if (from) {
            struct rows part = band_within(&band, *from);
            convert_rows(&band.staged, &part, band.region.width, band.region.height);
        } else {
            memset(band.staged.data, 0, band.size);
        }
    }
}

static void refresh_level(const struct level *level, const struct dirty_set *stale)
{
    D3DBOX boxes[DIRTY_BOX_COUNT + 1];
    uint32_t count = level_dirty_boxes(level, stale, boxes);
    D3DBOX *own = &level->texture->faces[level->face].levels[level->index].stale;
    if (box_width(own) && !(count && box_contains(&boxes[0], own)))
        boxes[count++] = box_on_level(own, 0, &level->whole, level->texture->format);
    *own = (D3DBOX){ 0 };
    for (const D3DBOX *box = boxes; box < boxes + count; box++) {
        if (level->texture->data) {
            struct rows rows = level_rows(level, box);
            upload(level, box, &rows);
        } else {
            upload(level, box, NULL);
        }
    }
}

struct gpu_image *texture_refresh(struct texture *texture)
{
    if (texture->replacement)
        return texture->current = texture->replacement;
    if (FAILED(texture_create_image(texture)))
        return NULL;
    for (struct face *face = texture->faces; face < texture->faces + texture_face_count(texture);
         face++) {
        for (uint32_t index = 0; index < texture->levels; index++)
            refresh_level(&face->levels[index], &face->stale);
        dirty_set_clear(&face->stale);
    }
    texture->current = texture->image;
    return texture->image;
}

/* Readies a level whose image is the truth. One that has never been written is zeroed, unless
 * `overwritten`, which may be NULL, is about to cover it. */
static HRESULT prepare(const struct level *level, const D3DBOX *overwritten)
{
    struct texture *texture = level->texture;
    struct resources *resources = texture->object.resources;
    if (status_is_lost(resources->status))
        return EXCUSE(D3DERR_DEVICELOST, "the device is lost, and video memory with it");
    HRESULT hr = texture_create_image(texture);
    if (FAILED(hr))
        return hr;

    struct dirty_set *stale = &texture->faces[level->face].stale;
    if (!overwritten || !box_contains(overwritten, &level->whole))
        refresh_level(level, stale);
    stale->whole_levels &= ~(1U << level->index);
    if (overwritten && texture->object.holds)
        *resources->bindings.dirty |= CHANGED_TEXTURE;
    return D3D_OK;
}

HRESULT image_write(const struct level *level, const D3DBOX *box, const struct rows *from)
{
    HRESULT hr = prepare(level, box);
    if (SUCCEEDED(hr))
        upload(level, box, from);
    return hr;
}

HRESULT image_read(const struct level *level, const D3DBOX *box, const struct rows *to)
{
    struct resources *resources = level->texture->object.resources;
    HRESULT hr = prepare(level, NULL);
    if (FAILED(hr))
        return hr;

    for (struct band band = band_start(level, box, MAX_READ); band_next(&band);) {
        const void *texels;
        VkResult result;
        do
            result = gpu_image_read(resources->gpu, &band.region, band.size, &texels);
        while (result == VK_ERROR_OUT_OF_DEVICE_MEMORY && resources_make_room(resources));
        if (result != VK_SUCCESS)
            return status_take_result(resources->status, result);

        band.staged.data = (uint8_t *)texels;
        struct rows part = band_within(&band, *to);
        convert_rows(&part, &band.staged, band.region.width, band.region.height);
    }
    return D3D_OK;
}

static HRESULT copy_through_cpu(const struct level *to, const D3DBOX *to_box,
                                const struct level *from, const D3DBOX *from_box)
{
    const struct format *format = from->texture->format;
    struct rows rows = { format, .pitch = format_row_bytes(format, box_width(from_box)) };
    rows.data = malloc(rows.pitch * divide_up(box_height(from_box), format->block_height));
    if (!rows.data)
        return GIVE_UP(E_OUTOFMEMORY, "no memory to copy through");

    HRESULT hr = image_read(from, from_box, &rows);
    if (SUCCEEDED(hr))
        hr = image_write(to, to_box, &rows);
    free(rows.data);
    return hr;
}

HRESULT image_copy(const struct level *to, const D3DBOX *to_box, const struct level *from,
                   const D3DBOX *from_box)
{
    /* Vulkan copies neither between a 16-bit texture and a target that true_color has widened, nor
     * between a partial block and a whole one. */
    if (to->texture->stored != from->texture->stored || box_width(to_box) != box_width(from_box) ||
        box_height(to_box) != box_height(from_box))
        return copy_through_cpu(to, to_box, from, from_box);

    HRESULT hr = prepare(from, NULL);
    if (SUCCEEDED(hr))
        hr = prepare(to, NULL);
    if (FAILED(hr))
        return hr;

    struct resources *resources = to->texture->object.resources;
    struct gpu_region to_region = region_of(to, to_box);
    struct gpu_region from_region = region_of(from, from_box);
    VkResult result;
    do
        result = gpu_image_copy(resources->gpu, &to_region, &from_region);
    while (result == VK_ERROR_OUT_OF_DEVICE_MEMORY && resources_make_room(resources));
    *resources->bindings.dirty |= CHANGED_TEXTURE;
    return result == VK_SUCCESS ? D3D_OK : status_take_result(resources->status, result);
}

struct gpu_region surface_region(struct surface *surface)
{
    const struct level *level = surface->level;
    bool usable = SUCCEEDED(prepare(level, NULL));
    struct gpu_region region = region_of(level, &level->whole);
    if (!usable)
        region.image = NULL;
    return region;
}

void surface_swap_contents(struct surface *a, struct surface *b)
{
    struct texture *first = a->level->texture;
    struct texture *second = b->level->texture;
    struct gpu_image *image = first->image;
    float scale = first->scale;
    first->image = second->image;
    first->scale = second->scale;
    second->image = image;
    second->scale = scale;
    *a->object.resources->bindings.dirty |= CHANGED_TARGET;
}
