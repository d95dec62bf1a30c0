/* Input that the game reads from DirectInput, whose exclusive mode leaves the window without any.
 * The two methods that read a device are replaced in its vtable. */
#define DIRECTINPUT_VERSION 0x0800
#include "input.h"

#include "display/import_patch.h"
#include "host_process.h"

#include <dinput.h>
#include <stdatomic.h>

enum { KEY_COUNT = 256, PRESSED = 0x80, MAX_VTABLES = 8, OLD_MOUSE = 2, OLD_KEYBOARD = 3 };
enum device_kind { DEVICE_OTHER, DEVICE_KEYBOARD, DEVICE_MOUSE };

/* The interfaces of all versions begin alike, so this one stands for them. */
typedef IDirectInputDevice8W input_device;

static const uint8_t button_codes[] = { VK_LBUTTON, VK_RBUTTON, VK_MBUTTON, VK_XBUTTON1 };
static atomic_bool is_down[KEY_CODE + 1];

static enum device_kind kind_of(input_device *device)
{
    DIDEVCAPS caps = { .dwSize = sizeof caps };
    if (FAILED(IDirectInputDevice8_GetCapabilities(device, &caps)))
        return DEVICE_OTHER;
    BYTE type = GET_DIDEVICE_TYPE(caps.dwDevType);
    if (type == DI8DEVTYPE_KEYBOARD || type == OLD_KEYBOARD)
        return DEVICE_KEYBOARD;
    return type == DI8DEVTYPE_MOUSE || type == OLD_MOUSE ? DEVICE_MOUSE : DEVICE_OTHER;
}

/* DirectInput numbers keys by their scan codes, with the top bit for the prefix E0. */
static uint32_t code_of_key(uint32_t number)
{
    UINT scan_code = number & 0x80 ? 0xE000 | (number & 0x7F) : number;
    return MapVirtualKeyW(scan_code, MAPVK_VSC_TO_VK_EX) & KEY_CODE;
}

static uint32_t modifiers(void)
{
    return (is_down[VK_LCONTROL] || is_down[VK_RCONTROL] ? KEY_CTRL : 0) |
           (is_down[VK_LSHIFT] || is_down[VK_RSHIFT] ? KEY_SHIFT : 0) |
           (is_down[VK_LMENU] || is_down[VK_RMENU] ? KEY_ALT : 0);
}

/* Returns whether the game may see the key as down. */
static bool report_key(uint32_t code, bool down)
{
    if (atomic_exchange(&is_down[code], down) != down) {
        if (!down)
            input_key_up(WAY_DIRECT_INPUT, code, false);
        else if (input_has_focus()) /* a game may listen from the background too */
            input_key_down(WAY_DIRECT_INPUT, NULL, code | modifiers(), false, false);
    }
    return down && !input_hides_key(WAY_DIRECT_INPUT, code);
}

static void filter_keyboard_state(BYTE *keys)
{
    static atomic_bool was_down[KEY_COUNT];
    /* A chord may arrive whole, so its modifiers go first. */
    static const BYTE first[] = { DIK_LCONTROL, DIK_RCONTROL, DIK_LSHIFT,
                                  DIK_RSHIFT,   DIK_LMENU,    DIK_RMENU };
    for (size_t i = 0; i < ARRAY_SIZE(first); i++)
        if (keys[first[i]] & PRESSED)
            report_key(code_of_key(first[i]), true);

    for (uint32_t i = 0; i < KEY_COUNT; i++) {
        bool down = keys[i] & PRESSED;
        if (!down && !was_down[i])
            continue;
        was_down[i] = down;
        if (!report_key(code_of_key(i), down))
            keys[i] = 0;
    }
}

static void filter_mouse_state(DIMOUSESTATE *mouse)
{
    input_pointer_by(mouse->lX, mouse->lY);
    input_wheel(WAY_DIRECT_INPUT, mouse->lZ);
    for (size_t i = 0; i < ARRAY_SIZE(button_codes); i++)
        if (!report_key(button_codes[i], mouse->rgbButtons[i] & PRESSED))
            mouse->rgbButtons[i] = 0;
}

static void filter_state(input_device *device, DWORD size, void *state)
{
    bool like_mouse = size == sizeof(DIMOUSESTATE) || size == sizeof(DIMOUSESTATE2);
    if (!like_mouse && size != KEY_COUNT && !input_is_captured())
        return;
    enum device_kind kind = kind_of(device);
    if (kind == DEVICE_KEYBOARD && size == KEY_COUNT)
        filter_keyboard_state(state);
    else if (kind == DEVICE_MOUSE && like_mouse)
        filter_mouse_state(state);
    if (kind != DEVICE_OTHER && input_is_captured())
        memset(state, 0, size);
}

/* Every release gets through, so that no key sticks. */
static bool game_gets(enum device_kind kind, const DIDEVICEOBJECTDATA *change, bool peek)
{
    DWORD place = change->dwOfs, button = place - offsetof(DIMOUSESTATE, rgbButtons);
    int amount = (int)change->dwData;
    if (kind == DEVICE_KEYBOARD ? place < KEY_COUNT : button < ARRAY_SIZE(button_codes)) {
        uint32_t code = kind == DEVICE_KEYBOARD ? code_of_key(place) : button_codes[button];
        bool down = amount & PRESSED;
        return (peek ? !input_hides_key(WAY_DIRECT_INPUT, code) : report_key(code, down)) || !down;
    }
    if (kind == DEVICE_MOUSE && !peek) {
        input_pointer_by(place == offsetof(DIMOUSESTATE, lX) ? amount : 0,
                         place == offsetof(DIMOUSESTATE, lY) ? amount : 0);
        input_wheel(WAY_DIRECT_INPUT, place == offsetof(DIMOUSESTATE, lZ) ? amount : 0);
    }
    return !input_is_captured();
}

static void filter_data(input_device *device, DWORD size, void *changes, DWORD *count, DWORD flags)
{
    enum device_kind kind = changes && *count ? kind_of(device) : DEVICE_OTHER;
    if (kind == DEVICE_OTHER)
        return;
    DWORD kept = 0;
    for (DWORD i = 0; i < *count; i++) {
        const void *change = (BYTE *)changes + i * size;
        if (game_gets(kind, change, flags & DIGDD_PEEK))
            memmove((BYTE *)changes + kept++ * size, change, size);
    }
    *count = kept;
}

/* ---- Hooking ---- */

static struct hook {
    IDirectInputDevice8WVtbl *vtable; /* NULL: this one is free */
    IDirectInputDevice8WVtbl original;
} hooks[MAX_VTABLES];

static struct {
    const WCHAR *name;
    const char *function;
    DWORD version;
    const IID *interface_id;
    HMODULE held; /* for as long as it is hooked */
} libraries[] = {
    { L"dinput8.dll", "DirectInput8Create", 0x0800, &IID_IDirectInput8A, NULL },
    { L"dinput.dll", "DirectInputCreateEx", 0x0700, &IID_IDirectInput7A, NULL },
};

static atomic_uint calls_under_way;
/* One hooked method may call another, as Wine's and those of wrappers do. Only the innermost sees
 * the true state, so it alone filters, and leaves its thread here. */
static _Atomic DWORD filtered_by;

static void begin_call(void)
{
    DWORD thread = GetCurrentThreadId();
    calls_under_way++;
    atomic_compare_exchange_strong(&filtered_by, &thread, 0);
}

static bool should_filter(HRESULT result)
{
    DWORD thread = GetCurrentThreadId();
    return SUCCEEDED(result) && !process_is_ending() &&
           atomic_exchange(&filtered_by, thread) != thread;
}

static HRESULT get_state(const struct hook *hook, input_device *device, DWORD size, void *state)
{
    begin_call();
    HRESULT result = hook->original.GetDeviceState(device, size, state);
    if (should_filter(result))
        filter_state(device, size, state);
    calls_under_way--;
    return result;
}

static HRESULT get_data(const struct hook *hook, input_device *device, DWORD size,
                        DIDEVICEOBJECTDATA *changes, DWORD *count, DWORD flags)
{
    begin_call();
    HRESULT result = hook->original.GetDeviceData(device, size, changes, count, flags);
    if (should_filter(result))
        filter_data(device, size, changes, count, flags);
    calls_under_way--;
    return result;
}

/* A pair for each vtable: another hook may have given the device a copy of its own. */
#define REPLACEMENTS(i)                                                                        \
    static HRESULT WINAPI get_state_##i(input_device *device, DWORD size, void *state)         \
    {                                                                                          \
        return get_state(&hooks[i], device, size, state);                                      \
    }                                                                                          \
    static HRESULT WINAPI get_data_##i(input_device *device, DWORD size,                       \
                                       DIDEVICEOBJECTDATA *changes, DWORD *count, DWORD flags) \
    {                                                                                          \
        return get_data(&hooks[i], device, size, changes, count, flags);                       \
    }
#define PAIR(i) { get_state_##i, get_data_##i },
#define EACH_VTABLE(X) X(0) X(1) X(2) X(3) X(4) X(5) X(6) X(7)
EACH_VTABLE(REPLACEMENTS)

static const struct {
    void *get_state, *get_data;
} replacements[MAX_VTABLES] = { EACH_VTABLE(PAIR) };

static void hook_vtable(IDirectInputDevice8WVtbl *vtable)
{
    size_t i = 0;
    while (i < MAX_VTABLES && hooks[i].vtable && hooks[i].vtable != vtable)
        i++;
    if (i == MAX_VTABLES || hooks[i].vtable)
        return;
    hooks[i].vtable = vtable;
    hooks[i].original.GetDeviceState = vtable->GetDeviceState;
    hooks[i].original.GetDeviceData = vtable->GetDeviceData;
    write_protected_slot((void **)&vtable->GetDeviceState, replacements[i].get_state);
    write_protected_slot((void **)&vtable->GetDeviceData, replacements[i].get_data);
}

/* A device that is never acquired shows the vtables, and disturbs none of the game's. */
static void hook_devices_of(IDirectInput8W *direct_input)
{
    static const IID *const interfaces[] = {
        &IID_IDirectInputDevice8A, &IID_IDirectInputDevice8W, &IID_IDirectInputDevice7A,
        &IID_IDirectInputDevice7W, &IID_IDirectInputDevice2A, &IID_IDirectInputDevice2W,
    };
    for (int mouse = 0; mouse < 2; mouse++) {
        input_device *device, *other;
        const GUID *which = mouse ? &GUID_SysMouse : &GUID_SysKeyboard;
        if (FAILED(IDirectInput8_CreateDevice(direct_input, which, &device, NULL)))
            continue;
        hook_vtable((void *)device->lpVtbl);
        for (size_t i = 0; i < ARRAY_SIZE(interfaces); i++) {
            if (IDirectInputDevice8_QueryInterface(device, interfaces[i], (void **)&other) != S_OK)
                continue;
            hook_vtable((void *)other->lpVtbl);
            IDirectInputDevice8_Release(other);
        }
        IDirectInputDevice8_Release(device);
    }
    IDirectInput8_Release(direct_input);
}

void direct_input_hook(void)
{
    typedef HRESULT WINAPI create_function(HINSTANCE, DWORD, REFIID, void **, IUnknown *);
    for (size_t i = 0; i < ARRAY_SIZE(libraries); i++) {
        if (libraries[i].held || !GetModuleHandleExW(0, libraries[i].name, &libraries[i].held))
            continue;
        create_function *create = (void *)GetProcAddress(libraries[i].held, libraries[i].function);
        void *direct_input;
        if (create && SUCCEEDED(create(GetModuleHandleW(NULL), libraries[i].version,
                                       libraries[i].interface_id, &direct_input, NULL)))
            hook_devices_of(direct_input);
    }
}

static bool are_on_top(void)
{
    for (size_t i = 0; i < MAX_VTABLES && hooks[i].vtable; i++)
        if ((void *)hooks[i].vtable->GetDeviceState != replacements[i].get_state ||
            (void *)hooks[i].vtable->GetDeviceData != replacements[i].get_data)
            return false;
    return true;
}

void direct_input_unhook(void)
{
    /* A later hook will go on calling ours, and a call must have code to return to. */
    if (!are_on_top()) {
        pin_this_dll();
        return;
    }
    for (struct hook *hook = hooks; hook < hooks + MAX_VTABLES && hook->vtable; hook++) {
        write_protected_slot((void **)&hook->vtable->GetDeviceState, hook->original.GetDeviceState);
        write_protected_slot((void **)&hook->vtable->GetDeviceData, hook->original.GetDeviceData);
        hook->vtable = NULL;
    }
    if (calls_under_way)
        pin_this_dll();
    for (size_t i = 0; i < ARRAY_SIZE(libraries); i++) {
        if (libraries[i].held)
            FreeLibrary(libraries[i].held);
        libraries[i].held = NULL;
    }
}
