/* A shader assembler, so that tests can show their shaders as text.
 *
 *     assemble("ps.1.1; tex t0; mul_x2_sat r0.rgb, t0_bx2, 1-v0; +mov r0.a, c0.b").tokens
 *
 * Semicolons and line ends part instructions. It checks no rule of any version, and takes as many
 * operands as it is given, so it makes invalid shaders too. Text that it cannot read aborts. */
#pragma once
#include <stddef.h>
#include <stdint.h>

enum { ASSEMBLY_CAPACITY = 2048 };

#ifdef _WIN32
typedef unsigned long assembly_token; /* a DWORD */
#else
typedef uint32_t assembly_token;
#endif

struct assembly {
    assembly_token tokens[ASSEMBLY_CAPACITY];
    size_t count; /* the end token included */
};

struct assembly assemble(const char *text);
