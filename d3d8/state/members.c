/* Lists of members: what state blocks are made of. */
#include "growth.h"
#include "parts.h"

struct kind {
    uint32_t offset, size, count; /* of its array in struct state */
    member_put *put;
    enum block_set blocks;
    bool holds_object;                           /* the value starts with a pointer to one */
    enum block_set (*blocks_of)(uint32_t index); /* overrides `blocks` */
};

#define FIELD(field, type) \
    offsetof(struct state, field), sizeof(type), sizeof((struct state *)0)->field / (sizeof(type))

static const struct kind kinds[MEMBER_KIND_COUNT] = {
    [MEMBER_RENDER_STATE] = { FIELD(render, DWORD), put_render_state, IN_BOTH,
                              .blocks_of = render_state_blocks },
    [MEMBER_STAGE_STATE] = { FIELD(stage, DWORD), put_stage_state, IN_BOTH,
                             .blocks_of = stage_state_blocks },
    [MEMBER_TEXTURE] = { FIELD(textures, void *), put_texture, IN_ALL, .holds_object = true },
    [MEMBER_STREAM] = { FIELD(streams, struct stream), put_stream, IN_ALL, .holds_object = true },
    [MEMBER_INDICES] = { FIELD(indices, void *), put_indices, IN_ALL, .holds_object = true },
    [MEMBER_BASE_VERTEX] = { FIELD(base_vertex, UINT), put_base_vertex, .blocks = IN_ALL },
    [MEMBER_MATRIX] = { FIELD(matrices, D3DMATRIX), put_matrix, .blocks = IN_ALL },
    [MEMBER_CLIP_PLANE] = { FIELD(clip_planes, struct vec4), put_clip_plane, .blocks = IN_ALL },
    [MEMBER_VIEWPORT] = { FIELD(viewport, D3DVIEWPORT8), put_viewport, .blocks = IN_ALL },
    [MEMBER_MATERIAL] = { FIELD(material, D3DMATERIAL8), put_material, .blocks = IN_ALL },
    [MEMBER_PALETTE] = { FIELD(palette_number, UINT), put_palette, .blocks = IN_ALL },
    [MEMBER_VERTEX_SHADER] = { FIELD(vertex_handle, DWORD), put_vertex_shader,
                               .blocks = IN_VERTEX },
    [MEMBER_VERTEX_CONSTANT] = { FIELD(vertex_constants, struct vec4), put_vertex_constant,
                                 .blocks = IN_VERTEX },
    [MEMBER_PIXEL_SHADER] = { FIELD(pixel_handle, DWORD), put_pixel_shader, .blocks = IN_PIXEL },
    [MEMBER_PIXEL_CONSTANT] = { FIELD(pixel_constants, struct vec4), put_pixel_constant,
                                .blocks = IN_PIXEL },
    [MEMBER_LIGHT] = { .size = sizeof(D3DLIGHT8), .put = put_light },
    [MEMBER_LIGHT_ENABLE] = { .size = sizeof(uint32_t), .put = put_light_enable },
};

/* How a member lies in a list. */
struct member {
    uint32_t kind : 5, index : 27;
    uint32_t value[];
};

static uint32_t word_count(enum member_kind kind)
{
    return (sizeof(struct member) + kinds[kind].size) / sizeof(uint32_t);
}

/* NULL at the end of the list. */
static struct member *member_at(const struct member_list *list, uint32_t position)
{
    return position < list->count ? (struct member *)&list->words[position] : NULL;
}

static struct member *member_after(const struct member_list *list, const struct member *member)
{
    return member_at(list, (const uint32_t *)member - list->words + word_count(member->kind));
}

#define FOR_EACH_MEMBER(name, list) \
    for (struct member * (name) = member_at(list, 0); (name); (name) = member_after(list, name))

static size_t member_offset(enum member_kind kind, uint32_t index)
{
    return kinds[kind].offset + index * kinds[kind].size;
}

static const void *value_in(const struct state *state, enum member_kind kind, uint32_t index)
{
    return (const char *)state + member_offset(kind, index);
}

static const void *current_value(const struct state_store *store, enum member_kind kind,
                                 uint32_t index)
{
    if (kind < MEMBER_LIGHT)
        return value_in(&store->state, kind, index);
    const struct light *light = store->lights.all[index];
    return kind == MEMBER_LIGHT ? (const void *)&light->parameters : &light->enabled;
}

static uint32_t *recorded_position(struct state_store *store, enum member_kind kind, uint32_t index)
{
    if (kind < MEMBER_LIGHT)
        return &store->recorded[member_offset(kind, index) / sizeof(uint32_t)];
    return &store->lights.all[index]->recorded[kind - MEMBER_LIGHT];
}

static void *held_object(enum member_kind kind, const void *value)
{
    void *object = NULL;
    if (kinds[kind].holds_object)
        memcpy(&object, value, sizeof object);
    return object;
}

static void overwrite(enum member_kind kind, void *stored, const void *value)
{
    object_hold(held_object(kind, value));
    object_drop(held_object(kind, stored));
    copy_changes(stored, value, kinds[kind].size);
}

static bool append(struct member_list *list, enum member_kind kind, uint32_t index,
                   const void *value)
{
    uint32_t position = list->count;
    if (!RESERVE(list->words, list->capacity, position + word_count(kind)))
        return false;
    list->count += word_count(kind);
    struct member *member = member_at(list, position);
    member->kind = kind;
    member->index = index;
    overwrite(kind, member->value, value);
    return true;
}

/* For a list that will not grow again. */
static void trim(struct member_list *list)
{
    uint32_t *words = list->count ? realloc(list->words, list->count * sizeof *words) : NULL;
    if (words)
        *list = (struct member_list){ words, list->count, list->count };
}

void members_apply(struct state_store *store, const struct member_list *list)
{
    FOR_EACH_MEMBER(member, list)
        kinds[member->kind].put(store, member->index, member->value);
}

void members_capture(struct state_store *store, struct member_list *list)
{
    FOR_EACH_MEMBER(member, list)
        overwrite(member->kind, member->value, current_value(store, member->kind, member->index));
}

void members_clear(struct member_list *list)
{
    FOR_EACH_MEMBER(member, list)
        object_drop(held_object(member->kind, member->value));
    free(list->words);
    *list = (struct member_list){ 0 };
}

/* ---- Recording ---- */

NOINLINE HRESULT member_record(struct state_store *store, enum member_kind kind, uint32_t index,
                               const void *value)
{
    struct member_list *list = &store->open_block;
    uint32_t *position = recorded_position(store, kind, index);
    if (*position)
        overwrite(kind, &list->words[*position], value);
    else if (append(list, kind, index, value))
        *position = list->count - kinds[kind].size / sizeof(uint32_t);
    else
        return GIVE_UP(E_OUTOFMEMORY, "no memory to record a state");
    return D3D_OK;
}

struct member_list members_end_recording(struct state_store *store)
{
    struct member_list list = store->open_block;
    FOR_EACH_MEMBER(member, &list)
        *recorded_position(store, member->kind, member->index) = 0;
    store->open_block = (struct member_list){ 0 };
    trim(&list);
    return list;
}

/* ---- Predefined blocks ---- */

static bool in_block(const struct kind *kind, uint32_t index, D3DSTATEBLOCKTYPE type)
{
    return !kind->blocks_of || kind->blocks_of(index) >> type & 1;
}

static uint32_t count_in_block(const struct kind *kind, D3DSTATEBLOCKTYPE type)
{
    return kind->blocks >> type & 1 ? kind->count : 0;
}

static bool finish_list(struct member_list *list, bool whole)
{
    (whole ? trim : members_clear)(list);
    return whole;
}

bool members_snapshot(struct state_store *store, D3DSTATEBLOCKTYPE type,
                      struct member_list *changes)
{
    bool whole = true;
    for (enum member_kind k = 0; k < MEMBER_KIND_COUNT; k++) {
        for (uint32_t i = 0, count = count_in_block(&kinds[k], type); i < count && whole; i++) {
            const void *value = value_in(&store->state, k, i);
            if (!bytes_equal(value, value_in(&store->initial, k, i), kinds[k].size) &&
                in_block(&kinds[k], i, type))
                whole = append(changes, k, i, value);
        }
    }
    return finish_list(changes, whole);
}

bool members_snapshot_lights(struct state_store *store, struct member_list *lights)
{
    bool whole = true;
    for (uint32_t i = 0; i < store->lights.count && whole; i++) {
        const struct light *light = store->lights.all[i];
        if (light->assigned)
            whole = append(lights, MEMBER_LIGHT, i, &light->parameters) &&
                    append(lights, MEMBER_LIGHT_ENABLE, i, &light->enabled);
    }
    return finish_list(lights, whole);
}

void members_apply_snapshot(struct state_store *store, D3DSTATEBLOCKTYPE type,
                            const struct member_list *changes)
{
    const struct member *change = member_at(changes, 0);
    for (enum member_kind k = 0; k < MEMBER_KIND_COUNT; k++) {
        for (uint32_t i = 0, count = count_in_block(&kinds[k], type); i < count; i++) {
            const void *value = value_in(&store->initial, k, i);
            if (change && change->kind == k && change->index == i) {
                value = change->value;
                change = member_after(changes, change);
            }
            if (!bytes_equal(value, value_in(&store->state, k, i), kinds[k].size) &&
                in_block(&kinds[k], i, type))
                kinds[k].put(store, i, value);
        }
    }
}
