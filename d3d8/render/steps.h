/* The steps that a draw is made of. */
#pragma once
#include "gpu_compute.h"
#include "renderer.h"

/* How a step ends. With any but the first, the draw goes no further. */
enum step_result {
    STEP_DONE,
    STEP_NO_TARGET,   /* there is nothing to draw to, which is no error */
    STEP_NEEDS_QUADS, /* these points must be drawn as quads */
    STEP_NEEDS_CPU,   /* geometry/ must stand in for the geometry stage or a kernel */
    STEP_NO_MEMORY,
    STEP_NO_VIDEO_MEMORY,
    STEP_NO_PIPELINE, /* and eviction has not helped */
    STEP_TOO_LARGE,
};

/* ---- programs.c ---- */

/* NULL when memory runs out, or when a key from the disk is not valid. */
struct shading *shading_find(struct renderer *renderer, const struct shading_key *key,
                             const struct shader *const shaders[2]);
/* Makes all else from its key and programs. False when memory runs out. */
bool shading_prepare(struct renderer *renderer, struct shading *shading, uint64_t name);
/* Frees what it holds, however far it was prepared. The next draw binds a pipeline again. */
void shading_retire(struct renderer *renderer, struct shading *shading);
void programs_destroy(struct renderer *renderer);

/* ---- recall.c ---- */

/* For the state, in the renderer's mode. NULL when memory runs out. */
struct shading *shading_recall(struct renderer *renderer, const struct vertex_layout *layout);

/* ---- joints.c ---- */

/* For a pipeline of the renderer's shading that is about to replace the bound one. */
void joints_note_change(struct renderer *renderer, const struct gpu_pipeline *pipeline);
/* Its parts go back to their own pipelines. Accepts NULL. */
void joint_dissolve(struct renderer *renderer, struct joint *joint);

/* ---- interpreter.c ---- */

/* False when memory runs out. */
bool interpreter_init(struct renderer *renderer);
static inline bool interpreter_is_used(const struct renderer *renderer)
{
    return renderer->interpreter.programs[KIND_PLAIN];
}

static inline bool interpreter_is_forced(const struct renderer *renderer)
{
    uint32_t option = renderer->inputs.options->interpreter;
    return option == INTERPRETER_ALWAYS || option == INTERPRETER_ALWAYS_QUICK;
}

/* Makes the shading's bytecode if need be. */
bool interpreter_can_run(const struct renderer *renderer, struct shading *shading);
/* Adds the interpreter's spare inputs to `key`. NULL when it is not in use, or memory runs out. */
struct gpu_pipeline *interpreter_find(struct renderer *renderer, const struct shading *shading,
                                      struct gpu_pipeline_key *key);

/* ---- pipelines.c ---- */

/* Binds a pipeline for the renderer's shading and key.  */
enum step_result pipeline_bind(struct renderer *renderer, const struct vertex_layout *layout);

/* ---- tables.c ---- */

/* Says whether its programs read tables, and what those follow. */
void tables_describe(struct shading *shading);
/* Ahead of the uniforms, which say where things lie in storage. False if the CPU must stand in. */
bool tables_write(struct renderer *renderer, const struct draw_call *call);

/* ---- strips.c ---- */

/* Whether the call's pattern runs on from line to line. */
bool strip_has_phases(const struct state *state, const struct draw_call *call);
/* The vectors of storage that those take; 0 if the GPU cannot work them out just now. */
uint64_t strip_prepare(struct renderer *renderer, const struct draw_call *call);
/* Has them worked out there, and tells the geometry stage. False when memory runs out. */
bool strip_compute(struct renderer *renderer, const struct draw_call *call,
                   struct gpu_storage storage);
/* Accepts NULL. */
void strip_program_destroy(struct strip_program *strip);

/* ---- output.c ---- */

/* False when the target has no image. */
bool targets_attach(struct renderer *renderer);
void viewport_bind(struct renderer *renderer);
/* Culling, depth, stencil, blending and masks, into the renderer's key. */
void output_update(struct renderer *renderer);
/* The viewport, cut to the target. */
RECT viewport_area(const struct state *state);

/* ---- margins.c ---- */

/* Whether an area of the screen is as wide as all of it, and so belongs in the margins too. */
bool reaches_margins(const struct shading_inputs *inputs, RECT area);
RECT widened(const struct shading_inputs *inputs, RECT area);
/* What a draw may touch. */
RECT span_area(const struct shading_inputs *inputs, enum draw_span span);
/* From the game's pixels to the image's. */
VkRect2D image_area(const struct shading_inputs *inputs, RECT area);
void margins_clear(struct renderer *renderer);

/* ---- enhanced.c ---- */

/* Classifies a draw, or with NULL a patch, and readies the renderer for it. */
struct draw_plan enhanced_plan_draw(struct renderer *renderer, const struct draw_call *call);
HRESULT enhanced_draw(struct renderer *renderer, const struct draw_call *call);

/* ---- textures.c ---- */

/* `dirty` says what has changed. */
void textures_bind(struct renderer *renderer, uint32_t dirty);

/* ---- vertex_input.c ---- */

/* From this many primitives or vertices on, copying costs more than merging saves. */
enum { LARGE_DRAW = 256 };

/* Fills everything but the strides. */
void vertex_input_build(const struct program *program, const struct vertex_layout *layout,
                        struct gpu_vertex_input *input, struct bindings *bindings);
void vertex_input_set_stride(struct gpu_vertex_input *input, const struct bindings *bindings,
                             uint32_t binding, uint32_t stride);

/* Bit N of `resident`: binding N reads its buffer's copy in video memory. */
struct vertex_sources {
    uint32_t resident;
    bool all_resident, resident_indices;
};

/* Into the renderer's key. */
void vertices_set_stride(struct renderer *renderer, uint32_t binding, uint32_t stride);
void vertices_set_topology(struct renderer *renderer, VkPrimitiveTopology topology);

/* Whether a fan is drawn as one, and not as a list. */
bool vertices_keep_fan(const struct renderer *renderer, const struct draw_call *call,
                       bool resident);

/* Uploads what should be resident, and puts strides and topology into the renderer's key. */
struct vertex_sources vertices_prepare(struct renderer *renderer, const struct draw_call *call);

/* These two hold only after vertices_prepare. */
static inline const struct draw_stream *bound_stream(const struct renderer *renderer,
                                                     const struct draw_call *call, uint32_t binding)
{
    static const struct draw_stream none;
    uint32_t stream = renderer->bindings.streams[binding];
    return LIKELY(stream < STREAM_COUNT) ? &call->streams[stream] : &none;
}

static inline bool becomes_list(const struct renderer *renderer, const struct draw_call *call)
{
    return call->type > D3DPT_TRIANGLELIST &&
           renderer->key.output.topology == VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST;
}

/* ---- vertices.c ---- */

/* Places the vertices and the indices, and draws. */
enum step_result vertices_draw(struct renderer *renderer, const struct draw_call *call,
                               struct vertex_sources sources);
/* Draws bound vertices by the copy of an index buffer, with `shift` added to each index. */
enum step_result vertices_draw_indexed(struct gpu *gpu, const struct buffer *indices,
                                       uint32_t first, uint32_t count, uint32_t shift);

/* ---- shortcuts.c ---- */

/* Whether the call is of a mesh that needs no upload. It then stands in for vertices_prepare, and
 * the second for vertices_draw. */
bool shortcut_prepare_mesh(struct renderer *renderer, const struct draw_call *call);
enum step_result shortcut_draw_mesh(struct renderer *renderer, const struct draw_call *call);
/* After a draw without indices, whose vertices were the last to be streamed. */
void shortcut_open(struct renderer *renderer, const struct draw_call *call);

/* The next draw takes all the steps. */
static inline void shortcuts_close(struct renderer *renderer)
{
    renderer->list.stride = renderer->list.open_stride = 0;
}

/* ---- routes.c ---- */

/* After ROUTE_INPUTS: works out which primitive types go to the CPU, and which are assembled. */
void routes_update(struct renderer *renderer);
/* How many of the call's lines come before the first that has its last pixel. */
uint32_t open_line_count(const struct state *state, const struct draw_call *call);
/* How vertices reach the GPU that have not been through the CPU's vertex stage. */
enum vertex_mode route_mode(struct renderer *renderer, const struct draw_call *call);
/* Gives Vulkan's points and the geometry stage another try, where the GPU has them. */
void routes_reopen(struct renderer *renderer);

/* ---- draw.c ---- */

/* What leads to another route, pipeline, viewport or sampler. */
enum {
    SHADING_INPUTS = DIRTY_SHADING | DIRTY_LAYOUT | DIRTY_TARGET,
    OUTPUT_INPUTS = DIRTY_OUTPUT | DIRTY_LAYOUT | DIRTY_TARGET,
    VIEWPORT_INPUTS = DIRTY_VIEWPORT | DIRTY_LAYOUT | DIRTY_TARGET,
    ROUTE_INPUTS = DIRTY_ROUTE | SHADING_INPUTS,
    POINT_ROUTE_INPUTS = DIRTY_POINTS | DIRTY_PROJECTION, /* which say how large they can be */
    SAMPLER_INPUTS = DIRTY_SAMPLERS | DIRTY_TARGET,
};

/* All steps up to the vertices, when none of those has changed. False if the draw needs them all
 * even so. */
bool draw_catch_up(struct renderer *renderer);
/* As renderer_draw, with the class as it is. */
HRESULT draw_as_classified(struct renderer *renderer, const struct draw_call *call);
/* Draws what geometry/ has made, under the current state. */
geometry_output draw_generated;

/* The geometry, with its uniforms told of the changes that no draw has taken in yet. */
static inline struct geometry *current_geometry(struct renderer *renderer)
{
    uniforms_invalidate(&renderer->uniforms, *renderer->dirty);
    return &renderer->geometry;
}
