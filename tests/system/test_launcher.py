"""The `ferrogl` command."""

import json
import shutil
import signal
import subprocess
from pathlib import Path

from PIL import Image
from support import ENVIRONMENT, LAUNCHER, LIBRARY, ROOT, Case, pixels

RUN = (LAUNCHER, "run", "--xvfb=never")


class Launcher(Case):
    def mistakes(self) -> Path:
        return self.compile("mistakes", f"-I{ROOT}/include", LIBRARY)

    def test_info(self) -> None:
        text = self.call(LAUNCHER, "info", env={"FERROGL_SIMD": "sse2"}).stdout.decode()
        self.assertRegex(
            text, r"(?s)Version: +2\.1.*SIMD: +(sse2|portable).*GL_MAX_TEXTURE_SIZE +16384.*GL_ARB_imaging"
        )
        text = self.call(LAUNCHER, "info", "--gl-version", "1.1", "--extensions", "-all +GL_EXT_abgr").stdout.decode()
        self.assertTrue(text.endswith("Extensions:\n  GL_EXT_abgr\n"), text)
        self.assertNotIn("CUBE_MAP", text)
        text = self.call(LAUNCHER, "info", "--es").stdout.decode()
        self.assertRegex(text, r"(?s)Version: +OpenGL ES 3\.0.*GL_MAX_UNIFORM_BUFFER_BINDINGS +36.*GL_OES_mapbuffer")
        self.assertIn(b"OpenGL ES 2.0 ", self.call(LAUNCHER, "info", "--es", "--es-version=2.0").stdout)

    def test_glxgears_gets_a_private_display_from_any_folder(self) -> None:
        home = self.folder / "a b:c"
        home.mkdir()
        for file in (LAUNCHER, LIBRARY):
            shutil.copy(file, home)
        options = ["--stop-after=3", "--save-frames=3", f"--output={home}"]
        self.call(home / "ferrogl", "run", *options, "--", "glxgears", env={"TMPDIR": str(home)})
        self.assert_shows_gears(pixels(Image.open(home / "frame-000003.png")))

    def test_a_program_without_windows_needs_no_xvfb(self) -> None:
        without_xvfb = {"PATH": str(self.folder)}
        self.call(LAUNCHER, "run", self.mistakes(), env=without_xvfb, status=3)
        done = self.call(LAUNCHER, "run", "/usr/bin/glxgears", env=without_xvfb, status=125)
        self.assertIn(b"install Xvfb", done.stderr)

    def test_frames_textures_and_the_report(self) -> None:
        options = ["--save-frames=1,3-9", "--stop-after=4", "--save-textures", "--output=out", "--report=r/r.json"]
        done = self.call(*RUN, *options, "--gl-version=1.2", self.mistakes())
        self.assertEqual((done.stdout[:4], done.stderr), (b"1.2 ", b""))
        saved = {file.name: Image.open(file).tobytes() for file in (self.folder / "out").iterdir()}
        frames = {f"frame-00000{number}.png": bytes([number, 0, 0]) * 32 for number in (1, 3, 4)}
        self.assertEqual(saved, frames | {"texture-000001-name7-level0.png": bytes(range(1, 9))})
        report = json.loads((self.folder / "r/r.json").read_text())
        [error] = report["errors"]
        self.assertEqual((error["call"], error["error"], error["count"]), ("glLineWidth", "GL_INVALID_VALUE", 4))
        self.assertEqual((report["frames"]["count"], len(report["frames"]["times_ms"])), (4, 4))

    def test_errors_are_explained_or_fatal(self) -> None:
        program = self.mistakes()
        self.assertIn(b"5 times", self.call(*RUN, "--explain-errors", program, status=3).stderr)
        done = self.call(*RUN, program, env={"FERROGL_FAIL_ON_ERROR": "1"}, status=70)
        self.assertIn(b"GL_INVALID_VALUE in glLineWidth(width=-1", done.stderr)

    def test_the_way_of_ending_passes_through(self) -> None:
        self.call(*RUN, "sh", "-c", "exit 42", status=42)
        self.call(*RUN, "sh", "-c", "kill -USR2 $$", status=-signal.SIGUSR2)

    def test_signals_pass_through_and_nothing_is_left_behind(self) -> None:
        script = "trap 'exit 9' TERM; echo ${DISPLAY#:}; while :; do sleep 0.05; done"
        environment = ENVIRONMENT | {"TMPDIR": str(self.folder)}
        with subprocess.Popen(
            [LAUNCHER, "run", "sh", "-c", script], stdout=subprocess.PIPE, env=environment
        ) as launcher:
            assert launcher.stdout
            self.assertTrue(launcher.stdout.readline().strip().isdigit())
            children = Path(f"/proc/{launcher.pid}/task/{launcher.pid}/children").read_text().split()
            launcher.terminate()
            self.assertEqual(launcher.wait(60), 9)
        self.assertEqual([Path("/proc", child).exists() for child in children], [False, False])
        self.assertEqual(list(self.folder.iterdir()), [])

    def test_failures_name_their_cause(self) -> None:
        files = {
            "setuid": (Path("/bin/true").read_bytes(), 0o4755),
            "old": (b"\x7fELF\1".ljust(64, b"\0"), 0o755),
            "text": (b"", 0o644),
            "script": (b"#!/no/such/shell\n", 0o755),
        }
        for name, (content, mode) in files.items():
            (self.folder / name).write_bytes(content)
            (self.folder / name).chmod(mode)
        for arguments, status, cause in [
            (["no-such-program"], 127, "not found on PATH"),
            (["./missing"], 127, "does not exist"),
            (["./setuid"], 126, "is setuid"),
            (["./old"], 126, "32-bit"),
            (["./text"], 126, "not an executable"),
            (["./script"], 126, "interpreter"),
            (["--save-frames=1", "--output=text/frames", "true"], 125, "cannot write to the folder text/frames"),
            (["--report=.", "true"], 125, "is a folder"),
            (["--extensions=-GL_EXT_nothing", "true"], 125, "GL_EXT_nothing"),
            (["--library=text", "true"], 125, "cannot load"),
            (["--save-frames=5-2", "true"], 2, "1,10-20"),
        ]:
            self.assertIn(cause, self.call(*RUN, *arguments, status=status).stderr.decode())
