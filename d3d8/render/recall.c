/* From the state to its shading. Games keep coming back to the same states, which their fingerprint
 * then tells without a key being built. */
#include "steps.h"

static NOINLINE struct shading *find_by_key(struct renderer *renderer,
                                            const struct vertex_layout *layout)
{
    struct shading_key key;
    shading_key_build(&renderer->inputs, layout, renderer->mode, &key);
    if (renderer->shading && bytes_equal(&key, &renderer->shading->key, sizeof key))
        return renderer->shading;
    const struct shader *shaders[2];
    shading_key_shaders(renderer->inputs.state, &key, shaders);
    return shading_find(renderer, &key, shaders);
}

struct shading *shading_recall(struct renderer *renderer, const struct vertex_layout *layout)
{
    const struct state *state = renderer->inputs.state;
    struct recall *recall = &renderer->recall;
    /* Enhancements and texture packs change keys in ways that the fingerprint does not follow. */
    if (UNLIKELY(renderer->inputs.enhanced || renderer->resources->watcher)) {
        recall->is_current = false;
        return find_by_key(renderer, layout);
    }
    if (UNLIKELY(layout != &state->vertex_shader->layout))
        return find_by_key(renderer, layout);
    if (UNLIKELY(!recall->is_current))
        *recall = (struct recall){ .is_current = true };

    uint64_t fingerprint = state->fingerprint + ((uint64_t)renderer->mode << 32);
    struct recalled_shading *slot = &recall->slots[(fingerprint >> 32) % RECALLED_SHADINGS];
    if (UNLIKELY(slot->fingerprint != fingerprint || !slot->shading))
        *slot = (struct recalled_shading){ fingerprint, find_by_key(renderer, layout) };
    assert(!slot->shading || slot->shading == find_by_key(renderer, layout));
    return slot->shading;
}
