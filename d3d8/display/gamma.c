#include "gamma.h"

#include "clock.h"

/* A ramp that changes this often, with frames between, is being animated by a running game. */
enum { ANIMATION_STEP = MICROSECONDS / 10 };

static WORD identity_entry(uint32_t index)
{
    return (WORD)(index * 0x0101);
}

/* The high byte, as 8-bit hardware took it: games write the identity as i * 256 or i * 257. */
static uint32_t table_texel(const D3DGAMMARAMP *ramp, uint32_t index)
{
    return D3DCOLOR_XRGB(ramp->red[index] >> 8, ramp->green[index] >> 8, ramp->blue[index] >> 8);
}

static void set_ramp(struct gamma *gamma, const D3DGAMMARAMP *ramp)
{
    gamma->ramp = *ramp;
    gamma->table_is_stale = true;
    gamma->is_identity = true;
    for (uint32_t i = 0; i < GPU_GAMMA_ENTRIES; i++)
        gamma->is_identity &= table_texel(ramp, i) == (uint32_t)D3DCOLOR_XRGB(i, i, i);
}

void gamma_init(struct gamma *gamma)
{
    D3DGAMMARAMP ramp;
    for (uint32_t i = 0; i < GPU_GAMMA_ENTRIES; i++)
        ramp.red[i] = ramp.green[i] = ramp.blue[i] = identity_entry(i);
    set_ramp(gamma, &ramp);
}

struct gpu_image *gamma_image(struct gamma *gamma, struct gpu *gpu)
{
    if (gamma->is_identity)
        return NULL;
    if (gamma->table_is_stale || !gamma->table.image) {
        uint32_t texels[GPU_GAMMA_ENTRIES];
        for (uint32_t i = 0; i < GPU_GAMMA_ENTRIES; i++)
            texels[i] = table_texel(&gamma->ramp, i);
        overlay_write(gpu, &gamma->table, (SIZE){ GPU_GAMMA_ENTRIES, 1 }, texels);
        gamma->table_is_stale = false;
    }
    return gamma->table.image;
}

bool gamma_change(struct gamma *gamma, const D3DGAMMARAMP *ramp, uint32_t frame)
{
    if (memcmp(ramp, &gamma->ramp, sizeof *ramp) == 0)
        return false;
    set_ramp(gamma, ramp);

    /* A ramp acts at once, and games fade a still picture with it. But where the next Present is
     * sure to come, an extra frame would only halve the frame rate. */
    int64_t now = clock_now();
    bool animated = frame != gamma->changed_in_frame && now - gamma->changed_at < ANIMATION_STEP;
    gamma->changed_at = now;
    gamma->changed_in_frame = frame;
    return !animated;
}
