/* Back buffers, and their way to a window.
 *
 * Ownership: the device owns every chain. An additional one holds the device while the game holds
 *            it; after that it stays in the list, empty, until a new one takes its place. */
#pragma once
#include "gpu_present.h"
#include "pacing.h"
#include "parameters.h"

#include <stdatomic.h>

struct display;
struct surface;

struct swap_chain {
    IDirect3DSwapChain8 iface;
    atomic_ulong references;
    struct display *display;
    struct swap_chain *next;
    struct chain_desc desc;

    /* Present moves the contents of these one place forward, and those of the first to the end.
     * They are the back buffers, and for a chain that flips one more. */
    struct surface *ring[MAX_BACK_BUFFERS + 1];
    uint32_t ring_size;    /* 0: the chain has no buffers */
    struct surface *front; /* what was presented last: the end of the ring, or else a copy */
    struct surface *depth;

    struct pacer pacer;
    uint32_t frames;
    /* Where the front buffer was shown last. */
    HWND shown_in;
    RECT shown_source, shown_destination;
    bool is_wide;       /* the margins of widescreen are shown too */
    bool shown_in_part; /* the rest of the window keeps what it had */
};

HRESULT swap_chain_create_buffers(struct display *display, struct swap_chain *chain,
                                  const struct chain_desc *desc);
void swap_chain_destroy_buffers(struct swap_chain *chain);
/* Makes an additional chain, with one reference. */
HRESULT swap_chain_add(struct display *display, const struct chain_desc *desc,
                       struct swap_chain **out);
/* Whether the game holds an additional chain, or a buffer of the implicit one. Logs which. */
bool swap_chains_block_reset(const struct display *display);
/* After a change to the options, or to the screen's layout. */
void swap_chains_follow_options(struct display *display);
/* Destroys the surfaces of their windows, which may run the game's window procedure. */
void swap_chains_drop_gpu(struct display *display);

struct present_call {
    const RECT *source, *destination;
    HWND window;
};

enum advance_result { ADVANCE_DONE, ADVANCE_EMPTY, ADVANCE_NO_WINDOW };

/* Makes the first back buffer the front buffer, and notes where that is to be shown. */
enum advance_result swap_chain_advance(struct display *display, struct swap_chain *chain,
                                       struct present_call call);
/* Describes the front buffer as a frame. False when there is nothing to show. */
bool swap_chain_compose(struct display *display, struct swap_chain *chain, struct gpu_frame *frame);
