"""Runs the advsearch binary."""

import json
import os
import shutil
import subprocess
from collections.abc import Sequence
from typing import Any

BAD_INPUT = 2


class AdvsearchError(RuntimeError):
    """advsearch could not be run, or refused its input."""


def run(arguments: Sequence[str]) -> dict[str, Any]:
    """The JSON result of a command, with its exit code as `exit`."""
    binary = shutil.which(os.environ.get("ADVSEARCH", "advsearch"))
    if binary is None:
        raise AdvsearchError("the advsearch binary is not on PATH: install it with cargo, or name it in ADVSEARCH")
    done = subprocess.run([binary, *arguments, "--json"], stdin=subprocess.DEVNULL, capture_output=True, check=False)
    if done.returncode == BAD_INPUT or not done.stdout.startswith(b"{"):
        raise AdvsearchError(done.stderr.decode(errors="replace").strip() or f"advsearch exited with {done.returncode}")
    return {**json.loads(done.stdout), "exit": done.returncode}
