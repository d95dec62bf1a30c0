/* CopyRects and UpdateTexture, and a surface's pixels as A8R8G8B8, wherever the texels live. */
#include "watcher.h"

static void convert_box(struct rows to, struct rows from, const D3DBOX *box)
{
    for (uint32_t z = 0; z < box_depth(box); z++) {
        convert_rows(&to, &from, box_width(box), box_height(box));
        to.data += to.slice_pitch;
        from.data += from.slice_pitch;
    }
}

/* Leaves dirty regions to the caller. */
static HRESULT write_level(const struct level *level, const D3DBOX *box, const struct rows *from)
{
    if (!texture_lives_on_cpu(level->texture))
        return image_write(level, box, from);
    convert_box(level_rows(level, box), *from, box);
    return D3D_OK;
}

HRESULT level_read(const struct level *level, const D3DBOX *box, const struct rows *to)
{
    if (!texture_lives_on_cpu(level->texture))
        return image_read(level, box, to);
    convert_box(*to, level_rows(level, box), box);
    return D3D_OK;
}

static HRESULT copy_box(const struct level *to, const D3DBOX *to_box, const struct level *from,
                        const D3DBOX *from_box)
{
    if (!texture_lives_on_cpu(to->texture))
        level_tell_watcher(to, to_box, from, from_box);
    if (texture_lives_on_cpu(from->texture)) {
        struct rows rows = level_rows(from, from_box);
        return write_level(to, to_box, &rows);
    }
    if (texture_lives_on_cpu(to->texture)) {
        struct rows rows = level_rows(to, to_box);
        return level_read(from, from_box, &rows);
    }
    return image_copy(to, to_box, from, from_box);
}

static void note_copy(const struct level *to, const D3DBOX *box)
{
    if (texture_lives_on_cpu(to->texture))
        level_copied_into(to, box);
}

/* ---- CopyRects ---- */

struct rect_list {
    const struct level *to, *from;
    const RECT *rects;   /* NULL: the whole source */
    const POINT *points; /* NULL: the same place */
};

static bool begins_on_block(const D3DBOX *box, const struct format *format)
{
    return box->Left % format->block_width == 0 && box->Top % format->block_height == 0;
}

static HRESULT place_rect(const struct rect_list *list, UINT i, D3DBOX *to_box, D3DBOX *from_box)
{
    *from_box = list->rects ? box_from_rect(&list->rects[i]) : list->from->whole;
    *to_box = *from_box;
    if (list->points) {
        to_box->Left = list->points[i].x;
        to_box->Top = list->points[i].y;
        to_box->Right = to_box->Left + box_width(from_box);
        to_box->Bottom = to_box->Top + box_height(from_box);
    }
    const struct format *format = list->from->texture->format;
    *from_box = box_without_padding(from_box, &list->from->whole, format);
    *to_box = box_without_padding(to_box, &list->to->whole, format);
    if (!box_contains(&list->from->whole, from_box))
        return REFUSE(D3DERR_INVALIDCALL, "rectangle %u is empty or leaves the source", i);
    if (!box_contains(&list->to->whole, to_box))
        return REFUSE(D3DERR_INVALIDCALL, "rectangle %u leaves the destination", i);

    /* It may end within a block where either level does. */
    if (!begins_on_block(from_box, format) || !begins_on_block(to_box, format) ||
        !(box_is_aligned(from_box, &list->from->whole, format) ||
          box_is_aligned(to_box, &list->to->whole, format)))
        return REFUSE(D3DERR_INVALIDCALL, "rectangle %u cuts %s blocks", i, format->name);
    *from_box = box_on_level(from_box, 0, &list->from->whole, format);
    *to_box = box_on_level(to_box, 0, &list->to->whole, format);
    return D3D_OK;
}

HRESULT surface_copy_rects(const struct surface *to, const struct surface *from, const RECT *rects,
                           const POINT *points, UINT count)
{
    const struct rect_list list = { to->level, from->level, rects, points };
    D3DBOX to_box;
    D3DBOX from_box;
    HRESULT hr = D3D_OK;
    for (UINT i = 0; i < count && SUCCEEDED(hr); i++)
        hr = place_rect(&list, i, &to_box, &from_box);

    for (UINT i = 0; i < count && SUCCEEDED(hr); i++) {
        place_rect(&list, i, &to_box, &from_box);
        hr = copy_box(list.to, &to_box, list.from, &from_box);
        note_copy(list.to, &to_box);
    }
    return hr;
}

/* ---- UpdateTexture ---- */

/* How many of the source's levels are too large for the destination. */
static uint32_t levels_to_skip(const struct texture *to, const struct texture *from)
{
    const struct level *levels = from->faces[0].levels;
    uint32_t skip = 0;
    while (skip + 1 < from->levels &&
           !box_contains(&to->faces[0].levels[0].whole, &levels[skip].whole))
        skip++;
    return skip;
}

static HRESULT update_level(const struct level *to, const struct level *from,
                            const struct dirty_set *dirty)
{
    D3DBOX boxes[DIRTY_BOX_COUNT];
    uint32_t count = level_dirty_boxes(from, dirty, boxes);
    for (D3DBOX *box = boxes; box < boxes + count; box++) {
        box->Right = MIN(box->Right, to->whole.Right);
        box->Bottom = MIN(box->Bottom, to->whole.Bottom);
        box->Back = MIN(box->Back, to->whole.Back);
        if (!box_contains(&to->whole, box))
            continue;

        /* A smaller source may end within one of the destination's blocks. */
        D3DBOX blocks = box_on_level(box, 0, &to->whole, to->texture->format);
        HRESULT hr = copy_box(to, &blocks, from, box);
        if (FAILED(hr))
            return hr;
        note_copy(to, &blocks);
    }
    return D3D_OK;
}

/* Microsoft's runtime accepts sizes, level counts and formats that differ, whatever its manual
 * says. We copy what the two have in common. */
HRESULT texture_update(const struct texture *to, struct texture *from)
{
    if (!convert_possible(to->format, from->format))
        return EXCUSE(D3D_OK, "nothing is copied from %s to %s", from->format->name,
                      to->format->name);

    uint32_t skip = levels_to_skip(to, from);
    for (uint32_t face = 0; face < texture_face_count(from); face++) {
        struct face *source = &from->faces[face];
        for (uint32_t index = 0; index < MIN(to->levels, from->levels - skip); index++) {
            HRESULT hr = update_level(&to->faces[face].levels[index], &source->levels[index + skip],
                                      &source->dirty);
            if (FAILED(hr))
                return hr;
        }
        dirty_set_clear(&source->dirty);
    }
    return D3D_OK;
}

/* ---- Pixels as A8R8G8B8 ---- */

static struct rows argb_rows(const uint32_t *pixels, size_t stride)
{
    return (struct rows){ format_find(D3DFMT_A8R8G8B8), (uint8_t *)pixels, stride * sizeof *pixels,
                          0 };
}

HRESULT surface_read_argb(struct surface *surface, uint32_t *pixels)
{
    struct rows rows = argb_rows(pixels, surface->width);
    if (!convert_possible(rows.format, surface->format))
        return REFUSE(D3DERR_INVALIDCALL, "%s holds no colours", surface->format->name);
    return level_read(surface->level, &surface->level->whole, &rows);
}

HRESULT surface_write_argb(struct surface *surface, const RECT *area, const uint32_t *pixels,
                           size_t stride)
{
    const struct level *level = surface->level;
    struct rows rows = argb_rows(pixels, stride);
    D3DBOX box = box_from_rect(area);
    if (surface->format != rows.format)
        return REFUSE(D3DERR_INVALIDCALL, "the surface is %s, not A8R8G8B8", surface->format->name);
    if (level->locked)
        return REFUSE(D3DERR_INVALIDCALL, "the surface is locked");
    if (!box_contains(&level->whole, &box))
        return REFUSE(D3DERR_INVALIDCALL, "the area is empty or leaves the surface");

    HRESULT hr = write_level(level, &box, &rows);
    note_copy(level, &box);
    return hr;
}
