// Runs any vertex program from its code table. QUICK chooses the form.

#include "backend/bytecode.h"
#include "branches.glsl"
#include "shader_interface.h"

layout(set = SET_TABLES, binding = BINDING_VERTEX_CODE) uniform Code {
    uvec4 code[CODE_VECTORS];
};
layout(set = SET_VERTEX_UNIFORMS, binding = 0) uniform Uniforms {
    vec4 uniforms[VERTEX_WINDOW_VECTORS];
};

layout(location = 0) in vec4 inputs[MAX_VERTEX_INPUTS];
layout(location = 0) out vec4 smooth_varyings[SMOOTH_VARYINGS];
layout(location = SMOOTH_VARYINGS) flat out vec4 flat_varyings[FLAT_VARYINGS];
out gl_PerVertex {
    invariant vec4 gl_Position;
    float gl_PointSize;
};

uint first_uniform;

uvec4 load_code(uint place)
{
    return code[place];
}

vec4 load_uniform(uint place)
{
    return uniforms[first_uniform + place];
}

vec4 load_input(uint number)
{
#define LOAD(location) value = inputs[location];
    vec4 value = vec4(gl_VertexIndex & 3);
    WHEN(number < INPUT_BUILTINS) {
        AMONG_16(LOAD, number, 0)
    }
    return value;
}

#define REGISTER_COUNT VERTEX_REGISTERS
#define AMONG_REGISTERS AMONG_32
#include "machine.glsl"

void main()
{
    first_uniform = gl_InstanceIndex * code[0].x;
    // A program writes every varying that is read, so the form that counts its moves clears none.
    if (!BRANCHES_TO_REGISTERS)
        for (int i = 0; i < SMOOTH_VARYINGS + FLAT_VARYINGS; i++)
            registers[i] = vec4(0);
    registers[REGISTER_POINT_SIZE_OUT] = vec4(1);
#ifdef QUICK
    [[unroll]] for (int i = 0; i < INPUT_BUILTINS; i++)
        registers[REGISTER_COUNT + i] = inputs[i];
    registers[REGISTER_COUNT + INPUT_BUILTINS] = load_input(INPUT_BUILTINS);
#endif

    for (;;) {
        fetch();
        if (op == OPERATION_END)
            break;
        write_result(compute());
    }

    for (int i = 0; i < SMOOTH_VARYINGS; i++)
        smooth_varyings[i] = registers[i];
    for (int i = 0; i < FLAT_VARYINGS; i++)
        flat_varyings[i] = registers[SMOOTH_VARYINGS + i];
    gl_Position = registers[REGISTER_POSITION_OUT];
    gl_PointSize = registers[REGISTER_POINT_SIZE_OUT].x;
}
