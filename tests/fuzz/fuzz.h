/* What the fuzzers share. A broken promise aborts, so that libFuzzer keeps the input. */
#pragma once
#include "shading_key.h"

#define PROMISE(condition) promise(condition, #condition)
void promise(bool kept, const char *what);

struct input {
    const uint8_t *next, *end;
};

/* 0 once the input is used up. */
uint8_t take_byte(struct input *input);

/* A key whose cascade reads the colours, the fog and, by the input's choice, all coordinates. */
struct shading_key busy_key(struct input *input);
void promise_valid_spirv(const struct shading_key *key, const struct shader *const shaders[2]);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
