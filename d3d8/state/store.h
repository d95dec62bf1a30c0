/* What this folder keeps besides struct state, and what its files ask of each other. */
#pragma once
#include "handles.h"
#include "hash_table.h"
#include "members.h"

/* Made when a game first names its index, and kept until the device goes, so that applying a block
 * never needs memory. */
struct light {
    DWORD index; /* the key in `by_index` */
    uint32_t ordinal;
    bool assigned; /* whether it exists, as far as the game knows */
    uint32_t enabled;
    uint32_t place;       /* in state.lights, while enabled */
    uint32_t recorded[2]; /* as state_store.recorded, for its two members */
    D3DLIGHT8 parameters;
};

enum { DIRECT_LIGHT_COUNT = 64, FORMAT_CACHE_BITS = 6 };

struct lights {
    struct light *direct[DIRECT_LIGHT_COUNT]; /* low indices need no hashing */
    struct hash_table by_index;
    struct light **all; /* by ordinal */
    uint32_t count, capacity;
    uint32_t enabled_capacity; /* of state.lights, which has room for them all */
};

struct cached_format {
    DWORD fvf;
    struct vertex_shader shader;
};

struct state_store {
    struct handle_table vertex_shaders, pixel_shaders, blocks;
    struct cached_format formats[1 << FORMAT_CACHE_BITS];
    struct lights lights;

    PALETTEENTRY **palettes; /* by number; NULL where none was set */
    uint32_t palette_capacity;
    PALETTEENTRY white_palette[PALETTE_SIZE];

    struct state initial; /* with no targets */

    struct member_list recording;
    /* For the member at each word of struct state: where its value lies in `recording`, or 0. */
    uint32_t recorded[sizeof(struct state) / sizeof(uint32_t)];
};

void render_states_set_defaults(struct state *state);
void stage_states_set_defaults(struct state *state);
/* Either may be NULL. */
void targets_bind(struct device *dev, struct surface *color, struct surface *depth);
void targets_reset_viewport(struct device *dev);
void lights_reset(struct lights *lights);
void lights_destroy(struct device *dev);
void palettes_select(struct device *dev, UINT number);
void palettes_destroy(struct state_store *store);
void vertex_shaders_destroy(struct state_store *store);
void pixel_shaders_destroy(struct state_store *store);
void blocks_abandon_recording(struct device *dev);
void blocks_destroy(struct state_store *store);

/* Changes a binding, and the private references with it. */
#define REBIND(binding, object)      \
    do {                             \
        void *previous_ = (binding); \
        (binding) = (object);        \
        object_hold(binding);        \
        object_drop(previous_);      \
    } while (0)

/* The end of a getter for state that a pure device does not answer for. */
#define ANSWER_QUERY(dev, out, value, size)                                 \
    ((dev)->creation.BehaviorFlags & D3DCREATE_PUREDEVICE                   \
         ? REFUSE(D3DERR_INVALIDCALL, "a pure device does not answer this") \
         : ANSWER(out, value, size))

/* The end of any getter. */
#define ANSWER(out, value, size)                \
    ((out) ? (memcpy(out, value, size), D3D_OK) \
           : REFUSE(D3DERR_INVALIDCALL, "the pointer for the result is NULL"))
