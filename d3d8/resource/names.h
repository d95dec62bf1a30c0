/* Direct3D's numbers by their names, for the log. One that has none is given as it is. */
#pragma once
#include "util.h"

#include <d3d8.h>

struct name {
    char text[96];
};

/* `names` is indexed by the value, and may have gaps. */
struct name name_in(const char *const *names, size_t count, uint32_t value);
struct name format_name(D3DFORMAT id);
struct name pool_name(D3DPOOL pool);
struct name resource_type_name(D3DRESOURCETYPE type);
struct name usage_name(DWORD usage);

#define NAME_ROW(constant) [constant] = #constant
