#version 450
#extension GL_GOOGLE_include_directive : require
// Passes on only the pixels in which the two tables differ.
#include "quad.glsl"

void main()
{
    ivec2 texel = within_source(own_texel());
    if (texelFetch(table0, texel, 0) == texelFetch(table1, texel, 0))
        discard;
    color = texelFetch(previous, texel, 0);
}
