/* A vulkan-1.dll for Wine that makes the driver act as a discrete card with a monitor on Windows.
 * It goes beside the program, with WINEDLLOVERRIDES=vulkan-1=n; display.h has its settings.
 *
 * Frames still reach the window at once. What is modelled is when a monitor would show them, and so
 * when an image comes back: under FIFO one frame is taken at each refresh, and an image is free
 * once its successor is on the screen. As on Windows, a window has one swapchain at a time. */
#include "display.h"

#include "util.h"

#include <math.h>
#include <vulkan/vulkan.h>

#define WRAPPED(X)                             \
    X(GetDeviceProcAddr)                       \
    X(GetPhysicalDeviceProperties)             \
    X(GetPhysicalDeviceProperties2)            \
    X(GetPhysicalDeviceFeatures2)              \
    X(EnumerateDeviceExtensionProperties)      \
    X(CreateDevice)                            \
    X(QueueSubmit)                             \
    X(CreateGraphicsPipelines)                 \
    X(CreateWin32SurfaceKHR)                   \
    X(GetPhysicalDeviceSurfaceCapabilitiesKHR) \
    X(CreateSwapchainKHR)                      \
    X(DestroySwapchainKHR)                     \
    X(AcquireNextImageKHR)                     \
    X(QueuePresentKHR)

enum { MAX_EXTENSIONS = 400, MAX_SURFACES = 256, MAX_SWAPCHAINS = 32, REMEMBERED_FRAMES = 16 };

static struct {
#define MEMBER(name) PFN_vk##name name;
    WRAPPED(MEMBER)
} real;

static struct display display = { .least_images = 2 };

static struct surface {
    VkSurfaceKHR handle;
    HWND window;
} surfaces[MAX_SURFACES];

static struct swapchain {
    VkSwapchainKHR handle;
    HWND window; /* NULL once it is retired */
    LONG number;
    bool fifo, stale;
    unsigned images, acquired;
    volatile unsigned presented;
    struct frame {
        double seen_at;
        uint64_t id;
    } frames[REMEMBERED_FRAMES];
} swapchains[MAX_SWAPCHAINS];

__declspec(dllexport) struct display *display_state(void)
{
    return &display;
}

static void count_if_unmasked(void)
{
    enum { X87_MASKS = 0x3f };
    unsigned short x87;
    __asm__ volatile("fnstcw %0" : "=m"(x87));
    if ((x87 & X87_MASKS) != X87_MASKS || (_mm_getcsr() & _MM_MASK_MASK) != _MM_MASK_MASK)
        InterlockedIncrement(&display.unmasked_calls);
}

static bool take_one(volatile LONG *count)
{
    return *count > 0 && InterlockedDecrement(count) >= 0;
}

static void send_message(HWND window)
{
    if (display.sends_messages)
        SendMessageW(window, WM_NULL, 0, 0);
}

static double deadline_after(uint64_t nanoseconds)
{
    return display_now() + (double)nanoseconds / 1e6;
}

/* Sleep is too coarse for the last millisecond. */
static void wait_until(double time)
{
    for (double left; (left = time - display_now()) > 0;)
        Sleep(left > 1.5);
}

/* A structure that is hidden from the driver for one call. */
struct hidden {
    VkBaseOutStructure *before, *structure;
};

static struct hidden hide(void *head, VkStructureType type)
{
    VkBaseOutStructure *before = head;
    while (before->pNext && before->pNext->sType != type)
        before = before->pNext;
    struct hidden hidden = { before, before->pNext };
    if (hidden.structure)
        before->pNext = hidden.structure->pNext;
    return hidden;
}

static void put_back(struct hidden hidden)
{
    hidden.before->pNext = hidden.structure;
}

/* ---- The card ---- */

static void VKAPI_CALL GetPhysicalDeviceProperties(VkPhysicalDevice gpu,
                                                   VkPhysicalDeviceProperties *out)
{
    real.GetPhysicalDeviceProperties(gpu, out);
    out->deviceType = VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU;
}

static void VKAPI_CALL GetPhysicalDeviceProperties2(VkPhysicalDevice gpu,
                                                    VkPhysicalDeviceProperties2 *out)
{
    real.GetPhysicalDeviceProperties2(gpu, out);
    out->properties.deviceType = VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU;
}

static void VKAPI_CALL GetPhysicalDeviceFeatures2(VkPhysicalDevice gpu,
                                                  VkPhysicalDeviceFeatures2 *out)
{
    real.GetPhysicalDeviceFeatures2(gpu, out);
    for (VkBaseOutStructure *next = out->pNext; next; next = next->pNext) {
        if (next->sType == VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PRESENT_ID_FEATURES_KHR)
            ((VkPhysicalDevicePresentIdFeaturesKHR *)next)->presentId = display.present_wait;
        if (next->sType == VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PRESENT_WAIT_FEATURES_KHR)
            ((VkPhysicalDevicePresentWaitFeaturesKHR *)next)->presentWait = display.present_wait;
    }
}

static const VkExtensionProperties acted_extensions[] = {
    { VK_KHR_PRESENT_ID_EXTENSION_NAME, 1 },
    { VK_KHR_PRESENT_WAIT_EXTENSION_NAME, 1 },
};

static bool is_acted(const char *extension)
{
    for (size_t i = 0; i < ARRAY_SIZE(acted_extensions); i++)
        if (strcmp(extension, acted_extensions[i].extensionName) == 0)
            return true;
    return false;
}

static VkResult VKAPI_CALL EnumerateDeviceExtensionProperties(VkPhysicalDevice gpu,
                                                              const char *layer, uint32_t *count,
                                                              VkExtensionProperties *out)
{
    VkExtensionProperties all[MAX_EXTENSIONS];
    uint32_t listed = MAX_EXTENSIONS - ARRAY_SIZE(acted_extensions), total = 0;
    VkResult result = real.EnumerateDeviceExtensionProperties(gpu, layer, &listed, all);
    if (result < VK_SUCCESS)
        return result;
    for (uint32_t i = 0; i < listed; i++)
        if (!is_acted(all[i].extensionName))
            all[total++] = all[i];
    for (size_t i = 0; display.present_wait && i < ARRAY_SIZE(acted_extensions); i++)
        all[total++] = acted_extensions[i];

    *count = out ? MIN(*count, total) : total;
    if (out)
        memcpy(out, all, *count * sizeof *out);
    return *count < total ? VK_INCOMPLETE : VK_SUCCESS;
}

static VkResult VKAPI_CALL CreateDevice(VkPhysicalDevice gpu, const VkDeviceCreateInfo *given,
                                        const VkAllocationCallbacks *allocator, VkDevice *device)
{
    count_if_unmasked();
    const char *names[MAX_EXTENSIONS];
    VkDeviceCreateInfo info = *given;
    info.ppEnabledExtensionNames = names;
    info.enabledExtensionCount = 0;
    for (uint32_t i = 0; i < given->enabledExtensionCount; i++)
        if (!is_acted(given->ppEnabledExtensionNames[i]))
            names[info.enabledExtensionCount++] = given->ppEnabledExtensionNames[i];

    struct hidden id = hide(&info, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PRESENT_ID_FEATURES_KHR);
    struct hidden wait = hide(&info, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PRESENT_WAIT_FEATURES_KHR);
    VkResult result = real.CreateDevice(gpu, &info, allocator, device);
    put_back(wait);
    put_back(id);
    return result;
}

static VkResult VKAPI_CALL QueueSubmit(VkQueue queue, uint32_t count, const VkSubmitInfo *infos,
                                       VkFence fence)
{
    count_if_unmasked();
    return real.QueueSubmit(queue, count, infos, fence);
}

static VkResult VKAPI_CALL CreateGraphicsPipelines(VkDevice device, VkPipelineCache cache,
                                                   uint32_t count,
                                                   const VkGraphicsPipelineCreateInfo *infos,
                                                   const VkAllocationCallbacks *allocator,
                                                   VkPipeline *out)
{
    count_if_unmasked();
    if (take_one(&display.failing_compiles)) {
        for (uint32_t i = 0; i < count; i++)
            out[i] = VK_NULL_HANDLE;
        return VK_ERROR_OUT_OF_DEVICE_MEMORY;
    }
    return real.CreateGraphicsPipelines(device, cache, count, infos, allocator, out);
}

/* ---- The monitor ---- */

static struct surface *find_surface(VkSurfaceKHR handle)
{
    for (size_t i = 0; i < MAX_SURFACES; i++)
        if (surfaces[i].handle == handle)
            return &surfaces[i];
    return NULL;
}

/* VK_NULL_HANDLE finds a vacant one. */
static struct swapchain *find_swapchain(VkSwapchainKHR handle)
{
    for (size_t i = 0; i < MAX_SWAPCHAINS; i++)
        if (swapchains[i].handle == handle)
            return &swapchains[i];
    abort();
}

static bool has_swapchain(HWND window)
{
    for (size_t i = 0; i < MAX_SWAPCHAINS; i++)
        if (swapchains[i].handle && swapchains[i].window == window)
            return true;
    return false;
}

static struct frame *frame_of(struct swapchain *swapchain, unsigned number)
{
    return &swapchain->frames[number % REMEMBERED_FRAMES];
}

static VkResult VKAPI_CALL CreateWin32SurfaceKHR(VkInstance instance,
                                                 const VkWin32SurfaceCreateInfoKHR *info,
                                                 const VkAllocationCallbacks *allocator,
                                                 VkSurfaceKHR *out)
{
    static LONG made;
    VkResult result = real.CreateWin32SurfaceKHR(instance, info, allocator, out);
    if (result != VK_SUCCESS)
        return result;
    struct surface *destroyed = find_surface(*out);
    if (destroyed)
        destroyed->handle = VK_NULL_HANDLE;
    surfaces[InterlockedIncrement(&made) % MAX_SURFACES] = (struct surface){ *out, info->hwnd };
    return VK_SUCCESS;
}

static VkResult VKAPI_CALL GetPhysicalDeviceSurfaceCapabilitiesKHR(VkPhysicalDevice gpu,
                                                                   VkSurfaceKHR surface,
                                                                   VkSurfaceCapabilitiesKHR *out)
{
    VkResult result = real.GetPhysicalDeviceSurfaceCapabilitiesKHR(gpu, surface, out);
    out->minImageCount = display.least_images;
    return result;
}

static VkResult VKAPI_CALL CreateSwapchainKHR(VkDevice device,
                                              const VkSwapchainCreateInfoKHR *given,
                                              const VkAllocationCallbacks *allocator,
                                              VkSwapchainKHR *out)
{
    count_if_unmasked();
    HWND window = find_surface(given->surface)->window;
    send_message(window);
    if (given->oldSwapchain)
        find_swapchain(given->oldSwapchain)->window = NULL;
    if (has_swapchain(window))
        return VK_ERROR_NATIVE_WINDOW_IN_USE_KHR;
    if (take_one(&display.failing_creates))
        return VK_ERROR_INITIALIZATION_FAILED;

    VkSwapchainCreateInfoKHR info = *given;
    info.minImageCount = MAX(info.minImageCount, 3); /* the least on X11 */
    VkResult result = real.CreateSwapchainKHR(device, &info, allocator, out);
    if (result != VK_SUCCESS)
        return result;
    display.image_usage = info.imageUsage;
    *find_swapchain(VK_NULL_HANDLE) = (struct swapchain){
        .handle = *out,
        .window = window,
        .number = InterlockedIncrement(&display.swapchains),
        .fifo = info.presentMode >= VK_PRESENT_MODE_FIFO_KHR,
        .images = given->minImageCount,
    };
    return VK_SUCCESS;
}

static void VKAPI_CALL DestroySwapchainKHR(VkDevice device, VkSwapchainKHR handle,
                                           const VkAllocationCallbacks *allocator)
{
    if (handle) {
        struct swapchain *swapchain = find_swapchain(handle);
        send_message(swapchain->window);
        swapchain->handle = VK_NULL_HANDLE;
    }
    real.DestroySwapchainKHR(device, handle, allocator);
}

static VkResult maybe_suboptimal(const struct swapchain *swapchain, VkResult result)
{
    return result == VK_SUCCESS && swapchain->number <= display.suboptimal_to ? VK_SUBOPTIMAL_KHR
                                                                              : result;
}

static double next_image_free_at(struct swapchain *swapchain)
{
    if (swapchain->acquired < swapchain->images)
        return 0;
    unsigned successor = swapchain->acquired - swapchain->images + 1;
    return successor < swapchain->presented ? frame_of(swapchain, successor)->seen_at : INFINITY;
}

static VkResult VKAPI_CALL AcquireNextImageKHR(VkDevice device, VkSwapchainKHR handle,
                                               uint64_t timeout, VkSemaphore semaphore,
                                               VkFence fence, uint32_t *index)
{
    struct swapchain *swapchain = find_swapchain(handle);
    send_message(swapchain->window);
    swapchain->stale |= take_one(&display.stale_acquires);
    if (swapchain->stale)
        return VK_ERROR_OUT_OF_DATE_KHR;

    double free_at = next_image_free_at(swapchain), deadline = deadline_after(timeout);
    wait_until(fmin(free_at, deadline));
    if (free_at > deadline)
        return timeout ? VK_TIMEOUT : VK_NOT_READY;
    VkResult result = real.AcquireNextImageKHR(device, handle, UINT64_MAX, semaphore, fence, index);
    swapchain->acquired += result >= VK_SUCCESS;
    return maybe_suboptimal(swapchain, result);
}

static double next_frame_seen_at(struct swapchain *swapchain)
{
    if (!display.hertz || !swapchain->fifo)
        return display_now();
    double period = 1000.0 / display.hertz;
    double last = swapchain->presented ? frame_of(swapchain, swapchain->presented - 1)->seen_at : 0;
    return fmax(ceil(display_now() / period), round(last / period) + 1) * period;
}

static VkResult VKAPI_CALL QueuePresentKHR(VkQueue queue, const VkPresentInfoKHR *given)
{
    count_if_unmasked();
    struct swapchain *swapchain = find_swapchain(given->pSwapchains[0]);
    send_message(swapchain->window);
    if (display.stall_ms)
        Sleep(InterlockedExchange(&display.stall_ms, 0));

    VkPresentInfoKHR info = *given;
    struct hidden hidden = hide(&info, VK_STRUCTURE_TYPE_PRESENT_ID_KHR);
    VkResult result = real.QueuePresentKHR(queue, &info);
    put_back(hidden);

    const VkPresentIdKHR *id = (const void *)hidden.structure;
    struct frame frame = { next_frame_seen_at(swapchain),
                           id && id->pPresentIds ? id->pPresentIds[0] : 0 };
    *frame_of(swapchain, swapchain->presented) = frame;
    display.seen_at[display.presents % DISPLAY_HISTORY] = frame.seen_at;
    swapchain->presented++;
    InterlockedIncrement(&display.presents);
    return maybe_suboptimal(swapchain, result);
}

/* Infinite until that frame, or a later one, has been presented. */
static double id_seen_at(const struct swapchain *swapchain, uint64_t id)
{
    double seen_at = INFINITY;
    for (size_t i = 0; i < REMEMBERED_FRAMES; i++)
        if (swapchain->frames[i].id >= id)
            seen_at = fmin(seen_at, swapchain->frames[i].seen_at);
    return seen_at;
}

static VkResult VKAPI_CALL WaitForPresentKHR(VkDevice device, VkSwapchainKHR handle, uint64_t id,
                                             uint64_t timeout)
{
    (void)device;
    const struct swapchain *swapchain = find_swapchain(handle);
    for (double deadline = deadline_after(timeout); !swapchain->stale; Sleep(1)) {
        double seen_at = id_seen_at(swapchain, id);
        if (seen_at < INFINITY || display_now() >= deadline) {
            wait_until(fmin(seen_at, deadline));
            return seen_at <= deadline ? VK_SUCCESS : VK_TIMEOUT;
        }
    }
    return VK_ERROR_OUT_OF_DATE_KHR;
}

/* ---- Finding functions ---- */

static PFN_vkVoidFunction VKAPI_CALL GetDeviceProcAddr(VkDevice device, const char *name);

static PFN_vkVoidFunction wrap(const char *name, PFN_vkVoidFunction function)
{
    if (strcmp(name, "vkWaitForPresentKHR") == 0)
        return display.present_wait ? (PFN_vkVoidFunction)WaitForPresentKHR : NULL;
#define WRAP(wrapped)                                   \
    if (function && strcmp(name, "vk" #wrapped) == 0) { \
        real.wrapped = (PFN_vk##wrapped)function;       \
        return (PFN_vkVoidFunction)(wrapped);           \
    }
    WRAPPED(WRAP)
    return function;
}

static PFN_vkVoidFunction VKAPI_CALL GetDeviceProcAddr(VkDevice device, const char *name)
{
    return wrap(name, real.GetDeviceProcAddr(device, name));
}

__declspec(dllexport) PFN_vkVoidFunction VKAPI_CALL
    vkGetInstanceProcAddr(VkInstance instance, const char *name)
{
    static PFN_vkGetInstanceProcAddr wine_entry;
    if (!wine_entry)
        wine_entry =
            (void *)GetProcAddress(LoadLibraryA("winevulkan.dll"), "vkGetInstanceProcAddr");
    return wrap(name, wine_entry(instance, name));
}
