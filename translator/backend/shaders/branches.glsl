// Every vertex or pixel of a draw takes the same branches, so one costs a GPU next to nothing.
#extension GL_EXT_control_flow_attributes : require
#define WHEN(condition) [[dont_flatten]] if (condition)

// A compiler's time goes by the number of branches, so the QUICK form works out every case, and
// keeps one. The cases of a row exclude each other, and an empty statement ends it.
#ifdef QUICK
#define CASE(condition, formula) value = mix(value, formula, bvec4(condition));
#define KEEP(condition, to, from) to = mix(to, from, bvec4(condition))
#else
#define KEEP(condition, to, from) WHEN(condition) to = from
#define CASE(condition, formula) WHEN(condition) value = formula; else
#endif

// Finds `n` by halving, and runs STEP(n) with it as a constant.
#define AMONG_2(STEP, n, at) WHEN((n & 1) == 0) { STEP((at)) } else { STEP((at + 1)) }
#define AMONG_4(STEP, n, at) WHEN((n & 2) == 0) { AMONG_2(STEP, n, at) } else { AMONG_2(STEP, n, at + 2) }
#define AMONG_8(STEP, n, at) WHEN((n & 4) == 0) { AMONG_4(STEP, n, at) } else { AMONG_4(STEP, n, at + 4) }
#define AMONG_16(STEP, n, at) WHEN((n & 8) == 0) { AMONG_8(STEP, n, at) } else { AMONG_8(STEP, n, at + 8) }
#define AMONG_32(STEP, n, at) WHEN((n & 16) == 0) { AMONG_16(STEP, n, at) } else { AMONG_16(STEP, n, at + 16) }
