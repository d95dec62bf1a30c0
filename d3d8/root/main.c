/* The DLL's entry points. */
#include "root.h"

#include "device/lifetime.h"
#include "display/virtual_screen.h"
#include "fpu.h"
#include "log.h"

/* Does next to nothing: a proxy DLL may load this one from its own DllMain. */
BOOL WINAPI DllMain(HINSTANCE module, DWORD reason, void *process_is_ending)
{
    (void)module;
    if (reason == DLL_PROCESS_DETACH && !process_is_ending) {
        /* A game that has leaked its device must not be left calling into thin air. */
        window_hooks_detach_all();
        virtual_screen_end_any();
        lifetime_free_retired();
    }
    return TRUE;
}

/* The interfaces are the same in every SDK, so any version will do. */
IDirect3D8 *WINAPI Direct3DCreate8(UINT SDKVersion)
{
    FPU_MASKED;
    struct root *root = root_create();
    TRACE("version=%u", SDKVersion);
    return root ? &root->iface : NULL;
}

/* Some games call this every frame. Without WINAPI, it suits any arguments that they clean up. */
void DebugSetMute(void)
{
}
