/* Input that comes as messages. A hook sees them as the game takes them from its queue: before its
 * accelerators, and without a change to the window's procedure, which games look at. */
#include "input.h"

#include <windowsx.h>

static uint32_t with_modifiers(uint32_t code)
{
    return code | (GetKeyState(VK_CONTROL) < 0 ? KEY_CTRL : 0) |
           (GetKeyState(VK_SHIFT) < 0 ? KEY_SHIFT : 0) | (GetKeyState(VK_MENU) < 0 ? KEY_ALT : 0);
}

static bool takes_key_message(const MSG *message, bool peek)
{
    uint32_t code = message->wParam & KEY_CODE;
    bool down = message->message == WM_KEYDOWN || message->message == WM_SYSKEYDOWN;
    bool up = message->message == WM_KEYUP || message->message == WM_SYSKEYUP;
    if (!down && !up)
        return input_is_captured();
    uint32_t key = with_modifiers(code);
    if (key == (KEY_ALT | VK_F4))
        return false;
    /* Windows tells of Print Screen only when it is let go. */
    if (down ? code != VK_SNAPSHOT : code == VK_SNAPSHOT) {
        bool repeated = down && HIWORD(message->lParam) & KF_REPEAT;
        bool taken = input_key_down(WAY_MESSAGES, message->hwnd, key, repeated, peek);
        if (down)
            return taken;
    }
    return up ? input_key_up(WAY_MESSAGES, code, peek) : input_is_captured();
}

static bool takes_mouse_message(const MSG *message, bool peek)
{
    static const struct {
        UINT down, up, double_click, code;
    } buttons[] = {
        { WM_LBUTTONDOWN, WM_LBUTTONUP, WM_LBUTTONDBLCLK, VK_LBUTTON },
        { WM_RBUTTONDOWN, WM_RBUTTONUP, WM_RBUTTONDBLCLK, VK_RBUTTON },
        { WM_MBUTTONDOWN, WM_MBUTTONUP, WM_MBUTTONDBLCLK, VK_MBUTTON },
        { WM_XBUTTONDOWN, WM_XBUTTONUP, WM_XBUTTONDBLCLK, VK_XBUTTON1 },
    };
    UINT kind = message->message;
    if (!peek && kind == WM_MOUSEWHEEL)
        input_wheel(WAY_MESSAGES, GET_WHEEL_DELTA_WPARAM(message->wParam));
    else if (!peek && kind != WM_MOUSEHWHEEL)
        input_pointer_at(message->hwnd,
                         (POINT){ GET_X_LPARAM(message->lParam), GET_Y_LPARAM(message->lParam) });

    for (size_t i = 0; i < ARRAY_SIZE(buttons); i++) {
        if (kind == buttons[i].down || kind == buttons[i].double_click)
            return input_key_down(WAY_MESSAGES, message->hwnd, buttons[i].code, false, peek);
        if (kind == buttons[i].up)
            return input_key_up(WAY_MESSAGES, buttons[i].code, peek);
    }
    return input_is_captured();
}

/* Mods ask for these, beside the others. Every release gets through, so that nothing sticks. */
static bool takes_raw_message(const MSG *message)
{
    enum {
        RELEASES = RI_MOUSE_BUTTON_1_UP | RI_MOUSE_BUTTON_2_UP | RI_MOUSE_BUTTON_3_UP |
                   RI_MOUSE_BUTTON_4_UP | RI_MOUSE_BUTTON_5_UP
    };
    RAWINPUT raw;
    UINT size = sizeof raw;
    if (!input_is_captured() || GetRawInputData((HRAWINPUT)message->lParam, RID_INPUT, &raw, &size,
                                                sizeof raw.header) > sizeof raw)
        return false;
    if (raw.header.dwType == RIM_TYPEKEYBOARD)
        return !(raw.data.keyboard.Flags & RI_KEY_BREAK);
    return raw.header.dwType == RIM_TYPEMOUSE && !(raw.data.mouse.usButtonFlags & RELEASES);
}

static bool takes_message(const MSG *message, bool peek)
{
    UINT kind = message->message;
    if (kind >= WM_KEYFIRST && kind <= WM_KEYLAST)
        return takes_key_message(message, peek);
    if (kind >= WM_MOUSEFIRST && kind <= WM_MOUSELAST)
        return takes_mouse_message(message, peek);
    return kind == WM_INPUT && takes_raw_message(message);
}

static LRESULT CALLBACK on_message(int code, WPARAM removal, LPARAM address)
{
    MSG *message = (MSG *)address;
    if (code == HC_ACTION && takes_message(message, !(removal & PM_REMOVE)))
        message->message = WM_NULL;
    input_settle();
    return CallNextHookEx(NULL, code, removal, address);
}

HHOOK message_input_hook(DWORD thread)
{
    return SetWindowsHookExW(WH_GETMESSAGE, on_message, NULL, thread);
}
