/* Putting a swap chain's frames on the screen, with all that is drawn over them. */
#pragma once
#include "device.h"

/* Present. Takes the device lock itself, and waits for the frame's time without it. */
HRESULT device_present(struct device *dev, struct swap_chain *chain, struct present_call call);
/* Shows the last frame once more, under the current gamma ramp. */
void device_show_again(struct device *dev);
