/* Shader constants. */
#include "store.h"

struct constant_file {
    size_t offset; /* in struct state */
    uint32_t count;
    enum member_kind kind;
    enum dirty dirty;
};

static const struct constant_file vertex_file = { offsetof(struct state, vertex_constants),
                                                  VERTEX_CONSTANT_COUNT, MEMBER_VERTEX_CONSTANT,
                                                  DIRTY_VERTEX_CONSTANTS };
static const struct constant_file pixel_file = { offsetof(struct state, pixel_constants),
                                                 PIXEL_CONSTANT_COUNT, MEMBER_PIXEL_CONSTANT,
                                                 DIRTY_PIXEL_CONSTANTS };

static struct vec4 *registers(struct device *dev, const struct constant_file *file)
{
    return (struct vec4 *)((char *)&dev->state + file->offset);
}

static inline void change_constants(struct device *dev, const struct constant_file *file,
                                    uint32_t first, const void *values, uint32_t count)
{
    if (file == &vertex_file && UNLIKELY(first + count > dev->state.vertex_constant_count)) {
        dev->state.vertex_constant_count = first + count;
        dev->dirty |= DIRTY_SHADING;
    }
    if (copy_changes(registers(dev, file) + first, values, count * sizeof(struct vec4)))
        dev->dirty |= file->dirty;
}

void put_vertex_constant(struct device *dev, uint32_t index, const void *value)
{
    change_constants(dev, &vertex_file, index, value, 1);
}

void put_pixel_constant(struct device *dev, uint32_t index, const void *value)
{
    change_constants(dev, &pixel_file, index, value, 1);
}

static inline bool check_range(const struct constant_file *file, DWORD first, const void *values,
                               DWORD count)
{
    if (UNLIKELY(first > file->count || count > file->count - first))
        return REFUSE(false, "%lu constants from c%lu go past the last, c%u", count, first,
                      file->count - 1);
    return LIKELY(values) || REFUSE(false, "the pointer to the constants is NULL");
}

NOINLINE static HRESULT record_constants(struct device *dev, enum member_kind kind, DWORD first,
                                         const char *values, DWORD count)
{
    HRESULT result = D3D_OK;
    for (uint32_t i = 0; i < count && SUCCEEDED(result); i++)
        result = member_record(dev, kind, first + i, values + i * sizeof(struct vec4));
    return result;
}

static inline HRESULT set_constants(struct device *dev, const struct constant_file *file,
                                    DWORD first, const void *values, DWORD count)
{
    if (!check_range(file, first, values, count))
        return D3DERR_INVALIDCALL;
    if (UNLIKELY(dev->recording))
        return record_constants(dev, file->kind, first, values, count);
    change_constants(dev, file, first, values, count);
    return D3D_OK;
}

static HRESULT get_constants(struct device *dev, const struct constant_file *file, DWORD first,
                             void *out, DWORD count)
{
    if (!check_range(file, first, out, count))
        return D3DERR_INVALIDCALL;
    return ANSWER_QUERY(dev, out, registers(dev, file) + first, count * sizeof(struct vec4));
}

HRESULT WINAPI device_SetVertexShaderConstant(IDirect3DDevice8 *iface, DWORD first,
                                              const void *values, DWORD count)
{
    DEVICE_METHOD(iface, "c%lu count=%lu", first, count);
    return set_constants(dev, &vertex_file, first, values, count);
}

HRESULT WINAPI device_GetVertexShaderConstant(IDirect3DDevice8 *iface, DWORD first, void *out,
                                              DWORD count)
{
    DEVICE_METHOD(iface, "c%lu count=%lu", first, count);
    return get_constants(dev, &vertex_file, first, out, count);
}

HRESULT WINAPI device_SetPixelShaderConstant(IDirect3DDevice8 *iface, DWORD first,
                                             const void *values, DWORD count)
{
    DEVICE_METHOD(iface, "c%lu count=%lu", first, count);
    return set_constants(dev, &pixel_file, first, values, count);
}

HRESULT WINAPI device_GetPixelShaderConstant(IDirect3DDevice8 *iface, DWORD first, void *out,
                                             DWORD count)
{
    DEVICE_METHOD(iface, "c%lu count=%lu", first, count);
    return get_constants(dev, &pixel_file, first, out, count);
}
