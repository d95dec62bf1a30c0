"""The tests of tests/native and the fuzzers of tests/fuzz, on the host, under sanitizers."""
import os
import shutil
import tempfile
import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import build
from common import BUILD, ROOT
from jobs import SLOW_PATIENCE, GetDesktop, Job, Selection, batches
from runner import Process, Result, Test

FUZZER_RUNS, FUZZER_SECONDS = 30000, 20


def native_process(program: Path, folder: str) -> Process:
    env = {"UBSAN_OPTIONS": "print_stacktrace=1", **os.environ}
    return Process([program], Path(folder), env, SLOW_PATIENCE)


def run_native(program: Path, tests: list[Test], _: GetDesktop) -> Iterator[Result]:
    with tempfile.TemporaryDirectory() as folder:
        yield from native_process(program, folder).run(tests)


def native_jobs(selection: Selection, _: GetDesktop) -> list[Job]:
    program = build.make("native", "tests/native-tests")
    with tempfile.TemporaryDirectory() as folder:
        tests = native_process(program, folder).list_tests()
    chosen = [test for test in tests if selection.matches(test.name)]
    return [partial(run_native, program, batch) for batch in batches(chosen)]


def run_fuzzer(name: str, program: Path, _: GetDesktop) -> Iterator[Result]:
    """A short run from a fixed seed. An input that fails is kept in build/."""
    started = time.monotonic()
    with tempfile.TemporaryDirectory() as folder:
        corpus, seeds = Path(folder, "corpus"), ROOT / "tests/fuzz/seeds" / name
        corpus.mkdir()
        if seeds.exists():
            shutil.copytree(seeds, corpus, dirs_exist_ok=True)
        *output, ending = native_process(program, folder).lines(
            "-seed=1", f"-runs={FUZZER_RUNS}", f"-max_total_time={FUZZER_SECONDS}", "-timeout=20",
            "-verbosity=0", f"-artifact_prefix={BUILD}/fuzz-{name}-", str(corpus))
    yield Result(f"fuzz/{name}", "pass" if ending.endswith(" status 0") else "fail", output,
                 time.monotonic() - started)


def fuzzer_jobs(selection: Selection, _: GetDesktop) -> list[Job]:
    names = [target.removeprefix("tests/fuzz-") for target in build.targets("native")
             if target.startswith("tests/fuzz-") and "." not in target]
    return [partial(run_fuzzer, name, build.make("native", f"tests/fuzz-{name}"))
            for name in names if selection.matches(f"fuzz/{name}")]
