/* One option's value, from text and back. */
#pragma once
#include "table.h"
#include "text.h"

struct value_text {
    char text[OPTION_TEXT_SIZE];
};

/* False, with nothing changed, if the option does not take the value. */
bool option_set(struct options *options, const struct option *option, struct span value);
/* In a form that option_set takes. */
struct value_text option_show(const struct options *options, const struct option *option);
struct value_text option_show_number(const struct option *option, double number);
/* Of a number, or the place of a word. */
double option_number(const struct options *options, const struct option *option);
void option_copy(struct options *to, const struct options *from, const struct option *option);
/* As shown, so that a number is the same once it has been saved. */
bool option_differs(const struct options *a, const struct options *b, const struct option *option);
/* What the option takes, as in "off, or 5 to 1000". */
struct value_text option_describe(const struct option *option);
/* The option's word that is closest to a value, or NULL if it has none that could be meant. */
const char *option_nearest_word(const struct option *option, struct span value);
