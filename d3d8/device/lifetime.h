/* IUnknown for the root, the device and swap chains, proof against a game that releases too often.
 * Threads: any thread may call. */
#pragma once
#include "util.h"

#include <stdatomic.h>
#include <windows.h>

/* Returns the new count. A count of zero stays zero: the object is gone, or going. */
ULONG lifetime_add_ref(atomic_ulong *references);
/* True for the one call that takes the count to zero. */
bool lifetime_release(atomic_ulong *references, ULONG *left);
/* QueryInterface for an object with one interface. The caller adds the reference. */
HRESULT lifetime_query(void *self, REFIID own, REFIID wanted, void **out);

/* Frees a destroyed object some time later, so that a surplus Release finds its count at zero. */
void lifetime_retire(void *object);
void lifetime_free_retired(void);
