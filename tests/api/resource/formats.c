/* Every texture format, filled with random bytes and held against its definition. */
#include "resources.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

struct color {
    double rgba[4];
};

/* A name such as A1R5G5B5 lists the fields from the top bit down. */
static struct color decode_by_name(const char *name, const BYTE *bytes, int size)
{
    uint32_t word = 0;
    memcpy(&word, bytes, size);
    bool bump = strchr(name, 'U');
    double absent = strcmp(name, "A8") ? 1 : 0;
    struct color color = { { absent, absent, absent, 1 } };

    int shift = 8 * size;
    for (char *rest = (char *)name; *rest;) {
        char letter = *rest;
        int bits = (int)strtol(rest + 1, &rest, 10);
        shift -= bits;
        int field = (int)(word >> shift & ((1u << bits) - 1)), half = 1 << (bits - 1);
        double value = field / (2.0 * half - 1);
        if (strchr("UVWQ", letter))
            value = fmax((field < half ? field : field - 2 * half) / (half - 1.0), -1);

        static const char *const letters[2][4] = { { "RL", "GL", "BL", "A" },
                                                   { "U", "V", "WL", "QA" } };
        for (int channel = 0; channel < 4; channel++)
            if (strchr(letters[bump][channel], letter))
                color.rgba[channel] = value;
    }
    return color;
}

static uint64_t half_block(const BYTE *bytes)
{
    uint64_t bits;
    memcpy(&bits, bytes, sizeof bits);
    return bits;
}

static struct color decode_dxt_color(const BYTE *bytes, int texel, bool may_be_transparent)
{
    static const double four[] = { 0, 1, 1 / 3.0, 2 / 3.0 }, three[] = { 0, 1, 0.5 };
    uint64_t bits = half_block(bytes);
    int code = bits >> (32 + 2 * texel) & 3;
    bool three_colors = may_be_transparent && (WORD)bits <= (WORD)(bits >> 16);
    if (three_colors && code == 3)
        return (struct color){ { 0, 0, 0, 0 } };

    struct color a = decode_by_name("R5G6B5", bytes, 2), b = decode_by_name("R5G6B5", bytes + 2, 2);
    for (int channel = 0; channel < 3; channel++)
        a.rgba[channel] +=
            (b.rgba[channel] - a.rgba[channel]) * (three_colors ? three : four)[code];
    return a;
}

static double decode_dxt_ramp(const BYTE *bytes, int texel)
{
    int code = half_block(bytes) >> (16 + 3 * texel) & 7;
    if (code < 2)
        return bytes[code] / 255.0;
    if (bytes[0] <= bytes[1] && code >= 6)
        return code - 6;
    return (bytes[0] + (bytes[1] - bytes[0]) * (code - 1.0) / (bytes[0] > bytes[1] ? 7 : 5)) / 255;
}

static struct color decode_bt601(int luma, int blue_difference, int red_difference)
{
    double y = (luma - 16) / 219.0;
    double r = y + 1.402 * (red_difference - 128) / 224,
           b = y + 1.772 * (blue_difference - 128) / 224;
    return (struct color){ { r, (y - 0.299 * r - 0.114 * b) / 0.587, b, 1 } };
}

static PALETTEENTRY palette_entry(BYTE index)
{
    return (PALETTEENTRY){ index * 7, 255 - index, index * 13, index * 3 };
}

static const struct format {
    const char *name;
    D3DFORMAT id;
    int size, width, height; /* of a block */
    int tolerance;
} formats[] = {
#define FIELDS(name, size)                  \
    {                                       \
#name, D3DFMT_##name, size, 1, 1, 1 \
    }
#define BLOCKS(name, size, width, height)            \
    {                                                \
#name, D3DFMT_##name, size, width, height, 3 \
    }
    FIELDS(R8G8B8, 3),      FIELDS(A8R8G8B8, 4),    FIELDS(X8R8G8B8, 4),    FIELDS(R5G6B5, 2),
    FIELDS(X1R5G5B5, 2),    FIELDS(A1R5G5B5, 2),    FIELDS(A4R4G4B4, 2),    FIELDS(X4R4G4B4, 2),
    FIELDS(R3G3B2, 1),      FIELDS(A8R3G3B2, 2),    FIELDS(A2B10G10R10, 4), FIELDS(G16R16, 4),
    FIELDS(A8, 1),          FIELDS(L8, 1),          FIELDS(A8L8, 2),        FIELDS(A4L4, 1),
    FIELDS(P8, 1),          FIELDS(A8P8, 2),        FIELDS(V8U8, 2),        FIELDS(L6V5U5, 2),
    FIELDS(X8L8V8U8, 4),    FIELDS(Q8W8V8U8, 4),    FIELDS(V16U16, 4),      FIELDS(W11V11U10, 4),
    FIELDS(A2W10V10U10, 4), BLOCKS(DXT1, 8, 4, 4),  BLOCKS(DXT2, 16, 4, 4), BLOCKS(DXT3, 16, 4, 4),
    BLOCKS(DXT4, 16, 4, 4), BLOCKS(DXT5, 16, 4, 4), BLOCKS(YUY2, 4, 2, 1),  BLOCKS(UYVY, 4, 2, 1),
    BLOCKS(ATI1, 8, 4, 4),  BLOCKS(ATI2, 16, 4, 4),
};

static struct color decode(const struct format *format, const BYTE *block, int texel)
{
    struct color color;
    PALETTEENTRY entry = palette_entry(block[0]);
    switch ((DWORD)format->id) {
    case D3DFMT_P8:
    case D3DFMT_A8P8:
        color = decode_by_name("A8B8G8R8", (const BYTE *)&entry, 4);
        color.rgba[3] = (format->id == D3DFMT_P8 ? entry.peFlags : block[1]) / 255.0;
        return color;
    case D3DFMT_DXT1:
        return decode_dxt_color(block, texel, true);
    case D3DFMT_DXT2:
    case D3DFMT_DXT3:
        color = decode_dxt_color(block + 8, texel, false);
        color.rgba[3] = (double)(half_block(block) >> 4 * texel & 15) / 15;
        return color;
    case D3DFMT_DXT4:
    case D3DFMT_DXT5:
        color = decode_dxt_color(block + 8, texel, false);
        color.rgba[3] = decode_dxt_ramp(block, texel);
        return color;
    case D3DFMT_ATI1:
        color.rgba[0] = decode_dxt_ramp(block, texel);
        return (struct color){ { color.rgba[0], color.rgba[0], color.rgba[0], 1 } };
    case D3DFMT_ATI2:
        return (struct color){ { decode_dxt_ramp(block + 8, texel), decode_dxt_ramp(block, texel),
                                 1, 1 } };
    case D3DFMT_YUY2:
        return decode_bt601(block[2 * texel], block[1], block[3]);
    case D3DFMT_UYVY:
        return decode_bt601(block[2 * texel + 1], block[0], block[2]);
    default:
        return decode_by_name(format->name, block, format->size);
    }
}

static bool is_signed(const struct format *format)
{
    return format->width == 1 && strchr(format->name, 'U');
}

static bool is_drivers_own(const struct format *format)
{
    return format->id == D3DFMT_ATI1 || format->id == D3DFMT_ATI2;
}

/* Signed formats are drawn as (value + 1) / 2. */
static D3DCOLOR to_pixel(const struct format *format, struct color color)
{
    long bytes[4];
    for (int channel = 0; channel < 4; channel++) {
        double value = is_signed(format) ? (color.rgba[channel] + 1) / 2 : color.rgba[channel];
        bytes[channel] = lround(255 * fmin(fmax(value, 0), 1));
    }
    return D3DCOLOR_RGBA((DWORD)bytes[0], (DWORD)bytes[1], (DWORD)bytes[2], (DWORD)bytes[3]);
}

static DWORD set_up(struct fixture *t)
{
    PALETTEENTRY palette[256];
    for (int i = 0; i < 256; i++)
        palette[i] = palette_entry((BYTE)i);
    DEVICE(t, SetPaletteEntries, 0, palette);
    DEVICE(t, SetCurrentTexturePalette, 0);

    /* ps.1.1; tex t0; mad r0, t0, c0, c0 */
    static const DWORD halve[] = { 0xffff0101, 0x42,       0xb00f0000, 4,     0x800f0000,
                                   0xb0e40000, 0xa0e40000, 0xa0e40000, 0xffff };
    DWORD shader;
    DEVICE(t, CreatePixelShader, halve, &shader);
    DEVICE(t, SetPixelShaderConstant, 0, ((float[]){ 0.5f, 0.5f, 0.5f, 0.5f }), 1);
    set_stage(t, 0, D3DTSS_MIPFILTER, D3DTEXF_POINT);
    return shader;
}

/* One slice of texels in memory. */
struct slice {
    const struct format *format;
    BYTE *data;
    int width, height, pitch;
};

static struct slice slice_of(const struct format *format, void *data, int pitch, int width,
                             int height)
{
    /* The runtime reports these formats as if a texel were a byte. */
    if (is_drivers_own(format))
        pitch = (width + 3) / 4 * format->size;
    return (struct slice){ format, data, width, height, pitch };
}

static void randomize(struct fixture *t, struct slice slice)
{
    const struct format *format = slice.format;
    for (int y = 0; y * format->height < slice.height; y++)
        for (int i = 0; i < (slice.width + format->width - 1) / format->width * format->size; i++)
            slice.data[y * slice.pitch + i] = (BYTE)random_u32(t);
}

/* Reports the first pixel of the target's top left corner that differs. */
static void expect_slice(struct fixture *t, const char *row, struct slice slice)
{
    const struct format *format = slice.format;
    struct picture picture = read_target(t);
    for (int y = 0; y < slice.height; y++) {
        for (int x = 0; x < slice.width; x++) {
            const BYTE *block =
                slice.data + y / format->height * slice.pitch + x / format->width * format->size;
            struct color color =
                decode(format, block, y % format->height * format->width + x % format->width);
            if (!EXPECT_ARGB(t, ROW("%s, %s, at %d,%d", format->name, row, x, y),
                             pixel_at(picture, x, y), to_pixel(format, color), format->tolerance))
                return;
        }
    }
}

static struct slice randomize_level(struct fixture *t, const struct format *format,
                                    IDirect3DTexture8 *texture, UINT level, const RECT *area)
{
    D3DSURFACE_DESC desc;
    D3DLOCKED_RECT locked;
    REQUIRE_OK(t, IDirect3DTexture8_GetLevelDesc(texture, level, &desc));
    REQUIRE_OK(t, IDirect3DTexture8_LockRect(texture, level, &locked, area, 0));
    struct slice slice =
        slice_of(format, locked.pBits, locked.Pitch, (int)desc.Width, (int)desc.Height);
    if (area) {
        slice.width = area->right - area->left;
        slice.height = area->bottom - area->top;
    }
    randomize(t, slice);
    REQUIRE_OK(t, IDirect3DTexture8_UnlockRect(texture, level));
    return slice;
}

static void expect_level(struct fixture *t, const char *row, IDirect3DTexture8 *texture, UINT level,
                         struct slice slice)
{
    set_stage(t, 0, D3DTSS_MAXMIPLEVEL, level);
    draw_texture(t, texture, (RECT){ 0, 0, slice.width, slice.height });
    expect_slice(t, ROW("%s, level %u", row, level), slice);
}

TEST(every_format_samples_as_defined, TAG_PIXEL | TAG_X32)
{
    DWORD signed_shader = set_up(t);
    for (const struct format *format = formats; format < formats + ARRAY_SIZE(formats); format++) {
        if (!EXPECT(t, format->name, format_offered(t, 0, D3DRTYPE_TEXTURE, format->id)))
            continue;
        DEVICE(t, SetPixelShader, is_signed(format) ? signed_shader : 0);

        /* The second level, 14x6, ends within blocks. */
        UINT levels = is_drivers_own(format) ? 1 : 2;
        IDirect3DTexture8 *texture;
        struct slice slices[2];
        DEVICE(t, CreateTexture, 28, 12, levels, 0, format->id, D3DPOOL_MANAGED, &texture);
        own(t, texture);
        for (UINT level = 0; level < levels; level++)
            slices[level] = randomize_level(t, format, texture, level, NULL);
        for (UINT level = 0; level < levels; level++)
            expect_level(t, "managed", texture, level, slices[level]);

        randomize_level(t, format, texture, 0, &(RECT){ 4, 4, 24, 8 });
        expect_level(t, "changed in part", texture, 0, slices[0]);
    }
}

TEST(every_format_reaches_video_memory, TAG_PIXEL)
{
    DWORD signed_shader = set_up(t);
    for (const struct format *format = formats; format < formats + ARRAY_SIZE(formats); format++) {
        DEVICE(t, SetPixelShader, is_signed(format) ? signed_shader : 0);
        IDirect3DTexture8 *source = square_texture(t, 8, 1, 0, format->id, D3DPOOL_SYSTEMMEM);
        IDirect3DTexture8 *texture = square_texture(t, 8, 1, 0, format->id, D3DPOOL_DEFAULT);
        struct slice slice = randomize_level(t, format, source, 0, NULL);
        update_texture(t, source, texture);
        expect_level(t, "updated", texture, 0, slice);
    }
}

TEST(every_format_samples_in_volumes, TAG_PIXEL)
{
    DWORD signed_shader = set_up(t);
    for (const struct format *format = formats; format < formats + ARRAY_SIZE(formats); format++) {
        IDirect3DVolumeTexture8 *volume;
        D3DLOCKED_BOX locked;
        DEVICE(t, SetPixelShader, is_signed(format) ? signed_shader : 0);
        DEVICE(t, CreateVolumeTexture, 8, 4, 2, 1, 0, format->id, D3DPOOL_MANAGED, &volume);
        own(t, volume);
        REQUIRE_OK(t, IDirect3DVolumeTexture8_LockBox(volume, 0, &locked, NULL, 0));
        struct slice slice = slice_of(format, locked.pBits, locked.RowPitch, 8, 4);
        slice.data += is_drivers_own(format) ? slice.pitch : locked.SlicePitch;
        randomize(t, slice);
        REQUIRE_OK(t, IDirect3DVolumeTexture8_UnlockBox(volume, 0));

        draw_texture_3d(t, volume, (RECT){ 0, 0, 8, 4 }, (D3DVECTOR){ 0, 0, 0.75f },
                        (D3DVECTOR){ 1, 0, 0 }, (D3DVECTOR){ 0, 1, 0 });
        expect_slice(t, "the back slice", slice);
    }
}

TEST(every_format_samples_in_cubes, TAG_PIXEL)
{
    DWORD signed_shader = set_up(t);
    for (const struct format *format = formats; format < formats + ARRAY_SIZE(formats); format++) {
        IDirect3DCubeTexture8 *cube;
        D3DLOCKED_RECT locked;
        DEVICE(t, SetPixelShader, is_signed(format) ? signed_shader : 0);
        DEVICE(t, CreateCubeTexture, 4, 1, 0, format->id, D3DPOOL_MANAGED, &cube);
        own(t, cube);
        REQUIRE_OK(t, IDirect3DCubeTexture8_LockRect(cube, D3DCUBEMAP_FACE_POSITIVE_Z, 0, &locked,
                                                     NULL, 0));
        struct slice slice = slice_of(format, locked.pBits, locked.Pitch, 4, 4);
        randomize(t, slice);
        REQUIRE_OK(t, IDirect3DCubeTexture8_UnlockRect(cube, D3DCUBEMAP_FACE_POSITIVE_Z, 0));

        draw_texture_3d(t, cube, (RECT){ 0, 0, 4, 4 }, (D3DVECTOR){ -1, 1, 1 },
                        (D3DVECTOR){ 2, 0, 0 }, (D3DVECTOR){ 0, -2, 0 });
        expect_slice(t, "the +z face", slice);
    }
}

/* Wider than the decoder's tile, and larger than one upload. */
TEST(large_textures_convert_in_one_piece, TAG_PIXEL)
{
    enum { SIDE = 600 };
    set_up(t);
    for (const struct format *format = formats; format < formats + ARRAY_SIZE(formats); format++) {
        if (format->id != D3DFMT_R8G8B8 && format->id != D3DFMT_DXT5 && format->id != D3DFMT_UYVY)
            continue;
        IDirect3DTexture8 *texture = square_texture(t, SIDE, 1, 0, format->id, D3DPOOL_MANAGED);
        struct slice slice = randomize_level(t, format, texture, 0, NULL);
        const int skip = SIDE - TARGET_SIZE;
        draw_texture(t, texture, (RECT){ -skip, -skip, TARGET_SIZE, TARGET_SIZE });
        slice.data += skip / format->height * slice.pitch + skip / format->width * format->size;
        slice.width = slice.height = TARGET_SIZE;
        expect_slice(t, "the last corner", slice);
    }
}
