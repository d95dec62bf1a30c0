/* Every vec4 that a program can read, numbered as slots. translator/ asks for them by number, and
 * d3d8/ supplies the values. Matrices are rows that a row vector weights, as in Direct3D. */
#pragma once
#include "shader_interface.h"

enum {
    HARDWARE_LIGHT_COUNT = 8, /* as the caps say; software vertex processing has no limit */
    UNIFORM_LIGHT_COUNT = 32, /* if there are more, all lie in storage */
    UNIFORM_PLANE_COUNT = 6,
    UNIFORM_WORLD_COUNT = 256,
    UNIFORM_VERTEX_CONSTANT_COUNT = 256,
    UNIFORM_PIXEL_CONSTANT_COUNT = 8,
    MATRIX_ROWS = 4,
    NORMAL_MATRIX_ROWS = 3,
};

/* The slots of one light, in camera space. Uniform lights are sorted by enum light_kind. A stored
 * point light is a spot whose cone takes in everything. */
enum light_slot {
    LIGHT_POSITION, /* w: the range, squared. Directional: the unit vector towards the light */
    LIGHT_DIFFUSE,
    LIGHT_SPECULAR,
    LIGHT_AMBIENT,
    LIGHT_ATTENUATION, /* constant, linear, quadratic */
    LIGHT_AXIS,        /* the unit vector against a spot light's direction */
    LIGHT_CONE,        /* cos(phi / 2), 1 / (cos(theta / 2) - cos(phi / 2)), falloff; w: negative
                          for a stored directional light */
    LIGHT_SLOTS
};

/* The slots of one texture stage. */
enum stage_slot {
    STAGE_BUMP_MATRIX, /* 00, 01, 10, 11 */
    STAGE_LUMINANCE,   /* scale, offset; z: what a shadow buffer's reference is multiplied by */
    STAGE_BORDER,
    STAGE_LEVELS, /* the first and last in use; the bias that the sampler leaves out, and adds */
    STAGE_ART, /* x: negative if the texture is scaled as the target is; else log2 of that scale */
    STAGE_SLOTS
};

enum uniform_slot {
    /* ---- Vertex programs: the state as it is ---- */
    UNIFORM_VERTEX_CONSTANTS,
    UNIFORM_PROJECTION = UNIFORM_VERTEX_CONSTANTS + UNIFORM_VERTEX_CONSTANT_COUNT,
    UNIFORM_TEXTURE_MATRICES = UNIFORM_PROJECTION + MATRIX_ROWS,
    UNIFORM_CLIP_PLANES = UNIFORM_TEXTURE_MATRICES + STAGE_COUNT * MATRIX_ROWS,
    UNIFORM_MATERIAL = UNIFORM_CLIP_PLANES + UNIFORM_PLANE_COUNT, /* by enum material_color */

    /* ---- Vertex programs: derived ---- */
    UNIFORM_TO_CLIP = UNIFORM_MATERIAL + 4,
    UNIFORM_TO_CAMERA = UNIFORM_TO_CLIP + MATRIX_ROWS,
    UNIFORM_NORMAL_MATRIX = UNIFORM_TO_CAMERA + MATRIX_ROWS,
    /* All light that reaches every vertex alike; w: the material's power. */
    UNIFORM_AMBIENT = UNIFORM_NORMAL_MATRIX + NORMAL_MATRIX_ROWS,
    UNIFORM_STORED_LIGHTS, /* their first vector in storage, and how many they are */
    UNIFORM_VIEWPORT,      /* 1 / width, 1 / height, width / 2, height / 2 */
    /* XYZRHW times the first, plus the second, is clip space over w. */
    UNIFORM_SCREEN_SCALE,
    UNIFORM_SCREEN_OFFSET,
    UNIFORM_WIDENING,       /* the weights of clip space's x and w in the x of a wider viewport */
    UNIFORM_VERTEX_FACTORS, /* tween factor, z bias */
    UNIFORM_VERTEX_FOG,     /* as UNIFORM_TABLE_FOG */
    UNIFORM_POINT_SIZE,     /* size, least, most, physical pixels in a logical one */
    UNIFORM_POINT_SCALE,    /* A, B, C, the viewport's height */
    UNIFORM_POINT_VIEWPORT, /* xy: the viewport's size over that of the one for Vulkan points */
    UNIFORM_ASSEMBLY,     /* half the Vulkan viewport, the assembly_setting, the pattern's period */
    UNIFORM_LINE_PATTERN, /* for pixels too: its bits, and 1 / the pixels of its period */
    UNIFORM_CAMERA_PLANES,
    UNIFORM_LIGHTS = UNIFORM_CAMERA_PLANES + UNIFORM_PLANE_COUNT,

    /* ---- Pixel programs ---- */
    UNIFORM_PIXEL_CONSTANTS = UNIFORM_LIGHTS + UNIFORM_LIGHT_COUNT * LIGHT_SLOTS,
    UNIFORM_TEXTURE_FACTOR = UNIFORM_PIXEL_CONSTANTS + UNIFORM_PIXEL_CONSTANT_COUNT,
    UNIFORM_ALPHA_REFERENCE, /* the least and the greatest alpha that round to it */
    UNIFORM_FOG_COLOR,
    UNIFORM_TABLE_FOG,    /* end, 1 / (end - start), and what 2 is raised to for EXP and EXP2 */
    UNIFORM_FOG_DISTANCE, /* the weights of z / w, w and 1 */
    UNIFORM_W_BUFFER,     /* depth = (w * x + y) / (w * z + 1) */
    UNIFORM_TARGET,       /* the step of red, green and blue */
    UNIFORM_GRID,         /* either stage: the target's scale, its inverse, margin and samples */
    UNIFORM_CHOICE,       /* either stage: which part of a joint program counts */
    UNIFORM_STAGES,

    /* ---- Vertex blending: UNIFORM_TO_CAMERA and UNIFORM_NORMAL_MATRIX for every world ---- */
    UNIFORM_BLEND_TO_CAMERA = UNIFORM_STAGES + STAGE_COUNT * STAGE_SLOTS,
    UNIFORM_BLEND_NORMAL_MATRICES = UNIFORM_BLEND_TO_CAMERA + UNIFORM_WORLD_COUNT * MATRIX_ROWS,
    UNIFORM_SLOT_COUNT = UNIFORM_BLEND_NORMAL_MATRICES + UNIFORM_WORLD_COUNT * NORMAL_MATRIX_ROWS
};
