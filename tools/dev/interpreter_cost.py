"""The vector arithmetic that the interpreter executes, beside that of the specialised shaders."""
import re
import struct
from collections.abc import Callable, Iterator
from pathlib import Path

import build
import debian
from common import Failure, output_of
from radv_walk import vector_arithmetic

# RADV adds culling to specialised vertex shaders only, and it would flatter the interpreter.
VARIABLES = {"RADV_DEBUG": "shaders,nonggc", "MESA_SHADER_CACHE_DISABLE": "true"}
CARDS_WITHOUT_DISASSEMBLER = ("pitcairn",)
STAGES = {"vert": "vertex", "frag": "pixel"}
# By the value of the option `interpreter`.
MODULES = {"always": {"vert": "interpreter", "frag": "interpreter_indexing"},
           "quick": {"vert": "interpreter_quick", "frag": "interpreter_quick"}}

# Runs a scene on this checkout's DLL with these options, and gives its folder and its output.
Runner = Callable[[str, str], tuple[Path, str]]


def disassembly(output: str, module: Path) -> str:
    """RADV heads each shader with the BLAKE3 of its SPIR-V."""
    digest = bytes.fromhex(output_of(["b3sum", "--no-names", module]))
    heading = ", ".join(f"0x{word:08x}" for word in struct.unpack("<8I", digest))
    found = re.search(rf"^source_blake3: {{{heading}}}$.*?^disasm:\n(.*?)\n\n", output, re.M | re.S)
    if not found or not found[1].startswith("BB0:"):
        raise Failure(f"RADV printed no disassembly of {module.name}")
    return found[1]


def interpreter_code(run: Runner, scene: str, form: str) -> dict[str, str]:
    _, output = run(scene, f"interpreter={form}")
    folder = build.configured("x32")
    return {stage: disassembly(output, next(folder.glob(f"translator/*/{name}.{stage}.h.spv")))
            for stage, name in MODULES[form].items()}


def programs(folder: Path, output: str, stage: str) -> Iterator[tuple[str, str, bytes]]:
    """The name, specialised code and bytecode of each."""
    tables = sorted(folder.glob(f"octavo-shaders/*.{stage}.code"))
    if not tables:
        raise Failure("the scene left no bytecode")
    for table in tables:
        text = disassembly(output, table.with_suffix(".spv"))
        yield table.name.removeprefix("program-")[:8], text, table.read_bytes()


def report(run: Runner, scenes: list[str]) -> None:
    debian.require(debian.HASHING)
    forms = [interpreter_code(run, scenes[0], form) for form in MODULES]
    print("vector arithmetic that one wave executes")
    print(f"{'scene':10} {'stage':6} {'program':8} specialised {'interpreter':>13} {'quick':>13}")
    for scene in scenes:
        folder, output = run(scene, "interpreter=never;dump_shaders=on")
        for stage, title in STAGES.items():
            for name, text, table in programs(folder, output, stage):
                own = vector_arithmetic(text, stage == "vert")
                counts = (vector_arithmetic(form[stage], stage == "vert", table) for form in forms)
                print(f"{scene:10} {title:6} {name} {own:11}",
                      *(f"{count:6} {count / own:5.1f}x" for count in counts), flush=True)
