/* Bringing one file to the GPU: a worker reads and decodes it, and then it is uploaded a part in
 * each frame. Threads: under the device lock. */
#pragma once
#include "folder.h"
#include "image.h"
#include "resource/resource.h"
#include "worker.h"

struct load {
    struct job job;
    const struct pack_folder *folder;
    struct pack_file *file;
    struct image_needs needs;

    /* Once the job is done. */
    uint64_t stamp;    /* of the file that was read */
    const char *cause; /* NULL: `decoded` is good */
    struct pack_image decoded;

    struct gpu_image *image;
    uint32_t level, layer, row; /* what to upload next */
};

/* What the GPU can take. The caller adds what concerns the texture, and the memory. */
struct image_needs load_gpu_needs(const struct gpu_adapter *adapter, uint32_t kind);

/* Takes a zeroed load. False when memory runs out. */
bool load_start(struct load *load, struct workers *workers, const struct pack_folder *folder,
                const struct pack_file *file, const struct image_needs *needs);
VkResult load_create_image(struct load *load, struct gpu *gpu);
/* Uploads about `*allowance` bytes, and takes them off it. True when the image is whole. */
bool load_upload(struct load *load, struct gpu *gpu, size_t *allowance);
/* At any stage. Destroys `image` unless the caller has taken it, and leaves the load zeroed. */
void load_end(struct load *load, struct workers *workers, struct gpu *gpu);
