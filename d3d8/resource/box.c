#include "box.h"

static bool span_contains(UINT outer_begin, UINT outer_end, UINT begin, UINT end)
{
    return outer_begin <= begin && begin < end && end <= outer_end;
}

bool box_contains(const D3DBOX *outer, const D3DBOX *inner)
{
    return span_contains(outer->Left, outer->Right, inner->Left, inner->Right) &&
           span_contains(outer->Top, outer->Bottom, inner->Top, inner->Bottom) &&
           span_contains(outer->Front, outer->Back, inner->Front, inner->Back);
}

static bool span_is_aligned(UINT begin, UINT end, UINT length, UINT block)
{
    return begin % block == 0 && (end % block == 0 || end == length);
}

bool box_is_aligned(const D3DBOX *box, const D3DBOX *whole, const struct format *format)
{
    return span_is_aligned(box->Left, box->Right, whole->Right, format->block_width) &&
           span_is_aligned(box->Top, box->Bottom, whole->Bottom, format->block_height);
}

static UINT end_without_padding(UINT end, UINT length, UINT block)
{
    return end <= align_up(length, block) ? MIN(end, length) : end;
}

D3DBOX box_without_padding(const D3DBOX *box, const D3DBOX *whole, const struct format *format)
{
    D3DBOX cut = *box;
    cut.Right = end_without_padding(box->Right, whole->Right, format->block_width);
    cut.Bottom = end_without_padding(box->Bottom, whole->Bottom, format->block_height);
    return cut;
}

D3DBOX box_with_margin(const D3DBOX *box, uint32_t margin, const D3DBOX *whole)
{
    D3DBOX wider = *box;
    wider.Left -= MIN(box->Left, margin);
    wider.Top -= MIN(box->Top, margin);
    wider.Right = MIN(box->Right + margin, whole->Right);
    wider.Bottom = MIN(box->Bottom + margin, whole->Bottom);
    return wider;
}

/* An odd side loses its last texel on the way down, hence the limit on `begin`. */
static void shrink_span(UINT *begin, UINT *end, uint32_t levels, UINT length, UINT block)
{
    *begin = MIN(*begin >> levels, length - 1) & ~(block - 1);
    *end = MIN(align_up(((*end - 1) >> levels) + 1, block), length);
}

D3DBOX box_on_level(const D3DBOX *box, uint32_t levels_up, const D3DBOX *whole,
                    const struct format *format)
{
    D3DBOX part = *box;
    shrink_span(&part.Left, &part.Right, levels_up, whole->Right, format->block_width);
    shrink_span(&part.Top, &part.Bottom, levels_up, whole->Bottom, format->block_height);
    shrink_span(&part.Front, &part.Back, levels_up, whole->Back, 1);
    return part;
}

D3DBOX box_around(const D3DBOX *a, const D3DBOX *b)
{
    return (D3DBOX){ MIN(a->Left, b->Left),     MIN(a->Top, b->Top),     MAX(a->Right, b->Right),
                     MAX(a->Bottom, b->Bottom), MIN(a->Front, b->Front), MAX(a->Back, b->Back) };
}

void dirty_set_add(struct dirty_set *set, const D3DBOX *box)
{
    for (uint32_t i = 0; i < set->box_count; i++)
        if (box_contains(&set->boxes[i], box))
            return;

    uint32_t kept = 0;
    for (uint32_t i = 0; i < set->box_count; i++)
        if (!box_contains(box, &set->boxes[i]))
            set->boxes[kept++] = set->boxes[i];

    D3DBOX added = *box;
    if (kept == DIRTY_BOX_COUNT)
        while (kept)
            added = box_around(&added, &set->boxes[--kept]);
    set->boxes[kept] = added;
    set->box_count = kept + 1;
}
