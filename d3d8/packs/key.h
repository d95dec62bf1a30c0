/* The number by which TexMod, and so every pack, names a texture. */
#pragma once
#include "config/text.h"

uint32_t key_of_bytes(const void *bytes, size_t size);
/* Hexadecimal, with or without 0x and leading zeros. */
bool key_parse(struct span text, uint32_t *key);
/* From the end of a file's name without its extension, as in wall_0x1234abcd. */
bool key_in_name(struct span stem, uint32_t *key);
