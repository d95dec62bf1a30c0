#include "import_patch.h"

#include <windows.h>
#include <tlhelp32.h>
#include <wchar.h>

static void write_slot(void **slot, void *function)
{
    /* Executable, since the table may share a page with code that another thread is running. */
    DWORD protection;
    if (!VirtualProtect(slot, sizeof *slot, PAGE_EXECUTE_READWRITE, &protection))
        return;
    InterlockedExchangePointer(slot, function);
    VirtualProtect(slot, sizeof *slot, protection, &protection);
}

/* Goes by address: old linkers and packers leave no table of names. */
static void replace_import(BYTE *base, void *from, void *to)
{
    const IMAGE_NT_HEADERS *headers = (void *)(base + ((IMAGE_DOS_HEADER *)base)->e_lfanew);
    DWORD offset =
        headers->OptionalHeader.DataDirectory[IMAGE_DIRECTORY_ENTRY_IMPORT].VirtualAddress;
    if (headers->OptionalHeader.Magic != IMAGE_NT_OPTIONAL_HDR_MAGIC || !offset)
        return;
    for (const IMAGE_IMPORT_DESCRIPTOR *library = (void *)(base + offset);
         library->Name && library->FirstThunk; library++)
        for (void **slot = (void **)(base + library->FirstThunk); *slot; slot++)
            if (*slot == from)
                write_slot(slot, to);
}

static bool belongs_to_game(const MODULEENTRY32W *module)
{
    static const char ours = 0;
    if ((uintptr_t)&ours - (uintptr_t)module->modBaseAddr < module->modBaseSize)
        return false;
    WCHAR windows[MAX_PATH];
    UINT length = GetSystemWindowsDirectoryW(windows, MAX_PATH);
    return length && length < MAX_PATH &&
           (_wcsnicmp(module->szExePath, windows, length) != 0 ||
            module->szExePath[length] != L'\\');
}

static void patch_module(HMODULE module, const struct import_patch *patches, size_t count,
                         bool apply)
{
    HMODULE user32 = GetModuleHandleW(L"user32.dll");
    for (const struct import_patch *patch = patches; patch < patches + count; patch++) {
        void *original = (void *)GetProcAddress(user32, patch->name);
        void *replacement = (void *)patch->replacement;
        replace_import((BYTE *)module, apply ? original : replacement,
                       apply ? replacement : original);
    }
}

void imports_patch(const struct import_patch *patches, size_t count, bool apply)
{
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
            patch_module(held, patches, count, apply);
            FreeLibrary(held);
        }
    }
    CloseHandle(snapshot);
}
