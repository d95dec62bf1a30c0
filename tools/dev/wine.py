"""A private X server and Wine prefix, so that runs disturb neither each other nor the user."""
import ctypes
import functools
import os
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path

import debian
import mock_gpu
import x11
from common import CACHE, ROOT, Command, Failure, locked, output_of

ACTING = ROOT / "tools" / "gpu" / "acting"
LAVAPIPE = {"x32": "/usr/share/vulkan/icd.d/lvp_icd.i686.json",
            "x64": "/usr/share/vulkan/icd.d/lvp_icd.x86_64.json"}
LAVAPIPE_OF_DEBIAN_13 = "/usr/share/vulkan/icd.d/lvp_icd.json"
SWIFTSHADER = debian.SWIFTSHADER["chromium-common"]
NO_DIALOGS = "mscoree,mshtml,winemenubuilder.exe,winedbg.exe="
LIBRARIES_32 = Path("/usr/lib/i386-linux-gnu/wine/i386-windows")
ASK_PERSONALITY, ADDR_NO_RANDOMIZE = 0xffffffff, 0x40000


def program(debian_name: str, usual_name: str) -> str:
    """Debian's wrappers pick the 32-bit programs, which not every kernel can run."""
    path = Path("/usr/lib/wine", debian_name)
    return str(path) if path.exists() else usual_name


LOADER_64 = program("wine64", "wine")
LOADER_32 = program("wine", "wine")
SERVER = program("wineserver64", "wineserver")


@dataclass(frozen=True)
class System:
    """Where Wine and the drivers are installed."""
    enter: tuple[str | Path, ...] = ()  # runs a command there
    is_wow64: bool = False  # a 32-bit program runs in a 64-bit process


HOST = System()
DEBIAN_13 = System((Path(__file__).with_name("debian-13"),))
DEBIAN_13_WOW64 = System((*DEBIAN_13.enter, "--wow64"), is_wow64=True)


@functools.cache
def runs_32_bit() -> bool:
    try:
        return subprocess.run([LOADER_32, "--version"], capture_output=True).returncode == 0
    except OSError:
        return False


def loader(architecture: str) -> Command:
    if architecture == "x64":
        return [LOADER_64]
    debian.require(debian.RUNNING_32)
    if runs_32_bit():
        return [LOADER_32]
    # Debian 12's own QEMU takes over a minute to start Wine.
    qemu = debian.unpacked("bookworm-backports", "qemu-user") / "usr/bin/qemu-i386"
    # Only lavapipe works under it, and the other drivers keep Vulkan from starting.
    script = 'VK_ICD_FILENAMES=${VK_ICD_FILENAMES:-$0} WINELOADERNOEXEC=1 exec "$@"'
    return ["sh", "-c", script, LAVAPIPE["x32"], qemu, LOADER_32]


def keep_heaps_in_place() -> None:
    """For all that this thread starts from now on. Linux puts the heap of Debian's wine64 anywhere
    in a gigabyte, and so now and then on 0x7ffe0000, without which Wine does not start."""
    personality = ctypes.CDLL(None).personality
    personality.argtypes = [ctypes.c_ulong]
    if personality(personality(ASK_PERSONALITY) | ADDR_NO_RANDOMIZE) < 0:
        print("Addresses stay random here, so Wine may fail to start once in some thousand times")


def quietly(command: Command, env: dict[str, str]) -> int:
    """Wine's services inherit pipes and keep them open, so they are given none."""
    return subprocess.call(command, env=env, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL,
                           stderr=subprocess.DEVNULL)


def environment(prefix: Path) -> dict[str, str]:
    return {"WINEDEBUG": "-all", **os.environ, "WINEPREFIX": str(prefix), "WINESERVER": SERVER,
            "WINEDLLOVERRIDES": NO_DIALOGS}


def prepare(system: System) -> None:
    if system == HOST:
        return
    if os.geteuid() or not runs_32_bit():
        raise Failure("Wine 10 is run in a Debian 13 root, which takes the root user and a kernel "
                      "that runs 32-bit programs")
    debian.require(debian.BOOTSTRAPPING)
    with locked(CACHE / "debian-13"):
        if subprocess.call([*DEBIAN_13.enter, "true"]):
            raise Failure("the Debian 13 root could not be made")


@functools.cache
def template_prefix(system: System) -> Path:
    """Making a prefix takes long, so it is done once for each version of Wine."""
    prepare(system)
    prefix = CACHE / output_of([*system.enter, LOADER_64, "--version"]).split()[0]
    with locked(prefix):
        if not (prefix / "ready").exists():
            shutil.rmtree(prefix, ignore_errors=True)
            env = environment(prefix)
            env.pop("DISPLAY", None)
            if quietly([*system.enter, LOADER_64, "wineboot", "-i"], env):
                raise Failure(f"Wine could not make a prefix in {prefix}")
            quietly([*system.enter, SERVER, "-w"], env)
            (prefix / "ready").touch()
    return prefix


def link_or_copy(source: str, target: str) -> None:
    if "/drive_c/windows/" in source and not source.endswith(".ini"):
        os.symlink(source, target)
    else:
        shutil.copy2(source, target)


def copy_prefix(prefix: Path, system: System = HOST) -> None:
    """Has its own registry and folders, with links to the template's many large libraries."""
    template = template_prefix(system)
    shutil.copytree(template, prefix, symlinks=True, copy_function=link_or_copy)


def link_32_bit_libraries(prefix: Path) -> None:
    """Wine leaves them out of a prefix if it could not run its 32-bit half at the time."""
    folder = prefix / "drive_c/windows/syswow64"
    folder.mkdir(exist_ok=True)
    for library in LIBRARIES_32.glob("*"):
        if not os.path.lexists(folder / library.name):
            (folder / library.name).symlink_to(library)


@dataclass(eq=False)
class Desktop:
    folder: Path
    env: dict[str, str]
    system: System

    def place(self, *files: Path) -> Path:
        """A new folder that holds copies of these files."""
        folder = Path(tempfile.mkdtemp(dir=self.folder))
        for file in files:
            shutil.copy(file, folder)
        return folder

    def command(self, architecture: str, roles: list[str], executable: Path,
                card: str = "") -> Command:
        """Runs a Windows program, with the Vulkan driver in the roles of tools/gpu/acting.
        With a card, the driver is that card's, over a mock kernel driver."""
        if self.system.is_wow64:
            architecture = "x64"
        bits = ["--32"] if architecture == "x32" else []
        acting: Command = [ACTING, *bits, ",".join(roles)] if roles else []
        driver = mock_gpu.command(card, installed=self.system != HOST) if card else []
        command = [*acting, *self.system.enter, *driver, *loader(architecture), executable]
        if architecture == "x32" and self.system == HOST:
            link_32_bit_libraries(Path(self.env["WINEPREFIX"]))
        return command

    def using(self, builtin: bool) -> dict[str, str]:
        """The environment for Wine's own d3d8.dll, or for the one beside the program."""
        choice = "b" if builtin else "n"
        overrides = f"d3d8={choice};d3d9={choice},b;vulkan-1=n,b"
        return {**self.env, "WINEDLLOVERRIDES": f"{NO_DIALOGS};{overrides}",
                "DXVK_LOG_LEVEL": "none"}


@contextmanager
def desktop(server: x11.Server | None = x11.one_monitor, prefix: Path | None = None,
            system: System = HOST) -> Iterator[Desktop]:
    """Without a server it is on the user's display. A named prefix is made if need be, and kept."""
    debian.require(debian.RUNNING)
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="octavo-")))
        prefix = prefix or folder / "prefix"
        if not prefix.exists():
            copy_prefix(prefix, system)
        env = environment(prefix)
        if server:
            env["DISPLAY"] = stack.enter_context(server(folder))
        quietly([*system.enter, SERVER, "-p"], env)
        stack.callback(quietly, [*system.enter, SERVER, "-w"], env)
        stack.callback(quietly, [*system.enter, SERVER, "-k"], env)
        # Started now, Wine's services inherit no test's environment or output.
        quietly([*system.enter, LOADER_64, "cmd", "/c", "exit"], env)
        yield Desktop(folder, env, system)
