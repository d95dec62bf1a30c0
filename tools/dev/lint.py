"""`./dev lint` and `./dev format`."""
import hashlib
import json
import shlex
import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import build
import debian
import include_order
from common import BUILD, CORES, ROOT, Command, Failure, output_of

# Flags that clang does not know, or that would make it write files.
DROPPED_FLAGS = ("-fsanitize", "-fno-sanitize", "-MD", "-c", "-fpch")
DROPPED_WITH_VALUE = ("-MQ", "-MF", "-o", "-include")
# The definitions keep out large headers that nothing here uses, which clang-tidy would check too.
WINDOWS_FLAGS = ["--target=x86_64-w64-mingw32", "--sysroot=/usr", "-D__X86INTRIN_H",
                 "-D__urlmon_h__", "-DIBindStatusCallback=void", "-D__propidl_h__"]
TIDY_PASSES = BUILD / "tidy-passes"


def project_files(paths: list[Path]) -> list[Path]:
    listing = output_of(["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard",
                         "--", *(path.resolve() for path in paths)], cwd=ROOT)
    files = sorted({ROOT / name for name in listing.split("\0") if (ROOT / name).is_file()})
    if not files:
        raise Failure("no file of the project is among those named")
    return files


def c_files(files: list[Path]) -> list[Path]:
    return [file for file in files if file.suffix in (".c", ".h")]


def is_shell(file: Path) -> bool:
    with file.open("rb") as stream:
        return stream.readline(80).strip() in (b"#!/bin/sh", b"#!/bin/bash")


def compile_flags(flavour: str) -> dict[Path, tuple[Path, list[str]]]:
    """For each source of a build: the folder that it is compiled in, and clang's flags."""
    folder = BUILD / flavour
    for target in build.targets(flavour):
        if target.endswith(".h"):
            build.make(flavour, target)
    sources = {}
    for entry in reversed(json.loads((folder / "compile_commands.json").read_text())):
        flags = [] if flavour == "native" else [*WINDOWS_FLAGS]
        words = iter(shlex.split(entry["command"])[1:])
        for word in words:
            if word in DROPPED_WITH_VALUE:
                next(words)
            elif not word.startswith(DROPPED_FLAGS) and word != entry["file"]:
                flags.append(word)
        sources[(folder / entry["file"]).resolve()] = folder, flags
    return sources


def passes(command: Command, cwd: Path = ROOT) -> bool:
    result = subprocess.run(command, cwd=cwd, text=True, errors="replace", capture_output=True)
    if result.returncode:
        print(result.stdout + result.stderr, end="", flush=True)
    return not result.returncode


def own_includes(source: Path, folders: list[Path]) -> set[Path]:
    """The file, and the project's headers that it reaches."""
    found, unread = {source}, [source]
    while unread:
        file = unread.pop()
        for name in include_order.INCLUDE.findall(file.read_text()):
            places = (path for place in (file.parent, *folders) if (path := place / name).is_file())
            header = next(places, source).resolve()
            unread += {header} - found
            found.add(header)
    return found


def tidy(source: Path, folder: Path, flags: list[str]) -> bool:
    """A source that passed is not checked again until it, a header or the rules change."""
    folders = [folder / flag[2:] for flag in flags if flag.startswith("-I")]
    inputs = [ROOT / ".clang-tidy", *sorted(own_includes(source, folders))]
    text = b"".join(file.read_bytes() for file in inputs) + " ".join(flags).encode()
    stamp = TIDY_PASSES / hashlib.sha256(text).hexdigest()
    if stamp.exists():
        return True
    if not passes(["clang-tidy", "--quiet", source, "--", *flags, "-fno-color-diagnostics",
                   "-fno-caret-diagnostics"], folder):
        return False
    stamp.touch()
    return True


def tidy_all(sources: list[Path]) -> bool:
    # Portable code is checked natively, where there is no windows.h to parse.
    known = {**compile_flags("checked"), **compile_flags("native")}
    for source in sources:
        if source not in known:
            print(f"{source}: no meson.build names it")
    TIDY_PASSES.mkdir(exist_ok=True)
    with ThreadPoolExecutor(CORES) as pool:
        return all(list(pool.map(lambda file: file in known and tidy(file, *known[file]), sources)))


def lint(paths: list[Path]) -> bool:
    debian.require(debian.LINTING)
    files = project_files(paths)
    python = [file for file in files if file.suffix == ".py"]
    checks: list[tuple[Command, list[Path]]] = [
        (["clang-format", "--dry-run", "--Werror"], c_files(files)),
        (["shellcheck"], [file for file in files if is_shell(file)]),
        (["flake8"], python),
        (["mypy"], [file for file in python if not file.is_relative_to(ROOT / "tests")]),
    ]
    verdicts = [passes([*command, *chosen]) for command, chosen in checks if chosen]
    verdicts.append(include_order.check(c_files(files)))
    if sources := [file for file in files if file.suffix == ".c"]:
        verdicts.append(tidy_all(sources))
    print(f"lint: {len(files)} files,", "clean" if all(verdicts) else "with faults")
    return all(verdicts)


def reformat(paths: list[Path]) -> bool:
    debian.require(debian.LINTING)
    files = c_files(project_files(paths))
    return not files or passes(["clang-format", "-i", *files])
