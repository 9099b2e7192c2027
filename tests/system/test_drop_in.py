"""Unmodified programs, built against the system's libraries, under LD_PRELOAD."""

import io
import re
import subprocess
import sys
import sysconfig
import time
from pathlib import Path

import numpy as np
from PIL import Image, ImageGrab
from support import ENVIRONMENT, LAUNCHER, LIBRARY, PROGRAMS, ROOT, Case, Pixels, pixels

PRELOAD = {"LD_PRELOAD": str(LIBRARY)}
SYSTEM_LIBRARIES = Path("/usr/lib", sysconfig.get_config_var("MULTIARCH"))


def screenshot(display: dict[str, str]) -> Pixels:
    """The top left of the screen."""
    return pixels(ImageGrab.grab((0, 0, 300, 300), xdisplay=display["DISPLAY"]))


class DropIn(Case):
    def exports(self, library: Path) -> set[str]:
        listing = self.call("nm", "--dynamic", "--defined-only", library).stdout.decode()
        return set(re.findall(r" T ((?:gl|egl|OSMesa)\w+)", listing))

    def assert_draws_as_on_llvmpipe(self, *command: str | Path) -> None:
        display = self.start_server()
        pictures = []
        for renderer, prefix in [(b"ferrogl", [str(LAUNCHER), "run", "--"]), (b"llvmpipe", [])]:
            output = self.call(*prefix, *command, env=display | {"GALLIUM_DRIVER": "llvmpipe"}).stdout
            name, picture = output.split(b"\n", 1)
            self.assertTrue(name.startswith(renderer), name)
            pictures.append(pixels(Image.open(io.BytesIO(picture))))
        self.assertGreater(pictures[1].std(), 20)
        self.assertLess((np.abs(pictures[0] - pictures[1]).max(axis=2) > 16).mean(), 0.01)

    def test_exports_all_that_the_system_libraries_do(self) -> None:
        ours = self.exports(LIBRARY)
        for name in ["libGL.so.1", "libGLX.so.0", "libOpenGL.so.0", "libEGL.so.1"]:
            theirs = self.exports(SYSTEM_LIBRARIES / name)
            self.assertTrue(theirs)
            self.assertEqual(theirs - ours, set(), name)

    def test_is_called_libgl_and_needs_only_the_c_runtime(self) -> None:
        section = self.call("readelf", "--dynamic", LIBRARY).stdout.decode()
        self.assertRegex(section, r"SONAME.*\[libGL\.so\.1\]")
        for needed in re.findall(r"NEEDED.*\[(.*)\]", section):
            self.assertRegex(needed, r"^(libc|libm|libgcc_s|ld-linux.*)\.so")

    def test_glxinfo_and_glxgears_need_no_glx_in_the_server(self) -> None:
        for options in [(), ("-extension", "GLX")]:
            display = self.start_server(*options)
            info = self.call("glxinfo", env=display | PRELOAD)
            self.assertIn(b"OpenGL renderer string: ferrogl", info.stdout)
            self.assertEqual(info.stderr, b"")
            with subprocess.Popen(["glxgears"], env=ENVIRONMENT | display | PRELOAD) as gears:
                try:
                    deadline = time.monotonic() + 60
                    while not (picture := screenshot(display)).any() and time.monotonic() < deadline:
                        time.sleep(0.05)
                    self.assertIsNone(gears.poll())
                finally:
                    gears.kill()
            self.assert_shows_gears(picture)

    def test_a_glut_glu_and_glew_program(self) -> None:
        self.assert_draws_as_on_llvmpipe(self.compile("glut_mipmaps", "-lglut", "-lGLEW", "-lGLU", "-lGL"))

    def test_a_pyopengl_script(self) -> None:
        self.assert_draws_as_on_llvmpipe(sys.executable, PROGRAMS / "pyopengl_scene.py")

    def test_unloading_and_loading_again(self) -> None:
        self.call(self.compile("reload", f"-I{ROOT}/include", "-ldl"), LIBRARY, env={"FERROGL_THREADS": "3"})

    def test_a_bad_setting_gets_one_line_and_the_default(self) -> None:
        display = self.start_server("-extension", "GLX")
        for name in ["VERSION", "EXTENSIONS", "THREADS", "SIMD", "REFRESH_RATE", "SAVE_FRAMES"]:
            settings = {f"FERROGL_{name}": "nonsense", "FERROGL_STOP_AFTER": "3"}
            lines = self.call("glxgears", env=display | PRELOAD | settings).stderr.decode().splitlines()
            self.assertEqual(len(lines), 1, lines)
            self.assertIn(f"FERROGL_{name}", lines[0])
