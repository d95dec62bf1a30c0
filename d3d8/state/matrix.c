#include "matrix.h"

#include <math.h>
#include <string.h>

/* The signed determinant of what is left without one row and one column. */
static double cofactor(const float m[16], int row, int column)
{
    double minor[3][3];
    for (int r = 0; r < 3; r++)
        for (int c = 0; c < 3; c++)
            minor[r][c] = m[4 * (r + (r >= row)) + c + (c >= column)];
    double sum = 0;
    for (int c = 0; c < 3; c++)
        sum += minor[0][c] * (minor[1][(c + 1) % 3] * minor[2][(c + 2) % 3] -
                              minor[1][(c + 2) % 3] * minor[2][(c + 1) % 3]);
    return (row + column) % 2 ? -sum : sum;
}

/* The transposed inverse. Where there is none, it leaves out the division and returns false. */
static bool matrix_cofactors(const void *matrix, struct vec4 result[4])
{
    float m[16];
    memcpy(m, matrix, sizeof m);
    double determinant = 0;
    for (int column = 0; column < 4; column++)
        determinant += m[column] * cofactor(m, 0, column);

    bool invertible = fabs(determinant) > LEAST_DETERMINANT;
    double scale = invertible ? 1 / determinant : 1;
    float cofactors[16];
    for (int i = 0; i < 16; i++)
        cofactors[i] = (float)(cofactor(m, i / 4, i % 4) * scale);
    memcpy(result, cofactors, sizeof cofactors);
    return invertible;
}

void normal_matrix_slowly(const struct vec4 matrix[4], struct vec4 result[3])
{
    static const struct vec4 unchanged[] = { { .x = 1 }, { .y = 1 }, { .z = 1 } };
    struct vec4 full[4];
    memcpy(result, matrix_cofactors(matrix, full) ? full : unchanged, sizeof unchanged);
}

void planes_transform(const void *matrix, const struct vec4 *planes, struct vec4 *results,
                      uint32_t count)
{
    struct vec4 cofactors[4];
    matrix_cofactors(matrix, cofactors);
    struct matrix inverse = matrix_load(cofactors);
    for (uint32_t i = 0; i < count; i++)
        vector_store(&results[i], vector_transform(_mm_loadu_ps(&planes[i].x), &inverse));
}
