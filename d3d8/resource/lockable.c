/* A growing heap reserves up to 128 MiB at a time, which a 32-bit game can ill afford. So blocks
 * that are too small for pages of their own come from heaps of a fixed size. */
#include "lockable.h"

#include "host_process.h"

enum { ALIGNMENT = 16, STRAY_BYTES = 512 };
enum { SMALLEST = 4 << 10, LARGEST = 496 << 10, HEAP_SIZE = 8 << 20 };

struct small_heap {
    struct small_heap *next;
    HANDLE handle;
    uint32_t blocks;
    size_t refused; /* the smallest size that did not fit since a block was last freed */
};

static SRWLOCK heaps_lock = SRWLOCK_INIT;
static struct small_heap *heaps;

static bool take_from(struct small_heap *heap, size_t size, struct lockable *out)
{
    void *block = size < heap->refused ? HeapAlloc(heap->handle, HEAP_ZERO_MEMORY, size) : NULL;
    if (!block) {
        heap->refused = MIN(heap->refused, size);
        return false;
    }
    heap->blocks++;
    *out = (struct lockable){ block, heap };
    return true;
}

static void destroy_heap(struct small_heap **link)
{
    struct small_heap *heap = *link;
    *link = heap->next;
    if (heap->handle)
        HeapDestroy(heap->handle);
    free(heap);
}

static void take_small(size_t size, struct lockable *out)
{
    for (struct small_heap *heap = heaps; heap; heap = heap->next)
        if (take_from(heap, size, out))
            return;
    struct small_heap *heap = malloc(sizeof *heap);
    if (!heap)
        return;
    *heap = (struct small_heap){ heaps, HeapCreate(HEAP_NO_SERIALIZE, 0, HEAP_SIZE), 0, SIZE_MAX };
    heaps = heap;
    if (!heap->handle || !take_from(heap, size, out))
        destroy_heap(&heaps);
}

uint8_t *lockable_alloc(size_t size, size_t row_size, struct lockable *out)
{
    size_t margin = row_size + STRAY_BYTES, whole = margin + ALIGNMENT + size + margin;
    *out = (struct lockable){ 0 };
    if (whole >= SMALLEST && whole <= LARGEST) {
        AcquireSRWLockExclusive(&heaps_lock);
        take_small(whole, out);
        ReleaseSRWLockExclusive(&heaps_lock);
    } else {
        out->block = calloc(1, whole); /* which leaves large blocks untouched */
    }
    uint8_t *memory = out->block;
    return memory ? memory + margin + -(uintptr_t)(memory + margin) % ALIGNMENT : NULL;
}

void lockable_free(struct lockable lockable)
{
    struct small_heap *heap = lockable.heap;
    if (!heap) {
        free(lockable.block);
        return;
    }
    AcquireSRWLockExclusive(&heaps_lock);
    HeapFree(heap->handle, 0, lockable.block);
    heap->refused = SIZE_MAX;
    /* The newest stays, or one resource made and released each frame would make a heap. */
    if (!--heap->blocks && heap != heaps) {
        struct small_heap **link = &heaps;
        while (*link != heap)
            link = &(*link)->next;
        destroy_heap(link);
    }
    ReleaseSRWLockExclusive(&heaps_lock);
}

__attribute__((destructor)) static void free_on_unload(void)
{
    if (heaps && !heaps->blocks && !process_is_ending())
        destroy_heap(&heaps);
}
