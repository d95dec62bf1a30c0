/* For tests that look at windows, display modes and the screen. */
#pragma once
#include "harness/api.h"

enum { RED = 0xff0000, GREEN = 0x00ff00, BLUE = 0x0000ff, YELLOW = 0xffff00, WHITE = 0xffffff };

/* At a point of the window's client area, or of the screen if the window is NULL. */
#define EXPECT_SHOWN(t, row, window, x, y, rgb) \
    EXPECT_RGB(t, row, await_screen_pixel(t, window, x, y, rgb, 1), rgb, 1)
#define EXPECT_SIZE(t, row, actual, width, height) \
    (EXPECT_EQ(t, row, (actual).cx, width), EXPECT_EQ(t, row, (actual).cy, height))
#define EXPECT_DESKTOP(t, row, width, height) \
    EXPECT_SIZE(t, row, await_desktop_size(width, height), width, height)
#define EXPECT_STATUS(t, row, expected) \
    EXPECT_HR(t, row, IDirect3DDevice8_TestCooperativeLevel((t)->device), expected)

D3DPRESENT_PARAMETERS fullscreen_parameters(const struct fixture *t, UINT width, UINT height);
HRESULT try_reset(struct fixture *t, D3DPRESENT_PARAMETERS parameters);
HRESULT try_present(struct fixture *t);
/* A device of its own, beside the fixture's. */
HRESULT try_create(IDirect3D8 *d3d, DWORD behavior, D3DPRESENT_PARAMETERS parameters,
                   IDirect3DDevice8 **device);
/* A frame is lost if the window manager has yet to place the window, so this presents until one
 * arrives. It leaves the target black. */
void await_window(struct fixture *t, HWND window);
/* Replaces the fixture's device, and awaits its window. */
void use_device(struct fixture *t, D3DPRESENT_PARAMETERS parameters);
void go_fullscreen(struct fixture *t, UINT width, UINT height);
void close_device(struct fixture *t);
/* Replaces the fixture's IDirect3D8 with one that has read these options. Leaves no device. */
void use_options(struct fixture *t, const char *options);

/* The reference belongs to the fixture. */
IDirect3DSurface8 *back_buffer(struct fixture *t, UINT index);
void show_color(struct fixture *t, D3DCOLOR color);
/* Red and green above blue and yellow. */
void clear_quarters(struct fixture *t);
/* Checks for that picture, just inside the corners of a rectangle and around its centre. */
void expect_quarters_shown(struct fixture *t, const char *row, HWND window, RECT area);
/* The test's own imports are redirected like a game's. This one is what a player's hand does. */
#define UNPATCHED(function) \
    ((__typeof__(&function))(void *)GetProcAddress(GetModuleHandleA("user32"), #function))
/* Where the client area really is. */
RECT real_client_rect(HWND window);
struct picture read_front_buffer(struct fixture *t, SIZE size);
/* How long this many frames take. */
double milliseconds_for_frames(struct fixture *t, unsigned count);

/* The primary monitor's real mode. */
SIZE desktop_size(void);
/* A busy Wine can report the mode before the last for a moment. Waits up to five seconds. */
SIZE await_desktop_size(LONG width, LONG height);
/* What Alt+Tab does, there and back. */
void switch_away(void);
void switch_back(HWND window);

/* Makes the window's procedure count its messages, keep the last lParam of each, and first offer
 * them to `handler`, which may be NULL. One window at a time. */
void spy_on(HWND window, void (*handler)(UINT message, WPARAM wparam));
extern struct spy {
    unsigned count[WM_USER];
    LPARAM lparam[WM_USER];
} spy;
