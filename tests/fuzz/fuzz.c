#include "fuzz.h"

#include "harness/spirv_check.h"

#include <stdio.h>
#include <stdlib.h>

void promise(bool kept, const char *what)
{
    if (kept)
        return;
    fprintf(stderr, "broken promise: %s\n", what);
    abort();
}

uint8_t take_byte(struct input *input)
{
    return input->next < input->end ? *input->next++ : 0;
}

struct shading_key busy_key(struct input *input)
{
    static const uint8_t modes[] = { VERTEX_MODE_TRIANGLES, VERTEX_MODE_POINTS, VERTEX_MODE_QUADS };
    uint8_t choices = take_byte(input), kinds = take_byte(input);
    struct shading_key key = {
        .vertex = { .mode = modes[choices % ARRAY_SIZE(modes)] },
        .pixel = {
            .features = PIXEL_ADD_SPECULAR,
            .stage_count = choices & 0x80 ? STAGE_COUNT : 1,
            .fog_mode = FOG_FROM_VERTEX,
        },
    };
    for (uint32_t i = 0; i < key.pixel.stage_count; i++) {
        struct combiner_key modulate = { COMBINE_MODULATE,
                                         { 0, ARGUMENT_TEXTURE, ARGUMENT_CURRENT } };
        key.pixel.stages[i].color = key.pixel.stages[i].alpha = modulate;
        key.pixel.stages[i].sampler.kind = TEXTURE_KIND_2D + (kinds >> i) % 3;
    }
    return key;
}

void promise_valid_spirv(const struct shading_key *key, const struct shader *const shaders[2])
{
    struct program *programs[2];
    PROMISE(shading_lower(key, shaders, programs));
    for (size_t i = 0; i < ARRAY_SIZE(programs); i++) {
        struct words module =
            program_to_spirv(programs[i], catalogue_linkage(programs[SHADER_PIXEL]));
        PROMISE(module.data);
        const char *complaint = spirv_complaint(module.data, module.count);
        promise(!complaint[0], complaint);
        free(module.data);
        free(program_to_bytecode(programs[i]).data);
        program_destroy(programs[i]);
    }
}
