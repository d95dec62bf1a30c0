#include "window_frame.h"

static const LONG frame_bits = (LONG)(WS_OVERLAPPEDWINDOW | WS_POPUP);
static const LONG extended_frame_bits =
    WS_EX_OVERLAPPEDWINDOW | WS_EX_DLGMODALFRAME | WS_EX_STATICEDGE;

static void set_bits(HWND window, int index, LONG mask, LONG bits)
{
    LONG old = GetWindowLongW(window, index);
    if ((old ^ bits) & mask)
        SetWindowLongW(window, index, (old & ~mask) | (bits & mask));
}

static bool is_as_we_left_it(const struct window_frame *frame)
{
    return (GetWindowLongW(frame->window, GWL_STYLE) & frame_bits) == frame->changed_style;
}

void window_frame_change(struct window_frame *frame, HWND window, bool framed)
{
    if (frame->window != window || !is_as_we_left_it(frame)) {
        frame->window = window;
        frame->style = GetWindowLongW(window, GWL_STYLE);
        frame->extended_style = GetWindowLongW(window, GWL_EXSTYLE);
    }
    frame->changed_style = framed ? WS_OVERLAPPEDWINDOW : frame->style & (LONG)WS_POPUP;
    set_bits(window, GWL_STYLE, frame_bits, frame->changed_style);
    set_bits(window, GWL_EXSTYLE, extended_frame_bits, 0);
    window_frame_hold_menu(frame);
}

void window_frame_hold_menu(struct window_frame *frame)
{
    HMENU menu = GetMenu(frame->window);
    if (menu) {
        frame->menu = menu;
        SetMenu(frame->window, NULL);
    }
}

void window_frame_hold(struct window_frame *frame, int index, STYLESTRUCT *change)
{
    bool extended = index == GWL_EXSTYLE;
    LONG mask = extended ? extended_frame_bits : frame_bits;
    LONG wanted = (LONG)change->styleNew;
    /* A game that changes another bit hands ours back with it. */
    if ((wanted ^ (LONG)change->styleOld) & mask)
        *(extended ? &frame->extended_style : &frame->style) = wanted;
    change->styleNew = (wanted & ~mask) | ((LONG)change->styleOld & mask);
}

SIZE window_frame_client_size(const struct window_frame *frame, SIZE outer)
{
    RECT edges = { 0 };
    AdjustWindowRectEx(&edges, frame->style, frame->menu != NULL, frame->extended_style);
    return (SIZE){ MAX(outer.cx - (edges.right - edges.left), 1),
                   MAX(outer.cy - (edges.bottom - edges.top), 1) };
}

void window_frame_restore(struct window_frame *frame)
{
    HWND window = frame->window;
    if (!window)
        return;
    if (is_as_we_left_it(frame)) {
        set_bits(window, GWL_STYLE, frame_bits, frame->style);
        set_bits(window, GWL_EXSTYLE, extended_frame_bits, frame->extended_style);
    }
    if (frame->menu && !GetMenu(window))
        SetMenu(window, frame->menu);
    *frame = (struct window_frame){ 0 };
}
