/* From the game's state to what programs are made from, and to what they read.
 *
 * Threads: under the device lock. */
#pragma once
#include "shading_key.h"
#include "state/state.h"
#include "uniforms.h"

enum draw_layer { LAYER_UNKNOWN, LAYER_SCENE, LAYER_INTERFACE };
enum draw_shape { SHAPE_ANY, SHAPE_FLAT, SHAPE_RECTANGLES };
/* Where on a screen with margins a draw goes. */
enum draw_span { SPAN_MIDDLE, SPAN_WIDE, SPAN_LEFT, SPAN_RIGHT };

/* What render/ has made of a draw. Zero unless an option needs it. */
struct draw_class {
    uint8_t layer, shape, span;
    bool mirrored; /* in a margin */
};

/* All that keys and uniforms are worked out from. */
struct shading_inputs {
    const struct state *state;
    const struct options *options;
    /* Of the attached target. */
    float render_scale;
    uint32_t samples, margin;
    bool to_screen;
    bool enhanced; /* an option may add to the key */
    struct draw_class class;
    uint32_t first_light, most_lights; /* the run of the enabled lights that counts */
    uint32_t stored_lights;            /* the vector of storage that lights_store was given */
    /* For the geometry stage. Triangles: the sign of the area of those to cull, or 0. Lines: how
     * many come before the first that has its last pixel, or minus where a strip's phases are. */
    float assembly_setting;
    bool seamless_cubes; /* the GPU always filters across the edges of a cube */
    bool catalogue;      /* it has the catalogue of textures */
    bool software;       /* it is no GPU */
};

/* ---- Keys ---- */

/* Fills every byte of `key`. It stays valid until DIRTY_SHADING, DIRTY_LAYOUT or DIRTY_TARGET. */
void shading_key_build(const struct shading_inputs *inputs, const struct vertex_layout *layout,
                       enum vertex_mode mode, struct shading_key *key);
/* The bound shaders, as far as a key that was built from them uses them. */
void shading_key_shaders(const struct state *state, const struct shading_key *key,
                         const struct shader *shaders[2]);

/* ---- Assembly: primitives that Vulkan's rasteriser would not draw as Direct3D's does ---- */

enum {
    POINT_TYPES = 1 << D3DPT_POINTLIST,
    LINE_TYPES = 1 << D3DPT_LINELIST | 1 << D3DPT_LINESTRIP,
    TRIANGLE_TYPES = 1 << D3DPT_TRIANGLELIST | 1 << D3DPT_TRIANGLESTRIP | 1 << D3DPT_TRIANGLEFAN,
    ALL_TYPES = POINT_TYPES | LINE_TYPES | TRIANGLE_TYPES,
};

/* Bit N is set when primitive type N is among them. Both are valid as long as a key is. */
uint32_t assembled_types(const struct state *state);
struct assembly_key assembly_key_build(const struct state *state, uint32_t corners);
/* The stages whose coordinates the pixels may read. */
uint32_t stages_with_coordinates(const struct state *state);

struct line_pattern {
    uint32_t bits, repeat; /* repeat 0: lines are solid */
};

static inline struct line_pattern line_pattern(const struct state *state)
{
    DWORD both = state->render[D3DRS_LINEPATTERN].u;
    return (struct line_pattern){ HIWORD(both), HIWORD(both) == 0xffff ? 0 : LOWORD(both) };
}

static inline bool target_is_multisampled(const struct state *state)
{
    return state->color_target && state->color_target->samples != D3DMULTISAMPLE_NONE;
}

/* ---- Uniforms ---- */

enum { DIRTY_BYTES = 3 };
static_assert(DIRTY_ALL >> 8 * DIRTY_BYTES == 0, "the dirty bits take more bytes");

/* Values derived from the state, worked out only when a program reads them. */
struct uniform_file {
    uint32_t current;                       /* the groups of values that are up to date */
    uint32_t outdated_by[DIRTY_BYTES][256]; /* groups, by each byte of the DIRTY_* bits */
    struct vec4 values[UNIFORM_SLOT_COUNT]; /* by slot; those that need no deriving are unused */
    struct derived_worlds {                 /* what the indexed matrices were derived from */
        uint32_t end;
        D3DMATRIX view, worlds[UNIFORM_WORLD_COUNT];
    } worlds;
};

/* For a zeroed file. */
void uniform_file_init(struct uniform_file *file);

/* How to fill a block from one state and one file. */
struct uniform_plan {
    uint32_t inputs; /* DIRTY_* bits after which the block must be written again */
    uint32_t groups; /* of derived values that it reads */
    uint32_t count;
    const void **sources; /* where each vector of the block lies */
};

/* Lengthens a plan, which starts zeroed, by a program's uniforms. False when memory runs out. */
bool uniform_plan_add(struct uniform_plan *plan, const struct state *state,
                      const struct uniform_file *file, const struct program *program);
/* Accepts a zeroed plan. */
void uniform_plan_destroy(struct uniform_plan *plan);
/* Writes the program's block. `block` is 16-byte aligned, and may be uncached: write only. */
void uniforms_write(struct uniform_file *file, const struct shading_inputs *inputs,
                    const struct uniform_plan *plan, struct vec4 *block);

/* It may change with each draw, and so outdates nothing else. The caller sees to a new block. */
void uniforms_set_assembly(struct uniform_file *file, struct shading_inputs *inputs, float setting);

/* For LIGHTING_STORED: LIGHT_SLOTS vectors for each enabled light. Write only, likewise. */
enum { LIGHT_INPUTS = DIRTY_LIGHTS | DIRTY_VIEW };
void lights_store(const struct shading_inputs *inputs, struct vec4 *storage);

/* Tells the file which DIRTY_* bits were set. Call it before writing any block. */
static inline void uniforms_invalidate(struct uniform_file *file, uint32_t dirty)
{
#pragma GCC unroll 4
    for (uint32_t byte = 0; byte < DIRTY_BYTES; byte++)
        file->current &= ~file->outdated_by[byte][dirty >> 8 * byte & 255];
}

/* ---- Samplers ---- */

/* The Vulkan sampler's part of a stage's states; the program does the rest. */
struct stage_sampler {
    uint32_t address[3];                         /* D3DTADDRESS_WRAP, _MIRROR or _CLAMP */
    uint32_t mag_filter, min_filter, mip_filter; /* D3DTEXF_POINT or _LINEAR; _NONE for mips */
    uint32_t anisotropy;                         /* 1: none */
    uint32_t top_level;                          /* from MAXMIPLEVEL and SetLOD */
    float lod_bias;                              /* within -16..16 */
};

/* For a stage that has a texture. Applies the player's anisotropy and LOD bias. */
struct stage_sampler shading_stage_sampler(const struct shading_inputs *inputs, uint32_t stage);

/* ---- The rasteriser's part ---- */

/* Both ends are within 0..1. `near_z` may be the greater. */
struct depth_range {
    float near_z, far_z;
};

/* For the Vulkan viewport. Valid until DIRTY_VIEWPORT or DIRTY_LAYOUT: the z of a pre-transformed
 * vertex is its depth, whatever the viewport says. */
struct depth_range shading_depth_range(const struct state *state);
/* By how many of the game's pixels the Vulkan viewport is wider on each side. */
static inline uint32_t shading_reach(const struct shading_inputs *inputs)
{
    return inputs->class.span == SPAN_MIDDLE ? 0 : inputs->margin;
}

/* Whether z outside the clip volume is clamped instead of clipped. Valid until DIRTY_OUTPUT. */
bool shading_clamps_depth(const struct state *state);
/* An upper bound, in logical pixels, on the size of any point that is not dropped. */
float shading_largest_point(const struct state *state, const struct vertex_layout *layout);
