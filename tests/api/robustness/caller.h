/* A thread that calls the API at random, with arguments that are mostly good and sometimes absurd.
 * It keeps only the promises that no implementation could check: a pointer is NULL or has the
 * memory behind it that the call may read, and an object is not used after its last release. */
#pragma once
#include "harness/api.h"

enum object_kind {
    ANY_TEXTURE,
    SURFACE,
    VERTEX_BUFFER,
    INDEX_BUFFER,
    SWAP_CHAIN,
    OBJECT_KIND_COUNT,
};

enum { POOL_SLOTS = 8, MOST_BORROWED = 4, NOISE_SIZE = 1 << 16 };

/* The objects that all callers share. */
struct pool {
    SRWLOCK lock;
    IUnknown *objects[OBJECT_KIND_COUNT][POOL_SLOTS];
    float *noise; /* NOISE_SIZE bytes, mostly of small numbers */
};

struct caller {
    struct test_run run; /* for the random numbers */
    struct fixture *t;
    struct pool *pool;
    bool alone; /* no other thread is calling */
    IUnknown *borrowed[MOST_BORROWED];
    unsigned borrowed_count;
    union {
        BYTE bytes[8192];
        DWORD words[2048];
        void *pointer;
    } results;
};

struct action {
    const char *name;
    HRESULT (*perform)(struct caller *c);
    unsigned weight;
};

#define ACTION(name, weight) \
    {                        \
#name, name, weight  \
    }
/* Each list ends with an empty row. */
extern const struct action state_actions[], resource_actions[], draw_actions[];

#define CALL(method, ...) IDirect3DDevice8_##method(c->t->device, ##__VA_ARGS__)
#define ONE_OF(...) \
    ((const DWORD[]){ __VA_ARGS__ })[random_below(c, ARRAY_SIZE(((const DWORD[]){ __VA_ARGS__ })))]

bool one_in(struct caller *c, unsigned odds);
/* Below the limit, or now and then at it, or far beyond. */
DWORD below(struct caller *c, DWORD limit);
/* Between -2 and 2, or now and then zero, huge, infinite or not a number. */
float any_float(struct caller *c);
/* The pointer, or now and then NULL. */
void *seldom_null(struct caller *c, const void *pointer);
/* At least half of NOISE_SIZE bytes to read. */
void *noise(struct caller *c);
/* Where a getter may write. */
void *results(struct caller *c);
RECT *any_rect(struct caller *c, RECT *rect);

/* An object of the kind, or NULL. It lasts until return_borrowed. */
void *borrow(struct caller *c, enum object_kind kind);
void return_borrowed(struct caller *c);
/* Takes over the reference, in place of one of the kind. */
void keep(struct caller *c, enum object_kind kind, void *object);
/* Likewise for the pointer that a call has left in `results`, if it succeeded. */
HRESULT keep_result(struct caller *c, enum object_kind kind, HRESULT result);
void empty_pool(struct pool *pool);
