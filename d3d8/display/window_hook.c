#include "window_hook.h"

#include "host_process.h"
#include "monitor.h"

enum { MAX_LISTENERS = 3 * MAX_MONITORS };

/* Kept on the window, since it may be needed after the last hook is gone. */
static const WCHAR original_property[] = L"Octavo window procedure";

static SRWLOCK hooks_lock = SRWLOCK_INIT;
static struct window_hook *hooks;

/* Copies of the hooks on one window, each with its keeper held. */
struct held_hooks {
    struct window_hook hooks[MAX_LISTENERS];
    uint32_t count;
    bool muted;
};

/* The A and W calls are not interchangeable: the wrong one changes the window's character set. */
static WNDPROC get_procedure(HWND window)
{
    return (WNDPROC)(IsWindowUnicode(window) ? GetWindowLongPtrW : GetWindowLongPtrA)(window,
                                                                                      GWLP_WNDPROC);
}

static void set_procedure(HWND window, WNDPROC procedure)
{
    (IsWindowUnicode(window) ? SetWindowLongPtrW : SetWindowLongPtrA)(window, GWLP_WNDPROC,
                                                                      (LONG_PTR)procedure);
}

static void hold_hooks(HWND window, struct held_hooks *held)
{
    held->count = 0;
    held->muted = false;
    if (process_is_ending()) /* the lock's holder may be dead */
        return;
    AcquireSRWLockShared(&hooks_lock);
    for (const struct window_hook *hook = hooks; hook; hook = hook->next) {
        if (hook->window != window)
            continue;
        held->muted |= *hook->muted > 0;
        if (held->count < MAX_LISTENERS && hook->keeper.hold(hook->keeper.object))
            held->hooks[held->count++] = *hook;
    }
    ReleaseSRWLockShared(&hooks_lock);
}

static bool is_never_muted(UINT message)
{
    return message == WM_DISPLAYCHANGE || message == WM_DESTROY || message == WM_NCDESTROY;
}

static LRESULT relay(MSG message, bool unicode)
{
    WNDPROC next = (WNDPROC)GetPropW(message.hwnd, original_property);
    struct held_hooks held;
    hold_hooks(message.hwnd, &held);
    bool kept = held.muted && !is_never_muted(message.message);
    for (uint32_t i = 0; i < held.count; i++) {
        const struct window_hook *hook = &held.hooks[i];
        kept |= hook->listener(hook->context, &message);
        hook->keeper.release(hook->keeper.object);
    }
    if (message.message == WM_NCDESTROY)
        RemovePropW(message.hwnd, original_property);
    if (!next || kept)
        next = unicode ? DefWindowProcW : DefWindowProcA;
    return (unicode ? CallWindowProcW : CallWindowProcA)(next, message.hwnd, message.message,
                                                         message.wParam, message.lParam);
}

static LRESULT CALLBACK relay_unicode(HWND window, UINT message, WPARAM wparam, LPARAM lparam)
{
    return relay((MSG){ window, message, wparam, lparam, .time = 0 }, true);
}

static LRESULT CALLBACK relay_ansi(HWND window, UINT message, WPARAM wparam, LPARAM lparam)
{
    return relay((MSG){ window, message, wparam, lparam, .time = 0 }, false);
}

static WNDPROC relay_for(HWND window)
{
    return IsWindowUnicode(window) ? relay_unicode : relay_ansi;
}

static void subclass(HWND window)
{
    if (!process_owns_window(window))
        return;
    /* If ours is in the window's chain already, a second one would close it into a loop. */
    WNDPROC original = (WNDPROC)GetPropW(window, original_property);
    WNDPROC current = get_procedure(window);
    if ((!original || original == current) && SetPropW(window, original_property, (HANDLE)current))
        set_procedure(window, relay_for(window));
}

static void unsubclass(HWND window)
{
    WNDPROC original = (WNDPROC)GetPropW(window, original_property);
    if (!original)
        return;
    if (get_procedure(window) == relay_for(window))
        set_procedure(window, original);
    if (get_procedure(window) == original) {
        RemovePropW(window, original_property);
        return;
    }
    /* A later procedure may go on calling ours, so this DLL can never be unloaded. */
    pin_this_dll();
}

/* Returns whether the hook's window has others. */
static bool unlink_hook(const struct window_hook *hook)
{
    bool shared = false;
    for (struct window_hook **link = &hooks; *link;) {
        if (*link == hook) {
            *link = hook->next;
        } else {
            shared |= (*link)->window == hook->window;
            link = &(*link)->next;
        }
    }
    return shared;
}

void window_hook_attach(struct window_hook *hook, HWND window)
{
    HWND previous = hook->window;
    if (window == previous)
        return;
    AcquireSRWLockExclusive(&hooks_lock);
    bool still_hooked = unlink_hook(hook);
    hook->window = window;
    if (window) {
        hook->next = hooks;
        hooks = hook;
    }
    ReleaseSRWLockExclusive(&hooks_lock);

    if (previous && !still_hooked)
        unsubclass(previous);
    if (window)
        subclass(window);
}

void window_hooks_detach_all(void)
{
    while (hooks)
        window_hook_attach(hooks, NULL);
}
