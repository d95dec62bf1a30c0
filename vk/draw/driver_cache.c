/* The driver's compiled code, to and from a block of bytes. */
#include "drawing.h"

/* Drivers must check the header themselves, but some are known to crash instead. */
static bool made_by_this_driver(const struct gpu *gpu, const void *data, size_t size)
{
    const VkPhysicalDeviceProperties *properties = &gpu->device.adapter->properties;
    VkPipelineCacheHeaderVersionOne header;
    if (size < sizeof header)
        return false;
    memcpy(&header, data, sizeof header);
    return header.headerVersion == VK_PIPELINE_CACHE_HEADER_VERSION_ONE &&
           header.vendorID == properties->vendorID && header.deviceID == properties->deviceID &&
           memcmp(header.pipelineCacheUUID, properties->pipelineCacheUUID, VK_UUID_SIZE) == 0;
}

void gpu_load_driver_cache(struct gpu *gpu, const void *data, size_t size)
{
    VkPipelineCacheCreateInfo info = { .sType = VK_STRUCTURE_TYPE_PIPELINE_CACHE_CREATE_INFO };
    if (made_by_this_driver(gpu, data, size)) {
        info.initialDataSize = size;
        info.pInitialData = data;
    }
    VK_CREATE(&gpu->device, vkCreatePipelineCache, &info, &drawing_of(gpu)->compiler.cache);
}

void *gpu_save_driver_cache(struct gpu *gpu, size_t limit, size_t *size)
{
    VkPipelineCache cache = drawing_of(gpu)->compiler.cache;
    if (!cache || VK_CALL(&gpu->device, vkGetPipelineCacheData, cache, size, NULL) < 0 || !*size)
        return NULL;
    /* Given less room than it asked for, a driver still writes a valid cache. */
    *size = MIN(*size, limit);
    void *data = malloc(*size);
    if (data && VK_CALL(&gpu->device, vkGetPipelineCacheData, cache, size, data) >= 0)
        return data;
    free(data);
    return NULL;
}
