// From clip space to the screen and back. The includer first defines HALF_VIEWPORT.
//
// Screen coordinates are logical pixels from the viewport's corner, with centres at whole numbers.
// A point on the screen is (x, y, z / w, 1 / w).

#include "assembly_key.h"

const float SUBPIXELS = 1 << SUBPIXEL_BITS;
// Far beyond any target.
const float MAX_COORDINATE = 1e9;

vec2 snap(vec2 at)
{
    return roundEven(at * SUBPIXELS) / SUBPIXELS;
}

// False if it is not a finite point in front of the eye.
bool project(vec4 clip, out vec4 point)
{
    point = vec4(clip.xyz, 1) / clip.w;
    point.xy = snap(point.xy * HALF_VIEWPORT + (HALF_VIEWPORT - 0.5));
    return clip.w > 0 && all(lessThan(abs(point.xy), vec2(MAX_COORDINATE)));
}

vec4 unproject(vec4 point)
{
    float w = 1 / point.w;
    return vec4((point.xy - (HALF_VIEWPORT - 0.5)) / HALF_VIEWPORT, point.z, 1) * w;
}
