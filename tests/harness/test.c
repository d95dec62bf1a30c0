/* The test programs' main: tools/dev/runner.py reads what it prints.
 *
 * usage: PROGRAM [--list | --from FILE | --part NAME OFFSET | FILTER]
 * FILE has a line for each test: its name, a tab and its options. FILTER is any part of a name.
 * --part is for start_child. */
#include "test.h"

#include <inttypes.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <xxhash.h>

enum { LINE_SIZE = 2048, PRINTED_FAILURES = 20 };

static struct test *tests;
static bool is_child;

static bool comes_before(const struct test *a, const struct test *b)
{
    int order = strcmp(a->file, b->file);
    return order ? order < 0 : a->line < b->line;
}

void test_register(struct test *test)
{
    struct test **link = &tests;
    while (*link && comes_before(*link, test))
        link = &(*link)->next;
    test->next = *link;
    *link = test;
}

const char *test_format_row(char *row, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(row, TEST_ROW_SIZE, format, arguments);
    va_end(arguments);
    return row;
}

/* The last folder and the file's name. */
static const char *short_path(const char *path)
{
    const char *start = path + strlen(path);
    for (int slashes = 0; start > path; start--)
        if (start[-1] == '/' && ++slashes == 2)
            break;
    return start;
}

static void report_failure(const struct test_site *site, const char *format, va_list arguments)
{
    if (++site->run->failures > PRINTED_FAILURES)
        return;
    char detail[4096];
    vsnprintf(detail, sizeof detail, format, arguments);
    printf("%s%s:%d: [%s] %s %s\n", is_child ? "In the child: " : "", short_path(site->file),
           site->line, site->row, site->expression, detail);
    fflush(stdout);
}

bool test_fail(const struct test_site *site, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report_failure(site, format, arguments);
    va_end(arguments);
    return false;
}

bool test_check(const struct test_site *site, bool holds, const char *format, ...)
{
    site->run->checks++;
    if (holds || site->run->values_aside)
        return true;
    va_list arguments;
    va_start(arguments, format);
    report_failure(site, format, arguments);
    va_end(arguments);
    return false;
}

bool test_check_integer(const struct test_site *site, int64_t actual, int64_t expected)
{
    return test_check(site, actual == expected,
                      "is %" PRId64 " (%#" PRIx64 "), expected %" PRId64 " (%#" PRIx64 ")", actual,
                      (uint64_t)actual, expected, (uint64_t)expected);
}

bool test_check_near(const struct test_site *site, double actual, double expected, double tolerance)
{
    bool close = actual == expected || fabs(actual - expected) <= tolerance;
    return test_check(site, close, "is %.9g, expected %.9g within %g", actual, expected, tolerance);
}

bool test_check_text(const struct test_site *site, const char *actual, const char *expected,
                     bool whole)
{
    bool matches =
        actual && (whole ? strcmp(actual, expected) == 0 : strstr(actual, expected) != NULL);
    site->run->checks++;
    return matches || test_fail(site, "should %s \"%s\", and is \"%s\"", whole ? "be" : "contain",
                                expected, actual ? actual : "(NULL)");
}

bool test_check_bytes(const struct test_site *site, const void *actual, const void *expected,
                      size_t size)
{
    const uint8_t *a = actual, *b = expected;
    for (size_t i = 0; i < size; i++)
        if (a[i] != b[i])
            return test_check(site, false, "has %#04x at byte %zu, expected %#04x", a[i], i, b[i]);
    return test_check(site, true, "is equal");
}

void test_end(struct test_run *run)
{
    longjmp(run->end, 1);
}

void test_skip(struct test_run *run, const char *reason)
{
    printf("%s\n", reason);
    run->skipped = true;
    test_end(run);
}

uint32_t test_random(struct test_run *run)
{
    run->random++;
    return (uint32_t)XXH64(&run->random, sizeof run->random, 0);
}

const char *test_full_name(const struct test *test, char name[TEST_NAME_SIZE])
{
    const char *file = short_path(test->file);
    snprintf(name, TEST_NAME_SIZE, "%.*s.%s", (int)strcspn(file, "."), file, test->name);
    return name;
}

static void run_step(struct test_run *run, void (*step)(struct fixture *t))
{
    if (!setjmp(run->end))
        step(test_fixture);
}

static struct test_run *begin_run(const struct test *test, const char *name)
{
    struct test_run *run = (struct test_run *)test_fixture; /* its first member */
    const char *seed = getenv("TEST_SEED");
    *run = (struct test_run){ .test = test };
    run->random = XXH64(name, strlen(name), seed ? strtoull(seed, NULL, 0) : 0);
    return run;
}

static bool run_test(const struct test *test, const char *name, const char *config)
{
    struct test_run *run = begin_run(test, name);
    run->config = config;
    printf("@start %s\n", name);
    fflush(stdout);
    run_step(run, fixture_set_up);
    if (!run->failures) {
        run->checks = 0;
        run_step(run, test->body);
        if (!run->checks && !run->skipped)
            test_fail(&(struct test_site){ run, test->file, test->line, "", test->name },
                      "checks nothing");
    }
    run_step(run, fixture_tear_down);

    if (run->failures > PRINTED_FAILURES)
        printf("and %u more failures\n", run->failures - PRINTED_FAILURES);
    printf("@%s\n", run->failures ? "fail" : run->skipped ? "skip" : "pass");
    fflush(stdout);
    return !run->failures;
}

static const struct test *find_test(const char *wanted)
{
    char name[TEST_NAME_SIZE];
    const struct test *test = tests;
    while (test && strcmp(test_full_name(test, name), wanted) != 0)
        test = test->next;
    return test;
}

/* Runs the function that lies `offset` bytes from the test's body, in that test's fixture. */
static bool run_part(const char *name, long offset)
{
    const struct test *test = find_test(name);
    if (!test)
        return false;

    is_child = true;
    struct test_run *run = begin_run(test, name);
    run_step(run, fixture_set_up);
    if (!run->failures)
        run_step(run, (void (*)(struct fixture *))((uintptr_t)test->body + offset));
    run_step(run, fixture_tear_down);
    return !run->failures;
}

static bool run_matching(const char *filter)
{
    bool passed = true;
    for (const struct test *test = tests; test; test = test->next) {
        char name[TEST_NAME_SIZE];
        if (strstr(test_full_name(test, name), filter))
            passed &= run_test(test, name, NULL);
    }
    return passed;
}

static bool run_from_file(const char *path)
{
    FILE *file = fopen(path, "r");
    if (!file) {
        perror(path);
        return false;
    }
    bool passed = true;
    for (char line[LINE_SIZE]; fgets(line, sizeof line, file);) {
        const char *name = strtok(line, "\t"), *config = strtok(NULL, "\n");
        const struct test *test = find_test(name);
        passed &= test && run_test(test, name, config ? config : "");
    }
    fclose(file);
    return passed;
}

static void list_tests(void)
{
    for (const struct test *test = tests; test; test = test->next) {
        char name[TEST_NAME_SIZE];
        printf("@test\t%s\t%s\t%s\t%s\t", test_full_name(test, name),
               test->config ? test->config : "", test->acting ? test->acting : "",
               test->fails_with ? test->fails_with : "");
#define X(tag) fputs(test->tags &TAG_##tag ? #tag " " : "", stdout);
        TEST_TAGS(X)
#undef X
        putchar('\n');
    }
}

int main(int argc, char **argv)
{
    if (argc == 2 && strcmp(argv[1], "--list") == 0) {
        list_tests();
        return 0;
    }
    if (argc == 3 && strcmp(argv[1], "--from") == 0)
        return !run_from_file(argv[2]);
    if (argc == 4 && strcmp(argv[1], "--part") == 0)
        return !run_part(argv[2], strtol(argv[3], NULL, 10));
    return !run_matching(argc > 1 ? argv[1] : "");
}
