"""The packages and FetchContent, used from outside the checkout. Slow, so only `.ci/run` runs these, after CPack."""

import shlex
import shutil
from pathlib import Path

from PIL import Image
from support import ROOT, Case, pixels

EXAMPLE = ROOT / "examples/golden-test"


class Packages(Case):
    def build_example(self, *options: str) -> None:
        shutil.copytree(EXAMPLE, self.folder / "project")
        self.call("cmake", "-S", "project", "-B", "build", *options)
        self.call("cmake", "--build", "build", timeout=1200)
        self.call("ctest", "--test-dir", "build", "--no-tests=error", "--output-on-failure")

    def run_gears(self, launcher: Path) -> None:
        self.call(launcher, "run", "--stop-after=2", "--save-frames=2", "--", "glxgears")
        self.assert_shows_gears(pixels(Image.open(self.folder / "frame-000002.png")))

    def use_installation(self, prefix: Path) -> None:
        for file in [*prefix.rglob("lib*.so*"), *prefix.rglob("GL")]:
            self.assertEqual(file.parent.name, "ferrogl", f"{file} could shadow the system's")
        self.build_example(f"-DCMAKE_PREFIX_PATH={prefix}")
        self.run_gears(prefix / "bin/ferrogl")
        flags = self.call("pkg-config", "--cflags", "--libs", next(prefix.rglob("ferrogl.pc"))).stdout.decode()
        self.call("cc", EXAMPLE / "triangle.c", *shlex.split(flags))
        self.call("./a.out", EXAMPLE / "triangle.png")

    def test_the_archive(self) -> None:
        [archive] = (ROOT / "build").glob("ferrogl-*.tar.gz")
        self.call("tar", "--extract", "--file", archive, "--one-top-level=prefix", "--strip-components=1")
        self.use_installation(self.folder / "prefix")

    def test_the_debian_package(self) -> None:
        [package] = (ROOT / "build").glob("ferrogl_*.deb")
        self.call("dpkg-deb", "--extract", package, "root")
        files = [file for file in (self.folder / "root").rglob("*") if not file.is_symlink()]
        claimed_kib = int(self.call("dpkg-deb", "--field", package, "Installed-Size").stdout)
        self.assertAlmostEqual(claimed_kib, sum(file.stat().st_size for file in files) / 1024, delta=200)
        self.use_installation(self.folder / "root/usr")

    def test_fetching_from_git(self) -> None:
        self.call("git", "init", "--bare", "ferrogl.git")
        self.call("git", "-C", "ferrogl.git", "fetch", "--update-shallow", ROOT, "HEAD:refs/heads/main")
        # The dependencies that this checkout has compiled are not compiled again.
        shutil.copytree(
            ROOT / "target/release",
            self.folder / "build/_deps/ferrogl-build/cargo/release",
            ignore=shutil.ignore_patterns("incremental", "*ferrogl*"),
        )
        self.build_example(f"-DFERROGL_GIT=file://{self.folder}/ferrogl.git")
        self.run_gears(self.folder / "build/_deps/ferrogl-build/bin/ferrogl")
