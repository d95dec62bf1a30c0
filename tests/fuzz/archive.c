/* No bytes upset the listing of a ZIP archive, or the reading of what it lists. */
#include "fuzz.h"
#include "support/memory_host.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct memory_host host;
    const struct memory_file archive = { "pack.zip", data, size };
    memory_host_index(&host, &archive, 1);
    for (uint32_t key = 0; key < 4; key++) {
        struct file_contents contents;
        const char *cause = memory_host_read(&host, key, &contents);
        PROMISE(!cause == (contents.bytes != NULL));
        free(contents.bytes);
    }
    pack_index_free(&host.index);
    return 0;
}
