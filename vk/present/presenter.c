/* From a frame's layers to one picture, and that picture to a swapchain or GDI. */
#include "core/device.h"
#include "core/image.h"
#include "gpu_present.h"

static const VkFormat canvas_format = VK_FORMAT_B8G8R8A8_UNORM;

struct gpu_presenter {
    struct gpu *gpu;
    struct gpu_image *canvas; /* of the window's size; only for what one blit cannot show */
};

struct gpu_presenter *gpu_presenter_create(struct gpu *gpu)
{
    struct gpu_presenter *presenter = calloc(1, sizeof *presenter);
    if (!presenter)
        return NULL;
    presenter->gpu = gpu;
    /* A fade or a cursor may come at any moment. A software driver compiles at the draw anyway. */
    if (!gpu->adapter->features.software)
        quad_expect(gpu, canvas_format);
    return presenter;
}

/* Destroys the swapchains of `owner`, which may be NULL, and those whose window is gone. */
static void sweep(struct gpu *gpu, const struct gpu_presenter *owner)
{
    for (struct swapchain **link = &gpu->swapchains; *link;) {
        struct swapchain *swapchain = *link;
        if (swapchain->owner != owner && IsWindow(swapchain->window)) {
            link = &swapchain->next;
            continue;
        }
        *link = swapchain->next;
        swapchain_release(gpu, swapchain);
        free(swapchain);
    }
}

void gpu_presenter_destroy(struct gpu_presenter *presenter)
{
    if (!presenter)
        return;
    sweep(presenter->gpu, presenter);
    gpu_image_destroy(presenter->gpu, presenter->canvas);
    free(presenter);
}

static struct swapchain *find_swapchain(struct gpu *gpu, HWND window)
{
    for (struct swapchain *each = gpu->swapchains; each; each = each->next)
        if (each->window == window)
            return each;
    sweep(gpu, NULL);
    struct swapchain *swapchain = calloc(1, sizeof *swapchain);
    if (swapchain) {
        swapchain->window = window;
        swapchain->next = gpu->swapchains;
        gpu->swapchains = swapchain;
    }
    return swapchain;
}

static void source_corners(const struct gpu_layer *layer, VkOffset3D corners[2])
{
    const RECT *source = &layer->source;
    region_corners(&(struct gpu_region){ layer->image, .x = source->left, .y = source->top,
                                         .width = source->right - source->left,
                                         .height = source->bottom - source->top },
                   corners);
}

static bool make_canvas(struct gpu_presenter *presenter, const RECT *client)
{
    const struct gpu_image *canvas = presenter->canvas;
    struct gpu_image_desc desc = {
        canvas_format,          .kind = TEXTURE_KIND_2D,  .usage = GPU_USAGE_TARGET,
        .width = client->right, .height = client->bottom, .name = "canvas"
    };
    if (canvas && canvas->desc.width == desc.width && canvas->desc.height == desc.height)
        return true;
    gpu_image_destroy(presenter->gpu, presenter->canvas);
    return gpu_image_create(presenter->gpu, &desc, &presenter->canvas) == VK_SUCCESS;
}

static bool compose(struct gpu_presenter *presenter, const struct gpu_frame *frame,
                    const RECT *client, bool covered)
{
    if (!make_canvas(presenter, client))
        return false;
    if (!covered)
        image_fill(presenter->gpu, presenter->canvas, 1);
    for (uint32_t i = 0; i < frame->layer_count; i++) {
        const struct gpu_layer *layer = &frame->layers[i];
        VkOffset3D corners[2];
        source_corners(layer, corners);
        struct quad quad = {
            .image = layer->image,
            .ramp = i == 0 ? frame->gamma : NULL,
            .source = { corners[0].x, corners[0].y, corners[1].x, corners[1].y },
            .destination = layer->destination,
            .smooth = layer->smooth,
            .blend = i > 0,
        };
        if (quad_draw(presenter->gpu, presenter->canvas, &quad) != VK_SUCCESS)
            return false;
    }
    return true;
}

static void show_through_gdi(struct gpu_presenter *presenter, HWND window, const RECT *area)
{
    LONG width = area->right - area->left;
    LONG height = area->bottom - area->top;
    struct gpu_region region = { presenter->canvas, .x = area->left, .y = area->top, .width = width,
                                 .height = height };
    const void *texels;
    if (gpu_image_read(presenter->gpu, &region, (size_t)width * height * 4, &texels) != VK_SUCCESS)
        return;

    BITMAPINFO top_down = { .bmiHeader = { sizeof(BITMAPINFOHEADER), width, -height, 1, 32,
                                           BI_RGB } };
    HDC context = GetDC(window);
    if (!context)
        return;
    SetDIBitsToDevice(context, area->left, area->top, width, height, 0, 0, 0, height, texels,
                      &top_down, DIB_RGB_COLORS);
    ReleaseDC(window, context);
}

/* A swapchain's size can differ from the client area's, where the system scales the window. */
static void show_in_swapchain(struct gpu *gpu, struct swapchain *swapchain,
                              const struct gpu_layer *layer)
{
    struct swapchain_blit blit = { swapchain, layer->image->handle, layer->image->desc.format,
                                   .filter = layer->smooth ? VK_FILTER_LINEAR : VK_FILTER_NEAREST };
    const RECT *to = &layer->destination;
    int width = (int)swapchain->extent.width;
    int height = (int)swapchain->extent.height;
    source_corners(layer, blit.source);
    blit.destination[0] = (VkOffset3D){ MulDiv(to->left, width, swapchain->client.cx),
                                        MulDiv(to->top, height, swapchain->client.cy), 0 };
    blit.destination[1] = (VkOffset3D){ MulDiv(to->right, width, swapchain->client.cx),
                                        MulDiv(to->bottom, height, swapchain->client.cy), 1 };
    gpu->batches.current->blit = blit;
}

static void show(struct gpu_presenter *presenter, const struct gpu_frame *frame, const RECT *client)
{
    struct gpu *gpu = presenter->gpu;
    const struct gpu_layer *picture = &frame->layers[0];
    RECT visible;
    struct swapchain *swapchain = find_swapchain(gpu, frame->window);
    if (!swapchain)
        return;
    swapchain->owner = presenter;
    if (!IntersectRect(&visible, &picture->destination, client) || IsRectEmpty(&picture->source))
        return;

    /* A swapchain always replaces the whole window. */
    bool covered = EqualRect(&visible, client);
    if (frame->keep_outside && !covered) {
        swapchain_release(gpu, swapchain);
        swapchain->through_gdi = true;
    }
    swapchain_update(gpu, swapchain, (SIZE){ client->right, client->bottom }, frame->vsync);
    if (swapchain->handle && frame->layer_count == 1 && !frame->gamma &&
        EqualRect(&visible, &picture->destination)) {
        show_in_swapchain(gpu, swapchain, picture);
        return;
    }

    if (!compose(presenter, frame, client, covered))
        return;
    if (swapchain->handle)
        show_in_swapchain(gpu, swapchain,
                          &(struct gpu_layer){ presenter->canvas, *client, *client, true });
    else if (swapchain->through_gdi)
        show_through_gdi(presenter, frame->window, frame->keep_outside ? &visible : client);
}

void gpu_present(struct gpu_presenter *presenter, const struct gpu_frame *frame)
{
    RECT client;
    if (!gpu_is_lost(presenter->gpu) && GetClientRect(frame->window, &client) &&
        !IsRectEmpty(&client) && !IsIconic(frame->window))
        show(presenter, frame, &client);
    batch_submit(presenter->gpu);
}
