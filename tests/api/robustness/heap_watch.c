#include "heap_watch.h"

#include <stdlib.h>
#include <string.h>

/* Lies just before each block. */
struct label {
    void *memory;
    size_t size;
    uintptr_t seal;
};

static atomic_intptr_t live_blocks, live_bytes;
static atomic_int countdown = -1;
static atomic_bool has_failed;

static bool must_fail(void)
{
    if (countdown < 0 || countdown-- != 0)
        return false;
    has_failed = true;
    return true;
}

static void *watched_aligned_malloc(size_t size, size_t alignment)
{
    BYTE *memory = must_fail() ? NULL : malloc(sizeof(struct label) + alignment + size);
    if (!memory)
        return NULL;
    BYTE *block = memory + sizeof(struct label);
    block += -(uintptr_t)block % alignment;
    ((struct label *)block)[-1] = (struct label){ memory, size, ~(uintptr_t)block };
    live_blocks++;
    live_bytes += (intptr_t)size;
    return block;
}

static void *watched_malloc(size_t size)
{
    return watched_aligned_malloc(size, 2 * sizeof(void *));
}

static void *watched_calloc(size_t number, size_t size)
{
    void *block = watched_malloc(number * size);
    return block ? memset(block, 0, number * size) : NULL;
}

/* NULL for what the C library's start-up code took before the watch began. */
static struct label *label_of(void *block)
{
    struct label *label = block ? (struct label *)block - 1 : NULL;
    return label && label->seal == ~(uintptr_t)block ? label : NULL;
}

static void watched_free(void *block)
{
    struct label *label = label_of(block);
    if (label) {
        live_blocks--;
        live_bytes -= (intptr_t)label->size;
        label->seal = 0;
    }
    free(label ? label->memory : block);
}

static void *watched_realloc(void *block, size_t size)
{
    const struct label *label = label_of(block);
    if (block && !label)
        return realloc(block, size);
    void *moved = watched_malloc(size);
    if (moved && label) {
        memcpy(moved, block, min(size, label->size));
        watched_free(block);
    }
    return moved;
}

static void *replacement_for(void *function)
{
    static const struct {
        const char *name;
        void *function;
    } replacements[] = {
        { "malloc", watched_malloc },
        { "calloc", watched_calloc },
        { "realloc", watched_realloc },
        { "free", watched_free },
        { "_aligned_malloc", watched_aligned_malloc },
        { "_aligned_free", watched_free },
    };
    for (size_t i = 0; i < ARRAY_SIZE(replacements); i++)
        if (function ==
            (void *)GetProcAddress(GetModuleHandleA("msvcrt.dll"), replacements[i].name))
            return replacements[i].function;
    return function;
}

void heap_watch(struct fixture *t)
{
    HMODULE dll = LoadLibraryA("d3d8.dll");
    REQUIRE(t, dll);
    BYTE *base = (BYTE *)dll;
    const IMAGE_NT_HEADERS *headers = (void *)(base + ((IMAGE_DOS_HEADER *)base)->e_lfanew);
    IMAGE_DATA_DIRECTORY table = headers->OptionalHeader.DataDirectory[IMAGE_DIRECTORY_ENTRY_IAT];
    void **slots = (void **)(base + table.VirtualAddress);

    DWORD protection;
    REQUIRE(t, VirtualProtect(slots, table.Size, PAGE_READWRITE, &protection));
    for (size_t i = 0; i < table.Size / sizeof *slots; i++)
        slots[i] = replacement_for(slots[i]);
    live_blocks = live_bytes = 0;
}

intptr_t heap_bytes(void)
{
    return live_bytes;
}

void heap_fail_after(int successes)
{
    has_failed = false;
    countdown = successes;
}

bool heap_stop_failing(void)
{
    countdown = -1;
    return has_failed;
}

void heap_expect_no_leak(struct fixture *t)
{
    EXPECT(t, "the allocator is being watched", live_blocks > 0);
    release_owned(t);
    if (t->device)
        EXPECT_EQ(t, "the device", IDirect3DDevice8_Release(t->device), 0);
    EXPECT_EQ(t, "the root object", IDirect3D8_Release(t->d3d), 0);
    t->device = NULL;
    t->d3d = NULL;
    EXPECT(t, "the DLL is unloaded", unload_d3d8());
    EXPECT_EQ(t, "blocks left", live_blocks, 0);
    EXPECT_EQ(t, "bytes left", live_bytes, 0);
}
