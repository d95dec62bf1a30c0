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

static const float net[16][6] = {
#define ROW_AT(y)                                                                \
    { -1, y, 0, 0, 0, -1 }, { -0.3F, y, 0, 0, 0, -1 }, { 0.3F, y, 0, 0, 0, -1 }, \
    {                                                                            \
        1, y, 0, 0, 0, -1                                                        \
    }
    ROW_AT(1), ROW_AT(0.3F), ROW_AT(-0.3F), ROW_AT(-1)
};

enum cpu_work { LINES, WIREFRAME, NPATCHES, PATCH, PROCESSING, CPU_WORKS };

static HRESULT do_cpu_work(struct fixture *t, enum cpu_work work, IDirect3DVertexBuffer8 *processed)
{
    D3DRECTPATCH_INFO patch = { 0, 0, 4, 4, 4, D3DBASIS_BEZIER, D3DORDER_CUBIC };
    if (work == PATCH)
        return IDirect3DDevice8_DrawRectPatch(t->device, 7, ((float[]){ 4, 4, 4, 4 }), &patch);
    if (work == PROCESSING)
        return IDirect3DDevice8_ProcessVertices(t->device, 0, 0, 16, processed, 0);
    return IDirect3DDevice8_DrawPrimitive(
        t->device, work == LINES ? D3DPT_LINESTRIP : D3DPT_TRIANGLEFAN, 0, 14);
}

TEST(vertex_work_on_the_cpu_can_be_tried_again,
     TAG_SLOW | TAG_NO_DEVICE | TAG_NO_VALIDATION | TAG_OCTAVO)
{
    heap_watch(t);
    for (enum cpu_work work = 0; work < CPU_WORKS; work++) {
        int refusals = 0;
        bool failed = true;
        for (int successes = 0; failed; successes++) {
            const char *row = ROW("work %d, allocation %d", work, successes);
            IDirect3DVertexBuffer8 *processed;
            replace_device(t, D3DCREATE_SOFTWARE_VERTEXPROCESSING, NULL);
            DEVICE(t, CreateVertexBuffer, 16 * 16, 0, D3DFVF_XYZRHW, D3DPOOL_SYSTEMMEM, &processed);
            DEVICE(t, SetStreamSource, 0, make_vertex_buffer(t, net, sizeof net), sizeof *net);
            DEVICE(t, SetVertexShader, D3DFVF_XYZ | D3DFVF_NORMAL);
            set_state(t, D3DRS_LIGHTING, FALSE);
            set_state(t, D3DRS_FILLMODE, work == WIREFRAME ? D3DFILL_WIREFRAME : D3DFILL_SOLID);
            set_state_float(t, D3DRS_PATCHSEGMENTS, work == NPATCHES ? 4 : 1);

            heap_fail_after(successes);
            HRESULT hr = do_cpu_work(t, work, processed);
            failed = heap_stop_failing();
            own(t, processed);
            expect_out_of_memory(t, row, hr, failed);
            refusals += hr == E_OUTOFMEMORY;
            EXPECT_HR(t, row, do_cpu_work(t, work, processed), D3D_OK);
            EXPECT_EQ(t, row, count_pixels(read_target(t), 0xffffff, 0) > 0, work != PROCESSING);
        }
        EXPECT(t, ROW("work %d needs memory", work), refusals > 0);
    }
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
