/* The process's one Vulkan instance, which every IDirect3D8 shares. */
#pragma once
#include "gpu.h"

#include <windows.h>

enum { MAX_ADAPTERS = 16, DYNAMIC_STATE_EXTENSION_COUNT = 3 };

struct gpu_instance {
    HMODULE library;
    VkInstance handle;
    uint32_t users;
    bool has_surfaces, debug_names;
    struct gpu_adapter adapters[MAX_ADAPTERS];
    uint32_t adapter_count;
};

/* The structures behind gpu_features.dynamic_state, for asking and for enabling. */
struct dynamic_state_features {
    VkPhysicalDeviceExtendedDynamicStateFeaturesEXT depth_stencil;
    VkPhysicalDeviceExtendedDynamicState3FeaturesEXT blending;
    VkPhysicalDeviceVertexInputDynamicStateFeaturesEXT vertex_input;
};

extern const char *const dynamic_state_extensions[DYNAMIC_STATE_EXTENSION_COUNT];

/* Switches on what we use, links the structures, and returns the first. */
void *dynamic_state_features_chain(struct dynamic_state_features *features);
/* False, with the reason in the log, for a GPU that cannot be used. */
bool adapter_describe(const struct gpu_instance *instance, VkPhysicalDevice handle,
                      struct gpu_adapter *adapter);
bool extension_listed(const VkExtensionProperties *list, uint32_t count, const char *name);
