#include "confinement.h"

#include "rect.h"
#include "virtual_screen.h"

static bool is_wanted(const struct screen *screen)
{
    enum auto_option option = screen->options->confine_pointer;
    return option == AUTO_ON ||
           (option == AUTO_DECIDE && screen->placement == PLACEMENT_BORDERLESS);
}

/* On the desktop. Empty unless the window has the focus. */
static RECT focused_picture(const struct screen *screen, HWND window)
{
    RECT picture = { 0 };
    POINT corner = { 0, 0 };
    if (!window || GetForegroundWindow() != GetAncestor(window, GA_ROOT) ||
        !ClientToScreen(window, &corner))
        return picture;
    if (window == screen->window)
        picture = screen_picture_rect(window, &screen->view);
    else
        GetClientRect(window, &picture);
    OffsetRect(&picture, corner.x, corner.y);
    return picture;
}

void confinement_follow(struct screen *screen, HWND window)
{
    if (!is_wanted(screen)) {
        confinement_end(screen);
        return;
    }
    if (virtual_screen_pointer_is_frozen())
        return;
    RECT picture = focused_picture(screen, window), clip;
    if (rect_is_empty(picture)) {
        confinement_end(screen);
        return;
    }
    /* A tighter clip is the game's own, unless it is ours from a smaller picture. */
    if (GetClipCursor(&clip) && !EqualRect(&clip, &picture) &&
        (!rect_contains(picture, clip) || EqualRect(&clip, &screen->confined_to)) &&
        ClipCursor(&picture))
        screen->confined_to = picture;
}

void confinement_end(struct screen *screen)
{
    if (rect_is_empty(screen->confined_to))
        return;
    screen->confined_to = (RECT){ 0 };
    ClipCursor(NULL);
}
