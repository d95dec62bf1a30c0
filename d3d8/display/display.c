#include "display.h"

#include "rect.h"

#include <math.h>

void display_init(struct display *display, struct resources *resources,
                  const struct screen_desc *screen)
{
    display->options = resources->options;
    display->resources = resources;
    screen_init(&display->screen, screen);
    gamma_init(&display->gamma);
}

/* As many of the game's pixels as fill the window beside its picture, rounded up. */
static uint32_t wanted_margin(const struct screen *screen, const struct chain_desc *desc)
{
    RECT client;
    if (!screen->options->widescreen || !screen_is_forced(screen) ||
        !size_equal(screen->view.shape, chain_desc_size(desc)) ||
        !GetClientRect(screen->window, &client))
        return 0;
    RECT picture = rect_fit(screen->view.shape, client, picture_scaling(screen->options));
    LONG bar = client.right - picture.right;
    if (rect_is_empty(picture) || bar <= 1)
        return 0;
    return MIN(divide_up(bar * desc->width, rect_size(picture).cx), desc->width);
}

/* A little wider, if the picture then starts on a physical pixel. Else its edges would cover only
 * some of their samples. */
static uint32_t aligned_margin(uint32_t margin, uint32_t most, float scale)
{
    enum { TRIES = 32 };
    for (uint32_t each = margin; each < margin + TRIES && each <= most; each++) {
        float edge = (float)each * scale;
        if (fabsf(edge - roundf(edge)) < 1.0F / TRIES)
            return each;
    }
    return MIN(margin, most);
}

void display_lay_out(struct display *display, const struct chain_desc *desc)
{
    const struct options *options = display->options;
    uint32_t limit = format_max_size(display->resources->adapter, TEXTURE_KIND_2D);
    display->margin_asked_for = wanted_margin(&display->screen, desc);
    float scale = options->render_scale;
    if (scale == RENDER_SCALE_DESKTOP) {
        D3DDISPLAYMODE desktop = monitor_real_mode(display->screen.monitor);
        scale = fminf((float)desktop.Width / desc->width, (float)desktop.Height / desc->height);
        scale = fmaxf(scale, 1);
    }
    uint32_t margin = aligned_margin(display->margin_asked_for, (limit - desc->width) / 2, scale);
    scale = fminf(scale, (float)limit / MAX(desc->width + 2 * margin, desc->height));
    struct image_layout layout = { scale, MAX(options->msaa, 1U), margin };
    resources_follow_screen(display->resources,
                            (struct screen_layout){ desc->width, desc->height, layout });
}

bool display_margin_is_outdated(const struct display *display)
{
    return display->options->widescreen && !IsIconic(display->screen.window) &&
           wanted_margin(&display->screen, &display->chain.desc) != display->margin_asked_for;
}

void display_reset(struct display *display)
{
    swap_chain_destroy_buffers(&display->chain);
    cursor_destroy(display);
    front_pictures_free(&display->front);
    overlay_destroy(display->resources->gpu, &display->gamma.table);
}

void display_destroy(struct display *display)
{
    display_reset(display);
    /* A live chain holds the device, so these are all released. */
    for (struct swap_chain *chain = display->chain.next, *next; chain; chain = next) {
        next = chain->next;
        free(chain);
    }
}
