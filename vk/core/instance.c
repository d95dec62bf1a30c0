/* Loading Vulkan, and finding the GPUs. */
#include "instance.h"

#include "adapter.h"
#include "driver.h"
#include "host_process.h"

#ifdef _WIN64
#define WHAT_TO_INSTALL                                                                          \
    "Install a 64-bit Vulkan 1.1 driver: on Windows the current graphics driver from the GPU's " \
    "maker, on Linux mesa-vulkan-drivers and libvulkan1, or NVIDIA's driver."
#else
#define WHAT_TO_INSTALL                                                                          \
    "Install a 32-bit Vulkan 1.1 driver: on Windows the current graphics driver from the GPU's " \
    "maker, on Linux mesa-vulkan-drivers:i386 and libvulkan1:i386, or NVIDIA's 32-bit libraries."
#endif

/* Nothing is loaded or unloaded under this lock, since a caller may hold the loader's. */
static SRWLOCK shared_lock = SRWLOCK_INIT;
static struct gpu_instance *shared;

static const char *load_library(struct gpu_instance *instance)
{
    instance->library = LoadLibraryW(L"vulkan-1.dll");
    if (!instance->library)
        return "vulkan-1.dll is missing";
    FARPROC entry = GetProcAddress(instance->library, "vkGetInstanceProcAddr");
    if (!entry)
        return "vulkan-1.dll is not a Vulkan loader";
    volkInitializeCustom((PFN_vkGetInstanceProcAddr)(void (*)(void))entry);
    if (!vkCreateInstance || !vkEnumerateInstanceExtensionProperties)
        return "Vulkan has no driver";
    uint32_t version = VK_API_VERSION_1_0;
    if (vkEnumerateInstanceVersion && vkEnumerateInstanceVersion(&version) != VK_SUCCESS)
        return "Vulkan has no driver";
    return version < VK_API_VERSION_1_1 ? "Vulkan is older than 1.1" : NULL;
}

static const char *create_handle(struct gpu_instance *instance, bool debug_names)
{
    uint32_t count = 0;
    vkEnumerateInstanceExtensionProperties(NULL, &count, NULL);
    VkExtensionProperties *offered = calloc(count + 1, sizeof *offered);
    if (!offered)
        return "memory ran out";
    if (vkEnumerateInstanceExtensionProperties(NULL, &count, offered) < 0)
        count = 0;
    instance->has_surfaces = extension_listed(offered, count, VK_KHR_WIN32_SURFACE_EXTENSION_NAME);
    instance->has_surface_queries =
        instance->has_surfaces &&
        extension_listed(offered, count, VK_KHR_GET_SURFACE_CAPABILITIES_2_EXTENSION_NAME);
    bool portability =
        extension_listed(offered, count, VK_KHR_PORTABILITY_ENUMERATION_EXTENSION_NAME);
    instance->debug_names =
        debug_names && extension_listed(offered, count, VK_EXT_DEBUG_UTILS_EXTENSION_NAME);
    free(offered);

    const char *extensions[5];
    VkApplicationInfo application = { .sType = VK_STRUCTURE_TYPE_APPLICATION_INFO,
                                      .pEngineName = "Octavo",
                                      .apiVersion = VK_API_VERSION_1_1 };
    VkInstanceCreateInfo info = { .sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
                                  .pApplicationInfo = &application,
                                  .ppEnabledExtensionNames = extensions };
    if (instance->has_surfaces) {
        extensions[info.enabledExtensionCount++] = VK_KHR_SURFACE_EXTENSION_NAME;
        extensions[info.enabledExtensionCount++] = VK_KHR_WIN32_SURFACE_EXTENSION_NAME;
    }
    if (instance->has_surface_queries)
        extensions[info.enabledExtensionCount++] = VK_KHR_GET_SURFACE_CAPABILITIES_2_EXTENSION_NAME;
    /* Without this, the loader hides drivers that fall short of Vulkan, such as MoltenVK. */
    if (portability) {
        extensions[info.enabledExtensionCount++] = VK_KHR_PORTABILITY_ENUMERATION_EXTENSION_NAME;
        info.flags = VK_INSTANCE_CREATE_ENUMERATE_PORTABILITY_BIT_KHR;
    }
    if (instance->debug_names)
        extensions[info.enabledExtensionCount++] = VK_EXT_DEBUG_UTILS_EXTENSION_NAME;

    VkInstance handle;
    if (vkCreateInstance(&info, NULL, &handle) != VK_SUCCESS)
        return "Vulkan has no driver";
    instance->handle = handle;
    volkLoadInstanceOnly(handle);
    return NULL;
}

static const char *find_adapters(struct gpu_instance *instance)
{
    VkPhysicalDevice handles[MAX_ADAPTERS];
    uint32_t count = MAX_ADAPTERS;
    if (vkEnumeratePhysicalDevices(instance->handle, &count, handles) < 0)
        count = 0;
    for (uint32_t i = 0; i < count; i++)
        if (adapter_describe(instance, handles[i], &instance->adapters[instance->adapter_count]))
            instance->adapter_count++;
    return instance->adapter_count ? NULL : "Vulkan has no usable GPU";
}

static void unload(struct gpu_instance *instance)
{
    if (instance->handle)
        vkDestroyInstance(instance->handle, NULL);
    if (instance->library)
        FreeLibrary(instance->library);
    free(instance);
}

static struct gpu_instance *load(bool debug_names)
{
    struct gpu_instance *instance = calloc(1, sizeof *instance);
    if (!instance)
        return GIVE_UP(NULL, "out of memory");
    const char *failure = load_library(instance);
    if (!failure)
        failure = create_handle(instance, debug_names);
    if (!failure)
        failure = find_adapters(instance);
    if (!failure)
        return instance;
    log_info("Cannot start: %s. " WHAT_TO_INSTALL, failure);
    unload(instance);
    return NULL;
}

/* Adds a user to the shared instance. If there is none, `fresh` becomes it, and may be NULL. */
static struct gpu_instance *share(struct gpu_instance *fresh)
{
    AcquireSRWLockExclusive(&shared_lock);
    struct gpu_instance *instance = shared = shared ? shared : fresh;
    if (instance)
        instance->users++;
    ReleaseSRWLockExclusive(&shared_lock);
    return instance;
}

struct gpu_instance *gpu_instance_create(bool debug_names)
{
    if (process_is_ending())
        return NULL;
    struct gpu_instance *instance = share(NULL);
    if (instance)
        return instance;
    FPU_MASKED;
    struct gpu_instance *fresh = load(debug_names);
    instance = share(fresh);
    if (fresh && instance != fresh)
        unload(fresh);
    return instance;
}

void gpu_instance_destroy(struct gpu_instance *instance)
{
    if (!instance || process_is_ending())
        return;
    AcquireSRWLockExclusive(&shared_lock);
    bool last = --instance->users == 0;
    if (last)
        shared = NULL;
    ReleaseSRWLockExclusive(&shared_lock);
    FPU_MASKED;
    if (last)
        unload(instance);
}
