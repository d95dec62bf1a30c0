/* Watches some of d3d8.dll's calls to Vulkan, for effects that no picture shows. It stays in place
 * until the process ends, so its tests need TAG_ALONE and TAG_NO_DEVICE. */
#pragma once
#include "api.h"

#include <vulkan/vulkan_core.h>

extern struct vulkan_spy {
    atomic_uint pipelines, destroyed_pipelines, pipeline_binds, object_names, swapchains;
    atomic_uint compiling;                              /* calls that have yet to return */
    atomic_bool waits_for_monitor;                      /* the last swapchain */
    char device_name[VK_MAX_PHYSICAL_DEVICE_NAME_SIZE]; /* of the last device */
    bool has_catalogue; /* that device was asked for descriptor indexing */

    /* A test may set these. They run on whichever thread calls the driver. */
    void (*disguise)(VkPhysicalDeviceProperties *properties);
    void (*before_pipeline)(void), (*before_present)(void), (*before_surface_goes)(void);
} vulkan_spy;

void spy_on_vulkan(struct fixture *t);
