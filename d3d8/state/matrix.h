/* The little linear algebra that transforms and uniforms need, in SSE. Vectors are rows. */
#pragma once
#include "util.h"

#include <emmintrin.h>

struct matrix {
    __m128 rows[4];
};

#define SHUFFLE(v, x, y, z, w) _mm_shuffle_ps(v, v, _MM_SHUFFLE(w, z, y, x))
#define SPLAT(v, i) SHUFFLE(v, i, i, i, i)

/* Unlike sqrtf, never the x87 unit, whose precision belongs to the game. */
static inline float square_root(float value)
{
    return _mm_cvtss_f32(_mm_sqrt_ss(_mm_set_ss(value)));
}

static inline struct matrix matrix_load(const void *floats)
{
    const float *f = floats;
    return (struct matrix){ { _mm_loadu_ps(f), _mm_loadu_ps(f + 4), _mm_loadu_ps(f + 8),
                              _mm_loadu_ps(f + 12) } };
}

static inline void vector_store(struct vec4 *to, __m128 vector)
{
    _mm_storeu_ps(&to->x, vector);
}

/* Sums from x to w, as a game's own code would. */
static inline __m128 vector_transform(__m128 v, const struct matrix *m)
{
    return SPLAT(v, 0) * m->rows[0] + SPLAT(v, 1) * m->rows[1] + SPLAT(v, 2) * m->rows[2] +
           SPLAT(v, 3) * m->rows[3];
}

/* In every component. */
static inline __m128 vector_dot3(__m128 a, __m128 b)
{
    __m128 products = a * b;
    return SPLAT(products, 0) + SPLAT(products, 1) + SPLAT(products, 2);
}

static inline __m128 vector_cross(__m128 a, __m128 b)
{
    __m128 turned = a * SHUFFLE(b, 1, 2, 0, 3) - SHUFFLE(a, 1, 2, 0, 3) * b;
    return SHUFFLE(turned, 1, 2, 0, 3);
}

/* Zero stays zero. */
static inline __m128 vector_normalize(__m128 v)
{
    __m128 squared = vector_dot3(v, v);
    return _mm_and_ps(v / _mm_sqrt_ps(squared), _mm_cmpgt_ps(squared, _mm_setzero_ps()));
}

/* The planes as they lie behind a transform. `results` may be `planes`. */
void planes_transform(const void *matrix, const struct vec4 *planes, struct vec4 *results,
                      uint32_t count);

/* Whether it gives every vertex the same w. */
static inline bool matrix_w_is_constant(const void *floats)
{
    struct matrix m = matrix_load(floats);
    __m128i any = _mm_castps_si128(_mm_or_ps(_mm_or_ps(m.rows[0], m.rows[1]), m.rows[2]));
    /* By its bits but the sign, since a setter must raise no exception. */
    return _mm_movemask_epi8(_mm_cmpeq_epi32(_mm_slli_epi32(any, 1), _mm_setzero_si128())) >> 15;
}

#define LEAST_DETERMINANT 1e-36F

/* The upper left 3x3 of the transposed inverse. Under a matrix that has no inverse, Windows leaves
 * normals as they are. */
void normal_matrix_slowly(const struct vec4 matrix[4], struct vec4 result[3]);

/* The same, quickly for an affine matrix. */
static inline void normal_matrix(const struct vec4 matrix[4], struct vec4 result[3])
{
    struct matrix m = matrix_load(matrix);
    __m128 first = vector_cross(m.rows[1], m.rows[2]);
    float determinant = _mm_cvtss_f32(vector_dot3(m.rows[0], first));
    if (UNLIKELY(!matrix_w_is_constant(matrix) ||
                 !(__builtin_fabsf(determinant) > LEAST_DETERMINANT))) {
        normal_matrix_slowly(matrix, result);
        return;
    }
    __m128 scale = _mm_set1_ps(1 / determinant);
    vector_store(&result[0], first * scale);
    vector_store(&result[1], vector_cross(m.rows[2], m.rows[0]) * scale);
    vector_store(&result[2], vector_cross(m.rows[0], m.rows[1]) * scale);
}
