/* A line strip with a pattern, which runs on from line to line. A kernel works out how far it has
 * come at each, and the geometry stage reads that. Also read as GLSL.
 *
 * The job's first vector counts what follows it: vectors of code, of uniforms, inputs of a vertex,
 * and lines. After the code, the uniforms, and each input of all vertices in turn, come the phases:
 * words, of which the first holds how many lines come before the one with a last pixel. */
#ifndef STRIP_JOB_H
#define STRIP_JOB_H

#define STRIP_CODE_VECTORS 0
#define STRIP_UNIFORM_VECTORS 1
#define STRIP_INPUTS 2
#define STRIP_LINES 3

#endif
