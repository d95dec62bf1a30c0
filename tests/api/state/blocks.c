#include "members.h"

#include <psapi.h>

static DWORD end_block(struct fixture *t)
{
    DWORD token;
    DEVICE(t, EndStateBlock, &token);
    return token;
}

static DWORD create_block(struct fixture *t, D3DSTATEBLOCKTYPE type)
{
    DWORD token;
    DEVICE(t, CreateStateBlock, type, &token);
    return token;
}

TEST(recording_defers_and_the_last_value_wins, TAG_X32)
{
    struct bindings b = make_bindings(t);
    DEVICE(t, BeginStateBlock);
    set_all_members(t, &b, 2);
    set_all_members(t, &b, 1);
    expect_all_members(t, "while recording", &b, 0);
    DWORD block = end_block(t);
    expect_all_members(t, "after recording", &b, 0);
    DEVICE(t, ApplyStateBlock, block);
    expect_all_members(t, "applied", &b, 1);

    DEVICE(t, BeginStateBlock);
    set_all_members(t, &b, 1);
    DWORD redundant = end_block(t);
    set_all_members(t, &b, 2);
    DEVICE(t, ApplyStateBlock, redundant);
    expect_all_members(t, "recorded with the value that it had", &b, 1);
}

TEST(a_block_touches_only_its_members)
{
    struct bindings b = make_bindings(t);
    for (size_t chosen = 0; chosen < member_count; chosen++) {
        DEVICE(t, BeginStateBlock);
        members[chosen].set(t, &b, 0);
        DWORD block = end_block(t);
        set_all_members(t, &b, 1);
        DEVICE(t, CaptureStateBlock, block);
        set_all_members(t, &b, 2);
        DEVICE(t, ApplyStateBlock, block);
        for (size_t i = 0; i < member_count; i++)
            EXPECT_EQ(t, ROW("%s, by a block of %s", members[i].name, members[chosen].name),
                      members[i].get(t, &b), i == chosen ? 1 : 2);
    }
}

TEST(predefined_blocks_capture_at_once_and_again)
{
    static const struct {
        D3DSTATEBLOCKTYPE type;
        unsigned flag;
    } types[] = { { D3DSBT_ALL, 0 },
                  { D3DSBT_VERTEXSTATE, IN_VERTEX_BLOCK },
                  { D3DSBT_PIXELSTATE, IN_PIXEL_BLOCK } };

    struct bindings b = make_bindings(t);
    for (size_t type = 0; type < ARRAY_SIZE(types); type++) {
        set_all_members(t, &b, 1);
        DWORD block = create_block(t, types[type].type);
        for (int captured = 1; captured >= 0; captured--) {
            set_all_members(t, &b, 2);
            DEVICE(t, ApplyStateBlock, block);
            for (size_t i = 0; i < member_count; i++) {
                bool held = !types[type].flag || members[i].blocks & types[type].flag;
                EXPECT_EQ(t, ROW("%s, block type %d", members[i].name, types[type].type),
                          members[i].get(t, &b), held ? captured : 2);
            }
            set_all_members(t, &b, 0);
            DEVICE(t, CaptureStateBlock, block);
        }
    }
}

TEST(capturing_adds_no_light)
{
    DWORD block = create_block(t, D3DSBT_ALL);
    DEVICE(t, LightEnable, 3, TRUE);
    DEVICE(t, CaptureStateBlock, block);
    DEVICE(t, LightEnable, 3, FALSE);
    DEVICE(t, ApplyStateBlock, block);
    BOOL enabled;
    DEVICE(t, GetLightEnable, 3, &enabled);
    EXPECT_EQ(t, "", enabled, FALSE);
}

TEST(misuse_is_refused)
{
    DWORD token = 77, block = create_block(t, D3DSBT_PIXELSTATE);
    EXPECT(t, "tokens are small", block > 0 && block < 16);
    EXPECT_REFUSED(t, EndStateBlock, &token);
    EXPECT_REFUSED(t, CreateStateBlock, 0, &token);
    EXPECT_REFUSED(t, CreateStateBlock, D3DSBT_ALL, NULL);

    DEVICE(t, BeginStateBlock);
    EXPECT_REFUSED(t, BeginStateBlock);
    EXPECT_REFUSED(t, CreateStateBlock, D3DSBT_ALL, &token);
    EXPECT_REFUSED(t, ApplyStateBlock, block);
    EXPECT_REFUSED(t, CaptureStateBlock, block);
    EXPECT_REFUSED(t, DeleteStateBlock, block);
    EXPECT_REFUSED(t, EndStateBlock, NULL);
    EXPECT_EQ(t, "", token, 77);
    DEVICE(t, ApplyStateBlock, end_block(t));

    DEVICE(t, ApplyStateBlock, 0);
    DEVICE(t, DeleteStateBlock, block);
    for (const DWORD *stale = (DWORD[]){ block, 1000, ~0U, 0 }; *stale; stale++) {
        EXPECT_REFUSED(t, ApplyStateBlock, *stale);
        EXPECT_REFUSED(t, CaptureStateBlock, *stale);
        EXPECT_REFUSED(t, DeleteStateBlock, *stale);
    }
}

TEST(blocks_outlast_a_reset_and_recording_does_not)
{
    struct bindings b = make_bindings(t);
    set_all_members(t, &b, 1);
    DWORD block = create_block(t, D3DSBT_ALL);
    DEVICE(t, BeginStateBlock);
    set_all_members(t, &b, 2);
    D3DPRESENT_PARAMETERS parameters = default_parameters(t);
    DEVICE(t, Reset, &parameters);
    DEVICE(t, ApplyStateBlock, block);
    expect_all_members(t, "after Reset", &b, 1);
}

/* The fixture checks that the device is released in full, with the block and shaders still there.
 */
TEST(blocks_keep_resources_alive_unseen)
{
    IDirect3DTexture8 *texture = make_texture(t, 1, 1, D3DFMT_A8R8G8B8, &(DWORD){ 0xFF20C060 });
    ULONG device_references = reference_count(t->device);
    DEVICE(t, BeginStateBlock);
    set_texture(t, 0, texture);
    DWORD block = end_block(t);
    make_pixel_shader(t, "ps.1.1; mov r0, v0");
    EXPECT_REFERENCES(t, "", texture, 1);
    EXPECT_REFERENCES(t, "", t->device, device_references);

    release_owned(t);
    DEVICE(t, ApplyStateBlock, block);
    draw_rect(t, (RECT){ 0, 0, TARGET_SIZE, TARGET_SIZE }, 0, 0xFFFFFFFF);
    EXPECT_RGB(t, "", read_center_pixel(t), 0x20C060, 0);
}

TEST(stale_members_are_harmless)
{
    struct bindings b = make_bindings(t);
    set_all_members(t, &b, 1);
    DWORD block = create_block(t, D3DSBT_ALL), handle;
    DEVICE(t, DeleteVertexShader, b.vertex_shaders[1]);
    DEVICE(t, DeletePixelShader, b.pixel_shaders[1]);
    IDirect3DSurface8 *small_target;
    DEVICE(t, CreateRenderTarget, 8, 8, D3DFMT_A8R8G8B8, D3DMULTISAMPLE_NONE, FALSE, &small_target);
    DEVICE(t, SetRenderTarget, own(t, small_target), NULL);

    DEVICE(t, ApplyStateBlock, block);
    DEVICE(t, GetVertexShader, &handle);
    EXPECT_EQ(t, "a deleted vertex shader", handle, 0);
    DEVICE(t, GetPixelShader, &handle);
    EXPECT_EQ(t, "a deleted pixel shader", handle, 0);
    D3DVIEWPORT8 viewport;
    DEVICE(t, GetViewport, &viewport);
    EXPECT_EQ(t, "a viewport that no longer fits", viewport.Width, 8);
}

static size_t resident_mebibytes(void)
{
    PROCESS_MEMORY_COUNTERS counters = { 0 };
    GetProcessMemoryInfo(GetCurrentProcess(), &counters, sizeof counters);
    return counters.WorkingSetSize >> 20;
}

TEST(many_blocks_and_shaders_take_little_memory, TAG_OCTAVO | TAG_SLOW | TAG_NO_VALIDATION)
{
    enum { BLOCKS = 50000, SHADERS = 10000, ROUNDS = 3, MOST_MEBIBYTES = 40 };
    DWORD *blocks = scratch(t, BLOCKS * sizeof *blocks),
          *shaders = scratch(t, SHADERS * sizeof *shaders);
    struct bindings b = make_bindings(t);
    set_all_members(t, &b, 1);
    size_t before = resident_mebibytes();
    REQUIRE(t, before > 0);

    for (int round = 0; round < ROUNDS; round++) {
        for (DWORD i = 0; i < BLOCKS; i++) {
            set_state(t, D3DRS_AMBIENT, i);
            blocks[i] = create_block(t, D3DSBT_ALL);
        }
        for (DWORD i = 0; i < SHADERS; i++)
            shaders[i] = make_pixel_shader(t, ROW("ps.1.1; def c0, %lu, 0, 0, 0; mov r0, c0", i));
        size_t now = resident_mebibytes();
        EXPECT(t, ROW("round %d: from %zu to %zu MiB", round, before, now),
               now < before + MOST_MEBIBYTES);

        DEVICE(t, ApplyStateBlock, blocks[12345]);
        EXPECT_EQ(t, "", get_state(t, D3DRS_AMBIENT), 12345);
        for (DWORD i = 0; i < BLOCKS; i++)
            DEVICE(t, DeleteStateBlock, blocks[i]);
        for (DWORD i = 0; i < SHADERS; i++)
            DEVICE(t, DeletePixelShader, shaders[i]);
    }
}
