/* Remembers which pipelines a game has used, and has the workers compile them at its next start.
 * Every function accepts NULL, and none can fail: the worst outcome is a recompile. */
#pragma once
#include "vertex_layout.h"

struct renderer;
struct disk_cache;

struct disk_cache *disk_cache_open(struct renderer *renderer);
/* Notes the renderer's shading and key. */
void disk_cache_note(struct disk_cache *cache, const struct vertex_layout *layout);
/* Saves on a worker now and then: many games never release their device. */
void disk_cache_tick(struct disk_cache *cache);
/* Saves what is left. The compile workers have stopped. */
void disk_cache_close(struct disk_cache *cache);
