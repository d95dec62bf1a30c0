#version 450
#extension GL_GOOGLE_include_directive : require
// A strip of four vertices over one rectangle, with the coordinates of another.
#include "quad_constants.glsl"

layout(location = 0) out vec2 coordinate;

void main()
{
    vec2 corner = vec2(gl_VertexIndex & 1, gl_VertexIndex >> 1);
    gl_Position = vec4(mix(destination.xy, destination.zw, corner), 0, 1);
    coordinate = mix(source.xy, source.zw, corner);
}
