"""packaging/install.sh, run from the unpacked archive on a real Wine prefix."""
import shutil
import subprocess
from contextlib import contextmanager

import build
import debian
import wine
from common import ROOT
from runner import Process

SETTINGS = r"HKCU\Software\Wine\AppDefaults"


class Game:
    def __init__(self, release, desktop, architecture, name):
        self.release, self.desktop = release, desktop
        self.folder = desktop.place() / "Sp\u00e9cial $(Edition) 100%"
        self.folder.mkdir()
        self.program = self.add_program(architecture, name)

    def add_program(self, architecture, name):
        shutil.copy(build.make(architecture, "examples/demo.exe"), self.folder / name)
        return self.folder / name

    def installer(self, *arguments, **variables):
        env = {**self.desktop.env, "WINE": wine.LOADER_64, "LC_ALL": "C.UTF-8", **variables}
        return subprocess.run(["sh", self.release / "install.sh", *arguments], env=env, cwd="/",
                              capture_output=True, text=True, timeout=120)

    def succeeds(self, *arguments):
        result = self.installer(*arguments)
        assert result.returncode == 0 and not result.stderr, result

    def is_refused(self, reason, *arguments, **variables):
        before = self.state()
        result = self.installer(*arguments, **variables)
        assert result.returncode == 1 and reason in result.stderr, result
        assert self.state() == before

    def wine(self, *arguments):
        env = {**self.desktop.env, "LC_ALL": "C.UTF-8"}
        return "\n".join(Process([wine.LOADER_64], self.desktop.place(), env, 60).lines(*arguments))

    def settings(self):
        return self.wine("reg", "query", SETTINGS, "/s")

    def state(self):
        files = {path: path.is_file() and path.read_bytes() for path in self.folder.rglob("*")}
        return files, self.settings()

    def has_dll(self, architecture, name="d3d8.dll"):
        ours = self.release / architecture / "d3d8.dll"
        return (self.folder / name).read_bytes() == ours.read_bytes()


@contextmanager
def new_game(release, desktop, architecture="x32", name="My Game.exe"):
    game = Game(release, desktop, architecture, name)
    try:
        yield game
    finally:
        game.wine("reg", "delete", SETTINGS, "/f")


def test_a_game_runs_on_it_and_undoing_is_exact(release, desktop):
    with new_game(release, desktop, "x64", "J\u00e4ger 2.exe") as game:
        before = game.state()
        game.succeeds(game.program)
        assert game.has_dll("x64")
        assert "native,builtin" in game.settings()

        output = game.wine(str(game.program), "2")
        assert output.endswith("status 0"), output
        (game.folder / "octavo.log").unlink()  # only our DLL writes it

        game.succeeds("--undo", game.program)
        assert game.state() == before


def test_an_earlier_dll_and_override_survive_an_upgrade(release, desktop):
    for earlier in ("builtin", ""):
        with new_game(release, desktop) as game:
            (game.folder / "D3D8.DLL").write_text("a mod")
            key = SETTINGS + r"\My Game.exe\DllOverrides"
            game.wine("reg", "add", key, "/v", "*d3d8", "/d", earlier, "/f")
            before = game.state()

            game.succeeds(game.program)
            assert game.has_dll("x32") and not (game.folder / "D3D8.DLL").exists()
            (release / "x32/d3d8.dll").write_text("a later release " + earlier)
            game.succeeds(game.program)
            assert game.has_dll("x32")

            game.succeeds("--undo", game.program)
            assert game.state() == before


def test_it_goes_behind_a_mod_loader(release, desktop):
    for encoding, earlier in (("utf-16-le", None), ("ascii", "D3D8HOOKED.dll")):
        with new_game(release, desktop) as game:
            loader = "MZ d3d8Hooked.dll".encode(encoding)
            (game.folder / "D3d8.dll").write_bytes(loader)
            if earlier:
                (game.folder / earlier).write_text("another wrapper")
            before = game.state()
            for _ in ("install", "upgrade"):
                game.succeeds(game.program)
                assert game.has_dll("x32", "d3d8Hooked.dll")
                assert (game.folder / "D3d8.dll").read_bytes() == loader
            assert "native,builtin" in game.settings()
            game.succeeds("--undo", game.program)
            assert game.state() == before


def test_a_backup_of_the_first_release_is_undone_or_upgraded(release, desktop):
    sample = ROOT / "tests/samples/installed-by-0.1.0"
    loader = (sample / "octavo-backup/original/D3D8.DLL").read_bytes()
    key = SETTINGS + r"\My Game.exe\DllOverrides"
    for upgrade in (False, True):
        with new_game(release, desktop) as game:
            shutil.copytree(sample, game.folder, dirs_exist_ok=True)
            record = game.folder / "octavo-backup/programs/my game.exe"
            (record / "prefix").write_text(desktop.env["WINEPREFIX"] + "\n")
            game.wine("reg", "add", key, "/v", "*d3d8", "/d", "native,builtin", "/f")
            if upgrade:
                game.succeeds(game.program)
                assert game.has_dll("x32", "d3d8Hooked.dll")
            game.succeeds("--undo", game.program)
            files, settings = game.state()
            del files[game.program]
            assert files == {game.folder / "D3D8.DLL": loader}
            assert "REG_SZ    builtin" in settings, settings


def test_winetricks_installs_it_in_a_whole_prefix(release, desktop):
    winetricks = debian.unpacked("bookworm", "winetricks") / "usr/bin/winetricks"
    # Beside the tar.gz alone, as ./dev package leaves it.
    verb = release.with_name("octavo.verb")
    with wine.desktop(server=None) as own:
        env = {**own.env, "WINE": wine.LOADER_64, "HOME": str(own.folder),
               "WINETRICKS_LATEST_VERSION_CHECK": "disabled", "WINETRICKS_STATS_REPORT": "0"}
        for variable in ("DISPLAY", "XDG_CACHE_HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME"):
            env.pop(variable, None)
        output = list(Process(["sh", winetricks], own.folder, env, 300).lines("-q", str(verb)))
        windows = own.folder / "prefix/drive_c/windows"
        for architecture, folder in (("x32", "syswow64"), ("x64", "system32")):
            ours = (release / architecture / "d3d8.dll").read_bytes()
            assert (windows / folder / "d3d8.dll").read_bytes() == ours, output
        overrides = Process([wine.LOADER_64], own.folder, env, 60).lines(
            "reg", "query", r"HKCU\Software\Wine\DllOverrides")
        assert "*d3d8    REG_SZ    native" in "".join(overrides), output


def test_settings_made_later_are_kept(release, desktop):
    with new_game(release, desktop) as game:
        game.succeeds(game.program)
        game.wine("reg", "add", SETTINGS + r"\My Game.exe", "/v", "Version", "/d", "winxp", "/f")
        game.succeeds("--undo", game.program)
        settings = game.settings()
        assert "winxp" in settings and "DllOverrides" not in settings, settings


def test_two_programs_share_one_dll(release, desktop):
    with new_game(release, desktop) as game:
        second, editor = game.add_program("x32", "Net.exe"), game.add_program("x64", "Editor.exe")
        before = game.state()
        game.succeeds(game.program)
        game.succeeds(second)
        game.is_refused("another architecture", editor)
        game.succeeds("--undo", second)
        assert game.has_dll("x32") and "Net.exe" not in game.settings()
        game.succeeds("--undo", game.program)
        assert game.state() == before


def test_refusals_change_nothing(release, desktop):
    with new_game(release, desktop) as game:
        (game.folder / "empty.exe").touch()
        (game.folder / "cut.exe").write_bytes(game.program.read_bytes()[:100])
        no_writes = release / "wine-that-cannot-write"
        no_writes.write_text(f'#!/bin/sh\n[ "$2" = query ] && exec {wine.LOADER_64} "$@"\n')
        no_writes.chmod(0o755)

        game.is_refused("usage")
        game.is_refused("no such file", game.folder / "absent.exe")
        game.is_refused("not a Windows program", game.folder / "empty.exe")
        game.is_refused("not a Windows program", game.folder / "cut.exe")
        game.is_refused("not a Wine prefix", game.program, WINEPREFIX=str(game.folder))
        game.is_refused("does not run", game.program, WINE="false")
        game.is_refused("changed nothing", game.program, WINE=str(no_writes))
        game.is_refused("not installed", "--undo", game.program)

        game.succeeds(game.program)
        game.is_refused("already installed", game.program, WINEPREFIX=str(game.folder))
        (game.folder / "d3d8.dll").write_text("a mod that came later")
        game.is_refused("has been replaced", game.program)
        game.is_refused("has been replaced", "--undo", game.program)
