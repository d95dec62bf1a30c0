"""The d3d8.dll that ours is compared with, by the names that `./dev bench --help` lists."""
import gzip
import shutil
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

import build
import debian
from common import CACHE, ROOT, Failure, locked, output_of
from launch import architecture_of

DXVK_SUITES = {"dxvk": "trixie", "dxvk3": "sid"}


@dataclass(frozen=True)
class Dll:
    name: str
    files: list[Path]  # none for Wine's own
    architecture: str
    variables: dict[str, str] = field(default_factory=dict)


def dxvk(name: str, architecture: str) -> list[Path]:
    """Its d3d8.dll, and the d3d9.dll that that runs on."""
    package = {"x32": "dxvk-wine32:i386", "x64": "dxvk-wine64"}[architecture]
    folder = debian.unpacked(DXVK_SUITES[name], package)
    with gzip.open(next(folder.glob("usr/share/doc/*/changelog.Debian.gz")), "rt") as changes:
        print(f"{name} is Debian's DXVK {changes.readline().split()[1].strip('()')}")
    files = [folder / "d3d8.dll", folder / "d3d9.dll"]
    for file in files:
        if not file.exists():
            shutil.copy(next(folder.glob(f"usr/lib/dxvk/*/{file.name}.so")), file)
    return files


def ours_at(revision: str, architecture: str) -> Path:
    """Built by that commit's own tools, and kept."""
    commit = output_of(["git", "rev-parse", "--verify", f"{revision}^{{commit}}"], cwd=ROOT).strip()
    dll = CACHE / f"octavo-{commit}-{architecture}" / "d3d8.dll"
    with locked(dll.parent):
        if not dll.exists():
            with tempfile.TemporaryDirectory() as work:
                output_of(["git", "archive", "-o", f"{work}/sources.tar", commit], cwd=ROOT)
                shutil.unpack_archive(f"{work}/sources.tar", work)
                output_of(["sh", f"{work}/dev", "build", architecture])
                dll.parent.mkdir(exist_ok=True)
                shutil.move(f"{work}/dist/{architecture}/d3d8.dll", dll)
    return dll


def find_dll(text: str, architecture: str) -> Dll:
    """`architecture` holds wherever the text leaves it open."""
    if text.startswith("ours+"):
        return Dll(text, [build.distribute(architecture)], architecture,
                   {"OCTAVO_CONFIG": text.removeprefix("ours+")})
    name, _, folder = text.partition("=")
    if folder:
        return Dll(name, list(Path(folder).glob("*.dll")),
                   architecture_of(Path(folder, "d3d8.dll")))
    if text in ("ours", "ours32"):
        architecture = "x32" if text == "ours32" else architecture
        return Dll(text, [build.distribute(architecture)], architecture)
    if text.startswith("ours@"):
        return Dll(text, [ours_at(text.removeprefix("ours@"), architecture)], architecture)
    if text in DXVK_SUITES:
        return Dll(text, dxvk(text, architecture), architecture)
    if text == "nothing":
        return Dll(text, [build.make(architecture, "tools/d3d8.dll")], architecture)
    if text == "wined3d":
        debian.require(debian.OPENGL)
        return Dll(text, [], architecture)
    raise Failure(f"'{text}' is none of the DLLs that ./dev bench --help lists")
