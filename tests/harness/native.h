/* Tests of portable code, which run on the host under sanitizers. */
#pragma once
#include "spirv_check.h"
#include "test.h"

struct fixture {
    struct test_run run;
};

#define EXPECT_VALID_SPIRV(t, row, words, word_count)           \
    test_check_text(TEST_SITE(t, row, "spirv-val's complaint"), \
                    spirv_complaint(words, word_count), "", true)
