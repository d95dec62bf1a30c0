"""What the release archive holds."""
import re
import tarfile
import zipfile

from common import output_of

EXPORTS = {2: "ValidatePixelShader", 3: "ValidateVertexShader", 4: "DebugSetMute",
           5: "Direct3DCreate8"}
SYSTEM_DLLS = {"advapi32", "gdi32", "kernel32", "msvcrt", "ntdll", "ole32", "shell32", "user32",
               "winmm"}
FORMATS = {"x32": "pei-i386", "x64": "pei-x86-64"}


def describe(dll):
    return output_of(["x86_64-w64-mingw32-objdump", "-p", "-h", "-t", dll])


def test_dlls_export_plain_names_and_import_the_system_only(release, desktop):
    for architecture, file_format in FORMATS.items():
        text = describe(release / architecture / "d3d8.dll")
        assert f"file format {file_format}" in text
        names = text.split("[Ordinal/Name Pointer] Table")[1].split("\n\n")[0]
        base = int(re.findall(r"Ordinal Base\s+(\d+)", text)[0])
        found = {base + int(index): name for index, name in re.findall(r"(\d+)\] (\S+)", names)}
        assert found == EXPORTS, names
        imports = set(re.findall(r"DLL Name: (\S+)\.dll", text.replace(".DLL", ".dll")))
        assert imports and {name.lower() for name in imports} <= SYSTEM_DLLS, imports


def test_dlls_are_stripped_small_and_versioned(release, desktop):
    version = release.name.removeprefix("octavo-")
    for architecture in FORMATS:
        dll = release / architecture / "d3d8.dll"
        assert "no symbols" in describe(dll) and ".debug" not in describe(dll)
        assert f"FileVersion\0\0{version}\0".encode("utf-16-le") in dll.read_bytes()
    assert (release / "x32/d3d8.dll").stat().st_size < 1280 * 1024


def test_the_tar_holds_what_the_zip_does(release, desktop):
    with zipfile.ZipFile(f"{release}.zip") as zipped, tarfile.open(f"{release}.tar.gz") as tar:
        assert tar.getnames() == zipped.namelist()
        for entry in tar:
            assert tar.extractfile(entry).read() == zipped.read(entry.name)
            assert (entry.uid, entry.uname, entry.mtime) == (0, "", 315532800)
        assert tar.getmember(f"{release.name}/install.sh").mode == 0o755


def test_nothing_tells_when_or_where_it_was_built(release, desktop):
    with zipfile.ZipFile(f"{release}.zip") as archive:
        assert {entry.date_time[0] for entry in archive.infolist()} == {1980}
    checkout = __file__.removesuffix("tests/release/archive.py").encode()
    for architecture in FORMATS:
        dll = release / architecture / "d3d8.dll"
        data = dll.read_bytes()
        header = int.from_bytes(data[60:64], "little")
        assert data[header + 8:header + 12] == bytes(4)
        assert checkout not in data
