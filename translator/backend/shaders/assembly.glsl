// The geometry stage: turns a primitive into triangles that cover Direct3D's pixels. It follows the
// rules of d3d8/geometry, which stands in for it, and one set of tests holds both to them.

#include "assembly_key.h"
#include "backend/bytecode.h"
#include "shader_interface.h"

layout(constant_id = CONSTANT_VARYINGS) const uint VARYINGS = 0;
layout(constant_id = CONSTANT_FILL) const uint FILL = FILL_SOLID;
layout(constant_id = CONSTANT_FLAGS) const uint FLAGS = 0;
layout(constant_id = CONSTANT_WRAP_AXES) const uint WRAP_AXES = 0;

const bool WHOLE_PIXELS = (FLAGS & ASSEMBLY_WHOLE_PIXELS) != 0;
// In pixels: above the noise of interpolation, and below the grid that corners lie on.
const float TIE_MARGIN = 1.0 / 1024;

// By the numbers of enum ir_port.
#define COORDINATES(X) X(0) X(1) X(2) X(3) X(4) X(5) X(6) X(7)
#define COLORS(X) X(8) X(9)
#define FOG_AND_PLANES(X) X(10) X(11) X(12)

#define DECLARE(n) layout(location = n) in vec4 in_##n[]; layout(location = n) out vec4 out_##n;
COORDINATES(DECLARE)
COLORS(DECLARE)
FOG_AND_PLANES(DECLARE)
layout(location = COVERAGE_LOCATION) in vec4 settings[]; // UNIFORM_ASSEMBLY, and a size
layout(location = COVERAGE_LOCATION) out vec4 coverage;
in gl_PerVertex {
    vec4 gl_Position;
} gl_in[];
out gl_PerVertex {
    invariant vec4 gl_Position;
};

#define HALF_VIEWPORT settings[0].xy
#define CULLED_SIGN settings[0].z    // triangles
#define LINE_SETTING settings[0].z   // lines: see begin_own_line
#define PATTERN_PERIOD settings[0].w // ASSEMBLY_PATTERN
#define POINT_SIZE(i) settings[i].w  // FILL_POINTS

#include "screen.glsl"

// A vertex on its way out.
struct Corner {
    vec4 position;
    vec3 weights; // of the primitive's own vertices
    vec4 coverage;
    vec2 sprite;
};

vec3 only(int vertex)
{
    return vec3(equal(ivec3(0, 1, 2), ivec3(vertex)));
}

// ---- Points ----

vec4 center;

int begin_square(int vertex)
{
    return project(gl_in[vertex].gl_Position, center) && POINT_SIZE(vertex) > 0 ? 4 : 0;
}

Corner square_corner(int vertex, int i)
{
    float size = POINT_SIZE(vertex);
    vec2 at = center.xy + (vec2(i & 1, i >> 1) - 0.5) * size;
    if (WHOLE_PIXELS)
        at = ceil(snap(at)) - 0.5;
    return Corner(unproject(vec4(at, center.zw)), only(vertex), vec4(1),
                  0.5 + (at - center.xy) / size);
}

#if CORNERS >= 2
#include "assembly_lines.glsl"
#endif
#if CORNERS == 3
#include "assembly_triangles.glsl"
#endif

// ---- Varyings ----

// As steps from the first, so that what all have in common stays exact.
vec4 blend(vec4 a, vec4 b, vec4 c, vec3 weights)
{
    vec4 sum = CORNERS >= 2 ? a + weights.y * (b - a) : a;
    return CORNERS == 3 ? sum + weights.z * (c - a) : sum;
}

// Moves each coordinate by whole turns, until it is at most half a turn below the highest.
vec4 blend_wrapped(vec4 a, vec4 b, vec4 c, vec3 weights, uint axes)
{
    vec4 middle = max(a, max(b, c)) - 0.5;
    bvec4 wraps = notEqual(uvec4(axes) & uvec4(1, 2, 4, 8), uvec4(0));
    return blend(mix(a, a - floor(a - middle), wraps), mix(b, b - floor(b - middle), wraps),
                 mix(c, c - floor(c - middle), wraps), weights);
}

#define IS_READ(n) ((VARYINGS & 1u << n) != 0)
#define INPUTS(n) in_##n[0], in_##n[1 % CORNERS], in_##n[2 % CORNERS], corner.weights
// A sprite's last two are 1, so that a projected stage divides by that.
#define PUT_COORDINATES(n)                                                  \
    if (IS_READ(n))                                                         \
        out_##n = (FLAGS & ASSEMBLY_SPRITES) != 0 ? vec4(corner.sprite, 1, 1) \
                  : blend_wrapped(INPUTS(n), WRAP_AXES >> 4 * n);
#define PUT_COLOR(n) \
    if (IS_READ(n))  \
        out_##n = (FLAGS & ASSEMBLY_FLAT) != 0 ? in_##n[0] : blend(INPUTS(n));
#define PUT_OTHER(n) \
    if (IS_READ(n))  \
        out_##n = blend(INPUTS(n));

void emit(Corner corner)
{
    gl_Position = corner.position;
    COORDINATES(PUT_COORDINATES)
    COLORS(PUT_COLOR)
    FOG_AND_PLANES(PUT_OTHER)
    // Times w, which undoes the correction for perspective.
    if (IS_READ(COVERAGE_LOCATION))
        coverage = corner.coverage * corner.position.w;
    EmitVertex();
}

// ---- A primitive is one piece, or one for each corner or edge. A piece is a strip. ----

// Returns the number of its corners.
int begin_piece(int piece)
{
#if CORNERS == 3
    if (FILL == FILL_SOLID)
        return WHOLE_PIXELS ? begin_polygon() : 3;
    if (FILL == FILL_POINTS)
        return begin_square(piece);
    return begin_line(piece, (piece + 1) % 3, false); // its last pixel is the next one's first
#elif CORNERS == 2
    return begin_own_line();
#else
    return begin_square(0);
#endif
}

Corner piece_corner(int piece, int i)
{
#if CORNERS == 3
    if (FILL == FILL_SOLID && WHOLE_PIXELS)
        return polygon_corner(i);
    if (FILL == FILL_SOLID)
        return Corner(gl_in[i].gl_Position, only(i), vec4(1), vec2(0));
    if (FILL == FILL_POINTS)
        return square_corner(piece, i);
#endif
#if CORNERS >= 2
    return line_corner(i);
#else
    return square_corner(0, i);
#endif
}

void main()
{
#if CORNERS == 3
    if ((FILL != FILL_SOLID || WHOLE_PIXELS) && is_culled())
        return;
#endif
    for (int piece = 0; piece < (CORNERS == 3 && FILL != FILL_SOLID ? 3 : 1); piece++) {
        int count = begin_piece(piece);
        if (count == 0)
            continue;
        int most = FILL != FILL_SOLID ? 4 : WHOLE_PIXELS ? count : 3; // so that it unrolls
        for (int i = 0; i < most; i++)
            emit(piece_corner(piece, i));
        EndPrimitive();
    }
}
