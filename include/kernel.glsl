// What every kernel of gpu_compute.h starts from: the job that its workgroup is part of.

#include "shader_interface.h"

#define JOBS(type, name) \
    layout(set = SET_JOBS, binding = 0) readonly buffer Jobs_##name { type name[]; }

JOBS(uvec4, vectors);
layout(set = SET_RESULTS, binding = 0) writeonly buffer Results {
    uint results[];
};
layout(push_constant) uniform List {
    uint first_group;
};

#define GROUP vectors[first_group + gl_WorkGroupID.x]
#define JOB GROUP.x          // its first vector
#define GROUP_NUMBER GROUP.y // among those of the job
#define OUTPUT GROUP.z       // the first of the results that is its buffer's
