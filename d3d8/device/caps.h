/* What a device can do: all of Direct3D 8.1, in figures that a game of its time can digest. */
#pragma once
#include "gpu.h"

#include <d3d8.h>

/* Describes hardware vertex processing. */
D3DCAPS8 caps_describe(const struct gpu_adapter *gpu, UINT adapter, D3DDEVTYPE type);
