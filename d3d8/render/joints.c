/* A change of pipeline costs as much as a dozen merged draws. So shadings that are nearly alike,
 * and that a game keeps changing between, get one pipeline in which a uniform chooses. */
#include "steps.h"

/* In one batch, from one shading to one other. */
enum { MANY_CHANGES = 16 };

/* After so many rivals that were not alike enough, a shading is left alone. */
enum { MOST_REFUSALS = 4 };

void joint_dissolve(struct renderer *renderer, struct joint *joint)
{
    if (!joint)
        return;
    for (uint32_t i = 0; i < joint->count; i++)
        joint->parts[i]->joint = NULL;
    shading_retire(renderer, &joint->whole);
    free(joint);
}

/* Were the pixels' uniforms not carried, each choice would still take a call. */
static bool make_whole(struct renderer *renderer, struct joint *joint)
{
    struct shading *whole = &joint->whole;
    whole->key = joint->parts[0]->key;
    for (size_t stage = 0; stage < 2; stage++) {
        const struct program *programs[MAX_JOINED];
        for (uint32_t i = 0; i < joint->count; i++)
            programs[i] = joint->parts[i]->programs[stage];
        whole->programs[stage] = programs_join(programs, joint->count);
        if (!whole->programs[stage])
            return false;
    }
    const struct program *pixel = whole->programs[SHADER_PIXEL];
    return catalogue_linkage(pixel).carried_uniforms == pixel->uniform_vectors &&
           shading_prepare(renderer, whole, hash_bytes(joint->parts, sizeof joint->parts));
}

/* The joint of a shading, which may be none, with one more that has no joint. NULL if refused. */
static struct joint *join(struct renderer *renderer, struct shading *host, struct shading *guest)
{
    struct joint *old = host->joint;
    if (guest->joint || !host->is_joinable || !guest->is_joinable ||
        (old && old->count == MAX_JOINED))
        return NULL;
    struct joint *joint = calloc(1, sizeof *joint);
    if (!joint)
        return NULL;
    joint->count = old ? old->count : 1;
    for (uint32_t i = 0; i < joint->count; i++)
        joint->parts[i] = old ? old->parts[i] : host;
    joint->parts[joint->count++] = guest;
    if (!make_whole(renderer, joint)) {
        shading_retire(renderer, &joint->whole);
        free(joint);
        return NULL;
    }
    joint_dissolve(renderer, old);
    for (uint32_t i = 0; i < joint->count; i++) {
        joint->parts[i]->joint = joint;
        joint->parts[i]->choice = joint_choice(i);
    }
    return joint;
}

/* A joint that is compiling is left as it is, or the game would wait for it. */
static NOINLINE void compile_joint(struct renderer *renderer, struct shading *a, struct shading *b)
{
    struct shading *host = a->joint ? a : b, *guest = a->joint ? b : a;
    struct joint *joint = host->joint;
    if (joint && gpu_program_is_compiling(joint->whole.specialised))
        return;
    if (!joint || joint != guest->joint)
        joint = join(renderer, host, guest);
    if (!joint) {
        b->rivalry.refusals++;
        return;
    }
    struct gpu_pipeline *pipeline =
        gpu_pipeline_find(renderer->gpu, joint->whole.specialised, &renderer->key);
    if (pipeline)
        gpu_pipeline_compile(renderer->gpu, pipeline, GPU_COMPILE_SOMETIME);
}

void joints_note_change(struct renderer *renderer, const struct gpu_pipeline *pipeline)
{
    struct shading *before = renderer->bound.shading;
    struct rivalry *rivalry = &renderer->shading->rivalry;
    if (!before || before == renderer->shading)
        return;
    if (rivalry->batch != renderer->batch || !rivalry->lead)
        *rivalry = (struct rivalry){ before, renderer->batch, .refusals = rivalry->refusals };
    if (rivalry->rival != before)
        rivalry->lead--;
    else if (++rivalry->lead == MANY_CHANGES && rivalry->refusals < MOST_REFUSALS &&
             gpu_pipelines_share_state(pipeline, renderer->bound.pipeline))
        compile_joint(renderer, before, renderer->shading);
}
