/* Locking vertex buffers, and which bytes each draw then sees. */
#include "resources.h"

#include <string.h>

struct vertex {
    float x, y, z, rhw;
    D3DCOLOR color;
};

enum { COLUMN = 4, COLUMNS = TARGET_SIZE / COLUMN, QUAD_SIZE = 4 * sizeof(struct vertex) };

enum { BUFFER_SIZE = 256 * QUAD_SIZE };

static const struct placement {
    const char *name;
    DWORD usage;
    D3DPOOL pool;
} placements[] = {
    { "static", D3DUSAGE_WRITEONLY, D3DPOOL_DEFAULT },
    { "dynamic", D3DUSAGE_WRITEONLY | D3DUSAGE_DYNAMIC, D3DPOOL_DEFAULT },
    { "managed", 0, D3DPOOL_MANAGED },
    { "system", 0, D3DPOOL_SYSTEMMEM },
};

static IDirect3DVertexBuffer8 *bind_buffer(struct fixture *t, const struct placement *placement)
{
    IDirect3DVertexBuffer8 *buffer;
    DEVICE(t, CreateVertexBuffer, BUFFER_SIZE, placement->usage, 0, placement->pool, &buffer);
    DEVICE(t, SetStreamSource, 0, own(t, buffer), sizeof(struct vertex));
    DEVICE(t, SetVertexShader, D3DFVF_XYZRHW | D3DFVF_DIFFUSE);
    return buffer;
}

static BYTE *lock(struct fixture *t, IDirect3DVertexBuffer8 *buffer, UINT offset, UINT size,
                  DWORD flags)
{
    BYTE *data;
    REQUIRE_OK(t, IDirect3DVertexBuffer8_Lock(buffer, offset, size, &data, flags));
    return data;
}

static void unlock(struct fixture *t, IDirect3DVertexBuffer8 *buffer)
{
    REQUIRE_OK(t, IDirect3DVertexBuffer8_Unlock(buffer));
}

static void write_column(BYTE *data, int column, D3DCOLOR color)
{
    struct vertex quad[4];
    for (int i = 0; i < 4; i++)
        quad[i] = (struct vertex){ (float)((column + i % 2) * COLUMN), i < 2 ? 0 : TARGET_SIZE, 0,
                                   1, color };
    memcpy(data, quad, sizeof quad);
}

/* Often enough that the buffer counts as one that rarely changes. */
static void draw_quad_often(struct fixture *t, UINT quad)
{
    DEVICE(t, BeginScene);
    for (int i = 0; i < 200; i++)
        DEVICE(t, DrawPrimitive, D3DPT_TRIANGLESTRIP, quad * 4, 2);
    DEVICE(t, EndScene);
}

static D3DCOLOR column_color(struct picture picture, int column)
{
    return pixel_at(picture, column * COLUMN + COLUMN / 2, TARGET_SIZE / 2);
}

TEST(usages_are_only_hints, TAG_OCTAVO)
{
    static const DWORD usages[] = { 0,
                                    D3DUSAGE_POINTS,
                                    D3DUSAGE_RTPATCHES,
                                    D3DUSAGE_NPATCHES,
                                    D3DUSAGE_DONOTCLIP,
                                    D3DUSAGE_SOFTWAREPROCESSING };
    replace_device(t, D3DCREATE_MIXED_VERTEXPROCESSING, NULL);
    for (int column = 0; column < 2 * (int)ARRAY_SIZE(usages); column++) {
        IDirect3DVertexBuffer8 *buffer =
            bind_buffer(t, &(struct placement){ "", usages[column / 2], D3DPOOL_DEFAULT });
        set_state(t, D3DRS_SOFTWAREVERTEXPROCESSING, column % 2);
        write_column(lock(t, buffer, 0, 0, 0), column, 0x00ff00);
        unlock(t, buffer);
        DEVICE(t, DrawPrimitive, D3DPT_TRIANGLESTRIP, 0, 2);
        EXPECT_RGB(t, ROW("usage %#lx, software %d", usages[column / 2], column % 2),
                   column_color(read_target(t), column), 0x00ff00, 0);
    }
}

TEST(another_device_refuses_them, TAG_OCTAVO)
{
    IDirect3DDevice8 *other = second_device(t);
    EXPECT_HR(t, "vertices",
              IDirect3DDevice8_SetStreamSource(other, 0, bind_buffer(t, placements), 20),
              D3DERR_INVALIDCALL);
    EXPECT_HR(t, "indices",
              IDirect3DDevice8_SetIndices(other,
                                          make_index_buffer(t, D3DFMT_INDEX16, &(WORD){ 0 }, 2), 0),
              D3DERR_INVALIDCALL);
}

TEST(each_draw_keeps_the_bytes_it_was_given, TAG_PIXEL | TAG_X32 | TAG_OCTAVO)
{
    static const DWORD flags[] = { 0, D3DLOCK_DISCARD, D3DLOCK_NOOVERWRITE, D3DLOCK_NO_DIRTY_UPDATE,
                                   D3DLOCK_DISCARD | D3DLOCK_NOOVERWRITE };
    for (unsigned p = 0; p < ARRAY_SIZE(placements); p++) {
        IDirect3DVertexBuffer8 *buffer = bind_buffer(t, &placements[p]);
        clear_target(t, 0);
        for (int column = 0; column < COLUMNS; column++) {
            write_column(lock(t, buffer, QUAD_SIZE, QUAD_SIZE, flags[column % ARRAY_SIZE(flags)]),
                         column, 0x0f0100 * (column + 1));
            unlock(t, buffer);
            if (column % 3)
                DEVICE(t, DrawPrimitive, D3DPT_TRIANGLESTRIP, 4, 2);
            else
                draw_quad_often(t, 1);
        }
        struct picture picture = read_target(t);
        for (int column = 0; column < COLUMNS; column++)
            EXPECT_RGB(t, ROW("%s, column %d", placements[p].name, column),
                       column_color(picture, column), 0x0f0100 * (column + 1), 0);
    }
}

TEST(contents_and_address_survive_every_lock, TAG_OCTAVO)
{
    static const DWORD flags[] = { D3DLOCK_READONLY, 0, D3DLOCK_DISCARD, 0xdeadbeef };
    BYTE expected[QUAD_SIZE];
    write_column(expected, 1, GREEN);
    for (unsigned p = 0; p < ARRAY_SIZE(placements); p++) {
        IDirect3DVertexBuffer8 *buffer = bind_buffer(t, &placements[p]);
        BYTE *first = lock(t, buffer, 0, 0, 0);
        memcpy(first, expected, sizeof expected);
        unlock(t, buffer);
        for (unsigned i = 0; i < ARRAY_SIZE(flags); i++) {
            const char *row = ROW("%s, flags %#lx", placements[p].name, flags[i]);
            draw_quad_often(t, 0);
            EXPECT_PTR(t, row, lock(t, buffer, 8, 4, flags[i]), first + 8);
            EXPECT_BYTES(t, row, first, expected, sizeof expected);
            unlock(t, buffer);
        }
    }
}

TEST(locks_nest_and_span_draws, TAG_PIXEL | TAG_OCTAVO)
{
    IDirect3DVertexBuffer8 *buffer = bind_buffer(t, &placements[0]);
    BYTE *outer = lock(t, buffer, 0, QUAD_SIZE, 0);
    write_column(lock(t, buffer, QUAD_SIZE, 0, 0), 0, RED);
    unlock(t, buffer);
    draw_quad_often(t, 1);
    write_column(outer, 1, GREEN);
    unlock(t, buffer);
    draw_quad_often(t, 0);

    struct picture picture = read_target(t);
    EXPECT_ARGB(t, "the inner lock", column_color(picture, 0), RED, 0);
    EXPECT_ARGB(t, "the outer lock", column_color(picture, 1), GREEN, 0);
}

TEST(lock_ranges, TAG_PIXEL | TAG_OCTAVO)
{
    IDirect3DVertexBuffer8 *buffer = bind_buffer(t, &placements[2]);
    BYTE *data;
    EXPECT_HR(t, "past the end", IDirect3DVertexBuffer8_Lock(buffer, BUFFER_SIZE + 1, 1, &data, 0),
              D3DERR_INVALIDCALL);
    EXPECT_HR(t, "no result", IDirect3DVertexBuffer8_Lock(buffer, 0, 0, NULL, 0),
              D3DERR_INVALIDCALL);

    draw_quad_often(t, 1);
    write_column(lock(t, buffer, QUAD_SIZE, ~0u, 0), 0, GREEN);
    unlock(t, buffer);
    draw_quad_often(t, 1);
    EXPECT_ARGB(t, "a size that wraps round", column_color(read_target(t), 0), GREEN, 0);
}

/* Draws a red quad until it has settled, makes it green through a lock of four bytes at `offset`,
 * and returns the colour that is drawn then. */
static D3DCOLOR rewrite_quad(struct fixture *t, const struct placement *placement, UINT quad,
                             UINT offset, DWORD flags)
{
    IDirect3DVertexBuffer8 *buffer = bind_buffer(t, placement);
    write_column(lock(t, buffer, quad * QUAD_SIZE, QUAD_SIZE, 0), 0, RED);
    unlock(t, buffer);
    draw_quad_often(t, quad);
    read_target(t); /* a buffer that the GPU is still reading would be streamed */

    write_column(lock(t, buffer, offset, 4, flags) - offset + quad * QUAD_SIZE, 0, GREEN);
    unlock(t, buffer);
    draw_quad_often(t, quad);
    return column_color(read_target(t), 0);
}

TEST(writes_that_were_not_announced_show, TAG_PIXEL | TAG_OCTAVO)
{
    for (const struct placement *p = placements; p < placements + ARRAY_SIZE(placements); p++) {
        EXPECT_ARGB(t, ROW("%s, after the lock", p->name), rewrite_quad(t, p, 9, 0, 0), GREEN, 0);
        EXPECT_ARGB(t, ROW("%s, before it", p->name), rewrite_quad(t, p, 0, 9 * QUAD_SIZE, 0),
                    GREEN, 0);
        EXPECT_ARGB(t, ROW("%s, READONLY", p->name), rewrite_quad(t, p, 0, 0, D3DLOCK_READONLY),
                    p->pool == D3DPOOL_MANAGED ? RED : GREEN, 0);
    }
}

/* Only hardware reads a buffer after the draw has returned, and only in the default pool. */
TEST(vertices_that_a_draw_has_consumed_can_be_overwritten, TAG_PIXEL | TAG_OCTAVO)
{
    for (int software = 0; software < 2; software++) {
        const struct placement placement = { "", D3DUSAGE_DYNAMIC,
                                             software ? D3DPOOL_DEFAULT : D3DPOOL_SYSTEMMEM };
        if (software)
            replace_device(t, D3DCREATE_SOFTWARE_VERTEXPROCESSING, NULL);
        IDirect3DVertexBuffer8 *buffer = bind_buffer(t, &placement);
        write_column(lock(t, buffer, 0, 0, D3DLOCK_DISCARD), 0, GREEN);
        unlock(t, buffer);
        DEVICE(t, DrawPrimitive, D3DPT_TRIANGLESTRIP, 0, 2);
        memset(lock(t, buffer, sizeof(struct vertex), 0, D3DLOCK_NOOVERWRITE), 0, QUAD_SIZE);
        unlock(t, buffer);
        EXPECT_ARGB(t, ROW("software %d", software), column_color(read_target(t), 0), GREEN, 0);
    }
}
