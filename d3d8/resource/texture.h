/* The inside of a texture: its levels, and how their texels travel between the CPU and the GPU.
 *
 * Either the CPU copy is the truth, and the image follows it when a draw needs that; or the image
 * is the truth. The latter holds for targets, where a CPU copy only serves a lock, and for
 * default-pool textures that need no CPU copy. */
#pragma once
#include "box.h"
#include "convert.h"
#include "object.h"

enum texture_role {
    ROLE_TEXTURE,
    ROLE_SURFACE,  /* from CreateRenderTarget, CreateDepthStencilSurface or CreateImageSurface */
    ROLE_IMPLICIT, /* a swap chain's buffer */
};

struct level {
    struct texture *texture;
    uint32_t face, index;
    D3DBOX whole;
    uint32_t offset, pitch, slice_pitch; /* in the CPU copy */
    uint32_t size;                       /* as the game is told */
    bool locked;
    DWORD lock_flags;
    D3DBOX lock_box;
    /* What has changed on this level alone, below level 0 or in a target's lock. May be empty. */
    D3DBOX stale;
    uint8_t *before_lock;    /* room for the rows that the lock of a target is given; may be NULL */
    bool compares;           /* this lock's are there */
    struct surface *surface; /* made when it is first asked for */
};

struct face {
    struct level *levels;
    struct dirty_set stale; /* where the image is behind the CPU copy, or has never been written */
    /* In system memory: what UpdateTexture has yet to take from it. In the managed pool: what the
     * game may have changed without saying so. */
    struct dirty_set dirty;
    /* The lower levels that the game may have written unannounced. Only these have anything to
     * gain from their part of a change to level 0. */
    uint32_t loose_levels;
};

struct texture_desc {
    D3DRESOURCETYPE type; /* D3DRTYPE_SURFACE for any role but ROLE_TEXTURE */
    enum texture_role role;
    UINT width, height, depth, levels;
    DWORD usage;
    D3DFORMAT format;
    D3DPOOL pool;
    D3DMULTISAMPLE_TYPE samples;
    uint32_t follows;
    bool lockable_target;
};

static inline uint32_t texture_face_count(const struct texture *texture)
{
    return texture->kind == TEXTURE_KIND_CUBE ? 6 : 1;
}

static inline bool texture_is_target(const struct texture *texture)
{
    return texture->usage & USAGE_TARGET;
}

static inline bool texture_lives_on_cpu(const struct texture *texture)
{
    return texture->data && !texture_is_target(texture);
}

/* enum gpu_usage */
static inline uint32_t texture_gpu_usage(const struct texture *texture)
{
    /* Full-screen passes read colour targets. */
    bool sampled = texture->role == ROLE_TEXTURE || !texture->format->depth_bits;
    return (sampled ? GPU_USAGE_SAMPLED : 0) | (texture_is_target(texture) ? GPU_USAGE_TARGET : 0);
}

/* ---- texture.c ---- */

/* Validates the description. The new texture has no reference of either kind. */
HRESULT texture_create(struct resources *resources, const struct texture_desc *desc,
                       struct texture **out);
/* NULL, with the reason logged, if there is no such level. */
struct level *texture_level(const struct texture *texture, uint32_t face, uint32_t index);
uint32_t texture_sampling_class(const struct texture *texture);
/* Makes sure that there is a CPU copy. */
HRESULT texture_allocate_copy(struct texture *texture);
/* Where a box that begins on a block lies in the CPU copy. */
struct rows level_rows(const struct level *level, const D3DBOX *box);
/* The parts of a level that a set names, aligned to blocks. Returns how many there are. */
uint32_t level_dirty_boxes(const struct level *level, const struct dirty_set *set,
                           D3DBOX boxes[DIRTY_BOX_COUNT]);

/* ---- lock.c ---- */

/* These three accept NULL for the level. */
HRESULT level_lock_rect(struct level *level, D3DLOCKED_RECT *out, const RECT *rect, DWORD flags);
HRESULT level_lock_box(struct level *level, D3DLOCKED_BOX *out, const D3DBOX *box, DWORD flags);
HRESULT level_unlock(struct level *level);
/* Notes a change to the CPU copy. `declared` is false when the game asked for no dirty region. */
void level_changed(const struct level *level, const D3DBOX *box, bool declared);
/* Likewise for a copy, which dirties all of its destination as far as a game can tell. */
void level_copied_into(const struct level *level, const D3DBOX *box);
/* NULL stands for the whole face. */
HRESULT texture_add_dirty_box(const struct texture *texture, uint32_t face, const D3DBOX *box);
HRESULT texture_add_dirty_rect(const struct texture *texture, uint32_t face, const RECT *rect);
/* Returns the one before. */
DWORD texture_set_lod(struct texture *texture, DWORD lod);

/* ---- target_lock.c ---- */

/* Bring the level's lock_box to the CPU copy, and what the game has made of it back. */
HRESULT target_lock_begin(struct level *level);
void target_lock_end(struct level *level);

/* ---- copy.c ---- */

/* From wherever the texels live. Waits for the GPU if they live there. */
HRESULT level_read(const struct level *level, const D3DBOX *box, const struct rows *to);

/* ---- transfer.c ---- */

/* Makes sure that there is an image. D3DERR_DEVICELOST while there can be none. */
HRESULT texture_create_image(struct texture *texture);
void texture_drop_image(struct texture *texture);
/* Makes the image again if its layout or its format should be another. */
void texture_follow_screen(struct texture *texture);
/* Whether the image holds more than a lock can show: more pixels, samples or bits. */
bool texture_has_finer_detail(const struct texture *texture);
/* Writes only the texels that differ, so that the rest keep their finer detail. */
HRESULT image_write_changes(const struct level *level, const D3DBOX *box, const struct rows *after,
                            const struct rows *before);
/* These three are for levels whose image is the truth. Boxes are aligned to blocks, and of one size
 * give or take an edge. Only reading waits for the GPU. */
HRESULT image_write(const struct level *level, const D3DBOX *box, const struct rows *from);
HRESULT image_read(const struct level *level, const D3DBOX *box, const struct rows *to);
HRESULT image_copy(const struct level *to, const D3DBOX *to_box, const struct level *from,
                   const D3DBOX *from_box);

/* ---- surface.c ---- */

/* Takes the role, size, format, usage and samples from `desc`. The surface has no reference. */
HRESULT surface_create(struct resources *resources, struct texture_desc desc, struct surface **out);
/* Makes sure that the level has its surface or volume. */
HRESULT level_make_surface(struct level *level);
/* These accept NULL for the level. */
HRESULT level_describe_surface(const struct level *level, D3DSURFACE_DESC *out);
HRESULT level_describe_volume(const struct level *level, D3DVOLUME_DESC *out);
