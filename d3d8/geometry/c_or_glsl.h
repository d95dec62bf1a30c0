/* For formulas that are compiled both as C and as GLSL. They keep to what the two have in common:
 * no pointers, casts, initialisers or swizzles, and conditions that are comparisons. */
#ifndef C_OR_GLSL_H
#define C_OR_GLSL_H

#ifdef VULKAN

#define FUNCTION
#define STRUCT(name) struct name
#define EXACT precise /* neither reordered nor fused, as all of our C is */
#define MIN min
#define UNSET
#define TO_FLOAT float
#define uint32_t uint
#define vector vec4
#define make_vector vec4
#define least_of min
#define most_of max
#define dot_xyz(a, b) dot((a).xyz, (b).xyz)
#define cross_xyz(a, b) vec4(cross((a).xyz, (b).xyz), 0)
#define direction_of(a) (dot_xyz(a, a) > 0 ? vec4(normalize((a).xyz), 0) : vec4(0))

#else

#include "vector.h"

#define FUNCTION static inline
#define STRUCT(name)          \
    typedef struct name name; \
    struct name
#define EXACT
#define UNSET = { 0 } /* for a structure of which only a part will be written and read */
#define TO_FLOAT(number) ((float)(int32_t)(number))
typedef __m128 vector;
#define make_vector _mm_setr_ps
#define least_of _mm_min_ps
#define most_of _mm_max_ps
#define dot_xyz(a, b) vec4_dot3(vec4_of(a), vec4_of(b))
#define cross_xyz(a, b) vec4_load(vec4_cross(vec4_of(a), vec4_of(b)))
#define direction_of(a) vec4_load(vec4_direction(vec4_of(a)))

#endif

#define ZERO_VECTOR make_vector(0, 0, 0, 0)

#endif
