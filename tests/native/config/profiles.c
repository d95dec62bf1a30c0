#include "config/profiles.h"
#include "config/sources.h"
#include "harness/native.h"

#include <string.h>

TEST(profiles_match_the_end_of_the_path)
{
    static const struct {
        const char *path, *game;
    } cases[] = {
        { "C:\\Games\\Manhunt\\MANHUNT.EXE", "Manhunt" },
        { "Z:/home/zo\xC3\xAB/manhunt.exe", "Manhunt" },
        { "manhunt.exe", "Manhunt" },
        { "C:\\Games\\notmanhunt.exe", "" },
        { "C:\\manhunt.exe\\setup.exe", "" },
        { "C:\\manhunt.exe.bak", "" },
        { "D:\\Mafia\\Game.exe", "Mafia" },
        { "D:\\Other\\Game.exe", "" },
        { "D:\\Cossacks II\\engine.exe", "Cossacks II" },
        { "D:\\Cossacks II - Battle for Europe\\Engine.exe", "Cossacks II" },
        { "D:\\Cossacks II\\mods\\engine.exe", "" },
        { "D:\\GTR - FIA GT Racing\\3DConfig.exe", "GTR" },
        { "D:\\Tools\\Config.exe", "" },
        { "E:\\Splinter Cell Pandora Tomorrow\\offline\\system\\SplinterCell2.exe",
          "Pandora Tomorrow (retail)" },
        { "E:\\Splinter Cell Pandora Tomorrow\\system\\SplinterCell2.exe",
          "Pandora Tomorrow (Steam)" },
        { "", "" },
    };
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        const struct profile *profile = profile_find(cases[i].path);
        EXPECT_STR(t, cases[i].path, profile ? profile->game : "", cases[i].game);
    }
}

static void fail_on_complaint(void *fixture, const char *message)
{
    struct fixture *t = fixture;
    FAIL(t, "", "%s", message);
}

TEST(every_profile_is_reachable_and_valid)
{
    for (const struct profile *profile = profile_table; profile < profile_table + profile_count;
         profile++) {
        for (size_t i = 0; i < PROFILE_MAX_PATHS && profile->paths[i]; i++)
            EXPECT_PTR(t, profile->paths[i], profile_find(profile->paths[i]), profile);

        struct option_sources sources = { 0 };
        struct settings_source source = { profile->game, SETTINGS_LIST, fail_on_complaint, t,
                                          NULL };
        settings_read(&sources.settings[SOURCE_PROFILE], &source, profile->settings,
                      strlen(profile->settings));
        sources_merge(&sources);
        char changed[OPTION_TEXT_SIZE];
        settings_show(&sources.merged, changed, sizeof changed);
        EXPECT(t, profile->game, changed[0]);
    }
}
