/* What the game has set. Only the setters of store.h change it; all else has it as const.
 * Values are stored as given, so enumerations are read with render_choice and stage_choice. */
#pragma once
#include "dirty.h"
#include "matrix.h"
#include "shader.h"
#include "shader_interface.h"

#include <d3d8.h>

enum {
    RENDER_STATE_COUNT = D3DRS_NORMALORDER + 1,
    STAGE_STATE_COUNT = D3DTSS_RESULTARG + 1,
    WORLD_MATRIX_COUNT = 256,
    MATRIX_COUNT = 2 + STAGE_COUNT + WORLD_MATRIX_COUNT,
    CLIP_PLANE_COUNT = 6,
    VERTEX_CONSTANT_COUNT = 256,
    PIXEL_CONSTANT_COUNT = 8,

    MAX_POINT_SIZE = 256,
    PALETTE_SIZE = 256,
};

/* The API passes floats as their bits. */
union state_value {
    uint32_t u;
    float f;
};

struct stream {
    struct buffer *buffer;
    UINT stride;
};

/* A declaration with or without a function, or what an FVF code stands for. */
struct vertex_shader {
    struct vertex_layout layout;
    struct generated_registers generated;
    struct shader *function; /* NULL: fixed function */
};

struct state {
    union state_value render[RENDER_STATE_COUNT];
    union state_value stage[STAGE_COUNT][STAGE_STATE_COUNT];
    struct texture *textures[STAGE_COUNT];
    struct stream streams[STREAM_COUNT];
    struct buffer *indices;
    UINT base_vertex;
    const struct vertex_shader *vertex_shader; /* NULL: none is set */
    const struct shader *pixel_shader;         /* NULL: the stage cascade */
    struct surface *color_target, *depth_target;
    D3DVIEWPORT8 viewport;
    D3DMATERIAL8 material;
    const D3DLIGHT8 **lights; /* those that shine; in hardware mode the first eight count */
    uint32_t light_count;
    const PALETTEENTRY *palette; /* the current one; never NULL */

    struct vec4 clip_planes[CLIP_PLANE_COUNT];
    struct vec4 pixel_constants[PIXEL_CONSTANT_COUNT];
    struct vec4 vertex_constants[VERTEX_CONSTANT_COUNT];
    union {
        struct {
            D3DMATRIX view, projection, texture_matrices[STAGE_COUNT], worlds[WORLD_MATRIX_COUNT];
        };
        D3DMATRIX matrices[MATRIX_COUNT];
    };

    /* Those from here on have not been set since the last Reset, so draws need not upload them. */
    uint32_t world_count, vertex_constant_count;

    /* The numbers by which the game knows `vertex_shader`, `pixel_shader` and `palette`. */
    DWORD vertex_handle, pixel_handle;
    UINT palette_number;

    /* Two states with one fingerprint make one shading key, but for a chance: about 2^-60
     * where they differ in small numbers, as enumerations do. */
    uint64_t fingerprint;
    uint32_t light_types; /* as it counts them */
};

/* What a state's value means: always a member of its enumeration or range, whatever the game set.
 * For the states to which the tables give choices. `states` are those of one stage. */
uint32_t render_choice(const struct state *state, D3DRENDERSTATETYPE which);
uint32_t stage_choice(const union state_value *states, D3DTEXTURESTAGESTATETYPE which);

/* Whether w is 1 for every vertex, so that table fog goes by z. */
static inline bool projection_is_affine(const D3DMATRIX *projection)
{
    return matrix_w_is_constant(projection) && projection->_44 == 1;
}

static inline uint32_t enabled_clip_planes(const struct state *state)
{
    return state->render[D3DRS_CLIPPLANEENABLE].u & ((1U << CLIP_PLANE_COUNT) - 1);
}

/* Whether vertices are processed in software mode just now. */
static inline bool state_software_vertices(const struct state *state)
{
    return state->render[D3DRS_SOFTWAREVERTEXPROCESSING].u;
}

/* Whether a stage, a stream or the indices hold the object. */
bool state_binds(const struct state *state, const struct object *object);
