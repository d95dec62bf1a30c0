"""Runs a test program (tests/harness/test.c), and goes on after a crash or a hang."""
import re
import subprocess
import time
from collections.abc import Iterator
from contextlib import closing, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Generator

from common import Command, Failure, output_of

# What fails a test without its own process knowing.
OUTSIDE_FAULT = re.compile(r"Validation Error|VUID-|SYNC-HAZARD|^In the child: ")
# After a verdict. Wine kills a process that has ended, DllMain and all, if the host's libraries
# then take half a second to clean up, as a driver with a leaked device may on a busy machine.
ORDERLY_ENDINGS = (" status 0", " status 1", " status -9")


@dataclass(frozen=True)
class Test:
    name: str
    config: str
    acting: str
    fails_with: str
    tags: frozenset[str]

    @property
    def title(self) -> str:
        setting = " ".join(filter(None, (self.config, self.acting)))
        return f"{self.name} ({setting})" if setting else self.name


@dataclass
class Result:
    name: str
    verdict: str = "fail"
    output: list[str] = field(default_factory=list)
    seconds: float = 0

    def judge(self, test: Test) -> None:
        if any(OUTSIDE_FAULT.search(line) for line in self.output):
            self.verdict = "fail"
        if test.fails_with:
            caught = self.verdict == "fail" and test.fails_with in "\n".join(self.output)
            self.verdict = "pass" if caught else "fail"
            self.output.append(f"it is meant to fail with '{test.fails_with}'")


@dataclass
class Process:
    command: Command
    folder: Path
    env: dict[str, str]
    patience: float  # seconds that one test may take

    def lines(self, *arguments: str) -> Generator[str, None, None]:
        """Follows the output through a file, since a pipe would outlive a Wine program."""
        path = self.folder / "output.txt"
        path.write_text("")
        with path.open("ab") as sink, path.open("rb") as source, subprocess.Popen(
                [*self.command, *arguments], cwd=self.folder, env=self.env,
                stdin=subprocess.DEVNULL, stdout=sink, stderr=sink) as process:
            try:
                pending, deadline = b"", time.monotonic() + self.patience
                while process.returncode is None:
                    with suppress(subprocess.TimeoutExpired):
                        process.wait(0.1)
                    *complete, pending = (pending + source.read()).split(b"\n")
                    for line in complete:
                        if line.startswith(b"@"):
                            deadline = time.monotonic() + self.patience
                        yield line.decode(errors="replace").rstrip("\r")
                    if time.monotonic() > deadline:
                        yield f"@exit hung for {self.patience:.0f} s"
                        return
                yield f"@exit ended with status {process.returncode}"
            finally:
                process.kill()

    def list_tests(self) -> list[Test]:
        """One for each alternative of a test's environment."""
        lines = list(self.lines("--list"))
        if not lines[-1].endswith(" status 0"):
            raise Failure("\n".join([*lines, "the tests could not be listed"]))
        rows = (line.split("\t")[1:] for line in lines if line.startswith("@test\t"))
        return [Test(name, config, acting, fails_with, frozenset(tags.split()))
                for name, configs, roles, fails_with, tags in rows
                for config in configs.split("|") for acting in roles.split("|")]

    def source_line(self, frame: str) -> str:
        _, module, offset = frame.split()
        path = self.folder / module
        if not path.exists():
            return f"  in {module}+0x{offset}"
        headers = output_of(["x86_64-w64-mingw32-objdump", "-p", path])
        base = int(re.findall(r"ImageBase\s+(\w+)", headers)[0], 16)
        place = output_of(["x86_64-w64-mingw32-addr2line", "-fips", "-e", path,
                           hex(base + int(offset, 16))])
        return f"  in {place.strip()} ({module}+0x{offset})"

    def run_until_crash(self, tests: list[Test]) -> Iterator[Result]:
        (self.folder / "tests.txt").write_text(
            "".join(f"{test.name}\t{test.config}\n" for test in tests))
        results = (Result(test.title) for test in tests)
        result, started, ended = next(results), time.monotonic(), False
        with closing(self.lines("--from", "tests.txt")) as lines:
            for line in lines:
                if line.startswith("@start "):
                    if ended:
                        yield result
                        result, ended = next(results), False
                    started = time.monotonic()
                elif line in ("@pass", "@fail", "@skip"):
                    result.verdict, result.seconds = line[1:], time.monotonic() - started
                    ended = True
                elif line.startswith("@frame "):
                    result.output.append(self.source_line(line))
                elif not line.startswith("@exit "):
                    result.output.append(line)
                elif not (ended and line.endswith(ORDERLY_ENDINGS)):
                    result.verdict = "fail"
                    result.output.append("the process " + line.removeprefix("@exit "))
        yield result

    def run(self, tests: list[Test]) -> Iterator[Result]:
        while tests:
            for result in self.run_until_crash(tests):
                result.judge(tests[0])
                tests = tests[1:]
                yield result
