/* Texture packs: dumping the game's textures, and drawing the player's files in their place.
 * docs/texture-packs.md has the rules.
 *
 * While there is neither a pack nor a dump, `resources->watcher` is NULL and nothing is hashed.
 * Ownership: the resources and their gpu outlive the packs. Threads: under the device lock. */
#pragma once
#include "resource/resource.h"

struct packs;

/* NULL when memory runs out. */
struct packs *packs_create(struct resources *resources);
/* Finishes the dump. Accepts NULL. */
void packs_destroy(struct packs *packs);

/* For a draw, whenever there is a watcher and CHANGED_TEXTURE is set: gives each of the textures,
 * which may be NULL, its replacement or none. Sets CHANGED_SHADING if that is a change. */
void packs_choose(struct resources *resources, struct texture *const *textures, size_t count,
                  const PALETTEENTRY *palette);
/* At Present: follows the options and the disk, and uploads a share of what has been decoded. */
void packs_end_frame(struct packs *packs);

/* How many images of the packs are in video memory. -1 if there is no pack. */
int packs_replaced_count(const struct resources *resources);
