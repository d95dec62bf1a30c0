"""The tests of tests/api, under Wine, on one DLL and one driver."""
import shutil
from collections.abc import Iterator
from contextlib import nullcontext
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import build
import debian
import wine
import x11
from jobs import PATIENCE, SLOW_PATIENCE, GetDesktop, Job, Selection, batches
from runner import Process, Result, Test


@dataclass(frozen=True)
class ApiSuite:
    dll: str  # a build flavour, or a peer
    only: str = ""  # the tag that a test needs
    never: frozenset[str] = frozenset()
    driver: str = wine.LAVAPIPE["x64"]
    acting: str = ""
    config: str = ""
    validates: bool = True

    @property
    def is_peer(self) -> bool:
        return self.dll in ("wined3d", "dxvk")

    @property
    def architecture(self) -> str:
        return "x32" if self.dll == "x32" else "x64"

    def make(self, target: str) -> Path:
        return build.make("x32" if self.dll == "x32" else "checked", target)

    def files(self) -> list[Path]:
        harness = [self.make("tests/api-tests.exe"), self.make("tests/mod.dll")]
        if self.dll == "wined3d":
            debian.require(debian.OPENGL)
            return harness
        if self.dll == "dxvk":
            return [*harness, *wine.dxvk().glob("*.dll")]
        return [*harness, build.dll(self.dll)]

    def takes(self, test: Test, selection: Selection) -> bool:
        if self.is_peer and (test.config or test.acting or "DISPLAY" in test.tags):
            return False
        if "VALIDATED" in test.tags and not self.validates:
            return False
        tagged = not test.tags & self.never and (not self.only or self.only in test.tags)
        return selection.matches(test.name) and (tagged or selection.any_tag)

    def drivers(self, test: Test) -> str:
        if "TWO_DRIVERS" in test.tags:
            return f"{wine.LAVAPIPE['x64']}:{wine.SWIFTSHADER}"
        return "/dev/null" if "NO_DRIVER" in test.tags else self.driver

    def process(self, desktop: wine.Desktop, files: list[Path], test: Test, extra: str) -> Process:
        env = desktop.using(builtin=self.dll == "wined3d")
        # Or each new device would warm the pipelines of all the tests before it.
        options = ("pipeline_cache=off", self.config, extra, test.config)
        env["OCTAVO_CONFIG"] = ";".join(filter(None, options))
        env["VK_ICD_FILENAMES"] = self.drivers(test)
        validates = self.validates and "NO_VALIDATION" not in test.tags
        roles = [role for role in (self.acting, test.acting, "validate" * validates) if role]
        command = desktop.command(self.architecture, roles, Path(files[0].name))
        slow = "SLOW" in test.tags or self.dll == "x32"
        display = [self.make("tools/vulkan-1.dll")] if "DISPLAY" in test.tags else []
        folder = desktop.place(*files, *display)
        return Process(command, folder, env, SLOW_PATIENCE if slow else PATIENCE)

    def run(self, files: list[Path], tests: list[Test], extra: str,
            get_desktop: GetDesktop) -> Iterator[Result]:
        apart = "TWO_MONITORS" in tests[0].tags
        setting = " ".join(filter(None, (tests[0].config, tests[0].acting)))
        with wine.desktop(x11.two_monitors) if apart else nullcontext(get_desktop()) as desktop:
            process = self.process(desktop, files, tests[0], extra)
            for result in process.run(tests):
                result.name += f" ({setting})" if setting else ""
                yield result
            shutil.rmtree(process.folder)

    def jobs(self, selection: Selection, get_desktop: GetDesktop) -> list[Job]:
        debian.require(debian.ACTING)
        if self.dll == "x32":
            debian.require(debian.RUNNING_32, debian.ACTING_32)
        files = self.files()
        program, desktop = build.make("checked", "tests/api-tests.exe"), get_desktop()
        lister = Process([wine.LOADER_64, program], desktop.place(), desktop.env, PATIENCE)
        tests = [test for test in lister.list_tests() if self.takes(test, selection)]
        # Not left to the jobs, since two cannot install side by side.
        if any(wine.SWIFTSHADER in self.drivers(test) for test in tests):
            debian.require(debian.SWIFTSHADER)
        if any("TWO_MONITORS" in test.tags for test in tests):
            debian.require(debian.TWO_MONITORS)
        return [partial(self.run, files, batch, selection.config) for batch in batches(tests)]
