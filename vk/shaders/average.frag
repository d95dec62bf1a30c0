#version 450
#extension GL_GOOGLE_include_directive : require
// Shrinks: each pixel is the mean of the whole area that it covers.
#include "quad.glsl"

void main()
{
    vec2 size = vec2(textureSize(previous, 0));
    vec2 reach = max(abs(vec2(dFdx(coordinate.x), dFdy(coordinate.y))) * size, 1) / 2;
    vec2 low = coordinate * size - reach, high = coordinate * size + reach;

    // What rounding leaves of a neighbour is left out, so that flat art keeps its exact values.
    const float SLIVER = 1.0 / 64;
    ivec2 first = ivec2(floor(low + SLIVER)), last = ivec2(floor(high - SLIVER));
    vec4 sum = vec4(0);
    float area = 0;
    for (int y = first.y; y <= last.y; y++) {
        for (int x = first.x; x <= last.x; x++) {
            vec2 covered = min(vec2(x, y) + 1, high) - max(vec2(x, y), low);
            sum += covered.x * covered.y * FETCH(previous, ivec2(x, y));
            area += covered.x * covered.y;
        }
    }
    color = sum / area;
}
