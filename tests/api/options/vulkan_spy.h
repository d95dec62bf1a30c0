/* Counts some of d3d8.dll's calls to Vulkan, for options whose effect no picture shows. It stays in
 * place until the process ends, so its tests need TAG_ALONE and TAG_NO_DEVICE. */
#pragma once
#include "harness/api.h"

extern struct vulkan_spy {
    atomic_uint pipelines, object_names, swapchains;
    atomic_bool waits_for_monitor; /* the last swapchain */
} vulkan_spy;

void spy_on_vulkan(struct fixture *t);
