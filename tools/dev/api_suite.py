"""The tests of tests/api, under Wine, on one DLL and one driver."""
import shutil
from collections.abc import Iterator
from contextlib import nullcontext
from dataclasses import dataclass, replace
from functools import cache, partial
from pathlib import Path

import build
import debian
import dlls
import mock_gpu
import wine
import x11
from common import ROOT
from jobs import PATIENCE, SLOW_PATIENCE, GetDesktop, Job, Selection, batches
from runner import Process, Result, Test


@cache
def list_tests(program: Path, architecture: str, desktop: wine.Desktop) -> list[Test]:
    command = desktop.command(architecture, [], Path(program.name))
    return Process(command, desktop.place(program), desktop.env, SLOW_PATIENCE).list_tests()


@dataclass(frozen=True)
class ApiSuite:
    dll: str  # a build flavour, or a peer
    only: str = ""  # the tag that a test needs
    never: frozenset[str] = frozenset()
    driver: str = ""  # lavapipe, unless this or a card is given
    card: str = ""  # of mock_gpu
    backported: bool = False  # the lavapipe that comes with the mocks
    system: wine.System = wine.HOST
    acting: str = ""
    config: str = ""
    validates: bool = True

    @property
    def is_peer(self) -> bool:
        return self.dll in ("wined3d", "dxvk")

    @property
    def architecture(self) -> str:
        return "x32" if self.dll == "x32" else "x64"

    @property
    def is_emulated(self) -> bool:
        return self.dll == "x32" and not wine.runs_32_bit()

    def make(self, target: str) -> Path:
        return build.make("x32" if self.dll == "x32" else "checked", target)

    def files(self) -> list[Path]:
        harness = [self.make("tests/api-tests.exe"), self.make("tests/mod.dll"),
                   ROOT / "tests/samples/demo-0.1.0.cache"]
        if self.dll == "wined3d":
            debian.require(debian.OPENGL)
            return harness
        if self.dll == "dxvk":
            return [*harness, *dlls.dxvk("dxvk", "x64")]
        return [*harness, build.dll(self.dll)]

    def can_run(self, test: Test) -> bool:
        on_lavapipe = not self.card and self.system == wine.HOST and not self.is_emulated
        return not (
            self.is_peer and (test.config or test.acting or "DISPLAY" in test.tags)
            or self.is_emulated and test.acting
            or self.card and ("old" in test.acting or "NO_DRIVER" in test.tags)
            # In that mode Wine maps memory by an extension that an old card lacks.
            or self.system.is_wow64 and "old" in test.acting
            or "TWO_DRIVERS" in test.tags and not (on_lavapipe and self.architecture == "x64")
            or "VALIDATED" in test.tags and not self.validates)

    def takes(self, test: Test, selection: Selection) -> bool:
        tagged = not test.tags & self.never and (not self.only or self.only in test.tags)
        return self.can_run(test) and selection.matches(test.name) and (tagged or selection.any_tag)

    def drivers(self, test: Test) -> str:
        if "NO_DRIVER" in test.tags:
            return "/dev/null"
        if "TWO_DRIVERS" in test.tags:
            return f"{wine.LAVAPIPE['x64']}:{wine.SWIFTSHADER}"
        if self.system != wine.HOST:
            return wine.LAVAPIPE_OF_DEBIAN_13
        return self.driver or wine.LAVAPIPE[self.architecture]

    def process(self, desktop: wine.Desktop, files: list[Path], test: Test, extra: str) -> Process:
        env = desktop.using(builtin=self.dll == "wined3d")
        # Or each new device would warm the pipelines of all the tests before it.
        options = ("pipeline_cache=off", self.config, extra)
        env["OCTAVO_CONFIG"] = ";".join(filter(None, options))
        env["VK_ICD_FILENAMES"] = self.drivers(test)
        if self.backported:
            env.update(mock_gpu.backported_lavapipe())
        # Tests draw few pixels with many shaders, so lavapipe's optimiser costs more than it saves.
        env["GALLIVM_PERF"] = "nopt"
        # Or Wine would end a process that it cannot go on with, and not say why.
        env["WINEDEBUG"] += ",err+seh,err+virtual,err+module,err+environ"
        if self.card:
            env["TEST_MOCK_GPU"] = self.card
        validates = self.validates and "NO_VALIDATION" not in test.tags
        roles = [role for role in (self.acting, test.acting, "validate" * validates) if role]
        command = desktop.command(self.architecture, roles, Path(files[0].name), self.card)
        slow = "SLOW" in test.tags or self.is_emulated
        display = [self.make("tools/vulkan-1.dll")] if "DISPLAY" in test.tags else []
        folder = desktop.place(*files, *display)
        return Process(command, folder, env, SLOW_PATIENCE if slow else PATIENCE)

    def run(self, files: list[Path], tests: list[Test], extra: str,
            get_desktop: GetDesktop) -> Iterator[Result]:
        with (wine.desktop(x11.two_monitors, system=self.system) if "TWO_MONITORS" in tests[0].tags
              else nullcontext(get_desktop(self.system))) as desktop:
            process = self.process(desktop, files, tests[0], extra)
            yield from process.run(tests)
            shutil.rmtree(process.folder)

    def install(self, tests: list[Test]) -> None:
        """Not left to the jobs, since two cannot install side by side."""
        debian.require(debian.ACTING)
        if self.dll == "x32" and not self.is_emulated:
            debian.require(debian.ACTING_32)
        if self.backported or self.card and self.system == wine.HOST:
            mock_gpu.backport()
        if any(wine.SWIFTSHADER in self.drivers(test) for test in tests):
            debian.require(debian.SWIFTSHADER)
        if any("TWO_MONITORS" in test.tags for test in tests):
            debian.require(debian.TWO_MONITORS)

    def as_this_kernel_allows(self) -> "ApiSuite":
        if self.dll != "x32" or self.system != wine.HOST:
            return self
        debian.require(debian.RUNNING, debian.RUNNING_32)
        where = f"On {self.card or 'lavapipe'}"
        if not self.is_emulated:
            print(f"{where} the 32-bit DLL runs natively")
            return self
        print(f"{where}, since this kernel runs no 32-bit programs,",
              "the checked DLL runs in place of the 32-bit one" if self.card else
              "the 32-bit DLL runs under QEMU: only the tests with TAG_X32, and unvalidated")
        if self.card:
            return replace(self, dll="checked")
        return replace(self, only="X32", validates=False)

    def jobs(self, selection: Selection, get_desktop: GetDesktop) -> list[Job]:
        suite = self.as_this_kernel_allows()
        files = suite.files()
        listed = list_tests(files[0], suite.architecture, get_desktop(suite.system))
        tests = [test for test in listed if suite.takes(test, selection)]
        suite.install(tests)
        return [partial(suite.run, files, batch, selection.config) for batch in batches(tests)]
