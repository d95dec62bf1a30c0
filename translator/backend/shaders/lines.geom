#version 450
#extension GL_GOOGLE_include_directive : require

#define CORNERS 2
layout(lines) in;
layout(triangle_strip, max_vertices = 4) out;

#include "assembly.glsl"
