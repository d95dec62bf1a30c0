/* No bytes upset the reading of options, every value that results is one that its option takes, and
 * changes can be saved into them. */
#include "config/rewrite.h"
#include "config/values.h"
#include "fuzz.h"

#include <string.h>

static void check_complaint(void *context, const char *message)
{
    (void)context;
    PROMISE(!strchr(message, '\n'));
}

static void save_into(const uint8_t *data, size_t size, const struct settings *changes)
{
    static struct file_bytes before, after;
    before.size = MIN(size, sizeof before.bytes);
    memcpy(before.bytes, data, before.size);
    struct settings read = { 0 };
    if (settings_rewrite(&after, &before, changes, NULL))
        return;
    settings_read(&read, &(struct settings_source){ .name = "saved" }, after.bytes, after.size);
    FOR_EACH_OPTION(option)
        PROMISE(!changes->states[option - option_table] || settings_agree(&read, changes, option));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    for (enum settings_form form = SETTINGS_FILE; form <= SETTINGS_LIST; form++) {
        struct settings settings = { 0 };
        settings_read(&settings,
                      &(struct settings_source){ "input", form, check_complaint, NULL, NULL }, data,
                      size);
        FOR_EACH_OPTION(option) {
            struct value_text shown = option_show(&settings.values, option);
            bool given = settings.states[option - option_table] == SETTING_GIVEN;
            bool tiny = option->type == OPTION_REAL && strstr(shown.text, "e-");
            PROMISE(!given || tiny || option_set(&settings.values, option, span_of(shown.text)));
            settings.states[option - option_table] = given ? SETTING_GIVEN : SETTING_ABSENT;
        }
        save_into(data, size, &settings);
    }
    return 0;
}
