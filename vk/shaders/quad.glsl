// What the pixel shader of every full-screen pass gets, and gives.
#include "quad_constants.glsl"

layout(set = 0, binding = 0) uniform sampler2D previous; // the last pass's result
layout(set = 0, binding = 1) uniform sampler2D picture;  // the last result that was a picture
layout(set = 0, binding = 2) uniform sampler2D table0;
layout(set = 0, binding = 3) uniform sampler2D table1;

layout(location = 0) in vec2 coordinate; // in `previous` and `picture`
layout(location = 0) out vec4 color;
