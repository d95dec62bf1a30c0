/* Tests of the public API. They load d3d8.dll by name, so they run on any implementation.
 *
 * Each test gets a new windowed device in default state, with hardware vertex processing: a
 * TARGET_SIZE square A8R8G8B8 back buffer cleared to 0, and D24S8 cleared to depth 1 and stencil 0.
 * A test that leaves a reference to that device behind fails.
 *
 * Ownership: whatever a helper returns belongs to the fixture, and lasts until the test ends. */
#pragma once
#include "test.h"

#include <windows.h>
#include <d3d8.h>

enum { TARGET_SIZE = 64 };

struct fixture {
    struct test_run run;
    HWND window; /* a popup at 0,0, hidden unless the test has TAG_WINDOW */
    IDirect3D8 *d3d;
    IDirect3DDevice8 *device; /* a test that releases this or d3d sets it to NULL */
    struct possession *possessions;
};

/* Checks */

#define EXPECT_HR(t, row, actual, expected) \
    check_result(TEST_SITE(t, row, #actual), actual, expected)
#define EXPECT_OK(t, call) check_result(TEST_SITE(t, "", #call), call, D3D_OK)
#define REQUIRE_OK(t, call) require_success(TEST_SITE(t, "", #call), call)
/* Calls a method of the fixture's device, and ends the test unless it succeeds. */
#define DEVICE(t, method, ...) REQUIRE_OK(t, IDirect3DDevice8_##method((t)->device, ##__VA_ARGS__))
#define EXPECT_RGB(t, row, actual, expected, tolerance) \
    check_color(TEST_SITE(t, row, #actual), (actual)&0xffffff, (expected)&0xffffff, tolerance)
#define EXPECT_ARGB(t, row, actual, expected, tolerance) \
    check_color(TEST_SITE(t, row, #actual), actual, expected, tolerance)
#define EXPECT_REFERENCES(t, row, object, expected) \
    EXPECT_EQ(t, row, reference_count(object), expected)

bool check_result(const struct test_site *site, HRESULT actual, HRESULT expected);
void require_success(const struct test_site *site, HRESULT result);
bool check_color(const struct test_site *site, D3DCOLOR actual, D3DCOLOR expected, int tolerance);
/* The largest difference in any of the four channels. */
int color_distance(D3DCOLOR a, D3DCOLOR b);
ULONG reference_count(void *object);

/* Devices, windows and the log (fixture.c) */

/* Loads d3d8.dll. The caller releases the result, which is NULL if Direct3DCreate8 fails. */
IDirect3D8 *create_d3d(void);
/* Frees d3d8.dll once, and waits for its threads to let go of it too. False if it stays. */
bool unload_d3d8(void);
/* Loads d3d8.dll and gives it another system function, for good: the test needs TAG_ALONE. */
void replace_import(struct fixture *t, const char *library, const char *name, void *replacement);
D3DPRESENT_PARAMETERS default_parameters(const struct fixture *t);
/* Releases the device and all owned objects, and makes another; NULL means the default parameters.
 */
void replace_device(struct fixture *t, DWORD behavior, const D3DPRESENT_PARAMETERS *parameters);
/* Releases the owned objects, the device and the Direct3D object. */
void release_direct3d(struct fixture *t);
/* Beside the fixture's, which owns it. */
IDirect3DDevice8 *second_device(struct fixture *t);
/* Hands a reference to the fixture, and returns the object. */
void *own(struct fixture *t, void *object);
HANDLE own_handle(struct fixture *t, HANDLE handle);
/* Releases the owned objects now, as a Reset may need. */
void release_owned(struct fixture *t);
/* Zeroed memory. */
void *scratch(struct fixture *t, size_t size);
/* A window whose client area has the given size. */
HWND make_window(struct fixture *t, DWORD style, HWND parent, int x, int y, int width, int height);
/* Dispatches messages for at least this long. */
void pump_messages(unsigned milliseconds);
/* The whole file with a zero after it, or "" if there is none. `size` may be NULL. */
const char *read_file(struct fixture *t, const char *path, size_t *size);
/* octavo.log, which holds the earlier tests of the process too unless this one has TAG_ALONE. */
const char *read_log(struct fixture *t);

/* The loader lock, and other processes (process.c) */

/* Loads mod.dll, whose DllMain calls back with DLL_PROCESS_ATTACH and DLL_PROCESS_DETACH. The
 * caller frees it, unless its process is about to end. */
HMODULE load_mod(struct fixture *t, void (*callback)(DWORD reason));
/* Runs `part` in a second process, with a fixture like the test's and the same environment. A check
 * that fails there fails the test. The child ends with the test at the latest. */
HANDLE start_child(struct fixture *t, void (*part)(struct fixture *t));
/* Its exit code, which is 0 if `part` returned and all held. The runner ends a wait that hangs. */
DWORD await_child(HANDLE child);

/* State, resources and draws (drawing.c). Each ends the test if a call fails. */

DWORD float_bits(float value);
D3DMATRIX identity_matrix(void);
void set_state(struct fixture *t, D3DRENDERSTATETYPE state, DWORD value);
void set_state_float(struct fixture *t, D3DRENDERSTATETYPE state, float value);
void set_stage(struct fixture *t, DWORD stage, D3DTEXTURESTAGESTATETYPE state, DWORD value);
void set_stage_float(struct fixture *t, DWORD stage, D3DTEXTURESTAGESTATETYPE state, float value);
void set_texture(struct fixture *t, DWORD stage, void *texture);
/* Also clears depth to 1 and stencil to 0, where they exist. */
void clear_target(struct fixture *t, D3DCOLOR color);
/* A managed texture of one level. `texels` are tightly packed rows, or rows of blocks for DXT. */
IDirect3DTexture8 *make_texture(struct fixture *t, UINT width, UINT height, D3DFORMAT format,
                                const void *texels);
void fill_level(struct fixture *t, IDirect3DTexture8 *texture, UINT level, const void *texels);
/* Managed buffers. */
IDirect3DVertexBuffer8 *make_vertex_buffer(struct fixture *t, const void *vertices, UINT size);
IDirect3DIndexBuffer8 *make_index_buffer(struct fixture *t, D3DFORMAT format, const void *indices,
                                         UINT size);
/* DrawPrimitiveUP with the current vertex shader, in a scene of its own unless one is open. */
void draw_vertices(struct fixture *t, D3DPRIMITIVETYPE type, UINT primitive_count,
                   const void *vertices, UINT stride);
/* Sets an FVF of position, diffuse colour and one 2D coordinate, and covers x and y from -1 to 1,
 * clockwise. The coordinate runs from 0,0 at the top left to 1,1. Lighting is left as it is. */
void draw_full_quad(struct fixture *t, float z, D3DCOLOR color);
/* The same, pre-transformed: covers exactly the pixels of `area`, with texels centred on them. */
void draw_rect(struct fixture *t, RECT area, float z, D3DCOLOR color);
void present(struct fixture *t);

/* Reading pixels (picture.c). Formats without alpha read as opaque. */

struct picture {
    int width, height;
    D3DCOLOR *pixels;
};

/* False over a mock kernel driver, where no pixel is ever drawn. There every colour passes, and so
 * does every number once the test has read pixels. Results of calls, texts and REQUIRE still count.
 */
bool gpu_executes(void);
/* How long to wait for pixels. Where none will come, it is a few frames' time. */
DWORD pixel_patience(DWORD milliseconds);
/* For a test that is about to read what the GPU wrote by some way of its own. */
void note_pixels_read(struct fixture *t);
/* Takes any render-target format. */
struct picture read_surface(struct fixture *t, IDirect3DSurface8 *surface);
struct picture read_target(struct fixture *t);
/* What the X server or desktop shows in a rectangle of the screen. */
struct picture read_screen(struct fixture *t, RECT area);
D3DCOLOR pixel_at(struct picture picture, int x, int y);
unsigned count_pixels(struct picture picture, D3DCOLOR rgb, int tolerance);
/* Each of these reads the whole target: for many pixels, use read_target. */
D3DCOLOR read_pixel(struct fixture *t, int x, int y);
D3DCOLOR read_center_pixel(struct fixture *t);
/* Presentation is asynchronous: this waits up to five seconds for `rgb` to appear at a point of the
 * window's client area (of the screen if `window` is NULL), and returns the last colour seen. */
D3DCOLOR await_screen_pixel(struct fixture *t, HWND window, int x, int y, D3DCOLOR rgb,
                            int tolerance);
