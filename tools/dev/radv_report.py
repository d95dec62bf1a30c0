"""What RADV says of the shaders that it has compiled and of the images that it has laid out."""
import re
from collections import Counter

VARIABLES = {"RADV_DEBUG": "shaderstats,img", "MESA_SHADER_CACHE_DISABLE": "true"}
STATISTICS = ("VALU", "VMEM", "SMEM", "VGPRs", "Scratch size")
COMPRESSION = ("DCC", "HTile", "FMask")
TARGET_SIZE = "width=640, height=480"


def largest_shaders(output: str) -> list[str]:
    largest: dict[str, dict[str, int]] = {}
    blocks = re.findall(r"^(\w+) Shader.*:\n\*+ SHADER STATS \*+\n([^*]*)", output, re.M)
    for stage, block in blocks:
        figures = {name: int(value) for name, value in re.findall(r"^(.+): (\d+)$", block, re.M)}
        if not figures.keys() >= set(STATISTICS):  # another thread's report has cut into it
            continue
        largest[stage] = max(figures, largest.get(stage, figures), key=lambda each: each["VALU"])
    return [f"largest {stage.lower()} shader: " + ", ".join(f"{name} {figures[name]}"
                                                            for name in STATISTICS)
            for stage, figures in largest.items()]


def targets(output: str) -> list[str]:
    kinds = Counter(
        (re.findall(r"PIPE_FORMAT_(\w+)", block)[0],
         " and ".join(name for name in COMPRESSION if f"{name}:" in block) or "no compression")
        for block in re.findall(r"^Image:\n((?:  .*\n)+)", output, re.M) if TARGET_SIZE in block)
    return [f"{count} of the screen's size in {format}, with {compression}"
            for (format, compression), count in kinds.items()]


def summary(output: str) -> list[str]:
    return [*largest_shaders(output), *targets(output)]
