/* The numbers of struct assembly_key, and of the geometry stage that it describes. Also read as
 * GLSL. */
#ifndef ASSEMBLY_KEY_H
#define ASSEMBLY_KEY_H

/* What each primitive becomes, numbered as D3DFILL_*. */
#define FILL_POINTS 1
#define FILL_LINES 2
#define FILL_SOLID 3

#define ASSEMBLY_FLAT 1U         /* colours come from the first vertex */
#define ASSEMBLY_SPRITES 2U      /* points have coordinates of their own */
#define ASSEMBLY_WHOLE_PIXELS 4U /* all samples of a pixel share the fate of its centre */
#define ASSEMBLY_PATTERN 8U      /* lines tell each pixel how far along it is */
#define ASSEMBLY_ALL_FLAGS 15U

/* The specialisation constants. */
#define CONSTANT_VARYINGS 0 /* the mask of those that the pixel program reads */
#define CONSTANT_FILL 1
#define CONSTANT_FLAGS 2
#define CONSTANT_WRAP_AXES 3

#define PATTERN_BITS 16

/* The grid that corners are put on. It is that of every GPU which runs this stage. */
#define SUBPIXEL_BITS 8
/* A rectangle, cut by three edges and the horizon. */
#define MAX_POLYGON_CORNERS 8

#endif
