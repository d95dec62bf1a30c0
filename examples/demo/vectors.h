/* Vectors and matrices as Direct3D has them: left-handed, with points as rows. */
#pragma once
#include <math.h>

#define TAU 6.2831853f

static inline float saturate(float x)
{
    return fminf(fmaxf(x, 0), 1);
}

static inline float smooth_step(float from, float to, float x)
{
    float t = saturate((x - from) / (to - from));
    return t * t * (3 - 2 * t);
}

/* a + b * factor */
static inline D3DVECTOR add_scaled(D3DVECTOR a, D3DVECTOR b, float factor)
{
    return (D3DVECTOR){ a.x + b.x * factor, a.y + b.y * factor, a.z + b.z * factor };
}

static inline D3DVECTOR subtract(D3DVECTOR a, D3DVECTOR b)
{
    return add_scaled(a, b, -1);
}

static inline D3DVECTOR mix(D3DVECTOR a, D3DVECTOR b, float share_of_b)
{
    return add_scaled(a, subtract(b, a), share_of_b);
}

static inline float dot(D3DVECTOR a, D3DVECTOR b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline D3DVECTOR cross(D3DVECTOR a, D3DVECTOR b)
{
    return (D3DVECTOR){ a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x };
}

static inline D3DVECTOR normalize(D3DVECTOR a)
{
    return add_scaled((D3DVECTOR){ 0 }, a, 1 / sqrtf(dot(a, a) + 1e-30f));
}

static inline D3DVECTOR on_circle(float turns, float radius, float height)
{
    return (D3DVECTOR){ radius * cosf(TAU * turns), height, radius * sinf(TAU * turns) };
}

static inline D3DMATRIX multiply(D3DMATRIX a, D3DMATRIX b)
{
    D3DMATRIX product = { 0 };
    for (int row = 0; row < 4; row++)
        for (int column = 0; column < 4; column++)
            for (int i = 0; i < 4; i++)
                product.m[row][column] += a.m[row][i] * b.m[i][column];
    return product;
}

static inline D3DMATRIX transpose(D3DMATRIX a)
{
    D3DMATRIX result;
    for (int row = 0; row < 4; row++)
        for (int column = 0; column < 4; column++)
            result.m[row][column] = a.m[column][row];
    return result;
}

/* Turns about the vertical axis, then moves. */
static inline D3DMATRIX placement(float turns, D3DVECTOR to)
{
    float c = cosf(TAU * turns), s = sinf(TAU * turns);
    return (D3DMATRIX){
        .m = { { c, 0, s, 0 }, { 0, 1, 0, 0 }, { -s, 0, c, 0 }, { to.x, to.y, to.z, 1 } }
    };
}

static inline D3DMATRIX look_at(D3DVECTOR eye, D3DVECTOR target)
{
    D3DVECTOR z = normalize(subtract(target, eye));
    D3DVECTOR x = normalize(cross((D3DVECTOR){ 0, 1, 0 }, z)), y = cross(z, x);
    return (D3DMATRIX){ .m = { { x.x, y.x, z.x, 0 },
                               { x.y, y.y, z.y, 0 },
                               { x.z, y.z, z.z, 0 },
                               { -dot(x, eye), -dot(y, eye), -dot(z, eye), 1 } } };
}

static inline D3DMATRIX perspective(float zoom, float aspect, float nearest, float farthest)
{
    float depth = farthest / (farthest - nearest);
    return (D3DMATRIX){
        ._11 = zoom / aspect, ._22 = zoom, ._33 = depth, ._34 = 1, ._43 = -nearest * depth
    };
}
