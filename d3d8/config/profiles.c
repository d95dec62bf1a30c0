#include "profiles.h"

#include "text.h"

#include <string.h>

/* clang-format off */
const struct profile profile_table[] = {
    /* Their logic or their own limiter breaks above 60 frames a second. */
    { "Alexander",                  { "Alexander/Data/engine.exe" },          "max_fps = 60" },
    { "Chrome",                     { "ChromeSingle.exe", "ChromeNet.exe" },  "max_fps = 60" },
    { "Cossacks II",                { "Cossacks II*/engine.exe" },            "max_fps = 60" },
    { "Duke Nukem Forever (2001)",  { "DukeForever.exe" },                    "max_fps = 60" },
    { "Duke Nukem: Manhattan Project", { "prism3d.exe" },                     "max_fps = 60" },
    { "I.G.I. 2",                   { "igi2.exe" },                           "max_fps = 60" },
    { "The Fellowship of the Ring", { "Fellowship.exe" },                     "max_fps = 60" },
    { "Manhunt",                    { "manhunt.exe" },                        "max_fps = 60" },
    { "Railroad Tycoon 3",          { "RT3.exe" },                            "max_fps = 60" },
    { "Rayman 3",                   { "Rayman3.exe" },                        "max_fps = 60" },
    { "V-Rally 3",                  { "VRally3.exe", "VRally3Demo.exe" },     "max_fps = 60" },

    /* Their shadow buffers were written for NVIDIA's cards. */
    { "Splinter Cell", { "splintercell.exe" },
      "max_fps = 60; vendor_id = 0x10de; shadow_scaling = on; shadow_projection = on" },
    { "Pandora Tomorrow (retail)", { "offline/system/SplinterCell2.exe" },
      "max_fps = 60; shadow_scaling = on" },
    { "Pandora Tomorrow (Steam)", { "Splinter Cell Pandora Tomorrow/system/SplinterCell2.exe" },
      "max_fps = 60" },

    /* They allocate until that fails, or overflow on a large figure. */
    { "Anito", { "Anito.exe" },
      "video_memory = 1024; enforce_memory = on" },
    { "GTR", { "GTR.exe", "GTRDemo.exe", "GTR*/Config.exe", "GTR*/3DConfig.exe" },
      "video_memory = 1024; enforce_memory = on" },
    { "Need for Speed: High Stakes", { "nfs4.exe" },
      "video_memory = 1024; enforce_memory = on" },
    { "Soldiers: Heroes of World War II", { "Soldiers.exe" },
      "video_memory = 512; enforce_memory = on" },

    /* Their shaders read registers that they do not declare. */
    { "Pure Pinball 2.0", { "Pure Pinball 2.0 REDUX.exe" },
      "declaration = v0 float3, v4 float3, v7 color, v9 float2, v8 float2" },
    { "Treasure Planet", { "TP_Win32.exe" },
      "declaration = v0 float3, v3 float3, v6 color, v7 float2" },

    /* They leak resources, and then reset the device. */
    { "Inquisitor",            { "Inquisitor.exe" },   "lenient_reset = on" },
    { "Red Orchestra",         { "RedOrchestra.exe" }, "lenient_reset = on" },
    { "Starfleet Command III", { "SFC3.exe" },         "lenient_reset = on" },

    /* It keeps the display modes in a small array. */
    { "AquaNox", { "Aqua.exe" }, "mode_list = short" },
    /* It offers anti-aliasing only on a GeForce4 Ti. */
    { "Comanche 4", { "c4.exe", "c4lan.exe" }, "vendor_id = 0x10de; device_id = 0x0250" },
    /* Its own filtering is poor. */
    { "Mafia", { "Mafia/Game.exe" }, "anisotropy = 16" },
    /* Its viewport is one pixel too large. */
    { "Rainbow Six 3", { "RavenShield.exe" }, "lenient_viewport = on" },
    /* It asks for COPY_VSYNC with several back buffers. */
    { "RC Cars", { "RCCars.exe" }, "lenient_present = on" },
};
/* clang-format on */

const size_t profile_count = ARRAY_SIZE(profile_table);

static char plain(char c)
{
    return c == '\\' ? '/' : ascii_lower(c);
}

static bool matches(const char *pattern, const char *path)
{
    for (; *pattern != '*'; pattern++, path++) {
        if (plain(*pattern) != plain(*path))
            return false;
        if (!*path)
            return true;
    }
    for (; !matches(pattern + 1, path); path++)
        if (!*path || plain(*path) == '/')
            return false;
    return true;
}

static bool ends_with(const char *path, const char *pattern)
{
    while (!matches(pattern, path)) {
        path = strpbrk(path, "/\\");
        if (!path)
            return false;
        path++;
    }
    return true;
}

const struct profile *profile_find(const char *path)
{
    for (size_t i = 0; i < profile_count; i++)
        for (size_t j = 0; j < PROFILE_MAX_PATHS && profile_table[i].paths[j]; j++)
            if (ends_with(path, profile_table[i].paths[j]))
                return &profile_table[i];
    return NULL;
}
