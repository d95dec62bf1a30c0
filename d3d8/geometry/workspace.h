/* What geometry/ keeps for one device: caches, and memory that every call reuses. */
#pragma once
#include "evaluator.h"
#include "kept_meshes.h"
#include "log.h"
#include "mesh.h"

enum { PATCH_BUCKETS = 1024 };

struct patch;

struct workspace {
    struct hash_table programs;           /* processor.c's */
    struct patch *patches[PATCH_BUCKETS]; /* chained, by handle */
    struct kept_meshes kept;

    struct evaluator_batch batch;
    struct mesh finished;
};

/* Makes sure that there is one. Logs and fails when memory runs out. */
static inline bool workspace_make(struct geometry *geometry)
{
    if (!geometry->workspace)
        geometry->workspace = calloc(1, sizeof *geometry->workspace);
    return geometry->workspace || GIVE_UP(false, "out of memory for vertex processing");
}
