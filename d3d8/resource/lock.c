/* Locking the levels of textures, and the dirty regions that locks leave. */
#include "watcher.h"

/* Games write a little outside what they lock, so this many texels around it are uploaded too. */
enum { UPLOAD_MARGIN = 4 };

/* Microsoft's runtime checks little on the levels of a 2D texture, and games rely on that. */
static bool is_plain_texture(const struct texture *texture)
{
    return texture->role == ROLE_TEXTURE && texture->kind == TEXTURE_KIND_2D;
}

void level_changed(const struct level *level, const D3DBOX *box, bool declared)
{
    struct texture *texture = level->texture;
    struct face *face = &texture->faces[level->face];
    if (declared)
        texture->mark = 0;
    if (texture->format->opaque)
        box = &level->whole;

    if (texture->pool == D3DPOOL_SYSTEMMEM && declared && level->index == 0)
        dirty_set_add(&face->dirty, box);

    if (declared || texture->pool != D3DPOOL_MANAGED || !texture->image)
        level_tell_watcher(level, box, NULL, NULL);

    /* Only the managed pool has two copies in the game's eyes; elsewhere every change shows. */
    if (texture->pool == D3DPOOL_MANAGED && !declared) {
        if (level->index == 0)
            dirty_set_add(&face->dirty, box);
        else
            face->dirty.whole_levels |= 1U << level->index;
        return;
    }
    if (!texture->image)
        return;
    D3DBOX *own = &face->levels[level->index].stale;
    if (level->index)
        *own = box_width(own) ? box_around(own, box) : *box;
    else if (box_contains(box, &level->whole))
        face->stale.whole_levels = UINT32_MAX;
    else
        dirty_set_add(&face->stale, box);
    texture->current = NULL;
    if (texture->object.holds)
        *texture->object.resources->bindings.dirty |= CHANGED_TEXTURE;
}

void level_copied_into(const struct level *level, const D3DBOX *box)
{
    struct face *face = &level->texture->faces[level->face];
    D3DPOOL pool = level->texture->pool;
    level_changed(level, box, true);
    if (pool == D3DPOOL_SYSTEMMEM && level->index == 0)
        dirty_set_add(&face->dirty, &level->whole);
    if (pool != D3DPOOL_MANAGED || !level->texture->image)
        return;

    /* The rest of the image is as the CPU copy already, but for the changes that were not declared.
     */
    uint32_t levels = level->index == 0 ? UINT32_MAX : 1U << level->index;
    face->stale.whole_levels |= face->dirty.whole_levels & levels;
    face->dirty.whole_levels &= ~levels;
    while (level->index == 0 && face->dirty.box_count)
        dirty_set_add(&face->stale, &face->dirty.boxes[--face->dirty.box_count]);
}

static void note_lock(const struct level *level)
{
    if (!(level->lock_flags & (D3DLOCK_READONLY | D3DLOCK_NO_DIRTY_UPDATE)))
        level_changed(level, &level->lock_box, true);
    else
        level->texture->faces[level->face].loose_levels |= 1U << level->index;
    D3DBOX reach = box_with_margin(&level->lock_box, UPLOAD_MARGIN, &level->whole);
    level_changed(level, &reach, false);
}

/* An unchecked box may lie outside the level, on any side, and its address then does too. */
static D3DLOCKED_BOX locate(const struct level *level, const D3DBOX *box)
{
    const struct format *format = level->texture->format;
    int64_t x = (INT)box->Left;
    int64_t y = (INT)box->Top;
    D3DLOCKED_BOX locked = { (INT)level->pitch, (INT)level->slice_pitch, NULL };
    if (format->opaque) {
        locked.RowPitch = (INT)level->whole.Right;
        locked.SlicePitch = (INT)(level->whole.Right * level->whole.Bottom);
    } else if (format->block_width > 1) {
        x = x / format->block_width * format->block_bytes;
        y /= format->block_height;
    } else {
        x *= format->block_bytes;
    }
    int64_t offset = level->offset + box->Front * locked.SlicePitch + y * locked.RowPitch + x;
    locked.pBits = (void *)((uintptr_t)level->texture->data + (uintptr_t)offset);
    return locked;
}

static HRESULT lock(struct level *level, const D3DBOX *asked, DWORD flags, D3DLOCKED_BOX *out)
{
    const struct texture *texture = level->texture;
    if (!texture->lockable)
        return REFUSE(D3DERR_INVALIDCALL, "this %s is in the default pool, and not lockable",
                      texture->role == ROLE_TEXTURE ? "texture" : "surface");
    if (level->locked)
        return REFUSE(D3DERR_INVALIDCALL, "the level is locked already");

    /* Microsoft's runtime refuses a small level's whole block in volumes and in the default pool.
     */
    bool takes_blocks = texture->kind != TEXTURE_KIND_VOLUME && texture->pool != D3DPOOL_DEFAULT;
    D3DBOX box = takes_blocks ? box_without_padding(asked, &level->whole, texture->format) : *asked;
    bool inside = box_contains(&level->whole, &box);
    if (!is_plain_texture(texture) || texture->pool == D3DPOOL_DEFAULT) {
        if (!inside)
            return REFUSE(D3DERR_INVALIDCALL, "the region is empty or leaves the level");
        if (!box_is_aligned(&box, &level->whole, texture->format))
            return REFUSE(D3DERR_INVALIDCALL, "the region cuts %s blocks", texture->format->name);
    }

    level->lock_box = inside ? box : level->whole;
    level->lock_flags = flags;
    if (texture_is_target(texture)) {
        HRESULT hr = target_lock_begin(level);
        if (FAILED(hr))
            return hr;
    } else {
        note_lock(level);
    }
    level->locked = true;
    *out = locate(level, &box);
    return D3D_OK;
}

HRESULT level_lock_box(struct level *level, D3DLOCKED_BOX *out, const D3DBOX *box, DWORD flags)
{
    if (!out)
        return REFUSE(D3DERR_INVALIDCALL, "the result pointer is NULL");
    *out = (D3DLOCKED_BOX){ 0 };
    return level ? lock(level, box ? box : &level->whole, flags, out) : D3DERR_INVALIDCALL;
}

HRESULT level_lock_rect(struct level *level, D3DLOCKED_RECT *out, const RECT *rect, DWORD flags)
{
    if (!out)
        return REFUSE(D3DERR_INVALIDCALL, "the result pointer is NULL");
    if (!level)
        return D3DERR_INVALIDCALL;

    D3DBOX box = rect ? box_from_rect(rect) : level->whole;
    D3DLOCKED_BOX locked = { 0 };
    HRESULT hr = lock(level, &box, flags, &locked);
    if (SUCCEEDED(hr) || !is_plain_texture(level->texture))
        *out = (D3DLOCKED_RECT){ locked.RowPitch, locked.pBits };
    return hr;
}

HRESULT level_unlock(struct level *level)
{
    if (!level)
        return D3DERR_INVALIDCALL;
    const struct texture *texture = level->texture;
    if (!level->locked)
        return EXCUSE(is_plain_texture(texture) && texture->lockable ? D3D_OK : D3DERR_INVALIDCALL,
                      "the level is not locked");

    level->locked = false;
    if (texture_is_target(texture))
        target_lock_end(level);
    else
        note_lock(level); /* again, since a draw may have taken the texels meanwhile */
    return D3D_OK;
}

DWORD texture_set_lod(struct texture *texture, DWORD lod)
{
    DWORD previous = texture->lod;
    if (texture->pool == D3DPOOL_MANAGED)
        texture->lod = MIN(lod, texture->levels - 1);
    if (texture->lod != previous && texture->object.holds)
        *texture->object.resources->bindings.dirty |= CHANGED_TEXTURE | CHANGED_LOD;
    return previous;
}

HRESULT texture_add_dirty_box(const struct texture *texture, uint32_t face, const D3DBOX *box)
{
    const struct level *top = texture_level(texture, face, 0);
    if (!top)
        return D3DERR_INVALIDCALL;
    if (box && !box_contains(&top->whole, box))
        return REFUSE(D3DERR_INVALIDCALL, "the region is empty or leaves the texture");
    texture->faces[face].loose_levels = UINT32_MAX; /* it writes through a pointer that it kept */
    if (texture_lives_on_cpu(texture))
        level_changed(top, box ? box : &top->whole, true);
    return D3D_OK;
}

HRESULT texture_add_dirty_rect(const struct texture *texture, uint32_t face, const RECT *rect)
{
    if (!rect)
        return texture_add_dirty_box(texture, face, NULL);
    D3DBOX box = box_from_rect(rect);
    return texture_add_dirty_box(texture, face, &box);
}
