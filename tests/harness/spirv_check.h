#pragma once
#include <stddef.h>
#include <stdint.h>

/* What spirv-val holds against a module for Vulkan 1.1, or "". The text lasts until the next call.
 */
const char *spirv_complaint(const uint32_t *words, size_t word_count);
