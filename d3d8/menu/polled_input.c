/* Input that the game asks Windows for. */
#include "input.h"

#include "display/import_patch.h"
#include "display/virtual_screen.h"

static SHORT WINAPI hiding_GetAsyncKeyState(int code)
{
    SHORT state = GetAsyncKeyState(code); /* which also forgets the presses so far */
    return input_hides_key(WAY_MESSAGES, code) ? 0 : state;
}

/* The low bit, of keys that toggle, stays. */
static SHORT WINAPI hiding_GetKeyState(int code)
{
    SHORT state = GetKeyState(code);
    return (SHORT)(input_hides_key(WAY_MESSAGES, code) ? state & 1 : state);
}

static BOOL WINAPI hiding_GetKeyboardState(BYTE *keys)
{
    BOOL result = GetKeyboardState(keys);
    for (uint32_t code = 0; result && code <= KEY_CODE; code++)
        if (keys[code] > 1 && input_hides_key(WAY_MESSAGES, code))
            keys[code] &= 1;
    return result;
}

void polled_input_redirect(bool redirect)
{
    static const struct import_patch patches[] = {
        IMPORT_PATCH(hiding_, GetAsyncKeyState),
        IMPORT_PATCH(hiding_, GetKeyState),
        IMPORT_PATCH(hiding_, GetKeyboardState),
    };
    static struct import_set keys = IMPORT_SET(patches);
    imports_patch(&keys, redirect);
    virtual_screen_freeze_pointer(redirect);
}
