/* Making and freeing textures, and the layout of their levels in system memory. */
#include "texture.h"

#include "video_memory.h"

#include <stdlib.h>

/* Of what stays in system memory. It keeps every size within 64 bits, and levels within a mask. */
enum { MAX_SCRATCH_SIDE = 1 << 20 };
enum { PITCH_ALIGNMENT = 4, FACE_ALIGNMENT = 16 };

static uint32_t kind_of(D3DRESOURCETYPE type)
{
    if (type == D3DRTYPE_VOLUMETEXTURE)
        return TEXTURE_KIND_VOLUME;
    return type == D3DRTYPE_CUBETEXTURE ? TEXTURE_KIND_CUBE : TEXTURE_KIND_2D;
}

static uint32_t longest_side(const struct texture_desc *desc)
{
    return MAX(MAX(desc->width, desc->height), desc->depth);
}

static uint32_t full_chain(const struct texture_desc *desc)
{
    return 32 - __builtin_clz(longest_side(desc));
}

/* Scratch textures and image surfaces, to which the GPU's limits do not apply. */
static bool stays_off_gpu(const struct texture_desc *desc)
{
    return desc->pool == D3DPOOL_SCRATCH ||
           (desc->role == ROLE_SURFACE && desc->pool == D3DPOOL_SYSTEMMEM);
}

static HRESULT check_size(const struct resources *resources, const struct texture_desc *desc,
                          const struct format *format)
{
    if (!desc->width || !desc->height || !desc->depth)
        return REFUSE(D3DERR_INVALIDCALL, "a side is 0");
    uint32_t limit = stays_off_gpu(desc) ? MAX_SCRATCH_SIDE
                                         : format_max_size(resources->adapter, kind_of(desc->type));
    if (longest_side(desc) > limit)
        return REFUSE(D3DERR_INVALIDCALL, "a side of %u is over the limit of %u",
                      longest_side(desc), limit);
    if (desc->levels > full_chain(desc))
        return REFUSE(D3DERR_INVALIDCALL, "a side of %u cannot have %u levels", longest_side(desc),
                      desc->levels);
    if (format->block_height > 1 && !format->opaque &&
        (desc->width % format->block_width || desc->height % format->block_height))
        return REFUSE(D3DERR_INVALIDCALL, "%ux%u is not made of whole %s blocks", desc->width,
                      desc->height, format->name);
    return D3D_OK;
}

static HRESULT check_format(const struct resources *resources, const struct texture_desc *desc,
                            const struct format *format)
{
    if (format->depth_bits && desc->role == ROLE_TEXTURE && desc->pool != D3DPOOL_DEFAULT)
        return REFUSE(D3DERR_INVALIDCALL, "a depth texture must be in the default pool");
    if (stays_off_gpu(desc))
        return D3D_OK;

    /* Microsoft's runtime leaves a driver's own format to the driver, which has this answer. */
    if (format->opaque && desc->role == ROLE_SURFACE && desc->usage == D3DUSAGE_DEPTHSTENCIL)
        return REFUSE(E_INVALIDARG, "%s is not a depth format", format->name);
    if (!format_supported(resources->adapter, format->id, desc->type, desc->usage))
        return REFUSE(D3DERR_INVALIDCALL, "%s is not offered for %s with usage %s", format->name,
                      resource_type_name(desc->type).text, usage_name(desc->usage).text);
    if ((DWORD)desc->samples > D3DMULTISAMPLE_16_SAMPLES)
        return REFUSE(D3DERR_INVALIDCALL, "there is no multisample type %u", desc->samples);
    if (!format_supports_samples(resources->adapter, format->id, desc->samples))
        return REFUSE(D3DERR_NOTAVAILABLE, "%s is not offered with %u samples", format->name,
                      desc->samples);
    return D3D_OK;
}

static HRESULT check_desc(const struct resources *resources, const struct texture_desc *desc,
                          const struct format *format)
{
    if (!format)
        return REFUSE(D3DERR_INVALIDCALL, "Direct3D 8 has no texel format %s",
                      format_name(desc->format).text);
    if (desc->usage & D3DUSAGE_WRITEONLY)
        return REFUSE(D3DERR_INVALIDCALL, "only buffers can be write-only");

    HRESULT hr = check_pool(desc->pool, desc->usage);
    if (SUCCEEDED(hr))
        hr = check_format(resources, desc, format);
    return SUCCEEDED(hr) ? check_size(resources, desc, format) : hr;
}

/* Lays the faces end to end, each with its levels end to end: games fill a whole chain through the
 * pointer to its first level. Returns the size, which may be too large for the levels' fields. */
static uint64_t lay_out(struct texture *texture)
{
    const struct format *format = texture->format;
    uint64_t offset = 0;
    uint64_t end = 0;
    for (uint32_t face = 0; face < texture_face_count(texture); face++) {
        for (uint32_t index = 0; index < texture->levels; index++) {
            uint32_t width = mip_size(texture->width, index);
            uint32_t height = mip_size(texture->height, index);
            uint32_t depth = mip_size(texture->depth, index);
            uint64_t pitch = align_up(format_row_bytes(format, width), PITCH_ALIGNMENT);
            uint64_t slice_pitch = pitch * divide_up(height, format->block_height);
            uint64_t size = (format->opaque ? (uint64_t)width * height : slice_pitch) * depth;

            texture->faces[face].levels[index] = (struct level){
                .texture = texture,
                .face = face,
                .index = index,
                .whole = { .Right = width, .Bottom = height, .Back = depth },
                .offset = (uint32_t)offset,
                .pitch = (uint32_t)pitch,
                .slice_pitch = (uint32_t)slice_pitch,
                .size = (uint32_t)size,
            };
            end = MAX(end, offset + MAX(size, slice_pitch * depth));
            offset += size;
        }
        offset += -offset % FACE_ALIGNMENT;
    }
    return end;
}

static bool create_faces(struct texture *texture)
{
    uint32_t count = texture_face_count(texture);
    texture->faces = calloc(count, sizeof(struct face) + texture->levels * sizeof(struct level));
    if (!texture->faces)
        return false;
    struct level *levels = (struct level *)(texture->faces + count);
    for (uint32_t face = 0; face < count; face++) {
        texture->faces[face].levels = levels + face * texture->levels;
        texture->faces[face].dirty.whole_levels = UINT32_MAX;
    }
    return true;
}

uint32_t texture_sampling_class(const struct texture *texture)
{
    const struct format *format = texture->format;
    uint32_t kind = texture->kind;
    if (texture->replacement)
        return kind;
    bool own_alpha = format->paletted && format->color_bits[3];
    uint32_t shadow_bits = format->raw_depth ? 0 : format->depth_bits;
    return kind | format->paletted << 2 | own_alpha << 3 | texture_is_target(texture) << 4 |
           shadow_bits << 5;
}

static bool can_be_locked(const struct texture_desc *desc, const struct format *format)
{
    if (desc->usage & USAGE_TARGET)
        return desc->lockable_target && desc->samples == D3DMULTISAMPLE_NONE;
    return desc->pool != D3DPOOL_DEFAULT || (desc->usage & D3DUSAGE_DYNAMIC) || format->opaque;
}

static void describe(struct texture *texture, const struct texture_desc *desc,
                     const struct format *format)
{
    struct resources *resources = texture->object.resources;
    texture->clock = &resources->clock;
    texture->format = format;
    texture->kind = kind_of(desc->type);
    texture->width = desc->width;
    texture->height = desc->height;
    texture->depth = desc->depth;
    texture->levels = desc->levels ? desc->levels : full_chain(desc);
    texture->pool = desc->pool;
    texture->usage = desc->usage;
    texture->sampling_class = texture_sampling_class(texture);
    texture->role = desc->role;
    texture->lockable = can_be_locked(desc, format);
    texture->samples = desc->samples;
    texture->follows = desc->follows;
    if (!stays_off_gpu(desc))
        texture->stored = format_stored(resources->adapter, format, texture->kind,
                                        texture_gpu_usage(texture), resources->options->true_color);
}

static int64_t charged_size(const struct texture *texture)
{
    return (int64_t)texture->size * MAX((uint32_t)texture->samples, 1);
}

static HRESULT allocate(struct texture *texture)
{
    struct resources *resources = texture->object.resources;
    if (!create_faces(texture))
        return GIVE_UP(E_OUTOFMEMORY, "no memory for a texture's levels");
    uint64_t size = lay_out(texture);
    HRESULT hr =
        video_memory_check(resources, texture->pool, size * MAX((uint32_t)texture->samples, 1));
    if (FAILED(hr))
        return hr;
    texture->size = (uint32_t)size;
    video_memory_charge(resources, texture->pool, charged_size(texture));

    /* A converted image could not give its texels back to CopyRects as they came. */
    if (!texture_is_target(texture) && (texture->lockable || texture->stored != texture->format))
        hr = texture_allocate_copy(texture);
    if (FAILED(hr) || texture->pool != D3DPOOL_DEFAULT)
        return hr;

    /* Made now, since this is where a game expects to hear that video memory has run out. */
    hr = texture_create_image(texture);

    return hr == D3DERR_DEVICELOST ? D3D_OK : hr;
}

HRESULT texture_create(struct resources *resources, const struct texture_desc *desc,
                       struct texture **out)
{
    const struct format *format = format_find(desc->format);
    HRESULT hr = check_desc(resources, desc, format);
    if (FAILED(hr))
        return hr;

    D3DRESOURCETYPE type = desc->role == ROLE_TEXTURE ? desc->type : D3DRTYPE_TEXTURE;
    struct texture *texture = object_create(resources, type, NULL);
    if (!texture)
        return GIVE_UP(E_OUTOFMEMORY, "no memory for a texture");
    describe(texture, desc, format);
    hr = allocate(texture);
    if (FAILED(hr))
        object_destroy(&texture->object);
    else
        *out = texture;
    return hr;
}

HRESULT texture_allocate_copy(struct texture *texture)
{
    if (!texture->data)
        texture->data =
            lockable_alloc(texture->size, texture->faces[0].levels[0].pitch, &texture->allocation);
    if (!texture->data)
        return GIVE_UP(E_OUTOFMEMORY, "no memory for %u bytes of texels", texture->size);
    return D3D_OK;
}

void texture_free_contents(struct texture *texture)
{
    if (!texture->faces)
        return;
    struct level *levels = texture->faces[0].levels;
    for (uint32_t i = 0; i < texture_face_count(texture) * texture->levels; i++) {
        if (levels[i].surface)
            object_destroy_level(&levels[i].surface->object);
        free(levels[i].before_lock);
    }

    texture_drop_image(texture);
    video_memory_charge(texture->object.resources, texture->pool, -charged_size(texture));
    lockable_free(texture->allocation);
    free(texture->record);
    free(texture->faces);
}

struct level *texture_level(const struct texture *texture, uint32_t face, uint32_t index)
{
    if (face >= texture_face_count(texture) || index >= texture->levels)
        return REFUSE(NULL, "there is no level %u of face %u", index, face);
    return &texture->faces[face].levels[index];
}

struct rows level_rows(const struct level *level, const D3DBOX *box)
{
    const struct format *format = level->texture->format;
    size_t offset = level->offset + box->Front * level->slice_pitch +
                    box->Top / format->block_height * level->pitch +
                    format_row_bytes(format, box->Left);
    return (struct rows){ format, level->texture->data + offset, level->pitch, level->slice_pitch };
}

uint32_t level_dirty_boxes(const struct level *level, const struct dirty_set *set,
                           D3DBOX boxes[DIRTY_BOX_COUNT])
{
    if (set->whole_levels >> level->index & 1) {
        boxes[0] = level->whole;
        return 1;
    }
    /* Boxes that are apart on level 0 fall together further down. */
    struct dirty_set merged;
    dirty_set_clear(&merged);
    for (uint32_t i = 0; i < set->box_count; i++) {
        D3DBOX part =
            box_on_level(&set->boxes[i], level->index, &level->whole, level->texture->format);
        dirty_set_add(&merged, &part);
    }
    for (uint32_t i = 0; i < merged.box_count; i++)
        boxes[i] = merged.boxes[i];
    return merged.box_count;
}
