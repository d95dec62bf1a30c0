/* What the player does, whichever way it reaches us. */
#pragma once
#include "config/keys.h"

enum event_kind {
    INPUT_KEY_DOWN,
    INPUT_KEY_UP,
    INPUT_POINTER_AT, /* x and y are pixels of the window */
    INPUT_POINTER_BY, /* they are a movement */
    INPUT_BUTTON_DOWN,
    INPUT_BUTTON_UP,
    INPUT_WHEEL, /* y counts notches, away from the player */
};

struct input_event {
    enum event_kind kind;
    uint32_t key;       /* with its modifiers */
    uint32_t character; /* that the key types, or 0 */
    bool repeated;      /* by a key that is held */
    int x, y;
};
