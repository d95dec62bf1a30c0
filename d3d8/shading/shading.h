/* From the device's state to what programs are made from, and to what they read. */
#pragma once
#include "shading_key.h"

struct device;

/* Values derived from the state, worked out only when a program reads them. Zeroed at creation. */
struct uniform_file {
    uint32_t stale;
};

/* How to fill one program's block on one device. */
struct uniform_plan {
    uint32_t inputs; /* DIRTY_* bits after which the block must be written again */
};

/* Fills every byte of `key`. It stays valid until DIRTY_SHADING, DIRTY_LAYOUT or DIRTY_TARGET. */
void shading_key_build(const struct device *dev, const struct vertex_layout *layout,
                       enum vertex_mode mode, struct shading_key *key);

/* False when memory runs out. */
bool uniform_plan_init(struct uniform_plan *plan, struct device *dev,
                       const struct program *program);
/* Accepts a zeroed plan. */
void uniform_plan_destroy(struct uniform_plan *plan);
/* Tells the file which DIRTY_* bits were set. Call it before writing any block. */
void uniforms_invalidate(struct uniform_file *file, uint32_t dirty);
/* Writes the program's block. `block` is 16-byte aligned, and may be uncached: write only. */
void uniforms_write(struct device *dev, const struct uniform_plan *plan, struct vec4 *block);

/* The Vulkan sampler's part of a stage's states; the program does the rest. */
struct stage_sampler {
    uint32_t address[3];                         /* D3DTADDRESS_WRAP, _MIRROR or _CLAMP */
    uint32_t mag_filter, min_filter, mip_filter; /* D3DTEXF_POINT or _LINEAR; _NONE for mips */
    uint32_t anisotropy;                         /* 1: none */
    uint32_t top_level;                          /* from MAXMIPLEVEL and SetLOD */
    float lod_bias;
};

/* For a stage that has a texture. Applies the player's anisotropy and LOD bias. */
struct stage_sampler shading_stage_sampler(const struct device *dev, uint32_t stage);
