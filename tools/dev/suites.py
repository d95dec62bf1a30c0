"""The configurations that the tests run in. Each turns into jobs that can run side by side."""
import os
import shutil
import tempfile
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import build
import debian
import wine
from runner import Process, Result, Test

PATIENCE, SLOW_PATIENCE = 60, 400
TESTS_PER_PROCESS = 60

# A job is given a way to get its worker's desktop, which starts only when first asked for.
GetDesktop = Callable[[], wine.Desktop]
Job = Callable[[GetDesktop], Iterator[Result]]


@dataclass(frozen=True)
class Selection:
    matches: Callable[[str], bool]
    any_tag: bool  # run a test even where its tags do not ask for it
    config: str  # added to OCTAVO_CONFIG


@dataclass(frozen=True)
class ApiSuite:
    dll: str  # a build flavour, or a peer
    only: str = ""  # the tag that a test needs
    never: frozenset[str] = frozenset({"SLOW"})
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

    def files(self) -> list[Path]:
        program = build.make("x32" if self.dll == "x32" else "checked", "tests/api-tests.exe")
        if self.dll == "wined3d":
            debian.require(debian.OPENGL)
            return [program]
        if self.dll == "dxvk":
            return [program, *wine.dxvk().glob("*.dll")]
        return [program, build.dll(self.dll)]

    def takes(self, test: Test, selection: Selection) -> bool:
        if self.is_peer and (test.config or test.acting) or self.dll == "x32" and test.acting:
            return False
        tagged = not test.tags & self.never and (not self.only or self.only in test.tags)
        return selection.matches(test.name) and (tagged or selection.any_tag)

    def process(self, desktop: wine.Desktop, files: list[Path], test: Test, extra: str) -> Process:
        env = desktop.using(builtin=self.dll == "wined3d")
        env["OCTAVO_CONFIG"] = ";".join(filter(None, (self.config, extra, test.config)))
        env["VK_ICD_FILENAMES"] = "/dev/null" if "NO_DRIVER" in test.tags else self.driver
        validates = self.validates and "NO_VALIDATION" not in test.tags
        roles = [role for role in (self.acting, test.acting, "validate" * validates) if role]
        command = wine.command(self.architecture, roles, Path(files[0].name))
        slow = "SLOW" in test.tags or self.dll == "x32"
        return Process(command, desktop.place(*files), env, SLOW_PATIENCE if slow else PATIENCE)

    def run(self, files: list[Path], tests: list[Test], extra: str,
            get_desktop: GetDesktop) -> Iterator[Result]:
        process = self.process(get_desktop(), files, tests[0], extra)
        setting = " ".join(filter(None, (tests[0].config, tests[0].acting)))
        for result in process.run([test.name for test in tests]):
            result.name += f" ({setting})" if setting else ""
            yield result
        shutil.rmtree(process.folder)

    def jobs(self, selection: Selection, get_desktop: GetDesktop) -> list[Job]:
        debian.require(debian.ACTING, debian.RUNNING_32 if self.dll == "x32" else {},
                       debian.SWIFTSHADER if "swiftshader" in self.driver else {})
        files = self.files()
        program, desktop = build.make("checked", "tests/api-tests.exe"), get_desktop()
        lister = Process([wine.LOADER_64, program], desktop.place(), desktop.env, PATIENCE)
        tests = [test for test in lister.list_tests() if self.takes(test, selection)]
        return [partial(self.run, files, batch, selection.config) for batch in batches(tests)]


def batches(tests: list[Test]) -> list[list[Test]]:
    """Groups the tests that can share a process."""
    groups: dict[object, list[Test]] = defaultdict(list)
    for test in tests:
        alone = test.acting or test.tags & {"ALONE", "SLOW", "NO_DRIVER"}
        groups[test if alone else (test.config, "NO_VALIDATION" in test.tags)].append(test)
    return [group[start:start + TESTS_PER_PROCESS] for group in groups.values()
            for start in range(0, len(group), TESTS_PER_PROCESS)]


def native_process(program: Path, folder: str) -> Process:
    env = {"UBSAN_OPTIONS": "print_stacktrace=1", **os.environ}
    return Process([program], Path(folder), env, SLOW_PATIENCE)


def run_native(program: Path, tests: list[Test], _: GetDesktop) -> Iterator[Result]:
    with tempfile.TemporaryDirectory() as folder:
        yield from native_process(program, folder).run([test.name for test in tests])


def native_jobs(selection: Selection, _: GetDesktop) -> list[Job]:
    program = build.make("native", "tests/native-tests")
    with tempfile.TemporaryDirectory() as folder:
        tests = native_process(program, folder).list_tests()
    chosen = [test for test in tests if selection.matches(test.name)]
    return [partial(run_native, program, batch) for batch in batches(chosen)]


Suite = Callable[[Selection, GetDesktop], list[Job]]

SUITES: dict[str, Suite] = {
    "x32": ApiSuite("x32", only="X32", driver=wine.LAVAPIPE["x32"], validates=False).jobs,
    "lavapipe": ApiSuite("checked", never=frozenset()).jobs,
    "old": ApiSuite("checked", acting="old").jobs,
    "swiftshader": ApiSuite("x64", only="PIXEL",
                            driver=debian.SWIFTSHADER["chromium-common"]).jobs,
    "interpreter": ApiSuite("checked", only="PIXEL", config="interpreter=always").jobs,
    "native": native_jobs,
}
PEERS: dict[str, Suite] = {
    name: ApiSuite(name, never=frozenset({"SLOW", "OCTAVO", "NO_DRIVER"}), validates=False).jobs
    for name in ("wined3d", "dxvk")
}
