"""A private X server, for the tests and the benchmarks."""

import subprocess
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def private_display(size: str, *options: str) -> Iterator[str]:
    """Gives the value for DISPLAY. The server picks its own number."""
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", f"{size}x24", "-nolisten", "tcp", "-noreset", *options]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            number = server.stdout.readline().strip() if server.stdout else ""
            if not number:
                raise RuntimeError("Xvfb did not start")
            yield f":{number}"
        finally:
            server.terminate()
