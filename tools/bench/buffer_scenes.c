/* Ways of drawing from buffers other than one mesh to a list. */
#include "bench.h"

#include <string.h>

enum { VERTICES = 20000, STRIDE = sizeof(struct mesh_vertex) };

static struct mesh_vertex cloud[VERTICES];
static IDirect3DVertexBuffer8 *fixed, *changing;
static IDirect3DIndexBuffer8 *indices;
static DWORD two_streams;

static void write_cloud(IDirect3DVertexBuffer8 *buffer, unsigned first, unsigned count, DWORD flags)
{
    BYTE *data;
    CHECK(IDirect3DVertexBuffer8_Lock(buffer, first * STRIDE, count * STRIDE, &data, flags));
    memcpy(data, cloud + first, count * sizeof *cloud);
    CHECK(IDirect3DVertexBuffer8_Unlock(buffer));
}

static unsigned neighbour(unsigned position)
{
    return (position / 3 + position % 3) % VERTICES;
}

static void prepare_cloud(void)
{
    static const DWORD declaration[] = {
        D3DVSD_STREAM(0), D3DVSD_REG(0, D3DVSDT_FLOAT3), D3DVSD_STREAM(1),
        D3DVSD_SKIP(3),   D3DVSD_REG(3, D3DVSDT_FLOAT3), D3DVSD_END()
    };
    for (unsigned i = 0; i < VERTICES; i++) {
        D3DVECTOR p = place(i / 120, 0);
        cloud[i] = (struct mesh_vertex){ p.x + (float)(i % 3) / 10, p.y + (float)(i % 2) / 10, p.z,
                                         .nz = -1 };
    }
    DEV(CreateVertexBuffer, sizeof cloud, D3DUSAGE_WRITEONLY, 0, D3DPOOL_DEFAULT, &fixed);
    DEV(CreateVertexBuffer, sizeof cloud, D3DUSAGE_DYNAMIC, 0, D3DPOOL_DEFAULT, &changing);
    write_cloud(fixed, 0, VERTICES, 0);
    write_cloud(changing, 0, VERTICES, D3DLOCK_DISCARD);
    indices = make_indices(3 * VERTICES, neighbour);
    DEV(CreateVertexShader, declaration, NULL, &two_streams, 0);
    DEV(SetVertexShader, MESH_FVF);
    DEV(SetStreamSource, 0, fixed, STRIDE);
    DEV(SetIndices, indices, 0);
}

static void scene_ribbons(unsigned frame)
{
    bind_texture(0, frame);
    for (unsigned i = 0; i < 3000; i++)
        DEV(DrawPrimitive, D3DPT_TRIANGLESTRIP, 5 * i, 100);
}

static void scene_rosettes(unsigned frame)
{
    bind_texture(0, frame);
    for (unsigned i = 0; i < 2000; i++)
        DEV(DrawIndexedPrimitive, D3DPT_TRIANGLEFAN, 0, VERTICES, 10 * i, 100);
}

/* A few particles move, and all are drawn again. */
static void scene_embers(unsigned frame)
{
    DEV(SetStreamSource, 0, changing, STRIDE);
    for (unsigned i = 0; i < 100; i++) {
        write_cloud(changing, scramble(i + frame) % (VERTICES - 8), 8, D3DLOCK_NOOVERWRITE);
        DEV(DrawPrimitive, D3DPT_TRIANGLELIST, 0, VERTICES / 3);
    }
}

/* Positions come from the CPU, and the rest from a static buffer. */
static void scene_morphs(unsigned frame)
{
    enum { EACH = 60 };
    bind_texture(0, frame);
    DEV(SetVertexShader, two_streams);
    DEV(SetStreamSource, 0, changing, STRIDE);
    DEV(SetStreamSource, 1, fixed, STRIDE);
    for (unsigned i = 0; i < 300; i++) {
        write_cloud(changing, i * EACH, EACH, i ? D3DLOCK_NOOVERWRITE : D3DLOCK_DISCARD);
        DEV(SetIndices, indices, i * EACH);
        DEV(DrawIndexedPrimitive, D3DPT_TRIANGLELIST, 0, EACH, 0, EACH - 2);
    }
}

/* One format with another stride for each draw. */
static void scene_strides(unsigned frame)
{
    bind_texture(0, frame);
    DEV(SetVertexShader, D3DFVF_XYZ);
    for (unsigned i = 0; i < 1500; i++) {
        DEV(SetStreamSource, 0, fixed, STRIDE * (1 + i % 4));
        DEV(DrawIndexedPrimitive, D3DPT_TRIANGLELIST, 0, 30, 0, 20);
    }
}

const struct scene buffer_scenes[] = {
    { "ribbons", .draw = scene_ribbons, .prepare = prepare_cloud },
    { "rosettes", .draw = scene_rosettes, .prepare = prepare_cloud },
    { "embers", .draw = scene_embers, .prepare = prepare_cloud },
    { "morphs", .draw = scene_morphs, .prepare = prepare_cloud },
    { "strides", .draw = scene_strides, .prepare = prepare_cloud },
    { NULL },
};
