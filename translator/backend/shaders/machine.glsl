// The interpreter's registers and arithmetic, for both stages. The stage first declares load_code,
// load_uniform, load_input, REGISTER_COUNT and AMONG_REGISTERS. Each formula is the one that spirv.c
// emits, so that depth is equal whichever of the two draws.

#extension GL_EXT_spirv_intrinsics : require
#include "ir/ops.h"

#define DECLARE_OP(name, number, sources) const uint name = number;
IR_OPS(DECLARE_OP)

// An array that is indexed with a variable lies in memory. Branches avoid that, but take some
// compilers seconds, and a software driver pays for those that are not taken.
#ifdef QUICK
const bool BRANCHES_TO_REGISTERS = false;
vec4 registers[REGISTER_COUNT + INPUT_COUNT]; // the stage puts its inputs behind them
#else
layout(constant_id = CONSTANT_BRANCHES_TO_REGISTERS) const bool BRANCHES_TO_REGISTERS = false;
vec4 registers[REGISTER_COUNT];
#endif

// The instruction in hand, and where the next one lies.
uint op, detail, result_register;
vec4 x = vec4(0), y = vec4(0), z = vec4(0);
uint next = 1;

vec4 read_register(uint number)
{
#define READ(constant) value = registers[constant];
    vec4 value;
    if (BRANCHES_TO_REGISTERS) {
        AMONG_REGISTERS(READ, number, 0)
    } else {
        READ(number)
    }
    return value;
}

void write_result(vec4 value)
{
#define WRITE(constant) registers[constant] = value;
    if (BRANCHES_TO_REGISTERS) {
        x = value;
        WHEN(result_register < RESULT_UNSTORED) {
            AMONG_REGISTERS(WRITE, result_register, 0)
        }
    } else {
        WRITE(result_register % RESULT_UNSTORED)
    }
}

vec4 swizzled(vec4 value, uint swizzle)
{
    uvec4 from = uvec4(swizzle) >> uvec4(0, 2, 4, 6);
    bvec4 odd = bvec4(from & 1);
    return mix(mix(value.xxxx, value.yyyy, odd), mix(value.zzzz, value.wwww, odd), bvec4(from & 2));
}

// Three moves, where any other swizzle takes twelve selections.
vec4 repeated(vec4 value, uint component)
{
#define REPEAT(constant) value = vec4(value[constant]);
    AMONG_4(REPEAT, component, 0)
    return value;
}

vec4 read_source(uint source)
{
#define HAS(flags) ((source & (flags)) != 0)
    uint number = source & 0xffff, swizzle = source >> SOURCE_SWIZZLE_SHIFT & 0xff;
    vec4 value;
#ifdef QUICK
    uint place = number + (HAS(SOURCE_INPUT) ? REGISTER_COUNT : 0);
    value = registers[HAS(SOURCE_UNIFORM | SOURCE_LITERAL) ? 0 : place];
    CASE(HAS(SOURCE_UNIFORM), load_uniform(HAS(SOURCE_UNIFORM) ? number : 0))
    CASE(HAS(SOURCE_LITERAL), uintBitsToFloat(load_code(HAS(SOURCE_LITERAL) ? number : 0)));
#else
    CASE(BRANCHES_TO_REGISTERS && HAS(SOURCE_PREVIOUS), x)
    CASE(HAS(SOURCE_UNIFORM), load_uniform(number))
    CASE(HAS(SOURCE_LITERAL), uintBitsToFloat(load_code(number)))
    CASE(HAS(SOURCE_INPUT), load_input(number))
    value = read_register(number);
#endif
#ifndef QUICK
    CASE(BRANCHES_TO_REGISTERS && swizzle == SOURCE_REPEATING(swizzle & 3), repeated(value, swizzle))
#endif
    CASE(swizzle != SOURCE_IN_ORDER, swizzled(value, swizzle));
    CASE(HAS(SOURCE_NEGATE), -value);
    return value;
}

// GLSL's min, max and clamp leave the result for NaN open. NMin, NMax and NClamp give the other
// operand.
spirv_instruction(set = "GLSL.std.450", id = 79) vec4 lesser(vec4 x, vec4 y);
spirv_instruction(set = "GLSL.std.450", id = 80) vec4 greater(vec4 x, vec4 y);
spirv_instruction(set = "GLSL.std.450", id = 81) vec4 clamped(vec4 x, vec4 low, vec4 high);

vec4 held(vec4 x, float low, float high)
{
    return clamped(x, vec4(low), vec4(high));
}

vec4 read_indexed(float index, float first, float count)
{
    float whole = floor(index);
    bool inside = op == IR_INDEXED && whole >= 0 && whole < count;
    vec4 value = load_uniform(uint(inside ? first + whole : 0));
    return inside ? value : vec4(0);
}

// The functions with a pole at 0, which is never given to them.
vec4 with_pole(vec4 x)
{
    bvec4 regular = greaterThanEqual(abs(x), vec4(IR_TINY));
    vec4 safe = mix(vec4(1), op == IR_RCP ? x : abs(x), regular);
    precise vec4 value = op == IR_RCP ? 1 / safe : op == IR_RSQ ? inversesqrt(safe) : log2(safe);
    return mix(vec4(op == IR_LOG2 ? -IR_HUGE : IR_HUGE), value, regular);
}

vec4 dot_product(vec4 products)
{
    precise float sum = products.x + products.y + products.z;
    precise float whole = sum + products.w;
    return vec4(op == IR_DOT4 ? whole : sum);
}

vec4 compute_product()
{
    precise vec4 value = x * y;
    CASE(op == IR_MAD, value + z)
    CASE(op >= IR_DOT3, dot_product(value));
    return value;
}

bool is_among(uint ops)
{
    return (ops >> op & 1) != 0;
}

vec4 compute()
{
    const uint products = 1 << IR_MAD | 1 << IR_MUL | 1 << IR_DOT3 | 1 << IR_DOT4;
    const uint poles = 1 << IR_RCP | 1 << IR_RSQ | 1 << IR_LOG2;
    precise vec4 value = x;
    CASE(is_among(products), compute_product())
    CASE(op == IR_MERGE, mix(x, y, bvec4(uvec4(detail) & uvec4(1, 2, 4, 8))))
    CASE(op == IR_ADD, x + y)
    CASE(op == IR_SATURATE, held(x, 0, 1))
    CASE(op == IR_SELECT, mix(z, y, greaterThanEqual(x, vec4(0))))
    CASE(op == IR_MAX, greater(x, y))
    CASE(op == IR_MIN, lesser(x, y))
    CASE(op == IR_INDEXED, read_indexed(x.x, y.x, y.y))
    CASE(op == IR_ABS, abs(x))
    CASE(op == IR_FLOOR, floor(x))
    CASE(op == IR_LESS, vec4(lessThan(x, y)))
    CASE(op == IR_EXP2, exp2(held(x, IR_EXP2_LOW, IR_EXP2_HIGH)))
    CASE(is_among(poles), with_pole(x));
    return value;
}

// Reading a source is most of what a compiler has to do here, so it is written once: the loop
// cannot be unrolled.
void fetch()
{
    uvec4 instruction = load_code(next++);
    op = instruction.x & 0xff;
    result_register = instruction.x >> OPERATION_RESULT_SHIFT & 0xff;
    detail = instruction.x >> OPERATION_DETAIL_SHIFT & 0xff;
    for (uint i = instruction.x >> OPERATION_SOURCES_SHIFT; i > 0; i--) {
        x = read_source(i == 3 ? instruction.w : i == 2 ? instruction.z : instruction.y);
        KEEP(i == 3, z, x);
        KEEP(i == 2, y, x);
    }
}
