#include "load.h"

/* What decoding leaves to the game of its address space. */
enum { ADDRESS_SPACE_RESERVE = 256 << 20 };

static const VkFormat formats[] = {
    [IMAGE_ARGB] = VK_FORMAT_B8G8R8A8_UNORM,  [IMAGE_DXT1] = VK_FORMAT_BC1_RGBA_UNORM_BLOCK,
    [IMAGE_DXT3] = VK_FORMAT_BC2_UNORM_BLOCK, [IMAGE_DXT5] = VK_FORMAT_BC3_UNORM_BLOCK,
    [IMAGE_BC7] = VK_FORMAT_BC7_UNORM_BLOCK,
};

struct image_needs load_gpu_needs(const struct gpu_adapter *adapter, uint32_t kind)
{
    const struct format *dxt = format_find(D3DFMT_DXT1);
    bool has_blocks = format_stored(adapter, dxt, kind, GPU_USAGE_SAMPLED, false) == dxt;
    return (struct image_needs){
        .volume = kind == TEXTURE_KIND_VOLUME,
        .has_dxt = has_blocks,
        .has_bc7 =
            has_blocks && gpu_format_supported(adapter, formats[IMAGE_BC7], GPU_USAGE_SAMPLED),
        .max_side = format_max_size(adapter, kind),
    };
}

/* ---- On a worker ---- */

static size_t spare_address_space(void)
{
    MEMORYSTATUSEX status = { .dwLength = sizeof status };
    GlobalMemoryStatusEx(&status);
    return (size_t)(status.ullAvailVirtual - MIN(status.ullAvailVirtual, ADDRESS_SPACE_RESERVE));
}

static const char *check_file(const void *context, const uint8_t *head, uint64_t size)
{
    const struct image_needs *needs = context;
    if (size > MAX_IMAGE_FILE_SIZE)
        return "it is too large: the limit is 384 MiB";
    const char *cause = pack_image_check_head(head, size);
    return !cause && size > needs->memory ? CAUSE_NO_MEMORY : cause;
}

static void decode(struct job *job)
{
    struct load *load = CONTAINER_OF(job, struct load, job);
    struct image_needs needs = load->needs;
    size_t spare = spare_address_space();
    needs.memory = MIN(needs.memory, spare);

    struct file_contents file;
    load->stamp = pack_folder_stamp(load->folder, pack_file_path(load->file));
    load->cause = pack_file_read(&load->folder->host, load->file, check_file, &needs, &file);
    needs.memory -= file.size;
    if (!load->cause)
        load->cause = pack_image_decode(&load->decoded, file.bytes, file.size, &needs);
    free(file.bytes);
}

/* ---- On the game's thread ---- */

bool load_start(struct load *load, struct workers *workers, const struct pack_folder *folder,
                const struct pack_file *file, const struct image_needs *needs)
{
    /* A copy, since the packs may be listed anew meanwhile. */
    load->file = memory_copy(file, file->size);
    if (!load->file)
        return false;
    load->job.run = decode;
    load->folder = folder;
    load->needs = *needs;
    workers_add(workers, &load->job, JOB_SOON);
    return true;
}

VkResult load_create_image(struct load *load, struct gpu *gpu)
{
    const struct pack_image *decoded = &load->decoded;
    struct gpu_image_desc desc = {
        .format = formats[decoded->encoding],
        .kind = load->needs.volume   ? TEXTURE_KIND_VOLUME
                : decoded->faces > 1 ? TEXTURE_KIND_CUBE
                                     : TEXTURE_KIND_2D,
        .usage = GPU_USAGE_SAMPLED,
        .width = decoded->width,
        .height = decoded->height,
        .depth = decoded->depth,
        .levels = decoded->level_count,
        .name = load->file->name,
    };
    /* Vulkan promises signed bytes only with red first. */
    if (load->needs.signed_channels) {
        desc.format = VK_FORMAT_R8G8B8A8_SNORM;
        desc.swizzle =
            (VkComponentMapping){ .r = VK_COMPONENT_SWIZZLE_B, .b = VK_COMPONENT_SWIZZLE_R };
    }
    return gpu_image_create(gpu, &desc, &load->image);
}

bool load_upload(struct load *load, struct gpu *gpu, size_t *allowance)
{
    while (*allowance && load->level < load->decoded.level_count) {
        struct level_shape shape = pack_image_level(&load->decoded, load->level);
        uint32_t rows = MIN(shape.rows - load->row, GPU_MAX_WRITE / shape.row_size);
        uint32_t top = load->row * shape.row_height;
        const struct gpu_region region = {
            .image = load->image,
            .level = load->level,
            .face = load->needs.volume ? 0 : load->layer,
            .y = top,
            .z = load->needs.volume ? load->layer : 0,
            .width = shape.width,
            .height = MIN(rows * shape.row_height, shape.height - top),
            .depth = 1,
        };
        size_t size = rows * shape.row_size;
        size_t offset = load->layer * shape.layer_size + load->row * shape.row_size;
        memcpy(gpu_image_write(gpu, &region, size), load->decoded.levels[load->level] + offset,
               size);
        *allowance -= MIN(size, *allowance);

        load->row = (load->row + rows) % shape.rows;
        if (!load->row)
            load->layer = (load->layer + 1) % shape.layers;
        load->level += !load->row && !load->layer;
    }
    return load->level == load->decoded.level_count;
}

void load_end(struct load *load, struct workers *workers, struct gpu *gpu)
{
    workers_cancel(workers, &load->job);
    gpu_image_destroy(gpu, load->image);
    pack_image_free(&load->decoded);
    free(load->file);
    *load = (struct load){ 0 };
}
