/* The game's state with all that it is chosen from, and the only functions that change it.
 *
 * A setter takes valid arguments. It compares, stores and marks dirty; or, while a state block is
 * being recorded, adds to that, which is how it can run out of memory.
 * Threads: under the device lock. */
#pragma once
#include "handles.h"
#include "hash_table.h"
#include "state.h"

struct block;

/* Made when a game first names its index, and kept until the device goes, so that applying a block
 * never needs memory. */
struct light {
    DWORD index; /* the key in `by_index` */
    uint32_t ordinal;
    bool assigned; /* whether it exists, as far as the game knows */
    uint32_t enabled;
    uint32_t place;       /* in state.lights, while it shines */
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

/* What CreateVertexShader makes. One allocation holds it, its constants and its declaration. */
struct created_shader {
    struct vertex_shader shader;
    uint32_t *tokens;
    uint32_t token_count, constant_count;
    struct declared_constant constants[];
};

/* Members with their values, packed. A zeroed list is empty. It holds the objects that it names. */
struct member_list {
    uint32_t *words;
    uint32_t count, capacity; /* of words */
};

/* What state.fingerprint follows. */
enum key_input {
    KEY_INPUT_RENDER_STATES,
    KEY_INPUT_STAGE_STATES = KEY_INPUT_RENDER_STATES + RENDER_STATE_COUNT,
    KEY_INPUT_TEXTURES = KEY_INPUT_STAGE_STATES + STAGE_COUNT * STAGE_STATE_COUNT,
    KEY_INPUT_VERTEX_SHADER = KEY_INPUT_TEXTURES + STAGE_COUNT,
    KEY_INPUT_PIXEL_SHADER,
    KEY_INPUT_LIGHTS,
    KEY_INPUT_TARGETS,
    KEY_INPUT_RENEWALS,
    KEY_INPUT_COUNT
};

struct state_store {
    uint32_t dirty; /* enum dirty; the renderer clears it */
    bool recording; /* setters write to `open_block` */
    bool mixed_processing;
    const struct options *options;
    struct state state;
    uint64_t weights[KEY_INPUT_COUNT];

    struct handle_table vertex_shaders, pixel_shaders, blocks;
    struct cached_format formats[1 << FORMAT_CACHE_BITS];
    struct lights lights;

    PALETTEENTRY **palettes; /* by number; NULL where none was set */
    uint32_t palette_capacity;
    PALETTEENTRY white_palette[PALETTE_SIZE];

    struct state initial; /* with no targets */

    struct member_list open_block;
    /* For the member at each word of struct state: where its value lies in `open_block`, or 0. */
    uint32_t recorded[sizeof(struct state) / sizeof(uint32_t)];
};

/* For a zeroed store. `behavior` holds the device's D3DCREATE_* flags. */
void state_init(struct state_store *store, const struct options *options, DWORD behavior);
/* Frees shaders, state blocks, lights and palettes, and drops every binding. */
void state_destroy(struct state_store *store);
/* Drops every binding, the targets too, ahead of a Reset. */
void state_unbind(struct state_store *store);
/* Sets every default, abandons any recording, and binds the targets. `depth` may be NULL. */
void state_reset(struct state_store *store, struct surface *color, struct surface *depth);

/* ---- Render states, stage states and palettes ---- */

enum { PALETTE_COUNT = 1 << 16, PALETTE_BYTES = PALETTE_SIZE * sizeof(PALETTEENTRY) };

HRESULT state_set_render_state(struct state_store *store, uint32_t state, uint32_t value);
HRESULT state_set_stage_state(struct state_store *store, uint32_t stage, uint32_t state,
                              uint32_t value);
/* For the log. They take any number. */
const char *render_state_name(uint32_t state);
const char *stage_state_name(uint32_t state);

HRESULT state_set_palette(struct state_store *store, UINT number);
HRESULT state_set_palette_entries(struct state_store *store, UINT number,
                                  const PALETTEENTRY *entries);
const PALETTEENTRY *state_palette_entries(const struct state_store *store, UINT number);

/* ---- Bindings. Any object may be NULL. ---- */

HRESULT state_set_texture(struct state_store *store, uint32_t stage, struct texture *texture);
HRESULT state_set_stream(struct state_store *store, uint32_t index, struct buffer *buffer,
                         UINT stride);
HRESULT state_set_indices(struct state_store *store, struct buffer *buffer, UINT base_vertex);
/* What the UP draws leave behind. Called for each of them, so cheap when nothing is bound. */
void state_unbind_user_streams(struct state_store *store, bool indices_too);
/* Never recorded. */
void state_set_targets(struct state_store *store, struct surface *color, struct surface *depth);
/* To the whole target. Never recorded. */
void state_reset_viewport(struct state_store *store);
/* Refuses one that leaves the target. */
HRESULT state_set_viewport(struct state_store *store, const D3DVIEWPORT8 *viewport);

/* ---- Transforms and lighting ---- */

enum { NO_MATRIX = MATRIX_COUNT };

/* The place of a D3DTS_* in state.matrices, or NO_MATRIX. */
uint32_t matrix_index(uint32_t transform);
HRESULT state_set_matrix(struct state_store *store, uint32_t index, const D3DMATRIX *matrix);
/* Never recorded. */
void state_multiply_matrix(struct state_store *store, uint32_t index, const D3DMATRIX *matrix);
HRESULT state_set_clip_plane(struct state_store *store, uint32_t index, const float *plane);

HRESULT state_set_material(struct state_store *store, const D3DMATERIAL8 *material);
HRESULT state_set_light(struct state_store *store, DWORD index, const D3DLIGHT8 *light);
HRESULT state_enable_light(struct state_store *store, DWORD index, BOOL enable);
/* NULL, with the reason logged, for one that was never set. */
const struct light *state_find_light(const struct state_store *store, DWORD index);

/* ---- Shaders. Creation checks the tokens, and finding gives NULL for any other number. ---- */

/* Those of vertex shaders are odd, which no FVF code is. */
static inline bool is_shader_handle(DWORD value)
{
    return value & D3DFVF_RESERVED0;
}

HRESULT state_create_vertex_shader(struct state_store *store, const DWORD *declaration,
                                   const DWORD *function_tokens, DWORD *handle);
const struct created_shader *state_find_vertex_shader(const struct state_store *store,
                                                      DWORD handle);
/* Takes an FVF code too, and refuses what is neither. */
HRESULT state_set_vertex_shader(struct state_store *store, DWORD handle);
void state_delete_vertex_shader(struct state_store *store, DWORD handle);
HRESULT state_set_vertex_constants(struct state_store *store, DWORD first, const void *values,
                                   DWORD count);

HRESULT state_create_pixel_shader(struct state_store *store, const DWORD *function, DWORD *handle);
const struct shader *state_find_pixel_shader(const struct state_store *store, DWORD handle);
HRESULT state_set_pixel_shader(struct state_store *store, DWORD handle);
void state_delete_pixel_shader(struct state_store *store, DWORD handle);
HRESULT state_set_pixel_constants(struct state_store *store, DWORD first, const void *values,
                                  DWORD count);

/* ---- State blocks ---- */

void blocks_begin_recording(struct state_store *store);
HRESULT blocks_end_recording(struct state_store *store, DWORD *out);
HRESULT block_create(struct state_store *store, D3DSTATEBLOCKTYPE type, DWORD *out);
/* NULL for a number that is no block's. */
struct block *block_find(const struct state_store *store, DWORD token);
void block_apply(struct state_store *store, const struct block *block);
HRESULT block_capture(struct state_store *store, struct block *block);
void block_delete(struct state_store *store, DWORD token);
