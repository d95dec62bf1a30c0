/* Textures, surfaces and buffers, as the rest of the device sees them.
 *
 * The CPU copy is the truth, and Vulkan objects are disposable. The game counts public references,
 * which hold the device; bindings count private ones, which do not. An object lives while either
 * count is above zero. Threads: under the device lock. */
#pragma once
#include "draw/residency.h"
#include "format.h"

struct device;

/* The head of every resource. */
struct object {
    const void *vtable;
    struct device *device;
    uint32_t holds; /* private references */
};

struct texture {
    struct object object;
    const struct format *format;
    uint32_t kind; /* TEXTURE_KIND_* */
    uint32_t width, height, depth, levels;
    uint32_t lod;
    D3DPOOL pool;
    /* Equal for two textures exactly when one can replace the other under the same shading key. */
    uint32_t sampling_class;
};

struct surface {
    struct object object;
    const struct format *format;
    uint32_t width, height;
    DWORD usage;
    D3DMULTISAMPLE_TYPE samples;
};

struct buffer {
    struct object object;
    uint8_t *data; /* never moves, and has 16 spare bytes at its end */
    uint32_t size;
    DWORD usage, fvf;
    D3DPOOL pool;
    uint32_t index_size; /* 2 or 4; 0 for vertices */
    uint32_t locks;
    struct residency residency;
};

/* The device's books on all of them. */
struct resources {
    uint64_t video_memory_used;
};

/* Private references. Both accept NULL. */
void object_hold(void *object);
void object_drop(void *object);

/* The object behind a pointer from the game: NULL if it is NULL, freed, of another type or of
 * another device. */
struct texture *texture_from_iface(const struct device *dev, const void *iface);
struct surface *surface_from_iface(const struct device *dev, const void *iface);
struct buffer *vertex_buffer_from_iface(const struct device *dev, const void *iface);
struct buffer *index_buffer_from_iface(const struct device *dev, const void *iface);
/* Adds a public reference and returns the interface pointer. NULL for NULL. */
void *object_export(void *object);

/* The image of a bound texture, made and brought up to date if need be; cheap when it is current.
 * NULL when it cannot be sampled. Never evicts a bound texture. */
struct gpu_image *texture_image(struct texture *texture);
/* The whole of a target, for the GPU to read or write. `image` is NULL on a lost device. */
struct gpu_region surface_region(struct surface *surface);

struct implicit_surface_desc {
    D3DFORMAT format;
    uint32_t width, height;
    D3DMULTISAMPLE_TYPE samples;
    uint32_t forced_samples; /* physical, unseen by the game; 0: none */
    bool lockable;
    IUnknown *container;
};

/* A swap chain's colour or depth buffer, with one private reference and no public one. Colour
 * buffers with one physical sample can also be sampled. */
HRESULT surface_create_implicit(struct device *dev, const struct implicit_surface_desc *desc,
                                struct surface **out);
/* Exchanges the contents of two implicit surfaces of one description, without copying. */
void surface_swap_contents(struct surface *a, struct surface *b);
/* Whether the game holds a reference. */
bool surface_is_referenced(const struct surface *surface);

HRESULT resources_init(struct device *dev);
/* Frees whatever is left, ahead of the gpu. */
void resources_destroy(struct device *dev);
/* Whether the game holds a default-pool resource other than an implicit surface. Logs which. */
bool resources_block_reset(const struct device *dev);
/* Destroys every Vulkan object, ahead of a lost gpu. Contents on the CPU stay. */
void resources_drop_gpu(struct device *dev);
/* Evicts managed resources to make room. False when there is nothing more to give back. */
bool resources_make_room(struct device *dev);
