// A line, as a parallelogram that holds one pixel centre in each column, or each row if steep.
// It lights the pixels whose diamonds, |dx| + |dy| < 1/2 about the centre, it leaves.

// A line that runs midway between two pixels lights the upper or the left one.
const float TIE_BREAK = 1.0 / 128;
// How near the plane of the eye a line is cut, against the w of its other end.
const float NEAREST_W = 1e-5;

// The ends' x is along the major axis, mirrored if need be so that the line runs up it.
struct Line {
    vec4 start, end;
    vec3 start_weights, end_weights;
    bool steep;
    float direction; // 1, or -1 where mirrored
    float first, stop; // the pixels along it that lie in the viewport
    float pattern_step; // at `first`
} line;

// Pixels since the pattern began, which runs on round a triangle.
float patterned = 0;

// Cuts off what is behind the eye, or all but so. The rasteriser clips the rest.
bool project_end(int vertex, int other, out vec4 point, out vec3 weights)
{
    vec4 clip = gl_in[vertex].gl_Position, far = gl_in[other].gl_Position;
    float nearest = NEAREST_W * far.w;
    float t = 0;
    if (clip.w < nearest && max(abs(clip.x), abs(clip.y)) >= clip.w) {
        t = (nearest - clip.w) / (far.w - clip.w);
        clip = vec4(mix(clip.xyz, far.xyz, t), nearest);
    }
    weights = mix(only(vertex), only(other), t);
    return project(clip, point);
}

// The first pixel along the line whose diamond is not yet behind this end.
float first_pixel_from(vec2 end)
{
    vec2 pixel = ceil(end - 0.5);
    vec2 past = end - pixel;
    return past.x > 0 && past.x + abs(past.y) >= 0.5 ? pixel.x + 1 : pixel.x;
}

int begin_line(int from, int to, bool last_pixel)
{
    bool finite = project_end(from, to, line.start, line.start_weights);
    finite = project_end(to, from, line.end, line.end_weights) && finite;

    vec2 span = line.end.xy - line.start.xy;
    line.steep = abs(span.y) > abs(span.x);
    line.direction = (line.steep ? span.y : span.x) < 0 ? -1 : 1;
    line.start.xy = (line.steep ? line.start.yx : line.start.xy) * vec2(line.direction, 1);
    line.end.xy = (line.steep ? line.end.yx : line.end.xy) * vec2(line.direction, 1);

    float first = first_pixel_from(line.start.xy);
    float stop = last_pixel ? ceil(line.end.x - 0.5) + 1 : first_pixel_from(line.end.xy);
    float side = 2 * (line.steep ? HALF_VIEWPORT.y : HALF_VIEWPORT.x);
    line.first = max(first, line.direction > 0 ? 0 : 1 - side);
    line.stop = min(stop, line.direction > 0 ? side : 1);
    if ((FLAGS & ASSEMBLY_PATTERN) != 0 && finite && first < stop) {
        line.pattern_step = mod(patterned + (line.first - first), PATTERN_PERIOD);
        patterned = mod(patterned + (stop - first), PATTERN_PERIOD);
    }
    return finite && line.first < line.stop ? 4 : 0;
}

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
    vec3 weights = mix(line.start_weights, line.end_weights, from_start ? share : 1 - share);

    // Whole pixels take a band that holds all their samples. The pixel program drops the others.
    float reach = WHOLE_PIXELS ? 1.5625 : 0.5;
    float across = snap(vec2(middle - TIE_BREAK)).x + ((i & 1) != 0 ? reach : -reach);
    float aside = WHOLE_PIXELS ? across - middle + TIE_MARGIN : 0;

    float pattern_step =
        (FLAGS & ASSEMBLY_PATTERN) != 0 ? line.pattern_step + along + 0.5 - line.first : 1;

    point.xy = vec2(line.direction * along, across);
    if (line.steep)
        point.xy = point.yx;
    return Corner(unproject(point), weights, vec4(0.5 + aside, 0.5 - aside, pattern_step, 1),
                  vec2(0));
}
