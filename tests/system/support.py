"""What the tests of whole programs share. They use what `cargo build --release --workspace` made."""

import os
import subprocess
import sys
import tempfile
import unittest
from collections.abc import Mapping
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image

sys.path.append(str(Path(__file__).resolve().parents[2] / "scripts"))
from xvfb import private_display

ROOT = Path(__file__).resolve().parents[2]
LIBRARY = ROOT / "target/release/libferrogl.so"
LAUNCHER = ROOT / "target/release/ferrogl"
PROGRAMS = ROOT / "tests/programs"
ENVIRONMENT = {name: value for name, value in os.environ.items() if name != "DISPLAY" and "FERROGL" not in name}

Pixels = NDArray[np.int16]


def pixels(image: Image.Image) -> Pixels:
    return np.asarray(image.convert("RGB"), dtype=np.int16)


class Case(unittest.TestCase):
    """Each test works in a new folder, and without DISPLAY."""

    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def call(
        self, *command: str | Path, status: int = 0, env: Mapping[str, str] | None = None, timeout: int = 120
    ) -> subprocess.CompletedProcess[bytes]:
        environment = ENVIRONMENT | dict(env or {})
        done = subprocess.run(
            command, cwd=self.folder, env=environment, capture_output=True, timeout=timeout, check=False
        )
        self.assertEqual(done.returncode, status, (done.stdout[-2000:] + done.stderr).decode(errors="replace"))
        return done

    def compile(self, name: str, *options: str | Path) -> Path:
        self.call("cc", "-Wall", "-Wextra", "-Werror", "-o", name, PROGRAMS / f"{name}.c", *options)
        return self.folder / name

    def start_server(self, *options: str) -> dict[str, str]:
        """Gives the setting that selects it."""
        return {"DISPLAY": self.enterContext(private_display("400x400", *options))}

    def assert_shows_gears(self, picture: Pixels) -> None:
        """glxgears has a large red gear on the left, a green one on the right and a blue one on top, on black."""
        height, width, _ = picture.shape
        centres = []
        for channel, least_share in enumerate([0.10, 0.025, 0.025]):
            others = np.delete(picture, channel, axis=2).max(axis=2)
            rows, columns = np.nonzero((picture[..., channel] > 100) & (picture[..., channel] > 2 * others))
            self.assertGreater(len(rows) / (width * height), least_share)
            centres.append((columns.mean() / width, rows.mean() / height))
        red, green, blue = centres
        self.assertTrue(red[0] < 0.5 < green[0] and blue[1] < 0.4 < red[1], centres)
        self.assertGreater((picture.max(axis=2) == 0).mean(), 0.4)
