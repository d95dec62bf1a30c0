"""X servers that show nothing, each with several modes and a window manager."""
import os
import subprocess
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path

import debian
from common import Command, Failure, output_of

# Given a folder for its files, a server yields the name of its display.
Server = Callable[[Path], AbstractContextManager[str]]

PRIVATE = ("-displayfd", "1", "-noreset", "-nocursor", "-nolisten", "tcp")
MODES = ((640, 480), (800, 600), (1024, 768))
DUMMY_CARD = """
Section "ServerFlags"
    Option "AutoAddDevices" "false"
    Option "AutoAddGPU" "false"
EndSection
Section "Device"
    Identifier "dummy"
    Driver "dummy"
    VideoRam 32768
EndSection
"""


@contextmanager
def started(command: Command, env: dict[str, str]) -> Iterator[str]:
    """Runs a program in the background, and yields the line by which it says that it is ready."""
    with subprocess.Popen(command, env=env, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                          stderr=subprocess.DEVNULL) as process:
        try:
            line = process.stdout.readline() if process.stdout else b""
            if not line:
                raise Failure(f"{command[0]} did not start")
            yield line.decode().strip()
        finally:
            process.terminate()


@contextmanager
def managed(server: Command, layout: list[list[str]]) -> Iterator[str]:
    """`layout` holds the arguments of each call of xrandr."""
    env = dict(os.environ)
    with started([*server, *PRIVATE], env) as number:
        env["DISPLAY"] = ":" + number
        for arguments in layout:
            output_of(["xrandr", *arguments], env=env)
        with started(["openbox", "--sm-disable", "--startup", "echo ready"], env):
            yield env["DISPLAY"]


def one_monitor(folder: Path) -> AbstractContextManager[str]:
    """Its screen is the file Xvfb_screen0."""
    layout = []
    for width, height in MODES:
        name, clock = f"{width}x{height}", width * height * 60 / 1e6
        timings = [str(number) for number in (clock, *[width] * 4, *[height] * 4)]
        layout += [["--newmode", name, *timings], ["--addmode", "screen", name]]
    return managed(["Xvfb", "-screen", "0", "1280x1024x24", "-fbdir", folder], layout)


def two_monitors(folder: Path) -> AbstractContextManager[str]:
    """Xvfb has only one output, so this is Xorg with the driver that needs no hardware."""
    (folder / "xorg.conf").write_text(DUMMY_CARD)
    layout = [["--addmode", "DUMMY1", "800x600"],
              ["--output", "DUMMY0", "--mode", "1024x768", "--primary",
               "--output", "DUMMY1", "--mode", "800x600", "--right-of", "DUMMY0"],
              ["--query"]]  # which makes the server see that it is connected
    return managed([debian.TWO_MONITORS["xserver-xorg-core"], "-config", folder / "xorg.conf",
                    "-configdir", folder, "-logfile", folder / "xorg.log"], layout)
