"""Paging written in Python, against the built-in one. `make bench` runs this, under the name `python`."""

import json
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any
from unittest import mock

import advsearch
from advsearch._job import Job

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "python/tests"))
from problems import Paging  # noqa: E402

RUNS = 15
SETTING: dict[str, Any] = {"k": 3, "pages": 5}


def timed(work: Callable[[], Any]) -> tuple[Any, float]:
    """The result, and the median time in milliseconds."""
    times = []
    for _ in range(RUNS):
        began = time.perf_counter()
        result = work()
        times.append(1000 * (time.perf_counter() - began))
    return result, statistics.median(times)


def command(words: str) -> str:
    """The ratio from the command line, which does the same work: it lists every state, and writes the page."""
    line = ["advsearch", *words.split(), *(f"{name}={value}" for name, value in SETTING.items()), "--no-symmetry"]
    with tempfile.TemporaryDirectory() as scratch:
        output = subprocess.check_output([*line, "--json", "--html", Path(scratch, "page.html")])
    return str(json.loads(output)["ratio"])


def with_steps_known(work: Callable[[], Any], job: Job) -> float:
    """The time of `work` if it is given a job whose functions have answered before."""
    with mock.patch("advsearch._engines.Job", return_value=job):
        work()
        return timed(work)[1]


def compare(words: str, job: Job, own: Callable[[], Any], builtin: Callable[[], Any]) -> None:
    (found, own_time), (known, builtin_time) = timed(own), timed(builtin)
    listed, command_time = timed(partial(command, words))
    assert str(found.ratio) == str(known.ratio) == listed
    print(
        f"{words:22} {listed:4} in Python {own_time:5.0f} ms, with its steps known {with_steps_known(own, job):5.0f} "
        f"({found.states} states); built in {builtin_time:5.0f} ({known.states} states), "
        f"as a command with no symmetry {command_time:5.0f}"
    )


def main() -> None:
    paging = Paging(**SETTING)
    for name in ("lru", "fifo", "lifo", "clock", "marking"):
        function = getattr(paging, name)
        own, builtin = partial(advsearch.ratio, paging, function), partial(advsearch.ratio, "paging", name, **SETTING)
        compare(f"ratio paging/{name}", Job(paging, function, {}), own, builtin)
    own, builtin = partial(advsearch.best, paging), partial(advsearch.best, "paging", **SETTING)
    compare("best paging", Job(paging, None, {}), own, builtin)


if __name__ == "__main__" and "python" in (sys.argv[1:] or ["python"]):
    main()
