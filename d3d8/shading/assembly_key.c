/* From the state to what becomes of a primitive, on the GPU and on the CPU alike. */
#include "keys.h"

uint32_t stages_with_coordinates(const struct state *state)
{
    if (state->pixel_shader)
        return pixel_shader_stage_use(state->pixel_shader).coordinates;
    uint32_t stages = 0;
    for (uint32_t stage = 0; stage < STAGE_COUNT; stage++) {
        if (state->stage[stage][D3DTSS_COLOROP].u == D3DTOP_DISABLE)
            break;
        stages |= (uint32_t)(state->textures[stage] != NULL) << stage;
    }
    return stages;
}

static uint32_t wrap_axes(const struct state *state)
{
    DWORD any = 0;
    for (uint32_t set = 0; set < STAGE_COUNT; set++)
        any |= state->render[D3DRS_WRAP0 + set].u;
    if (LIKELY(!any))
        return 0;

    uint32_t axes = 0;
    FOR_EACH_BIT(stage, stages_with_coordinates(state)) {
        uint32_t set = vertex_function(state)
                           ? stage
                           : state->stage[stage][D3DTSS_TEXCOORDINDEX].u % STAGE_COUNT;
        axes |= (state->render[D3DRS_WRAP0 + set].u & 0xf) << 4 * stage;
    }
    return axes;
}

/* Whether the game has made the target multisampled, and then switched antialiasing off. */
static bool needs_whole_pixels(const struct state *state)
{
    return !state->render[D3DRS_MULTISAMPLEANTIALIAS].u && target_is_multisampled(state);
}

uint32_t assembled_types(const struct state *state)
{
    if (needs_whole_pixels(state))
        return ALL_TYPES;
    if (render_choice(state, D3DRS_FILLMODE) != D3DFILL_SOLID || wrap_axes(state))
        return LINE_TYPES | TRIANGLE_TYPES;
    return LINE_TYPES;
}

NOINLINE struct assembly_key assembly_key_build(const struct state *state, uint32_t corners)
{
    struct assembly_key key = { .fill =
                                    corners == 3 ? render_choice(state, D3DRS_FILLMODE) : corners };
    if (render_choice(state, D3DRS_SHADEMODE) == D3DSHADE_FLAT)
        key.flags |= ASSEMBLY_FLAT;
    if (key.fill == FILL_POINTS && state->render[D3DRS_POINTSPRITEENABLE].u)
        key.flags |= ASSEMBLY_SPRITES;
    if (needs_whole_pixels(state) || (key.fill == FILL_LINES && target_is_multisampled(state)))
        key.flags |= ASSEMBLY_WHOLE_PIXELS;
    if (key.fill == FILL_LINES && line_pattern(state).repeat)
        key.flags |= ASSEMBLY_PATTERN;
    if (key.fill != FILL_POINTS)
        key.wrap_axes = wrap_axes(state);
    return key;
}
