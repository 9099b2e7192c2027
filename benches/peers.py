"""Runs a command on ferrogl and on llvmpipe in turn, and compares what the two drew."""

import os
import subprocess
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image

sys.path.append(str(Path(__file__).resolve().parents[1] / "scripts"))
from xvfb import private_display

ROOT = Path(__file__).resolve().parent.parent
COLOUR_TOLERANCE = 16
MOST_WRONG_PERCENT = 2.0

Environment = Mapping[str, str]
Pixels = NDArray[np.int16]


@dataclass(frozen=True)
class Run:
    milliseconds: float
    picture: Pixels | None = None
    first_frame_ms: float = 0
    peak_kib: float = 0


@dataclass(frozen=True)
class Bench:
    library: Path
    folder: Path
    ours: Environment
    theirs: Environment
    rounds: int

    def compile(self, name: str, *arguments: str | Path) -> Path:
        output = self.folder / name
        subprocess.check_call(["cc", "-O2", "-Wall", "-Wextra", "-Werror", "-o", output, *arguments])
        return output

    def in_turn(self, run: Callable[[Environment], Run], sides: Sequence[Environment] = ()) -> list[Run]:
        """For each side, the fastest of the rounds: noise only ever adds time."""
        rounds = [[run(side) for side in sides or (self.ours, self.theirs)] for _ in range(self.rounds)]
        return [min(runs, key=lambda run: run.milliseconds) for runs in zip(*rounds, strict=True)]


@contextmanager
def open_bench(library: Path, folder: Path, rounds: int) -> Iterator[Bench]:
    names = folder / "lib"
    names.mkdir()
    for name in (ROOT / "cmake/drop-in-names.txt").read_text().split():
        (names / name).symlink_to(library)
    with private_display("1280x1024") as display:
        common = os.environ | {"DISPLAY": display}
        ours = common | {"LD_PRELOAD": str(library), "LD_LIBRARY_PATH": str(names)}
        # Programs choose their code path by version, so llvmpipe reports the same one.
        version = output_of(["glxinfo", "-B"], ours).split("OpenGL version string: ")[1][:3]
        mesa = {"GALLIUM_DRIVER": "llvmpipe", "LIBGL_ALWAYS_SOFTWARE": "1", "MESA_GL_VERSION_OVERRIDE": version}
        yield Bench(library, folder, ours, common | mesa, rounds)


def output_of(command: Sequence[str | Path], environment: Environment) -> str:
    return subprocess.check_output(command, env=environment, stderr=subprocess.STDOUT, text=True, errors="replace")


def load(path: Path) -> Pixels:
    return np.asarray(Image.open(path).convert("RGB"), dtype=np.int16)


def wrong_percent(picture: Pixels, reference: Pixels) -> float:
    """Of the drawn pixels, those with no near colour in the other picture's 3x3 neighbourhood."""
    height, width, _ = picture.shape
    wrong = np.zeros((height, width), dtype=bool)
    for one, other in ((picture, reference), (reference, picture)):
        padded = np.pad(other, ((1, 1), (1, 1), (0, 0)), mode="edge")
        shifts = (padded[y : y + height, x : x + width] for y in range(3) for x in range(3))
        wrong |= np.all([np.abs(one - shifted).max(axis=2) > COLOUR_TOLERANCE for shifted in shifts], axis=0)
    drawn = (reference != np.median(reference, axis=(0, 1))).any(axis=2).sum()
    return float(100 * wrong.sum() / max(drawn, 1))
