#include "mesh.h"

static_assert(MESH_BYTES / sizeof(float) <= UINT16_MAX, "16 bits must number every vertex");

void mesh_begin(struct mesh *mesh, struct geometry *geometry, mesh_draw *draw)
{
    mesh->geometry = geometry;
    mesh->draw = draw;
    mesh->layout = (struct vertex_layout){ 0 };
    mesh->stride = mesh->vertex_count = mesh->index_count = 0;
    mesh->result = D3D_OK;
}

void mesh_add_register(struct mesh *mesh, uint32_t index, enum vertex_type type)
{
    mesh->stride = vertex_layout_place(&mesh->layout, index, 0, type, mesh->stride);
}

static void flush(struct mesh *mesh)
{
    struct draw_call call = {
        .type = D3DPT_TRIANGLELIST,
        .primitive_count = mesh->index_count / 3,
        .indices = mesh->indices,
        .index_size = sizeof mesh->indices[0],
        .layout = &mesh->layout,
        .streams = { { mesh->vertices, mesh->vertex_count * mesh->stride, mesh->stride } },
    };
    if (call.primitive_count && SUCCEEDED(mesh->result))
        mesh->result = mesh->draw(mesh->geometry, &call);
    mesh->vertex_count = mesh->index_count = 0;
}

bool mesh_keep_room(struct mesh *mesh, uint32_t vertices, uint32_t triangles)
{
    assert(vertices * mesh->stride <= MESH_BYTES && 3 * triangles <= MESH_INDICES);
    bool fits = (mesh->vertex_count + vertices) * mesh->stride <= MESH_BYTES &&
                mesh->index_count + 3 * triangles <= MESH_INDICES;
    if (!fits)
        flush(mesh);
    return fits;
}

HRESULT mesh_end(struct mesh *mesh)
{
    flush(mesh);
    return mesh->result;
}
