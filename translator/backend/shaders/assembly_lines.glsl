// A line, as a parallelogram that holds one pixel centre in each column, or each row if steep.

#include "line_pixels.glsl"

// A line that runs midway between two pixels lights the upper or the left one.
const float TIE_BREAK = 1.0 / 128;

Line line; // cut to the viewport
vec3 start_weights, end_weights;
float first_step; // of the pattern, at the line's first pixel

// Pixels since the pattern began, which runs on round a triangle and along a strip.
float patterned = 0;

int begin_line(int from, int to, bool last_pixel)
{
    line = measure_line(gl_in[from].gl_Position, gl_in[to].gl_Position, last_pixel);
    start_weights = mix(only(from), only(to), line.start_cut);
    end_weights = mix(only(to), only(from), line.end_cut);

    float first = line.first, stop = line.stop;
    float side = 2 * (line.steep ? HALF_VIEWPORT.y : HALF_VIEWPORT.x);
    line.first = max(first, line.direction > 0 ? 0 : 1 - side);
    line.stop = min(stop, line.direction > 0 ? side : 1);
    if ((FLAGS & ASSEMBLY_PATTERN) != 0) {
        first_step = mod(patterned + (line.first - first), PATTERN_PERIOD);
        patterned = mod(patterned + (stop - first), PATTERN_PERIOD);
    }
    return line.first < line.stop ? 4 : 0;
}

#if CORNERS == 2
layout(set = SET_TABLES, binding = BINDING_STORAGE) readonly buffer Storage {
    uint words[];
};

// The setting is how many lines come before the first with a last pixel. If it is negative, it is
// minus the vector at which the phases of strip_job.h begin.
int begin_own_line()
{
    float open_lines = LINE_SETTING;
    if ((FLAGS & ASSEMBLY_PATTERN) != 0 && LINE_SETTING < 0) {
        uint phases = 4 * uint(-LINE_SETTING);
        open_lines = words[phases];
        patterned = words[phases + 1 + gl_PrimitiveIDIn];
    }
    return begin_line(0, 1, gl_PrimitiveIDIn >= open_lines);
}
#endif

// Its values run on past the ends, so that they are right at the centres of the first and last
// pixels. They are measured from the nearer end, since the other may be a million pixels away.
Corner line_corner(int i)
{
    float along = (i < 2 ? line.first : line.stop) - 0.5;
    bool from_start = along - line.start.x <= line.end.x - along;
    vec4 near = from_start ? line.start : line.end, far = from_start ? line.end : line.start;
    float length = far.x - near.x;
    float t = length != 0 ? (along - near.x) / length : 0;
    float middle = near.y + (far.y - near.y) * t;

    if (abs(length) < 1 || near.w + (far.w - near.w) * t < min(near.w, far.w) / 2)
        t = clamp(t, 0, 1);
    vec4 point = near + (far - near) * t;
    if (min(near.z, far.z) >= 0 && max(near.z, far.z) <= 1)
        point.z = clamp(point.z, 0, 1);
    float share = t * far.w / point.w;
    vec3 weights = mix(start_weights, end_weights, from_start ? share : 1 - share);

    // Whole pixels take a band that holds all their samples. The pixel program drops the others.
    float reach = WHOLE_PIXELS ? 1.5625 : 0.5;
    float across = snap(vec2(middle - TIE_BREAK)).x + ((i & 1) != 0 ? reach : -reach);
    float aside = WHOLE_PIXELS ? across - middle + TIE_MARGIN : 0;

    float pattern_step = (FLAGS & ASSEMBLY_PATTERN) != 0 ? first_step + along + 0.5 - line.first : 1;

    point.xy = vec2(line.direction * along, across);
    if (line.steep)
        point.xy = point.yx;
    return Corner(unproject(point), weights, vec4(0.5 + aside, 0.5 - aside, pattern_step, 1),
                  vec2(0));
}
