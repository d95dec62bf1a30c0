#include "keys.h"

#include <stdio.h>

enum { KEY_NUMPAD_0 = 0x60, KEY_F1 = 0x70, FUNCTION_KEYS = 24 };

struct named_key {
    const char *name;
    uint32_t key;
};

/* clang-format off */
static const struct named_key modifiers[] = {
    { "Control", KEY_CTRL }, { "Ctrl", KEY_CTRL }, { "Strg", KEY_CTRL },
    { "Shift", KEY_SHIFT }, { "Alt", KEY_ALT },
};

/* A key is shown by its first name. */
static const struct named_key named_keys[] = {
    { "Backspace", KEY_BACKSPACE }, { "Tab", KEY_TAB }, { "Space", KEY_SPACE },
    { "Enter", KEY_ENTER }, { "Return", KEY_ENTER }, { "Escape", KEY_ESCAPE }, { "Esc", KEY_ESCAPE },
    { "PageUp", KEY_PAGE_UP }, { "PgUp", KEY_PAGE_UP },
    { "PageDown", KEY_PAGE_DOWN }, { "PgDn", KEY_PAGE_DOWN },
    { "Home", KEY_HOME }, { "End", KEY_END },
    { "Left", KEY_LEFT }, { "Up", KEY_UP }, { "Right", KEY_RIGHT }, { "Down", KEY_DOWN },
    { "Insert", 0x2D }, { "Ins", 0x2D }, { "Delete", KEY_DELETE }, { "Del", KEY_DELETE },
    { "PrintScreen", 0x2C }, { "Print", 0x2C }, { "PrtSc", 0x2C }, { "PrtScn", 0x2C },
    { "Pause", 0x13 }, { "ScrollLock", 0x91 },
    { "NumpadMultiply", 0x6A }, { "NumpadPlus", 0x6B }, { "NumpadMinus", 0x6D },
    { "NumpadDivide", 0x6F },
    { "Plus", 0xBB }, { "Comma", 0xBC }, { "Minus", 0xBD }, { "Period", 0xBE },
    { "Grave", 0xC0 }, { "Tilde", 0xC0 }, { "`", 0xC0 }, { "~", 0xC0 },
};
/* clang-format on */

struct key_name {
    char text[16];
};

/* Empty if it has none. */
static struct key_name name_of(uint32_t code)
{
    struct key_name name = { "" };
    if (code - 'A' < 26 || code - '0' < 10)
        name.text[0] = (char)code;
    else if (code - KEY_F1 < FUNCTION_KEYS)
        snprintf(name.text, sizeof name.text, "F%u", code - KEY_F1 + 1);
    else if (code - KEY_NUMPAD_0 < 10)
        snprintf(name.text, sizeof name.text, "Numpad%u", code - KEY_NUMPAD_0);
    for (size_t i = 0; i < ARRAY_SIZE(named_keys) && !name.text[0]; i++)
        if (named_keys[i].key == code)
            snprintf(name.text, sizeof name.text, "%s", named_keys[i].name);
    return name;
}

static uint32_t find_key(const struct named_key *keys, size_t count, struct span name)
{
    for (size_t i = 0; i < count; i++)
        if (text_is_word(name, keys[i].name))
            return keys[i].key;
    return 0;
}

static uint32_t find_code(struct span name)
{
    for (uint32_t code = 1; code <= KEY_CODE; code++) {
        struct key_name shown = name_of(code);
        if (shown.text[0] && text_is_word(name, shown.text))
            return code;
    }
    return find_key(named_keys, ARRAY_SIZE(named_keys), name);
}

uint32_t key_read(struct span text)
{
    static const char separators[] = "+- ";
    for (uint32_t held = 0;;) {
        struct span word = { text.start, span_find(text, separators) };
        uint32_t modifier = find_key(modifiers, ARRAY_SIZE(modifiers), word);
        if (!modifier) {
            uint32_t code = find_code(text);
            return code ? held | code : 0;
        }
        held |= modifier;
        text = span_skip(text, word.length);
        while (text.length && strchr(separators, text.start[0]))
            text = span_skip(text, 1);
    }
}

bool key_show(uint32_t key, char *out, size_t capacity)
{
    struct key_name name = name_of(key & KEY_CODE);
    if (name.text[0])
        snprintf(out, capacity, "%s%s%s%s", key & KEY_CTRL ? "Ctrl+" : "",
                 key & KEY_ALT ? "Alt+" : "", key & KEY_SHIFT ? "Shift+" : "", name.text);
    return name.text[0];
}
