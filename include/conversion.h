/* The numbers by which texels of a format that Vulkan lacks become those of one that it has, on the
 * CPU and in a shader alike. Also read as GLSL. */
#ifndef CONVERSION_H
#define CONVERSION_H

#define CONVERT_NOTHING 0
#define CONVERT_FIELDS 1
#define CONVERT_YUY2 2 /* these two give B8G8R8A8, two texels from a word */
#define CONVERT_UYVY 3

/* One channel of a texel. A source without bits stands for 1. */
#define FIELD(shift, bits, is_signed) ((shift) | (bits) << 8 | (is_signed) << 16)
#define FIELD_SHIFT(field) ((field)&255)
#define FIELD_BITS(field) ((field) >> 8 & 255)
#define FIELD_IS_SIGNED(field) ((field) >> 16)

/* Rounds by truncating a positive sum, so the game's rounding mode cannot matter. It lies above
 * every field, and goes with the mask. */
#define ROUNDING_BIAS 65536.5F

/* BT.601, with luma from 16 to 235, in fixed point with six bits of fraction:
 *   rgb = 1.164 (y - 16) + (0, -0.392, 2.017) (u - 128) + (1.596, -0.813, 0) (v - 128) */
#define YUV_LUMA 74 /* and a half */
#define YUV_BLUE_U 129
#define YUV_GREEN_U (-25)
#define YUV_GREEN_V (-52)
#define YUV_RED_V 102

#endif
