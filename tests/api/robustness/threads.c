/* Games that load on a second thread, and never ask for D3DCREATE_MULTITHREADED. */
#include "harness/api.h"

enum { SIDE = 8, GREEN = 0x00ff00, LEVELS_LOADED = 400 };

struct loader {
    struct fixture *t;
    unsigned rounds;
    _Atomic(IDirect3DTexture8 *) finished; /* for the drawing thread to take */
};

static IDirect3DTexture8 *load_texture(struct fixture *t, D3DPOOL pool)
{
    IDirect3DTexture8 *texture, *copy;
    D3DLOCKED_RECT locked;
    D3DPOOL filled = pool == D3DPOOL_DEFAULT ? D3DPOOL_SYSTEMMEM : pool;
    EXPECT_OK(t, IDirect3DDevice8_CreateTexture(t->device, SIDE, SIDE, 1, 0, D3DFMT_X8R8G8B8,
                                                filled, &texture));
    EXPECT_OK(t, IDirect3DTexture8_LockRect(texture, 0, &locked, NULL, 0));
    for (int i = 0; i < SIDE * SIDE; i++)
        ((D3DCOLOR *)((char *)locked.pBits + i / SIDE * locked.Pitch))[i % SIDE] = GREEN;
    EXPECT_OK(t, IDirect3DTexture8_UnlockRect(texture, 0));
    IDirect3DTexture8_PreLoad(texture);
    if (filled == pool)
        return texture;

    EXPECT_OK(t, IDirect3DDevice8_CreateTexture(t->device, SIDE, SIDE, 1, 0, D3DFMT_X8R8G8B8, pool,
                                                &copy));
    EXPECT_OK(t, IDirect3DDevice8_UpdateTexture(t->device, (void *)texture, (void *)copy));
    IDirect3DTexture8_Release(texture);
    return copy;
}

static void load_and_drop_mesh(struct fixture *t)
{
    static const DWORD declaration[] = { D3DVSD_STREAM(0), D3DVSD_REG(0, D3DVSDT_FLOAT3),
                                         D3DVSD_END() };
    IDirect3DVertexBuffer8 *buffer;
    BYTE *bytes;
    DWORD shader;
    EXPECT_OK(t,
              IDirect3DDevice8_CreateVertexBuffer(t->device, 96, 0, 0, D3DPOOL_MANAGED, &buffer));
    EXPECT_OK(t, IDirect3DVertexBuffer8_Lock(buffer, 0, 0, &bytes, 0));
    EXPECT_OK(t, IDirect3DVertexBuffer8_Unlock(buffer));
    EXPECT_OK(t, IDirect3DDevice8_CreateVertexShader(t->device, declaration, NULL, &shader, 0));
    EXPECT_OK(t, IDirect3DDevice8_DeleteVertexShader(t->device, shader));
    EXPECT_EQ(t, "", IDirect3DVertexBuffer8_Release(buffer), 0);
}

static DWORD WINAPI load(void *parameter)
{
    struct loader *loader = parameter;
    for (unsigned round = 0; round < loader->rounds; round++) {
        IDirect3DTexture8 *texture =
            load_texture(loader->t, round % 2 ? D3DPOOL_MANAGED : D3DPOOL_DEFAULT);
        for (int i = 0; i < 20; i++)
            load_and_drop_mesh(loader->t);
        if ((texture = atomic_exchange(&loader->finished, texture)))
            IDirect3DTexture8_Release(texture);
    }
    return 0;
}

static void draw_newest(struct loader *loader)
{
    struct fixture *t = loader->t;
    IDirect3DTexture8 *texture = atomic_exchange(&loader->finished, NULL);
    if (!texture)
        texture = load_texture(t, D3DPOOL_MANAGED);
    clear_target(t, 0);
    set_texture(t, 0, texture);
    IDirect3DTexture8_Release(texture);
    for (int i = 0; i < 20; i++) {
        draw_rect(t, (RECT){ 0, 0, TARGET_SIZE, TARGET_SIZE }, 0, 0xffffffff);
        load_and_drop_mesh(t);
    }
    EXPECT_RGB(t, "what was loaded", read_center_pixel(t), GREEN, 0);
    present(t);
}

TEST(loading_thread, TAG_X32)
{
    struct loader loader = { t, LEVELS_LOADED, NULL };
    HANDLE thread = own_handle(t, CreateThread(NULL, 0, load, &loader, 0, NULL));
    while (WaitForSingleObject(thread, 0) == WAIT_TIMEOUT)
        draw_newest(&loader);
    draw_newest(&loader);
}

static atomic_uint sections_entered;

static void WINAPI count_and_enter(CRITICAL_SECTION *section)
{
    sections_entered++;
    EnterCriticalSection(section);
}

static DWORD WINAPI count_locks_of_a_scene(void *fixture)
{
    struct fixture *t = fixture;
    const RECT area = { 0, 0, TARGET_SIZE, TARGET_SIZE };
    draw_rect(t, area, 0, 0);
    DEVICE(t, BeginScene);
    unsigned before = sections_entered;
    for (int i = 0; i < 100; i++)
        draw_rect(t, area, 0, i);
    DEVICE(t, EndScene);
    return sections_entered - before;
}

TEST(the_drawing_thread_takes_no_lock, TAG_ALONE | TAG_OCTAVO)
{
    struct loader loader = { t, 1, NULL };
    replace_import(t, "kernel32.dll", "EnterCriticalSection", count_and_enter);
    WaitForSingleObject(own_handle(t, CreateThread(NULL, 0, load, &loader, 0, NULL)), INFINITE);
    own(t, loader.finished);
    EXPECT(t, "the loading thread does", sections_entered > 0);
    EXPECT_EQ(t, "the thread that made the device", count_locks_of_a_scene(t), 0);

    DWORD locks;
    HANDLE thread = own_handle(t, CreateThread(NULL, 0, count_locks_of_a_scene, t, 0, NULL));
    WaitForSingleObject(thread, INFINITE);
    GetExitCodeThread(thread, &locks);
    EXPECT_EQ(t, "one that takes over", locks, 0);
}
