#version 450
// Samples a picture, and maps each channel through a ramp if there is one.

layout(set = 0, binding = 0) uniform sampler2D picture;
layout(set = 0, binding = 1) uniform sampler2D ramp; // 1 x 1 when there is none

layout(location = 0) in vec2 coordinate;
layout(location = 0) out vec4 color;

void main()
{
    color = textureLod(picture, coordinate, 0);
    int last = textureSize(ramp, 0).x - 1;
    if (last > 0) {
        ivec3 entry = ivec3(color.rgb * float(last) + 0.5);
        color.rgb = vec3(texelFetch(ramp, ivec2(entry.r, 0), 0).r,
                         texelFetch(ramp, ivec2(entry.g, 0), 0).g,
                         texelFetch(ramp, ivec2(entry.b, 0), 0).b);
    }
}
