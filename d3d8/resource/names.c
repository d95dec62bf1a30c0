#include "names.h"

#include "format.h"

#include <stdio.h>

struct name name_in(const char *const *names, size_t count, uint32_t value)
{
    struct name name;
    if (value < count && names[value])
        (void)snprintf(name.text, sizeof name.text, "%s", names[value]);
    else
        (void)snprintf(name.text, sizeof name.text, "%u", value);
    return name;
}

static bool is_four_characters(uint32_t code)
{
    for (uint32_t shift = 0; shift < 32; shift += 8)
        if ((code >> shift & 0xff) < ' ' || (code >> shift & 0xff) > '~')
            return false;
    return true;
}

struct name format_name(D3DFORMAT id)
{
    static const char *const without_texels[] = {
        NAME_ROW(D3DFMT_UNKNOWN),
        NAME_ROW(D3DFMT_VERTEXDATA),
        NAME_ROW(D3DFMT_INDEX16),
        NAME_ROW(D3DFMT_INDEX32),
    };
    const struct format *format = format_find(id);
    struct name name = name_in(without_texels, ARRAY_SIZE(without_texels), id);
    if (format)
        name = name_in(&format->name, 1, 0);
    else if (is_four_characters(id))
        (void)snprintf(name.text, sizeof name.text, "'%.4s'", (const char *)&id);
    return name;
}

struct name pool_name(D3DPOOL pool)
{
    static const char *const names[] = { NAME_ROW(D3DPOOL_DEFAULT), NAME_ROW(D3DPOOL_MANAGED),
                                         NAME_ROW(D3DPOOL_SYSTEMMEM), NAME_ROW(D3DPOOL_SCRATCH) };
    return name_in(names, ARRAY_SIZE(names), pool);
}

struct name resource_type_name(D3DRESOURCETYPE type)
{
    static const char *const names[] = {
        NAME_ROW(D3DRTYPE_SURFACE),     NAME_ROW(D3DRTYPE_VOLUME),
        NAME_ROW(D3DRTYPE_TEXTURE),     NAME_ROW(D3DRTYPE_VOLUMETEXTURE),
        NAME_ROW(D3DRTYPE_CUBETEXTURE), NAME_ROW(D3DRTYPE_VERTEXBUFFER),
        NAME_ROW(D3DRTYPE_INDEXBUFFER),
    };
    return name_in(names, ARRAY_SIZE(names), type);
}

struct name usage_name(DWORD usage)
{
    /* By their bits. */
    static const char *const flags[] = {
        "RENDERTARGET", "DEPTHSTENCIL", NULL,        "WRITEONLY", "SOFTWAREPROCESSING",
        "DONOTCLIP",    "POINTS",       "RTPATCHES", "NPATCHES",  "DYNAMIC",
    };
    struct name name = { "0" };
    size_t length = 0;
    FOR_EACH_BIT(bit, usage) {
        char *end = name.text + MIN(length, sizeof name.text - 1);
        size_t room = name.text + sizeof name.text - end;
        const char *bar = length ? "|" : "";
        length += bit < ARRAY_SIZE(flags) && flags[bit]
                      ? snprintf(end, room, "%sD3DUSAGE_%s", bar, flags[bit])
                      : snprintf(end, room, "%s%#x", bar, 1U << bit);
    }
    return name;
}
