/* What each GPU can do. Call these with floating-point exceptions masked. */
#pragma once
#include "instance.h"

/* False, with the reason in the log, for a GPU that cannot be used. */
bool adapter_describe(const struct gpu_instance *instance, VkPhysicalDevice handle,
                      struct gpu_adapter *adapter);
/* With one queue, and all of adapter->features switched on. */
VkResult adapter_create_device(const struct gpu_adapter *adapter, VkDevice *out);
bool extension_listed(const VkExtensionProperties *list, uint32_t count, const char *name);
