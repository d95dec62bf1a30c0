#include "packs.h"

#include <stdio.h>
#include <string.h>

enum { PATIENCE_MS = 15000, TGA_HEADER_SIZE = 18 };

uint32_t key_of(const void *bytes, size_t size)
{
    uint32_t crc = 0xffffffff;
    for (size_t i = 0; i < 8 * size; i++)
        crc = crc >> 1 ^ ((crc ^ ((const uint8_t *)bytes)[i / 8] >> i % 8) & 1 ? 0xedb88320 : 0);
    return crc;
}

struct texels {
    D3DCOLOR colors[TEXELS];
};

static struct texels texels_of(D3DCOLOR color)
{
    struct texels texels;
    for (int i = 0; i < TEXELS; i++)
        texels.colors[i] = color;
    return texels;
}

uint32_t key_of_color(D3DCOLOR color)
{
    return key_of(texels_of(color).colors, sizeof(struct texels));
}

IDirect3DTexture8 *color_texture(struct fixture *t, D3DPOOL pool, D3DCOLOR color)
{
    IDirect3DTexture8 *texture;
    DEVICE(t, CreateTexture, SIDE, SIDE, 1, 0, D3DFMT_A8R8G8B8, pool, &texture);
    fill_with_color(t, own(t, texture), color);
    return texture;
}

void fill_with_color(struct fixture *t, IDirect3DTexture8 *texture, D3DCOLOR color)
{
    D3DSURFACE_DESC desc;
    REQUIRE_OK(t, IDirect3DTexture8_GetLevelDesc(texture, 0, &desc));
    if (desc.Pool == D3DPOOL_DEFAULT)
        DEVICE(t, UpdateTexture, (void *)color_texture(t, D3DPOOL_SYSTEMMEM, color),
               (void *)texture);
    else
        fill_level(t, texture, 0, texels_of(color).colors);
}

void write_pack_file(struct fixture *t, const char *name, uint32_t key, const void *bytes,
                     size_t size)
{
    char path[MAX_PATH] = "octavo-textures/";
    snprintf(path + strlen(path), sizeof path - strlen(path), name, key);
    for (char *slash = path; (slash = strchr(slash, '/')); *slash++ = '/') {
        *slash = 0;
        CreateDirectoryA(path, NULL);
    }
    FILE *file = fopen(path, "wb");
    REQUIRE(t, file);
    fwrite(bytes, 1, size, file);
    REQUIRE(t, fclose(file) == 0);
}

void write_stripes(struct fixture *t, const char *name, uint32_t key, UINT width, UINT height,
                   const D3DCOLOR *colors, UINT count)
{
    const uint8_t header[TGA_HEADER_SIZE] = {
        [2] = 2, [12] = width & 0xff, width >> 8, height & 0xff, height >> 8, 32, 0x28,
    };
    size_t size = sizeof header + sizeof *colors * width * height;
    uint8_t *file = memcpy(scratch(t, size), header, sizeof header);
    for (UINT i = 0; i < width * height; i++)
        memcpy(file + sizeof header + i * sizeof *colors, &colors[i / width * count / height],
               sizeof *colors);
    write_pack_file(t, name, key, file, size);
}

void write_color(struct fixture *t, const char *name, uint32_t key, D3DCOLOR color)
{
    write_stripes(t, name, key, 8, 8, &color, 1);
}

D3DCOLOR draw_frame(struct fixture *t, void *texture)
{
    set_texture(t, 0, texture);
    draw_full_quad(t, 0.5F, 0xffffffff);
    D3DCOLOR color = read_center_pixel(t);
    present(t);
    return color;
}

D3DCOLOR await_color(struct fixture *t, void *texture, D3DCOLOR color)
{
    for (DWORD start = GetTickCount();; Sleep(5)) {
        D3DCOLOR seen = draw_frame(t, texture);
        if (color_distance(seen, color) <= 1 ||
            GetTickCount() - start > pixel_patience(PATIENCE_MS))
            return seen;
    }
}

void await_log(struct fixture *t, void *texture, const char *text)
{
    for (DWORD start = GetTickCount();
         !strstr(read_log(t), text) && GetTickCount() - start < PATIENCE_MS; Sleep(5))
        draw_frame(t, texture);
    EXPECT_CONTAINS(t, "the log", read_log(t), text);
}
