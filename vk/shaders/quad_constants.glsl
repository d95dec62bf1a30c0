// struct quad_constants of draw/layouts.h.

layout(push_constant) uniform Quad {
    vec4 destination; // left, top, right, bottom in clip space
    vec4 source;      // the same in texture coordinates
    vec4 parameters[2];
};
