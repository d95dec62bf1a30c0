#include "caller.h"

#include <math.h>

bool one_in(struct caller *c, unsigned odds)
{
    return random_below(c, odds) == 0;
}

DWORD below(struct caller *c, DWORD limit)
{
    if (!one_in(c, 16))
        return random_below(c, limit);
    DWORD any = random_u32(c);
    return ONE_OF(limit, limit + 1, 0xFFFF, 0x10000, 0x7FFFFFFF, 0x80000000, 0xFFFFFFFF, any);
}

float any_float(struct caller *c)
{
    static const float odd[] = { 0, -0.0F, 1, 1e-42F, 300, 1e9F, -3e38F, INFINITY, -INFINITY, NAN };
    return one_in(c, 24) ? odd[random_below(c, ARRAY_SIZE(odd))] : random_float(c, -2, 2);
}

void *seldom_null(struct caller *c, const void *pointer)
{
    return one_in(c, 32) ? NULL : (void *)pointer;
}

void *noise(struct caller *c)
{
    return c->pool->noise + random_below(c, NOISE_SIZE / sizeof(float) / 2);
}

void *results(struct caller *c)
{
    return seldom_null(c, &c->results);
}

RECT *any_rect(struct caller *c, RECT *rect)
{
    DWORD step = ONE_OF(1, 4), left = below(c, 3) * step, top = below(c, 3) * step;
    DWORD right = left + below(c, 8) * step, bottom = top + below(c, 8) * step;
    *rect = (RECT){ (LONG)left, (LONG)top, (LONG)right, (LONG)bottom };
    return one_in(c, 3) ? NULL : rect;
}

void *borrow(struct caller *c, enum object_kind kind)
{
    AcquireSRWLockShared(&c->pool->lock);
    IUnknown *object = c->pool->objects[kind][random_below(c, POOL_SLOTS)];
    if (object) {
        IUnknown_AddRef(object);
        c->borrowed[c->borrowed_count++] = object;
    }
    ReleaseSRWLockShared(&c->pool->lock);
    return object;
}

void return_borrowed(struct caller *c)
{
    for (; c->borrowed_count; c->borrowed_count--)
        IUnknown_Release(c->borrowed[c->borrowed_count - 1]);
}

void keep(struct caller *c, enum object_kind kind, void *object)
{
    AcquireSRWLockExclusive(&c->pool->lock);
    IUnknown **slot = &c->pool->objects[kind][random_below(c, POOL_SLOTS)];
    IUnknown *replaced = *slot;
    *slot = object;
    ReleaseSRWLockExclusive(&c->pool->lock);
    if (replaced)
        IUnknown_Release(replaced);
}

HRESULT keep_result(struct caller *c, enum object_kind kind, HRESULT result)
{
    if (SUCCEEDED(result) && c->results.pointer)
        keep(c, kind, c->results.pointer);
    return result;
}

void empty_pool(struct pool *pool)
{
    for (int kind = 0; kind < OBJECT_KIND_COUNT; kind++) {
        for (int i = 0; i < POOL_SLOTS; i++) {
            if (pool->objects[kind][i])
                IUnknown_Release(pool->objects[kind][i]);
            pool->objects[kind][i] = NULL;
        }
    }
}
