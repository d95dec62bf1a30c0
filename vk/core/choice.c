/* Which GPU to take. */
#include "adapter.h"
#include "log.h"

static bool name_contains(const struct gpu_adapter *adapter, const char *wanted)
{
    for (const char *rest = adapter->properties.deviceName; *wanted && *rest; rest++)
        if (_strnicmp(rest, wanted, strlen(wanted)) == 0)
            return true;
    return false;
}

/* Higher is better. The kind of GPU counts before its memory, since an integrated one calls all of
 * the machine's memory its own. */
static uint64_t rank(const struct gpu_adapter *adapter, const char *wanted, bool prefer_cpu)
{
    VkPhysicalDeviceType type = adapter->properties.deviceType;
    uint64_t kind = type == VK_PHYSICAL_DEVICE_TYPE_CPU              ? (prefer_cpu ? 16 : 0)
                    : adapter->layered                               ? 1
                    : type == VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU   ? 4
                    : type == VK_PHYSICAL_DEVICE_TYPE_INTEGRATED_GPU ? 3
                                                                     : 2;
    kind += name_contains(adapter, wanted) ? 8 : 0;
    return kind << 56 | adapter->video_memory >> 8;
}

const struct gpu_adapter *gpu_choose_adapter(const struct gpu_instance *instance,
                                             const char *wanted, bool prefer_cpu)
{
    const struct gpu_adapter *best = instance->adapters;
    for (uint32_t i = 1; i < instance->adapter_count; i++)
        if (rank(&instance->adapters[i], wanted, prefer_cpu) > rank(best, wanted, prefer_cpu))
            best = &instance->adapters[i];

    if (*wanted && !prefer_cpu && !name_contains(best, wanted))
        log_info("No GPU has \"%s\" in its name", wanted);
    for (uint32_t i = 0; i < instance->adapter_count; i++) {
        const struct gpu_adapter *adapter = &instance->adapters[i];
        const VkPhysicalDeviceProperties *about = &adapter->properties;
        log_info("%s: %s, Vulkan %u.%u, driver %u.%u.%u (%#x), %u MiB",
                 adapter == best ? "GPU" : "Other GPU", about->deviceName,
                 VK_API_VERSION_MAJOR(about->apiVersion), VK_API_VERSION_MINOR(about->apiVersion),
                 about->driverVersion >> 22, VK_API_VERSION_MINOR(about->driverVersion),
                 VK_API_VERSION_PATCH(about->driverVersion), about->driverVersion,
                 (unsigned)(adapter->video_memory >> 20));
    }
    return best;
}
