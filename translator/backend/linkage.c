/* What a draw's block carries for a pixel program. */
#include "program.h"

static_assert(FIRST_CARRIED_LOCATION == VARYING_COUNT, "the carried vectors follow the varyings");

uint32_t program_texture_count(const struct program *pixel)
{
    uint32_t count = STAGE_COUNT;
    while (count && !pixel->texture_kinds[count - 1])
        count--;
    return count;
}

struct linkage catalogue_linkage(const struct program *pixel)
{
    bool few = pixel->uniform_vectors <= MAX_CARRIED_UNIFORMS;
    return (struct linkage){
        .blocks = BLOCK_BY_DRAW,
        .carried_uniforms = few ? pixel->uniform_vectors : 0,
        .carried_entries = divide_up(program_texture_count(pixel), ENTRIES_PER_VECTOR),
    };
}
