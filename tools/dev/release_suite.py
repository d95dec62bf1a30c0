"""The tests of tests/release: Python functions that get the unpacked archive and a desktop."""
import runpy
import shutil
import time
import traceback
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import build
import package
import wine
from common import ROOT
from jobs import GetDesktop, Job, Selection
from runner import Result


def run_test(name: str, test: Callable[[Path, wine.Desktop], None],
             get_desktop: GetDesktop) -> Iterator[Result]:
    desktop = get_desktop()
    folder, result, started = desktop.place(), Result(name, "pass"), time.monotonic()
    archive = package.make_release(folder)[0]
    shutil.unpack_archive(archive, folder)
    try:
        test(archive.with_suffix(""), desktop)
    except Exception:
        result.verdict, result.output = "fail", traceback.format_exc().splitlines()
    result.seconds = time.monotonic() - started
    yield result


def release_jobs(selection: Selection, _: GetDesktop) -> list[Job]:
    tests = {f"release/{file.stem}.{name.removeprefix('test_')}": function
             for file in sorted((ROOT / "tests/release").glob("*.py"))
             for name, function in runpy.run_path(str(file)).items() if name.startswith("test_")}
    jobs: list[Job] = [partial(run_test, name, test) for name, test in tests.items()
                       if selection.matches(name)]
    for architecture in build.TOOL_PREFIX if jobs else ():
        build.distribute(architecture)
        build.make(architecture, "examples/demo.exe")
    return jobs
