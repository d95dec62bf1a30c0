/* No bytes upset the reading of options, and every value that results is one that its option takes.
 */
#include "config/settings.h"
#include "config/values.h"
#include "fuzz.h"

#include <string.h>

static void check_complaint(void *context, const char *message)
{
    (void)context;
    PROMISE(!strchr(message, '\n'));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    for (enum settings_form form = SETTINGS_FILE; form <= SETTINGS_LIST; form++) {
        struct options options;
        settings_set_defaults(&options);
        settings_read(&options,
                      &(struct settings_source){ "input", form, check_complaint, NULL, NULL }, data,
                      size);
        for (const struct option *option = option_table; option < option_table + option_count;
             option++) {
            struct value_text shown = option_show(&options, option);
            bool tiny = option->type == OPTION_REAL && strstr(shown.text, "e-");
            PROMISE(tiny || option_set(&options, option, span_of(shown.text)));
        }
    }
    return 0;
}
