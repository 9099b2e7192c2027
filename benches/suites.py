"""What is measured. Each suite prints a table, and returns its rows."""

import re
import shlex
import subprocess
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from statistics import geometric_mean

from peers import MOST_WRONG_PERCENT, ROOT, Bench, Environment, Run, load, output_of, wrong_percent

SCENE_SECONDS = 0.4
PROGRAM_FRAMES = 90
GLMARK2_SECONDS = 1
SCREENSAVERS = Path("/usr/libexec/xscreensaver")
SCREENSAVER_OPTIONS = "-geometry 800x600+0+0 -delay 0 -xrm *multiSample:false"
TIMEDEMO = (
    "/usr/games/openarena +set cl_renderer opengl1 +set net_enabled 0 +set s_initsound 0 +set r_fullscreen 0"
    " +set r_mode 4 +set timedemo 1 +set nextdemo quit +demo demo088-test1 +wait 600 +screenshot"
)
FILL_BOUND = ["multitextured-walls", "trilinear-fog", "blended-sprites", "stencil-shadows"]


@dataclass(frozen=True)
class Row:
    name: str
    ours: Run
    theirs: Run
    differs: bool

    @property
    def speedup(self) -> float:
        return self.theirs.milliseconds / self.ours.milliseconds


def compare(bench: Bench, work: dict[str, Callable[[Environment], Run]]) -> list[Row]:
    print("| | ferrogl, ms | llvmpipe, ms | Speed-up | Pixels that differ |\n|---|---|---|---|---|")
    rows = []
    for name, run in work.items():
        ours, theirs = bench.in_turn(run)
        wrong = 0.0 if ours.picture is None or theirs.picture is None else wrong_percent(ours.picture, theirs.picture)
        rows.append(Row(name, ours, theirs, wrong > MOST_WRONG_PERCENT))
        times = f"{ours.milliseconds:.2f} | {theirs.milliseconds:.2f} | {rows[-1].speedup:.2f}"
        print(f"| {name} | {times} | {wrong:.2f}%{' DIFFERS' if rows[-1].differs else ''} |", flush=True)
    if len(rows) > 1:
        speedups = [row.speedup for row in rows]
        print(f"\nGeometric mean {geometric_mean(speedups):.2f}, least {min(speedups):.2f}")
    return rows


def build_scenes(bench: Bench) -> Path:
    return bench.compile("scenes", *sorted((ROOT / "benches/scenes").glob("*.c")), "-lOSMesa", "-lm")


def run_scene(program: Path, name: str, environment: Environment) -> Run:
    picture = program.with_suffix(".ppm")
    picture.unlink(missing_ok=True)
    milliseconds, renderer = output_of([program, name, str(SCENE_SECONDS), picture], environment).split()[:2]
    assert renderer == ("ferrogl" if "LD_PRELOAD" in environment else "llvmpipe"), renderer
    return Run(float(milliseconds), load(picture) if picture.exists() else None)


def scenes(bench: Bench, pattern: str) -> list[Row]:
    program = build_scenes(bench)
    names = [name for name in output_of([program], bench.theirs).split() if re.search(pattern, name)]
    return compare(bench, {name: partial(run_scene, program, name) for name in names})


def start_up(bench: Bench, _pattern: str) -> list[Row]:
    return compare(bench, {"first context": partial(run_scene, build_scenes(bench), "first-context")})


def scaling(bench: Bench, _pattern: str) -> list[Row]:
    program = build_scenes(bench)
    changes = [(name, "one thread for two", {"FERROGL_THREADS": "2"}, {"FERROGL_THREADS": "1"}) for name in FILL_BOUND]
    changes += [
        ("small-triangles", "10 times the triangles", {}, {"SCENE_LOAD": "10"}),
        ("multitextured-walls", "10 times the pixels", {}, {"SCENE_SIZE": "4048x2277"}),
    ]
    print("| | Change | Times as long on ferrogl |\n|---|---|---|")
    for name, change, *settings in changes:
        before, after = bench.in_turn(partial(run_scene, program, name), [{**bench.ours, **one} for one in settings])
        print(f"| {name} | {change} | {after.milliseconds / before.milliseconds:.2f} |", flush=True)
    return []


def uploads(bench: Bench, _pattern: str) -> list[Row]:
    program = bench.compile("uploads", ROOT / "benches/uploads.c", "-ldl", "-lm")
    subprocess.check_call([program, bench.library])
    return []


def run_program(probe: Path, line: str, environment: Environment) -> Run:
    picture = probe.with_suffix(".ppm")
    preload = f"{probe} {environment.get('LD_PRELOAD', '')}"
    probed = {**environment, "LD_PRELOAD": preload, "PROBE_FRAMES": str(PROGRAM_FRAMES), "PROBE_IMAGE": str(picture)}
    is_screensaver = (SCREENSAVERS / line.split()[0]).exists()
    command = f"{SCREENSAVERS}/{line} {SCREENSAVER_OPTIONS}" if is_screensaver else line
    output = output_of(shlex.split(command), probed)
    first_frame, frame, peak = map(float, output.rsplit("PROBE", 1)[1].split())
    return Run(frame, load(picture), first_frame, peak)


def programs(bench: Bench, pattern: str) -> list[Row]:
    probe = bench.compile("probe.so", "-shared", "-fPIC", ROOT / "benches/programs/frame_probe.c", "-lX11")
    lines = [line for line in (ROOT / "benches/programs/list.txt").read_text().splitlines() if re.search(pattern, line)]
    rows = compare(bench, {line.split()[0]: partial(run_program, probe, line) for line in lines})
    if rows:
        sooner = geometric_mean(row.theirs.first_frame_ms / row.ours.first_frame_ms for row in rows)
        smaller = geometric_mean(row.theirs.peak_kib / row.ours.peak_kib for row in rows)
        print(f"First frame {sooner:.1f} times sooner, peak memory {smaller:.1f} times smaller")
    return rows


def run_timedemo(home: Path, environment: Environment) -> Run:
    output = output_of(TIMEDEMO.split(), {**environment, "HOME": str(home)})
    frames, seconds = re.findall(r"(\d+) frames (\S+) seconds", output)[-1]
    return Run(1e3 * float(seconds) / int(frames), load(max(home.rglob("shot*.tga"))))


def openarena(bench: Bench, _pattern: str) -> list[Row]:
    # The demo has 3,398 frames, so one round is steady enough.
    return compare(replace(bench, rounds=1), {"OpenArena timedemo": partial(run_timedemo, bench.folder)})


def run_glmark2(program: str, environment: Environment) -> Run:
    """The score is the mean frame rate of the scenes, so it stands for a time."""
    output = output_of([program, "--size", "800x600", "--benchmark", f":duration={GLMARK2_SECONDS}"], environment)
    return Run(1e3 / int(re.findall(r"glmark2 Score: (\d+)", output)[-1]))


def valid_scenes(program: str, environment: Environment) -> set[str]:
    return set(re.findall(r"(\[.*): Validation: Success", output_of([program, "--validate"], environment)))


def glmark2(bench: Bench, pattern: str) -> list[Row]:
    print("| | ferrogl, score | llvmpipe, score | Speed-up | Scenes that validate |\n|---|---|---|---|---|")
    rows = []
    for name in filter(partial(re.search, pattern), ["glmark2", "glmark2-es2"]):
        ours, theirs = replace(bench, rounds=1).in_turn(partial(run_glmark2, name))
        valid, wanted = (valid_scenes(name, side) for side in (bench.ours, bench.theirs))
        rows.append(Row(name, ours, theirs, differs=not valid >= wanted))
        scores = f"{1e3 / ours.milliseconds:.0f} | {1e3 / theirs.milliseconds:.0f} | {rows[-1].speedup:.2f}"
        print(f"| {name} | {scores} | {len(valid & wanted)} of llvmpipe's {len(wanted)} |", flush=True)
    return rows


SUITES = {
    "uploads": uploads,
    "scenes": scenes,
    "start-up": start_up,
    "scaling": scaling,
    "programs": programs,
    "openarena": openarena,
    "glmark2": glmark2,
}
