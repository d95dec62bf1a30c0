#include "watcher.h"

void resources_set_watcher(struct resources *resources, struct texture_watcher *watcher)
{
    resources->watcher = watcher;
    *resources->bindings.dirty |= CHANGED_TEXTURE | CHANGED_SHADING;
    FOR_EACH_OWNER(owner, resources) {
        if (watcher || object_is_buffer(owner))
            continue;
        struct texture *texture = (struct texture *)owner;
        texture_replace(texture, NULL, 0);
        free(texture->record);
        texture->record = NULL;
    }
}

bool texture_replace(struct texture *texture, struct gpu_image *image, uint32_t levels)
{
    if (LIKELY(image == texture->replacement && levels == texture->replacement_levels))
        return false;
    texture->replacement = texture->current = image;
    texture->replacement_levels = levels;
    texture->sampling_class = texture_sampling_class(texture);
    return true;
}

void level_tell_watcher(const struct level *level, const D3DBOX *box, const struct level *source,
                        const D3DBOX *source_box)
{
    struct texture *texture = level->texture;
    struct resources *resources = texture->object.resources;
    if (LIKELY(!resources->watcher) || level->index || level->face)
        return;
    bool at_hand = source && texture_lives_on_cpu(source->texture) &&
                   source->texture->format == texture->format && source->pitch == level->pitch &&
                   box_contains(box, &level->whole);
    resources->watcher->written(resources->watcher, texture,
                                at_hand ? level_rows(source, source_box).data : NULL,
                                source && texture_is_target(source->texture));
    if (texture->object.holds)
        *resources->bindings.dirty |= CHANGED_TEXTURE;
}
