"""`./dev package`: the release archive. The same sources and compiler give the same bytes."""
import json
import zipfile
from pathlib import Path

import build
from common import BUILD, ROOT, Failure

# Each name in the archive, and where it comes from.
CONTENTS = {
    "README.txt": ROOT / "packaging/README.txt",
    "octavo.ini": ROOT / "packaging/octavo.ini",
    "install.sh": ROOT / "packaging/install.sh",
    "licences/Octavo.txt": ROOT / "COPYING",
    "licences/Apache-2.0.txt": Path("/usr/share/common-licenses/Apache-2.0"),
    "licences/MinGW-w64.txt": Path("/usr/share/doc/mingw-w64-common/copyright"),
}


def make_archive(folder: Path) -> Path:
    dlls = {f"{name}/d3d8.dll": build.distribute(name) for name in build.TOOL_PREFIX}
    if missing := [str(path) for path in CONTENTS.values() if not path.exists()]:
        raise Failure("a release needs " + ", ".join(missing))
    project = json.loads((BUILD / "x64/meson-info/intro-projectinfo.json").read_text())
    top = f"octavo-{project['version']}"

    path = folder / f"{top}.zip"
    with zipfile.ZipFile(path, "w") as archive:
        for name, source in sorted({**CONTENTS, **dlls}.items()):
            entry = zipfile.ZipInfo(f"{top}/{name}")  # dated 1980, whenever it is made
            entry.external_attr = (0o100755 if name.endswith(".sh") else 0o100644) << 16
            archive.writestr(entry, source.read_bytes(), zipfile.ZIP_DEFLATED, 9)
    return path
