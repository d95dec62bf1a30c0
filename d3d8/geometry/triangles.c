/* Triangles: culling, the fill modes, and covering whole pixels of a multisampled target.
 *
 * All of it works on homogeneous coordinates (Olano and Greer, 1997), and so needs no clipping. */
#include "raster.h"

#include <math.h>

/* A rectangle, cut by three edges and the horizon. */
enum { MAX_CORNERS = 8 };

/* In pixels: above the noise of interpolation, and below the grid that vertices lie on. */
#define TIE_MARGIN (1.0 / 1024)
#define SNAP_MARGIN (1.0 / 64)

/* The function x * `x` + y * `y` + `offset` over the screen. */
struct plane {
    double x, y, offset;
};

struct polygon {
    uint32_t count;
    struct screen_point corners[MAX_CORNERS];
};

static double plane_at(struct plane plane, struct screen_point point)
{
    return plane.x * point.x + plane.y * point.y + plane.offset;
}

static struct plane plane_scaled(struct plane plane, double factor)
{
    return (struct plane){ plane.x * factor, plane.y * factor, plane.offset * factor };
}

static struct plane edge_through(struct homogeneous a, struct homogeneous b)
{
    return (struct plane){ a.y * b.w - a.w * b.y, a.w * b.x - a.x * b.w, a.x * b.y - a.y * b.x };
}

/* Positive when the triangle is clockwise on the screen. */
static double determinant(const struct homogeneous points[3])
{
    struct plane edge = edge_through(points[1], points[2]);
    return edge.x * points[0].x + edge.y * points[0].y + edge.offset * points[0].w;
}

/* ---- Whole pixels ----
 *
 * The triangle grows until it holds every sample of each pixel whose centre it covers, and the
 * pixel program drops the other pixels by their distances from the true edges. */

/* Snaps the points, and returns the pixels of the viewport whose centres they may enclose. */
static struct polygon snap_and_bound(const struct raster *raster, struct homogeneous points[3])
{
    struct screen_point low = { .x = INFINITY, .y = INFINITY };
    struct screen_point high = { .x = -INFINITY, .y = -INFINITY };
    bool bounded = true;
    for (uint32_t i = 0; i < 3; i++) {
        struct screen_point point;
        if (!raster_project(points[i], &point)) {
            bounded = false;
            continue;
        }
        points[i].x = point.x * points[i].w;
        points[i].y = point.y * points[i].w;
        low = (struct screen_point){ .x = MIN(low.x, point.x), .y = MIN(low.y, point.y) };
        high = (struct screen_point){ .x = MAX(high.x, point.x), .y = MAX(high.y, point.y) };
    }

    double left = raster->left - raster->reach - 0.5;
    double top = raster->top - 0.5;
    double right = left + raster->width + 2 * raster->reach;
    double bottom = top + raster->height;
    if (bounded) {
        left = MAX(left, ceil(low.x) - 0.5);
        top = MAX(top, ceil(low.y) - 0.5);
        right = MIN(right, floor(high.x) + 0.5);
        bottom = MIN(bottom, floor(high.y) + 0.5);
    }
    return (struct polygon){ left < right && top < bottom ? 4 : 0,
                             { { .x = left, .y = top },
                               { .x = right, .y = top },
                               { .x = right, .y = bottom },
                               { .x = left, .y = bottom } } };
}

/* Keeps the part where the plane is at least `least`. */
static void cut_polygon(struct polygon *polygon, struct plane plane, double least)
{
    struct polygon kept = { 0 };
    for (uint32_t i = 0; i < polygon->count; i++) {
        struct screen_point a = polygon->corners[i];
        struct screen_point b = polygon->corners[(i + 1) % polygon->count];
        double at_a = plane_at(plane, a) - least;
        double at_b = plane_at(plane, b) - least;
        double t = at_a / (at_a - at_b);
        if (at_a >= 0 && kept.count < MAX_CORNERS)
            kept.corners[kept.count++] = a;
        if ((at_a >= 0) != (at_b >= 0) && kept.count < MAX_CORNERS)
            kept.corners[kept.count++] =
                (struct screen_point){ .x = a.x + (b.x - a.x) * t, .y = a.y + (b.y - a.y) * t };
    }
    *polygon = kept;
}

/* The distance inwards from an edge, tilted so that only top and left edges keep a centre. */
static struct plane edge_distance(struct plane weight)
{
    struct plane distance =
        plane_scaled(weight, 1 / sqrt(weight.x * weight.x + weight.y * weight.y));
    bool level = fabs(distance.x) < 1e-9;
    distance.offset += (level ? distance.y : distance.x) > 0 ? TIE_MARGIN : -TIE_MARGIN;
    return distance;
}

static double on_gpu_grid(const struct raster *raster, double coordinate)
{
    return floor(coordinate / raster->gpu_step + 0.5) * raster->gpu_step;
}

static void draw_whole_pixels(const struct raster *raster, const struct vertex vertices[3],
                              struct homogeneous points[3])
{
    struct polygon polygon = snap_and_bound(raster, points);
    double area = determinant(points);
    double farthest = MAX(points[0].w, MAX(points[1].w, points[2].w));
    if (!isnormal(area) || farthest <= 0)
        return;

    /* Each vertex's weight over w. Their sum is 1 / w. */
    struct plane weights[3];
    struct plane distances[3];
    struct plane rhw = { 0 };
    for (uint32_t i = 0; i < 3; i++) {
        weights[i] = plane_scaled(edge_through(points[(i + 1) % 3], points[(i + 2) % 3]), 1 / area);
        distances[i] = edge_distance(weights[i]);
        rhw = (struct plane){ rhw.x + weights[i].x, rhw.y + weights[i].y,
                              rhw.offset + weights[i].offset };
        double half_pixel = (fabs(distances[i].x) + fabs(distances[i].y)) / 2;
        cut_polygon(&polygon, distances[i], -half_pixel - MAX(SNAP_MARGIN, raster->gpu_step));
    }
    cut_polygon(&polygon, rhw, 1 / (16 * farthest));

    struct vertex corners[MAX_CORNERS];
    for (uint32_t corner = 0; corner < polygon.count; corner++) {
        struct screen_point at = { .x = on_gpu_grid(raster, polygon.corners[corner].x),
                                   .y = on_gpu_grid(raster, polygon.corners[corner].y) };
        at.rhw = plane_at(rhw, at);
        double shares[3];
        float coverage[3];
        for (uint32_t i = 0; i < 3; i++) {
            at.z += plane_at(weights[i], at) * points[i].z;
            shares[i] = plane_at(weights[i], at) / at.rhw;
            /* Times w, which undoes the GPU's correction for perspective. */
            coverage[i] = (float)(plane_at(distances[i], at) / at.rhw);
        }
        raster_blend(raster, at, vertices, shares, 3, &corners[corner]);
        corners[corner].varyings[VARYING_COVERAGE] =
            (struct vec4){ coverage[0], coverage[1], coverage[2], 1 };
    }
    if (polygon.count >= 3)
        raster_polygon(raster, corners, polygon.count);
}

/* ---- Every triangle ---- */

static bool is_culled(const struct raster *raster, const struct homogeneous points[3])
{
    return (raster->cull_mode == D3DCULL_CW && determinant(points) >= 0) ||
           (raster->cull_mode == D3DCULL_CCW && determinant(points) <= 0);
}

void raster_triangle(struct raster *raster, const struct vertex corners[3])
{
    struct homogeneous points[3];
    for (uint32_t i = 0; i < 3; i++)
        points[i] = raster_homogeneous(raster, &corners[i]);
    if (is_culled(raster, points))
        return;

    if (raster->fill_mode == D3DFILL_POINT) {
        for (uint32_t i = 0; i < 3; i++)
            raster_point(raster, &corners[i]);
    } else if (raster->fill_mode == D3DFILL_WIREFRAME) {
        /* Each edge's last pixel is the next one's first. */
        raster_line(raster, &corners[0], false);
        raster_line(raster, &corners[1], false);
        raster_line(raster, (struct vertex[2]){ corners[2], corners[0] }, false);
    } else if (raster->whole_pixels) {
        draw_whole_pixels(raster, corners, points);
    } else {
        raster_polygon(raster, corners, 3);
    }
}
