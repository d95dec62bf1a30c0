"""Follows one wave through RADV's disassembly, and counts the vector arithmetic on its way.

Only scalar instructions are evaluated. The wave is the first of its group, all of its lanes are
live, none is discarded, and all sample the same textures. The prologue and epilogue that RADV
compiles apart, for dynamic state, are not followed.
"""
import operator
import re
import struct
from collections.abc import Callable
from typing import NoReturn

from common import Failure

Value = int | str  # what is not known is named by where it came from

WORD = 0xffffffff
FULL_FIRST_WAVE = 0x10004040  # a vertex shader's s3: one wave, of 64 primitives and 64 vertices
MOST_INSTRUCTIONS = 1_000_000

WITHOUT_EFFECT = re.compile(r"s_(waitcnt.*|nop|clause|sendmsg|setprio|setreg_b32|delay_alu)|exp|"
                            r"(buffer|tbuffer|image|scratch|lds)_.*")
# These work on lane masks and addresses, so their results are left unknown.
OPAQUE = re.compile(r"s_(mov|cselect|wqm|bfe|and|andn2|and_not1|or|xor|clz_i32)_[bu]64|s_addc_u32")
# Takes the lanes that are done from a loop over their different textures, which leaves none.
LAST_ROUND = re.compile(r"s_(andn2|and_not1)_(wrexec_b64 .*|b64 .* exec)")
COMPARISONS = {"eq": operator.eq, "lg": operator.ne, "lt": operator.lt, "le": operator.le,
               "gt": operator.gt, "ge": operator.ge}
# These set SCC if the result is not zero.
LOGIC: dict[str, Callable[[int, int], int]] = {
    "s_and_b32": operator.and_, "s_or_b32": operator.or_, "s_xor_b32": operator.xor,
    "s_lshl_b32": lambda a, b: a << (b & 31), "s_lshr_b32": lambda a, b: a >> (b & 31),
    "s_bfe_u32": lambda a, b: a >> (b & 31) & (1 << (b >> 16 & 127)) - 1}
# What these do to SCC is left unknown.
ARITHMETIC: dict[str, Callable[[int, int], int]] = {
    "s_add_u32": operator.add, "s_add_i32": operator.add, "s_addk_i32": operator.add,
    "s_sub_u32": operator.sub, "s_sub_i32": operator.sub, "s_max_u32": max, "s_min_u32": min}
# These leave SCC alone.
QUIET: dict[str, Callable[[int, int], int]] = {
    "s_mul_i32": operator.mul, "s_mulk_i32": operator.mul,
    "s_bfm_b32": lambda a, b: (1 << (a & 31)) - 1 << (b & 31),
    "s_pack_ll_b32_b16": lambda a, b: a & 0xffff | b << 16,
    "s_pack_hh_b32_b16": lambda a, b: a >> 16 | b & 0xffff0000}


def refuse(what: str) -> NoReturn:
    raise Failure(f"cannot follow {what} in RADV's code")


def registers(operand: str) -> list[str]:
    if span := re.fullmatch(r"s\[(\d+):(\d+)\]", operand):
        return [f"s{number}" for number in range(int(span[1]), int(span[2]) + 1)]
    if operand in ("vcc", "exec"):
        return [f"{operand}_lo", f"{operand}_hi"]
    return [operand] if re.fullmatch(r"s\d+|m0|(vcc|exec)_(lo|hi)", operand) else []


def signed(value: int, bits: int) -> int:
    return (value & (1 << bits) - 1 ^ 1 << bits - 1) - (1 << bits - 1)


class Wave:
    def __init__(self, is_vertex: bool, table: bytes):
        self.scalars: dict[str, Value] = {"s3": FULL_FIRST_WAVE} if is_vertex else {}
        self.scc: Value = "SCC at the start"
        self.table = struct.unpack(f"<{len(table) // 4}I", table)
        self.table_descriptor: Value | None = None
        # Vectors. A stage may not need the header, and the assembler may leave a gap.
        self.unread = {place // 4 for place, word in enumerate(self.table) if word} - {0}

    def read(self, operand: str) -> Value:
        if re.fullmatch(r"-?\d+|0x\w+|null", operand):
            return int(operand.replace("null", "0"), 0) & WORD
        return self.scalars.get(operand, operand)

    def forget(self, operand: str, origin: str) -> None:
        self.scalars.update(dict.fromkeys(registers(operand), origin))

    def load(self, name: str, target: str, base: str, *offsets: str) -> None:
        """The interpreter begins with a fetch, so the first buffer that it reads is its table."""
        source = self.read(registers(base)[0])
        parts = [self.read(offset.removeprefix("offset:")) for offset in offsets]
        self.forget(target, f"memory at {source} + {parts}")
        if not (name.startswith("s_buffer_") and self.table):
            return
        self.table_descriptor = self.table_descriptor or source
        if source == self.table_descriptor:
            first = sum(part if isinstance(part, int) else refuse(part) for part in parts) // 4
            for place, register in enumerate(registers(target), first):
                if place >= len(self.table):
                    refuse("a read beyond the code table")
                self.scalars[register] = self.table[place]
                self.unread.discard(place // 4)

    def compare(self, name: str, a: Value, b: Value) -> Value:
        if isinstance(a, str) or isinstance(b, str):
            return f"a comparison of {a} with {b}"
        if name.startswith("s_bitcmp"):
            return a >> (b & 31) & 1 == int(name.removeprefix("s_bitcmp")[0])
        _, kind, relation, sign = name.split("_")
        if sign == "i32":
            a, b = signed(a, 32), signed(b, 16 if kind == "cmpk" else 32)
        return int(COMPARISONS[relation](a, b))

    def calculate(self, name: str, target: str, a: Value, b: Value) -> None:
        result: Value = f"{name} of {target}"
        if isinstance(a, int) and isinstance(b, int):
            b = signed(b, 16) if name.endswith("k_i32") else b
            result = {**LOGIC, **ARITHMETIC, **QUIET}[name](a, b) & WORD
        self.scalars[target] = result
        if name not in QUIET:
            self.scc = result != 0 if name in LOGIC and isinstance(result, int) else name

    def execute(self, name: str, operands: list[str]) -> None:
        values = [self.read(operand) for operand in operands]
        if re.match(r"s_(buffer_)?load_", name):
            self.load(name, *operands)
        elif re.fullmatch(r"s_(cmpk?_\w\w_[iu]|bitcmp[01]_b)32", name):
            self.scc = self.compare(name, *values)
        elif name in LOGIC or name in ARITHMETIC or name in QUIET:
            self.calculate(name, operands[0], *values[-2:])
        elif name == "s_mov_b32":
            self.scalars[operands[0]] = values[1]
        elif name == "s_movk_i32":
            self.scalars[operands[0]] = signed(int(operands[1], 0), 16) & WORD
        elif name == "s_cselect_b32":
            self.scalars[operands[0]] = (self.scc if isinstance(self.scc, str)
                                         else values[1 if self.scc else 2])
        elif LAST_ROUND.fullmatch(" ".join([name, *operands])):
            self.forget(operands[0], name)
            self.scc = 0
        elif OPAQUE.fullmatch(name):
            self.forget(operands[0], name)
            self.scc = self.scc if name in ("s_mov_b64", "s_cselect_b64") else name
        elif not WITHOUT_EFFECT.fullmatch(name):
            refuse(name)

    def takes(self, branch: str) -> bool:
        if branch in ("s_branch", "s_cbranch_execz"):
            return branch == "s_branch"
        if branch not in ("s_cbranch_scc0", "s_cbranch_scc1"):
            refuse(branch)
        if isinstance(self.scc, str):
            refuse(f"a branch on {self.scc}")
        return self.scc == int(branch[-1])


def vector_arithmetic(disassembly: str, is_vertex: bool, table: bytes = b"") -> int:
    """`table` is the bytecode, if the shader is the interpreter."""
    lines = [line.partition(";")[0].replace(",", " ").split()
             for line in disassembly.replace("\t(then", "\trepeat (").splitlines()]
    labels = {words[0][:-1]: place for place, words in enumerate(lines) if words[0][-1] == ":"}
    wave, place, count = Wave(is_vertex, table), 0, 0
    for _ in range(MOST_INSTRUCTIONS):
        name, *operands = lines[place]
        place += 1
        if name in ("s_endpgm", "s_setpc_b64"):
            return refuse("a path that skips a part of the table") if wave.unread else count
        if name == "repeat":
            if lines[place - 2][0] != "s_nop":
                refuse(f"a repeated {lines[place - 2][0]}")
        elif name.startswith("v_"):
            count += 1
            for result in operands[:2 if "_co_" in name else 1]:
                wave.forget(result, name)
        elif "branch" in name:
            place = labels[operands[0]] if wave.takes(name) else place
        elif name[:-1] not in labels:
            wave.execute(name, operands)
    refuse("a loop without end")
