/* A player at the keyboard of a game that shows blue. */
#pragma once
#include "../display/desktop.h"

enum { PLAYING = TAG_OCTAVO | TAG_ALONE | TAG_WINDOW | TAG_NO_DEVICE, WIDTH = 640, HEIGHT = 480 };

/* Runs frames until the condition holds, for up to that long. */
#define EXPECT_WITHIN(t, row, milliseconds, condition)                 \
    do {                                                               \
        for (DWORD start = GetTickCount();                             \
             !(condition) && GetTickCount() - start < (milliseconds);) \
            play_frame(t);                                             \
        EXPECT(t, row, condition);                                     \
    } while (0)
#define EXPECT_SOON(t, row, condition) EXPECT_WITHIN(t, row, 10000, condition)
/* For a condition on pixels. */
#define EXPECT_SEEN(t, row, condition) EXPECT_WITHIN(t, row, pixel_patience(10000), condition)

/* Stands for the game's own work in each frame. May be NULL. */
extern void (*game_frame)(struct fixture *t);

void start_game(struct fixture *t, const char *options, bool fullscreen);
void play_frame(struct fixture *t);
/* Each is followed by some frames. */
void move_key(struct fixture *t, BYTE code, bool down);
void tap(struct fixture *t, BYTE code);
void tap_with_ctrl_shift(struct fixture *t, BYTE code);
void click(struct fixture *t);

/* Whether something lies over the blue, at a point of the screen. */
bool is_covered(struct fixture *t, int x, int y);
bool menu_shows(struct fixture *t);
bool hud_shows(struct fixture *t);
