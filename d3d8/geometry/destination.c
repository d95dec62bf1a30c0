#include "destination.h"

#include "log.h"

enum {
    DIFFUSE = 1 << VARYING_DIFFUSE,
    SPECULAR = 1 << VARYING_SPECULAR,
    FOG = 1 << VARYING_FOG,
    POINT_SIZE = 1 << OUTPUT_POINT_SIZE,
    GENERATOR_SHIFT = 16, /* of D3DTSS_TEXCOORDINDEX */
    GENERATED_SIZE = 3,
};

/* In floats; 0 when the layout lacks the set. */
static uint32_t set_size(const struct vertex_layout *layout, uint32_t set)
{
    uint32_t index = REGISTER_TEXCOORD0 + set;
    return vertex_layout_has(layout, index) ? vertex_type_components(layout->elements[index].type)
                                            : 0;
}

static uint32_t set_mask(const struct vertex_layout *layout)
{
    return layout->registers >> REGISTER_TEXCOORD0 & ((1U << STAGE_COUNT) - 1);
}

/* The ports, other than coordinates, that the layout has room for. */
static uint32_t room_in(const struct vertex_layout *layout)
{
    return (vertex_layout_has(layout, REGISTER_DIFFUSE) ? DIFFUSE : 0) |
           (vertex_layout_has(layout, REGISTER_SPECULAR) ? SPECULAR | FOG : 0) |
           (vertex_layout_has(layout, REGISTER_POINT_SIZE) ? POINT_SIZE : 0);
}

static HRESULT require_room(const struct destination *d, uint32_t ports)
{
    uint32_t missing = ports & ~room_in(&d->layout);
    if (!missing)
        return D3D_OK;
    const char *name = missing & DIFFUSE ? "DIFFUSE" : missing == POINT_SIZE ? "PSIZE" : "SPECULAR";
    return REFUSE(D3DERR_INVALIDCALL, "the destination's FVF needs D3DFVF_%s", name);
}

static void add_route(struct destination *d, uint32_t set, bool copied, uint32_t source)
{
    d->coordinates[d->coordinate_count++] =
        (struct coordinate_route){ copied, source, set_size(&d->layout, set),
                                   d->layout.elements[REGISTER_TEXCOORD0 + set].offset };
    d->ports |= copied ? 0 : 1U << source;
}

/* ---- A shader function ---- */

static HRESULT plan_function(const struct shader *function, uint32_t written, struct destination *d)
{
    uint32_t sets = written >> VARYING_TEXCOORD0 & ((1U << STAGE_COUNT) - 1);
    if (sets & ~set_mask(&d->layout))
        return REFUSE(D3DERR_INVALIDCALL, "the shader writes a coordinate set that the "
                                          "destination's FVF lacks");
    d->ports =
        (written & (DIFFUSE | SPECULAR | FOG)) | (function->writes_point_size ? POINT_SIZE : 0);
    HRESULT hr = require_room(d, d->ports);
    FOR_EACH_BIT(set, sets)
        add_route(d, set, false, VARYING_TEXCOORD0 + set);
    return hr;
}

/* ---- The fixed function ---- */

/* A set that the destination must have next. */
struct wanted_set {
    bool copied;
    uint32_t source, size;
};

static uint32_t active_stages(const struct state *state)
{
    uint32_t count = 0;
    while (count < STAGE_COUNT &&
           (state->pixel_shader ||
            stage_choice(state->stage[count], D3DTSS_COLOROP) != D3DTOP_DISABLE))
        count++;
    return (1U << count) - 1;
}

/* The size of the coordinates that a stage transforms or generates; 0 if it does neither. */
static uint32_t produced_size(const struct state *state, uint32_t stage)
{
    DWORD count = state->stage[stage][D3DTSS_TEXTURETRANSFORMFLAGS].u & ~D3DTTFF_PROJECTED;
    if (count >= D3DTTFF_COUNT1 && count <= D3DTTFF_COUNT4)
        return count;
    return state->stage[stage][D3DTSS_TEXCOORDINDEX].u >> GENERATOR_SHIFT ? GENERATED_SIZE : 0;
}

static bool produces_coordinates(const struct state *state)
{
    FOR_EACH_BIT(stage, active_stages(state)) {
        if (produced_size(state, stage))
            return true;
    }
    return false;
}

static struct wanted_set copy_of(const struct vertex_layout *input, uint32_t set)
{
    return (struct wanted_set){ true, REGISTER_TEXCOORD0 + set, set_size(input, set) };
}

/* One for each textured stage, except that stages which only pass an input set on share it. */
static uint32_t sets_by_stage(const struct state *state, struct wanted_set *sets)
{
    const struct vertex_layout *input = &state->vertex_shader->layout;
    uint32_t count = 0;
    uint32_t unused_inputs = set_mask(input);
    FOR_EACH_BIT(stage, active_stages(state)) {
        uint32_t set = state->stage[stage][D3DTSS_TEXCOORDINDEX].u % STAGE_COUNT;
        uint32_t size = produced_size(state, stage);
        if (state->textures[stage] && size) {
            sets[count++] = (struct wanted_set){ false, VARYING_TEXCOORD0 + stage, size };
        } else if (state->textures[stage] && unused_inputs >> set & 1) {
            sets[count++] = copy_of(input, set);
            unused_inputs &= ~(1U << set);
        }
    }
    return count;
}

static HRESULT plan_coordinates(const struct state *state, bool copying, struct destination *d)
{
    const struct vertex_layout *input = &state->vertex_shader->layout;
    struct wanted_set sets[STAGE_COUNT];
    uint32_t count = 0;
    if (produces_coordinates(state)) {
        count = sets_by_stage(state, sets);
    } else if (copying) {
        FOR_EACH_BIT(set, set_mask(input))
            sets[count++] = copy_of(input, set);
    } else {
        return D3D_OK;
    }

    if (set_mask(&d->layout) != (1U << count) - 1)
        return REFUSE(D3DERR_INVALIDCALL, "the destination's FVF needs %u coordinate sets", count);
    for (uint32_t set = 0; set < count; set++) {
        if (set_size(&d->layout, set) != sets[set].size)
            return REFUSE(D3DERR_INVALIDCALL, "the destination's coordinate set %u needs %u floats",
                          set, sets[set].size);
        if (copying || !sets[set].copied)
            add_route(d, set, sets[set].copied, sets[set].source);
    }
    return D3D_OK;
}

static HRESULT plan_fixed_function(const struct state *state, bool copying, struct destination *d)
{
    const union state_value *render = state->render;
    bool lighting = render[D3DRS_LIGHTING].u;
    bool fog =
        render[D3DRS_FOGENABLE].u && render_choice(state, D3DRS_FOGVERTEXMODE) != D3DFOG_NONE;
    uint32_t produced = (lighting ? DIFFUSE : 0) |
                        ((lighting && render[D3DRS_SPECULARENABLE].u) || fog ? SPECULAR : 0);

    /* The documents also demand room for a diffuse colour that is only copied. Microsoft's runtime
     * does not, and fills a destination that has nothing but positions. */
    copying &= d->layout.registers != 1U << REGISTER_POSITION;
    uint32_t copied = copying && !lighting ? room_in(&state->vertex_shader->layout) & SPECULAR : 0;
    HRESULT hr = require_room(d, produced | copied);
    if (FAILED(hr))
        return hr;

    produced |= render[D3DRS_POINTSCALEENABLE].u ? POINT_SIZE : 0;
    d->ports = (copying ? DIFFUSE | SPECULAR | POINT_SIZE : produced) & room_in(&d->layout);
    return plan_coordinates(state, copying, d);
}

HRESULT destination_plan(const struct state *state, uint32_t written, DWORD fvf, DWORD flags,
                         struct destination *destination)
{
    if (!fvf_is_valid(fvf) || (fvf & (D3DFVF_POSITION_MASK | D3DFVF_NORMAL)) != D3DFVF_XYZRHW)
        return REFUSE(D3DERR_INVALIDCALL,
                      "the destination's FVF %#lx needs D3DFVF_XYZRHW and no normal", fvf);
    *destination = (struct destination){ 0 };
    destination->stride = vertex_layout_from_fvf(fvf, &destination->layout);

    const struct shader *function = state->vertex_shader->function;
    return function ? plan_function(function, written, destination)
                    : plan_fixed_function(state, !(flags & D3DPV_DONOTCOPYDATA), destination);
}
