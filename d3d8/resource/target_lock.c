/* Locking a target, whose image is the truth: the CPU copy only serves the lock. */
#include "layout.h"

/* On a lost device the game gets whatever the CPU copy last held. */
static HRESULT fetch(const struct level *level)
{
    HRESULT hr = texture_allocate_copy(level->texture);
    if (FAILED(hr) || box_contains(&level->stale, &level->lock_box))
        return hr;
    struct rows rows = level_rows(level, &level->lock_box);
    hr = image_read(level, &level->lock_box, &rows);
    return hr == D3DERR_DEVICELOST ? D3D_OK : hr;
}

static struct rows rows_before(const struct level *level)
{
    struct rows rows = level_rows(level, &level->lock_box);
    rows.data = level->before_lock;
    return rows;
}

/* The room is kept, since fresh pages cost more than filling them does. */
static bool remember_rows(struct level *level)
{
    const D3DBOX *box = &level->lock_box;
    if (!level->before_lock)
        level->before_lock = malloc(level->slice_pitch);
    if (!level->before_lock)
        return false;
    struct rows before = rows_before(level), given = level_rows(level, box);
    convert_rows(&before, &given, box_width(box), box_height(box));
    return true;
}

HRESULT target_lock_begin(struct level *level)
{
    HRESULT hr = fetch(level);
    /* Writing everything back would lose finer detail. Few games write under READONLY. */
    level->compares =
        SUCCEEDED(hr) &&
        (texture_has_finer_detail(level->texture) || level->lock_flags & D3DLOCK_READONLY) &&
        remember_rows(level);
    return hr;
}

static void write_changes(const struct level *level)
{
    D3DBOX box = level->lock_box;
    struct rows after = level_rows(level, &box), before = rows_before(level);
    size_t length = format_row_bytes(after.format, box_width(&box));
    for (; box.Top < box.Bottom && bytes_equal(after.data, before.data, length); box.Top++) {
        after.data += after.pitch;
        before.data += after.pitch;
    }
    for (; box.Top < box.Bottom; box.Bottom--) {
        size_t last = (box_height(&box) - 1) * after.pitch;
        if (!bytes_equal(after.data + last, before.data + last, length))
            break;
    }
    if (box.Top < box.Bottom)
        image_write_changes(level, &box, &after, &before);
}

/* The upload waits until the image is needed, so that a row of locks costs one round trip. */
static void write_later(struct level *level)
{
    struct texture *texture = level->texture;
    stand_in_retire(texture);
    if (!box_contains(&level->stale, &level->lock_box))
        level->stale = level->lock_box;
    texture->current = NULL;
    if (texture->object.holds)
        *texture->object.resources->bindings.dirty |= CHANGED_TARGET | CHANGED_TEXTURE;
}

void target_lock_end(struct level *level)
{
    if (level->compares)
        write_changes(level);
    else
        write_later(level);
}
