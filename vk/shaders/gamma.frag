#version 450
#extension GL_GOOGLE_include_directive : require
// Maps each channel through the ramp in table0.
#include "quad.glsl"

void main()
{
    color = sample_previous();
    ivec3 entry = ivec3(color.rgb * float(textureSize(table0, 0).x - 1) + 0.5);
    color.rgb = vec3(texelFetch(table0, ivec2(entry.r, 0), 0).r,
                     texelFetch(table0, ivec2(entry.g, 0), 0).g,
                     texelFetch(table0, ivec2(entry.b, 0), 0).b);
}
