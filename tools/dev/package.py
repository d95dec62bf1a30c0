"""`./dev package`: the files of a release. The same sources and compiler give the same bytes."""
import gzip
import io
import json
import shutil
import stat
import tarfile
import zipfile
from pathlib import Path

import build
from common import BUILD, ROOT, Failure

START_OF_1980 = 315532800

# Each name in the archives, and where it comes from.
CONTENTS = {
    "README.txt": ROOT / "packaging/README.txt",
    "octavo.ini": ROOT / "packaging/octavo.ini",
    "install.sh": ROOT / "packaging/install.sh",
    **{f"installer/{path.name}": path for path in (ROOT / "packaging/installer").iterdir()},
    "octavo.verb": ROOT / "packaging/octavo.verb",
    "licences/Octavo.txt": ROOT / "COPYING",
    "licences/Apache-2.0.txt": Path("/usr/share/common-licenses/Apache-2.0"),
    "licences/Roboto.txt": ROOT / "packaging/Roboto.txt",
    "licences/MinGW-w64.txt": Path("/usr/share/doc/mingw-w64-common/copyright"),
}


def mode_of(name: str) -> int:
    return 0o755 if name.endswith("/install.sh") else 0o644


def write_zip(path: Path, files: dict[str, bytes]) -> None:
    with zipfile.ZipFile(path, "w") as archive:
        for name, data in files.items():
            entry = zipfile.ZipInfo(name)  # dated 1980, whenever it is made
            entry.external_attr = (stat.S_IFREG | mode_of(name)) << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED, 9)


def write_tar(path: Path, files: dict[str, bytes]) -> None:
    with gzip.GzipFile(path, "wb", mtime=0) as stream:
        with tarfile.TarFile(fileobj=stream, mode="w") as archive:
            for name, data in files.items():
                entry = tarfile.TarInfo(name)
                entry.size, entry.mode, entry.mtime = len(data), mode_of(name), START_OF_1980
                archive.addfile(entry, io.BytesIO(data))


def make_release(folder: Path) -> list[Path]:
    """The zip, the same files as a tar.gz, and the winetricks verb."""
    dlls = {f"{name}/d3d8.dll": build.distribute(name) for name in build.TOOL_PREFIX}
    if missing := [str(path) for path in CONTENTS.values() if not path.exists()]:
        raise Failure("a release needs " + ", ".join(missing))
    project = json.loads((BUILD / "x64/meson-info/intro-projectinfo.json").read_text())
    top = f"octavo-{project['version']}"

    files = {f"{top}/{name}": source.read_bytes()
             for name, source in sorted({**CONTENTS, **dlls}.items())}
    zip_file, tar_file = folder / f"{top}.zip", folder / f"{top}.tar.gz"
    write_zip(zip_file, files)
    write_tar(tar_file, files)
    return [zip_file, tar_file, Path(shutil.copy(CONTENTS["octavo.verb"], folder))]
