/* Saving changes into a file as people keep it. */
#include "config/rewrite.h"
#include "harness/native.h"

#include <stdio.h>

static struct file_bytes before, after;

/* In which two bytes from 0x81 make one character, as in Shift-JIS. */
static size_t widen_pairs(const void *bytes, size_t size, uint16_t *out)
{
    const uint8_t *next = bytes, *end = next + size;
    size_t count = 0;
    for (; next < end; next++)
        out[count++] = *next == 0x81 && next + 1 < end ? 0x4E00 + *++next : *next;
    return count;
}

/* Takes two lists of settings. The values of those to withdraw do not matter. */
static const char *rewrite(const char *given, const char *withdrawn)
{
    struct settings_source list = { .name = "", .form = SETTINGS_LIST };
    struct settings changes = { 0 };
    settings_read(&changes, &list, withdrawn, strlen(withdrawn));
    for (size_t i = 0; i < option_count; i++)
        changes.states[i] = changes.states[i] ? SETTING_WITHDRAWN : SETTING_ABSENT;
    settings_read(&changes, &list, given, strlen(given));
    const char *failure = settings_rewrite(&after, &before, &changes, widen_pairs);
    return failure ? failure : "";
}

static void set_file(const char *text)
{
    before.size = strlen(text);
    memcpy(before.bytes, text, before.size);
}

TEST(only_the_changed_values_are_written)
{
    static const struct {
        const char *file, *given, *withdrawn, *saved;
    } rows[] = {
        { "", "msaa=4;hud=on", "", "msaa = 4\r\nhud = on\r\n" },
        { "# mine\n\tMSAA :  2x  ; why\nhud=1\n", "msaa=8", "",
          "# mine\n\tMSAA :  8  ; why\nhud=1\n" },
        { "msaa=2\r\nmsaa=4\nmsaa=44\r", "msaa=8", "", "msaa=2\r\nmsaa=4\nmsaa=8\r" },
        { "hud = on", "msaa=2", "", "hud = on\r\nmsaa = 2" },
        { "[a]\rhood = on", "msaa=2;vsync=on", "", "[a]\rhood = on\rmsaa = 2\rvsync = on" },
        { "#msaa = game\n\n#hud = off\n", "msaa=2", "", "#msaa = game\nmsaa = 2\n\n#hud = off\n" },
        { "#msaa = game\nmsaa = 4\n", "msaa=2", "", "#msaa = game\nmsaa = 2\n" },
        { "\uFEFFmsaa = 2\nhud = on\nmsaa = 4", "", "msaa=1",
          "\uFEFF#msaa = 2\nhud = on\n#msaa = 4" },
        { "gpu\u00A0= \u201CArc\u201D # \u00E9\n", "gpu='a;b'", "",
          "gpu\u00A0= \"a;b\" # \u00E9\n" },
        { "gpu =\n", "gpu=%s\"%n", "", "gpu ='%s\"%n'\n" },
        { "# \x81# \xE9\r\nmsaa\xA0= 2\r\n\x1A", "msaa=4", "",
          "# \x81# \xE9\r\nmsaa\xA0= 4\r\n\x1A" },
    };
    for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
        set_file(rows[i].file);
        EXPECT_STR(t, rows[i].file, rewrite(rows[i].given, rows[i].withdrawn), "");
        after.bytes[after.size] = 0;
        EXPECT_STR(t, rows[i].file, (const char *)after.bytes, rows[i].saved);
    }
}

static size_t put_wide(uint8_t *out, const uint16_t *text, bool big_endian)
{
    size_t size = 0;
    for (; *text; text++, size += 2) {
        out[size + big_endian] = (uint8_t)*text;
        out[size + !big_endian] = (uint8_t)(*text >> 8);
    }
    return size;
}

TEST(utf_16_stays_so)
{
    static const uint16_t file[] = u"\uFEFF# \u4E0A\u0D0A\r\nmsaa = 2\r\n";
    static const uint16_t saved[] = u"\uFEFF# \u4E0A\u0D0A\r\nmsaa = 16\r\ngpu = \U0001F3AE\r\n";
    for (int form = 0; form < 4; form++) {
        uint8_t expected[sizeof saved];
        size_t size = put_wide(expected, saved + form / 2, form % 2);
        before.size = put_wide(before.bytes, file + form / 2, form % 2);
        EXPECT_STR(t, ROW("form %d", form), rewrite("msaa=16;gpu=\U0001F3AE", ""), "");
        if (EXPECT_EQ(t, ROW("form %d", form), after.size, size))
            EXPECT_BYTES(t, ROW("form %d", form), after.bytes, expected, size);
    }
}

TEST(what_would_not_read_back_is_refused)
{
    set_file("# \xE9\n");
    EXPECT_CONTAINS(t, "", rewrite("gpu=\u00E9", ""), "save it as UTF-8");
    before.size = SETTINGS_MAX_SIZE;
    memset(before.bytes, '\n', before.size);
    EXPECT_CONTAINS(t, "", rewrite("hud=on", ""), "larger than 64 KiB");
}
