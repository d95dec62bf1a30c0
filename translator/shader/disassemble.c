/* Instructions as the SDK's assembler would read them. */
#include "log.h"
#include "opcodes.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

enum { LINE_CAPACITY = 128 }; /* the longest is a def, or a mad of three relative constants */

struct printer {
    enum shader_stage stage;
    char *next, *end;
};

LOG_FORMAT(2) static void print(struct printer *p, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(p->next, p->end - p->next, format, arguments);
    va_end(arguments);
    p->next += CLAMP(length, 0, p->end - p->next - 1);
}

static char component_name(const struct printer *p, uint32_t component)
{
    return (p->stage == SHADER_VERTEX ? "xyzw" : "rgba")[component];
}

static void print_destination(struct printer *p, const struct shader_destination *to)
{
    if (to->shift)
        print(p, "_%c%d", to->shift > 0 ? 'x' : 'd', 1 << abs(to->shift));
    print(p, "%s %s", to->saturate ? "_sat" : "",
          register_name(p->stage, to->file, to->index).text);
    if (to->mask == WRITE_ALL)
        return;
    print(p, ".");
    FOR_EACH_BIT(component, to->mask)
        print(p, "%c", component_name(p, component));
}

/* The assembler repeats the last component that it is given. */
static void print_swizzle(struct printer *p, uint32_t swizzle)
{
    if (swizzle == SHADER_SWIZZLE_IDENTITY)
        return;
    uint32_t length = 4;
    while (length > 1 &&
           shader_swizzle_lane(swizzle, length - 2) == shader_swizzle_lane(swizzle, 3))
        length--;
    print(p, ".");
    for (uint32_t lane = 0; lane < length; lane++)
        print(p, "%c", component_name(p, shader_swizzle_lane(swizzle, lane)));
}

static void print_source(struct printer *p, const struct shader_source *source)
{
    static const struct {
        const char *before, *after;
    } modifiers[MODIFIER_COUNT] = {
        { "", "" },     { "-", "" },     { "", "_bias" }, { "-", "_bias" },
        { "", "_bx2" }, { "-", "_bx2" }, { "1-", "" },    { "", "_x2" },
        { "-", "_x2" }, { "", "_dz" },   { "", "_dw" },
    };

    print(p, ", %s", modifiers[source->modifier].before);
    if (source->relative)
        print(p, "c[a0.x%+d]", source->index);
    else
        print(p, "%s", register_name(p->stage, source->file, source->index).text);
    print(p, "%s", modifiers[source->modifier].after);
    print_swizzle(p, source->swizzle);
}

static void print_instruction(struct printer *p, const struct opcode *opcode,
                              const struct shader_instruction *in)
{
    print(p, "%s%s", in->coissue ? "+" : "", opcode->name);
    if (opcode->class != CLASS_MARKER)
        print_destination(p, &in->destination);
    if (opcode->class == CLASS_DEFINITION)
        print(p, ", %.9g, %.9g, %.9g, %.9g", in->value.x, in->value.y, in->value.z, in->value.w);
    for (uint32_t i = 0; i < in->source_count; i++)
        print_source(p, &in->sources[i]);
    print(p, "\n");
}

char *shader_disassemble(const struct shader *shader)
{
    size_t capacity = (shader->instruction_count + 1) * (size_t)LINE_CAPACITY;
    char *text = malloc(capacity);
    if (!text)
        return NULL;

    struct printer p = { shader->stage, text, text + capacity };
    print(&p, "%s.%u.%u\n", shader->stage == SHADER_VERTEX ? "vs" : "ps", shader->version >> 8,
          shader->version & 0xFF);
    for (uint32_t i = 0; i < shader->instruction_count; i++) {
        const struct shader_instruction *in = &shader->instructions[i];
        print_instruction(&p, opcode_find(shader, in->opcode), in);
    }
    return text;
}
