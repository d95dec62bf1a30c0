/* Rectangular and triangular patches, as games draw them. A handle keeps a patch's control points.
 */
#include "patches.h"

#include "fetch.h"
#include "tessellator.h"

enum { MAX_CONTROL_POINTS = 1 << 16, FETCHED_POINTS = 32 };

/* The link that points, or would point, to the handle's patch. */
static struct patch **link_to(struct workspace *workspace, UINT handle)
{
    struct patch **link = &workspace->patches[hash_bytes(&handle, sizeof handle) % PATCH_BUCKETS];
    while (*link && (*link)->handle != handle)
        link = &(*link)->next;
    return link;
}

static void remove_patch(struct patch **link)
{
    struct patch *patch = *link;
    *link = patch->next;
    free(patch);
}

void patches_forget(struct workspace *workspace)
{
    for (uint32_t bucket = 0; bucket < PATCH_BUCKETS; bucket++)
        while (workspace->patches[bucket])
            remove_patch(&workspace->patches[bucket]);
}

static HRESULT check_source(const struct patch_source *source, const struct draw_call *call,
                            const struct generated_registers *generated)
{
    const struct patch_shape *shape = &source->shape;
    const char *fault = spline_fault(shape);
    if (fault)
        return REFUSE(D3DERR_INVALIDCALL, "the patch is invalid: %s", fault);
    if ((uint64_t)shape->width * shape->height > MAX_CONTROL_POINTS)
        return REFUSE(D3DERR_INVALIDCALL, "a patch may have %d control points", MAX_CONTROL_POINTS);
    if (!call->layout->registers)
        return REFUSE(D3DERR_INVALIDCALL, "the patch's vertices have no element");
    FOR_EACH_BIT(index, generated->normals) {
        if (!vertex_layout_has(call->layout, generated->normal_source[index]))
            return REFUSE(D3DERR_INVALIDCALL, "no stream holds the source of normal v%u", index);
    }

    uint64_t limit = fetch_limit(call);
    uint64_t extent = (uint64_t)(shape->height - 1) * source->row_stride + shape->width;
    if (source->first > limit || extent > limit - source->first)
        return REFUSE(D3DERR_INVALIDCALL, "the patch's control points leave their streams");
    return D3D_OK;
}

static_assert(offsetof(struct patch, values) - offsetof(struct patch, shape) ==
                  sizeof(struct patch_shape) + sizeof(struct vertex_layout) +
                      sizeof(struct generated_registers),
              "a patch is hashed as bytes");

static HRESULT read_patch(struct geometry *geometry, const struct patch_source *source, UINT handle,
                          struct patch **out)
{
    struct draw_call call; /* of which only the layout and its streams are read */
    if (!draw_call_bind(geometry->inputs->state, &call))
        return D3DERR_INVALIDCALL;
    HRESULT hr = check_source(source, &call, &geometry->inputs->state->vertex_shader->generated);
    if (FAILED(hr))
        return hr;

    uint32_t width = source->shape.width;
    uint32_t points = width * source->shape.height;
    size_t values = (size_t)__builtin_popcount(call.layout->registers) * points;
    struct patch *patch = malloc(sizeof *patch + values * sizeof patch->values[0]);
    if (!patch)
        return GIVE_UP(E_OUTOFMEMORY, "out of memory for a patch");
    *patch = (struct patch){ .handle = handle,
                             .shape = source->shape,
                             .layout = *call.layout,
                             .generated = geometry->inputs->state->vertex_shader->generated };

    uint32_t row = (uint32_t)source->first, column = 0;
    for (uint32_t first = 0; first < points; first += FETCHED_POINTS) {
        uint32_t vertices[FETCHED_POINTS], count = MIN(points - first, (uint32_t)FETCHED_POINTS);
        for (uint32_t i = 0; i < count; i++) {
            vertices[i] = row + column++;
            if (column == width) {
                row += source->row_stride;
                column = 0;
            }
        }
        struct vec4 *to = patch->values + first;
        FOR_EACH_BIT(index, call.layout->registers) {
            fetch_register(&call, index, FETCH_VALUES, vertices, count, to);
            to += points;
        }
    }
    if (handle || kept_is_likely(&call))
        patch->hash =
            hash_bytes(&patch->shape, (char *)&patch->values[values] - (char *)&patch->shape);
    *out = patch;
    return D3D_OK;
}

static HRESULT draw_patch(struct geometry *geometry, const struct patch *patch,
                          const struct patch_call *call)
{
    const float *counts = call->segments;
    uint32_t segments[4] = { 0 };
    for (uint32_t edge = 0; edge < (patch->shape.triangular ? 3U : 4U); edge++)
        segments[edge] = tessellator_segments(
            counts ? counts[edge] : geometry->inputs->state->render[D3DRS_PATCHSEGMENTS].f,
            MAX_PATCH_SEGMENTS);
    return call->hidden ? D3D_OK : spline_draw(geometry, patch, segments);
}

static HRESULT draw_new_patch(struct geometry *geometry, const struct patch_call *call)
{
    UINT handle = call->handle;
    if (!workspace_make(geometry))
        return E_OUTOFMEMORY;
    struct patch *patch = NULL;
    HRESULT hr = read_patch(geometry, call->source, handle, &patch);
    if (!patch)
        return hr;

    hr = draw_patch(geometry, patch, call);
    if (!handle || FAILED(hr)) {
        free(patch);
        return hr;
    }
    struct patch **link = link_to(geometry->workspace, handle);
    if (*link)
        remove_patch(link);
    patch->next = *link;
    *link = patch;
    return hr;
}

static HRESULT draw_kept_patch(struct geometry *geometry, const struct patch_call *call)
{
    UINT handle = call->handle;
    const struct patch *patch = geometry->workspace ? *link_to(geometry->workspace, handle) : NULL;
    if (!patch)
        return REFUSE(D3DERR_INVALIDCALL, "no patch is given, and handle %u keeps none", handle);
    if (patch->shape.triangular != call->triangular)
        return REFUSE(D3DERR_INVALIDCALL, "handle %u keeps the other kind of patch", handle);
    if (!geometry->inputs->state->vertex_shader)
        return REFUSE(D3DERR_INVALIDCALL, "no vertex shader or FVF is set");
    return draw_patch(geometry, patch, call);
}

HRESULT geometry_draw_patch(struct geometry *geometry, const struct patch_call *call)
{
    return call->source ? draw_new_patch(geometry, call) : draw_kept_patch(geometry, call);
}

bool geometry_delete_patch(struct geometry *geometry, UINT handle)
{
    struct patch **link = geometry->workspace ? link_to(geometry->workspace, handle) : NULL;
    if (!link || !*link)
        return false;
    remove_patch(link);
    return true;
}
