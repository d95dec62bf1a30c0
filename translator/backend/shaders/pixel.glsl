// Runs any pixel program from its code table.

#include "backend/bytecode.h"
#include "shader_interface.h"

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

vec4 load_uniform(uint place)
{
    return uniforms[place];
}

#include "machine.glsl"

vec4 read_palette(vec4 index)
{
    uint entry = uint(held(index, 0, 1).x * 255 + 0.5);
    return unpackUnorm4x8(palette[entry / 4][entry % 4]);
}

vec3 three_sides(ivec2 size)
{
    return vec3(size, 1);
}

vec3 three_sides(ivec3 size)
{
    return vec3(size);
}

#define READ_UNIT(kind, stage, texture_of_stage, at)                                               \
    case TEXTURE_UNIT(kind, stage): {                                                              \
        if (op == IR_SAMPLE)                                                                       \
            return texture(texture_of_stage, at);                                                  \
        if (op == IR_SAMPLE_LEVEL)                                                                 \
            return textureLod(texture_of_stage, at, level);                                        \
        if (op == IR_QUERY_LEVEL)                                                                  \
            return textureQueryLod(texture_of_stage, at).xyxy;                                     \
        int levels = textureQueryLevels(texture_of_stage);                                         \
        return vec4(three_sides(textureSize(texture_of_stage, min(size_level, levels - 1))),       \
                    levels);                                                                       \
    }

// Indexing an array of textures with a variable is an optional feature, so each has its own case.
#define READ_STAGE(stage)                                                                          \
    READ_UNIT(TEXTURE_KIND_2D, stage, sampler2D(planes[stage], samplers[stage]), x.xy)             \
    READ_UNIT(TEXTURE_KIND_CUBE, stage, samplerCube(cubes[stage], samplers[stage]), x.xyz)         \
    READ_UNIT(TEXTURE_KIND_VOLUME, stage, sampler3D(volumes[stage], samplers[stage]), x.xyz)

// Every pixel of a draw takes the same branches, so derivatives are defined here.
vec4 compute_for_pixel(vec4 x, float level)
{
    int size_level = int(held(x, 0, 32).x);
    if (op == IR_SLOPE_X)
        return dFdx(x);
    if (op == IR_SLOPE_Y)
        return dFdy(x);
    if (op == IR_PALETTE)
        return read_palette(x);

    switch (detail) {
        READ_STAGE(0) READ_STAGE(1) READ_STAGE(2) READ_STAGE(3)
        READ_STAGE(4) READ_STAGE(5) READ_STAGE(6) READ_STAGE(7)
    }
    return vec4(0);
}

void run_program()
{
    for (int i = 0; i < SMOOTH_VARYINGS; i++)
        registers[i] = smooth_varyings[i];
    for (int i = 0; i < FLAT_VARYINGS; i++)
        registers[SMOOTH_VARYINGS + i] = flat_varyings[i];
    registers[REGISTER_PIXEL_POSITION] = gl_FragCoord;
    registers[REGISTER_POINT_COORD] = vec4(gl_PointCoord, 0, 1);
    registers[REGISTER_OUT_KILL] = vec4(0);

    // Textures have a loop of their own: a software driver pays for branches that are not taken.
    for (;;) {
        run_arithmetic();
        if (op == OPERATION_END)
            break;
        registers[result_register] = compute_for_pixel(sources[0], sources[1].x);
    }

    if (registers[REGISTER_OUT_KILL].x < 0)
        discard;
    color = registers[REGISTER_OUT_COLOR];
}
