/* Textures, streams and indices. Draws look at buffers afresh, so those need no dirty bit. */
#include "parts.h"

static inline void change_texture(struct state_store *store, uint32_t stage,
                                  struct texture *texture)
{
    const struct texture *old = store->state.textures[stage];
    if (old == texture)
        return;
    uint32_t from = old ? old->sampling_class : 0, to = texture ? texture->sampling_class : 0;
    store->dirty |= DIRTY_TEXTURES;
    if (UNLIKELY(from != to)) {
        store->dirty |= DIRTY_SHADING;
        fingerprint_change(store, KEY_INPUT_TEXTURES + stage, from, to);
    }
    REBIND(store->state.textures[stage], texture);
}

void put_texture(struct state_store *store, uint32_t index, const void *value)
{
    struct texture *texture;
    memcpy(&texture, value, sizeof texture);
    change_texture(store, index, texture);
}

HRESULT state_set_texture(struct state_store *store, uint32_t stage, struct texture *texture)
{
    if (UNLIKELY(store->recording))
        return member_record(store, MEMBER_TEXTURE, stage, &(void *){ texture });
    change_texture(store, stage, texture);
    return D3D_OK;
}

static inline void change_stream(struct state_store *store, uint32_t index, struct buffer *buffer,
                                 UINT stride)
{
    struct stream *stream = &store->state.streams[index];
    if (stream->buffer != buffer)
        REBIND(stream->buffer, buffer);
    stream->stride = stride;
}

/* Unbinding keeps the stride. */
static inline void bind_stream(struct state_store *store, uint32_t index, struct buffer *buffer,
                               UINT stride)
{
    change_stream(store, index, buffer, buffer ? stride : store->state.streams[index].stride);
}

void put_stream(struct state_store *store, uint32_t index, const void *value)
{
    struct stream stream;
    memcpy(&stream, value, sizeof stream);
    bind_stream(store, index, stream.buffer, stream.stride);
}

HRESULT state_set_stream(struct state_store *store, uint32_t index, struct buffer *buffer,
                         UINT stride)
{
    if (UNLIKELY(store->recording))
        return member_record(store, MEMBER_STREAM, index, &(struct stream){ buffer, stride });
    bind_stream(store, index, buffer, stride);
    return D3D_OK;
}

static inline void change_indices(struct state_store *store, struct buffer *buffer)
{
    if (store->state.indices != buffer)
        REBIND(store->state.indices, buffer);
}

void put_indices(struct state_store *store, uint32_t index, const void *value)
{
    (void)index;
    struct buffer *buffer;
    memcpy(&buffer, value, sizeof buffer);
    change_indices(store, buffer);
}

void put_base_vertex(struct state_store *store, uint32_t index, const void *value)
{
    (void)index;
    store->state.base_vertex = member_word(value);
}

NOINLINE static HRESULT record_indices(struct state_store *store, struct buffer *buffer,
                                       UINT base_vertex)
{
    HRESULT result = member_record(store, MEMBER_INDICES, 0, &buffer);
    return FAILED(result) ? result : member_record(store, MEMBER_BASE_VERTEX, 0, &base_vertex);
}

HRESULT state_set_indices(struct state_store *store, struct buffer *buffer, UINT base_vertex)
{
    if (UNLIKELY(store->recording))
        return record_indices(store, buffer, base_vertex);
    store->state.base_vertex = base_vertex;
    change_indices(store, buffer);
    return D3D_OK;
}

void state_unbind_user_streams(struct state_store *store, bool indices_too)
{
    change_stream(store, 0, NULL, 0);
    if (indices_too) {
        store->state.base_vertex = 0;
        change_indices(store, NULL);
    }
}

void state_unbind(struct state_store *store)
{
    for (uint32_t stage = 0; stage < STAGE_COUNT; stage++)
        change_texture(store, stage, NULL);
    for (uint32_t index = 0; index < STREAM_COUNT; index++)
        change_stream(store, index, NULL, 0);
    change_indices(store, NULL);
    state_set_targets(store, NULL, NULL);
}

bool state_binds(const struct state *state, const struct object *object)
{
    for (uint32_t stage = 0; stage < STAGE_COUNT; stage++)
        if ((const void *)state->textures[stage] == object)
            return true;
    for (uint32_t stream = 0; stream < STREAM_COUNT; stream++)
        if ((const void *)state->streams[stream].buffer == object)
            return true;
    return (const void *)state->indices == object;
}
