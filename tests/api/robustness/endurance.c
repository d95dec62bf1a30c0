/* Memory stays flat however long a game runs. The DLL's own heap is counted exactly; the process's
 * working set stands for the rest, the driver's objects and video memory among it. */
#include "../resource/resources.h"
#include "harness/vulkan_spy.h"
#include "heap_watch.h"
#include "small_game.h"
#include "support/assemble.h"

#include <psapi.h>
#include <stdio.h>
#include <string.h>

#define ENDURANCE (TAG_SLOW | TAG_NO_DEVICE | TAG_NO_VALIDATION | TAG_OCTAVO)
#define MIB (1 << 20)

/* The cache of descriptor sets fills and empties, and the stores of freed objects may still be
 * growing towards their limit. A leak that stays below this shows when the DLL is unloaded. */
enum { HEAP_SLACK = MIB / 2, WORKING_SET_SLACK = 12 * MIB };

static intptr_t working_set(void)
{
    PROCESS_MEMORY_COUNTERS counters;
    GetProcessMemoryInfo(GetCurrentProcess(), &counters, sizeof counters);
    return (intptr_t)counters.WorkingSetSize;
}

typedef void round_function(struct fixture *t, struct small_game *game, int round);

/* The first rounds fill rings and caches, and the stores of freed objects. */
static void expect_flat_memory(struct fixture *t, round_function *play, int warm_up, int rounds)
{
    heap_watch(t);
    replace_device(t, D3DCREATE_HARDWARE_VERTEXPROCESSING, NULL);
    struct small_game game = { .device = t->device };
    REQUIRE_OK(t, small_game_load(&game));
    for (int round = 0; round < warm_up; round++)
        play(t, &game, round);

    intptr_t heap = heap_bytes(), process = working_set();
    for (int round = 0; round < rounds; round++)
        play(t, &game, round);
    heap = heap_bytes() - heap;
    process = working_set() - process;

    const char *row = ROW("growth: heap %jd KiB, working set %jd KiB", (intmax_t)heap >> 10,
                          (intmax_t)process >> 10);
    puts(row);
    EXPECT(t, row, heap <= HEAP_SLACK && process <= WORKING_SET_SLACK);
    small_game_release(&game);
    heap_expect_no_leak(t);
}

static void replace_resources(struct fixture *t, struct small_game *game, int round)
{
    small_game_release(game);
    REQUIRE_OK(t, small_game_load(game));
    REQUIRE_OK(t, small_game_load_video(game));
    IDirect3DTexture8_PreLoad(plain_texture(t, 1 + round % 61, 0, D3DPOOL_MANAGED));
    release_owned(t);
    REQUIRE_OK(t, small_game_draw(game));
    present(t);
}

TEST(frames_that_replace_every_resource, ENDURANCE, .acting = "idle")
{
    expect_flat_memory(t, replace_resources, 2000, 50000);
}

static void reset(struct fixture *t, struct small_game *game, int round)
{
    D3DPRESENT_PARAMETERS parameters = default_parameters(t);
    parameters.BackBufferCount = 1 + round % 3;
    small_game_release_video(game);
    DEVICE(t, Reset, &parameters);
    REQUIRE_OK(t, small_game_load_video(game));
    REQUIRE_OK(t, small_game_draw(game));
    small_game_expect_frame(t, "after a Reset", game);
    present(t);
}

static DWORD set_new_shader(struct fixture *t, int round)
{
    static const char *const operations[] = { "add", "sub", "mul" };
    char text[256] = "ps.1.1; mov r0, v0";
    for (int i = 0; i < 4; i++, round /= 9)
        sprintf(text + strlen(text), "; %s r0, r0, c%d", operations[round % 3], round / 3 % 3);
    DWORD shader;
    DEVICE(t, CreatePixelShader, assemble(text).tokens, &shader);
    DEVICE(t, SetPixelShader, shader);
    return shader;
}

static void draw_with_new_shader(struct fixture *t, int round)
{
    DWORD shader = set_new_shader(t, round);
    draw_rect(t, (RECT){ 0, 0, 4, 4 }, 0, 0);
    DEVICE(t, DeletePixelShader, shader);
    present(t);
}

enum { KEPT = 128, IN_FLIGHT = 8 };

TEST(shaders_made_and_deleted, ENDURANCE, .config = "interpreter=never", .acting = "idle")
{
    enum { SHADERS = 600 };
    spy_on_vulkan(t);
    replace_device(t, D3DCREATE_HARDWARE_VERTEXPROCESSING, NULL);
    for (int round = 0; round < SHADERS; round++)
        draw_with_new_shader(t, round);
    unsigned made = vulkan_spy.pipelines;
    EXPECT(t, "made", made >= SHADERS);
    EXPECT(t, "left", made - vulkan_spy.destroyed_pipelines <= KEPT + IN_FLIGHT);
    draw_with_new_shader(t, SHADERS - KEPT / 2);
    EXPECT_EQ(t, "a recent one is made again for nothing", vulkan_spy.pipelines, made);
}

TEST(a_deleted_shader_frees_all_its_pairs, ENDURANCE, .config = "interpreter=never",
     .acting = "idle")
{
    enum { PAIRS = KEPT + 50 };
    static const DWORD declaration[] = { D3DVSD_STREAM(0), D3DVSD_REG(0, D3DVSDT_FLOAT3),
                                         D3DVSD_END() };
    static const D3DVECTOR triangle[] = { { 0, 0, 0 }, { 0, 1, 0 }, { 1, 0, 0 } };
    spy_on_vulkan(t);
    replace_device(t, D3DCREATE_HARDWARE_VERTEXPROCESSING, NULL);
    DWORD common;
    DEVICE(t, CreateVertexShader, declaration, assemble("vs.1.1; mov oPos, v0").tokens, &common, 0);
    DEVICE(t, SetVertexShader, common);
    for (int round = 0; round < PAIRS; round++) {
        set_new_shader(t, round);
        draw_vertices(t, D3DPT_TRIANGLELIST, 1, triangle, sizeof *triangle);
    }
    DEVICE(t, DeleteVertexShader, common);
    for (int frame = 0; frame < IN_FLIGHT; frame++)
        present(t);
    EXPECT_EQ(t, "destroyed", vulkan_spy.destroyed_pipelines, PAIRS - KEPT);
}

TEST(resets, ENDURANCE | TAG_WINDOW)
{
    expect_flat_memory(t, reset, 300, 501);
}

static void change_device(struct fixture *t, struct small_game *game, int round)
{
    small_game_release(game);
    replace_device(t, D3DCREATE_HARDWARE_VERTEXPROCESSING, NULL);
    game->device = t->device;
    REQUIRE_OK(t, small_game_load(game));
    REQUIRE_OK(t, small_game_load_video(game));
    REQUIRE_OK(t, small_game_draw(game));
    small_game_expect_frame(t, ROW("device %d", round), game);
    present(t);
}

TEST(devices, ENDURANCE | TAG_WINDOW)
{
    expect_flat_memory(t, change_device, 20, 100);
}

/* Nothing here reads back or presents, so only the DLL itself can end a batch of work. */
static void draw_unseen(struct fixture *t, struct small_game *game, int round)
{
    DEVICE(t, SetPixelShader, 0);
    DEVICE(t, Clear, 0, NULL, D3DCLEAR_TARGET, round, 1, 0);
    paint_level(t, game->managed, 0, NULL, 0, round);
    for (int i = 0; i < 200; i++) {
        set_state(t, D3DRS_TEXTUREFACTOR, i);
        draw_texture(t, i % 2 ? game->managed : NULL, WHOLE_TARGET);
    }
    IDirect3DTexture8_PreLoad(plain_texture(t, 32, 1, D3DPOOL_MANAGED));
    release_owned(t);
}

/* Five minutes' worth at 60 frames a second. */
TEST(drawing_without_present, ENDURANCE, .acting = "idle")
{
    expect_flat_memory(t, draw_unseen, 2000, 5 * 60 * 60);
}

static void clear_unseen(struct fixture *t, struct small_game *game, int round)
{
    (void)game;
    DEVICE(t, Clear, 1, &((D3DRECT){ 0, 0, 1 + round % 9, 1 }), D3DCLEAR_TARGET, round, 1, 0);
    target_surface(t, 32, D3DFMT_A8R8G8B8, FALSE);
    release_owned(t);
}

TEST(clearing_and_creating_without_draws, ENDURANCE, .acting = "idle")
{
    expect_flat_memory(t, clear_unseen, 20000, 100000);
}

/* What the process has allocated through Windows. Under Wine that leaves out the Vulkan driver's
 * memory, which comes from the host and shows as inaccessible if at all. */
static uint64_t address_space(void)
{
    uint64_t total = 0;
    MEMORY_BASIC_INFORMATION region;
    for (BYTE *at = NULL; VirtualQuery(at, &region, sizeof region); at += region.RegionSize)
        if (region.State != MEM_FREE && region.AllocationProtect != PAGE_NOACCESS)
            total += region.RegionSize;
    return total;
}

TEST(managed_textures_cost_little_more_than_their_texels,
     TAG_ALONE | TAG_X32 | TAG_NO_DEVICE | TAG_NO_VALIDATION | TAG_OCTAVO)
{
    uint64_t before = address_space(), texels = 0;
    replace_device(t, D3DCREATE_HARDWARE_VERTEXPROCESSING, NULL);
    for (UINT i = 0; texels < 600 * MIB; i++) {
        /* Each size from 64 to 1024 takes about a fifth of the bytes. */
        UINT side = 64 << __builtin_ctz(i | 256) / 2;
        D3DFORMAT format = i % 3 ? D3DFMT_A8R8G8B8 : D3DFMT_R5G6B5;
        IDirect3DTexture8 *texture =
            square_texture(t, side, i % 5 ? 0 : 1, 0, format, D3DPOOL_MANAGED);
        for (UINT level = 0; level < IDirect3DTexture8_GetLevelCount(texture); level++)
            texels += (side >> level) * (side >> level) * (format == D3DFMT_R5G6B5 ? 2 : 4);
        draw_texture(t, texture, (RECT){ 0, 0, 1, 1 });
    }
    present(t);

    uint64_t cost = address_space() - before;
    const char *row = ROW("%ju MiB of address space", (uintmax_t)cost / MIB);
    puts(row);
    EXPECT(t, row, cost >= texels && cost <= 700 * MIB);
}
