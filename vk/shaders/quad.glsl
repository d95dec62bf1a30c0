// What the pixel shader of every full-screen pass gets, and gives.
#include "quad_constants.glsl"

layout(set = 0, binding = 0) uniform sampler2D previous; // the last pass's result
layout(set = 0, binding = 1) uniform sampler2D picture;  // the last result that was a picture
layout(set = 0, binding = 2) uniform sampler2D table0;
layout(set = 0, binding = 3) uniform sampler2D table1;

layout(location = 0) in vec2 coordinate; // in `previous` and `picture`
layout(location = 0) out vec4 color;

// The texel of `previous` and `picture` that this pixel stands for.
ivec2 own_texel()
{
    return ivec2(coordinate * vec2(textureSize(previous, 0)));
}

// Nothing outside the source belongs to the picture.
ivec2 within_source(ivec2 texel)
{
    ivec4 bounds = ivec4(round(source * vec2(textureSize(previous, 0)).xyxy));
    return clamp(texel, bounds.xy, bounds.zw - 1);
}

// Filtered as the layer says.
vec4 sample_previous()
{
    vec2 half_texel = 0.5 / vec2(textureSize(previous, 0));
    return textureLod(previous, clamp(coordinate, source.xy + half_texel, source.zw - half_texel), 0);
}

#define FETCH(image, texel) texelFetch(image, within_source(texel), 0)
