#version 450
#extension GL_GOOGLE_include_directive : require
// For programs that write depth. The others keep a module that does not, and so their early test.

#include "pixel.glsl"

void main()
{
    run_program();
    gl_FragDepth = registers[REGISTER_OUT_DEPTH].x;
}
