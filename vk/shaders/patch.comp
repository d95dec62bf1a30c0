#version 450
// Copies tightly packed texels into a rectangle of an image, bit for bit.

layout(local_size_x = 8, local_size_y = 8) in;

layout(binding = 0) uniform writeonly uimage2D image;
layout(binding = 1) readonly buffer Patch {
    uvec2 corner, size;
    uint texel_bits;
    layout(offset = 32) uint words[];
};

void main()
{
    uvec2 at = gl_GlobalInvocationID.xy;
    if (any(greaterThanEqual(at, size)))
        return;
    uint bit = (at.y * size.x + at.x) * texel_bits;
    uint texel = bitfieldExtract(words[bit / 32], int(bit % 32), int(texel_bits));
    imageStore(image, ivec2(corner + at), uvec4(texel));
}
