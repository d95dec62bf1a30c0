/* Shader constants. */
#include "parts.h"

struct constant_file {
    size_t offset; /* in struct state */
    enum member_kind kind;
    enum dirty dirty;
};

static const struct constant_file vertex_file = { offsetof(struct state, vertex_constants),
                                                  MEMBER_VERTEX_CONSTANT, DIRTY_VERTEX_CONSTANTS };
static const struct constant_file pixel_file = { offsetof(struct state, pixel_constants),
                                                 MEMBER_PIXEL_CONSTANT, DIRTY_PIXEL_CONSTANTS };

static struct vec4 *registers(struct state_store *store, const struct constant_file *file)
{
    return (struct vec4 *)((char *)&store->state + file->offset);
}

static inline void change_constants(struct state_store *store, const struct constant_file *file,
                                    uint32_t first, const void *values, uint32_t count)
{
    if (file == &vertex_file && UNLIKELY(first + count > store->state.vertex_constant_count)) {
        store->state.vertex_constant_count = first + count;
        store->dirty |= DIRTY_SHADING;
        fingerprint_renew(store);
    }
    if (copy_changes(registers(store, file) + first, values, count * sizeof(struct vec4)))
        store->dirty |= file->dirty;
}

void put_vertex_constant(struct state_store *store, uint32_t index, const void *value)
{
    change_constants(store, &vertex_file, index, value, 1);
}

void put_pixel_constant(struct state_store *store, uint32_t index, const void *value)
{
    change_constants(store, &pixel_file, index, value, 1);
}

NOINLINE static HRESULT record_constants(struct state_store *store, enum member_kind kind,
                                         DWORD first, const char *values, DWORD count)
{
    HRESULT result = D3D_OK;
    for (uint32_t i = 0; i < count && SUCCEEDED(result); i++)
        result = member_record(store, kind, first + i, values + i * sizeof(struct vec4));
    return result;
}

static inline HRESULT set_constants(struct state_store *store, const struct constant_file *file,
                                    DWORD first, const void *values, DWORD count)
{
    if (UNLIKELY(store->recording))
        return record_constants(store, file->kind, first, values, count);
    change_constants(store, file, first, values, count);
    return D3D_OK;
}

HRESULT state_set_vertex_constants(struct state_store *store, DWORD first, const void *values,
                                   DWORD count)
{
    return set_constants(store, &vertex_file, first, values, count);
}

HRESULT state_set_pixel_constants(struct state_store *store, DWORD first, const void *values,
                                  DWORD count)
{
    return set_constants(store, &pixel_file, first, values, count);
}
