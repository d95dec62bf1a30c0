/* Opening and working the menu, and what the game hears meanwhile. */
#define DIRECTINPUT_VERSION 0x0800
#include "player.h"

#include <dinput.h>

/* Of the panel at 640x480: the tab Overlays, the switch in its first row, and the cross. */
static const POINT overlays_tab = { 400, 88 }, first_switch = { 548, 120 }, cross = { 611, 33 };

static unsigned messages_heard(void)
{
    unsigned count = 0;
    for (UINT message = WM_KEYFIRST; message <= WM_KEYLAST; message++)
        count += spy.count[message];
    return count + spy.count[WM_LBUTTONDOWN] + spy.count[WM_LBUTTONUP];
}

/* The game's own call is held back while the menu is open. */
static void click_at(struct fixture *t, POINT point)
{
    BOOL(WINAPI * move)
    (int, int) = (void *)GetProcAddress(GetModuleHandleA("user32"), "SetCursorPos");
    move(point.x, point.y);
    click(t);
}

static void toggle_hud_by_keys(struct fixture *t)
{
    tap(t, VK_TAB);
    tap(t, VK_TAB);
    tap(t, VK_RIGHT);
}

TEST(the_menu_takes_the_keys_and_clicks, PLAYING | TAG_X32)
{
    for (int fullscreen = 0; fullscreen <= 1; fullscreen++) {
        start_game(t, "", fullscreen);
        if (!fullscreen)
            spy_on(t->window, NULL);
        spy = (struct spy){ 0 };
        tap_with_ctrl_shift(t, 'O');
        EXPECT_SEEN(t, "opened", menu_shows(t));
        EXPECT_EQ(t, "the modifiers", spy.count[WM_KEYDOWN], 2);
        EXPECT_EQ(t, "do not stick", spy.count[WM_KEYUP], 2);

        spy = (struct spy){ 0 };
        toggle_hud_by_keys(t);
        EXPECT_SEEN(t, "by the keyboard", hud_shows(t));
        struct picture front = read_front_buffer(t, desktop_size());
        EXPECT_RGB(t, "the front buffer", pixel_at(front, WIDTH - 200, HEIGHT / 2), BLUE, 0);
        click_at(t, overlays_tab);
        click_at(t, first_switch);
        EXPECT_SEEN(t, "by the mouse", !hud_shows(t));

        POINT pointer;
        SetCursorPos(7, 9);
        click_at(t, overlays_tab);
        EXPECT(t, "the game's pointer", GetCursorPos(&pointer) && pointer.x == 7 && pointer.y == 9);
        move_key(t, VK_ESCAPE, true);
        EXPECT_SEEN(t, "closed", !menu_shows(t));
        EXPECT(t, "the key that closed it", GetAsyncKeyState(VK_ESCAPE) >= 0);
        move_key(t, VK_ESCAPE, false);
        EXPECT_EQ(t, "while it was open", messages_heard(), 0);
        tap(t, 'A');
        EXPECT_EQ(t, "afterwards", messages_heard(), 2);
    }
}

TEST(the_key_can_be_another_or_none, PLAYING)
{
    start_game(t, "menu_key = off", false);
    spy_on(t->window, NULL);
    tap_with_ctrl_shift(t, 'O');
    EXPECT(t, "off", !menu_shows(t) && spy.count[WM_KEYDOWN] == 3);

    start_game(t, "menu_key = F9", false);
    tap(t, VK_F9);
    EXPECT_SEEN(t, "opened", menu_shows(t));
    click_at(t, cross);
    EXPECT_SEEN(t, "closed", !menu_shows(t));
}

static IDirectInputDevice8A *keyboard, *mouse;
static unsigned presses_read, movement_read;

/* The keyboard's state, and the mouse's buffered changes. */
static void read_direct_input(struct fixture *t)
{
    (void)t;
    BYTE keys[256] = { 0 };
    DIDEVICEOBJECTDATA changes[16];
    DWORD count = ARRAY_SIZE(changes);
    IDirectInputDevice8_Acquire(keyboard);
    IDirectInputDevice8_Acquire(mouse);
    IDirectInputDevice8_GetDeviceState(keyboard, sizeof keys, keys);
    presses_read += keys[DIK_TAB] || keys[DIK_RIGHT] || keys[DIK_ESCAPE] || keys[DIK_O];
    if (SUCCEEDED(IDirectInputDevice8_GetDeviceData(mouse, sizeof *changes, changes, &count, 0)))
        for (DWORD i = 0; i < count; i++)
            movement_read += changes[i].dwData != 0;
}

static IDirectInputDevice8A *open_device(struct fixture *t, IDirectInput8A *input,
                                         const GUID *which, const DIDATAFORMAT *format, DWORD level)
{
    IDirectInputDevice8A *device;
    DIPROPDWORD buffer = { { sizeof buffer, sizeof buffer.diph, 0, DIPH_DEVICE }, 64 };
    REQUIRE_OK(t, IDirectInput8_CreateDevice(input, which, &device, NULL));
    own(t, device);
    REQUIRE_OK(t, IDirectInputDevice8_SetDataFormat(device, format));
    REQUIRE_OK(t, IDirectInputDevice8_SetProperty(device, DIPROP_BUFFERSIZE, &buffer.diph));
    REQUIRE_OK(t, IDirectInputDevice8_SetCooperativeLevel(device, t->window, level));
    return device;
}

static void move_mouse(struct fixture *t, LONG x, LONG y)
{
    mouse_event(MOUSEEVENTF_MOVE, x, y, 0, 0);
    play_frame(t);
}

TEST(games_that_read_direct_input, PLAYING | TAG_SLOW)
{
    static const struct {
        const char *library, *function;
        DWORD version, level;
        const IID *interface_id;
    } games[] = {
        { "dinput8", "DirectInput8Create", 0x800, DISCL_EXCLUSIVE, &IID_IDirectInput8A },
        { "dinput8", "DirectInput8Create", 0x800, DISCL_NONEXCLUSIVE, &IID_IDirectInput8A },
        { "dinput", "DirectInputCreateEx", 0x700, DISCL_EXCLUSIVE, &IID_IDirectInput7A },
    };
    for (size_t i = 0; i < ARRAY_SIZE(games); i++) {
        const char *row = ROW("%s, level %lu", games[i].library, games[i].level);
        HRESULT(WINAPI * create)
        (HINSTANCE, DWORD, REFIID, void **, IUnknown *) =
            (void *)GetProcAddress(LoadLibraryA(games[i].library), games[i].function);
        IDirectInput8A *input;
        game_frame = NULL;
        start_game(t, "", false);
        REQUIRE_OK(t, create(GetModuleHandleA(NULL), games[i].version, games[i].interface_id,
                             (void **)&input, NULL));
        own(t, input);
        keyboard = open_device(t, input, &GUID_SysKeyboard, &c_dfDIKeyboard,
                               games[i].level | DISCL_FOREGROUND);
        mouse =
            open_device(t, input, &GUID_SysMouse, &c_dfDIMouse, games[i].level | DISCL_FOREGROUND);
        game_frame = read_direct_input;
        play_frame(t);

        presses_read = 0;
        tap_with_ctrl_shift(t, 'O');
        EXPECT_SEEN(t, row, menu_shows(t));
        movement_read = 0;
        toggle_hud_by_keys(t);
        EXPECT_SEEN(t, row, hud_shows(t));
        tap(t, 'U');
        EXPECT_SEEN(t, row, !hud_shows(t));
        tap(t, VK_TAB);

        if (games[i].level == DISCL_EXCLUSIVE) {
            /* The menu's own pointer stops at the corner, which puts it in a known place. */
            move_mouse(t, -2 * WIDTH, -2 * HEIGHT);
            EXPECT_SEEN(t, row, is_covered(t, 3, 8));
            click(t);
        }
        tap(t, VK_ESCAPE);
        EXPECT_SEEN(t, row, !menu_shows(t));
        EXPECT_EQ(t, row, presses_read + movement_read, 0);
        tap(t, VK_TAB);
        move_mouse(t, 5, 5);
        EXPECT_SOON(t, row, presses_read && movement_read);
    }
}
