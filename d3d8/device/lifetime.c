#include "lifetime.h"

#include "log.h"

#include <stdlib.h>
#include <d3d8.h>

static _Atomic(void *) retired[4];
static atomic_uint retired_count;

/* Returns the count as it was. */
static ULONG add_unless_zero(atomic_ulong *references, int change)
{
    ULONG count = *references;
    while (count && !atomic_compare_exchange_weak(references, &count, count + change))
        continue;
    return count;
}

ULONG lifetime_add_ref(atomic_ulong *references)
{
    ULONG before = add_unless_zero(references, 1);
    return before ? before + 1 : 0;
}

bool lifetime_release(atomic_ulong *references, ULONG *left)
{
    ULONG before = add_unless_zero(references, -1);
    *left = before ? before - 1 : 0;
    return before == 1;
}

HRESULT lifetime_query(void *self, REFIID own, REFIID wanted, void **out)
{
    if (!out)
        return REFUSE(D3DERR_INVALIDCALL, "the place for the interface is NULL");
    *out = NULL;
    if (!wanted)
        return REFUSE(D3DERR_INVALIDCALL, "the interface identifier is NULL");
    if (!IsEqualGUID(wanted, own) && !IsEqualGUID(wanted, &IID_IUnknown))
        return EXCUSE(E_NOINTERFACE, "there is no interface {%08lx-...}", wanted->Data1);
    *out = self;
    return S_OK;
}

void lifetime_retire(void *object)
{
    free(atomic_exchange(&retired[retired_count++ % ARRAY_SIZE(retired)], object));
}

void lifetime_free_retired(void)
{
    for (size_t i = 0; i < ARRAY_SIZE(retired); i++)
        lifetime_retire(NULL);
}
