#include "sources.h"

#include "values.h"

static bool is_games_file(enum option_source source)
{
    return source == SOURCE_GAME || source == SOURCE_FALLBACK;
}

enum option_source sources_winner(const struct option_sources *sources, const struct option *option)
{
    size_t i = option - option_table;
    bool withdrawn = sources->settings[SOURCE_MENU].states[i] == SETTING_WITHDRAWN;
    for (int source = SOURCE_COUNT - 1; source >= 0; source--)
        if (sources->settings[source].states[i] == SETTING_GIVEN &&
            !(withdrawn && is_games_file(source)))
            return source;
    return SOURCE_NONE;
}

static void merge_option(struct option_sources *sources, const struct option *option)
{
    enum option_source winner = sources_winner(sources, option);
    if (winner == SOURCE_NONE)
        option_set(&sources->merged, option, span_of(option->initial));
    else
        option_copy(&sources->merged, &sources->settings[winner].values, option);
}

void sources_merge(struct option_sources *sources)
{
    static const struct settings_source list = { .name = "preset", .form = SETTINGS_LIST };
    struct settings *preset = &sources->settings[SOURCE_PRESET];
    *preset = (struct settings){ 0 };
    /* One pass will do, since a preset comes before the options that it sets. */
    FOR_EACH_OPTION(option) {
        merge_option(sources, option);
        const char *implied =
            option->presets ? option->presets[(int)option_number(&sources->merged, option)] : "";
        if (implied[0])
            settings_read(preset, &list, implied, strlen(implied));
    }
}

static void mark(struct option_sources *sources, size_t i, enum setting_state state, bool unsaved)
{
    sources->settings[SOURCE_MENU].states[i] = state;
    sources->unsaved[i] = unsaved;
}

bool sources_set(struct option_sources *sources, const struct option *option, struct span value)
{
    if (!option_set(&sources->settings[SOURCE_MENU].values, option, value))
        return false;
    mark(sources, option - option_table, SETTING_GIVEN, true);
    sources_merge(sources);
    return true;
}

void sources_withdraw(struct option_sources *sources, const struct option *option)
{
    size_t i = option - option_table;
    bool in_file = sources->settings[SOURCE_GAME].states[i] == SETTING_GIVEN ||
                   sources->settings[SOURCE_FALLBACK].states[i] == SETTING_GIVEN;
    mark(sources, i, in_file ? SETTING_WITHDRAWN : SETTING_ABSENT, in_file);
    sources_merge(sources);
}

bool sources_have_unsaved(const struct option_sources *sources)
{
    return memchr(sources->unsaved, true, option_count);
}

void sources_drop_unsaved(struct option_sources *sources)
{
    for (size_t i = 0; i < option_count; i++)
        if (sources->unsaved[i])
            mark(sources, i, SETTING_ABSENT, false);
    sources_merge(sources);
}

void sources_replace(struct option_sources *sources, enum option_source source,
                     const struct settings *edited)
{
    struct settings *file = &sources->settings[source];
    for (size_t i = 0; i < option_count; i++) {
        const struct option *option = &option_table[i];
        if (edited->states[i] == SETTING_REFUSED || settings_agree(file, edited, option))
            continue;
        file->states[i] = edited->states[i];
        option_copy(&file->values, &edited->values, option);
        /* What the menu itself has saved goes on outranking the variable, for this run. */
        if (is_games_file(source) && !settings_agree(file, &sources->settings[SOURCE_MENU], option))
            mark(sources, i, SETTING_ABSENT, false);
    }
    sources_merge(sources);
}
