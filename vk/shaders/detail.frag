#version 450
#extension GL_GOOGLE_include_directive : require
// Edge-directed enlarging, after the description of FSR 1 (Lottes and Garcia, 2021). Twelve texels
// are weighed by a Lanczos-like kernel, which is turned to the edge, narrowed across it and widened
// along it. The result is held between the nearest four, so that nothing rings.
#include "quad.glsl"

vec3 texels[4][4]; // by row, round the sample; the four corners are unused

float brightness(int x, int y)
{
    return dot(texels[y][x], vec3(0.25, 0.5, 0.25));
}

// 1 on an even slope, and 0 on a ridge or in noise.
float evenness(float before, float own, float after)
{
    float steepest = max(abs(after - own), abs(own - before));
    float ratio = min(abs(after - before) / max(steepest, 1e-6), 1);
    return ratio * ratio;
}

// xy: the gradient. z: how much of an edge there is, from 0 to 1.
vec3 edge_at(int x, int y)
{
    float own = brightness(x, y), left = brightness(x - 1, y), right = brightness(x + 1, y);
    float top = brightness(x, y - 1), bottom = brightness(x, y + 1);
    return vec3(right - left, bottom - top,
                (evenness(left, own, right) + evenness(top, own, bottom)) / 2);
}

// A polynomial in the squared distance. `window` sets how far its negative lobe reaches.
float kernel(float squared, float window)
{
    squared = min(squared, 1 / window);
    float base = 0.4 * squared - 1, fade = window * squared - 1;
    return (25.0 / 16 * base * base - 9.0 / 16) * fade * fade;
}

bool is_corner(int x, int y)
{
    return x % 3 == 0 && y % 3 == 0;
}

void main()
{
    vec2 position = coordinate * vec2(textureSize(previous, 0)) - 0.5;
    ivec2 origin = ivec2(floor(position)) - 1;
    vec2 within = fract(position);
    for (int y = 0; y < 4; y++)
        for (int x = 0; x < 4; x++)
            if (!is_corner(x, y))
                texels[y][x] = FETCH(previous, origin + ivec2(x, y)).rgb;

    vec3 edge = mix(mix(edge_at(1, 1), edge_at(2, 1), within.x),
                    mix(edge_at(1, 2), edge_at(2, 2), within.x), within.y);
    vec2 across = dot(edge.xy, edge.xy) > 1e-5 ? normalize(edge.xy) : vec2(1, 0);
    float strength = edge.z * edge.z;
    float diagonal = 1 / max(abs(across.x), abs(across.y));
    vec2 squeeze = mix(vec2(1), vec2(diagonal, 0.5), strength);
    float window = mix(0.5, 0.21, strength);

    vec4 sum = vec4(0);
    for (int y = 0; y < 4; y++) {
        for (int x = 0; x < 4; x++) {
            if (is_corner(x, y))
                continue;
            vec2 offset = vec2(x, y) - 1 - within;
            vec2 turned = vec2(dot(offset, across), dot(offset, vec2(-across.y, across.x)));
            sum += kernel(dot(turned * squeeze, turned * squeeze), window) * vec4(texels[y][x], 1);
        }
    }
    vec3 least = min(min(texels[1][1], texels[1][2]), min(texels[2][1], texels[2][2]));
    vec3 most = max(max(texels[1][1], texels[1][2]), max(texels[2][1], texels[2][2]));
    color = vec4(clamp(sum.rgb / sum.a, least, most), 1);
}
