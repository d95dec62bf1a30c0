/* mod.dll stands for a mod or an engine: its DllMain calls the function given to load_mod. */
#include <windows.h>

BOOL WINAPI DllMain(HINSTANCE module, DWORD reason, void *process_is_ending)
{
    (void)module, (void)process_is_ending;
    void (**callback)(DWORD) = (void *)GetProcAddress(GetModuleHandleA(NULL), "mod_callback");
    if (callback && (reason == DLL_PROCESS_ATTACH || reason == DLL_PROCESS_DETACH))
        (*callback)(reason);
    return TRUE;
}
