/* The draw path: from the game's state and one call to commands for vk/. It only reads the state.
 *
 * Threads: under the device lock. */
#pragma once
#include "geometry/geometry.h"
#include "gpu_draw.h"
#include "hash_table.h"
#include "log.h"
#include "scene.h"

/* What the kernel of strip_job.h runs. */
struct strip_program {
    struct program *program;
    struct words bytecode;
    struct uniform_plan plan;
};

/* A vote on which shading most often comes before another. */
struct rivalry {
    const struct shading *rival; /* only ever compared */
    uint32_t batch, lead, refusals;
};

/* The pair of programs that one shading key stands for. */
struct shading {
    struct shading_key key;
    struct uniform_plan plans[2][2]; /* by whether it is interpreted, and by stage */
    struct program *programs[2];
    struct gpu_program *specialised;
    uint32_t texture_count;
    struct linkage linkage;
    struct words bytecode[2];    /* made when the interpreter first needs it */
    struct gpu_tables tables;    /* as last written */
    uint32_t table_inputs;       /* of enum dirty, after which they are written again */
    bool has_tables;             /* even when it is not interpreted */
    struct strip_program *strip; /* made when a patterned strip first needs it */
    bool bytecode_tried;
    bool is_joinable;
    bool is_orphan; /* the game has deleted one of its shaders, and has not drawn with it since */
    struct {
        struct shading *next, **link; /* `link` points to this one */
    } users[2];                       /* among those of its shader, in each stage that has one */
    struct rivalry rivalry;
    struct joint *joint; /* that it is a part of, or NULL */
    struct vec4 choice;  /* which names it there */
};

/* Shadings that a game keeps changing between, and the one that stands for them all. */
struct joint {
    struct shading whole;
    struct shading *parts[MAX_JOINED];
    uint32_t count;
};

enum { RECALLED_SHADINGS = 1024 };

/* Shadings by the fingerprint of a state that led to them. */
struct recall {
    bool is_current; /* else it is to be cleared */
    struct recalled_shading {
        uint64_t fingerprint;
        struct shading *shading; /* may be NULL */
    } slots[RECALLED_SHADINGS];
};

/* Games make the same shaders again for the next level, so this many orphans are kept. */
enum { KEPT_ORPHANS = 128 };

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

/* The quick one stands in for the plain one, until that is compiled. */
enum interpreter_kind { KIND_PLAIN, KIND_WRITES_DEPTH, KIND_QUICK, KIND_COUNT };

struct interpreter {
    struct gpu_program *programs[KIND_COUNT]; /* NULL when not in use */
    uint32_t forms[KIND_COUNT];               /* sets of enum interpreter_form */
    /* What the game has made so far, and so may draw with. */
    struct target_kind targets[16];
    uint32_t target_count;
    uint32_t forecast;           /* of enum draw_forecast */
    struct gpu_pipeline *first;  /* the quick one for the first frame's targets; may be NULL */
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

struct renderer {
    uint32_t *dirty; /* enum dirty: what has changed since the last draw */
    struct shading_inputs inputs;
    struct resources *resources;
    struct gpu *gpu; /* NULL unless it is started */

    /* What one draw leaves for the next. */
    uint32_t stale;           /* enum stale */
    uint32_t cpu_types;       /* as geometry_cpu_types gave them */
    uint32_t assembled_types; /* likewise by assembled_types */
    uint32_t batch;           /* that the uniforms and tables were written in */
    struct last_list {
        D3DPRIMITIVETYPE type;
        uint32_t stride;      /* 0: the next draw can take no shortcut */
        uint32_t open_stride; /* the same, if more vertices can be appended to it */
        uint32_t ending_bits; /* of enum dirty, after which there is no shortcut */
        uint32_t end;         /* the index or vertex after a mesh under unchanged state */
    } list;
    enum vertex_mode mode;
    bool ignores_sample_mask, lacks_data; /* of a generated draw */
    bool interpreted;                     /* the bound pipeline is the interpreter's */
    bool points_as_quads; /* until the next batch, since their own pipeline is not ready */

    struct shading *shading;
    const struct uniform_plan *plans; /* by stage: the shading's, or those of its joint */
    struct {
        struct shading *shading; /* NULL unless the pipeline is its own, or its joint's */
        const struct gpu_pipeline *pipeline;
    } bound;
    struct bindings bindings;
    struct gpu_pipeline_key key;
    uint32_t sampler_for[STAGE_COUNT]; /* the kind of texture that each was worked out for; or 0 */

    struct hash_table shadings;
    struct hash_table shader_users;
    struct shading *orphans[KEPT_ORPHANS]; /* a ring, the oldest next */
    uint32_t orphan_count;
    struct interpreter interpreter;
    struct disk_cache *disk_cache; /* may be NULL */
    struct packs *packs;
    struct scene scene;
    struct geometry geometry;
    struct uniform_file uniforms;
    struct recall recall;
};

/* Until it is started, it can only process vertices. */
void renderer_init(struct renderer *renderer, struct resources *resources,
                   const struct state *state, uint32_t *dirty);
/* Starts on the resources' gpu, on which programs, pipelines and the cache on disk all hang. */
HRESULT renderer_start(struct renderer *renderer);
/* Ahead of the gpu. Frees everything, even if it has not been started. */
void renderer_stop(struct renderer *renderer);
/* For Reset: forgets patches, the clip status and the frame. */
void renderer_reset(struct renderer *renderer);
/* Between frames, after the options or the screen's layout have changed. */
void renderer_follow_options(struct renderer *renderer);
/* Ahead of reading or writing a surface: if a scene is being drawn to it, that ends here. */
void renderer_end_scene(struct renderer *renderer, const struct surface *surface);
/* Ahead of a Present. Returns whether the margins have something to show; a frame that has not
 * touched the screen leaves that as it was. */
bool renderer_end_frame(struct renderer *renderer, bool was_wide);

/* For a shader that the game is about to delete. Accepts NULL. */
void renderer_forget_shader(struct renderer *renderer, const struct shader *shader);

HRESULT renderer_draw(struct renderer *renderer, const struct draw_call *call);
/* Shortcuts for a list of triangles or points that follows one like it. They return false, with
 * nothing drawn, if it takes renderer_draw. The first two draw from the game's memory and from
 * stream 0, and mask floating-point exceptions if they compute anything. */
bool renderer_append_vertices(struct renderer *renderer, D3DPRIMITIVETYPE type, uint32_t primitives,
                              const void *vertices, uint32_t stride);
bool renderer_append_stream(struct renderer *renderer, D3DPRIMITIVETYPE type, uint32_t primitives,
                            uint32_t first_vertex);
bool renderer_append_mesh(struct renderer *renderer, D3DPRIMITIVETYPE type, uint32_t triangles,
                          uint32_t first_index);
bool renderer_append_unindexed(struct renderer *renderer, D3DPRIMITIVETYPE type, uint32_t triangles,
                               uint32_t first_vertex);
HRESULT renderer_draw_patch(struct renderer *renderer, const struct patch_call *call);
HRESULT renderer_process_vertices(struct renderer *renderer, const struct process_call *call);
/* Draws in software mode keep it up from now on. */
D3DCLIPSTATUS8 *renderer_use_clip_status(struct renderer *renderer);

struct clear_call {
    DWORD flags; /* of buffers that there are */
    D3DCOLOR color;
    float z;
    DWORD stencil;
    const D3DRECT *rects; /* NULL: the viewport */
    DWORD rect_count;
};

HRESULT renderer_clear(struct renderer *renderer, const struct clear_call *call);

/* Starts compiling what the first draws to the bound targets will need. */
void renderer_warm_up(struct renderer *renderer);
/* Likewise for a texture that the game has just made, if it is a target, and for draws that the
 * game shows signs of. */
enum draw_forecast { FORECAST_DEPTH_WRITES = 1 << 0, FORECAST_NO_DEPTH_TARGET = 1 << 1 };
void renderer_expect_texture(struct renderer *renderer, const struct texture *target);
void renderer_expect(struct renderer *renderer, enum draw_forecast forecast);
/* Gives the texture packs their turn. After the first frame that draws, waits for the interpreter,
 * so that later frames need not wait for their own pipelines. A driver that compiles those in no
 * time is not worth waiting for. */
void renderer_frame_shown(struct renderer *renderer);
