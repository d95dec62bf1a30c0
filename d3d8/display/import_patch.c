#include "import_patch.h"

#include "config/paths.h"
#include "host_process.h"

#include <windows.h>
#include <tlhelp32.h>
#include <wchar.h>

void write_protected_slot(void **slot, void *function)
{
    /* Executable, since the table may share a page with code that another thread is running. */
    DWORD protection;
    if (!VirtualProtect(slot, sizeof *slot, PAGE_EXECUTE_READWRITE, &protection))
        return;
    InterlockedExchangePointer(slot, function);
    VirtualProtect(slot, sizeof *slot, protection, &protection);
}

/* NULL if it lies outside the module, or in a part that has been locked away. */
static void *readable(const MODULEENTRY32W *module, size_t offset, size_t size)
{
    bool inside = offset < module->modBaseSize && size <= module->modBaseSize - offset;
    return inside && !IsBadReadPtr(module->modBaseAddr + offset, size)
               ? module->modBaseAddr + offset
               : NULL;
}

/* Goes by address: old linkers and packers leave no table of names. Packers also leave tables that
 * never end. Returns how many slots it has changed. */
static int replace_import(const MODULEENTRY32W *module, void *from, void *to)
{
    BYTE *base = module->modBaseAddr;
    const IMAGE_NT_HEADERS *headers = (void *)(base + ((IMAGE_DOS_HEADER *)base)->e_lfanew);
    size_t offset =
        headers->OptionalHeader.DataDirectory[IMAGE_DIRECTORY_ENTRY_IMPORT].VirtualAddress;
    if (headers->OptionalHeader.Magic != IMAGE_NT_OPTIONAL_HDR_MAGIC || !offset)
        return 0;
    int changed = 0;
    for (const IMAGE_IMPORT_DESCRIPTOR *library;
         (library = readable(module, offset, sizeof *library)) && library->Name &&
         library->FirstThunk;
         offset += sizeof *library) {
        size_t at = library->FirstThunk;
        for (void **slot; (slot = readable(module, at, sizeof *slot)) && *slot; at += sizeof *slot)
            if (*slot == from) {
                write_protected_slot(slot, to);
                changed++;
            }
    }
    return changed;
}

static bool is_within(const WCHAR *path, const WCHAR *folder, size_t length)
{
    return length && _wcsnicmp(path, folder, length) == 0 && path[length] == L'\\';
}

/* A driver or a system library may lie beside the game too. */
static bool belongs_to_game(const MODULEENTRY32W *module)
{
    static const char ours = 0;
    static const WCHAR *const others[] = { L"vulkan-1.dll", L"dinput.dll", L"dinput8.dll" };
    if ((uintptr_t)&ours - (uintptr_t)module->modBaseAddr < module->modBaseSize)
        return false;
    if (module->hModule == GetModuleHandleW(NULL))
        return true;
    for (size_t i = 0; i < ARRAY_SIZE(others); i++)
        if (_wcsicmp(module->szModule, others[i]) == 0)
            return false;
    WCHAR game[PATH_CAPACITY], windows[MAX_PATH];
    const WCHAR *name = path_of_game(game) ? wcsrchr(game, L'\\') : NULL;
    UINT length = GetSystemWindowsDirectoryW(windows, MAX_PATH);
    return name && is_within(module->szExePath, game, name - game) &&
           !is_within(module->szExePath, windows, length < MAX_PATH ? length : 0);
}

static void patch_module(const MODULEENTRY32W *module, struct import_set *set, bool apply)
{
    HMODULE user32 = GetModuleHandleW(L"user32.dll");
    for (const struct import_patch *patch = set->patches; patch < set->patches + set->count;
         patch++) {
        void *original = (void *)GetProcAddress(user32, patch->name);
        void *replacement = (void *)patch->replacement;
        set->slots += apply ? replace_import(module, original, replacement)
                            : -replace_import(module, replacement, original);
    }
}

/* ---- Modules that come later ---- */

/* Documented, but in no header. */
typedef void CALLBACK dll_listener(ULONG reason, const void *data, void *context);
LONG NTAPI LdrRegisterDllNotification(ULONG flags, dll_listener *listener, void *context,
                                      void **cookie);
LONG NTAPI LdrUnregisterDllNotification(void *cookie);

static atomic_bool watching, grown;
static void *watch_cookie;

static void CALLBACK on_dll(ULONG reason, const void *data, void *context)
{
    enum { LOADED = 1 };
    (void)data, (void)context;
    if (reason == LOADED)
        grown = true;
}

bool imports_have_grown(void)
{
    return grown && atomic_exchange(&grown, false);
}

void imports_stop_watching(void)
{
    if (watch_cookie)
        LdrUnregisterDllNotification(watch_cookie);
    watch_cookie = NULL;
}

void imports_patch(struct import_set *set, bool apply)
{
    if (!atomic_exchange(&set->applied, apply) && !apply)
        return;
    if (!atomic_exchange(&watching, true))
        LdrRegisterDllNotification(0, on_dll, NULL, &watch_cookie);

    /* This error means that the list of modules changed meanwhile. */
    HANDLE snapshot;
    do
        snapshot = CreateToolhelp32Snapshot(TH32CS_SNAPMODULE, 0);
    while (snapshot == INVALID_HANDLE_VALUE && GetLastError() == ERROR_BAD_LENGTH);
    if (snapshot == INVALID_HANDLE_VALUE)
        return;

    MODULEENTRY32W entry = { .dwSize = sizeof entry };
    for (BOOL more = Module32FirstW(snapshot, &entry); more;
         more = Module32NextW(snapshot, &entry)) {
        HMODULE held;
        if (belongs_to_game(&entry) && GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS,
                                                          (WCHAR *)entry.modBaseAddr, &held)) {
            patch_module(&entry, set, apply);
            FreeLibrary(held);
        }
    }
    CloseHandle(snapshot);
    /* A mod has taken a slot from us, and may go on calling what it found there. */
    if (!apply && atomic_exchange(&set->slots, 0) > 0)
        pin_this_dll();
}
