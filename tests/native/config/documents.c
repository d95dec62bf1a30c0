/* Holds the sample file and the manual to the tables. A failure prints the text that is missing. */
#include "config/profiles.h"
#include "config/settings.h"
#include "config/values.h"
#include "harness/native.h"
#include "native/config/source_root.h"

#include <stdio.h>
#include <string.h>

enum { ENTRY_CAPACITY = 1024 };

static char *read_document(struct fixture *t, const char *path)
{
    static char text[SETTINGS_MAX_SIZE];
    FILE *file = fopen(path, "rb");
    REQUIRE(t, file);
    text[fread(text, 1, sizeof text - 1, file)] = 0;
    fclose(file);
    return text;
}

static size_t occurrences(const char *text, const char *part)
{
    size_t count = 0;
    for (; (text = strstr(text, part)); text++)
        count++;
    return count;
}

static void expect_entry(struct fixture *t, const char *document, const char *entry)
{
    if (!EXPECT(t, "", strstr(document, entry)))
        FAIL(t, "missing", "%s", entry);
}

static void join_comment_lines(char *text)
{
    for (char *at = text; (at = strstr(at, "\n# "));)
        memmove(at, at + 2, strlen(at + 2) + 1);
}

static const char *restart_note(const struct option *option)
{
    return option->restart ? " Needs a restart." : "";
}

/* The sample of the first release, with every # taken off its settings. */
TEST(released_files_are_still_read)
{
    char *sample = read_document(t, SOURCE_ROOT "/tests/samples/octavo-0.1.0.ini");
    for (char *at = sample; (at = strstr(at, "\n#")); at++)
        if (at[2] != ' ')
            at[1] = ' ';
    struct settings settings = { 0 };
    settings_read(&settings, &(struct settings_source){ .name = "" }, sample, strlen(sample));
    size_t given = 0;
    FOR_EACH_OPTION(option) {
        if (settings.states[option - option_table] == SETTING_GIVEN) {
            given++;
            EXPECT_STR(t, option->name, option_show(&settings.values, option).text,
                       option->initial);
        }
    }
    EXPECT_EQ(t, "", given, occurrences(sample, "="));
}

TEST(the_sample_file_shows_every_option)
{
    char *sample = read_document(t, SOURCE_ROOT "/packaging/octavo.ini");
    join_comment_lines(sample);
    for (const struct option *option = option_table; option < option_table + option_count;
         option++) {
        char entry[ENTRY_CAPACITY];
        snprintf(entry, sizeof entry, "\n %s%s Values: %s\n#%s =%s%s\n", option->help,
                 restart_note(option), option_describe(option).text, option->name,
                 option->initial[0] ? " " : "", option->initial);
        expect_entry(t, sample, entry);
    }
    EXPECT_EQ(t, "no others", occurrences(sample, "\n#"), option_count);
    EXPECT_EQ(t, "none in force", occurrences(sample, "="), option_count);
}

TEST(the_manual_lists_every_option_and_profile)
{
    const char *manual = read_document(t, SOURCE_ROOT "/docs/options.md");
    char entry[ENTRY_CAPACITY];
    for (const struct option *option = option_table; option < option_table + option_count;
         option++) {
        snprintf(entry, sizeof entry, "\n| `%s` | %s | %s | %s%s |\n", option->name,
                 option->initial[0] ? option->initial : "empty", option_describe(option).text,
                 option->help, restart_note(option));
        expect_entry(t, manual, entry);
    }
    EXPECT_EQ(t, "no other options", occurrences(manual, "\n| `"), option_count);

    for (const struct profile *profile = profile_table; profile < profile_table + profile_count;
         profile++) {
        int length = snprintf(entry, sizeof entry, "\n| %s | ", profile->game);
        for (size_t i = 0; i < PROFILE_MAX_PATHS && profile->paths[i]; i++)
            length += snprintf(entry + length, sizeof entry - length, "%s`%s`", i ? ", " : "",
                               profile->paths[i]);
        snprintf(entry + length, sizeof entry - length, " | `%s` |\n", profile->settings);
        expect_entry(t, manual, entry);
    }
    EXPECT_EQ(t, "no other profiles", occurrences(manual, ".exe` | `"), profile_count);
}
