/* Each test of an option makes one observation without it and one with it, so that it can pass
 * only if the option makes the difference. */
#pragma once
#include "../display/desktop.h"

/* A default device, unlit, under these options. */
static inline void restart_with(struct fixture *t, const char *options)
{
    use_options(t, options);
    use_device(t, default_parameters(t));
    set_state(t, D3DRS_LIGHTING, FALSE);
}

/* Presents, and reads the window once the frame has arrived. Overwrites the last row. */
static inline struct picture present_and_look(struct fixture *t)
{
    static D3DCOLOR mark;
    mark = mark == 0xff00ff ? 0x00ffff : 0xff00ff;
    D3DVIEWPORT8 viewport;
    RECT client;
    DEVICE(t, GetViewport, &viewport);
    D3DRECT last_row = { 0, (LONG)viewport.Height - 1, (LONG)viewport.Width,
                         (LONG)viewport.Height };
    DEVICE(t, Clear, 1, &last_row, D3DCLEAR_TARGET, mark, 0, 0);
    present(t);
    GetClientRect(t->window, &client);
    EXPECT_SHOWN(t, "the frame's mark", t->window, client.right / 2, client.bottom - 1, mark);
    return read_screen(t, client);
}
