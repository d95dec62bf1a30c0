"""`./dev run`: a program on our DLL, in a Wine prefix of its own, with nothing put beside it."""
import argparse
import os
import shutil
import struct
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import build
import debian
import screenshot
import wine
import x11
from common import BUILD, Failure, locked

HOME = BUILD / "run"
MACHINES = {0x14c: "x32", 0x8664: "x64"}
SYSTEM_FOLDERS = {"x32": "syswow64", "x64": "system32"}
LONGEST_START = 120  # seconds until something is on the screen


def architecture_of(program: Path) -> str:
    try:
        with program.open("rb") as file:
            magic, offset = struct.unpack("<2s58xI", file.read(64))
            file.seek(offset)
            signature, machine = struct.unpack("<4sH", file.read(6))
            if (magic, signature) == (b"MZ", b"PE\0\0") and machine in MACHINES:
                return MACHINES[machine]
    except OSError as error:
        raise Failure(f"cannot read {program}: {error.strerror}") from None
    except struct.error:
        pass
    raise Failure(f"{program} is not a Windows program for x86 or x86-64")


def watch(process: subprocess.Popen[bytes], screen: Path, seconds: float) -> screenshot.Rows:
    """The last picture before the program ends or has been on the screen for that long."""
    picture: screenshot.Rows = []
    deadline = time.monotonic() + LONGEST_START
    while process.returncode is None and time.monotonic() < deadline:
        if latest := screenshot.capture(screen):
            if not picture:
                deadline = time.monotonic() + seconds
            picture = latest
        with suppress(subprocess.TimeoutExpired):
            process.wait(0.5)
    return picture


def run(args: argparse.Namespace) -> bool:
    program = args.program.absolute() if args.program else build.make("x64", "examples/demo.exe")
    architecture = architecture_of(program)
    if any(file.name.lower() == "d3d8.dll" for file in program.parent.iterdir()):
        print(f"dev: {program.parent} has a d3d8.dll of its own, which comes before ours",
              file=sys.stderr)
    debian.require(debian.RUNNING, debian.RUNNING_32 if architecture == "x32" else {})
    dll = build.distribute(architecture)
    headless = not os.environ.get("DISPLAY")

    server = x11.one_monitor if headless else None
    with locked(HOME), wine.desktop(server, prefix=HOME / "prefix") as desktop:
        command = [*desktop.command(architecture, [], program), *args.arguments]
        installed = HOME / "prefix/drive_c/windows" / SYSTEM_FOLDERS[architecture] / dll.name
        installed.unlink(missing_ok=True)  # a link to Wine's own
        shutil.copy(dll, installed)
        env = {**desktop.using(builtin=False), "OCTAVO_LOG_FOLDER": f"Z:{HOME}"}
        print(f"The log is {HOME / 'octavo.log'}", flush=True)
        with subprocess.Popen(command, cwd=program.parent, env=env) as process:
            try:
                if not headless:
                    return process.wait() == 0
                picture = watch(process, desktop.folder / "Xvfb_screen0", args.seconds)
                status = process.poll()
            finally:
                process.kill()
    if picture:
        (HOME / "screenshot.png").write_bytes(screenshot.png(picture))
    print(f"There is no display, so here is a screenshot: {HOME / 'screenshot.png'}" if picture
          else "Nothing appeared on the screen")
    return status == 0 or (status is None and bool(picture))


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--seconds", type=float, default=10,
                        help="with no display: how long to run before the screenshot")
    parser.add_argument("program", nargs="?", type=Path, metavar="PROGRAM.exe")
    parser.add_argument("arguments", nargs=argparse.REMAINDER, metavar="ARGS")
