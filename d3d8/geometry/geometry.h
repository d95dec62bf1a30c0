/* Vertex work on the CPU, for ProcessVertices and the clip status, and the tessellation of patches.
 * It also stands in for the geometry stage and for kernels, where those are missing or compiling.
 *
 * It only reads the state. Before any call, tell the uniform file what has changed. */
#pragma once
#include "draw_call.h"
#include "shading/shading.h"

struct geometry;

/* What the vertices of a generated draw are. */
enum generated {
    GENERATED_UNPROCESSED, /* still to go through the vertex stage */
    GENERATED_ON_GPU,      /* likewise, and only the GPU has them */
    GENERATED_FINISHED,    /* in VERTEX_MODE_FINISHED, and not to be culled */
    GENERATED_LINES,       /* likewise, and they write every sample whatever the mask says */
};

/* Of a draw that is GENERATED_ON_GPU, when the CPU would have to stand in. Nothing is drawn. */
#define GEOMETRY_NEEDS_DATA S_FALSE

/* Takes the triangles or points that come out. */
typedef HRESULT geometry_output(struct geometry *geometry, const struct draw_call *call,
                                enum generated kind);

/* Its owner fills in the first eight, and then calls geometry_reset. */
struct geometry {
    const struct shading_inputs *inputs;
    struct uniform_file *uniforms;
    struct resources *resources;
    geometry_output *output;
    uint32_t subpixel_bits; /* of the GPU that takes the output */
    bool gpu_assembles;     /* its geometry stage takes the assembled_types */
    bool gpu_computes, waits_for_kernels;

    D3DCLIPSTATUS8 clip_status;
    bool clip_status_used; /* by the game, so that draws in software mode must keep it up */
    /* Whether ProcessVertices has run, and whether it has met a vertex behind the eye. */
    bool processed, processed_behind_eye;
    struct workspace *workspace; /* made on first use */
};

/* Frees all that it holds, and leaves it as new. */
void geometry_reset(struct geometry *geometry);

/* Bit N is set when primitive type N must go through geometry_draw. Valid until
 * DIRTY_ROUTE, DIRTY_SHADING, DIRTY_LAYOUT or DIRTY_TARGET, so it must be cheap. */
uint32_t geometry_cpu_types(const struct geometry *geometry);
HRESULT geometry_draw(struct geometry *geometry, const struct draw_call *call);
/* Stands in for the geometry stage, for a call that was on its way there. */
HRESULT geometry_assemble(struct geometry *geometry, const struct draw_call *call);

/* ProcessVertices. It may change geometry_cpu_types. */
struct process_call {
    uint32_t from, to, count;
    struct buffer *buffer;
    DWORD flags;
};

HRESULT geometry_process(struct geometry *geometry, const struct process_call *process);

/* The control points of a rectangular or triangular patch. */
struct patch_shape {
    uint32_t triangular;
    D3DBASISTYPE basis;
    uint32_t degree;
    uint32_t width, height; /* triangular: all points, row by row from the first corner, and 1 */
};

/* Where a patch's control points lie in the streams. */
struct patch_source {
    struct patch_shape shape;
    uint64_t first;
    uint32_t row_stride;
};

struct patch_call {
    UINT handle;                       /* that keeps the control points; 0: none */
    const struct patch_source *source; /* NULL: those that the handle keeps */
    bool triangular;
    const float *segments; /* of each edge; NULL: D3DRS_PATCHSEGMENTS */
    bool hidden;           /* is checked and kept, but not drawn */
};

HRESULT geometry_draw_patch(struct geometry *geometry, const struct patch_call *call);
/* False when the handle keeps none. */
bool geometry_delete_patch(struct geometry *geometry, UINT handle);
