/* The stand-ins do what other tests rely on. */
#include "harness/display.h"

TEST(the_display_takes_one_frame_a_refresh, TAG_DISPLAY | TAG_WINDOW)
{
    enum { FRAMES = 6, HERTZ = 100 };
    struct display *display = use_display(t, (struct display){ .hertz = HERTZ });
    D3DPRESENT_PARAMETERS parameters = default_parameters(t);
    parameters.SwapEffect = D3DSWAPEFFECT_COPY_VSYNC;
    replace_device(t, D3DCREATE_HARDWARE_VERTEXPROCESSING, &parameters);
    for (int frame = 0; frame < FRAMES; frame++)
        present(t);
    release_direct3d(t);

    EXPECT_EQ(t, "", display->presents, FRAMES);
    for (int frame = 1; frame < FRAMES; frame++)
        EXPECT(t, ROW("frame %d", frame),
               display->seen_at[frame] - display->seen_at[frame - 1] > 999.0 / HERTZ);
}

enum { OWN_CODE = 42 };

static void end_at_detach(DWORD reason)
{
    if (reason == DLL_PROCESS_DETACH)
        TerminateProcess(GetCurrentProcess(), OWN_CODE);
}

static void load_and_return(struct fixture *t)
{
    load_mod(t, end_at_detach);
}

TEST(a_mod_is_called_as_a_child_ends, TAG_NO_DEVICE)
{
    EXPECT_EQ(t, "", await_child(start_child(t, load_and_return)), OWN_CODE);
}
