/* What all primitives share, and points. */
#include "raster.h"

#include "vector.h"

#include <string.h>

enum { SUBPIXELS = 256 };

/* Far beyond any target, and still a whole number of pixels in 32 bits. */
#define MAX_COORDINATE 1e9

struct homogeneous raster_homogeneous(const struct raster *raster, const struct vertex *vertex)
{
    struct vec4 p = vertex->position;
    if (raster->transformed) {
        /* Games leave rhw at 0, or at anything, where they need no perspective. */
        double w = isnormal(p.w) ? 1.0 / fabsf(p.w) : 1;
        return (struct homogeneous){ p.x * w, p.y * w, p.z * w, w };
    }
    double w = p.w;
    return (struct homogeneous){ raster->left * w + (w + p.x) * raster->width / 2,
                                 raster->top * w + (w - p.y) * raster->height / 2, p.z, w };
}

/* Vulkan promises only 4 bits, too few to tell which pixels a thin shape covers. */
void raster_set_precision(struct raster *raster, uint32_t subpixel_bits)
{
    uint32_t subpixels = MIN(1U << MIN(subpixel_bits, 16U), (uint32_t)SUBPIXELS);
    raster->gpu_step = 1.0 / subpixels;
    raster->stepped = raster->whole_pixels || subpixels < SUBPIXELS;
}

double raster_snap(double coordinate)
{
    /* Beside this number a double has no bit left for less than a subpixel. */
    const double rounder = 0x1.8p52 / SUBPIXELS;
    return coordinate + rounder - rounder;
}

bool raster_project(struct homogeneous point, struct screen_point *projected)
{
    *projected =
        (struct screen_point){ raster_snap(point.x / point.w), raster_snap(point.y / point.w),
                               point.z / point.w, 1 / point.w };
    return point.w > 0 && fabs(projected->x) < MAX_COORDINATE &&
           fabs(projected->y) < MAX_COORDINATE;
}

static struct vec4 position_at(const struct raster *raster, struct screen_point point)
{
    if (raster->transformed)
        return (struct vec4){ (float)point.x, (float)point.y, (float)point.z, (float)point.rhw };
    double w = 1 / point.rhw;
    return (struct vec4){ (float)(((point.x - raster->left) * 2 / raster->width - 1) * w),
                          (float)((1 - (point.y - raster->top) * 2 / raster->height) * w),
                          (float)(point.z * w), (float)w };
}

void raster_blend(const struct raster *raster, struct screen_point point,
                  const struct vertex *vertices, const double *weights, uint32_t count,
                  struct vertex *blend)
{
    blend->position = position_at(raster, point);
    /* As steps from the first, so that what all have in common stays exact. */
    FOR_EACH_BIT(varying, raster->varyings) {
        struct vec4 first = vertices[0].varyings[varying];
        struct vec4 sum = first;
        for (uint32_t i = 1; i < count; i++) {
            struct vec4 step = vec4_sub(vertices[i].varyings[varying], first);
            sum = vec4_add(sum, vec4_scale(step, (float)weights[i]));
        }
        blend->varyings[varying] = sum;
    }
}

void raster_polygon(const struct raster *raster, const struct vertex *corners, uint32_t count)
{
    struct mesh *mesh = raster->mesh;
    mesh_keep_room(mesh, count, count - 2);
    uint32_t first = mesh->vertex_count;
    for (uint32_t i = 0; i < count; i++) {
        uint8_t *to = mesh_add_vertex(mesh);
        memcpy(to, &corners[i].position, sizeof(struct vec4));
        FOR_EACH_BIT(varying, raster->varyings) {
            to += sizeof(struct vec4);
            memcpy(to, &corners[i].varyings[varying], sizeof(struct vec4));
        }
    }
    for (uint32_t i = 2; i < count; i++)
        mesh_add_triangle(mesh, first, first + i - 1, first + i);
}

/* ---- Attributes ---- */

/* Moves the coordinate by whole turns, until it is at most half a turn from `reference`. */
static float take_short_way(float coordinate, float reference)
{
    float distance = coordinate - reference;
    if (fabsf(distance) <= 0.5F)
        return coordinate;
    return coordinate - floorf(distance + 0.5F);
}

void raster_share_attributes(const struct raster *raster, struct vertex *vertices, uint32_t count)
{
    for (uint32_t i = 1; raster->flat && i < count; i++) {
        vertices[i].varyings[VARYING_DIFFUSE] = vertices[0].varyings[VARYING_DIFFUSE];
        vertices[i].varyings[VARYING_SPECULAR] = vertices[0].varyings[VARYING_SPECULAR];
    }
    FOR_EACH_BIT(bit, raster->wrap_axes) {
        uint32_t varying = VARYING_TEXCOORD0 + bit / 4;
        if (!(raster->varyings >> varying & 1))
            continue;
        float *values[3];
        float highest = -INFINITY;
        for (uint32_t i = 0; i < count; i++) {
            values[i] = &vec4_components(&vertices[i].varyings[varying])[bit % 4];
            highest = MAX(highest, *values[i]);
        }
        for (uint32_t i = 0; i < count; i++)
            *values[i] = take_short_way(*values[i], highest);
    }
}

/* ---- Points ---- */

/* A top or left edge of a square, or the bottom or right one of the pixels that it covers. */
static double square_edge(const struct raster *raster, double coordinate)
{
    return raster->stepped ? ceil(raster_snap(coordinate)) - 0.5 : coordinate;
}

void raster_point(const struct raster *raster, const struct vertex *vertex)
{
    struct screen_point center;
    double size = vertex->point_size;
    if (!raster_project(raster_homogeneous(raster, vertex), &center) || !(size > 0))
        return;

    struct vertex corners[4];
    for (uint32_t i = 0; i < 4; i++) {
        struct screen_point corner = center;
        corner.x = square_edge(raster, center.x + (i == 1 || i == 2 ? size : -size) / 2);
        corner.y = square_edge(raster, center.y + (i >= 2 ? size : -size) / 2);
        raster_blend(raster, corner, vertex, NULL, 1, &corners[i]);

        /* The last two are 1, so that a projected stage divides by that. */
        struct vec4 coordinate = { (float)(0.5 + (corner.x - center.x) / size),
                                   (float)(0.5 + (corner.y - center.y) / size), 1, 1 };
        for (uint32_t stage = 0; raster->sprites && stage < STAGE_COUNT; stage++)
            corners[i].varyings[VARYING_TEXCOORD0 + stage] = coordinate;
    }
    raster_polygon(raster, corners, 4);
}
