/* Vulkan adapters, devices and images: what vk/ offers besides drawing and presenting.
 *
 * Ownership: an instance outlives its gpus, and a gpu its images and buffers. Destroying anything
 *            is safe at any time: vk/ keeps it until the GPU has finished with it.
 * Order:     commands take effect in the order of the calls. Only reads wait for the GPU.
 * Loss:      once the device is lost, commands are dropped and reads fail, but nothing blocks.
 * Threads:   no lock inside. Any thread may call, one at a time per gpu.
 * Errors:    logged where they arise. */
#pragma once
#include "shader_interface.h"
#include "util.h"

#include <vulkan/vulkan_core.h>

struct gpu_instance;
struct gpu;
struct gpu_image;

/* ---- Adapters ---- */

/* What may be missing from a GPU. Each has a fallback. */
struct gpu_features {
    bool software; /* it is a CPU, whose costs are not a GPU's */
    bool anisotropy;
    bool depth_clamp;
    bool large_points;
    bool block_compression;
    bool geometry_stage;     /* else the CPU makes triangles of lines */
    bool multi_draw;         /* else draws merge only as instances */
    bool catalogue;          /* else other textures or pixel uniforms end a multi-draw */
    bool patches;            /* else the driver's own copies rewrite textures */
    bool full_indices;       /* else they end at 2^24 */
    bool fans;               /* else they become lists */
    bool lod_bias;           /* else it is ignored */
    bool present_wait;       /* else acquiring images ahead tells when a frame was seen */
    bool exclusive_choice;   /* the driver can be told to keep out of exclusive fullscreen */
    bool portability_subset; /* it falls short of Vulkan, and says where */
    bool non_seamless_cubes; /* else samplers filter across the edges of a cube */
    bool swapchain;          /* else pictures go through GDI */
    bool texture_indexing;   /* else the interpreter has code for each stage */
    bool interpreter;        /* there are enough textures and varyings for it */
    bool dynamic_state;      /* vertex input, culling, depth, stencil and blending */
    bool dynamic_sample_mask;
    bool libraries; /* else two threads cannot share the work on one pipeline */
};

enum { VENDOR_AMD = 0x1002 };

struct gpu_adapter {
    const struct gpu_instance *instance;
    VkPhysicalDevice handle;
    VkPhysicalDeviceProperties properties;
    struct gpu_features features;
    bool layered; /* on Direct3D 12 */
    uint64_t video_memory;
    uint32_t queue_family;
};

enum gpu_usage {
    GPU_USAGE_SAMPLED = 1, /* colour formats: with linear filtering */
    GPU_USAGE_TARGET = 2,  /* colour, with blending, or depth, as the format says */
};

/* Loads Vulkan. NULL when there is no usable GPU; the log then says what to install. */
struct gpu_instance *gpu_instance_create(bool debug_names);
/* Unloads Vulkan with the last instance. Accepts NULL. */
void gpu_instance_destroy(struct gpu_instance *instance);
/* The GPU whose name contains `wanted` (may be empty), or else the one that a player would want.
 * `prefer_cpu` puts a software driver first. Logs the choice. Never NULL. */
const struct gpu_adapter *gpu_choose_adapter(const struct gpu_instance *instance,
                                             const char *wanted, bool prefer_cpu);
bool gpu_format_supported(const struct gpu_adapter *adapter, VkFormat format, uint32_t usage);
/* The sample counts of a target format: bit value N is set for N samples. */
uint32_t gpu_sample_counts(const struct gpu_adapter *adapter, VkFormat format);
/* `wanted`, rounded up to a count that the GPU has, or down to its highest. 0 means 1. */
uint32_t gpu_physical_samples(const struct gpu_adapter *adapter, VkFormat format, uint32_t wanted);

/* ---- Devices ---- */

struct gpu_statistics {
    uint64_t draws, merged_draws; /* asked for, and given to Vulkan; both since creation */
    uint64_t memory;              /* bytes allocated from Vulkan */
    uint32_t pipelines, compiling;
};

VkResult gpu_create(const struct gpu_adapter *adapter, struct gpu **out);
/* Waits for the GPU and for running jobs. While the process ends, it does nothing. Accepts NULL. */
void gpu_destroy(struct gpu *gpu);

bool gpu_is_lost(const struct gpu *gpu);
/* Between frames: takes back what the GPU has finished with, without waiting. */
void gpu_collect(struct gpu *gpu);
/* Waits for all work, and gives back the memory of all that was destroyed. */
void gpu_reclaim(struct gpu *gpu);
struct gpu_statistics gpu_statistics(const struct gpu *gpu);

/* ---- Images ----
 *
 * Sizes and regions are logical, as the game sees them. A target's physical size and sample count
 * may be higher; writes, reads and copies scale and resolve as needed. */

struct gpu_image_desc {
    VkFormat format;
    VkComponentMapping swizzle; /* applies to sampling only */
    uint32_t kind;              /* TEXTURE_KIND_* */
    uint32_t usage;             /* enum gpu_usage */
    uint32_t width, height, depth, levels;
    uint32_t samples; /* as gpu_physical_samples takes them */
    float scale;      /* physical size over logical size; 0 means 1 */
    const char *name; /* for debuggers; only read during creation */
};

struct gpu_region {
    struct gpu_image *image;
    uint32_t level, face;
    uint32_t x, y, z;
    uint32_t width, height, depth;
};

enum { GPU_MAX_WRITE = 512 << 10 };

/* Targets start as zeroes. Other images must be written before they are read. */
VkResult gpu_image_create(struct gpu *gpu, const struct gpu_image_desc *desc,
                          struct gpu_image **out);
/* Accepts NULL. */
void gpu_image_destroy(struct gpu *gpu, struct gpu_image *image);
/* Returns `size` bytes, at most GPU_MAX_WRITE, to fill with the region's tightly packed texels
 * before the next call on this gpu. Never NULL. Write only: the memory may be uncached. */
void *gpu_image_write(struct gpu *gpu, const struct gpu_region *region, size_t size);
/* By the numbers of conversion.h. */
struct gpu_conversion {
    uint32_t kind, texel_bytes; /* of the source, or of a pair of its texels */
    uint32_t from[4], to[4];    /* the channels' fields */
    float scales[4];            /* from the one to the other */
};

/* As gpu_image_write, for texels that the GPU then converts. NULL if it cannot just now. */
void *gpu_image_convert(struct gpu *gpu, const struct gpu_region *region, size_t size,
                        const struct gpu_conversion *conversion);
/* Waits for the region's tightly packed texels, `size` bytes. They last until the next read. */
VkResult gpu_image_read(struct gpu *gpu, const struct gpu_region *region, size_t size,
                        const void **texels);
/* Between colour images. The regions do not overlap, and are of one size and format unless both
 * images are targets. */
VkResult gpu_image_copy(struct gpu *gpu, const struct gpu_region *to,
                        const struct gpu_region *from);
