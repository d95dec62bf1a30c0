// Runs any pixel program from its code table. WRITES_DEPTH, INDEXES and QUICK choose the form.

#include "backend/bytecode.h"
#include "branches.glsl"
#include "shader_interface.h"

#ifdef INDEXES
#extension GL_EXT_spirv_intrinsics : require
// An OpCopyObject that brings the capability SampledImageArrayDynamicIndexing.
spirv_instruction(capabilities = [29], id = 83) uint as_index(uint number);
#endif

layout(set = SET_TABLES, binding = BINDING_PALETTE) uniform Palette {
    uvec4 palette[PALETTE_VECTORS];
};
layout(set = SET_TABLES, binding = BINDING_PIXEL_CODE) uniform Code {
    uvec4 code[CODE_VECTORS];
};
layout(set = SET_PIXEL_UNIFORMS, binding = 0) uniform Uniforms {
    vec4 uniforms[PIXEL_UNIFORM_VECTORS];
};
layout(set = SET_TEXTURES, binding = BINDING_SAMPLERS) uniform sampler samplers[STAGE_COUNT];
layout(set = SET_TEXTURES, binding = TEXTURE_KIND_2D) uniform texture2D planes[STAGE_COUNT];
layout(set = SET_TEXTURES, binding = TEXTURE_KIND_CUBE) uniform textureCube cubes[STAGE_COUNT];
layout(set = SET_TEXTURES, binding = TEXTURE_KIND_VOLUME) uniform texture3D volumes[STAGE_COUNT];

layout(location = 0) in vec4 smooth_varyings[SMOOTH_VARYINGS];
layout(location = SMOOTH_VARYINGS) flat in vec4 flat_varyings[FLAT_VARYINGS];
layout(location = 0) out vec4 color;

uvec4 load_code(uint place)
{
    return code[place];
}

vec4 load_uniform(uint place)
{
    return uniforms[place];
}

vec4 load_input(uint number);

#define REGISTER_COUNT PIXEL_REGISTERS
#define AMONG_REGISTERS AMONG_16
#include "machine.glsl"

// RADV would interpolate every varying ahead of the loop, which costs more than most programs do.
vec4 interpolated[SMOOTH_VARYINGS];

void interpolate(uint mask)
{
    for (int i = 0; i < SMOOTH_VARYINGS; i++) {
        interpolated[i] = vec4(0);
        WHEN((mask & 1 << i) != 0)
            interpolated[i] = smooth_varyings[i];
    }
}

vec4 load_input(uint number)
{
#define SMOOTH(location) (BRANCHES_TO_REGISTERS ? interpolated[location] : smooth_varyings[location])
#define LOAD(location)                                                      \
    value = location < SMOOTH_VARYINGS ? SMOOTH(location % SMOOTH_VARYINGS) \
                                       : flat_varyings[location % FLAT_VARYINGS];
    vec4 value;
    WHEN(number < INPUT_BUILTINS) {
        AMONG_16(LOAD, number, 0)
    } else {
        value = number == INPUT_PIXEL_POSITION ? gl_FragCoord : vec4(gl_PointCoord, 0, 1);
    }
    return value;
}

vec4 read_palette(vec4 index)
{
    uint entry = uint(held(index, 0, 1).x * 255 + 0.5);
    return unpackUnorm4x8(palette[entry / 4][entry % 4]);
}

ivec3 three_sides(ivec2 size)
{
    return ivec3(size, 1);
}

ivec3 three_sides(ivec3 size)
{
    return size;
}

#ifdef QUICK
#define READ_TEXTURE(texture_of_stage, at) value = texture(texture_of_stage, at);
#else
#define READ_TEXTURE(texture_of_stage, at)                                                         \
    WHEN(op == IR_SAMPLE) {                                                                        \
        value = texture(texture_of_stage, at);                                                     \
    } else WHEN(op == IR_SAMPLE_LEVEL) {                                                           \
        value = textureLod(texture_of_stage, at, sampled_level);                                   \
    } else WHEN(op == IR_QUERY_LEVEL) {                                                            \
        value = textureQueryLod(texture_of_stage, at).xyxy;                                        \
    } else {                                                                                       \
        int levels = textureQueryLevels(texture_of_stage);                                         \
        ivec3 sides = three_sides(textureSize(texture_of_stage, min(sized_level, levels - 1)));    \
        value = vec4(ivec4(sides, levels));                                                        \
    }
#endif

#define READ_STAGE(stage)                                                                          \
    WHEN(detail < TEXTURE_UNIT(TEXTURE_KIND_CUBE, 0)) {                                            \
        READ_TEXTURE(sampler2D(planes[stage], samplers[stage]), on_plane)                          \
    } else WHEN(detail < TEXTURE_UNIT(TEXTURE_KIND_VOLUME, 0)) {                                   \
        READ_TEXTURE(samplerCube(cubes[stage], samplers[stage]), in_space)                         \
    } else {                                                                                       \
        READ_TEXTURE(sampler3D(volumes[stage], samplers[stage]), in_space)                         \
    }

// Every pixel of a draw takes the same branches, so derivatives are defined here.
vec4 compute_for_pixel()
{
    vec4 value;
    WHEN(op >= IR_SAMPLE) {
        // Once here, and not in each of the many copies below.
        vec2 on_plane = x.xy;
        vec3 in_space = x.xyz;
        float sampled_level = y.x;
        int sized_level = int(held(x, 0, 32).x);
#ifdef INDEXES
        uint stage = as_index(detail % STAGE_COUNT);
        READ_STAGE(stage)
#else
        AMONG_8(READ_STAGE, detail, 0)
#endif
    } else WHEN(op == IR_PALETTE) {
        value = read_palette(x);
    } else {
        value = op == IR_SLOPE_X ? dFdx(x) : dFdy(x);
    }
    return value;
}

void main()
{
    registers[REGISTER_KILL_OUT] = vec4(0);
#ifdef QUICK
    [[unroll]] for (int i = 0; i < SMOOTH_VARYINGS; i++)
        registers[REGISTER_COUNT + i] = smooth_varyings[i];
    [[unroll]] for (int i = 0; i < FLAT_VARYINGS; i++)
        registers[REGISTER_COUNT + SMOOTH_VARYINGS + i] = flat_varyings[i];
    registers[REGISTER_COUNT + INPUT_PIXEL_POSITION] = load_input(INPUT_PIXEL_POSITION);
    registers[REGISTER_COUNT + INPUT_POINT_COORD] = load_input(INPUT_POINT_COORD);
#else
    if (BRANCHES_TO_REGISTERS)
        interpolate(code[0].y);
#endif

    // Textures have a loop of their own: a software driver pays for branches that are not taken.
    for (;;) {
        for (;;) {
            fetch();
            if (op >= IR_SLOPE_X || BRANCHES_TO_REGISTERS)
                break;
            write_result(compute());
        }
        if (op == OPERATION_END)
            break;
        vec4 value;
        WHEN(BRANCHES_TO_REGISTERS && op < IR_SLOPE_X)
            value = compute();
        else
            value = compute_for_pixel();
        write_result(value);
    }

    if (registers[REGISTER_KILL_OUT].x < 0)
        discard;
    color = registers[REGISTER_COLOR_OUT];
#ifdef WRITES_DEPTH
    gl_FragDepth = registers[REGISTER_DEPTH_OUT].x;
#endif
}
