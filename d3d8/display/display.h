/* The part of a device that faces the player. Threads: under the device lock, unless said. */
#pragma once
#include "cursor.h"
#include "gamma.h"
#include "log.h"
#include "resource/resource.h"
#include "screen.h"
#include "swap_chain.h"

/* A8R8G8B8 pixels, top row first. */
struct picture {
    SIZE size;
    uint32_t *pixels;
};

/* What one GetFrontBuffer keeps for the next. */
struct front_pictures {
    struct picture frame, desktop;
    DWORD captured_at; /* the desktop, with the game's window at `client` */
    RECT client;
    uint32_t captures; /* so far; marks the surface that has been given the last */
};

struct display {
    const struct options *options;
    struct resources *resources;
    struct swap_chain chain; /* the implicit one, which heads the list of all */
    struct screen screen;
    struct gamma gamma;
    struct cursor cursor;
    struct front_pictures front;
    uint32_t margin_asked_for;
};

/* For a zeroed display. */
void display_init(struct display *display, struct resources *resources,
                  const struct screen_desc *screen);
/* Gives the resources the layout that the options make of such back buffers, in the window as it
 * is now. */
void display_lay_out(struct display *display, const struct chain_desc *desc);
/* Whether the window has changed its shape since, under widescreen. */
bool display_margin_is_outdated(const struct display *display);
/* GetFrontBuffer, into an A8R8G8B8 surface in system memory. */
HRESULT display_read_front(struct display *display, struct surface *surface);
void front_pictures_free(struct front_pictures *pictures);
/* Frees what no Reset keeps: the implicit buffers, the cursor, and the gamma ramp's image. */
void display_reset(struct display *display);
void display_destroy(struct display *display);
