#include "device/device.h"

#include <stdlib.h>

void display_reset(struct device *dev)
{
    struct display *display = &dev->display;
    swap_chain_destroy_buffers(&display->chain);
    cursor_destroy(dev);
    overlay_destroy(dev, &display->gamma.table);
    overlay_destroy(dev, &display->hud.overlay);
}

void display_destroy(struct device *dev)
{
    display_reset(dev);
    /* A live chain holds the device, so these are all released. */
    for (struct swap_chain *chain = dev->display.chain.next, *next; chain; chain = next) {
        next = chain->next;
        free(chain);
    }
}
