"""A suite turns the tests that were asked for into jobs, which can run side by side."""
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Protocol

import wine
from runner import Result, Test

PATIENCE, SLOW_PATIENCE = 60, 400
TESTS_PER_PROCESS = 60


class GetDesktop(Protocol):
    """Gives a job its worker's desktop, which starts only when first asked for."""

    def __call__(self, system: wine.System = wine.HOST) -> wine.Desktop: ...


Job = Callable[[GetDesktop], Iterator[Result]]


@dataclass(frozen=True)
class Selection:
    matches: Callable[[str], bool]
    any_tag: bool  # run a test even where its tags do not ask for it
    config: str  # added to OCTAVO_CONFIG


Suite = Callable[[Selection, GetDesktop], list[Job]]


def batches(tests: list[Test]) -> list[list[Test]]:
    """Groups the tests that can share a process."""
    groups: dict[object, list[Test]] = defaultdict(list)
    for test in sorted(tests, key=lambda test: test.config):
        alone = test.acting or test.tags & {"ALONE", "SLOW", "NO_DRIVER", "TWO_DRIVERS"}
        surroundings = test.tags & {"NO_VALIDATION", "TWO_MONITORS", "DISPLAY"}
        groups[test if alone else surroundings].append(test)
    return [group[start:start + TESTS_PER_PROCESS] for group in groups.values()
            for start in range(0, len(group), TESTS_PER_PROCESS)]
