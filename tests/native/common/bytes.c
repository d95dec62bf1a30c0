/* The stand-ins for memcpy and memcmp, at every length. Blocks are exact, so that the address
 * sanitizer sees a step too far. */
#include "copy.h"
#include "harness/native.h"

static uint8_t *random_block(struct fixture *t, size_t size)
{
    uint8_t *block = malloc(size);
    REQUIRE(t, block);
    for (size_t i = 0; i < size; i++)
        block[i] = (uint8_t)random_u32(t);
    return block;
}

TEST(a_run_is_copied_whole)
{
    for (size_t size = 1; size <= LONGEST_SHORT_COPY + 1; size++) {
        uint8_t *from = random_block(t, size), *to = random_block(t, size);
        copy_run(to, from, size);
        EXPECT_BYTES(t, ROW("%zu bytes", size), to, from, size);
        free(from);
        free(to);
    }
}

TEST(every_byte_counts_for_equality)
{
    for (size_t size = 1; size <= 40; size++) {
        uint8_t *first = random_block(t, size), *second = random_block(t, size);
        memcpy(second, first, size);
        EXPECT(t, ROW("%zu bytes", size), bytes_equal(first, second, size));
        for (size_t i = 0; i < size; i++) {
            second[i] ^= 0x80;
            EXPECT(t, ROW("byte %zu of %zu", i, size), !bytes_equal(first, second, size));
            second[i] = first[i];
        }
        free(first);
        free(second);
    }
}
