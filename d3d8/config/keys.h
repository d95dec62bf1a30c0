/* Keys by name, as in "Ctrl+Shift+O". A key is Windows' virtual-key code, plus its modifiers. */
#pragma once
#include "text.h"

enum {
    KEY_BACKSPACE = 0x08,
    KEY_TAB = 0x09,
    KEY_ENTER = 0x0D,
    KEY_ESCAPE = 0x1B,
    KEY_SPACE = 0x20,
    KEY_PAGE_UP,
    KEY_PAGE_DOWN,
    KEY_END,
    KEY_HOME,
    KEY_LEFT,
    KEY_UP,
    KEY_RIGHT,
    KEY_DOWN,
    KEY_DELETE = 0x2E,

    KEY_CODE = 0xFF,
    KEY_CTRL = 0x100,
    KEY_SHIFT = 0x200,
    KEY_ALT = 0x400,
};

/* 0 if the text names no key. */
uint32_t key_read(struct span text);
/* False, with nothing written, for a key that has no name. */
bool key_show(uint32_t key, char *out, size_t capacity);
