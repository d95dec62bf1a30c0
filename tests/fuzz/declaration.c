/* No tokens upset the declaration parser, and what it accepts becomes valid SPIR-V. */
#include "fuzz.h"

static void check_layout(const struct vertex_layout *layout)
{
    uint32_t streams = 0;
    PROMISE(layout->registers >> VERTEX_REGISTER_COUNT == 0);
    FOR_EACH_BIT(index, layout->registers) {
        struct vertex_element element = layout->elements[index];
        PROMISE(element.stream < STREAM_COUNT && element.type < VERTEX_TYPE_COUNT);
        PROMISE(element.offset + vertex_type_size(element.type) <= MAX_VERTEX_SIZE);
        streams |= 1U << element.stream;
    }
    PROMISE(layout->streams == streams);
}

/* The fixed function either tweens or blends, so it never reads all seventeen registers. */
static void lower_fixed_function(const struct vertex_layout *layout, struct shading_key key,
                                 bool tween)
{
    uint32_t unread = tween ? 1U << REGISTER_WEIGHTS | 1U << REGISTER_INDICES
                            : 1U << REGISTER_POSITION2 | 1U << REGISTER_NORMAL2;
    struct vertex_key *vertex = &key.vertex;
    FOR_EACH_BIT(index, layout->registers & ~unread) {
        enum vertex_type type = layout->elements[index].type;
        vertex->inputs[index] =
            type < VERTEX_COLOR ? INPUT_FLOAT : INPUT_COLOR + type - VERTEX_COLOR;
    }
    vertex->coordinate_stages = (1U << key.pixel.stage_count) - 1;
    for (uint32_t stage = 0; stage < key.pixel.stage_count; stage++)
        vertex->coordinates[stage].source = stage;
    vertex->transformed = layout->transformed;
    if (!layout->transformed) {
        vertex->lighting = vertex->specular = vertex->lights[LIGHT_POINT] = 1;
        vertex->tween = tween;
        vertex->blend_matrices = tween ? 0 : 3;
        vertex->indexed_steps = vertex->inputs[REGISTER_INDICES] != INPUT_ABSENT;
    }
    promise_valid_spirv(&key, (const struct shader *[2]){ NULL, NULL });
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct input input = { data, data + size };
    uint8_t form = take_byte(&input), tween = take_byte(&input) & 1;
    struct shading_key key = busy_key(&input);

    struct vertex_declaration declaration;
    struct shader_error error;
    if (form == 'F') {
        uint32_t fvf = 0;
        for (int i = 0; i < 4; i++)
            fvf = fvf << 8 | take_byte(&input);
        if (!fvf_is_valid(fvf))
            return 0;
        vertex_layout_from_fvf(fvf, &declaration.layout);
    } else if (declaration_parse((const void *)input.next, (input.end - input.next) / 4,
                                 &declaration, &error) &&
               declaration_feeds(&declaration, NULL, &error)) {
        PROMISE(declaration.constant_count <= DECLARATION_MAX_CONSTANTS);
    } else {
        PROMISE(error.reason[0]);
        return 0;
    }
    check_layout(&declaration.layout);
    lower_fixed_function(&declaration.layout, key, tween);
    return 0;
}
