/* Back buffers, and their way to a window.
 *
 * Ownership: the device owns every chain. An additional one holds the device while the game holds
 *            it; after that it stays in the list, empty, until a new one takes its place. */
#pragma once
#include "gpu_present.h"
#include "pacing.h"
#include "parameters.h"

#include <stdatomic.h>

struct surface;

struct swap_chain {
    IDirect3DSwapChain8 iface;
    atomic_ulong references;
    struct device *dev;
    struct swap_chain *next;
    struct chain_desc desc;

    /* Present moves the contents of these one place forward, and those of the first to the end.
     * They are the back buffers, and for a chain that flips one more. */
    struct surface *ring[MAX_BACK_BUFFERS + 1];
    uint32_t ring_size;    /* 0: the chain has no buffers */
    struct surface *front; /* what was presented last: the end of the ring, or else a copy */
    struct surface *depth;

    struct gpu_presenter *presenter; /* made on first use */
    struct pacer pacer;
    uint32_t frames;
    /* Where the front buffer was shown last. */
    HWND shown_in;
    RECT shown_source, shown_destination;
};

HRESULT swap_chain_create_buffers(struct device *dev, struct swap_chain *chain,
                                  const struct chain_desc *desc);
void swap_chain_destroy_buffers(struct swap_chain *chain);
/* Whether the game holds an additional chain, or a buffer of the implicit one. Logs which. */
bool swap_chains_block_reset(const struct device *dev);
/* Destroys the presenters, and with them the surfaces of their windows. */
void swap_chains_drop_gpu(struct device *dev);

/* Present. Takes the device lock itself, and waits for the frame's time without it. */
HRESULT swap_chain_present(struct swap_chain *chain, const RECT *source, const RECT *destination,
                           HWND window);
/* Shows the last frame once more, under the current gamma ramp. */
void swap_chain_show_again(struct swap_chain *chain);
