#version 450
#extension GL_GOOGLE_include_directive : require
// Edge smoothing, last pass: mixes each pixel with its neighbours, along one axis.
#include "quad.glsl"

void main()
{
    ivec2 texel = own_texel();
    vec4 own = FETCH(previous, texel);
    vec2 vertical = vec2(own.r, FETCH(previous, texel + ivec2(0, 1)).g);
    vec2 horizontal = vec2(own.b, FETCH(previous, texel + ivec2(1, 0)).a);
    bool sideways = max(horizontal.x, horizontal.y) > max(vertical.x, vertical.y);
    vec2 shares = sideways ? horizontal : vertical;
    ivec2 axis = sideways ? ivec2(1, 0) : ivec2(0, 1);

    color = FETCH(picture, texel);
    if (shares.x + shares.y > 0)
        color.rgb += shares.x * (FETCH(picture, texel - axis).rgb - color.rgb) +
                     shares.y * (FETCH(picture, texel + axis).rgb - color.rgb);
}
