/* Lines, as parallelograms that hold one pixel centre in each column, or each row if steep.
 *
 * A line lights the pixels whose diamonds, |dx| + |dy| < 1/2 about the centre, it leaves. */
#include "raster.h"

#include <math.h>

/* A line that runs midway between two pixels lights the upper or the left one. */
#define TIE_BREAK (1.0 / 128)
/* How near the plane of the eye a line is cut, against the w of its other end. */
#define NEAREST_W 1e-5

/* "Along" is the major axis, mirrored if need be so that the line runs up it. */
struct line {
    const struct vertex *ends;
    struct screen_point points[2];
    double shares[2]; /* how far each point lies from ends[0] towards ends[1] */
    bool steep;
    double direction; /* 1, or -1 where mirrored */
    double along[2], across[2];
    double slope;
};

static double mix(double from, double to, double t)
{
    return from + (to - from) * t;
}

/* Cuts off what is behind the eye. The GPU clips the rest. */
static bool project_ends(const struct raster *raster, struct line *line)
{
    struct homogeneous a = raster_homogeneous(raster, &line->ends[0]);
    struct homogeneous b = raster_homogeneous(raster, &line->ends[1]);
    double nearest = raster->transformed ? 0 : NEAREST_W * MAX(a.w, b.w);
    for (uint32_t i = 0; i < 2; i++) {
        struct homogeneous point = i ? b : a;
        double t = i;
        if (point.w < nearest) {
            t = (nearest - a.w) / (b.w - a.w);
            point = (struct homogeneous){ mix(a.x, b.x, t), mix(a.y, b.y, t), mix(a.z, b.z, t),
                                          nearest };
        }
        line->shares[i] = t;
        if (!raster_project(point, &line->points[i]))
            return false;
    }
    return true;
}

static void choose_axes(struct line *line)
{
    double dx = line->points[1].x - line->points[0].x;
    double dy = line->points[1].y - line->points[0].y;
    line->steep = fabs(dy) > fabs(dx);
    line->direction = (line->steep ? dy : dx) < 0 ? -1 : 1;
    for (uint32_t i = 0; i < 2; i++) {
        line->along[i] = line->direction * (line->steep ? line->points[i].y : line->points[i].x);
        line->across[i] = line->steep ? line->points[i].x : line->points[i].y;
    }
    double length = line->along[1] - line->along[0];
    line->slope = length > 0 ? (line->across[1] - line->across[0]) / length : 0;
}

static int32_t round_up(double coordinate)
{
    int32_t truncated = (int32_t)coordinate;
    return truncated + (truncated < coordinate);
}

static int32_t nearest_pixel(double coordinate)
{
    return round_up(coordinate - 0.5);
}

/* The first pixel along the line whose diamond is not yet behind the given end. */
static int32_t first_pixel_from(const struct line *line, uint32_t end)
{
    int32_t pixel = nearest_pixel(line->along[end]);
    double past = line->along[end] - pixel;
    double aside = line->across[end] - nearest_pixel(line->across[end]);
    return past > 0 && past + fabs(aside) >= 0.5 ? pixel + 1 : pixel;
}

static double across_at(const struct line *line, double along)
{
    return line->across[0] + (along - line->along[0]) * line->slope;
}

/* The vertex at a corner. Its values run on past the ends, so that they are right at the centres of
 * the first and last pixels. */
static void make_corner(const struct raster *raster, const struct line *line, double along,
                        double across, struct vertex *corner)
{
    const struct screen_point *a = &line->points[0];
    const struct screen_point *b = &line->points[1];
    double length = line->along[1] - line->along[0];
    double t = length > 0 ? (along - line->along[0]) / length : 0;
    if (length < 1 || mix(a->rhw, b->rhw, t) < MIN(a->rhw, b->rhw) / 2)
        t = CLAMP(t, 0.0, 1.0);

    struct screen_point point = { line->direction * along, across, mix(a->z, b->z, t),
                                  mix(a->rhw, b->rhw, t) };
    if (line->steep)
        point = (struct screen_point){ point.y, point.x, point.z, point.rhw };
    if (MIN(a->z, b->z) >= 0 && MAX(a->z, b->z) <= 1)
        point.z = CLAMP(point.z, 0.0, 1.0);

    double share = mix(line->shares[0], line->shares[1], t * b->rhw / point.rhw);
    raster_blend(raster, point, line->ends, (double[2]){ 1 - share, share }, 2, corner);
}

/* Covers the pixels from `first` up to `end`. When stepped they lie side by side. */
static void draw_run(const struct raster *raster, const struct line *line, int32_t first,
                     int32_t end)
{
    struct vertex corners[4];
    for (uint32_t i = 0; i < 4; i++) {
        double along = (i == 1 || i == 2 ? end : first) - 0.5;
        double middle = raster->stepped ? nearest_pixel(across_at(line, first))
                                        : raster_snap(across_at(line, along) - TIE_BREAK);
        make_corner(raster, line, along, middle + (i >= 2 ? 0.5 : -0.5), &corners[i]);
    }
    raster_polygon(raster, corners, 4);
}

static bool pattern_is_on(const struct raster *raster, uint32_t pixels_in)
{
    return !raster->pattern_repeat || raster->pattern >> (raster->pattern_step + pixels_in) /
                                                             raster->pattern_repeat % PATTERN_BITS &
                                          1;
}

/* Splits the pixels from `first` up to `end` wherever the pattern, or a whole pixel's row, changes.
 * `start` is the line's own first pixel. */
static void draw_runs(const struct raster *raster, const struct line *line, int32_t start,
                      int32_t first, int32_t end)
{
    for (int32_t next = first + 1; next <= end; next++) {
        bool on = pattern_is_on(raster, (uint32_t)(first - start));
        bool steps_aside = raster->stepped && nearest_pixel(across_at(line, next)) !=
                                                  nearest_pixel(across_at(line, first));
        if (next < end && !steps_aside && on == pattern_is_on(raster, (uint32_t)(next - start)))
            continue;
        if (on)
            draw_run(raster, line, first, next);
        first = next;
    }
}

void raster_line(struct raster *raster, const struct vertex ends[2], bool last_pixel)
{
    struct line line = { .ends = ends };
    if (!project_ends(raster, &line))
        return;
    choose_axes(&line);
    int32_t start = first_pixel_from(&line, 0);
    int32_t stop = last_pixel ? nearest_pixel(line.along[1]) + 1 : first_pixel_from(&line, 1);
    if (stop <= start)
        return;

    int32_t low = (int32_t)(line.steep ? raster->top : raster->left - raster->reach);
    int32_t high = low + (int32_t)(line.steep ? raster->height : raster->width + 2 * raster->reach);
    int32_t first = MAX(start, line.direction > 0 ? low : 1 - high);
    int32_t end = MIN(stop, line.direction > 0 ? high : 1 - low);
    if (raster->pattern_repeat || raster->stepped)
        draw_runs(raster, &line, start, first, end);
    else if (first < end)
        draw_run(raster, &line, first, end);

    if (raster->pattern_repeat)
        raster->pattern_step = (raster->pattern_step + (uint32_t)(stop - start)) %
                               (raster->pattern_repeat * PATTERN_BITS);
}
