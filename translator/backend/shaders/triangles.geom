#version 450
#extension GL_GOOGLE_include_directive : require

#define CORNERS 3
layout(triangles) in;
layout(triangle_strip, max_vertices = 12) out;

#include "assembly.glsl"
