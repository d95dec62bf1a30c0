/* Putting a swap chain's frames on the screen, with all that is drawn over them. */
#pragma once
#include "device.h"

/* Both take the device lock themselves, and may run the game's window procedure without it. */

HRESULT device_present(struct device *dev, struct swap_chain *chain, struct present_call call);
/* Shows the last frame once more, under the current gamma ramp. */
void device_show_again(struct device *dev);
