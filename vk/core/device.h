/* The gpu object: the parts that each file of vk/ keeps, and how they all call Vulkan. */
#pragma once
#include "batch.h"
#include "draw/compiler.h"
#include "draw/layouts.h"
#include "draw/pass.h"
#include "draw/recorder.h"
#include "draw/texture_sets.h"
#include "log.h"
#include "memory.h"
#include "present/quad.h"
#include "transient.h"

#include <stdatomic.h>
#include <volk.h>

struct gpu {
    struct recorder recorder;
    struct transient transient;
    struct pass pass;
    struct hash_table render_passes;
    struct batches batches;
    struct layouts layouts;
    struct texture_sets texture_sets;
    struct compiler compiler;
    struct gpu_program *quad_program;
    struct pools pools;
    struct swapchain *swapchains;
    struct memory download;
    uint32_t image_count, last_image_id;

    const struct gpu_adapter *adapter;
    VkDevice device;
    VkQueue queue; /* the submitting worker's, unless it has been drained */
    atomic_bool lost;
    struct VolkDeviceTable vk;
};

/* Calls a function of the device, and logs its failure. */
#define VK_CALL(gpu, function, ...)                                                             \
    __extension__({                                                                             \
        VkResult called_ = (gpu)->vk.function((gpu)->device, __VA_ARGS__);                      \
        called_ < 0 ? REFUSE(called_, #function " failed: %s", result_name(called_)) : called_; \
    })

/* Vulkan leaves the handle undefined on failure; this leaves it null. */
#define VK_CREATE(gpu, function, info, out)                          \
    __extension__({                                                  \
        VkResult created_ = VK_CALL(gpu, function, info, NULL, out); \
        if (created_ != VK_SUCCESS)                                  \
            *(out) = VK_NULL_HANDLE;                                 \
        created_;                                                    \
    })

/* A command buffer that could not be begun takes no commands, and that loses the device. */
#define VK_RECORD(gpu, function, ...) \
    (UNLIKELY((gpu)->lost) ? (void)0 : (gpu)->vk.function(__VA_ARGS__))

#define VK_DESTROY(gpu, function, handle) \
    ((handle) ? (gpu)->vk.function((gpu)->device, handle, NULL) : (void)0)

/* Returns a failure to the caller, which destroys whatever has been made so far. */
#define VK_TRY(call)              \
    do {                          \
        VkResult tried_ = (call); \
        if (tried_ != VK_SUCCESS) \
            return tried_;        \
    } while (0)

const char *result_name(VkResult result);
/* For calls that there is no going on without: a failure loses the device. True on success. */
bool gpu_require(struct gpu *gpu, VkResult result, const char *what);

/* For debuggers. They do nothing unless the instance was asked for names. */
void debug_name(const struct gpu *gpu, VkObjectType type, uint64_t handle, const char *name);
void debug_label(const struct gpu *gpu, VkCommandBuffer commands, const char *label);
