/* Seeded random shading keys, for tests of lowering and of the back ends. */
#pragma once
#include "harness/native.h"
#include "shading_key.h"

/* A key of the fixed function on both sides, such as some state of a device could give. */
struct shading_key random_shading_key(struct fixture *t, enum vertex_mode mode);
