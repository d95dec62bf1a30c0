/* How a method hands a value to the game. */
#pragma once
#include "device.h"

/* The end of a getter for state that a pure device does not answer for. */
#define ANSWER_QUERY(dev, out, value, size)                                 \
    ((dev)->creation.BehaviorFlags & D3DCREATE_PUREDEVICE                   \
         ? REFUSE(D3DERR_INVALIDCALL, "a pure device does not answer this") \
         : ANSWER(out, value, size))

/* The end of any getter. */
#define ANSWER(out, value, size)                \
    ((out) ? (memcpy(out, value, size), D3D_OK) \
           : REFUSE(D3DERR_INVALIDCALL, "the pointer for the result is NULL"))
