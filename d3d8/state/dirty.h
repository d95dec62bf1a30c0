/* What a setter tells the next draw to rebuild. */
#pragma once
#include "resource/resource.h"

enum dirty {
    DIRTY_TEXTURES = CHANGED_TEXTURE, /* a bound texture, its contents or its LOD */
    DIRTY_SAMPLERS = CHANGED_LOD,
    DIRTY_TARGET = CHANGED_TARGET,   /* a target, or the image behind it */
    DIRTY_SHADING = CHANGED_SHADING, /* anything that the shading key is made from */
    DIRTY_LAYOUT = 1 << 4,           /* the FVF or declaration */
    DIRTY_OUTPUT = 1 << 5,           /* culling, clipping, depth, stencil, blending, masks */
    DIRTY_ROUTE = 1 << 6,            /* states that send primitives through geometry/ */
    DIRTY_VIEWPORT = 1 << 7,
    DIRTY_PALETTE = 1 << 8, /* the current palette's number or entries */

    /* Inputs of uniforms. Some of the above are such inputs too. */
    DIRTY_WORLD = 1 << 9, /* world matrix 0 */
    DIRTY_BLEND_WORLDS = 1 << 10,
    DIRTY_VIEW = 1 << 11,
    DIRTY_PROJECTION = 1 << 12,
    DIRTY_TEXTURE_MATRICES = 1 << 13,
    DIRTY_MATERIAL = 1 << 14, /* and the ambient colour */
    DIRTY_LIGHTS = 1 << 15,
    DIRTY_FOG = 1 << 16,
    DIRTY_POINTS = 1 << 17,
    DIRTY_CLIP_PLANES = 1 << 18,
    DIRTY_VERTEX_FACTORS = 1 << 19, /* tween factor, z bias */
    DIRTY_VERTEX_CONSTANTS = 1 << 20,
    DIRTY_PIXEL_FACTORS = 1 << 21, /* texture factor, alpha reference, bump and border values */
    DIRTY_PIXEL_CONSTANTS = 1 << 22,
    DIRTY_WORLD_AXES = 1 << 23, /* with DIRTY_WORLD, unless the world has only moved */

    DIRTY_ALL = (1 << 24) - 1,
};
