"""Holds includes to the order of folders that docs/architecture.md draws."""
import re
from collections.abc import Iterator
from pathlib import Path, PurePosixPath

from common import ROOT

Order = dict[str, list[str]]  # each layer's folders, from the top down

INCLUDE = re.compile(r'^\s*#\s*include\s+["<](.+)[">]', re.MULTILINE)
# What a layer may not include, though the compiler would find it.
FOREIGN = {
    "translator": r"windows\.h|d3d8|vulkan|volk|gpu[_.]",
    "vk": "d3d8",
    "base": "d3d8|vulkan|volk|gpu[_.]",
}


def drawn_order(page: str) -> Order:
    order: Order = {}
    for layer, rows in re.findall(r"^(\w+)/\n((?:  \w+/ .*\n)+)", page, re.MULTILINE):
        order[layer] = re.findall(r"^  (\w+)/", rows, re.MULTILINE)
    return order


def faults(order: Order, path: PurePosixPath, text: str) -> Iterator[str]:
    layer, folder = path.parts[0], path.parent.name
    folders = order.get(layer, [])
    if folders and folder not in folders:
        yield "its folder is missing from the order in docs/architecture.md"
        return
    above = folders[:folders.index(folder)] if folders else []
    for header in INCLUDE.findall(text):
        if layer in FOREIGN and re.match(FOREIGN[layer], header):
            yield f"{layer}/ may not include {header}"
        elif (folders or layer in FOREIGN) and ".." in header:
            yield f"{header} is not named from the top of its layer"
        elif header.partition("/")[0] in above:
            yield f"{header} lies above {folder}/"
        elif layer == "d3d8" and includes_device(header):
            yield f"only device/ may see struct device, which {header} shows"


def includes_device(header: str) -> bool:
    path = ROOT / "d3d8" / header
    if not header.startswith("device/") or not path.exists():
        return False
    return path.name == "device.h" or any(includes_device(f"device/{name}")
                                          for name in INCLUDE.findall(path.read_text()))


def check(files: list[Path]) -> bool:
    order = drawn_order((ROOT / "docs/architecture.md").read_text())
    found = [f"{file}: {fault}" for file in files
             for fault in faults(order, PurePosixPath(file.relative_to(ROOT)), file.read_text())]
    for line in found:
        print(line)
    return bool(order) and not found
