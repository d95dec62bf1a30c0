/* Declaring tests and checking values. Include native.h or api.h, which add the fixture `t`.
 *
 *     TEST(linear_fog, TAG_PIXEL | TAG_X32, .config = "msaa=4")
 *     {
 *         EXPECT_EQ(t, ROW("stage %d", stage), actual, expected);
 *     }
 *
 * A test is known as FOLDER/FILE.NAME. A failed EXPECT prints its row and both values, yields false
 * and lets the test go on; any thread may use it. REQUIRE and SKIP end the test, from its own
 * thread. A test must EXPECT something: what it REQUIREs only sets the scene. */
#pragma once
#include <setjmp.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifndef ARRAY_SIZE
#define ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))
#endif

#ifdef __clang__
#define TEST_PRINTF(text, first) __attribute__((format(printf, text, first)))
#else
#define TEST_PRINTF(text, first) __attribute__((format(gnu_printf, text, first)))
#endif

#define TEST_TAGS(X)                                                                               \
    X(PIXEL)         /* also runs on two more drivers, and with the interpreter forced */          \
    X(X32)           /* also runs where the 32-bit DLL has to be emulated, which is slow */        \
    X(SLOW)          /* gets a process of its own, and a longer time limit */                      \
    X(WINDOW)        /* its window is shown and in front; the display mode is restored after it */ \
    X(ALONE)         /* gets a process and a folder of its own */                                  \
    X(NO_DEVICE)     /* the fixture has a window, but neither loads the DLL nor makes a device */  \
    X(NO_DRIVER)     /* runs with no Vulkan driver installed; implies NO_DEVICE */                 \
    X(TWO_DRIVERS)   /* runs with both lavapipe and SwiftShader installed */                       \
    X(TWO_MONITORS)  /* runs on a desktop of its own, with a second monitor on the right */        \
    X(NO_VALIDATION) /* runs without the validation layer, whose memory and time would show */     \
    X(VALIDATED)     /* runs only under the validation layer */                                    \
    X(DISPLAY)       /* runs on the stand-in for a monitor: see display.h; implies NO_DEVICE */    \
    X(OCTAVO)        /* asks for more than Direct3D 8 does, so other DLLs are spared it */

enum {
#define X(name) TAG_BIT_##name,
    TEST_TAGS(X)
#undef X
};

enum {
#define X(name) TAG_##name = 1 << TAG_BIT_##name,
    TEST_TAGS(X)
#undef X
};

struct fixture;

struct test {
    const char *name, *file;
    int line;
    void (*body)(struct fixture *t);
    unsigned tags;
    /* Its environment. It runs once for each alternative in "lost=1|lost=2". */
    const char *config; /* added to OCTAVO_CONFIG */
    const char *acting; /* roles of tools/gpu/acting, seen in ACTING_GPU; implies TAG_ALONE */
    /* For tests of the test bed: it passes only by failing with this in its output. */
    const char *fails_with;
    struct test *next;
};

/* The part of a fixture that all tests have, as its member `run`. */
struct test_run {
    const struct test *test;
    const char *config; /* the alternative that runs now; NULL leaves the environment as it is */
    atomic_uint checks, failures;
    bool skipped;
    bool values_aside; /* they may come from pixels that were never drawn: see gpu_executes */
    uint64_t random;   /* seeded from the test's name, and TEST_SEED if that is set */
    jmp_buf end;
};

#define TEST(test_name, ...)                                                                  \
    static void test_##test_name(struct fixture *t);                                          \
    __attribute__((constructor)) static void register_##test_name(void)                       \
    {                                                                                         \
        static struct test test = { #test_name, __FILE__, __LINE__, .body = test_##test_name, \
                                    __VA_ARGS__ };                                            \
        test_register(&test);                                                                 \
    }                                                                                         \
    static void test_##test_name(struct fixture *t)

/* Formats the name of a row. The text lives until the end of the enclosing block. */
#define ROW(...) test_format_row((char[TEST_ROW_SIZE]){ 0 }, __VA_ARGS__)
#define TEST_ROW_SIZE 160
#define TEST_NAME_SIZE 256

#define TEST_SITE(t, row, text) (&(struct test_site){ &(t)->run, __FILE__, __LINE__, row, text })

#define EXPECT(t, row, condition) test_check(TEST_SITE(t, row, #condition), condition, "is false")
#define EXPECT_EQ(t, row, actual, expected) \
    test_check_integer(TEST_SITE(t, row, #actual), (int64_t)(actual), (int64_t)(expected))
#define EXPECT_PTR(t, row, actual, expected) \
    EXPECT_EQ(t, row, (uintptr_t)(actual), (uintptr_t)(expected))
#define EXPECT_NEAR(t, row, actual, expected, tolerance) \
    test_check_near(TEST_SITE(t, row, #actual), actual, expected, tolerance)
#define EXPECT_STR(t, row, actual, expected) \
    test_check_text(TEST_SITE(t, row, #actual), actual, expected, true)
#define EXPECT_CONTAINS(t, row, actual, part) \
    test_check_text(TEST_SITE(t, row, #actual), actual, part, false)
#define EXPECT_BYTES(t, row, actual, expected, size) \
    test_check_bytes(TEST_SITE(t, row, #actual), actual, expected, size)
#define FAIL(t, row, ...) test_check(TEST_SITE(t, row, "failure:"), false, __VA_ARGS__)

#define REQUIRE(t, condition) \
    ((condition)              \
         ? (void)0            \
         : (test_fail(TEST_SITE(t, "required", #condition), "is false"), test_end(&(t)->run)))
#define SKIP(t, reason) test_skip(&(t)->run, reason)

#define random_u32(t) test_random(&(t)->run)
#define random_below(t, limit) (random_u32(t) % (limit))
#define random_float(t, low, high) \
    ((low) + ((high) - (low)) * (float)(random_u32(t) >> 8) * 0x1p-24f)

/* What the macros above are made of. */

struct test_site {
    struct test_run *run;
    const char *file;
    int line;
    const char *row, *expression;
};

void test_register(struct test *test);
const char *test_full_name(const struct test *test, char name[TEST_NAME_SIZE]);
const char *test_format_row(char *row, const char *format, ...) TEST_PRINTF(2, 3);
bool test_check(const struct test_site *site, bool holds, const char *format, ...)
    TEST_PRINTF(3, 4);
/* Unlike a check, this is never put aside. Returns false. */
bool test_fail(const struct test_site *site, const char *format, ...) TEST_PRINTF(2, 3);
bool test_check_integer(const struct test_site *site, int64_t actual, int64_t expected);
bool test_check_near(const struct test_site *site, double actual, double expected,
                     double tolerance);
bool test_check_text(const struct test_site *site, const char *actual, const char *expected,
                     bool whole);
bool test_check_bytes(const struct test_site *site, const void *actual, const void *expected,
                      size_t size);
_Noreturn void test_end(struct test_run *run);
_Noreturn void test_skip(struct test_run *run, const char *reason);
uint32_t test_random(struct test_run *run);

/* Each kind of test program defines these: its fixture, and what happens before and after a test.
 */
extern struct fixture *const test_fixture;
void fixture_set_up(struct fixture *t);
void fixture_tear_down(struct fixture *t);
