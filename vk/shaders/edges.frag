#version 450
#extension GL_GOOGLE_include_directive : require
// Edge smoothing, first of three passes, after Jimenez and others, "SMAA" (2012).
// Red marks an edge on a pixel's left, and green one on its top.
#include "quad.glsl"

const float THRESHOLD = 0.08;
// Beside an edge this many times stronger, the eye sees only that one.
const float MASKING = 2;

float contrast(vec3 a, vec3 b)
{
    vec3 gap = abs(a - b);
    return max(gap.r, max(gap.g, gap.b));
}

vec3 beside(int x, int y)
{
    return FETCH(previous, own_texel() + ivec2(x, y)).rgb;
}

void main()
{
    vec3 own = beside(0, 0), left = beside(-1, 0), top = beside(0, -1);
    vec2 strength = vec2(contrast(own, left), contrast(own, top));
    color = vec4(0);
    if (max(strength.x, strength.y) < THRESHOLD)
        return;
    vec2 rivals = max(vec2(contrast(own, beside(1, 0)), contrast(own, beside(0, 1))),
                      vec2(contrast(left, beside(-2, 0)), contrast(top, beside(0, -2))));
    rivals = max(rivals, strength);
    color.rg = step(max(THRESHOLD, max(rivals.x, rivals.y) / MASKING), strength);
}
