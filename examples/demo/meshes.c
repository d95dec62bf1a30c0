/* Every mesh is a grid laid over a surface, given as a function of u and v from 0 to 1. */
#include "demo.h"

typedef D3DVECTOR surface(float u, float v);

struct profile_point {
    float radius, height;
};

static struct mesh_vertex sample(surface *shape, float u, float v)
{
    const float step = 1e-3f;
    D3DVECTOR along_u = subtract(shape(u + step, v), shape(u - step, v));
    D3DVECTOR along_v = subtract(shape(u, v + step), shape(u, v - step));
    return (struct mesh_vertex){ shape(u, v), normalize(cross(along_v, along_u)), u, v };
}

static struct mesh make_mesh(surface *shape, UINT columns, UINT rows)
{
    struct mesh mesh = { .vertex_count = (columns + 1) * (rows + 1),
                         .triangle_count = 2 * columns * rows };
    struct mesh_vertex *vertex;
    WORD *index;

    DEVICE(CreateVertexBuffer, mesh.vertex_count * sizeof *vertex, D3DUSAGE_WRITEONLY, 0,
           D3DPOOL_MANAGED, &mesh.vertices);
    DEVICE(CreateIndexBuffer, 3 * mesh.triangle_count * sizeof *index, D3DUSAGE_WRITEONLY,
           D3DFMT_INDEX16, D3DPOOL_MANAGED, &mesh.indices);
    CHECK(IDirect3DVertexBuffer8_Lock(mesh.vertices, 0, 0, (BYTE **)&vertex, 0));
    CHECK(IDirect3DIndexBuffer8_Lock(mesh.indices, 0, 0, (BYTE **)&index, 0));
    for (UINT y = 0; y <= rows; y++) {
        for (UINT x = 0; x <= columns; x++) {
            *vertex++ = sample(shape, (float)x / (float)columns, (float)y / (float)rows);
            UINT at = y * (columns + 1) + x, next = at + columns + 1;
            UINT corners[6] = { at, next, at + 1, at + 1, next, next + 1 };
            for (int i = 0; i < 6 && x < columns && y < rows; i++)
                *index++ = (WORD)corners[i];
        }
    }
    CHECK(IDirect3DVertexBuffer8_Unlock(mesh.vertices));
    CHECK(IDirect3DIndexBuffer8_Unlock(mesh.indices));
    keep(mesh.vertices);
    keep(mesh.indices);
    return mesh;
}

void draw_mesh(const struct mesh *mesh)
{
    DEVICE(SetStreamSource, 0, mesh->vertices, sizeof(struct mesh_vertex));
    DEVICE(SetIndices, mesh->indices, 0);
    DEVICE(DrawIndexedPrimitive, D3DPT_TRIANGLELIST, 0, mesh->vertex_count, 0,
           mesh->triangle_count);
}

/* A profile turned about the vertical axis. Each segment has three rows, two of them close to its
 * ends, which keeps its face flat and its edges crisp. */
#define LATHE(profile, u, v) lathe(profile, ARRAYSIZE(profile) - 1, u, v)
#define LATHE_ROWS(profile) (3 * (ARRAYSIZE(profile) - 1))

static D3DVECTOR lathe(const struct profile_point *profile, int segments, float u, float v)
{
    float position = saturate(v) * (float)segments;
    int i = min((int)position, segments - 1);
    float t = position - (float)i;
    t = 0.1f * t + 0.9f * saturate(3 * t - 1);
    return mix(on_circle(u, profile[i].radius, profile[i].height),
               on_circle(u, profile[i + 1].radius, profile[i + 1].height), t);
}

static const struct profile_point step_profile[] = {
    { 5.0f, 0 }, { 5.0f, 0.2f }, { 4.5f, 0.2f }, { 4.5f, 0.4f }, { 4.0f, 0.4f }, { 4.0f, 0.6f },
};
static const struct profile_point column_profile[] = {
    { 0.38f, 0 },     { 0.38f, 0.1f },  { 0.3f, 0.14f }, { 0.32f, 0.22f }, { 0.25f, 0.28f },
    { 0.25f, 1.0f },  { 0.24f, 1.8f },  { 0.22f, 2.6f }, { 0.2f, 3.28f },  { 0.25f, 3.33f },
    { 0.22f, 3.38f }, { 0.35f, 3.52f }, { 0.35f, 3.6f },
};
static const struct profile_point cornice_profile[] = {
    { 2.95f, 0 },     { 3.65f, 0 },     { 3.65f, 0.32f }, { 3.85f, 0.45f },
    { 3.85f, 0.55f }, { 2.95f, 0.55f }, { 2.95f, 0 },
};

static D3DVECTOR steps(float u, float v)
{
    return LATHE(step_profile, u, v);
}

static D3DVECTOR temple_floor(float u, float v)
{
    return on_circle(u, 4 * (1 - v) + 1e-3f, FLOOR_HEIGHT);
}

static D3DVECTOR column(float u, float v)
{
    D3DVECTOR point = LATHE(column_profile, u, v);
    float flute = point.y > 0.3f && point.y < 3.27f ? 0.96f + 0.04f * cosf(12 * TAU * u) : 1;
    return (D3DVECTOR){ point.x * flute, point.y, point.z * flute };
}

static D3DVECTOR cornice(float u, float v)
{
    return LATHE(cornice_profile, u, v);
}

/* Winds twice round a torus and three times through it. */
static D3DVECTOR knot_path(float u)
{
    float radius = 0.85f + 0.38f * cosf(3 * TAU * u);
    return (D3DVECTOR){ radius * sinf(2 * TAU * u), radius * cosf(2 * TAU * u),
                        0.45f * sinf(3 * TAU * u) };
}

static D3DVECTOR knot(float u, float v)
{
    D3DVECTOR center = knot_path(u), ahead = subtract(knot_path(u + 0.01f), knot_path(u - 0.01f));
    D3DVECTOR side = normalize(cross(ahead, center)), up = normalize(cross(side, ahead));
    return add_scaled(add_scaled(center, side, 0.21f * cosf(TAU * v)), up, 0.21f * sinf(TAU * v));
}

static D3DVECTOR dome(float u, float v)
{
    return on_circle(u, 900 * sinf(TAU / 2 * v), 900 * cosf(TAU / 2 * v));
}

/* Its rings widen with distance, as perspective narrows them. */
static D3DVECTOR lake(float u, float v)
{
    return on_circle(u, 800 * powf(4.0f / 800, v), 0);
}

struct mesh make_steps(void)
{
    return make_mesh(steps, 96, LATHE_ROWS(step_profile));
}

struct mesh make_floor(void)
{
    return make_mesh(temple_floor, 96, 16);
}

struct mesh make_column(void)
{
    return make_mesh(column, 48, LATHE_ROWS(column_profile));
}

struct mesh make_cornice(void)
{
    return make_mesh(cornice, 96, LATHE_ROWS(cornice_profile));
}

struct mesh make_knot(void)
{
    return make_mesh(knot, 200, 20);
}

struct mesh make_dome(void)
{
    return make_mesh(dome, 16, 8);
}

struct mesh make_lake(void)
{
    return make_mesh(lake, 64, 48);
}
