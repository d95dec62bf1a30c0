/* A member is one thing that a state block can hold: a render state, a matrix, a binding.
 *
 * Each kind has one function that compares, stores and marks dirty. A setter calls
 * either that or member_record; applying a block calls the same function. */
#pragma once
#include "log.h"
#include "store.h"

#include <emmintrin.h>

enum member_kind {
    MEMBER_RENDER_STATE,
    MEMBER_STAGE_STATE, /* numbered stage * STAGE_STATE_COUNT + state */
    MEMBER_TEXTURE,
    MEMBER_STREAM,
    MEMBER_INDICES,
    MEMBER_BASE_VERTEX,
    MEMBER_MATRIX,
    MEMBER_CLIP_PLANE,
    MEMBER_VIEWPORT,
    MEMBER_MATERIAL,
    MEMBER_PALETTE,
    MEMBER_VERTEX_SHADER,
    MEMBER_VERTEX_CONSTANT,
    MEMBER_PIXEL_SHADER,
    MEMBER_PIXEL_CONSTANT,
    /* These two lie outside struct state, and are numbered in the order of the lights' creation. */
    MEMBER_LIGHT,
    MEMBER_LIGHT_ENABLE,
    MEMBER_KIND_COUNT
};

/* The predefined blocks that hold a member. */
enum block_set {
    IN_NONE = 0,
    IN_ALL = 1 << D3DSBT_ALL,
    IN_PIXEL = 1 << D3DSBT_PIXELSTATE | IN_ALL,
    IN_VERTEX = 1 << D3DSBT_VERTEXSTATE | IN_ALL,
    IN_BOTH = IN_PIXEL | IN_VERTEX,
};

/* `value` has the member's type. It need not be aligned. */
typedef void member_put(struct state_store *store, uint32_t index, const void *value);
member_put put_render_state, put_stage_state, put_texture, put_stream, put_indices, put_base_vertex,
    put_matrix, put_clip_plane, put_viewport, put_material, put_palette, put_vertex_shader,
    put_vertex_constant, put_pixel_shader, put_pixel_constant, put_light, put_light_enable;

enum block_set render_state_blocks(uint32_t index);
enum block_set stage_state_blocks(uint32_t index);

void members_apply(struct state_store *store, const struct member_list *list);
/* Takes every member's value from the device. */
void members_capture(struct state_store *store, struct member_list *list);
/* Leaves the list empty. */
void members_clear(struct member_list *list);

/* Adds to the block being recorded, where the last value of a member wins. */
HRESULT member_record(struct state_store *store, enum member_kind kind, uint32_t index,
                      const void *value);
/* Hands over all that was recorded. */
struct member_list members_end_recording(struct state_store *store);

/* A predefined block has hundreds of members, most at their initial value, so its list keeps only
 * the others, and its lights go in a list of their own. False, with the list empty, when memory
 * runs out. */
bool members_snapshot(struct state_store *store, D3DSTATEBLOCKTYPE type,
                      struct member_list *changes);
bool members_snapshot_lights(struct state_store *store, struct member_list *lights);
void members_apply_snapshot(struct state_store *store, D3DSTATEBLOCKTYPE type,
                            const struct member_list *changes);

/* For the setters whose arguments are a member's value as they stand. */
static inline HRESULT member_set(struct state_store *store, enum member_kind kind, member_put *put,
                                 uint32_t index, const void *value)
{
    if (UNLIKELY(store->recording))
        return member_record(store, kind, index, value);
    put(store, index, value);
    return D3D_OK;
}

static inline uint32_t member_word(const void *value)
{
    uint32_t word;
    memcpy(&word, value, sizeof word);
    return word;
}

/* Returns whether the copy changed anything. `size` is a multiple of four, and too small, as a
 * rule, to be worth a call of the C library. */
static inline bool copy_changes(void *to, const void *from, size_t size)
{
    if (bytes_equal(to, from, size))
        return false;
    size_t i = 0;
#pragma GCC unroll 4
    for (; i + sizeof(__m128i) <= size; i += sizeof(__m128i))
        memcpy((char *)to + i, (const char *)from + i, sizeof(__m128i));
    for (; i < size; i += sizeof(uint32_t))
        memcpy((char *)to + i, (const char *)from + i, sizeof(uint32_t));
    return true;
}
