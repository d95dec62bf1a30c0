#include "native.h"

#include <sanitizer/lsan_interface.h>
#include <stdlib.h>

static struct fixture fixture;
struct fixture *const test_fixture = &fixture;

void fixture_set_up(struct fixture *t)
{
    (void)t;
}

void fixture_tear_down(struct fixture *t)
{
    (void)t;
    /* A leak would be reported after every later test too, so those get a new process. */
    if (__lsan_do_recoverable_leak_check())
        _Exit(EXIT_FAILURE);
}
