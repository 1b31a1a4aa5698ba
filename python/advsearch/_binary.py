"""Runs the advsearch command in another process."""

import contextlib
import importlib.util
import json
import os
import shutil
import subprocess
import sys
from collections.abc import Iterator, Sequence
from typing import Any

BAD_INPUT = 2


class AdvsearchError(RuntimeError):
    """advsearch could not be run, or refused its input. `result` is what it had found by then, if anything."""

    result: dict[str, Any] | None = None


@contextlib.contextmanager
def _guarded(pid: int) -> Iterator[None]:
    """Kills the process `pid` if this one dies meanwhile: a shell waits for a pipe from here to close."""
    if os.name != "posix":
        yield
        return
    script = ["/bin/sh", "-c", 'read _; kill -s KILL "$0"', str(pid)]
    quiet = subprocess.DEVNULL
    with subprocess.Popen(script, stdin=subprocess.PIPE, stdout=quiet, stderr=quiet, start_new_session=True) as guard:
        try:
            yield
        finally:
            guard.kill()


def _command() -> list[str]:
    """The program that ADVSEARCH names, or else the package's own. Source that was never built has none."""
    if "ADVSEARCH" not in os.environ and importlib.util.find_spec("advsearch._native"):
        # The folder is named, since only this process may have it on its path.
        start = "import sys; sys.path[0] = sys.argv.pop(1); from advsearch._command import main; main()"
        return [sys.executable, "-c", start, os.path.dirname(os.path.dirname(os.path.abspath(__file__)))]
    binary = shutil.which(os.environ.get("ADVSEARCH", "advsearch"))
    if binary is None:
        raise AdvsearchError(
            "the advsearch binary is not on PATH: install the package with pip, or name it in ADVSEARCH"
        )
    return [binary]


def run(arguments: Sequence[str]) -> dict[str, Any]:
    """The JSON result of a command, with its exit code as `exit`. The command does not outlive this process."""
    line = [*_command(), *arguments, "--json"]
    with subprocess.Popen(line, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        try:
            with _guarded(process.pid):
                output, errors = process.communicate()
        except BaseException:
            process.kill()
            raise
    result = {**json.loads(output), "exit": process.returncode} if output.startswith(b"{") else None
    if result is None or process.returncode == BAD_INPUT:
        error = AdvsearchError(errors.decode(errors="replace").strip() or f"advsearch exited with {process.returncode}")
        error.result = result
        raise error
    return result
