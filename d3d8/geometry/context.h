/* What geometry/ keeps for one device: caches, and memory that every call reuses. */
#pragma once
#include "evaluator.h"
#include "hash_table.h"
#include "mesh.h"

enum { PATCH_BUCKETS = 1024 };

struct patch;

struct geometry {
    struct hash_table programs;           /* processor.c's */
    struct patch *patches[PATCH_BUCKETS]; /* chained, by handle */
    /* Whether ProcessVertices has run, and whether it has met a vertex behind the eye. */
    bool processed, processed_behind_eye;

    struct evaluator_batch batch;
    struct mesh tessellated, finished;
};

/* dev->geometry, made if need be. Logs and returns NULL when memory runs out. */
struct geometry *geometry_context(struct device *dev);
/* Draws triangles that have been tessellated, by whatever way the state asks for. */
HRESULT geometry_draw_tessellated(struct device *dev, const struct draw_call *call);
