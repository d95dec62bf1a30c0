#include "overlay.h"

#include "rect.h"

static void create_image(struct gpu *gpu, struct overlay *overlay, SIZE size)
{
    struct gpu_image_desc desc = {
        .format = VK_FORMAT_B8G8R8A8_UNORM,
        .kind = TEXTURE_KIND_2D,
        .usage = GPU_USAGE_SAMPLED,
        .width = size.cx,
        .height = size.cy,
        .depth = 1,
        .levels = 1,
        .name = "overlay",
    };
    overlay_destroy(gpu, overlay);
    struct gpu_image *image;
    if (gpu_image_create(gpu, &desc, &image) == VK_SUCCESS)
        *overlay = (struct overlay){ image, size };
}

void overlay_write(struct gpu *gpu, struct overlay *overlay, SIZE size, const uint32_t *pixels)
{
    if (overlay->size.cx != size.cx || overlay->size.cy != size.cy)
        create_image(gpu, overlay, size);
    if (!overlay->image)
        return;

    size_t pitch = size.cx * sizeof *pixels;
    struct gpu_region rows = { .image = overlay->image, .width = size.cx, .depth = 1 };
    for (; rows.y < (uint32_t)size.cy; rows.y += rows.height) {
        rows.height = MIN(size.cy - rows.y, GPU_MAX_WRITE / pitch);
        memcpy(gpu_image_write(gpu, &rows, rows.height * pitch), pixels + rows.y * size.cx,
               rows.height * pitch);
    }
}

void overlay_destroy(struct gpu *gpu, struct overlay *overlay)
{
    if (overlay->image)
        gpu_image_destroy(gpu, overlay->image);
    *overlay = (struct overlay){ 0 };
}

void overlay_add_layer(const struct overlay *overlay, RECT destination, struct gpu_frame *frame)
{
    if (overlay->image)
        frame->layers[frame->layer_count++] = (struct gpu_layer){
            .image = overlay->image,
            .source = rect_of_size(overlay->size),
            .destination = destination,
        };
}
