/* Precompiled, since reading these takes a compiler longer than most of our files do. Every file
 * still includes what it uses, as the lint, which goes without, sees to. */
#include <emmintrin.h>
#include <stdlib.h>
#include <windows.h>
#include <d3d8.h>
#include <vulkan/vulkan_core.h>
