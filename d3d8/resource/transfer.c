/* A texture's image: making it, keeping it up to date, and moving texels in and out of it. */
#include "gpu_passes.h"
#include "layout.h"
#include "video_memory.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Reads are staged in the game's address space, so large ones go in bands too. */
enum { MAX_READ = 8 << 20 };

/* What its image adds to the resources' image_bytes. */
static uint32_t doubled_bytes(const struct texture *texture)
{
    return texture->pool == D3DPOOL_DEFAULT ? 0 : texture->size;
}

void texture_drop_image(struct texture *texture)
{
    if (!texture->image)
        return;
    struct resources *resources = texture->object.resources;
    loan_settle(texture);
    texture_drop_spares(texture);
    gpu_image_destroy(resources->gpu, texture->image);
    texture->image = texture->current = NULL;
    resources->image_bytes -= doubled_bytes(texture);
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

    texture->layout = texture_wanted_layout(texture);
    struct gpu_image_desc desc = texture_image_desc(texture, texture->layout);
    desc.name = name;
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
    if (texture->image)
        return D3D_OK;
    if (!texture->stored)
        return REFUSE(D3DERR_INVALIDCALL, "the GPU cannot use a scratch resource");

    if (doubled_bytes(texture))
        video_memory_spare_address_space(resources, texture->size);
    VkResult result = create_image(texture);
    if (result == VK_ERROR_OUT_OF_DEVICE_MEMORY && texture->layout.scale > 1 &&
        texture->role != ROLE_IMPLICIT) {
        texture->stays_unscaled = true;
        result = create_image(texture);
    }
    if (result != VK_SUCCESS) {
        texture->image = NULL;
        return GIVE_UP(status_take_result(resources->status, result),
                       "no image for %ux%u %s (Vulkan result %d)", texture->width, texture->height,
                       texture->format->name, result);
    }
    resources->image_bytes += doubled_bytes(texture);
    resources->reclaimable = true; /* its uploads may leave spare staging memory */
    for (uint32_t face = 0; face < texture_face_count(texture); face++) {
        dirty_set_clear(&texture->faces[face].stale);
        texture->faces[face].stale.whole_levels = texture_is_target(texture) ? 0 : UINT32_MAX;
    }
    return D3D_OK;
}

void texture_follow_screen(struct texture *texture)
{
    struct resources *resources = texture->object.resources;
    const struct format *stored = texture->stored;
    const struct image_layout layout = texture->layout;
    loan_settle(texture);
    stand_in_retire(texture);
    texture->stored = format_stored(resources->adapter, texture->format, texture->kind,
                                    texture_gpu_usage(texture), resources->options->true_color);
    struct placed_image old = { texture->image, layout.margin, false };
    if (!old.image ||
        (texture->stored == stored && layouts_equal(layout, texture_wanted_layout(texture))))
        return;

    if (create_image(texture) != VK_SUCCESS) {
        WARN("there is no video memory for a target under these options, so it stays as it is");
        texture->image = old.image;
        texture->stored = stored;
        texture->layout = layout;
        return;
    }
    struct placed_image made = { texture->image, texture->layout.margin, false };
    for (uint32_t i = 0; i < texture_face_count(texture) * texture->levels; i++)
        if (!texture->format->depth_bits)
            level_copy_image(&texture->faces[0].levels[i], made, old);
    texture->image = old.image;
    texture_drop_image(texture);
    texture->image = made.image;
}

static struct gpu_region region_of(const struct level *level, const D3DBOX *box)
{
    return (struct gpu_region){
        .image = level->texture->image,
        .level = level->index,
        .face = level->face,
        .x = box->Left + level->texture->layout.margin,
        .y = box->Top,
        .z = box->Front,
        .width = box_width(box),
        .height = box_height(box),
        .depth = box_depth(box),
    };
}

/* Steps through a box in bands: whole slices or rows of one, as many as fit in one transfer. */
struct band {
    struct gpu_region region;
    struct rows staged; /* tightly packed, in the image's format; the user supplies `data` */
    size_t size;
    const D3DBOX *box;
    uint32_t max_height, max_depth;
};

static struct band band_start(const struct level *level, const D3DBOX *box, size_t max_size)
{
    const struct format *stored = level->texture->stored;
    struct band band = { .region = region_of(level, box), .box = box };
    band.staged = (struct rows){ stored, .pitch = format_row_bytes(stored, box_width(box)) };
    uint32_t height = (uint32_t)(max_size / band.staged.pitch) * stored->block_height;
    band.max_height = height - height % MAX_BLOCK_HEIGHT;
    size_t slice = band.staged.pitch * divide_up(box_height(box), stored->block_height);
    band.max_depth = band.max_height < box_height(box) ? 1 : max_size / MAX(slice, 1U);
    band.region.height = 0;
    return band;
}

static bool band_next(struct band *band)
{
    struct gpu_region *region = &band->region;
    region->y += region->height;
    if (region->y == band->box->Bottom) {
        region->y = band->box->Top;
        region->z += region->depth;
    }
    region->height = MIN(band->box->Bottom - region->y, band->max_height);
    region->depth = MIN(band->box->Back - region->z, band->max_depth);
    band->staged.slice_pitch =
        band->staged.pitch * divide_up(region->height, band->staged.format->block_height);
    band->size = band->staged.slice_pitch * region->depth;
    return region->z < band->box->Back;
}

/* The band's part of the rows that hold the whole box. */
static struct rows band_within(const struct band *band, struct rows rows)
{
    rows.data += (band->region.z - band->box->Front) * rows.slice_pitch +
                 (band->region.y - band->box->Top) / rows.format->block_height * rows.pitch;
    return rows;
}

static void convert_band(struct rows to, struct rows from, const struct gpu_region *region)
{
    for (uint32_t slice = 0; slice < region->depth; slice++) {
        convert_rows(&to, &from, region->width, region->height);
        to.data += to.slice_pitch;
        from.data += from.slice_pitch;
    }
}

/* Stages the band's texels as they are if the GPU will convert them. */
static struct rows stage_band(struct gpu *gpu, const struct band *band, const struct format *from)
{
    struct gpu_conversion conversion;
    struct rows staged = { from, .pitch = format_row_bytes(from, band->region.width) };
    if (convert_describe(band->staged.format, from, &conversion))
        staged.data =
            gpu_image_convert(gpu, &band->region, staged.pitch * band->region.height, &conversion);
    if (staged.data)
        return staged;
    staged = band->staged;
    staged.data = gpu_image_write(gpu, &band->region, band->size);
    return staged;
}

/* To the level's image, or to one like it but for the scale and samples. Writes zeroes if `from` is
 * NULL. */
static void upload_to(struct gpu_image *image, const struct level *level, const D3DBOX *box,
                      const struct rows *from)
{
    struct gpu *gpu = level->texture->object.resources->gpu;
    for (struct band band = band_start(level, box, GPU_MAX_WRITE); band_next(&band);) {
        band.region.image = image;
        if (from)
            convert_band(stage_band(gpu, &band, from->format), band_within(&band, *from),
                         &band.region);
        else
            memset(gpu_image_write(gpu, &band.region, band.size), 0, band.size);
    }
}

static void upload(const struct level *level, const D3DBOX *box, const struct rows *from)
{
    upload_to(level->texture->image, level, box, from);
}

static void refresh_level(const struct level *level, const struct dirty_set *stale)
{
    D3DBOX boxes[DIRTY_BOX_COUNT + 1];
    const struct face *face = &level->texture->faces[level->face];
    uint32_t affected = 1 | face->loose_levels | stale->whole_levels;
    uint32_t count = affected >> level->index & 1 ? level_dirty_boxes(level, stale, boxes) : 0;
    D3DBOX *own = &face->levels[level->index].stale;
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

    if (resources->loan.from == texture)
        loan_settle(texture);
    stand_in_retire(texture);
    struct face *face = &texture->faces[level->face];
    if (!overwritten || !box_contains(overwritten, &level->whole))
        refresh_level(level, &face->stale);
    face->stale.whole_levels &= ~(1U << level->index);
    face->levels[level->index].stale = (D3DBOX){ 0 };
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

static struct image_layout plain_layout(const struct texture *texture)
{
    return (struct image_layout){ .scale = 1, .samples = 1, texture->layout.margin };
}

bool texture_has_finer_detail(const struct texture *texture)
{
    return !layouts_equal(texture->layout, plain_layout(texture)) ||
           texture->stored != texture->format;
}

HRESULT image_write_changes(const struct level *level, const D3DBOX *box, const struct rows *after,
                            const struct rows *before)
{
    const struct texture *texture = level->texture;
    struct resources *resources = texture->object.resources;
    if (texture->format->depth_bits || !texture_has_finer_detail(texture))
        return image_write(level, box, after);
    HRESULT hr = prepare(level, box);
    if (FAILED(hr))
        return hr;

    struct gpu_image_desc desc = texture_image_desc(texture, plain_layout(texture));
    desc.usage = GPU_USAGE_SAMPLED;
    struct gpu_region area = region_of(level, box);
    struct gpu_layer layer = {
        .source = { (LONG)area.x, (LONG)area.y, (LONG)(area.x + area.width),
                    (LONG)(area.y + area.height) },
        .pass_count = 1,
        .passes[0].kind = GPU_PASS_CHANGES,
    };
    struct gpu_image **earlier = &layer.passes[0].tables[1];
    if (gpu_image_create(resources->gpu, &desc, &layer.image) == VK_SUCCESS &&
        gpu_image_create(resources->gpu, &desc, earlier) == VK_SUCCESS) {
        upload_to(layer.image, level, box, after);
        upload_to(*earlier, level, box, before);
        hr = status_take_result(resources->status, gpu_run_passes(resources->gpu, &layer, &area));
    } else {
        upload(level, box, after);
    }
    gpu_image_destroy(resources->gpu, layer.image);
    gpu_image_destroy(resources->gpu, *earlier);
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
        convert_band(band_within(&band, *to), band.staged, &band.region);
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

struct gpu_region surface_area(struct surface *surface, RECT area)
{
    struct gpu_region region = surface_region(surface);
    region.x += area.left;
    region.y = area.top;
    region.width = area.right - area.left;
    region.height = area.bottom - area.top;
    return region;
}

void surface_swap_contents(struct surface *a, struct surface *b)
{
    struct texture *first = a->level->texture;
    struct texture *second = b->level->texture;
    prepare(a->level, NULL);
    prepare(b->level, NULL);
    const struct texture was = *first;
    first->image = second->image;
    first->layout = second->layout;
    first->stored = second->stored;
    second->image = was.image;
    second->layout = was.layout;
    second->stored = was.stored;
    *a->object.resources->bindings.dirty |= CHANGED_TARGET;
}
