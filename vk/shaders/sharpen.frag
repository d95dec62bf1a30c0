#version 450
#extension GL_GOOGLE_include_directive : require
// Contrast-adaptive sharpening, after AMD's description of it (Lottes, 2019): an unsharp mask that
// weakens as the neighbourhood nears black or white. parameters[0].x is its strength, from 0 to 1.
#include "quad.glsl"

const float STRONGEST = 1.0 / 5; // the weight of each of four neighbours

void main()
{
    ivec2 texel = own_texel();
    color = FETCH(previous, texel);
    vec3 sum = vec3(0), least = color.rgb, most = color.rgb;
    for (int i = 0; i < 4; i++) {
        ivec2 offset = ivec2(i < 2, i >= 2) * (i % 2 * 2 - 1);
        vec3 neighbour = FETCH(previous, texel + offset).rgb;
        sum += neighbour;
        least = min(least, neighbour);
        most = max(most, neighbour);
    }
    vec3 headroom = clamp(min(least, 1 - most) / max(most, 1.0 / 255), 0, 1);
    vec3 weight = sqrt(headroom) * STRONGEST * parameters[0].x;
    // No pixel passes its neighbours, which is what a halo is.
    color.rgb = clamp((color.rgb - weight * sum) / (1 - 4 * weight), least, most);
}
