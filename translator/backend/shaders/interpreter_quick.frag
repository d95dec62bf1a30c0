#version 450
#extension GL_GOOGLE_include_directive : require

#define INDEXES
#define QUICK
#include "pixel.glsl"
