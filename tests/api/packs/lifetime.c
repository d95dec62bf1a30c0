/* A game may end in any way while files are being listed, decoded and dumped. */
#include "packs.h"

static const D3DCOLOR original = 0xff102030, replaced = 0xff00ff00;
static struct fixture *game;

/* Leaves a large file on its way in, and several on their way out. */
static void start_work(struct fixture *t)
{
    restart_with(t, "dump_textures=on");
    for (D3DCOLOR other = 0; other < 8; other++) {
        set_texture(t, 0, color_texture(t, D3DPOOL_MANAGED, original + other));
        draw_full_quad(t, 0.5F, 0xffffffff);
    }
}

static void release_on_detach(DWORD reason)
{
    if (reason == DLL_PROCESS_DETACH)
        release_direct3d(game);
}

static void work_and_release_on_attach(DWORD reason)
{
    if (reason == DLL_PROCESS_ATTACH) {
        start_work(game);
        release_direct3d(game);
    }
}

static void exit_without_release(struct fixture *t)
{
    start_work(t);
    ExitProcess(0);
}

static void release_at_exit(struct fixture *t)
{
    game = t;
    load_mod(t, release_on_detach);
    exit_without_release(t);
}

/* No thread can start under the loader lock, and none can end. */
static void release_in_a_mod(struct fixture *t)
{
    game = t;
    start_work(t);
    FreeLibrary(load_mod(t, release_on_detach));
    FreeLibrary(load_mod(t, work_and_release_on_attach));
    start_work(t);
    EXPECT_SOON(t, "afterwards", color_texture(t, D3DPOOL_MANAGED, original), replaced);
}

TEST(every_ending_with_work_queued, PACK_TEST)
{
    write_stripes(t, "0x%x.tga", key_of_color(original), 1024, 1024, &replaced, 1);
    EXPECT_EQ(t, "no release", await_child(start_child(t, exit_without_release)), 0);
    EXPECT_EQ(t, "release at exit", await_child(start_child(t, release_at_exit)), 0);
    release_in_a_mod(t);
}

/* Long enough for the option files and the packs to be looked at again. */
static void play_for_a_while(struct fixture *t)
{
    for (DWORD start = GetTickCount(); GetTickCount() - start < 600; Sleep(20)) {
        draw_full_quad(t, 0.5F, 0xffffffff);
        present(t);
    }
}

static void play_and_release_on_detach(DWORD reason)
{
    if (reason == DLL_PROCESS_DETACH) {
        set_texture(game, 0, color_texture(game, D3DPOOL_MANAGED, ~original));
        play_for_a_while(game);
        release_direct3d(game);
    }
}

/* Threads that are there already do begin jobs under that lock, and Release waits for those. */
TEST(no_job_needs_the_loader_lock, PACK_TEST)
{
    game = t;
    write_stripes(t, "0x%x.tga", key_of_color(~original), 4, 4, &replaced, 1);
    start_work(t);
    play_for_a_while(t);
    FreeLibrary(load_mod(t, play_and_release_on_detach));
    EXPECT(t, "released", !t->device);
}
