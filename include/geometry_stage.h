/* A module for the stage between the vertex and the pixel program, as translator/ hands it to vk/.
 */
#pragma once
#include "assembly_key.h"
#include "util.h"

struct geometry_stage {
    const uint32_t *words; /* static SPIR-V; NULL: there is no such stage */
    size_t word_count;
    uint32_t constants[ASSEMBLY_CONSTANTS]; /* that specialise it, by their ids */
};
