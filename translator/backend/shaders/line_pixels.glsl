// A line lights the pixels whose diamonds, |dx| + |dy| < 1/2 about the centre, it leaves.

// How near the plane of the eye a line is cut, against the w of its other end.
const float NEAREST_W = 1e-5;

// The ends' x is along the major axis, mirrored if need be so that the line runs up it.
struct Line {
    vec4 start, end;
    float start_cut, end_cut; // how far each has moved towards the other
    bool steep;
    float direction;   // 1, or -1 where mirrored
    float first, stop; // the pixels along it; none if it is not finite
};

// Cuts off what is behind the eye, or all but so. The rasteriser clips the rest.
bool project_end(vec4 clip, vec4 far, out vec4 point, out float cut)
{
    float nearest = NEAREST_W * far.w;
    cut = 0;
    if (clip.w < nearest && max(abs(clip.x), abs(clip.y)) >= clip.w) {
        cut = (nearest - clip.w) / (far.w - clip.w);
        clip = vec4(mix(clip.xyz, far.xyz, cut), nearest);
    }
    return project(clip, point);
}

// The first pixel along the line whose diamond is not yet behind this end.
float first_pixel_from(vec2 end)
{
    vec2 pixel = ceil(end - 0.5);
    vec2 past = end - pixel;
    return past.x > 0 && past.x + abs(past.y) >= 0.5 ? pixel.x + 1 : pixel.x;
}

Line measure_line(vec4 from, vec4 to, bool last_pixel)
{
    Line line;
    bool finite = project_end(from, to, line.start, line.start_cut);
    finite = project_end(to, from, line.end, line.end_cut) && finite;

    vec2 span = line.end.xy - line.start.xy;
    line.steep = abs(span.y) > abs(span.x);
    line.direction = (line.steep ? span.y : span.x) < 0 ? -1 : 1;
    line.start.xy = (line.steep ? line.start.yx : line.start.xy) * vec2(line.direction, 1);
    line.end.xy = (line.steep ? line.end.yx : line.end.xy) * vec2(line.direction, 1);

    float stop = last_pixel ? ceil(line.end.x - 0.5) + 1 : first_pixel_from(line.end.xy);
    line.first = finite ? first_pixel_from(line.start.xy) : 0;
    line.stop = finite ? max(stop, line.first) : 0;
    return line;
}
