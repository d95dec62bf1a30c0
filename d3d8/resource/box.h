/* Boxes of texels, and sets of those that have changed. A rectangle is a box one texel deep. */
#pragma once
#include "format.h"

/* As many as Microsoft's runtime keeps apart. */
enum { DIRTY_BOX_COUNT = 6 };

/* What has changed in one mip chain. Zeroed, it is empty. */
struct dirty_set {
    uint32_t whole_levels; /* a mask */
    uint32_t box_count;
    D3DBOX boxes[DIRTY_BOX_COUNT]; /* on level 0; each stands for its part of every level */
};

/* Negative coordinates become huge ones, which no level contains. */
static inline D3DBOX box_from_rect(const RECT *rect)
{
    return (D3DBOX){ rect->left, rect->top, rect->right, rect->bottom, 0, 1 };
}

static inline uint32_t box_width(const D3DBOX *box)
{
    return box->Right - box->Left;
}

static inline uint32_t box_height(const D3DBOX *box)
{
    return box->Bottom - box->Top;
}

static inline uint32_t box_depth(const D3DBOX *box)
{
    return box->Back - box->Front;
}

/* False too when `inner` is empty or inside out. */
bool box_contains(const D3DBOX *outer, const D3DBOX *inner);
/* Whether each side lies between blocks, or on the edge of the level `whole`. */
bool box_is_aligned(const D3DBOX *box, const D3DBOX *whole, const struct format *format);
/* A level that ends within a block may be named by that block: this cuts such a box to the level.
 */
D3DBOX box_without_padding(const D3DBOX *box, const D3DBOX *whole, const struct format *format);
/* Wider and higher by `margin` on each side, as far as `whole` reaches. */
D3DBOX box_with_margin(const D3DBOX *box, uint32_t margin, const D3DBOX *whole);
/* The blocks of the level `whole` that a box `levels_up` levels above it touches. Never empty. */
D3DBOX box_on_level(const D3DBOX *box, uint32_t levels_up, const D3DBOX *whole,
                    const struct format *format);

D3DBOX box_around(const D3DBOX *a, const D3DBOX *b);

void dirty_set_add(struct dirty_set *set, const D3DBOX *box);

static inline void dirty_set_clear(struct dirty_set *set)
{
    set->whole_levels = set->box_count = 0;
}
