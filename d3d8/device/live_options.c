#include "live_options.h"

/* False on a lost device, whose Reset will do the same. */
static bool get_description(struct device *device, struct chain_desc *desc)
{
    DEVICE_LOCKED(device);
    *desc = dev->display.chain.desc;
    return !device_is_lost(dev);
}

void device_follow_window(struct device *dev)
{
    struct chain_desc desc;
    if (get_description(dev, &desc))
        screen_follow(&dev->display.screen, &desc);
}

static bool take_options(struct device *device)
{
    DEVICE_LOCKED(device);
    return !device_is_lost(dev) && (menu_take_options(&dev->menu, &dev->options) ||
                                    display_margin_is_outdated(&dev->display));
}

static void renew(struct device *device)
{
    DEVICE_LOCKED(device);
    if (device_is_lost(dev))
        return;
    display_lay_out(&dev->display, &dev->display.chain.desc);
    swap_chains_follow_options(&dev->display);
    renderer_follow_options(&dev->renderer);
    renderer_warm_up(&dev->renderer);
}

void device_follow_options(struct device *dev)
{
    if (!take_options(dev))
        return;
    device_follow_window(dev);
    renew(dev);
}
