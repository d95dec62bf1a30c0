"""Mesa's drivers for real cards, over a mock kernel driver.

Features, formats, memory types, the compiler and command recording are the real ones. Nothing
executes: fences signal at once, and every read-back is zero.
"""
import functools
from pathlib import Path

import debian
from common import Command

RADV_CARDS = ("pitcairn", "polaris10", "vega10", "navi21", "vangogh", "navi31")
NVK_CARDS = ("nv160", "nv170")  # Debian 12's backport has no NVK
CARDS = (*RADV_CARDS, *NVK_CARDS)
PACKAGES = ("mesa-drm-shim", "mesa-vulkan-drivers", "libdrm2", "libdrm-amdgpu1")


@functools.cache
def backport() -> Path:
    """Debian 12's own Mesa has no mock."""
    return debian.unpacked("bookworm-backports", *PACKAGES, *(f"{name}:i386" for name in PACKAGES))


def libraries(usr: Path) -> str:
    return f"{usr}/lib/x86_64-linux-gnu:{usr}/lib/i386-linux-gnu"


def backported_lavapipe() -> dict[str, str]:
    """The environment for a lavapipe that has descriptor indexing, which Debian 12's own lacks."""
    usr = backport() / "usr"
    return {"LD_LIBRARY_PATH": libraries(usr),
            "VK_ICD_FILENAMES": f"{usr}/share/vulkan/icd.d/lvp_icd.json"}


def command(card: str, installed: bool) -> Command:
    """Goes before a program's command. `installed` says that the system has the mocks itself."""
    is_nvidia = card in NVK_CARDS
    driver, kernel = ("nouveau", "nouveau") if is_nvidia else ("radeon", "amdgpu")
    usr = Path("/usr") if installed else backport() / "usr"
    return [
        "env", f"NOUVEAU_CHIPSET={card[2:]}" if is_nvidia else f"AMDGPU_GPU_ID={card}",
        f"LD_LIBRARY_PATH={libraries(usr)}",
        f"LD_PRELOAD=lib{kernel}_noop_drm_shim.so",
        f"VK_ICD_FILENAMES={usr}/share/vulkan/icd.d/{driver}_icd.json",
        "MESA_VK_WSI_DEBUG=sw,linear",  # without `linear`, RADV crashes in making a swapchain
        "NODEVICE_SELECT=1",
    ]
