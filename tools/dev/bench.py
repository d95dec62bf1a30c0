"""Times several d3d8.dll side by side on the scenes of tools/bench, in turns, and prints medians.

The first DLL is the subject. A ratio is the median, over the rounds, of a peer's figure over the
subject's: above 1 the subject is ahead.

With --gpu the DLLs are 32-bit, and run under Wine 10 on that card's real driver, which executes
nothing and has a real compiler. Without it they are 64-bit, and run on lavapipe.

DLLs:
  ours, ours32  this checkout
  ours@COMMIT   another commit of it, such as ours@HEAD~1
  ours+OPTIONS  with those options, such as ours+msaa=4
  dxvk, dxvk3   DXVK 2.6, and the newest that Debian has, which takes Wine 10
  wined3d       Wine's own
  nothing       does nothing: its time is the scene's own
  NAME=FOLDER   any other

modes:
  cpu       the GPU executes nothing (tools/gpu/acting idle): the cost of translating and recording
  full      everything is rendered, and the last picture is held against the subject's
  cliffs    like cpu, for patterns that a layer may serve by a slow path
  slow      like cpu, for the patterns in which a game asks for its vertices back
  hitch     like cpu: the worst frame while new looks appear; on lavapipe a compile takes 20 ms
  pictures  no timing: fails unless each picture is within 40 dB of the subject's
  passes    like full: what each option of the picture costs
  lag       from input to screen with vsync, on a stand-in for a monitor of 60 Hz
  shaders   with an AMD --gpu: what its compiler makes of each DLL's shaders, and of its targets,
            and how much arithmetic our interpreter executes
  scale     like cpu: fails if an item takes twice as long at ten times the size of a large game
"""
import argparse
import itertools
import math
import shutil
import statistics
from dataclasses import dataclass, field
from pathlib import Path

import build
import debian
import interpreter_cost
import mock_gpu
import radv_report
import wine
from common import Command, Failure
from dlls import Dll, find_dll
from runner import Process

CORE = ["objects", "states", "shaders", "tiny", "dynamic", "relock", "sprites", "uploads"]
EXTRA = ["large", "blocks", "targets", "process", "readback", "palettes", "threads"]
CLIFFS = ["lines", "wireframe", "facets", "dots", "wrap", "unsmoothed", "lights", "dashes",
          "trails", "fans", "disc", "scatter", "glyphs", "update", "dents", "held", "layers",
          "decals", "film", "paint", "front", "feedback", "crowd", "throng", "stipple",
          "npatches", "patches", "ripples", "waves", "video", "bumps", "compressed", "smoke",
          "labels", "scraps", "snapshots", "system", "idle", "greedy", "growing", "retouch",
          "culled", "hail", "askew", "panes", "stamps", "haze", "planes", "lamps", "bones", "fade",
          "ribbons", "rosettes", "embers", "morphs", "strides"]
ON_THE_CPU = ["process", "status"]
PASSES = ["ours", "ours+edge_smoothing=on", "ours+sharpen=0.5", "ours+pixel_lighting=on",
          "ours+msaa=4", "ours+render_scale=2", "ours+render_scale=3", "ours+window=borderless",
          "ours+window=borderless;scaling_filter=detail"]
FIELDS = ("wall", "cpu", "worst", "start", "MiB")
LEAST_DECIBELS = 40
NAME_WIDTH = 24
PATIENCE = {"x64": 300, "x32": 1200}  # seconds; under emulation, compiling takes minutes


@dataclass(frozen=True)
class Mode:
    scenes: list[str]
    roles: list[str]
    dlls: list[str]
    dlls_on_gpu: list[str] = field(default_factory=list)

    @property
    def renders(self) -> bool:
        return "idle" not in self.roles


MODES = {
    "cpu": Mode(CORE, ["idle"], ["ours", "dxvk"], ["ours", "dxvk3", "nothing"]),
    "cliffs": Mode(CLIFFS, ["idle"], ["ours", "dxvk"], ["ours", "dxvk3", "nothing"]),
    "slow": Mode(ON_THE_CPU, ["idle"], ["ours", "dxvk"], ["ours", "dxvk3"]),
    "full": Mode([*CORE, "fill"], [], ["ours", "dxvk", "wined3d"]),
    "hitch": Mode(["hitch"], ["idle", "compile=20"], ["ours", "dxvk"], ["ours", "dxvk3", "dxvk"]),
    "pictures": Mode([*CORE, "fill", "hitch"], [], ["dxvk", "ours", "ours32"]),
    "passes": Mode(["scenery"], [], PASSES),
    "lag": Mode([], ["idle"], ["ours", "ours+low_latency=on"]),
    "shaders": Mode(["objects", "shaders"], ["idle"], [],
                    ["ours+interpreter=never", "ours+interpreter=always", "dxvk3"]),
    "scale": Mode([], ["idle"], ["ours"], ["ours"]),
}


@dataclass(frozen=True)
class Run:
    figures: list[float]
    picture: bytes


class SceneFailed(Exception):
    pass


def command_for(desktop: wine.Desktop, dll: Dll, program: Path,
                args: argparse.Namespace) -> Command:
    roles = [] if args.gpu else MODES[args.mode].roles
    return desktop.command(dll.architecture, [*roles, *args.acting], program, args.gpu)


def warms_up(args: argparse.Namespace) -> bool:
    """A real compiler must be done when the timing starts, so an untimed round fills its cache."""
    return bool(args.gpu) and args.mode != "hitch"


def run_scene(desktop: wine.Desktop, dll: Dll, scene: str, args: argparse.Namespace) -> Run:
    """Runs in a new folder and under a new name, so that no cache keyed by either is warm."""
    mode, folder = MODES[args.mode], desktop.place(*dll.files)
    program = folder / f"{folder.name}.exe"
    shutil.copy(build.make(dll.architecture, "tools/scenes.exe"), program)
    env = {**desktop.using(builtin=not dll.files), **dll.variables,
           "MESA_SHADER_CACHE_DISABLE": "false" if warms_up(args) else "true",
           "MESA_SHADER_CACHE_DIR": str(desktop.folder / "mesa"),
           **({} if mode.renders else {"SMALL_WINDOW": "1"})}
    command = command_for(desktop, dll, program, args)
    for _ in range(1 + args.second_run):
        *output, ending = Process(command, folder, env, PATIENCE[dll.architecture]).lines(
            scene, str(args.seconds), "last.ppm")
        if not ending.endswith(" status 0"):
            raise SceneFailed(output[-1] if output else ending.removeprefix("@exit "))
    run = Run([max(float(word), 1e-6) for word in output[-1].split()],
              (folder / "last.ppm").read_bytes())
    shutil.rmtree(folder)
    if args.save:
        args.save.mkdir(parents=True, exist_ok=True)
        (args.save / f"{scene}-{dll.name}.ppm").write_bytes(run.picture)
    return run


def run_rounds(desktop: wine.Desktop, dlls: list[Dll], scene: str,
               args: argparse.Namespace) -> dict[str, list[Run]]:
    """Leaves out, and names, a DLL that cannot run the scene."""
    runs: dict[str, list[Run]] = {dll.name: [] for dll in dlls}
    for dll in dlls * (warms_up(args) + args.rounds):
        try:
            if dll.name in runs:
                runs[dll.name].append(run_scene(desktop, dll, scene, args))
        except SceneFailed as reason:
            print(f"{scene:10} {dll.name:10} fails: {reason}", flush=True)
            del runs[dll.name]
    return {name: rounds[-args.rounds:] for name, rounds in runs.items()}


def decibels(a: Run, b: Run) -> float:
    error = sum((x - y) ** 2 for x, y in zip(a.picture, b.picture)) / len(a.picture)
    return 10 * math.log10(255 ** 2 / error) if error else math.inf


def medians(rows: list[list[float]]) -> list[float]:
    return [statistics.median(column) for column in zip(*rows)]


def compare_pictures(desktop: wine.Desktop, dlls: list[Dll], args: argparse.Namespace) -> bool:
    args.seconds, args.rounds, alike = 0, 1, True
    for scene in args.scenes:
        runs = run_rounds(desktop, dlls, scene, args)
        alike &= len(runs) == len(dlls)
        for name in list(runs)[1:] if dlls[0].name in runs else ():
            closeness = decibels(runs[name][0], runs[dlls[0].name][0])
            alike &= closeness >= LEAST_DECIBELS
            print(f"{scene:10} {name:{NAME_WIDTH}} {closeness:.1f} dB", flush=True)
    return alike


def compare_times(desktop: wine.Desktop, dlls: list[Dll], args: argparse.Namespace) -> bool:
    subject, complete = dlls[0].name, True
    ratios: dict[str, list[list[float]]] = {}
    print(f"{'scene':10} {'dll':{NAME_WIDTH}}", *(f"{title:>8}" for title in FIELDS),
          " (ms; wall and cpu per frame)")
    for scene in args.scenes:
        runs = run_rounds(desktop, dlls, scene, args)
        complete &= subject in runs
        for name, rounds in runs.items():
            remark = ""
            if name != subject and subject in runs:
                ratio = medians([[a / b for a, b in zip(theirs.figures, ours.figures)]
                                 for theirs, ours in zip(rounds, runs[subject])])
                ratios.setdefault(name, []).append(ratio)
                remark = f" wall {ratio[0]:.2f}x, cpu {ratio[1]:.2f}x"
                if MODES[args.mode].renders:
                    remark += f", picture {decibels(rounds[0], runs[subject][0]):.1f} dB"
            figures = medians([run.figures for run in rounds])
            print(f"{scene:10} {name:{NAME_WIDTH}}", *(f"{figure:8.2f}" for figure in figures),
                  remark, flush=True)
    for name, rows in ratios.items():
        means = (f"{title} {statistics.geometric_mean(column):.2f}"
                 for title, column in zip(FIELDS, zip(*rows)))
        print(f"{name}/{subject} geometric mean of {len(rows)} scenes:", *means,
              f"lowest-wall {min(row[0] for row in rows):.2f}",
              f"lowest-cpu {min(row[1] for row in rows):.2f}")
    return complete


def measure_scale(desktop: wine.Desktop, dlls: list[Dll], args: argparse.Namespace) -> bool:
    holds = True
    for dll in dlls:
        program = build.make(dll.architecture, "tools/scale.exe")
        folder = desktop.place(program, *dll.files)
        env = {"OCTAVO_CONFIG": "pipeline_cache=off", **desktop.using(builtin=not dll.files)}
        command = command_for(desktop, dll, folder / program.name, args)
        *output, ending = Process(command, folder, env, 1800).lines()
        print(*output, f"{dll.name} {ending.removeprefix('@exit ')}", sep="\n")
        holds &= ending.endswith(" status 0")
    return holds


def measure_lag(desktop: wine.Desktop, dlls: list[Dll], args: argparse.Namespace) -> bool:
    print(f"{'dll':{NAME_WIDTH}} images present_wait   lag ms  missed")
    for dll, (images, waits) in itertools.product(dlls, [("2", "0"), ("3", "0"), ("3", "1")]):
        program = build.make(dll.architecture, "tools/lag.exe")
        folder = desktop.place(program, build.make(dll.architecture, "tools/vulkan-1.dll"),
                               *dll.files)
        env = {**desktop.using(builtin=False), **dll.variables}
        command = command_for(desktop, dll, folder / program.name, args)
        *output, ending = Process(command, folder, env, 60).lines(images, waits)
        if not ending.endswith(" status 0"):
            raise Failure("\n".join([*output, f"{dll.name} {ending.removeprefix('@exit ')}"]))
        lag, missed = output[-1].split()
        print(f"{dll.name:{NAME_WIDTH}} {images:>6} {waits:>12} {lag:>8} {missed:>7}", flush=True)
    return True


def report_shaders(desktop: wine.Desktop, dlls: list[Dll], args: argparse.Namespace) -> bool:
    def play(scene: str, dll: Dll, variables: dict[str, str]) -> tuple[Path, str]:
        program = build.make(dll.architecture, "tools/scenes.exe")
        folder = desktop.place(program, *dll.files)
        env = {**desktop.using(builtin=False), **dll.variables, **variables}
        command = command_for(desktop, dll, folder / program.name, args)
        return folder, "\n".join(Process(command, folder, env, 300).lines(scene, "0.5"))

    def play_ours(scene: str, options: str) -> tuple[Path, str]:
        return play(scene, find_dll(f"ours+{options}", "x32"), interpreter_cost.VARIABLES)

    for scene, dll in itertools.product(args.scenes, dlls):
        _, output = play(scene, dll, radv_report.VARIABLES)
        print(f"{scene}, {dll.name}", *radv_report.summary(output), sep="\n  ", flush=True)
    if args.gpu in interpreter_cost.CARDS_WITHOUT_DISASSEMBLER:
        print(f"RADV cannot disassemble for {args.gpu}, so what executes is not counted")
    else:
        interpreter_cost.report(play_ours, args.scenes)
    return True


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.description, parser.formatter_class = __doc__, argparse.RawDescriptionHelpFormatter
    parser.add_argument("--mode", choices=MODES, default="cpu")
    parser.add_argument("--gpu", choices=mock_gpu.CARDS, default="",
                        help="vangogh is the Steam Deck's; those that begin with nv are NVIDIA's")
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--seconds", type=float, default=1)
    parser.add_argument("--scenes", type=lambda text: EXTRA if text == "extra" else text.split(","),
                        help="comma-separated, or `extra` for the second set; "
                             "`empty` is the floor under the others")
    parser.add_argument("--acting", action="append", default=[], metavar="ROLE",
                        help="one more role, such as old")
    parser.add_argument("--second-run", action="store_true",
                        help="time a second run in the same folder")
    parser.add_argument("--save", type=Path, metavar="FOLDER", help="keep the pictures there")
    parser.add_argument("dlls", nargs="*", metavar="DLL")


def run(args: argparse.Namespace) -> bool:
    if args.rounds < 1 or not args.seconds > 0:
        raise Failure("--rounds and --seconds must be above 0")
    mode = MODES[args.mode]
    if args.gpu and mode.renders:
        raise Failure(f"--mode {args.mode} needs pictures, and with --gpu nothing is drawn")
    if args.mode == "shaders" and args.gpu not in mock_gpu.RADV_CARDS:
        raise Failure("--mode shaders needs an AMD card for --gpu, such as vangogh")
    if args.mode == "lag" and args.gpu:
        raise Failure("--mode lag runs on lavapipe, so leave out --gpu")
    args.scenes = args.scenes or mode.scenes
    names = args.dlls or (mode.dlls_on_gpu if args.gpu else mode.dlls)
    dlls = [find_dll(name, "x32" if args.gpu else "x64") for name in names]
    debian.require(debian.BUILDING, debian.RUNNING, debian.ACTING)
    if any(dll.architecture == "x32" for dll in dlls):
        debian.require(debian.RUNNING_32, debian.ACTING_32)
    system = wine.DEBIAN_13 if args.gpu or "dxvk3" in names else wine.HOST
    with wine.desktop(system=system) as desktop:
        special = {"pictures": compare_pictures, "scale": measure_scale, "lag": measure_lag,
                   "shaders": report_shaders}
        return special.get(args.mode, compare_times)(desktop, dlls, args)
