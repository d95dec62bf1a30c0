"""Places and small helpers that every command uses."""
import fcntl
import os
import subprocess
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / "build"
DIST = ROOT / "dist"
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "octavo-dev"
CORES = len(os.sched_getaffinity(0))

Command = Sequence[str | Path]


class Failure(Exception):
    """Ends the command, with a message for the user."""


def output_of(command: Command, cwd: Path | None = None, env: dict[str, str] | None = None) -> str:
    """Runs a command that is expected to succeed, and shows its output only if it does not."""
    result = subprocess.run(command, cwd=cwd, env=env, stdin=subprocess.DEVNULL, text=True,
                            errors="replace", capture_output=True)
    if result.returncode:
        raise Failure(f"{result.stdout}{result.stderr}{Path(command[0]).name} failed")
    return result.stdout


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Keeps other runs of ./dev out of a folder while it is being made."""
    folder.parent.mkdir(parents=True, exist_ok=True)
    with folder.with_name(folder.name + ".lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield
