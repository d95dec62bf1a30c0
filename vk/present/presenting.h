/* A whole gpu: draw/'s and core/'s parts, and those that present/ keeps. */
#pragma once
#include "compose.h"
#include "draw/drawing.h"

struct presenting {
    struct drawing drawing;
    struct composer composer;
    /* The caller's, and one for each window, which a Present may be using without any lock. */
    atomic_uint references;
};

static inline struct presenting *presenting_of(const struct gpu *gpu)
{
    return CONTAINER_OF(drawing_of(gpu), struct presenting, drawing);
}

/* The last reference destroys the gpu. */
void presenting_release(struct presenting *presenting);
