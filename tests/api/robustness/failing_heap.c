/* Each allocation of the DLL fails in turn. */
#include "../resource/resources.h"
#include "heap_watch.h"
#include "small_game.h"

static void expect_out_of_memory(struct fixture *t, const char *row, HRESULT hr, bool failed)
{
    /* Some allocations only save time, and can be done without. */
    if (hr != D3D_OK)
        EXPECT_HR(t, row, hr, failed ? E_OUTOFMEMORY : D3D_OK);
}

static HRESULT load_and_draw(struct small_game *game)
{
    HRESULT hr = small_game_load(game);
    if (SUCCEEDED(hr))
        hr = small_game_load_video(game);
    return SUCCEEDED(hr) ? small_game_draw(game) : hr;
}

/* A new device each time, so that no cache hides an allocation. */
TEST(a_game_goes_on_after_any_failure, TAG_SLOW | TAG_NO_DEVICE | TAG_NO_VALIDATION | TAG_OCTAVO)
{
    heap_watch(t);
    int refusals = 0;
    bool failed = true;
    for (int successes = 0; failed; successes++) {
        const char *row = ROW("allocation %d", successes);
        replace_device(t, D3DCREATE_HARDWARE_VERTEXPROCESSING, NULL);
        struct small_game game = { .device = t->device };

        heap_fail_after(successes);
        HRESULT hr = load_and_draw(&game);
        if (SUCCEEDED(hr))
            hr = IDirect3DDevice8_Present(t->device, NULL, NULL, NULL, NULL);
        failed = heap_stop_failing();
        expect_out_of_memory(t, row, hr, failed);
        refusals += hr == E_OUTOFMEMORY;

        EXPECT_HR(t, row, load_and_draw(&game), D3D_OK);
        small_game_expect_frame(t, row, &game);
        small_game_release(&game);
    }
    EXPECT(t, "each resource was refused at least once", refusals >= 10);
    heap_expect_no_leak(t);
}

TEST(starting_up_fails_cleanly, TAG_SLOW | TAG_NO_DEVICE | TAG_NO_VALIDATION | TAG_OCTAVO)
{
    heap_watch(t);
    for (int successes = 0; !t->d3d; successes++) {
        heap_fail_after(successes);
        IDirect3D8 *d3d = create_d3d();
        if (!heap_stop_failing())
            REQUIRE(t, (t->d3d = d3d));
        else if (d3d)
            IDirect3D8_Release(d3d);
    }

    bool failed = true;
    for (int successes = 0; failed; successes++) {
        D3DPRESENT_PARAMETERS parameters = default_parameters(t);
        IDirect3DDevice8 *device;
        heap_fail_after(successes);
        HRESULT hr =
            IDirect3D8_CreateDevice(t->d3d, 0, D3DDEVTYPE_HAL, t->window,
                                    D3DCREATE_HARDWARE_VERTEXPROCESSING, &parameters, &device);
        failed = heap_stop_failing();
        expect_out_of_memory(t, ROW("allocation %d", successes), hr, failed);
        if (SUCCEEDED(hr))
            IDirect3DDevice8_Release(device);
    }
    heap_expect_no_leak(t);
}

TEST(a_failed_reset_can_be_tried_again, TAG_ALONE | TAG_NO_DEVICE | TAG_OCTAVO)
{
    heap_watch(t);
    replace_device(t, D3DCREATE_HARDWARE_VERTEXPROCESSING, NULL);
    struct small_game game = { .device = t->device };
    REQUIRE_OK(t, small_game_load(&game));

    bool failed = true;
    for (int successes = 0; failed; successes++) {
        const char *row = ROW("allocation %d", successes);
        heap_fail_after(successes);
        HRESULT hr = reset_to_defaults(t);
        failed = heap_stop_failing();
        expect_out_of_memory(t, row, hr, failed);
        if (FAILED(hr))
            EXPECT_HR(t, row, reset_to_defaults(t), D3D_OK);
        EXPECT_HR(t, row, load_and_draw(&game), D3D_OK);
        small_game_expect_frame(t, row, &game);
        small_game_release_video(&game);
    }
    small_game_release(&game);
    heap_expect_no_leak(t);
}
