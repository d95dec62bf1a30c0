#include "run.h"

#include <stdlib.h>

void run_program(struct fixture *t, const struct program *program, const struct vec4 *slots,
                 struct evaluator_batch *batch)
{
    struct evaluator *evaluator = evaluator_create(program, UINT32_MAX);
    REQUIRE(t, evaluator);
    struct vec4 *block = evaluator_uniforms(evaluator);
    for (uint32_t i = 0; i < program->uniform_range_count; i++)
        for (uint32_t n = 0; n < program->uniform_ranges[i].count; n++)
            *block++ = slots[program->uniform_ranges[i].first + n];
    evaluator_run(evaluator, batch, EVALUATOR_BATCH);
    evaluator_destroy(evaluator);
}

void expect_both_gpu_forms(struct fixture *t, const char *row, const struct program *program)
{
    struct words module = program_to_spirv(program, (struct linkage){ .blocks = BLOCK_BY_DRAW });
    struct words bytecode = program_to_bytecode(program);
    if (EXPECT(t, row, module.data))
        EXPECT_VALID_SPIRV(t, row, module.data, module.count);
    EXPECT(t, row, bytecode.data);
    free(module.data);
    free(bytecode.data);
}
