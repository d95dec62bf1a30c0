/* Decoders of the formats that come in blocks. Pure functions, with nothing of Windows. */
#pragma once
#include "util.h"

/* Turns `count` blocks that lie side by side into A8R8G8B8 rows, `stride` texels apart. */
typedef void block_decoder(uint32_t *texels, size_t stride, const uint8_t *blocks, uint32_t count);

block_decoder decode_dxt1, decode_dxt3, decode_dxt5, decode_ati1, decode_ati2;
block_decoder decode_yuy2, decode_uyvy;
