/* Which source of options wins, and what edits do to that. */
#include "config/sources.h"
#include "harness/native.h"

#include <stdio.h>

static struct option_sources sources;

static void edit(enum option_source source, const char *text)
{
    struct settings settings = { 0 };
    settings_read(&settings, &(struct settings_source){ .name = "", .form = SETTINGS_LIST }, text,
                  strlen(text));
    sources_replace(&sources, source, &settings);
}

static const struct option *named(const char *name)
{
    const struct option *option = option_table;
    while (strcmp(option->name, name) != 0)
        option++;
    return option;
}

TEST(a_later_source_wins)
{
    sources = (struct option_sources){ 0 };
    for (int source = SOURCE_PLAYER; source < SOURCE_MENU; source++) {
        edit(source, ROW("msaa = %d", source));
        EXPECT_EQ(t, "", sources.merged.msaa, source);
    }
    edit(SOURCE_PLAYER, "msaa = 16; anisotropy = 2");
    EXPECT_EQ(t, "", sources.merged.msaa, SOURCE_VARIABLE);
    EXPECT_EQ(t, "", sources.merged.anisotropy, 2);
    edit(SOURCE_GAME, "anisotropy = game");
    EXPECT_EQ(t, "a default that is given counts", sources.merged.anisotropy, 0);
}

TEST(edits_and_the_menu)
{
    sources = (struct option_sources){ 0 };
    edit(SOURCE_PLAYER, "msaa = 2");
    edit(SOURCE_GAME, "msaa = 4");
    edit(SOURCE_GAME, "msaa = 44");
    EXPECT_EQ(t, "a mistake changes nothing", sources.merged.msaa, 4);

    EXPECT(t, "", !sources_set(&sources, named("msaa"), span_of("lots")));
    EXPECT(t, "", !sources_have_unsaved(&sources));
    EXPECT(t, "", sources_set(&sources, named("msaa"), span_of("8")));
    edit(SOURCE_GAME, "msaa = 4; hud = on");
    EXPECT_EQ(t, "another line was edited", sources.merged.msaa, 8);
    edit(SOURCE_GAME, "msaa = 16");
    EXPECT_EQ(t, "its own line was edited", sources.merged.msaa, 16);
    EXPECT(t, "", !sources.merged.hud && !sources_have_unsaved(&sources));

    sources_withdraw(&sources, named("msaa"));
    EXPECT_EQ(t, "withdrawn", sources.merged.msaa, 2);
    sources_drop_unsaved(&sources);
    EXPECT_EQ(t, "undone", sources.merged.msaa, 16);
}

TEST(any_setting_overrides_a_preset)
{
    const struct options *merged = &sources.merged;
    sources = (struct option_sources){ 0 };
    edit(SOURCE_GAME, "preset = clean");
    EXPECT(t, "clean", merged->window == WINDOW_BORDERLESS && merged->true_color);
    EXPECT(t, "clean", merged->render_scale == RENDER_SCALE_DESKTOP);
    EXPECT(t, "clean", merged->msaa == 4 && merged->anisotropy == 16 && merged->alpha_smoothing);
    EXPECT(t, "clean", !merged->widescreen && !merged->pixel_lighting);

    edit(SOURCE_PLAYER, "anisotropy = 2");
    edit(SOURCE_GAME, "msaa = game; preset = remaster; true_color = off");
    EXPECT(t, "remaster", merged->widescreen && merged->pixel_lighting);
    EXPECT_EQ(t, "in an earlier source", merged->anisotropy, 2);
    EXPECT_EQ(t, "on an earlier line", merged->msaa, 0);
    EXPECT(t, "on a later line", !merged->true_color);

    edit(SOURCE_VARIABLE, "preset = original");
    EXPECT(t, "a later preset replaces it", !merged->widescreen && merged->render_scale == 1);
}
