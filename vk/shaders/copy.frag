#version 450
#extension GL_GOOGLE_include_directive : require
// Shows an image as it is.
#include "quad.glsl"

void main()
{
    color = sample_previous();
}
