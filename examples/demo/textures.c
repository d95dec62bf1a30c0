/* Every texture is a function of position, most of them built on noise. */
#include "demo.h"

enum { SKY_SIZE = 512, TILE_SIZE = 256 };

typedef D3DVECTOR pattern(float u, float v);

float random_fraction(unsigned seed)
{
    seed = (seed ^ seed >> 15) * 0x2c1b3c6d;
    seed = (seed ^ seed >> 12) * 0x297a2d39;
    return (float)((seed ^ seed >> 15) >> 8) * 0x1p-24f;
}

/* Value noise that repeats after `period`, a power of two. */
static float noise(float x, float y, int period)
{
    int left = (int)x - (x < 0), top = (int)y - (y < 0);
    float s = x - (float)left, t = y - (float)top, sum = 0;
    s *= s * (3 - 2 * s);
    t *= t * (3 - 2 * t);
    for (int i = 0; i < 2; i++)
        for (int j = 0; j < 2; j++)
            sum += (i ? s : 1 - s) * (j ? t : 1 - t) *
                   random_fraction(((left + i) & (period - 1)) * 7919 +
                                   ((top + j) & (period - 1)) * 104729 + period);
    return sum;
}

/* From 0 to 1; repeats after 1 in u and v. */
static float turbulence(float u, float v, int period, int octaves)
{
    float sum = 0, weight = 0.5f;
    for (int i = 0; i < octaves; i++, period *= 2) {
        sum += weight * noise(u * (float)period, v * (float)period, period);
        weight /= 2;
    }
    return sum + weight;
}

static D3DCOLOR pack(D3DVECTOR color)
{
    return D3DCOLOR_XRGB((int)(255 * saturate(color.x) + 0.5f),
                         (int)(255 * saturate(color.y) + 0.5f),
                         (int)(255 * saturate(color.z) + 0.5f));
}

static D3DVECTOR sky_color(D3DVECTOR ray)
{
    float height = fabsf(ray.y), sunward = saturate(0.5f + 0.5f * dot(ray, TOWARDS_SUN));
    float near_sun = powf(sunward, 10), from_sun = 1 - sunward;
    D3DVECTOR haze =
        mix((D3DVECTOR){ 0.55f, 0.27f, 0.38f }, (D3DVECTOR){ 1.0f, 0.52f, 0.2f }, powf(sunward, 5));
    D3DVECTOR color = mix((D3DVECTOR){ 0.04f, 0.07f, 0.22f }, (D3DVECTOR){ 0.3f, 0.24f, 0.48f },
                          1 - smooth_step(0.1f, 0.65f, height));
    color = mix(color, haze, expf(-height * (7 - 3 * near_sun)));
    color = add_scaled(color, (D3DVECTOR){ 1.0f, 0.6f, 0.25f }, 0.55f * expf(-from_sun * 160));
    color = add_scaled(color, (D3DVECTOR){ 1.0f, 0.9f, 0.7f }, 1.5f * expf(-from_sun * 3000));

    /* Clouds lie on a plane overhead, and glow where they are thin. */
    float distance = 0.12f / (height + 0.1f);
    float density = turbulence(0.6f * ray.x * distance, ray.z * distance, 8, 5);
    D3DVECTOR lit =
        mix((D3DVECTOR){ 0.72f, 0.36f, 0.48f }, (D3DVECTOR){ 1.15f, 0.66f, 0.36f }, near_sun);
    D3DVECTOR cloud =
        mix(lit, (D3DVECTOR){ 0.2f, 0.14f, 0.3f }, smooth_step(0.54f, 0.76f, density));
    color = mix(color, cloud,
                0.85f * smooth_step(0.48f, 0.62f, density) * smooth_step(0.08f, 0.24f, height));

    /* Three ranges of hills, each nearer and darker than the last. */
    for (int range = 0; range < 3 && height < 0.15f; range++) {
        float nearness = (float)range / 2;
        float ridge = (turbulence(atan2f(ray.z, ray.x) / TAU, 0.3f * (float)range, 16, 5) - 0.22f) *
                      (0.19f - 0.12f * nearness);
        D3DVECTOR hill = mix(haze, (D3DVECTOR){ 0.09f, 0.07f, 0.2f }, 0.42f + 0.42f * nearness);
        color = mix(hill, color, smooth_step(-0.003f, 0.003f, height - ridge));
    }
    return color;
}

IDirect3DBaseTexture8 *make_sky(void)
{
    IDirect3DCubeTexture8 *texture;
    DEVICE(CreateCubeTexture, SKY_SIZE, 1, 0, D3DFMT_X8R8G8B8, D3DPOOL_MANAGED, &texture);
    for (int face = 0; face < 6; face++) {
        D3DLOCKED_RECT locked;
        CHECK(IDirect3DCubeTexture8_LockRect(texture, face, 0, &locked, NULL, 0));
        for (int y = 0; y < SKY_SIZE; y++) {
            D3DCOLOR *row = (D3DCOLOR *)((BYTE *)locked.pBits + y * locked.Pitch);
            for (int x = 0; x < SKY_SIZE; x++) {
                float s = 2 * (float)x / (SKY_SIZE - 1) - 1, t = 2 * (float)y / (SKY_SIZE - 1) - 1;
                D3DVECTOR rays[6] = { { 1, -t, -s }, { -1, -t, s }, { s, 1, t },
                                      { s, -1, -t }, { s, -t, 1 },  { -s, -t, -1 } };
                row[x] = pack(sky_color(normalize(rays[face])));
            }
        }
        CHECK(IDirect3DCubeTexture8_UnlockRect(texture, face, 0));
    }
    return keep(texture);
}

/* The mean of the pattern over one texel of a level `size` wide. */
static D3DVECTOR filtered(pattern *color_at, int x, int y, int size)
{
    int samples = min(TILE_SIZE / size, 4);
    D3DVECTOR sum = { 0 };
    for (int i = 0; i < samples; i++)
        for (int j = 0; j < samples; j++)
            sum = add_scaled(sum,
                             color_at(((float)(x * samples + i) + 0.5f) / (float)(size * samples),
                                      ((float)(y * samples + j) + 0.5f) / (float)(size * samples)),
                             1 / (float)(samples * samples));
    return sum;
}

static IDirect3DBaseTexture8 *make_tile(pattern *color_at)
{
    IDirect3DTexture8 *texture;
    DEVICE(CreateTexture, TILE_SIZE, TILE_SIZE, 0, 0, D3DFMT_X8R8G8B8, D3DPOOL_MANAGED, &texture);
    for (int level = 0, size = TILE_SIZE; size; level++, size /= 2) {
        D3DLOCKED_RECT locked;
        CHECK(IDirect3DTexture8_LockRect(texture, level, &locked, NULL, 0));
        for (int y = 0; y < size; y++)
            for (int x = 0; x < size; x++)
                ((D3DCOLOR *)((BYTE *)locked.pBits + y * locked.Pitch))[x] =
                    pack(filtered(color_at, x, y, size));
        CHECK(IDirect3DTexture8_UnlockRect(texture, level));
    }
    return keep(texture);
}

/* One slab, with a joint along two edges. */
static D3DVECTOR marble(float u, float v)
{
    float vein = fabsf(sinf(TAU * (u + v + 1.6f * turbulence(u, v, 4, 5))));
    D3DVECTOR color = mix((D3DVECTOR){ 0.7f, 0.66f, 0.66f }, (D3DVECTOR){ 0.95f, 0.91f, 0.85f },
                          powf(vein, 0.4f));
    return mix((D3DVECTOR){ 0.35f, 0.3f, 0.3f }, color, smooth_step(0.008f, 0.025f, fminf(u, v)));
}

/* Slopes in red and green, about one half. */
static D3DVECTOR ripples(float u, float v)
{
    const float step = 1.0f / TILE_SIZE, steepness = 9;
    float here = turbulence(u, v, 8, 3);
    return (D3DVECTOR){ 0.5f + steepness * (turbulence(u + step, v, 8, 3) - here),
                        0.5f + steepness * (turbulence(u, v + step, 8, 3) - here), 0.5f };
}

static D3DVECTOR glow(float u, float v)
{
    float radius = 2 * hypotf(u - 0.5f, v - 0.5f), fade = saturate(1 - radius);
    float light = 0.45f * fade * fade * fade + expf(-45 * radius * radius);
    return (D3DVECTOR){ light, light, light };
}

IDirect3DBaseTexture8 *make_marble(void)
{
    return make_tile(marble);
}

IDirect3DBaseTexture8 *make_ripples(void)
{
    return make_tile(ripples);
}

IDirect3DBaseTexture8 *make_glow(void)
{
    return make_tile(glow);
}
