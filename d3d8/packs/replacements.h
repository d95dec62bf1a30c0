/* The images that stand in for textures: loading them when they are drawn, and keeping them within
 * the budget of video memory.
 *
 * Ownership: a replacement lasts as long as its set, but its image may go in any call that takes
 *            the set. Threads: under the device lock. */
#pragma once
#include "index.h"
#include "load.h"
#include "moment.h"

/* Textures of different kinds can have one key, and need different images. */
struct replacement_id {
    uint32_t key, kind, depth, signed_channels;
};

struct replacement {
    struct replacement_id id;
    struct pack_file *file; /* NULL once no pack has the key */
    uint64_t stamp;         /* of the file when it was last read */
    bool outdated;          /* the file is to be read when the texture is next drawn */
    bool loading;
    bool large;       /* it needs more memory than a small load may take */
    bool lacked_room; /* in video memory, when it was last read */
    struct gpu_image *image;
    uint32_t levels;
    size_t size;
    struct moment drawn;
    uint32_t draw; /* the last that used it */
};

enum { LOAD_COUNT = 4 };

struct replacements {
    struct resources *resources;
    struct pack_folder *folder;
    struct workers *workers;
    const struct moment *now;
    uint32_t draw; /* the owner counts it up */

    struct hash_table table;
    struct load loads[LOAD_COUNT];
    struct replacement *loading[LOAD_COUNT];
    uint32_t image_count;
    uint64_t memory;  /* of their images */
    uint64_t ceiling; /* on the budget, once the game has run out; 0: none */
};

/* NULL if no pack has a file for the texture, which has this key. */
struct replacement *replacements_find(struct replacements *set, const struct pack_index *index,
                                      const struct texture *texture, uint32_t key);
/* For a draw: starts loading it, if that is due. */
void replacements_use(struct replacements *set, struct replacement *replacement);
/* Between frames: takes in what the workers have decoded. */
void replacements_advance(struct replacements *set);
/* After the packs were listed anew. */
void replacements_follow(struct replacements *set, const struct pack_index *index);
/* Gives those that lacked room another chance, if there is room now. */
void replacements_retry(struct replacements *set);
/* For when the game is out of video memory: evicts some images, but none of the last draw. False if
 * there is none to evict. */
bool replacements_yield(struct replacements *set);
void replacements_destroy(struct replacements *set);
