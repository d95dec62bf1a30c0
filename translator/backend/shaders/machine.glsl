// The interpreter's registers and arithmetic, for both stages. The stage first declares `code[]`,
// load_uniform, load_input, REGISTER_COUNT and AMONG_REGISTERS. Each formula is the one that spirv.c
// emits, so that depth is equal whichever of the two draws.

#include "ir/ops.h"

#define DECLARE_OP(name, number, sources) const uint name = number;
IR_OPS(DECLARE_OP)

// An array that is indexed with a variable lies in memory. Branches avoid that, but take some
// compilers seconds, and a software driver pays for those that are not taken.
layout(constant_id = CONSTANT_BRANCHES_TO_REGISTERS) const bool BRANCHES_TO_REGISTERS = false;
vec4 registers[REGISTER_COUNT];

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
        AMONG_REGISTERS(WRITE, result_register, 0)
    } else {
        WRITE(result_register)
    }
}

vec4 read_source(uint source)
{
    uint number = source & 0xffff;
    vec4 value;
    WHEN((source & SOURCE_UNIFORM) != 0)
        value = load_uniform(number);
    else WHEN((source & SOURCE_LITERAL) != 0)
        value = uintBitsToFloat(code[number]);
    else WHEN((source & SOURCE_INPUT) != 0)
        value = load_input(number);
    else
        value = read_register(number);

    WHEN((source >> SOURCE_SWIZZLE_SHIFT & 0xff) != SOURCE_IN_ORDER) {
        uvec4 from = uvec4(source >> SOURCE_SWIZZLE_SHIFT) >> uvec4(0, 2, 4, 6);
        bvec4 odd = bvec4(from & 1);
        value = mix(mix(value.xxxx, value.yyyy, odd), mix(value.zzzz, value.wwww, odd),
                    bvec4(from & 2));
    }
    WHEN((source & SOURCE_NEGATE) != 0)
        value = -value;
    return value;
}

// GLSL's min, max and clamp leave the result for NaN open. These give the other operand.
vec4 lesser(vec4 x, vec4 y)
{
    return mix(mix(y, x, lessThan(x, y)), x, isnan(y));
}

vec4 greater(vec4 x, vec4 y)
{
    return mix(mix(y, x, greaterThan(x, y)), x, isnan(y));
}

vec4 held(vec4 x, float low, float high)
{
    return min(mix(vec4(low), x, greaterThan(x, vec4(low))), high);
}

vec4 read_indexed(float index, float first, float count)
{
    float whole = floor(index);
    bool inside = whole >= 0 && whole < count;
    vec4 value = load_uniform(uint(first + (inside ? whole : 0)));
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

vec4 compute_product()
{
    precise vec4 value = x * y;
    WHEN(op == IR_MAD) {
        value += z;
    } else WHEN(op != IR_MUL) {
        precise float sum = value.x + value.y + value.z;
        value = vec4(op == IR_DOT4 ? sum + value.w : sum);
    }
    return value;
}

vec4 compute()
{
    precise vec4 value;
    WHEN(op == IR_MAD || op == IR_MUL || op == IR_DOT3 || op == IR_DOT4)
        value = compute_product();
    else WHEN(op == IR_MERGE)
        value = mix(x, y, bvec4(uvec4(detail) & uvec4(1, 2, 4, 8)));
    else WHEN(op == IR_ADD)
        value = x + y;
    else WHEN(op == IR_SATURATE)
        value = held(x, 0, 1);
    else WHEN(op == IR_SELECT)
        value = mix(z, y, greaterThanEqual(x, vec4(0)));
    else WHEN(op == IR_MAX)
        value = greater(x, y);
    else WHEN(op == IR_MIN)
        value = lesser(x, y);
    else WHEN(op == IR_INDEXED)
        value = read_indexed(x.x, y.x, y.y);
    else WHEN(op == IR_ABS)
        value = abs(x);
    else WHEN(op == IR_FLOOR)
        value = floor(x);
    else WHEN(op == IR_LESS)
        value = vec4(lessThan(x, y));
    else WHEN(op == IR_EXP2)
        value = exp2(held(x, IR_EXP2_LOW, IR_EXP2_HIGH));
    else
        value = with_pole(x);
    return value;
}

// Reading a source is most of what a compiler has to do here, so it is written once: the loop
// cannot be unrolled.
void fetch()
{
    uvec4 instruction = code[next++];
    op = instruction.x & 0xff;
    result_register = instruction.x >> OPERATION_RESULT_SHIFT & 0xff;
    detail = instruction.x >> OPERATION_DETAIL_SHIFT & 0xff;
    for (uint i = instruction.x >> OPERATION_SOURCES_SHIFT; i > 0; i--) {
        x = read_source(i == 3 ? instruction.w : i == 2 ? instruction.z : instruction.y);
        WHEN(i == 3)
            z = x;
        WHEN(i == 2)
            y = x;
    }
}
