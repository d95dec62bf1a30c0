#version 450
#extension GL_GOOGLE_include_directive : require

#define CORNERS 1
layout(points) in;
layout(triangle_strip, max_vertices = 4) out;

#include "assembly.glsl"
