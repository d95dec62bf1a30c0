#version 450
#extension GL_GOOGLE_include_directive : require

#define WRITES_DEPTH
#include "pixel.glsl"
