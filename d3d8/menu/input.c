#include "input.h"

#include "host_process.h"

#include <stdatomic.h>

enum {
    /* In milliseconds. */
    CAPTURE_LAPSES = 3000,
    ECHO_LAPSES = 2000,
    MESSAGES_LEAD_POINTER = 500,
    HOOK_CHECK_PERIOD = 1000,
    /* Codes that Windows leaves unused. */
    NOTCH_AWAY = 0x0E,
    NOTCH_TOWARDS = 0x0F,
};

/* A key stays with whoever had its press, so that the game has neither a stuck key nor the Escape
 * that closed the menu. */
enum holder { HELD_BY_NONE, HELD_BY_GAME, HELD_BY_US };

static struct {
    SRWLOCK lock;
    struct listener *listeners;
    uint8_t holders[2][KEY_CODE + 1]; /* for each way */
    /* A press may come both ways. This sums their enum input_way, so that it counts once. */
    int echoes[KEY_CODE + 1];
    DWORD pressed_at, pointed_at;
    POINT pointer;
    int wheel[2]; /* likewise: what falls short of a notch */
} input;

static void unlock(SRWLOCK **lock)
{
    ReleaseSRWLockExclusive(*lock);
}

#define INPUT_LOCKED()                                                    \
    SRWLOCK *held __attribute__((cleanup(unlock), unused)) = &input.lock; \
    AcquireSRWLockExclusive(held)

static bool is_alive(const struct listener *listener)
{
    return GetTickCount() - listener->renewed_at < CAPTURE_LAPSES;
}

static struct listener *captor(void)
{
    struct listener *listener = input.listeners;
    while (listener && !(listener->wanted.captures && is_alive(listener)))
        listener = listener->next;
    return listener;
}

/* The keys may go to another window than the picture, so failing all else it is the latest to have
 * presented. */
static struct listener *listener_for(HWND top_window)
{
    struct listener *found = captor();
    for (struct listener *each = input.listeners; each && !found; each = each->next)
        if (each->top_window == top_window && is_alive(each))
            found = each;
    return found ? found : input.listeners;
}

static void push(struct listener *listener, struct input_event event)
{
    struct input_event *last =
        &listener->queue[(listener->first + listener->count - 1) % INPUT_QUEUE_SIZE];
    bool adds = event.kind == INPUT_POINTER_BY;
    if (listener->count && last->kind == event.kind && (adds || event.kind == INPUT_POINTER_AT)) {
        last->x = event.x + (adds ? last->x : 0);
        last->y = event.y + (adds ? last->y : 0);
    } else if (listener->count < INPUT_QUEUE_SIZE) {
        listener->queue[(listener->first + listener->count++) % INPUT_QUEUE_SIZE] = event;
    }
}

bool input_take(struct listener *listener, struct input_event *out)
{
    INPUT_LOCKED();
    if (!listener->count)
        return false;
    listener->count--;
    *out = listener->queue[listener->first++ % INPUT_QUEUE_SIZE];
    return true;
}

/* ---- Listeners ---- */

static void unlink_listener(const struct listener *listener)
{
    struct listener **link = &input.listeners;
    while (*link && *link != listener)
        link = &(*link)->next;
    if (*link)
        *link = listener->next;
}

static void unhook(struct listener *listener)
{
    if (listener->hook)
        UnhookWindowsHookEx(listener->hook);
    listener->hook = NULL;
}

static bool is_hooked(DWORD thread)
{
    for (const struct listener *each = input.listeners; each; each = each->next)
        if (each->hook && each->thread == thread)
            return true;
    return false;
}

static void move_to_window(struct listener *listener, HWND window)
{
    unhook(listener);
    listener->thread = process_owns_window(window) ? GetWindowThreadProcessId(window, NULL) : 0;
    listener->top_window = GetAncestor(window, GA_ROOT);
}

static void check_hook(struct listener *listener)
{
    if (listener->hooked_by != GetCurrentThreadId())
        unhook(listener);
    if (listener->thread && !is_hooked(listener->thread))
        listener->hook = message_input_hook(listener->thread);
    listener->hooked_by = GetCurrentThreadId();
}

/* Returns whether it is time to look for DirectInput again. */
static bool renew(struct listener *listener, struct listening wanted)
{
    INPUT_LOCKED();
    DWORD now = GetTickCount();
    bool is_new = wanted.window != listener->wanted.window;
    if (is_new)
        move_to_window(listener, wanted.window);
    /* The menu's key may have come since the queue was emptied. */
    wanted.captures |= listener->wanted.captures && listener->count;
    listener->wanted = wanted;
    unlink_listener(listener);
    listener->next = input.listeners;
    input.listeners = listener;

    /* An echo comes within a frame or two, however long those take. */
    bool stood_still = now - listener->renewed_at >= ECHO_LAPSES / 2;
    listener->renewed_at = now;
    if (!is_new && now - listener->checked_at < HOOK_CHECK_PERIOD)
        return false;
    if (!stood_still && now - input.pressed_at > ECHO_LAPSES)
        memset(input.echoes, 0, sizeof input.echoes);
    listener->checked_at = now;
    check_hook(listener);
    return true;
}

/* It goes on until the key that closed the menu is let go. */
static bool should_redirect(bool redirected)
{
    INPUT_LOCKED();
    return captor() || (redirected && memchr(input.holders, HELD_BY_US, sizeof input.holders) &&
                        GetTickCount() - input.pressed_at < CAPTURE_LAPSES);
}

static bool has_listeners(void)
{
    INPUT_LOCKED();
    return input.listeners;
}

/* These take the loader's lock, so ours is not held, and a second thread does not wait. */
static void update_patches(bool check_direct_input)
{
    static atomic_flag busy = ATOMIC_FLAG_INIT;
    static bool redirected;
    if (atomic_flag_test_and_set(&busy))
        return;
    if (should_redirect(redirected) != redirected)
        polled_input_redirect(redirected = !redirected);
    if (check_direct_input)
        (has_listeners() ? direct_input_hook : direct_input_unhook)();
    atomic_flag_clear(&busy);
}

void input_settle(void)
{
    update_patches(false);
}

void input_listen(struct listener *listener, struct listening wanted)
{
    if (wanted.menu_key || wanted.screenshot_key || wanted.captures)
        update_patches(renew(listener, wanted));
    else
        input_stop(listener);
}

static void remove_listener(struct listener *listener)
{
    INPUT_LOCKED();
    unhook(listener);
    unlink_listener(listener);
    *listener = (struct listener){ 0 };
    if (!input.listeners) {
        memset(input.holders, HELD_BY_NONE, sizeof input.holders);
        memset(input.echoes, 0, sizeof input.echoes);
    }
}

void input_stop(struct listener *listener)
{
    if (!listener->wanted.window || process_is_ending())
        return;
    remove_listener(listener);
    update_patches(true);
}

void input_stop_all(void)
{
    while (input.listeners)
        remove_listener(input.listeners);
    update_patches(true);
}

/* ---- Keys and buttons ---- */

static uint8_t *holder_of(enum input_way way, uint32_t code)
{
    return &input.holders[way == WAY_MESSAGES][code];
}

static bool is_held_by_us(uint32_t code)
{
    return input.holders[0][code] == HELD_BY_US || input.holders[1][code] == HELD_BY_US;
}

static bool is_first_report(enum input_way way, uint32_t code)
{
    input.pressed_at = GetTickCount();
    input.echoes[code] += way;
    return input.echoes[code] * way > 0;
}

static uint32_t character_of(uint32_t key)
{
    BYTE state[256] = {
        [VK_SHIFT] = key & KEY_SHIFT ? 0x80 : 0,
        [VK_CONTROL] = key & KEY_CTRL ? 0x80 : 0,
        [VK_MENU] = key & KEY_ALT ? 0x80 : 0,
    };
    WCHAR typed[4];
    UINT code = key & KEY_CODE;
    int count = ToUnicode(code, MapVirtualKeyW(code, MAPVK_VK_TO_VSC), state, typed, 4, 0);
    return count == 1 ? typed[0] : 0;
}

bool input_key_down(enum input_way way, HWND window, uint32_t key, bool repeated, bool peek)
{
    HWND top_window = GetAncestor(window, GA_ROOT);
    INPUT_LOCKED();
    struct listener *listener = listener_for(top_window);
    if (!listener)
        return false;
    uint32_t code = key & KEY_CODE;
    bool first = !peek && (repeated || is_first_report(way, code));
    bool captured = listener == captor();
    bool hot = !repeated && is_alive(listener) && code &&
               (key == listener->wanted.menu_key || key == listener->wanted.screenshot_key);
    bool ours = captured || hot || (is_held_by_us(code) && (repeated || (!first && !peek)));
    if (!peek && !repeated)
        *holder_of(way, code) = ours ? HELD_BY_US : HELD_BY_GAME;
    if (!first || !(captured || hot))
        return ours;

    /* At once, so that the keys which follow in the same frame are the menu's. */
    listener->wanted.captures |= key == listener->wanted.menu_key;
    push(listener, (struct input_event){
                       .kind = code == VK_LBUTTON ? INPUT_BUTTON_DOWN : INPUT_KEY_DOWN,
                       .key = key,
                       .character = captured ? character_of(key) : 0,
                       .repeated = repeated,
                   });
    return true;
}

bool input_key_up(enum input_way way, uint32_t code, bool peek)
{
    INPUT_LOCKED();
    struct listener *listener = captor();
    enum holder holder = *holder_of(way, code);
    if (!peek) {
        *holder_of(way, code) = HELD_BY_NONE;
        if (listener)
            push(listener, (struct input_event){
                               .kind = code == VK_LBUTTON ? INPUT_BUTTON_UP : INPUT_KEY_UP,
                               .key = code,
                           });
    }
    return holder == HELD_BY_US || (listener && holder == HELD_BY_NONE);
}

bool input_has_focus(void)
{
    return process_owns_window(GetForegroundWindow());
}

bool input_is_captured(void)
{
    INPUT_LOCKED();
    return captor();
}

bool input_hides_key(enum input_way way, uint32_t code)
{
    INPUT_LOCKED();
    return captor() || *holder_of(way, code & KEY_CODE) == HELD_BY_US;
}

/* ---- The pointer ---- */

void input_wheel(enum input_way way, int amount)
{
    INPUT_LOCKED();
    struct listener *listener = captor();
    int *turned = &input.wheel[way == WAY_MESSAGES];
    *turned += CLAMP(amount, -10 * WHEEL_DELTA, 10 * WHEEL_DELTA);
    for (int notch = *turned > 0 ? 1 : -1; abs(*turned) >= WHEEL_DELTA;
         *turned -= notch * WHEEL_DELTA)
        if (listener && is_first_report(way, notch > 0 ? NOTCH_AWAY : NOTCH_TOWARDS))
            push(listener, (struct input_event){ .kind = INPUT_WHEEL, .y = notch });
}

void input_pointer_at(HWND window, POINT point)
{
    INPUT_LOCKED();
    struct listener *listener = captor();
    if (!listener)
        return;
    MapWindowPoints(window, listener->wanted.window, &point, 1);
    /* DirectInput, when it has the mouse, keeps putting the pointer in one place. */
    if (point.x == input.pointer.x && point.y == input.pointer.y)
        return;
    input.pointer = point;
    input.pointed_at = GetTickCount();
    push(listener, (struct input_event){ .kind = INPUT_POINTER_AT, .x = point.x, .y = point.y });
}

void input_pointer_by(int x, int y)
{
    INPUT_LOCKED();
    struct listener *listener = captor();
    if (listener && (x || y) && GetTickCount() - input.pointed_at > MESSAGES_LEAD_POINTER)
        push(listener, (struct input_event){
                           .kind = INPUT_POINTER_BY,
                           .x = CLAMP(x, INT16_MIN, INT16_MAX),
                           .y = CLAMP(y, INT16_MIN, INT16_MAX),
                       });
}
