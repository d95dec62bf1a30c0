/* Running a layer's list of full-screen passes. */
#pragma once
#include "draw/quad.h"
#include "gpu_passes.h"
#include "scratch.h"

/* Of pictures between passes, and of nearly every swapchain. */
#define PICTURE_FORMAT VK_FORMAT_B8G8R8A8_UNORM

struct passes {
    struct quads *quads;
    struct scratch scratch;
    struct gpu_program *programs[GPU_PASS_KINDS]; /* each made when it is first needed */
};

/* Onto a rectangle of `target` in physical pixels, which replaces the layer's destination. The
 * layer's image has one sample, and may be the target. Never submits the batch. */
VkResult passes_run(struct passes *passes, const struct gpu_layer *layer, struct gpu_image *target,
                    RECT destination, bool blend);
void passes_expect(struct passes *passes, enum gpu_pass_kind kind);
/* The layer's source. */
struct gpu_region layer_region(const struct gpu_layer *layer);
