/* Interfaces, reference counts, freed objects, hooked vtables and private data. */
#include "resources.h"

enum { TEXTURE, CUBE, VOLUME_TEXTURE, VERTICES, INDICES, SURFACE, VOLUME, KIND_COUNT };

static const struct {
    const char *name;
    const IID *iid;
    size_t vtable_size;
} kinds[KIND_COUNT] = {
#define KIND(name)                             \
    {                                          \
#name, &IID_##name, sizeof(name##Vtbl) \
    }
    KIND(IDirect3DTexture8),      KIND(IDirect3DCubeTexture8), KIND(IDirect3DVolumeTexture8),
    KIND(IDirect3DVertexBuffer8), KIND(IDirect3DIndexBuffer8), KIND(IDirect3DSurface8),
    KIND(IDirect3DVolume8),
};

static const GUID first_key = { 0x6f637461, 1, 1, { 1 } }, second_key = { 0x6f637461, 2, 2, { 2 } };

/* All kinds have the same first seven methods. The caller holds the only reference. */
static IDirect3DResource8 *create_kind(struct fixture *t, int kind)
{
    const D3DFORMAT format = D3DFMT_A8R8G8B8;
    const D3DPOOL pool = D3DPOOL_MANAGED;
    IDirect3DResource8 *object;
    void *out = &object;
    if (kind == TEXTURE)
        DEVICE(t, CreateTexture, 4, 4, 0, 0, format, pool, out);
    else if (kind == CUBE)
        DEVICE(t, CreateCubeTexture, 4, 0, 0, format, pool, out);
    else if (kind == VERTICES)
        DEVICE(t, CreateVertexBuffer, 64, 0, 0, pool, out);
    else if (kind == INDICES)
        DEVICE(t, CreateIndexBuffer, 64, 0, D3DFMT_INDEX16, pool, out);
    else if (kind == SURFACE)
        DEVICE(t, CreateImageSurface, 4, 4, format, out);
    else
        DEVICE(t, CreateVolumeTexture, 4, 4, 4, 0, 0, format, pool, out);

    if (kind == VOLUME) {
        IDirect3DVolumeTexture8 *texture = (void *)object;
        REQUIRE_OK(t, IDirect3DVolumeTexture8_GetVolumeLevel(texture, 1, out));
        IDirect3DVolumeTexture8_Release(texture);
    }
    return object;
}

static bool has_interface(struct fixture *t, IDirect3DResource8 *object, const IID *iid)
{
    void *found = &found;
    HRESULT hr = IDirect3DResource8_QueryInterface(object, iid, &found);
    EXPECT_PTR(t, "the interface", own(t, found), hr == S_OK ? object : NULL);
    return hr != E_NOINTERFACE;
}

TEST(each_kind_has_its_interfaces_and_holds_the_device, TAG_X32)
{
    for (int kind = 0; kind < KIND_COUNT; kind++) {
        const char *row = kinds[kind].name;
        IDirect3DResource8 *object = own(t, create_kind(t, kind));
        EXPECT_REFERENCES(t, row, object, 1);
        EXPECT(t, row, has_interface(t, object, &IID_IUnknown));
        EXPECT_EQ(t, row, has_interface(t, object, &IID_IDirect3DResource8), kind < SURFACE);
        EXPECT_EQ(t, row, has_interface(t, object, &IID_IDirect3DBaseTexture8), kind < VERTICES);
        for (int other = 0; other < KIND_COUNT; other++)
            EXPECT_EQ(t, row, has_interface(t, object, kinds[other].iid), other == kind);
        EXPECT_REFERENCES(t, row, t->device, 2);

        IDirect3DDevice8 *device;
        EXPECT_OK(t, IDirect3DResource8_GetDevice(object, &device));
        EXPECT_PTR(t, row, own(t, device), t->device);
        EXPECT_REFERENCES(t, row, t->device, 3);
        release_owned(t);
        EXPECT_REFERENCES(t, row, t->device, 1);
    }
}

TEST(levels_share_the_count_of_their_texture)
{
    IDirect3DCubeTexture8 *cube = (void *)create_kind(t, CUBE);
    IDirect3DSurface8 *face, *again;
    REQUIRE_OK(t, IDirect3DCubeTexture8_GetCubeMapSurface(cube, 3, 1, &face));
    REQUIRE_OK(t, IDirect3DCubeTexture8_GetCubeMapSurface(cube, 3, 1, &again));
    EXPECT_PTR(t, "one object a level", again, face);
    EXPECT_EQ(t, "the level", IDirect3DSurface8_Release(again), 2);
    EXPECT_EQ(t, "the texture", IDirect3DCubeTexture8_Release(cube), 1);

    void *container;
    EXPECT_OK(t, IDirect3DSurface8_GetContainer(face, &IID_IDirect3DCubeTexture8, &container));
    EXPECT_PTR(t, "the level keeps it alive", container, cube);
    EXPECT_HR(t, "no device",
              IDirect3DSurface8_GetContainer(face, &IID_IDirect3DDevice8, &container),
              E_NOINTERFACE);
    EXPECT_HR(t, "a seventh face", IDirect3DCubeTexture8_GetCubeMapSurface(cube, 6, 0, &again),
              D3DERR_INVALIDCALL);
    EXPECT_EQ(t, "through the level", IDirect3DSurface8_Release(face), 1);
    EXPECT_EQ(t, "the last", IDirect3DCubeTexture8_Release(cube), 0);

    IDirect3DSurface8 *alone = image_surface(t, 4, 4, D3DFMT_L8);
    EXPECT_OK(t, IDirect3DSurface8_GetContainer(alone, &IID_IUnknown, &container));
    EXPECT_PTR(t, "a surface of its own", own(t, container), t->device);
}

TEST(a_binding_keeps_a_released_texture, TAG_PIXEL)
{
    IDirect3DTexture8 *texture = (void *)create_kind(t, TEXTURE);
    paint_level(t, texture, 0, NULL, 0, GREEN);
    set_texture(t, 0, texture);
    EXPECT_EQ(t, "the binding is unseen", IDirect3DTexture8_Release(texture), 0);
    EXPECT_REFERENCES(t, "it does not hold the device", t->device, 1);

    draw_rect(t, WHOLE_TARGET, 0, WHITE);
    EXPECT_ARGB(t, "it still draws", read_center_pixel(t), GREEN, 0);

    IDirect3DBaseTexture8 *bound;
    DEVICE(t, GetTexture, 0, &bound);
    EXPECT_PTR(t, "it comes back", own(t, bound), texture);
    EXPECT_REFERENCES(t, "and holds the device again", t->device, 2);
}

TEST(freed_objects_are_harmless, TAG_X32 | TAG_OCTAVO)
{
    IDirect3DResource8 *freed[KIND_COUNT];
    for (int kind = 0; kind < KIND_COUNT; kind++) {
        freed[kind] = create_kind(t, kind);
        IDirect3DResource8_Release(freed[kind]);
        for (int i = 0; i < 200; i++)
            EXPECT(t, "its address is not used again soon",
                   own(t, create_kind(t, kind)) != freed[kind]);
    }

    for (int round = 0; round < 2; round++) {
        for (int kind = 0; kind < KIND_COUNT; kind++) {
            const char *row = ROW("%s, round %d", kinds[kind].name, round);
            IDirect3DDevice8 *device;
            EXPECT_EQ(t, row, IDirect3DResource8_Release(freed[kind]), 0);
            EXPECT_EQ(t, row, IDirect3DResource8_AddRef(freed[kind]), 0);
            EXPECT_HR(t, row, IDirect3DResource8_GetDevice(freed[kind], &device),
                      D3DERR_INVALIDCALL);
        }
        D3DLOCKED_RECT locked;
        EXPECT_HR(
            t, "lock",
            IDirect3DTexture8_LockRect((IDirect3DTexture8 *)freed[TEXTURE], 0, &locked, NULL, 0),
            D3DERR_INVALIDCALL);
        IDirect3DResource8_PreLoad(freed[TEXTURE]);
        IDirect3DDevice8_SetTexture(t->device, 0, (void *)freed[TEXTURE]);
        draw_rect(t, WHOLE_TARGET, 0, BLUE);
        EXPECT_ARGB(t, "drawn untextured", read_center_pixel(t), BLUE, 0);
        replace_device(t, D3DCREATE_HARDWARE_VERTEXPROCESSING, NULL); /* they outlast it too */
    }
}

TEST(a_count_stops_at_zero)
{
    IDirect3DSurface8 *back, *again;
    DEVICE(t, GetRenderTarget, &back);
    for (int i = 0; i < 3; i++)
        EXPECT_EQ(t, ROW("release %d", i), IDirect3DSurface8_Release(back), 0);
    EXPECT_REFERENCES(t, "the device lost one only", t->device, 1);

    clear_target(t, GREEN);
    EXPECT_ARGB(t, "usable with no reference", pixel_at(read_surface(t, back), 1, 1), GREEN, 0);
    DEVICE(t, GetBackBuffer, 0, D3DBACKBUFFER_TYPE_MONO, &again);
    EXPECT_PTR(t, "the same object", own(t, again), back);
    EXPECT_REFERENCES(t, "counted from zero", back, 1);
}

TEST(vtables_are_writable_with_a_function_a_slot, TAG_X32 | TAG_OCTAVO)
{
    void *seen[KIND_COUNT * 20];
    size_t count = 0;
    for (int kind = 0; kind < KIND_COUNT; kind++) {
        void **slots = *(void ***)own(t, create_kind(t, kind));
        EXPECT(t, kinds[kind].name, !IsBadWritePtr(slots, kinds[kind].vtable_size));
        for (size_t slot = 0; slot < kinds[kind].vtable_size / sizeof *slots; slot++) {
            bool unique = slots[slot];
            for (size_t i = 0; i < count; i++)
                unique &= seen[i] != slots[slot];
            EXPECT(t, ROW("%s, slot %zu", kinds[kind].name, slot), unique);
            seen[count++] = slots[slot];
        }
    }
}

TEST(the_device_never_calls_through_a_vtable, TAG_PIXEL)
{
    IDirect3DTexture8 *source = plain_texture(t, 4, 1, D3DPOOL_SYSTEMMEM);
    IDirect3DTexture8 *texture = plain_texture(t, 4, 1, D3DPOOL_DEFAULT);
    paint_level(t, source, 0, NULL, 0, GREEN);

    IDirect3DTexture8 intact = *texture;
    source->lpVtbl = texture->lpVtbl = NULL;
    update_texture(t, source, texture);
    EXPECT_ARGB(t, "drawn", show_texture(t, texture), GREEN, 0);
    set_texture(t, 0, NULL);
    *source = *texture = intact;
}

TEST(private_bytes, TAG_X32)
{
    for (int kind = 0; kind < KIND_COUNT; kind++) {
        const char *row = kinds[kind].name;
        IDirect3DResource8 *object = own(t, create_kind(t, kind));
        char text[16] = "first";
        EXPECT_OK(t, IDirect3DResource8_SetPrivateData(object, &first_key, "replaced", 9, 0));
        EXPECT_OK(t, IDirect3DResource8_SetPrivateData(object, &second_key, "second", 7, 0));
        EXPECT_OK(t, IDirect3DResource8_SetPrivateData(object, &first_key, text, 6, 0));
        text[0] = 'x';

        DWORD size = 5;
        EXPECT_HR(t, row, IDirect3DResource8_GetPrivateData(object, &first_key, text, &size),
                  D3DERR_MOREDATA);
        EXPECT_EQ(t, row, size, 6);
        EXPECT_OK(t, IDirect3DResource8_GetPrivateData(object, &first_key, text, &size));
        EXPECT_STR(t, row, text, "first");

        EXPECT_OK(t, IDirect3DResource8_FreePrivateData(object, &first_key));
        EXPECT_HR(t, row, IDirect3DResource8_FreePrivateData(object, &first_key), D3DERR_NOTFOUND);
        EXPECT_HR(t, row, IDirect3DResource8_GetPrivateData(object, &first_key, text, &size),
                  D3DERR_NOTFOUND);
        EXPECT_OK(t, IDirect3DResource8_GetPrivateData(object, &second_key, NULL, &size));
        EXPECT_EQ(t, row, size, 7);
    }
}

TEST(private_interfaces_are_referenced)
{
    IDirect3DResource8 *kept = own(t, create_kind(t, VERTICES));
    IDirect3DResource8 *holder = create_kind(t, VOLUME);
    EXPECT_OK(t, IDirect3DResource8_SetPrivateData(holder, &first_key, kept, sizeof kept,
                                                   D3DSPD_IUNKNOWN));
    EXPECT_HR(t, "a wrong size",
              IDirect3DResource8_SetPrivateData(holder, &first_key, kept, 3, D3DSPD_IUNKNOWN),
              D3DERR_INVALIDCALL);
    EXPECT_REFERENCES(t, "stored", kept, 2);

    void *found = NULL;
    DWORD size = sizeof found;
    EXPECT_OK(t, IDirect3DResource8_GetPrivateData(holder, &first_key, &found, &size));
    EXPECT_PTR(t, "handed back", own(t, found), kept);
    EXPECT_REFERENCES(t, "with a reference", kept, 3);

    /* The last reference to another resource goes while its holder is being destroyed. */
    IDirect3DResource8 *orphan = create_kind(t, TEXTURE);
    EXPECT_OK(
        t, IDirect3DResource8_SetPrivateData(holder, &second_key, orphan, size, D3DSPD_IUNKNOWN));
    IDirect3DResource8_Release(orphan);
    IDirect3DResource8_Release(holder);
    EXPECT_REFERENCES(t, "released with its holder", kept, 2);
    EXPECT_REFERENCES(t, "only one resource is left", t->device, 2);
}
