#version 450
#extension GL_GOOGLE_include_directive : require
// Edge smoothing, second pass. A run of edges is one step of a staircase. The line that it came
// from passes through the middle of the riser at each end, and through the middle of the run. The
// areas that this line cuts off a pixel are worked out here, so no table is needed.
//
// Red: how much this pixel takes from the one above. Green: how much that one takes from this.
// Blue and alpha: the same for the one on the left.
#include "quad.glsl"

const int LONGEST_SEARCH = 48;
// A riser of two pixels is the corner of something, and stays nearly sharp.
const float CORNER_ROUNDING = 0.25;

// `along` is (1, 0) for an edge on a pixel's top, and (0, 1) for one on its left.
// x: whether the pixel has such an edge. y: whether it has one across that, at its start.
vec2 edges_of(ivec2 texel, ivec2 along)
{
    vec2 edges = texel == within_source(texel) ? texelFetch(previous, texel, 0).rg : vec2(0);
    return along.x != 0 ? edges.gr : edges.rg;
}

// The height of the line where the run ends at the start of `texel`. Positive is into our side.
float riser(ivec2 texel, ivec2 along)
{
    ivec2 across = along.yx;
    float ours = edges_of(texel, along).y, theirs = edges_of(texel - across, along).y;
    if (ours == theirs)
        return 0;
    float further = edges_of(ours > 0 ? texel + across : texel - 2 * across, along).y;
    return (ours - theirs) / 2 * (further > 0 ? CORNER_ROUNDING : 1);
}

// How many pixels the run goes on for, and the height at that end.
vec2 search(ivec2 texel, ivec2 along, int direction)
{
    for (int steps = 0; steps < LONGEST_SEARCH; steps++, texel += direction * along) {
        ivec2 boundary = direction > 0 ? texel + along : texel;
        bool crossed = edges_of(boundary, along).y + edges_of(boundary - along.yx, along).y > 0;
        if (crossed || edges_of(texel + direction * along, along).x == 0)
            return vec2(steps, riser(boundary, along));
    }
    return vec2(LONGEST_SEARCH, 0);
}

// Under the half of the line that falls from `end.y` to the middle of the run.
float area_under(vec2 end, float half_length)
{
    vec2 span = min(vec2(end.x, end.x + 1), half_length);
    return end.y * (span.y - span.x) * (1 - (span.x + span.y) / (2 * half_length));
}

vec2 weights(ivec2 texel, ivec2 along)
{
    if (edges_of(texel, along).x == 0)
        return vec2(0);
    vec2 start = search(texel, along, -1), end = search(texel, along, 1);
    float half_length = (start.x + end.x + 1) / 2;
    vec2 areas = vec2(area_under(start, half_length), area_under(end, half_length));
    return vec2(dot(max(areas, 0), vec2(1)), dot(max(-areas, 0), vec2(1)));
}

void main()
{
    color = vec4(weights(own_texel(), ivec2(1, 0)), weights(own_texel(), ivec2(0, 1)));
}
