/* Copies that need no draw, between images and to and from the CPU. */
#pragma once
#include "image.h"

bool same_physical_size(const struct gpu_region *a, const struct gpu_region *b);

/* Between regions of one physical size; it resolves if only the source has many samples. */
void copy_region(struct gpu *gpu, const struct gpu_region *to, const struct gpu_region *from);
/* Between colour images with one sample, of any size and format. */
void copy_filtered(struct gpu *gpu, const struct gpu_region *to, const struct gpu_region *from,
                   bool smooth);
/* Between images with one sample. Enlarging repeats texels, so that 2D art stays as it was. */
VkResult copy_stretched(struct gpu *gpu, const struct gpu_region *to,
                        const struct gpu_region *from);
/* Brings image->snapshot up to date. */
VkResult copy_to_snapshot(struct gpu *gpu, struct gpu_image *image);

/* As gpu_image_write and gpu_image_read, for an image that is neither scaled nor multisampled. A
 * NULL region is written nowhere. */
void *copy_from_cpu(struct gpu *gpu, const struct gpu_region *region, size_t size);
VkResult copy_to_cpu(struct gpu *gpu, const struct gpu_region *region, size_t size,
                     const void **texels);
/* Only records such a read, into MEMORY_DOWNLOAD. */
void copy_to_download(struct gpu *gpu, const struct gpu_region *region, const struct memory *to);
