/* The part of a device that faces the player. Threads: under the device lock, unless said. */
#pragma once
#include "cursor.h"
#include "gamma.h"
#include "hud.h"
#include "screen.h"
#include "swap_chain.h"

struct display {
    struct swap_chain chain; /* the implicit one, which heads the list of all */
    struct screen screen;
    struct gamma gamma;
    struct cursor cursor;
    struct hud hud;
};

/* Frees what no Reset keeps: the implicit buffers, the cursor, and the images of the overlays. */
void display_reset(struct device *dev);
void display_destroy(struct device *dev);
