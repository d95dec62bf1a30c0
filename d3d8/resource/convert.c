/* Copies, decodes or repacks rows of texels. One routine, driven by the format table, repacks
 * between all formats whose texels are bit fields, four texels at a time. */
#include "convert.h"

#include "conversion.h"
#include "copy.h"

#include <emmintrin.h>
#include <string.h>

enum { LANES = 4, TILE_WIDTH = 256 };

/* Four texels of up to 64 bits: their low words, and their high words. */
struct texels {
    __m128i words[2];
};

struct field {
    uint32_t bits, shift;
    bool is_signed;
};

/* How one channel gets from its source field to its destination field. */
struct move {
    __m128i to_top, to_bottom, to_place; /* shift counts */
    __m128 scale, lowest;
    __m128i mask;
    bool is_signed;
    uint32_t word;
};

struct repacking {
    struct move moves[4];
    uint32_t move_count;
    struct texels constant; /* the channels that the source lacks, which are 1 */
};

static struct field field_of(const struct format *format, uint32_t channel)
{
    if (format->depth_bits) /* depth fills the top bits, and samples as red */
        return (struct field){ channel == 0 ? 16 : 0, format->block_bytes * 8 - 16, false };
    return (struct field){ format->color_bits[channel], format->color_shifts[channel],
                           format->signed_channels >> channel & 1 };
}

/* The number that stands for 1.0. */
static int field_one(struct field field)
{
    return (1 << (field.bits - field.is_signed)) - 1;
}

static float field_scale(struct field out, struct field in)
{
    return (float)field_one(out) / (float)field_one(in);
}

static struct repacking plan_repacking(const struct format *to, const struct format *from)
{
    struct repacking plan = { .move_count = 0 };
    uint32_t constant[2] = { 0, 0 };
    for (uint32_t channel = 0; channel < 4; channel++) {
        struct field out = field_of(to, channel);
        struct field in = field_of(from, channel);
        if (out.bits && !in.bits)
            constant[out.shift / 32] |= (uint32_t)field_one(out) << out.shift % 32;
        if (!out.bits || !in.bits)
            continue;
        plan.moves[plan.move_count++] = (struct move){
            .to_top = _mm_cvtsi32_si128(32 - in.shift - in.bits),
            .to_bottom = _mm_cvtsi32_si128(32 - in.bits),
            .to_place = _mm_cvtsi32_si128(out.shift % 32),
            .scale = _mm_set1_ps(field_scale(out, in)),
            .lowest = _mm_set1_ps(out.is_signed ? (float)-field_one(out) : 0.0F),
            .mask = _mm_set1_epi32((1 << out.bits) - 1),
            .is_signed = in.is_signed,
            .word = out.shift / 32,
        };
    }
    plan.constant = (struct texels){ { _mm_set1_epi32(constant[0]), _mm_set1_epi32(constant[1]) } };
    return plan;
}

static inline struct texels repack(const struct repacking *plan, __m128i source)
{
    const __m128 bias = _mm_set1_ps(ROUNDING_BIAS);

    struct texels out = plan->constant;
    for (const struct move *move = plan->moves; move < plan->moves + plan->move_count; move++) {
        __m128i top = _mm_sll_epi32(source, move->to_top);
        __m128i field = move->is_signed ? _mm_sra_epi32(top, move->to_bottom)
                                        : _mm_srl_epi32(top, move->to_bottom);
        __m128 value = _mm_max_ps(_mm_mul_ps(_mm_cvtepi32_ps(field), move->scale), move->lowest);
        field = _mm_and_si128(_mm_cvttps_epi32(_mm_add_ps(value, bias)), move->mask);
        field = _mm_sll_epi32(field, move->to_place);
        if (move->word)
            out.words[1] = _mm_or_si128(out.words[1], field);
        else
            out.words[0] = _mm_or_si128(out.words[0], field);
    }
    return out;
}

/* Puts each texel in the low bits of a lane. What lies above them is arbitrary. */
static inline __m128i load_texels(const uint8_t *from, uint32_t texel_bytes)
{
    const __m128i zero = _mm_setzero_si128();
    uint32_t words[LANES];
    switch (texel_bytes) {
    case 1:
        memcpy(words, from, LANES);
        return _mm_unpacklo_epi16(_mm_unpacklo_epi8(_mm_cvtsi32_si128(words[0]), zero), zero);
    case 2:
        return _mm_unpacklo_epi16(_mm_loadl_epi64((const __m128i_u *)from), zero);
    case 3:
        for (int i = 0; i < LANES - 1; i++)
            memcpy(&words[i], from + 3 * i, sizeof words[i]);
        memcpy(&words[3], from + 8, sizeof words[3]);
        return _mm_setr_epi32(words[0], words[1], words[2], words[3] >> 8);
    default:
        return _mm_loadu_si128((const __m128i_u *)from);
    }
}

static inline void store_texels(uint8_t *to, uint32_t texel_bytes, struct texels texels)
{
    __m128i_u *out = (__m128i_u *)to;
    __m128i low = texels.words[0];
    if (texel_bytes == 2) {
        /* SSE2 packs with signed saturation only, so extend the sign first. */
        low = _mm_srai_epi32(_mm_slli_epi32(low, 16), 16);
        _mm_storel_epi64(out, _mm_packs_epi32(low, low));
    } else if (texel_bytes == 4) {
        _mm_storeu_si128(out, low);
    } else {
        _mm_storeu_si128(out, _mm_unpacklo_epi32(low, texels.words[1]));
        _mm_storeu_si128(out + 1, _mm_unpackhi_epi32(low, texels.words[1]));
    }
}

static void repack_rows(const struct rows *to, const struct rows *from, uint32_t width,
                        uint32_t height)
{
    const struct repacking plan = plan_repacking(to->format, from->format);
    const uint32_t in_bytes = from->format->block_bytes;
    const uint32_t out_bytes = to->format->block_bytes;
    const uint32_t left_over = width % LANES;

    for (uint32_t y = 0; y < height; y++) {
        const uint8_t *in = from->data + y * from->pitch;
        uint8_t *out = to->data + y * to->pitch;
        for (uint32_t i = 0; i < width / LANES; i++) {
            store_texels(out, out_bytes, repack(&plan, load_texels(in, in_bytes)));
            in += LANES * in_bytes;
            out += LANES * out_bytes;
        }
        if (left_over) {
            uint8_t last[sizeof(struct texels)] = { 0 };
            memcpy(last, in, left_over * in_bytes);
            store_texels(last, out_bytes, repack(&plan, load_texels(last, in_bytes)));
            memcpy(out, last, left_over * out_bytes);
        }
    }
}

static void decode_straight(const struct rows *to, const struct rows *from, uint32_t width,
                            uint32_t height)
{
    for (uint32_t y = 0; y < height; y++)
        from->format->decode((uint32_t *)(to->data + y * to->pitch), 0,
                             from->data + y * from->pitch, width / from->format->block_width);
}

/* Goes through a tile, so that blocks which overhang the edge are cut, and writes are in order. */
static void decode_rows(const struct rows *to, const struct rows *from, uint32_t width,
                        uint32_t height)
{
    const struct format *format = from->format;
    uint32_t tile[MAX_BLOCK_HEIGHT * TILE_WIDTH];
    for (uint32_t y = 0; y < height; y += format->block_height) {
        const uint8_t *blocks = from->data + y / format->block_height * from->pitch;
        for (uint32_t x = 0; x < width; x += TILE_WIDTH) {
            uint32_t texels = MIN(width - x, TILE_WIDTH);
            format->decode(tile, TILE_WIDTH, blocks + format_row_bytes(format, x),
                           divide_up(texels, format->block_width));
            for (uint32_t row = 0; row < MIN(height - y, format->block_height); row++)
                memcpy(to->data + (y + row) * to->pitch + x * sizeof *tile, &tile[row * TILE_WIDTH],
                       texels * sizeof *tile);
        }
    }
}

static void copy_rows(const struct rows *to, const struct rows *from, uint32_t width,
                      uint32_t height)
{
    size_t bytes = format_row_bytes(from->format, width);
    uint32_t count = divide_up(height, from->format->block_height);
    if (to->pitch == bytes && from->pitch == bytes) {
        memcpy(to->data, from->data, bytes * count);
        return;
    }
    const struct rows out = *to, in = *from; /* which the bytes cannot alias */
    for (uint32_t y = 0; y < count; y++)
        copy_run(out.data + y * out.pitch, in.data + y * in.pitch, bytes);
}

static void make_rows_opaque(const struct rows *to, const struct rows *from, uint32_t width,
                             uint32_t height)
{
    const __m128i alpha = _mm_slli_epi32(_mm_set1_epi32(0xff), 24);
    for (uint32_t y = 0; y < height; y++) {
        const __m128i_u *in = (const void *)(from->data + y * from->pitch);
        __m128i_u *out = (void *)(to->data + y * to->pitch);
        for (uint32_t i = 0; i < width / LANES; i++)
            _mm_storeu_si128(out + i, _mm_or_si128(_mm_loadu_si128(in + i), alpha));
    }
}

/* DXT2 and DXT3, for one, differ only in name. */
static bool same_encoding(const struct format *a, const struct format *b)
{
    return a == b || (a->decode && a->decode == b->decode);
}

static bool has_color_fields(const struct format *format)
{
    return !format->decode && format->color_bits[0];
}

bool convert_possible(const struct format *to, const struct format *from)
{
    if (same_encoding(to, from))
        return true;
    if (from->decode)
        return to->id == D3DFMT_A8R8G8B8;
    bool luminance = to->color_shifts[0] == to->color_shifts[1];
    return has_color_fields(from) && has_color_fields(to) && !luminance && to->block_bytes % 2 == 0;
}

bool convert_describe(const struct format *to, const struct format *from,
                      struct gpu_conversion *conversion)
{
    uint32_t kind = from->decode == decode_yuy2   ? CONVERT_YUY2
                    : from->decode == decode_uyvy ? CONVERT_UYVY
                    : has_color_fields(from)      ? CONVERT_FIELDS
                                                  : CONVERT_NOTHING;
    if (same_encoding(to, from) || kind == CONVERT_NOTHING)
        return false;
    *conversion = (struct gpu_conversion){ kind, .texel_bytes = from->block_bytes };
    for (uint32_t channel = 0; kind == CONVERT_FIELDS && channel < 4; channel++) {
        struct field out = field_of(to, channel), in = field_of(from, channel);
        conversion->from[channel] = FIELD(in.shift, in.bits, in.is_signed);
        conversion->to[channel] = FIELD(out.shift, out.bits, out.is_signed);
        conversion->scales[channel] = in.bits ? field_scale(out, in) : 0;
    }
    return true;
}

void convert_rows(const struct rows *to, const struct rows *from, uint32_t width, uint32_t height)
{
    if (same_encoding(to->format, from->format))
        copy_rows(to, from, width, height);
    else if (from->format->decode && from->format->block_height == 1 &&
             width % from->format->block_width == 0)
        decode_straight(to, from, width, height);
    else if (from->format->decode)
        decode_rows(to, from, width, height);
    else if (from->format->id == D3DFMT_X8R8G8B8 && to->format->id == D3DFMT_A8R8G8B8 &&
             width % LANES == 0)
        make_rows_opaque(to, from, width, height);
    else
        repack_rows(to, from, width, height);
}
