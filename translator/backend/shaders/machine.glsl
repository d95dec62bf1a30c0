// The interpreter's registers and arithmetic, for both stages. The stage first declares `code[]`,
// and `vec4 load_uniform(uint place)`. Each formula is the one that spirv.c emits, so that depth
// is equal whichever of the two draws.

#include "ir/ops.h"

#define DECLARE_OP(name, number, sources) const uint name = number;
IR_OPS(DECLARE_OP)

vec4 registers[REGISTER_COUNT];

// The instruction in hand, and where the next one lies.
uint op, detail, result_register;
vec4 sources[3] = { vec4(0), vec4(0), vec4(0) };
uint next = 1;

vec4 read_source(uint source)
{
    uint number = source & 0xffff;
    vec4 value;
    if ((source & SOURCE_UNIFORM) != 0)
        value = load_uniform(number);
    else if ((source & SOURCE_LITERAL) != 0)
        value = uintBitsToFloat(code[number]);
    else
        value = registers[number];

    uvec4 from = uvec4(source >> SOURCE_SWIZZLE_SHIFT) >> uvec4(0, 2, 4, 6);
    bvec4 odd = bvec4(from & 1);
    value = mix(mix(value.xxxx, value.yyyy, odd), mix(value.zzzz, value.wwww, odd), bvec4(from & 2));
    return (source & SOURCE_NEGATE) != 0 ? -value : value;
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

vec4 compute(vec4 x, vec4 y, vec4 z)
{
    precise vec4 product = x * y;
    precise vec4 sum = op == IR_ADD ? x + y : product + z;
    precise float dot3 = product.x + product.y + product.z;
    precise float dot4 = dot3 + product.w;

    switch (op) {
    case IR_INDEXED:
        return read_indexed(x.x, y.x, y.y);
    case IR_MERGE:
        return mix(x, y, bvec4(uvec4(detail) & uvec4(1, 2, 4, 8)));
    case IR_ADD:
    case IR_MAD:
        return sum;
    case IR_MUL:
        return product;
    case IR_MIN:
        return lesser(x, y);
    case IR_MAX:
        return greater(x, y);
    case IR_DOT3:
        return vec4(dot3);
    case IR_DOT4:
        return vec4(dot4);
    case IR_ABS:
        return abs(x);
    case IR_FLOOR:
        return floor(x);
    case IR_SATURATE:
        return held(x, 0, 1);
    case IR_EXP2:
        return exp2(held(x, IR_EXP2_LOW, IR_EXP2_HIGH));
    case IR_LESS:
        return vec4(lessThan(x, y));
    case IR_SELECT:
        return mix(z, y, greaterThanEqual(x, vec4(0)));
    default:
        return with_pole(x);
    }
}

// Indexing registers and buffers is most of what a compiler has to do here, so it is written once:
// the loop cannot be unrolled.
void fetch()
{
    uvec4 instruction = code[next++];
    op = instruction.x & 0xff;
    result_register = instruction.x >> OPERATION_RESULT_SHIFT & 0xff;
    detail = instruction.x >> OPERATION_DETAIL_SHIFT & 0xff;
    for (uint i = instruction.x >> OPERATION_SOURCES_SHIFT; i > 0; i--) {
        sources[2] = sources[1];
        sources[1] = sources[0];
        sources[0] = read_source(i == 3 ? instruction.w : i == 2 ? instruction.z : instruction.y);
    }
}

// Returns with the end in hand, or an instruction that only pixels can run.
void run_arithmetic()
{
    for (;;) {
        fetch();
        if (op >= IR_SLOPE_X)
            break;
        registers[result_register] = compute(sources[0], sources[1], sources[2]);
    }
}
