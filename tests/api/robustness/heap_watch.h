/* Stands between d3d8.dll and the C library's allocator, by way of the DLL's import table: counts
 * what the DLL holds, and makes one allocation fail. For tests with TAG_ALONE and TAG_NO_DEVICE. */
#pragma once
#include "harness/api.h"

/* Loads the DLL, and watches it from then on. */
void heap_watch(struct fixture *t);
intptr_t heap_bytes(void);
/* Lets `successes` allocations pass, and fails the next one. */
void heap_fail_after(int successes);
/* Calls that off, and says whether the allocation had failed by then. */
bool heap_stop_failing(void);
/* Releases everything, unloads the DLL, and expects it to have freed all that it took. */
void heap_expect_no_leak(struct fixture *t);
