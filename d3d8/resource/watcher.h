/* What lets a folder above follow the contents of textures, and have other images sampled in their
 * place. The game sees nothing of either. Threads: under the device lock. */
#pragma once
#include "texture.h"

struct texture_watcher {
    /* After a write to the first level of the first face. `texels` are all of that level, as a lock
     * would show them, if they are at hand and the texture keeps no copy; otherwise NULL. */
    void (*written)(struct texture_watcher *watcher, struct texture *texture, const void *texels,
                    bool from_target);
    /* Destroys some replacements, but none that the last draw used. False if it has none. */
    bool (*make_room)(struct texture_watcher *watcher);
};

/* NULL ends the watch, frees every texture's record and takes away its replacement. */
void resources_set_watcher(struct resources *resources, struct texture_watcher *watcher);

/* `image` is the caller's, or NULL for the texture's own. Since it may be destroyed, the caller
 * sets it anew before any draw that finds CHANGED_TEXTURE. True if it is another than before. */
bool texture_replace(struct texture *texture, struct gpu_image *image, uint32_t levels);

/* For this folder. `source` is NULL unless the write is a copy. */
void level_tell_watcher(const struct level *level, const D3DBOX *box, const struct level *source,
                        const D3DBOX *source_box);
