/* Present: from the back buffer to the front buffer, and from there to a window. */
#include "display.h"

#include "rect.h"

#include <math.h>

static void copy_to_front(struct resources *resources, struct swap_chain *chain, RECT to, RECT from)
{
    RECT whole = rect_of_size(chain_desc_size(&chain->desc));
    if (rect_is_empty(to) || rect_is_empty(from) ||
        (chain->ring_size == 1 && rect_contains(to, whole) && rect_contains(from, whole) &&
         surface_lend_contents(chain->front, chain->ring[0])))
        return;
    if (chain->is_wide && rect_size(from).cx == (LONG)chain->desc.width && to.left == 0 &&
        to.right == from.right) {
        LONG margin =
            (LONG)MIN(surface_layout(chain->front).margin, surface_layout(chain->ring[0]).margin);
        InflateRect(&to, margin, 0);
        InflateRect(&from, margin, 0);
    }
    struct gpu_region front = surface_area(chain->front, to);
    struct gpu_region back = surface_area(chain->ring[0], from);
    if (front.image && back.image)
        status_take_result(resources->status, gpu_image_copy(resources->gpu, &front, &back));
}

static void rotate_ring(struct swap_chain *chain)
{
    for (uint32_t i = 1; i < chain->ring_size; i++)
        surface_swap_contents(chain->ring[i - 1], chain->ring[i]);
}

/* Rounds as the image's size does, so that a picture of the window's own scale is not resampled. */
static void add_margins(struct gpu_layer *picture, LONG margin)
{
    float factor = (float)rect_size(picture->destination).cx / (float)rect_size(picture->source).cx;
    InflateRect(&picture->source, margin, 0);
    picture->destination.left -= lroundf((float)margin * factor);
    picture->destination.right =
        picture->destination.left + lroundf((float)rect_size(picture->source).cx * factor);
}

/* Halving is what a bilinear tap does well. */
static void add_scaling(const struct options *options, float scale, struct gpu_layer *picture)
{
    SIZE from = rect_size(picture->source), to = rect_size(picture->destination);
    from = (SIZE){ lroundf((float)from.cx * scale), lroundf((float)from.cy * scale) };
    bool halves = picture->smooth && from.cx == 2 * to.cx && from.cy == 2 * to.cy;
    if (from.cx > to.cx || from.cy > to.cy) {
        if (!halves)
            picture->passes[picture->pass_count++].kind = GPU_PASS_AVERAGE;
    } else if (options->scaling_filter == FILTER_DETAIL && !size_equal(from, to)) {
        picture->passes[picture->pass_count++].kind = GPU_PASS_DETAIL;
    }
}

static void add_gamma(struct display *display, struct gpu_layer *picture)
{
    struct gpu_image *ramp = gamma_image(&display->gamma, display->resources->gpu);
    if (ramp)
        picture->passes[picture->pass_count++] =
            (struct gpu_pass){ .kind = GPU_PASS_GAMMA, .tables = { ramp } };
}

bool swap_chain_compose(struct display *display, struct swap_chain *chain, struct gpu_frame *frame)
{
    struct gpu_layer picture = {
        .image = surface_region(chain->front).image,
        .source = chain->shown_source,
        .destination = chain->shown_destination,
        .smooth = display->options->scaling_filter != FILTER_SHARP,
    };
    if (!picture.image)
        return false;
    struct image_layout layout = surface_layout(chain->front);
    if (chain->is_wide && !chain->shown_in_part &&
        rect_size(picture.source).cx == (LONG)chain->desc.width)
        add_margins(&picture, (LONG)layout.margin);
    OffsetRect(&picture.source, (int)layout.margin, 0);
    add_scaling(display->options, layout.scale, &picture);

    *frame = (struct gpu_frame){
        .window = chain->shown_in,
        .layers = { picture },
        .layer_count = 1,
        .keep_outside = chain->shown_in_part,
    };
    if (chain == &display->chain) {
        if (chain->desc.fullscreen || display->options->window != WINDOW_GAME)
            add_gamma(display, &frame->layers[0]);
        cursor_add_layer(&display->cursor, frame);
    }
    return true;
}

/* The front buffer is the only record of what the window shows, and is about to be replaced. */
static void keep_shown_frame(struct display *display, struct swap_chain *chain)
{
    struct gpu_frame frame;
    if (!chain->shown_in_part && swap_chain_compose(display, chain, &frame))
        gpu_keep_frame(display->resources->gpu, &frame);
}

/* Where a frame goes in its window. */
struct route {
    RECT source, destination;
    bool in_part; /* the rest of the window keeps what it has */
};

static struct route route_to_window(RECT source, const RECT *destination, RECT client)
{
    /* So that its size is a number, whatever the game gives. */
    static const RECT reach = { -(1 << 28), -(1 << 28), 1 << 28, 1 << 28 };
    RECT to = destination ? rect_intersect(*destination, reach) : client;
    return (struct route){ source, rect_is_empty(to) ? (RECT){ 0 } : to,
                           .in_part = destination && !rect_contains(*destination, client) };
}

/* For a windowed game in a borderless window. What it takes for its whole window is the picture,
 * whether it goes by the size that it chose or has measured the real one. */
static struct route route_to_placed_window(struct screen *screen, RECT source,
                                           const RECT *destination, RECT client)
{
    struct screen_view *view = &screen->view;
    /* It has sized its window by the frame that it found, which is none. */
    if (size_equal(rect_size(screen->own_place), rect_size(source)))
        view->size = rect_size(source);
    RECT own = rect_of_size(view->size);
    bool in_part =
        destination && rect_contains(own, *destination) && !rect_contains(*destination, own);
    view->picture = destination && !in_part ? *destination : own;
    view->shape = in_part ? view->size : rect_size(source);
    RECT picture = rect_fit(view->shape, client, view->scaling);
    return (struct route){ source, in_part ? rect_map(*destination, own, picture) : picture,
                           in_part };
}

/* In fullscreen the game's rectangles concern the front buffer, and all of that is shown. In a
 * window they say what goes where. */
enum advance_result swap_chain_advance(struct display *display, struct swap_chain *chain,
                                       struct present_call call)
{
    struct screen *screen = &display->screen;
    HWND window = call.window ? call.window : chain->desc.window;
    RECT client;
    if (!GetClientRect(window, &client))
        return window ? ADVANCE_NO_WINDOW : ADVANCE_EMPTY;

    RECT whole = rect_of_size(chain_desc_size(&chain->desc));
    RECT source = call.source ? rect_intersect(*call.source, whole) : whole;
    if (rect_is_empty(source) || (call.destination && rect_is_empty(*call.destination)))
        return ADVANCE_EMPTY;

    bool is_screen = window == screen->window && chain->desc.fullscreen;
    screen->view.scaling = picture_scaling(display->options);
    struct route route =
        is_screen ? (struct route){ whole, rect_fit(rect_size(whole), client, screen->view.scaling),
                                    .in_part = false }
        : window == screen->window
            ? route_to_placed_window(screen, source, call.destination, client)
            : route_to_window(source, call.destination, client);
    if (route.in_part && window == chain->shown_in)
        keep_shown_frame(display, chain);
    bool copies = chain->front != chain->ring[chain->ring_size - 1];
    if (copies && is_screen) {
        RECT destination = call.destination ? *call.destination : whole;
        RECT visible = rect_intersect(destination, whole);
        copy_to_front(display->resources, chain, visible, rect_map(visible, destination, source));
    } else if (copies) {
        copy_to_front(display->resources, chain, whole, whole);
    }
    rotate_ring(chain);

    chain->frames++;
    chain->shown_in = window;
    chain->shown_source = route.source;
    chain->shown_destination = route.destination;
    chain->shown_in_part = route.in_part;
    return ADVANCE_DONE;
}
