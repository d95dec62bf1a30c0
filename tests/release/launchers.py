"""install.sh among Steam and other launchers, with no Wine and none of GNU's extra tools."""
import os
import shutil
import struct
import subprocess

import wine
from runner import Process

TOOLS = ("awk basename cat cksum cp dirname env find grep ls mkdir mktemp mv od rm rmdir sed sh "
         "sort tr").split()
STEAM = ".local/share/Steam"


def program(imports=(), exports="", text=b""):
    """The least of a 32-bit Windows program: one section, with its imports, exports and text."""
    start, names = 0x1000, 20 * (len(imports) + 1)
    section = b"".join(struct.pack("<12xII", start + names + 32 * i, 1)
                       for i in range(len(imports))) + bytes(20)
    section += b"".join(name.encode().ljust(32, b"\0") for name in imports)
    directories = struct.pack("<4I", start + len(section) if exports else 0, 64, start, names)
    section += exports.encode().ljust(64, b"\0") + text
    header = struct.pack("<2s58xI4sHH12xH2xH94x128s", b"MZ", 64, b"PE", 0x14c, 1, 224, 0x10b,
                         directories)
    return (header + struct.pack("<12x3I16x", start, len(section), 512)).ljust(512, b"\0") + section


GAME = program(["KERNEL32.dll", "D3D8.dll"])


class Home:
    def __init__(self, release, desktop):
        self.release, self.folder = release, desktop.place() / "Zo\u00eb's home"
        self.tools = desktop.place()
        for tool in TOOLS:
            (self.tools / tool).symlink_to(shutil.which(tool))
        plain = self.tools / "readlink"
        plain.write_text('#!/bin/sh\ncase $1 in -[a-z]*) exit 1;; esac\n'
                         f'exec {shutil.which("readlink")} "$@"\n')
        plain.chmod(0o755)

    def put(self, name, data):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(data if isinstance(data, bytes) else data.encode())
        return path

    def add_steam_library(self, name):
        self.put(f"{STEAM}/steamapps/libraryfolders.vdf",
                 f'"libraryfolders"\n{{\n\t"1"\n\t{{\n\t\t"path"\t\t"{self.folder / name}"\n'
                 '\t\t"apps"\n\t\t{\n\t\t\t"70"\t\t"1234"\n\t\t}\n\t}\n}\n')

    def installer(self, *arguments):
        return subprocess.run(["sh", self.release / "install.sh", *arguments], cwd="/", text=True,
                              env={"HOME": str(self.folder), "PATH": str(self.tools)},
                              capture_output=True, timeout=120)

    def succeeds(self, *arguments):
        result = self.installer(*arguments)
        assert result.returncode == 0 and not result.stderr, result
        return result.stdout.splitlines()


def test_games_are_found(release, desktop):
    home = Home(release, desktop)
    home.add_steam_library("SD card")
    plain, loads = program(["kernel32.dll"]), b"d3d8.dll\0Direct3DCreate8\0"
    games = {
        f"{STEAM}/steamapps/common/Linked/GAME.EXE": GAME,
        "SD card/steamapps/common/Engine/System/Play.exe": plain,
        ".wine/drive_c/Program Files/Loads it/game.exe": program(text=loads),
        "Games/Heroic/Named/game.exe": program(["Render.dll"]),
        ".local/share/bottles/bottles/b/drive_c/$(game) [2]/game.exe": GAME,
        "from Lutris/game.exe": GAME,
        "from Heroic/game.exe": GAME,
    }
    others = {
        "SD card/steamapps/common/Engine/System/D3DDrv.dll": GAME,
        "SD card/steamapps/common/Engine/System/unins000.exe": plain,
        "Games/Heroic/Named/drivers/render.dll": GAME,
        "Games/Heroic/Named/editor.exe": plain,
        "Games/Nine/game.exe": program(["d3d9.dll"], text=b"needs d3d8.dll\0"),
        "Games/Nine/dinput8.dll": program(exports="Direct3DCreate8", text=loads),
        "Games/Nine/d3d8.dll": (release / "x32/d3d8.dll").read_bytes(),
        "Games/Nine/d3d8Hooked.dll": (release / "x64/d3d8.dll").read_bytes(),
        "Games/Nine/cut.exe": GAME[:70] + loads,
        "Games/Nine/text.exe": loads,
        ".wine/drive_c/windows/system32/dxdiag.exe": GAME,
        ".config/lutris/games/a.yml": f"game:\n  exe: {home.folder}/from Lutris/game.exe\n",
        ".config/heroic/gog_store/installed.json":
            f'{{"installed":[{{"install_path":"{home.folder}/from Heroic"}}]}}',
        "elsewhere/game.exe": GAME,
    }
    for name, data in {**games, **others}.items():
        home.put(name, data)

    found = home.succeeds("--find")
    assert found == sorted(str(home.folder / name) for name in games), found
    assert home.succeeds("--find", home.folder / "elsewhere", home.folder / "Games/Nine") == [
        str(home.folder / "elsewhere/game.exe")]
    assert "No Direct3D 8 game" in home.installer("--find", home.folder / "Games/Nine").stderr
    assert "not a folder" in home.installer("--find", home.folder / "absent").stderr


def test_a_steam_game_gets_its_override_in_protons_prefix(release, desktop):
    home = Home(release, desktop)
    home.add_steam_library("SD card")
    name = "J\u00e4ger [\u00e4b].exe"
    game = home.put(f"SD card/steamapps/common/The Hunt/bin/{name}", GAME)
    for number, folder in ((7, "The Hunt 2"), (70, "The Hunt")):
        home.put(f"SD card/steamapps/appmanifest_{number}.acf",
                 f'"AppState"\n{{\n\t"installdir"\t\t"{folder}"\n}}\n')
    home.put("SD card/steamapps/compatdata/7/pfx/user.reg", "")
    assert "start it once" in home.installer(game).stderr
    assert os.listdir(game.parent) == [name]

    prefix = home.folder / STEAM / "steamapps/compatdata/70/pfx"
    wine.copy_prefix(prefix)
    before = (prefix / "user.reg").read_bytes()
    home.succeeds(game)
    home.succeeds("--undo", game)
    assert (prefix / "user.reg").read_bytes() == before and os.listdir(game.parent) == [name]

    home.succeeds(game)
    with wine.desktop(server=None, prefix=prefix) as running:
        env = {**running.env, "LC_ALL": "C.UTF-8"}
        key = rf"HKCU\Software\Wine\AppDefaults\{name}\DllOverrides"
        loader = Process([wine.LOADER_64], running.folder, env, 60)
        assert "*d3d8    REG_SZ    native,builtin" in "".join(loader.lines("reg", "query", key))
        list(loader.lines("reg", "add", key, "/v", "ddraw", "/d", "native", "/f"))
        assert "close what runs there" in home.installer("--undo", game).stderr

    # Wine has written the file anew, in its own spelling.
    home.succeeds("--undo", game)
    registry = (prefix / "user.reg").read_text()
    assert '"ddraw"="native"' in registry and "d3d8" not in registry
