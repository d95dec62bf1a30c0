/* Vertices and indices in video memory: ranges of a few large Vulkan buffers. A stray index may
 * reach any of its neighbours, so a range counts as read by draws whenever it is not being written.
 */
#pragma once
#include "usage.h"

struct gpu_buffer {
    struct gpu_slice slice;
    struct usage usage;
    struct allocation allocation;
    struct garbage garbage;
};
