"""The meson build folders, and `./dev build`."""
import functools
import os
import shutil
from pathlib import Path

import debian
from common import BUILD, CORES, DIST, ROOT, Failure, locked, output_of

TOOL_PREFIX = {"x32": "i686-w64-mingw32-", "x64": "x86_64-w64-mingw32-"}
CHECKED = ["-Doptimization=1", "-Ddebug=true", "-Db_lto=false", "-Db_ndebug=false"]


def cross(architecture: str) -> list[str]:
    return ["--cross-file", str(ROOT / "tools" / "cross" / f"{architecture}.ini")]


FLAVOURS = {
    "x32": [*cross("x32"), "-Ddebug=true"],
    "x64": [*cross("x64"), "-Ddebug=true"],
    "checked": [*cross("x64"), *CHECKED, "-Dtrap_undefined=true"],
    "native": ["--native-file", str(ROOT / "tools" / "cross" / "sanitizers.ini"), *CHECKED],
}


def configured(flavour: str) -> Path:
    debian.require(debian.BUILDING, debian.SANITIZING if flavour == "native" else {})
    folder = BUILD / flavour
    with locked(folder):
        if not (folder / "build.ninja").exists():
            output_of(["meson", "setup", *FLAVOURS[flavour], "-Dtests=true", folder, ROOT])
    return folder


@functools.cache
def make(flavour: str, target: str) -> Path:
    """Builds one target, named by its path in the build folder, and returns that path."""
    folder = configured(flavour)
    with locked(folder):
        try:
            output_of(["ninja", "--quiet", "-C", folder, "-j", str(CORES), "-k", "10", target])
        except Failure as failure:
            # The compilers' command lines would bury their messages.
            lines = (line for line in str(failure).splitlines() if " -MQ " not in line)
            raise Failure("\n".join(line[:400] for line in lines)) from None
    return folder / target


def targets(flavour: str) -> list[str]:
    folder = make(flavour, "build.ninja").parent
    listing = output_of(["ninja", "-C", folder, "-t", "targets", "all"])
    return [line.split(": ")[0] for line in listing.splitlines()]


def dll(flavour: str) -> Path:
    return make(flavour, "d3d8/d3d8.dll")


@functools.cache
def distribute(architecture: str) -> Path:
    """Puts the optimised DLL into dist/, stripped. Its twin in build/ keeps the symbols."""
    target = DIST / architecture / "d3d8.dll"
    target.parent.mkdir(parents=True, exist_ok=True)
    stripped = BUILD / architecture / "stripped.dll"
    output_of([TOOL_PREFIX[architecture] + "strip", "-o", stripped, dll(architecture)],
              env={**os.environ, "SOURCE_DATE_EPOCH": "0"})  # or it stamps in the time
    shutil.move(stripped, target)
    return target
