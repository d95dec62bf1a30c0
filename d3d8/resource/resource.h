/* Textures, surfaces and buffers, as the rest of the device sees them.
 *
 * The CPU copy is the truth, and Vulkan objects are disposable. The game counts public references,
 * which hold the device; bindings count private ones, which do not. An object lives while either
 * count is above zero. Threads: under the device lock. */
#pragma once
#include "config/options.h"
#include "format.h"
#include "lockable.h"
#include "residency.h"
#include "status/status.h"

struct face;
struct level;
struct private_data;
struct texture_record;
struct texture_watcher;

/* The head of every resource. */
struct object {
    const void *vtable;
    struct resources *resources; /* NULL once the object is freed */
    D3DRESOURCETYPE type;
    struct object *owner; /* whose counts it shares: a level's texture, otherwise itself */
    uint32_t holds;       /* private references */
    uint32_t references;  /* public ones */
    DWORD priority;
    struct private_data *private_data;
    struct object *previous, *next; /* among the device's owners, or among the freed */
};

/* How a target's image differs from what the game sees. */
struct image_layout {
    float scale;
    uint32_t samples;
    uint32_t margin; /* of widescreen, on each side, in the game's pixels */
};

/* What a target takes from the screen's layout, besides the scale. */
enum { FOLLOWS_SAMPLES = 1, FOLLOWS_MARGIN = 2 };

/* An image of one level, beside the texture's own. Zeroed, there is none. */
struct spare_image {
    struct gpu_image *image;
    struct image_layout layout;
    uint32_t level_index;
};

/* Also keeps the texels of a surface that belongs to no texture of the game's. */
struct texture {
    struct object object;
    /* Equal for two textures exactly when one can replace the other under the same shading key. */
    uint32_t sampling_class;
    struct gpu_image *current; /* what to sample; NULL: texture_refresh knows */
    uint32_t *clock, last_use;

    const struct format *format;
    uint32_t kind; /* TEXTURE_KIND_* */
    uint32_t width, height, depth, levels;
    uint32_t lod;
    D3DPOOL pool;
    DWORD usage;

    /* Set by a watcher (watcher.h). A replacement holds colours, whatever `format` says. */
    struct gpu_image *replacement;
    uint32_t replacement_levels;
    struct texture_record *record; /* from malloc; goes with the texture */

    uint32_t mark; /* for whoever has filled it; back to 0 once anything says that it has changed */

    /* The rest concerns this folder alone. */
    uint8_t role; /* enum texture_role */
    bool lockable;
    D3DMULTISAMPLE_TYPE samples;
    struct image_layout layout; /* of `image` */
    uint8_t follows;            /* FOLLOWS_* */
    bool was_attached;          /* as a depth buffer */
    bool stays_unscaled;        /* for want of memory */
    struct spare_image stand_in, remembered;
    uint32_t size;              /* of all levels, as the game sees them */
    uint8_t *data;              /* the CPU copy, if there is one; never moves */
    struct lockable allocation; /* that holds `data` */
    struct gpu_image *image;
    const struct format *stored; /* the format of `image` */
    struct face *faces;
};

/* A surface or a volume: the game's handle on one level of a texture. */
struct surface {
    struct object object;
    const struct format *format;
    uint32_t width, height;
    DWORD usage;
    D3DPOOL pool;
    D3DMULTISAMPLE_TYPE samples;
    struct level *level;
};

struct buffer {
    struct object object;
    uint8_t *data; /* never moves, and has spare bytes at both ends */
    uint32_t size;
    DWORD usage, fvf;
    D3DPOOL pool;
    uint32_t index_size; /* 2 or 4; 0 for vertices */
    uint32_t locks;
    uint32_t locked_begin, locked_end; /* what the open locks may write */
    struct lockable allocation;        /* that holds `data` */
    bool processed; /* ProcessVertices has written it, so draws clip its vertices in full */
    struct residency residency;
};

/* What a change to a bound resource tells the next draw. These are bits of enum dirty. */
enum {
    CHANGED_TEXTURE = 1 << 0,
    CHANGED_LOD = 1 << 1,
    CHANGED_TARGET = 1 << 2,
    CHANGED_SHADING = 1 << 3
};

/* All that this folder knows of the state that binds its objects. */
struct resource_bindings {
    uint32_t *dirty;
    bool (*includes)(const void *state, const struct object *object);
    const void *state;
};

/* All the resources of one device, and the GPU that they live on. */
struct resources {
    const struct options *options;
    const struct gpu_adapter *adapter;
    struct status *status;
    const void *const *vtables; /* by D3DRESOURCETYPE */
    struct resource_bindings bindings;
    struct texture_watcher *watcher; /* may be NULL */
    struct gpu *gpu;                 /* NULL only while lost, after a Reset that failed */
    struct screen_layout {
        uint32_t width, height;     /* of the back buffers */
        struct image_layout layout; /* that the options ask for; with 1 sample, none is forced */
    } screen;
    const struct level *stood_in_for; /* the colour target, while draws go to its stand-in */
    struct loan {
        struct texture *from, *to; /* NULL: there is none */
    } loan;

    uint64_t video_memory_used;  /* by the default pool, as the game would count it */
    uint64_t system_memory_used; /* by the other pools, likewise */
    uint64_t image_bytes;        /* of their textures that have an image */
    struct object *owners;
    uint32_t clock;   /* ticks with each use of a texture */
    bool reclaimable; /* something was destroyed since the last gpu_reclaim */
};

/* For object_drop and texture_image only. */
void object_destroy(struct object *owner);
struct gpu_image *texture_refresh(struct texture *texture);

/* Private references. Both accept NULL. */
static inline void object_hold(void *object)
{
    if (object)
        ((struct object *)object)->owner->holds++;
}

static inline void object_drop(void *object)
{
    if (!object)
        return;
    struct object *owner = ((struct object *)object)->owner;
    if (UNLIKELY((--owner->holds | owner->references) == 0))
        object_destroy(owner);
}

/* The object behind a pointer from the game: NULL if it is NULL, freed, of another device or of a
 * type outside first..last. The vtable is not consulted, since a mod may have replaced it. */
static inline void *object_from_iface(const struct resources *resources, const void *iface,
                                      D3DRESOURCETYPE first, D3DRESOURCETYPE last)
{
    struct object *object = (struct object *)iface;
    bool valid =
        object && object->resources == resources && object->type >= first && object->type <= last;
    return valid ? object : NULL;
}

static inline struct texture *texture_from_iface(const struct resources *resources,
                                                 const void *iface)
{
    return object_from_iface(resources, iface, D3DRTYPE_TEXTURE, D3DRTYPE_CUBETEXTURE);
}

static inline struct surface *surface_from_iface(const struct resources *resources,
                                                 const void *iface)
{
    return object_from_iface(resources, iface, D3DRTYPE_SURFACE, D3DRTYPE_SURFACE);
}

static inline struct buffer *vertex_buffer_from_iface(const struct resources *resources,
                                                      const void *iface)
{
    return object_from_iface(resources, iface, D3DRTYPE_VERTEXBUFFER, D3DRTYPE_VERTEXBUFFER);
}

static inline struct buffer *index_buffer_from_iface(const struct resources *resources,
                                                     const void *iface)
{
    return object_from_iface(resources, iface, D3DRTYPE_INDEXBUFFER, D3DRTYPE_INDEXBUFFER);
}

/* `format` is D3DFMT_VERTEXDATA or a valid index format. The buffer has no reference. */
HRESULT buffer_create(struct resources *resources, UINT size, DWORD usage, D3DFORMAT format,
                      DWORD fvf, D3DPOOL pool, struct buffer **out);
/* A size of 0, or one that runs past the end, locks all that follows the offset. */
HRESULT buffer_lock(struct buffer *buffer, UINT offset, UINT size, BYTE **out, DWORD flags);
HRESULT buffer_unlock(struct buffer *buffer, bool software_vertices);

/* Between two surfaces of one format. NULL `rects` stand for the whole source, and NULL `points`
 * for the same places. Copies nothing unless every rectangle is valid. */
HRESULT surface_copy_rects(const struct surface *to, const struct surface *from, const RECT *rects,
                           const POINT *points, UINT count);
/* Copies the dirty regions of one texture to another of its kind. */
HRESULT texture_update(const struct texture *to, struct texture *from);

/* The image of a bound texture, made and brought up to date if need be; cheap when it is current.
 * NULL when it cannot be sampled. Never evicts a bound texture. */
static inline struct gpu_image *texture_image(struct texture *texture)
{
    texture->last_use = ++*texture->clock;
    return LIKELY(texture->current) ? texture->current : texture_refresh(texture);
}

/* The whole of a target, for the GPU to read or write. `image` is NULL on a lost device. */
struct gpu_region surface_region(struct surface *surface);
/* The same for a rectangle, which may reach into the margins. */
struct gpu_region surface_area(struct surface *surface, RECT area);
struct image_layout surface_layout(const struct surface *surface);
/* A copy of a colour target as it is now, with one sample. It lasts until the next call for that
 * surface, or until the layout changes. NULL when memory runs out. */
struct gpu_image *surface_remember(struct surface *surface);

/* Stands in for a copy between two targets of one size, by exchanging their images. `from` gets its
 * contents back when it is next used. False, with nothing done, if their images differ in kind. */
bool surface_lend_contents(struct surface *to, struct surface *from);
/* Says that all of a target is about to be replaced. */
void surface_forget_contents(const struct surface *surface);

/* What to draw to, margins included. Either image may be NULL. */
struct target_pair {
    struct gpu_region color, depth;
    struct image_layout layout; /* of both */
    bool is_screen;
};

/* `depth` may be NULL. Holds until CHANGED_TARGET. */
struct target_pair surfaces_pair(struct surface *color, struct surface *depth);
/* Gives every target the layout and the format that go with this screen and the options. Colours
 * are kept, and depths are lost. */
void resources_follow_screen(struct resources *resources, struct screen_layout screen);

/* Fills `pixels` with the whole of a surface as tightly packed A8R8G8B8 rows, top row first. Absent
 * alpha reads as 255. Waits for the GPU if that holds the contents. Refuses depth and palettes. */
HRESULT surface_read_argb(struct surface *surface, uint32_t *pixels);
/* Writes A8R8G8B8 rows, `stride` pixels apart, into `area` of an A8R8G8B8 surface. Refuses another
 * format, a locked surface and an area that leaves it. */
HRESULT surface_write_argb(struct surface *surface, const RECT *area, const uint32_t *pixels,
                           size_t stride);

struct implicit_surface_desc {
    D3DFORMAT format;
    uint32_t width, height;
    D3DMULTISAMPLE_TYPE samples;
    uint32_t follows; /* FOLLOWS_* */
    bool lockable;
};

/* A swap chain's colour or depth buffer, with one private reference and no public one. Colour
 * buffers with one physical sample can also be sampled. */
HRESULT surface_create_implicit(struct resources *resources,
                                const struct implicit_surface_desc *desc, struct surface **out);
/* Exchanges the contents of two implicit surfaces of one description, without copying. */
void surface_swap_contents(struct surface *a, struct surface *b);
/* Whether the game holds a reference. */
bool surface_is_referenced(const struct surface *surface);

/* Frees whatever is left, ahead of the gpu. */
void resources_destroy(struct resources *resources);
/* Whether the game holds a default-pool resource other than an implicit surface. Logs which. */
bool resources_block_reset(const struct resources *resources);
/* Destroys every Vulkan object, ahead of a lost gpu. Contents on the CPU stay. */
void resources_drop_gpu(struct resources *resources);
/* Evicts managed resources, bound ones too: at least `bytes`, or with 0 all. */
void resources_discard(struct resources *resources, uint32_t bytes);
/* Evicts managed resources to make room. False when there is nothing more to give back. */
bool resources_make_room(struct resources *resources);
