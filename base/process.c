#include "host_process.h"

/* Documented, but in no header. DllMain is no use here: other DLLs hear of the end before we do. */
BOOLEAN NTAPI RtlDllShutdownInProgress(void);

bool process_is_ending(void)
{
    return RtlDllShutdownInProgress();
}

static uint64_t allowed_cores(void)
{
    DWORD_PTR process, system;
    return GetProcessAffinityMask(GetCurrentProcess(), &process, &system) && process ? process : 1;
}

uint32_t process_core_count(void)
{
    return (uint32_t)__builtin_popcountll(allowed_cores());
}

void process_use_last_core(void)
{
    SetThreadAffinityMask(GetCurrentThread(),
                          (DWORD_PTR)1 << (63 - __builtin_clzll(allowed_cores())));
}

bool process_runs_on_wine(void)
{
    return GetProcAddress(GetModuleHandleA("ntdll.dll"), "wine_get_version");
}

void pin_this_dll(void)
{
    static const char inside;
    HMODULE dll;
    GetModuleHandleExA(GET_MODULE_HANDLE_EX_FLAG_PIN | GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS,
                       &inside, &dll);
}

bool process_owns_window(HWND window)
{
    DWORD process = 0;
    GetWindowThreadProcessId(window, &process);
    return process == GetCurrentProcessId();
}
