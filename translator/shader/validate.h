/* The rules beyond syntax. The shader's opcodes are known, and its registers exist. */
#pragma once
#include "opcodes.h"
#include "reader.h"

bool validate_vertex_shader(const struct shader *shader, struct shader_error *error);
bool validate_pixel_shader(const struct shader *shader, struct shader_error *error);

/* How many different registers of a file the instruction's sources name. */
static inline uint32_t distinct_sources(const struct shader_instruction *in, enum shader_file file)
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < in->source_count; i++) {
        const struct shader_source *source = &in->sources[i];
        bool is_new = source->file == file;
        for (const struct shader_source *earlier = in->sources; earlier < source; earlier++)
            if (earlier->file == file && earlier->index == source->index &&
                earlier->relative == source->relative)
                is_new = false;
        count += is_new;
    }
    return count;
}
