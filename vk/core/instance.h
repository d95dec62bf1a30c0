/* The process's one Vulkan instance, which every IDirect3D8 shares. */
#pragma once
#include "gpu.h"

#include <windows.h>

enum { MAX_ADAPTERS = 16 };

struct gpu_instance {
    HMODULE library;
    VkInstance handle;
    uint32_t users;
    bool has_surfaces, has_surface_queries, debug_names;
    struct gpu_adapter adapters[MAX_ADAPTERS];
    uint32_t adapter_count;
};
