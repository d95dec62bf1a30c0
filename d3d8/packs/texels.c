/* Texels that DDS, BMP and TGA files describe by bit masks. */
#include "decoders.h"

#define ALPHA_MASK 0xff000000U

bool texel_masks_valid(const struct texel_masks *masks)
{
    uint32_t all = 0;
    for (size_t i = 0; i < ARRAY_SIZE(masks->channels); i++) {
        uint32_t mask = masks->channels[i];
        uint32_t lowest = mask & -mask;
        if ((mask + lowest) & mask)
            return false;
        all |= mask;
    }
    return all && masks->bytes >= 1 && masks->bytes <= 4 && !((uint64_t)all >> 8 * masks->bytes);
}

void texels_unpack(uint32_t *out, const uint8_t *in, size_t count, const struct texel_masks *masks)
{
    static const uint8_t places[] = { 16, 8, 0, 24 };
    uint64_t scales[4]; /* from the field where it lies to 0..255, with 48 bits of fraction */
    for (size_t i = 0; i < ARRAY_SIZE(scales); i++)
        scales[i] = masks->channels[i] ? (UINT64_C(255) << 48) / masks->channels[i] : 0;

    for (; count--; in += masks->bytes) {
        uint32_t packed = 0;
        for (uint32_t i = 0; i < masks->bytes; i++)
            packed |= (uint32_t)in[i] << 8 * i;
        uint32_t texel = masks->channels[3] ? 0 : ALPHA_MASK;
        for (size_t i = 0; i < ARRAY_SIZE(scales); i++) {
            uint64_t scaled = (packed & masks->channels[i]) * scales[i] + (UINT64_C(1) << 47);
            texel |= (uint32_t)(scaled >> 48) << places[i];
        }
        *out++ = texel;
    }
}

void texels_drop_unused_alpha(uint32_t *texels, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (texels[i] & ALPHA_MASK)
            return;
    for (size_t i = 0; i < count; i++)
        texels[i] |= ALPHA_MASK;
}
