#include "compose.h"

#include "core/copy.h"
#include "gdi.h"

/* What a window shows, without overlays. A swapchain replaces the whole window, so a frame that is
 * to leave some of it alone is drawn here first. */
struct canvas {
    struct canvas *next;
    HWND window;
    struct gpu_image *image;
};

/* ---- Layers ---- */

/* A swapchain's size can differ from the client area's, where the system scales the window. */
static RECT in_target(RECT rect, SIZE client, const struct gpu_image *target)
{
    int width = (int)target->desc.width, height = (int)target->desc.height;
    if (width == client.cx && height == client.cy)
        return rect;
    return (RECT){ MulDiv(rect.left, width, client.cx), MulDiv(rect.top, height, client.cy),
                   MulDiv(rect.right, width, client.cx), MulDiv(rect.bottom, height, client.cy) };
}

static RECT visible_part(RECT rect, SIZE size)
{
    RECT visible;
    IntersectRect(&visible, &rect, &(RECT){ 0, 0, size.cx, size.cy });
    return visible;
}

static bool covers(RECT rect, SIZE size)
{
    return rect.left <= 0 && rect.top <= 0 && rect.right >= size.cx && rect.bottom >= size.cy;
}

/* A copy needs no pipeline, and is what a software driver does fastest. */
VkResult compose_picture(struct composer *composer, const struct gpu_layer *layer, SIZE client,
                         struct gpu_image *target)
{
    RECT to = in_target(layer->destination, client, target);
    RECT visible = visible_part(to, (SIZE){ (LONG)target->desc.width, (LONG)target->desc.height });
    if (IsRectEmpty(&visible) || IsRectEmpty(&layer->source))
        return VK_SUCCESS;
    if (layer->pass_count || !EqualRect(&visible, &to))
        return passes_run(&composer->passes, layer, target, to, false);
    struct gpu_region source = layer_region(layer);
    struct gpu_region destination = layer_region(&(struct gpu_layer){ target, .source = to });
    /* The filter of a blit reaches past the edge of its source. */
    bool bleeds = layer->smooth && !same_physical_size(&destination, &source) &&
                  !covers(layer->source, (SIZE){ (LONG)layer->image->desc.width,
                                                 (LONG)layer->image->desc.height });
    if (bleeds)
        return passes_run(&composer->passes, layer, target, to, false);
    copy_filtered(composer->gpu, &destination, &source, layer->smooth);
    return VK_SUCCESS;
}

/* A window that is made smaller than the game's picture need not stutter: a blit shrinks that well
 * enough until the workers have time. A software driver compiles at the draw anyway. */
static bool blit_stands_in(struct composer *composer, const struct gpu_layer *picture,
                           const struct gpu_image *target)
{
    struct quads *quads = composer->passes.quads;
    return picture->pass_count == 1 && picture->passes[0].kind == GPU_PASS_AVERAGE &&
           picture->image->desc.scale == 1 && !composer->gpu->device.adapter->features.software &&
           !quad_expect(quads, quads->average, target->desc.format, false);
}

static VkResult put_layers(struct composer *composer, const struct gpu_layer *picture,
                           const struct gpu_frame *frame, SIZE client, struct gpu_image *target)
{
    if (!covers(picture->destination, client))
        image_fill(composer->gpu, target, 1);
    struct gpu_layer layer = *picture;
    if (blit_stands_in(composer, picture, target))
        layer.pass_count = 0;
    VK_TRY(compose_picture(composer, &layer, client, target));
    for (uint32_t i = 1; i < frame->layer_count; i++) {
        const struct gpu_layer *overlay = &frame->layers[i];
        VK_TRY(passes_run(&composer->passes, overlay, target,
                          in_target(overlay->destination, client, target), true));
    }
    return VK_SUCCESS;
}

/* ---- Canvases ---- */

/* Drops that of `window`, or with NULL all; and those whose window is gone. */
static void drop_canvases(struct composer *composer, HWND window)
{
    for (struct canvas **link = &composer->canvases; *link;) {
        struct canvas *canvas = *link;
        if (window && canvas->window != window && IsWindow(canvas->window)) {
            link = &canvas->next;
            continue;
        }
        *link = canvas->next;
        gpu_image_destroy(composer->gpu, canvas->image);
        free(canvas);
    }
}

static struct gpu_image *find_canvas(const struct composer *composer, HWND window, SIZE client)
{
    for (const struct canvas *each = composer->canvases; each; each = each->next)
        if (each->window == window && each->image->desc.width == (uint32_t)client.cx &&
            each->image->desc.height == (uint32_t)client.cy)
            return each->image;
    return NULL;
}

static struct gpu_image *create_canvas(struct composer *composer, HWND window, SIZE client)
{
    struct gpu_image_desc desc = { .format = PICTURE_FORMAT,
                                   .kind = TEXTURE_KIND_2D,
                                   .usage = GPU_USAGE_SAMPLED | GPU_USAGE_TARGET,
                                   .width = client.cx,
                                   .height = client.cy,
                                   .name = "canvas" };
    drop_canvases(composer, window);
    struct canvas *canvas = malloc(sizeof *canvas);
    if (!canvas || image_create(composer->gpu, &desc, &canvas->image) != VK_SUCCESS) {
        free(canvas);
        return NULL;
    }
    canvas->window = window;
    canvas->next = composer->canvases;
    composer->canvases = canvas;
    return canvas->image;
}

void compose_keep(struct composer *composer, const struct gpu_frame *frame, SIZE client)
{
    if (find_canvas(composer, frame->window, client))
        return;
    struct gpu_image *canvas = create_canvas(composer, frame->window, client);
    if (canvas)
        compose_picture(composer, &frame->layers[0], client, canvas);
}

void composer_destroy(struct composer *composer)
{
    drop_canvases(composer, NULL);
    scratch_trim(&composer->passes.scratch, 0);
}

/* ---- Frames ---- */

VkResult compose(struct composer *composer, const struct gpu_frame *frame, SIZE client,
                 struct gpu_image *target)
{
    if (!frame->keep_outside) {
        drop_canvases(composer, frame->window);
        return put_layers(composer, &frame->layers[0], frame, client, target);
    }

    struct gpu_image *canvas = find_canvas(composer, frame->window, client);
    if (!canvas) {
        canvas = create_canvas(composer, frame->window, client);
        if (!canvas)
            return VK_ERROR_OUT_OF_DEVICE_MEMORY;
        gdi_read_window(composer->gpu, frame->window, canvas);
    }
    VK_TRY(compose_picture(composer, &frame->layers[0], client, canvas));
    RECT whole = { 0, 0, client.cx, client.cy };
    struct gpu_layer kept = { canvas, .source = whole, .destination = whole, .smooth = true };
    return put_layers(composer, &kept, frame, client, target);
}

void compose_through_gdi(struct composer *composer, const struct gpu_frame *frame, SIZE client)
{
    RECT area = { 0, 0, client.cx, client.cy };
    if (frame->keep_outside)
        area = visible_part(frame->layers[0].destination, client);
    drop_canvases(composer, frame->window);
    VkExtent3D size = { .width = client.cx, .height = client.cy };
    struct gpu_image *image =
        scratch_take(&composer->passes.scratch, PICTURE_FORMAT, size, NULL, 0);
    if (image && !IsRectEmpty(&area) &&
        put_layers(composer, &frame->layers[0], frame, client, image) == VK_SUCCESS)
        gdi_paint_window(composer->gpu, frame->window, image, area);
}
