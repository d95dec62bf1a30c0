// Every vertex or pixel of a draw takes the same branches, so one costs a GPU next to nothing.
#extension GL_EXT_control_flow_attributes : require
#define WHEN(condition) [[dont_flatten]] if (condition)

// Finds `n` by halving, and runs STEP(n) with it as a constant.
#define AMONG_2(STEP, n, at) WHEN((n & 1) == 0) { STEP((at)) } else { STEP((at + 1)) }
#define AMONG_4(STEP, n, at) WHEN((n & 2) == 0) { AMONG_2(STEP, n, at) } else { AMONG_2(STEP, n, at + 2) }
#define AMONG_8(STEP, n, at) WHEN((n & 4) == 0) { AMONG_4(STEP, n, at) } else { AMONG_4(STEP, n, at + 4) }
#define AMONG_16(STEP, n, at) WHEN((n & 8) == 0) { AMONG_8(STEP, n, at) } else { AMONG_8(STEP, n, at + 8) }
#define AMONG_32(STEP, n, at) WHEN((n & 16) == 0) { AMONG_16(STEP, n, at) } else { AMONG_16(STEP, n, at + 16) }
