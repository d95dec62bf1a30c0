"""The packages that each command needs, and how they are got."""
import functools
import os
import platform
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from common import CACHE, Failure, locked, output_of

# Each package, with a command or a file that shows it is there.
Needs = dict[str, str]

BUILDING: Needs = {
    "meson": "meson",
    "ninja-build": "ninja",
    "gcc-mingw-w64-i686-win32": "i686-w64-mingw32-gcc",
    "gcc-mingw-w64-x86-64-win32": "x86_64-w64-mingw32-gcc",
    "glslang-tools": "glslangValidator",
    "spirv-tools": "spirv-opt",
    "spirv-headers": "/usr/include/spirv/unified1/spirv.h",
    "libvulkan-dev": "/usr/include/vulkan/vulkan.h",
    "libvulkan-volk-dev": "/usr/include/volk.c",
    "libxxhash-dev": "/usr/include/xxhash.h",
    "libstb-dev": "/usr/include/stb/stb_image.h",
    "libz-mingw-w64-dev": "/usr/i686-w64-mingw32/lib/libz.a",
    "fonts-roboto-unhinted": "/usr/share/fonts/truetype/roboto/unhinted/RobotoTTF",
    "libharfbuzz-bin": "hb-subset",
}
RUNNING: Needs = {
    "wine": "wine",
    "wine64": "wine",
    "mesa-vulkan-drivers": "/usr/share/vulkan/icd.d/lvp_icd.x86_64.json",
    "xvfb": "Xvfb",
    "openbox": "openbox",
    "x11-xserver-utils": "xrandr",
    "libxi6": "xrandr",  # without it Wine cannot confine the pointer
}
RUNNING_32: Needs = {
    "wine32:i386": "wine",
    "mesa-vulkan-drivers:i386": "/usr/share/vulkan/icd.d/lvp_icd.i686.json",
    "libxrandr2:i386": "xrandr",
    "libxi6:i386": "xrandr",
}
ACTING: Needs = {
    "gcc": "cc",
    "libc6-dev": "/usr/include/stdio.h",
    "vulkan-validationlayers":
        "/usr/share/vulkan/explicit_layer.d/VkLayer_khronos_validation.json",
}
ACTING_32: Needs = {
    "gcc-multilib": "cc",
    "vulkan-validationlayers:i386": ACTING["vulkan-validationlayers"],
}
SANITIZING: Needs = {
    "clang": "clang",
    "libclang-rt-dev": "clang",
    "llvm": "llvm-symbolizer",
    "g++": "g++",
    "zlib1g-dev": "/usr/include/zlib.h",
}
SWIFTSHADER: Needs = {"chromium-common": "/usr/lib/chromium/vk_swiftshader_icd.json"}
TWO_MONITORS: Needs = {
    "xserver-xorg-core": "/usr/lib/xorg/Xorg",
    "xserver-xorg-video-dummy": "/usr/lib/xorg/modules/drivers/dummy_drv.so",
}
BOOTSTRAPPING: Needs = {"debootstrap": "/usr/sbin/debootstrap"}
HASHING: Needs = {"b3sum": "b3sum"}
OPENGL: Needs = {"libgl1": "wine", "libgl1-mesa-dri": "wine"}
LINTING: Needs = {name: name for name in
                  ("git", "clang-format", "clang-tidy", "shellcheck", "flake8", "mypy")}


def is_debian_12() -> bool:
    try:
        return platform.freedesktop_os_release().get("VERSION_CODENAME") == "bookworm"
    except OSError:
        return False


def not_installed(packages: tuple[str, ...]) -> list[str]:
    listing = subprocess.run(
        ["dpkg-query", "-W", "-f", "${db:Status-Status} ${Package}:${Architecture}\n", *packages],
        capture_output=True, text=True).stdout
    installed = {line.split()[1].removesuffix(":amd64").removesuffix(":all")
                 for line in listing.splitlines() if line.startswith("installed ")}
    return [name for name in packages if name not in installed]


def as_root(*command: str) -> None:
    sudo = ["sudo"] if os.geteuid() else []
    if sudo and not shutil.which("sudo"):
        raise Failure("there is no sudo here; as root, run: " + " ".join(command))
    if subprocess.call([*sudo, "env", "DEBIAN_FRONTEND=noninteractive", *command],
                       stdout=sys.stderr):
        raise Failure(" ".join(command) + " failed")


@functools.cache
def update_lists(with_32_bits: bool) -> None:
    if with_32_bits:
        as_root("dpkg", "--add-architecture", "i386")
    as_root("apt-get", "-qq", "update")


@functools.cache
def install(packages: tuple[str, ...]) -> None:
    if not not_installed(packages):
        return
    with locked(CACHE / "apt"):  # another run may be installing the same
        if missing := not_installed(packages):
            print("Installing", *missing, file=sys.stderr)
            update_lists(any(name.endswith(":i386") for name in missing))
            as_root("apt-get", "-qq", "install", "--no-install-recommends", *missing)


def require(*groups: Needs) -> None:
    """Installs what is lacking on Debian 12, and names it on any other system."""
    needs = {name: sign for group in groups for name, sign in group.items()}
    if not is_debian_12():
        missing = [name for name, sign in needs.items()
                   if not (Path(sign).exists() if "/" in sign else shutil.which(sign))]
        if missing:
            raise Failure("please install what Debian calls: " + " ".join(missing))
    else:
        install(tuple(needs))


def unpacked(suite: str, package: str, *companions: str) -> Path:
    """Packages of another Debian suite, unpacked into the cache. Nothing is installed."""
    folder = CACHE / f"{suite}-{package}"
    with locked(folder):
        if not folder.exists():
            if not is_debian_12():
                names = " ".join((package, *companions))
                raise Failure(f"please unpack Debian's {names} ({suite}) into {folder}")
            with tempfile.TemporaryDirectory(dir=CACHE) as work:
                output_of([Path(__file__).with_name("debian-package"), suite, f"{work}/new",
                           package, *companions])
                Path(work, "new").rename(folder)
    return folder
