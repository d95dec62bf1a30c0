/* What the draw path remembers from one draw to the next, and the steps that it is made of. */
#pragma once
#include "device/device.h"
#include "draw.h"
#include "gpu_draw.h"
#include "hash_table.h"

/* The pair of programs that one shading key stands for. */
struct shading {
    struct shading_key key;
    struct uniform_plan plans[2];
    struct program *programs[2];
    struct gpu_program *specialised;
    uint32_t texture_count;
    struct words bytecode[2]; /* made when the interpreter first needs it */
    bool bytecode_tried;
};

/* The streams that the vertex program reads, each at a Vulkan binding. */
struct bindings {
    uint8_t streams[MAX_VERTEX_INPUTS];
    uint16_t extents[MAX_VERTEX_INPUTS]; /* the bytes of a vertex that are read */
};

struct target_kind {
    uint8_t format; /* VkFormat */
    uint8_t samples;
    bool depth;
};

struct interpreter {
    struct gpu_program *programs[2]; /* by whether they write depth; NULL when not in use */
    /* What the game has made so far, and so may draw with. */
    struct target_kind targets[16];
    uint32_t target_count;
    uint32_t forecast;           /* of enum draw_forecast */
    struct gpu_pipeline *missed; /* the last that a draw found not ready */
    bool past_first_frame;
};

/* What must be worked out again for reasons of the draw path's own. */
enum stale {
    STALE_PIPELINE = 1 << 0,
    STALE_VERTEX_UNIFORMS = 1 << 1,
    STALE_PIXEL_UNIFORMS = 1 << 2,
    STALE_TABLES = 1 << 3,
    STALE_TRANSIENTS = STALE_VERTEX_UNIFORMS | STALE_PIXEL_UNIFORMS | STALE_TABLES,
};

struct draw_context {
    uint32_t stale;   /* enum stale */
    uint32_t detours; /* as geometry_detours gave them */
    uint32_t batch;   /* that the uniforms and tables were written in */
    enum vertex_mode mode;
    bool interpreted;     /* the bound pipeline is the interpreter's */
    bool points_as_quads; /* until the next batch, since their own pipeline is not ready */
    struct shading *shading;
    struct bindings bindings;
    struct gpu_pipeline_key key;
    struct gpu_texture textures[STAGE_COUNT];
    uint32_t sampled_levels[STAGE_COUNT]; /* what each sampler was worked out for */

    struct hash_table shadings;
    struct interpreter interpreter;
    struct disk_cache *disk_cache; /* may be NULL */
};

/* ---- programs.c ---- */

/* NULL when memory runs out, or when a key from the disk is not valid. */
struct shading *shading_find(struct device *dev, const struct shading_key *key,
                             const struct shader *const shaders[2]);
void programs_destroy(struct draw_context *context);

/* ---- interpreter.c ---- */

/* False when memory runs out. */
bool interpreter_init(struct device *dev);
/* Makes the shading's bytecode if need be. */
bool interpreter_can_run(const struct device *dev, struct shading *shading);
/* Adds the interpreter's spare inputs to `key`. NULL when it is not in use, or memory runs out. */
struct gpu_pipeline *interpreter_find(struct device *dev, const struct shading *shading,
                                      struct gpu_pipeline_key *key);

/* ---- pipelines.c ---- */

/* Binds a pipeline for the context's shading and key. S_FALSE: draw these points as quads. */
HRESULT pipeline_bind(struct device *dev, const struct vertex_layout *layout);
/* Has the workers compile it, and with `interpreter_too` what can stand in for it. */
void pipeline_warm(struct device *dev, const struct shading *shading,
                   const struct gpu_pipeline_key *key, bool interpreter_too);

/* ---- output.c ---- */

/* False when the target has no image. */
bool targets_attach(struct device *dev);
void viewport_bind(struct device *dev);
/* Culling, depth, stencil, blending and masks, into the context's key. */
void output_update(struct device *dev);
/* The viewport, cut to the target. */
RECT viewport_area(const struct state *state);

/* ---- textures.c ---- */

void textures_bind(struct device *dev, bool samplers_changed);

/* ---- vertices.c ---- */

/* Fills everything but the strides. */
void vertex_input_build(const struct program *program, const struct vertex_layout *layout,
                        struct gpu_vertex_input *input, struct bindings *bindings);

/* Bit N of `resident`: binding N reads its buffer's copy in video memory. */
struct vertex_sources {
    uint32_t resident;
    bool all_resident, resident_indices;
};

/* Uploads what should be resident, and puts strides and topology into the context's key. */
struct vertex_sources vertices_prepare(struct device *dev, const struct draw_call *call);
/* Streams the rest, binds it all, and draws. */
HRESULT vertices_draw(struct device *dev, const struct draw_call *call,
                      struct vertex_sources sources);

/* ---- draw.c ---- */

/* Draws a call of the game's, by whichever way it needs. */
HRESULT draw_route(struct device *dev, const struct draw_call *call);
