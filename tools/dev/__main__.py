"""Builds, runs, tests and packages Octavo. On Debian 12 each command installs what it lacks."""
import argparse
import re
import signal
import sys
from collections.abc import Callable
from pathlib import Path

import bench
import build
import launch
import lint
import package
import testing
from common import CORES, DIST, ROOT, Failure
from testing import ON_REQUEST, SUITES

Arguments = argparse.Namespace


def build_command(args: Arguments) -> bool:
    for architecture in [args.only] if args.only else build.TOOL_PREFIX:
        dll = build.distribute(architecture)
        print(f"{dll.relative_to(ROOT)}: {dll.stat().st_size // 1024} KiB")
    return True


def test_command(args: Arguments) -> bool:
    return testing.run(args.on or list(SUITES), args.filter, args.any_tag, args.config,
                       max(args.jobs, 1), args.verbose)


def package_command(_: Arguments) -> bool:
    for path in package.make_release(DIST):
        print(path.relative_to(ROOT))
    return True


def regular_expression(text: str) -> re.Pattern[str]:
    try:
        return re.compile(text)
    except re.error as error:
        raise argparse.ArgumentTypeError(f"not a regular expression: {error}") from None


def parse_arguments() -> Arguments:
    parser = argparse.ArgumentParser(prog="./dev", description=__doc__)
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def command(name: str, action: Callable[[Arguments], bool],
                text: str) -> argparse.ArgumentParser:
        subparser = commands.add_parser(name, help=text, description=text)
        subparser.set_defaults(action=action)
        return subparser

    sub = command("build", build_command, "build the optimised DLLs into dist/")
    sub.add_argument("only", nargs="?", choices=build.TOOL_PREFIX)

    launch.add_arguments(command("run", launch.run, "run a program, or the demo, on the DLL"))

    sub = command("test", test_command, "run the tests")
    sub.add_argument("filter", nargs="?", default="", type=regular_expression, metavar="FILTER",
                     help="a regular expression that is looked for in FOLDER/FILE.NAME")
    sub.add_argument("--on", action="append", choices=[*SUITES, *ON_REQUEST],
                     help="only in this configuration; may be repeated")
    sub.add_argument("--any-tag", action="store_true", help="whatever a test's tags say")
    sub.add_argument("--config", default="", help="options to add to OCTAVO_CONFIG")
    sub.add_argument("-j", "--jobs", type=int, default=CORES + 1,
                     help="one more than the cores, since tests often wait for the window manager")
    sub.add_argument("-v", "--verbose", action="store_true", help="show passes and all output")

    bench.add_arguments(command("bench", bench.run, "time the DLL beside DXVK and wined3d"))

    command("package", package_command, "make the archives and the winetricks verb in dist/")

    sub = command("lint", lambda args: lint.lint(args.paths), "check C, shell and Python sources")
    sub.add_argument("paths", nargs="*", type=Path, metavar="PATH")
    sub = command("format", lambda args: lint.reformat(args.paths), "lay out C sources")
    sub.add_argument("paths", nargs="*", type=Path, metavar="PATH")
    return parser.parse_args()


def main() -> int:
    # So that the X servers and Wine prefixes are cleaned up then too.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    args = parse_arguments()
    try:
        return 0 if args.action(args) else 1
    except Failure as failure:
        print(f"dev: {failure}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130


if __name__ == "__main__":
    sys.exit(main())
