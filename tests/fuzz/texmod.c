/* No bytes upset the reading of texmod.def, and none of its lines leads out of its folder. */
#include "fuzz.h"
#include "support/memory_host.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const struct memory_file files[] = {
        { "pack/texmod.def", data, size }, { .path = "pack/a.png" }, { .path = "pack/b.dds" },
        { .path = "pack/walls/c d.tga" },  { .path = "b.png" },
    };
    struct memory_host host;
    memory_host_index(&host, files, ARRAY_SIZE(files));
    for (uint32_t key = 0; key < 16; key++) {
        const struct pack_file *file = pack_index_find(&host.index, key);
        PROMISE(!file || strncmp(file->name, "pack/", 5) == 0);
    }
    pack_index_free(&host.index);
    return 0;
}
