#version 450
// A strip of four vertices over one rectangle, with the coordinates of another.

layout(push_constant) uniform Rectangles {
    vec4 destination; // left, top, right, bottom in clip space
    vec4 source;      // the same in texture coordinates
};

layout(location = 0) out vec2 coordinate;

void main()
{
    vec2 corner = vec2(gl_VertexIndex & 1, gl_VertexIndex >> 1);
    gl_Position = vec4(mix(destination.xy, destination.zw, corner), 0, 1);
    coordinate = mix(source.xy, source.zw, corner);
}
