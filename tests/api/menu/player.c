#include "player.h"

void (*game_frame)(struct fixture *t);

void start_game(struct fixture *t, const char *options, bool fullscreen)
{
    use_options(t, options);
    SetWindowPos(t->window, NULL, 0, 0, WIDTH, HEIGHT, SWP_NOZORDER);
    D3DPRESENT_PARAMETERS parameters = fullscreen_parameters(t, WIDTH, HEIGHT);
    parameters.Windowed = !fullscreen;
    use_device(t, parameters);
    SetCursorPos(20, HEIGHT / 2);
    pump_messages(150); /* as the pointer enters, Wine takes the keys from X, which has none down */
    EXPECT_SEEN(t, "the game", !menu_shows(t));
}

void play_frame(struct fixture *t)
{
    pump_messages(10);
    clear_target(t, BLUE);
    if (game_frame)
        game_frame(t);
    present(t);
}

static void play_frames(struct fixture *t)
{
    play_frame(t);
    play_frame(t);
}

void move_key(struct fixture *t, BYTE code, bool down)
{
    bool extended = code >= VK_PRIOR && code <= VK_DELETE;
    keybd_event(code, (BYTE)MapVirtualKeyA(code, MAPVK_VK_TO_VSC),
                (down ? 0 : KEYEVENTF_KEYUP) | (extended ? KEYEVENTF_EXTENDEDKEY : 0), 0);
    play_frames(t);
}

void tap(struct fixture *t, BYTE code)
{
    move_key(t, code, true);
    move_key(t, code, false);
}

void tap_with_ctrl_shift(struct fixture *t, BYTE code)
{
    move_key(t, VK_LCONTROL, true);
    move_key(t, VK_LSHIFT, true);
    tap(t, code);
    move_key(t, VK_LSHIFT, false);
    move_key(t, VK_LCONTROL, false);
}

void click(struct fixture *t)
{
    mouse_event(MOUSEEVENTF_LEFTDOWN, 0, 0, 0, 0);
    play_frames(t);
    mouse_event(MOUSEEVENTF_LEFTUP, 0, 0, 0, 0);
    play_frames(t);
}

bool is_covered(struct fixture *t, int x, int y)
{
    return !count_pixels(read_screen(t, (RECT){ x, y, x + 1, y + 1 }), BLUE, 8);
}

bool menu_shows(struct fixture *t)
{
    return is_covered(t, WIDTH - 200, HEIGHT / 2);
}

bool hud_shows(struct fixture *t)
{
    return is_covered(t, 10, 10);
}
