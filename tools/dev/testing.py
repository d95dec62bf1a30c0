"""`./dev test`: spreads the jobs of the chosen suites over the cores, and reports."""
import functools
import re
import threading
import time
from collections import Counter, deque
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import wine
from api_suite import ApiSuite
from common import Failure
from jobs import GetDesktop, Job, Selection, Suite
from native_suite import fuzzer_jobs, native_jobs
from release_suite import release_jobs
from runner import Result

# The longest jobs come first, so that no core is left waiting at the end.
SUITES: dict[str, Suite] = {
    "x32": ApiSuite("x32").jobs,
    "lavapipe": ApiSuite("checked").jobs,
    "old": ApiSuite("checked", acting="old").jobs,
    "radv": ApiSuite("x32", card="navi31").jobs,
    "radv-old": ApiSuite("checked", card="pitcairn").jobs,
    "catalogue": ApiSuite("checked", only="PIXEL", backported=True, acting="amd").jobs,
    "swiftshader": ApiSuite("x64", only="PIXEL", driver=wine.SWIFTSHADER).jobs,
    "interpreter": ApiSuite("checked", only="PIXEL", config="interpreter=always").jobs,
    "release": release_jobs,
    "fuzz": fuzzer_jobs,
    "native": native_jobs,
}
NOT_FOR_PEERS = frozenset({"SLOW", "OCTAVO", "NO_DRIVER"})
ON_REQUEST: dict[str, Suite] = {
    "wined3d": ApiSuite("wined3d", never=NOT_FOR_PEERS, validates=False).jobs,
    "dxvk": ApiSuite("dxvk", never=NOT_FOR_PEERS, validates=False).jobs,
    "wine10-radv": ApiSuite("x32", card="vangogh", system=wine.DEBIAN_13).jobs,
    "wine10-nvk": ApiSuite("x32", card="nv170", system=wine.DEBIAN_13).jobs,
    "wine10-wow64": ApiSuite("x32", system=wine.DEBIAN_13_WOW64).jobs,
}
SHOWN_LINES, SHOWN_COLUMNS = 40, 900


class Report:
    def __init__(self, verbose: bool) -> None:
        self.verbose = verbose
        self.lock = threading.Lock()
        self.verdicts: dict[str, Counter[str]] = {}
        self.seconds: dict[str, float] = {}

    def add(self, suite: str, result: Result) -> None:
        with self.lock:
            self.verdicts.setdefault(suite, Counter())[result.verdict] += 1
            if result.verdict == "pass" and not self.verbose:
                return
            shown = result.output if self.verbose else result.output[:SHOWN_LINES]
            print(f"{result.verdict.upper()} {suite}: {result.name} ({result.seconds:.1f} s)",
                  *("    " + line[:SHOWN_COLUMNS] for line in shown), sep="\n", flush=True)

    def add_time(self, suite: str, seconds: float) -> None:
        with self.lock:
            self.seconds[suite] = self.seconds.get(suite, 0) + seconds

    def close(self) -> bool:
        for suite, counts in self.verdicts.items():
            print(f"{suite:12} {counts.total():5} run, {counts['fail']} failing, "
                  f"{counts['skip']} skipped, {self.seconds[suite]:.0f} s")
        total = sum(self.verdicts.values(), Counter[str]())
        print(f"{total['pass']} passed, {total['fail']} failed")
        return not total["fail"]


def work(queue: deque[tuple[str, Job]], get_desktop: GetDesktop, report: Report) -> None:
    while True:
        try:
            suite, job = queue.popleft()
        except IndexError:
            return
        started = time.monotonic()
        for result in job(get_desktop):
            report.add(suite, result)
        report.add_time(suite, time.monotonic() - started)


def new_desktops(stack: ExitStack) -> GetDesktop:
    """A worker has its own: a test may change the display mode or take the focus."""
    start = functools.cache(lambda system: stack.enter_context(wine.desktop(system=system)))
    return lambda system=wine.HOST: start(system)


def run(names: list[str], pattern: re.Pattern[str], any_tag: bool, config: str, workers: int,
        verbose: bool) -> bool:
    selection = Selection(lambda name: bool(pattern.search(name)), any_tag, config)
    report = Report(verbose)
    wine.keep_heaps_in_place()
    with ExitStack() as stack:
        desktops = [new_desktops(stack) for _ in range(workers)]
        queue = deque((name, job) for name in names
                      for job in {**SUITES, **ON_REQUEST}[name](selection, desktops[0]))
        if not queue:
            raise Failure(f"no test in {', '.join(names)} matches '{pattern.pattern}'")
        with ThreadPoolExecutor(workers) as pool:
            try:
                for worker in [pool.submit(work, queue, each, report) for each in desktops]:
                    worker.result()
            finally:
                queue.clear()
    return report.close()
