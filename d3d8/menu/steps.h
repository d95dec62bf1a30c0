/* The values that the menu's arrows go through. */
#pragma once
#include "config/values.h"

/* False for text and keys. */
bool option_has_steps(const struct option *option);
/* The value to the left (-1) or right (1) of the present one. Words go round, and numbers stop at
 * their ends: the result is then empty. */
struct value_text option_step(const struct options *options, const struct option *option,
                              int direction);
