#include "cores.h"

#include <stdatomic.h>

static atomic_bool on_wine;
static atomic_uint games_core; /* plus one; 0 until it is known */

static uint64_t allowed_cores(void)
{
    DWORD_PTR process, system;
    return GetProcessAffinityMask(GetCurrentProcess(), &process, &system) && process ? process : 1;
}

uint32_t cores_count(void)
{
    return (uint32_t)__builtin_popcountll(allowed_cores());
}

void cores_note_game(void)
{
    if (games_core)
        return;
    on_wine = GetProcAddress(GetModuleHandleA("ntdll.dll"), "wine_get_version");
    games_core = GetCurrentProcessorNumber() % 64 + 1;
}

DWORD_PTR cores_keep_to(enum core core)
{
    if (!games_core || !on_wine)
        return 0;
    uint64_t allowed = allowed_cores(), games = 1ULL << (games_core - 1);
    if (__builtin_popcountll(allowed) != 2 || !(allowed & games))
        return 0;
    return SetThreadAffinityMask(GetCurrentThread(),
                                 (DWORD_PTR)(core == CORE_OF_GAME ? games : allowed & ~games));
}

void cores_restore(DWORD_PTR before)
{
    if (before)
        SetThreadAffinityMask(GetCurrentThread(), before);
}
