#version 450
#extension GL_GOOGLE_include_directive : require
// Puts rows of texels into a rectangle of an image, bit for bit or converted.

#include "conversion.h"

layout(local_size_x = 8, local_size_y = 8) in;

layout(binding = 0) uniform writeonly uimage2D image;
layout(binding = 1) readonly buffer Patch {
    uvec2 corner, size;
    uint row_bytes, unused, kind, texel_bytes;
    uvec4 from, to;
    vec4 scales;
    uint words[];
};

// With arbitrary bits above them.
uint bytes_at(uint place)
{
    uint shift = 8 * (place % 4), bytes = words[place / 4] >> shift;
    return place % 4 + texel_bytes > 4 ? bytes | words[place / 4 + 1] << 32 - shift : bytes;
}

// Both conversions give the bits that d3d8/resource gives.
uvec2 move_fields(uint texel)
{
    uvec2 moved = uvec2(0);
    for (int i = 0; i < 4; i++) {
        int shift = int(FIELD_SHIFT(from[i])), bits = int(FIELD_BITS(from[i]));
        float field = FIELD_IS_SIGNED(from[i]) != 0 ? float(bitfieldExtract(int(texel), shift, bits))
                                                    : float(bitfieldExtract(texel, shift, bits));
        float one = (1 << FIELD_BITS(to[i]) - FIELD_IS_SIGNED(to[i])) - 1;
        precise float value = bits == 0 ? one : max(field * scales[i], -one * FIELD_IS_SIGNED(to[i]));
        precise float biased = value + ROUNDING_BIAS;
        uint placed = bitfieldExtract(uint(biased), 0, int(FIELD_BITS(to[i]))) << FIELD_SHIFT(to[i]) % 32;
        moved |= FIELD_SHIFT(to[i]) < 32 ? uvec2(placed, 0) : uvec2(0, placed);
    }
    return moved;
}

uint decode_yuv(uint pair, uint which)
{
    ivec4 bytes = ivec4(uvec4(pair) >> uvec4(0, 8, 16, 24) & 255);
    bytes = kind == CONVERT_UYVY ? bytes.yxwz : bytes;
    int y = (which == 0 ? bytes.x : bytes.z) - 16, u = bytes.y - 128, v = bytes.w - 128;
    ivec3 sums = y * YUV_LUMA + (y >> 1) + 32 +
                 ivec3(u * YUV_BLUE_U, u * YUV_GREEN_U + v * YUV_GREEN_V, v * YUV_RED_V);
    uvec3 bgr = uvec3(clamp(sums >> 6, 0, 255));
    return bgr.x | bgr.y << 8 | bgr.z << 16 | 255u << 24;
}

void main()
{
    uvec2 at = gl_GlobalInvocationID.xy;
    if (any(greaterThanEqual(at, size)))
        return;
    bool pairs = kind >= CONVERT_YUY2;
    uint texel = bytes_at(at.y * row_bytes + (pairs ? at.x / 2 : at.x) * texel_bytes);
    uvec2 result = uvec2(texel_bytes < 4 ? bitfieldExtract(texel, 0, 8 * int(texel_bytes)) : texel);
    if (kind == CONVERT_FIELDS)
        result = move_fields(texel);
    else if (pairs)
        result.x = decode_yuv(texel, at.x % 2);
    imageStore(image, ivec2(corner + at), result.xyxy);
}
