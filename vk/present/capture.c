#include "gpu_capture.h"

#include "core/copy.h"
#include "presenting.h"

struct gpu_capture {
    struct gpu *gpu;
    SIZE size;
    struct memory memory;
    VkFence fence;
};

static VkResult record_copy(struct gpu_capture *capture, const struct gpu_layer *layer)
{
    struct gpu *gpu = capture->gpu;
    struct gpu_image_desc desc = { .format = PICTURE_FORMAT,
                                   .kind = TEXTURE_KIND_2D,
                                   .usage = GPU_USAGE_SAMPLED | GPU_USAGE_TARGET,
                                   .width = capture->size.cx,
                                   .height = capture->size.cy,
                                   .name = "capture" };
    struct gpu_image *image;
    VK_TRY(image_create(gpu, &desc, &image));
    struct gpu_region whole = image_region(image);
    struct gpu_layer unscaled = *layer;
    unscaled.destination = region_rect(&whole);
    VkResult result =
        compose_picture(&presenting_of(gpu)->composer, &unscaled, capture->size, image);
    if (result == VK_SUCCESS)
        copy_to_download(gpu, &whole, &capture->memory);
    gpu_image_destroy(gpu, image);
    return result;
}

static VkResult begin(struct gpu_capture *capture, const struct gpu_layer *layer)
{
    struct gpu *gpu = capture->gpu;
    VkDeviceSize bytes = (VkDeviceSize)capture->size.cx * capture->size.cy * sizeof(uint32_t);
    VkFenceCreateInfo fence = { .sType = VK_STRUCTURE_TYPE_FENCE_CREATE_INFO };
    VK_TRY(memory_create_buffer(&gpu->allocator, MEMORY_DOWNLOAD, bytes, &capture->memory));
    VK_TRY(VK_CREATE(&gpu->device, vkCreateFence, &fence, &capture->fence));
    VK_TRY(record_copy(capture, layer));
    batch_submit(&gpu->batches, VK_NULL_HANDLE);
    /* The batch's own fence will be reset by the game's thread. This one signals after it. */
    VkSubmitInfo nothing = { .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO };
    return queue_submit(&gpu->device, &nothing, capture->fence) ? VK_SUCCESS : VK_ERROR_DEVICE_LOST;
}

struct gpu_capture *gpu_capture_begin(struct gpu *gpu, const struct gpu_layer *layer)
{
    struct gpu_capture *capture = calloc(1, sizeof *capture);
    if (!capture)
        return NULL;
    struct gpu_region source = layer_region(layer);
    RECT area = region_rect(&source);
    capture->gpu = gpu;
    capture->size = (SIZE){ area.right - area.left, area.bottom - area.top };
    if (begin(capture, layer) == VK_SUCCESS)
        return capture;
    gpu_capture_destroy(capture);
    return NULL;
}

const uint32_t *gpu_capture_wait(struct gpu_capture *capture, SIZE *size)
{
    struct gpu *gpu = capture->gpu;
    *size = capture->size;
    bool arrived =
        VK_REQUIRE(&gpu->device, vkWaitForFences, 1, &capture->fence, VK_TRUE, UINT64_MAX) &&
        memory_fetch(&gpu->allocator, &capture->memory) == VK_SUCCESS;
    return arrived ? (const uint32_t *)capture->memory.mapped : NULL;
}

void gpu_capture_destroy(struct gpu_capture *capture)
{
    struct gpu *gpu = capture->gpu;
    if (gpu->device.lost) /* and may still be running the copy */
        queue_wait_idle(&gpu->device);
    VK_DESTROY(&gpu->device, vkDestroyFence, capture->fence);
    memory_destroy(&gpu->allocator, &capture->memory);
    free(capture);
}
