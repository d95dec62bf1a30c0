/* Running a finished program on the CPU. */
#pragma once
#include "evaluator.h"
#include "harness/native.h"
#include "ir/builder.h"

/* Fills the batch's outputs from all of its inputs. `slots` holds the uniforms by slot. */
void run_program(struct fixture *t, const struct program *program, const struct vec4 *slots,
                 struct evaluator_batch *batch);
/* Checks that its SPIR-V is valid, and that it fits the interpreter. */
void expect_both_gpu_forms(struct fixture *t, const char *row, const struct program *program);
