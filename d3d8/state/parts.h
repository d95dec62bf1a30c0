/* What the files of this folder ask of each other. */
#pragma once
#include "fingerprint.h"
#include "members.h"

void render_states_set_defaults(struct state *state);
void stage_states_set_defaults(struct state *state);

void lights_reset(struct lights *lights);
void lights_destroy(struct state_store *store);
void palettes_select(struct state_store *store, UINT number);
void palettes_destroy(struct state_store *store);
void vertex_shaders_destroy(struct state_store *store);
void pixel_shaders_destroy(struct state_store *store);
void blocks_abandon_recording(struct state_store *store);
void blocks_destroy(struct state_store *store);

/* Changes a binding, and the private references with it. */
#define REBIND(binding, object)      \
    do {                             \
        void *previous_ = (binding); \
        (binding) = (object);        \
        object_hold(binding);        \
        object_drop(previous_);      \
    } while (0)
