#include "display.h"

#include <stdlib.h>

void display_init(struct display *display, struct resources *resources,
                  const struct screen_desc *screen)
{
    display->options = resources->options;
    display->resources = resources;
    screen_init(&display->screen, screen);
    gamma_init(&display->gamma);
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
