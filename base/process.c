#include "host_process.h"

/* Documented, but in no header. DllMain is no use here: other DLLs hear of the end before we do. */
BOOLEAN NTAPI RtlDllShutdownInProgress(void);

bool process_is_ending(void)
{
    return RtlDllShutdownInProgress();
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
