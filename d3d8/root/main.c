/* The DLL's entry points. */
#include "root.h"

#include "config/paths.h"
#include "device/lifetime.h"
#include "display/dpi.h"
#include "display/import_patch.h"
#include "display/mode_change.h"
#include "display/virtual_screen.h"
#include "fpu.h"
#include "log.h"
#include "menu/input.h"

/* Most games make their window before their first call to us. */
static void before_any_window(void)
{
    FPU_MASKED;
    paths_init();
    struct options options;
    if (options_peek(&options))
        dpi_follow_options(&options, false);
}

/* A game that has leaked its device must not be left calling into thin air. */
static void leave_the_process(void)
{
    input_stop_all();
    window_hooks_detach_all();
    virtual_screen_end_any();
    imports_stop_watching();
    lifetime_free_retired();
}

/* Loads nothing and starts no thread: a proxy DLL may load this one from its own DllMain. */
BOOL WINAPI DllMain(HINSTANCE module, DWORD reason, void *process_is_ending)
{
    (void)module;
    if (reason == DLL_PROCESS_ATTACH)
        before_any_window();
    if (reason == DLL_PROCESS_DETACH && !process_is_ending)
        leave_the_process();
    if (reason == DLL_PROCESS_DETACH)
        monitors_restore_if_changed();
    return TRUE;
}

static struct root *create_root(UINT version)
{
    FPU_MASKED;
    struct root *root = root_create();
    TRACE("version=%u", version);
    if (root)
        dpi_follow_options(&root->sources.merged, false);
    return root;
}

/* The interfaces are the same in every SDK, so any version will do. */
IDirect3D8 *WINAPI Direct3DCreate8(UINT SDKVersion)
{
    struct root *root = create_root(SDKVersion);
    if (root && root->sources.merged.mask_fpu_exceptions)
        fpu_mask();
    return root ? &root->iface : NULL;
}

/* Some games call this every frame. Without WINAPI, it suits any arguments that they clean up. */
void DebugSetMute(void)
{
}
