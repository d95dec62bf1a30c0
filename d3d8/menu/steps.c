#include "steps.h"

#include <stdio.h>

enum { MAX_STOPS = 16, EVEN_STEPS = 10 };

struct stops {
    int count;
    double numbers[MAX_STOPS];
};

bool option_has_steps(const struct option *option)
{
    return option->type != OPTION_TEXT && option->type != OPTION_LAYOUT &&
           option->type != OPTION_KEY;
}

static struct stops listed_stops(const struct option *option)
{
    struct stops stops = { 0 };
    struct options options;
    for (struct span rest = span_of(option->stops); rest.length && stops.count < MAX_STOPS;) {
        struct span word = { rest.start, span_find(rest, " ") };
        if (option_set(&options, option, word))
            stops.numbers[stops.count++] = option_number(&options, option);
        rest = span_skip(rest, word.length + 1);
    }
    return stops;
}

static struct stops even_stops(const struct option *option)
{
    struct stops stops = { .count = option->words[0] && option->least > 0 };
    double range = option->most - option->least;
    int steps = option->type == OPTION_REAL ? EVEN_STEPS : (int)MIN(range, EVEN_STEPS);
    for (int i = 0; i <= steps; i++) {
        double number = option->least + range * i / steps;
        stops.numbers[stops.count++] = option->type == OPTION_REAL ? (float)number : (int)number;
    }
    return stops;
}

/* From a number between the stops, the nearest on that side. */
static int next_stop(const struct stops *stops, double number, int direction)
{
    int nearest = -1;
    for (int i = 0; i < stops->count; i++) {
        double stop = stops->numbers[i];
        if (stop == number)
            return i + direction;
        if ((stop - number) * direction > 0 &&
            (nearest < 0 || (stop - stops->numbers[nearest]) * direction < 0))
            nearest = i;
    }
    return nearest;
}

struct value_text option_step(const struct options *options, const struct option *option,
                              int direction)
{
    struct value_text next = { "" };
    double number = option_number(options, option);
    if (option->type == OPTION_SWITCH || option->type == OPTION_CHOICE) {
        int count = 2;
        while (count < OPTION_MAX_WORDS && option->words[count])
            count++;
        snprintf(next.text, sizeof next.text, "%s",
                 option->words[((int)number + direction + count) % count]);
        return next;
    }
    struct stops stops = option->stops ? listed_stops(option) : even_stops(option);
    int i = next_stop(&stops, number, direction);
    return i >= 0 && i < stops.count ? option_show_number(option, stops.numbers[i]) : next;
}
