"""The requests that `learn` needs, against AALpy's learners on the same machines. `make bench` runs this.

Both sides count every request from the first query to the last change of hypothesis, with the tests that find
counterexamples. AALpy is told for nothing when it has the right machine, and gets its best learner and test for each.
"""

import itertools
import json
import math
import os
import random
import signal
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, NoReturn

from aalpy import oracles
from aalpy.base import SUL, Oracle
from aalpy.learning_algs import run_KV, run_Lsharp, run_Lstar

Machine = list[list[tuple[int, bool]]]

SEEDS = 3
SECONDS = int(os.environ.get("LEARNER_SECONDS", "120"))
MACHINES = [(policy, k) for k in (3, 4) for policy in ("lru", "fifo", "clock", "sieve")]

LEARNERS: dict[str, Callable[..., Any]] = {
    "L# with ADS": partial(run_Lsharp, extension_rule="ADS"),
    "L#": run_Lsharp,
    "KV": run_KV,
    "L*": run_Lstar,
}
TESTS: dict[str, Callable[..., Any]] = {
    "random Wp": partial(oracles.RandomWpMethodEqOracle, num_tests=10**7),
    "random walks": partial(oracles.RandomWalkEqOracle, num_steps=10**9, reset_prob=0.03),
    "state prefixes": partial(oracles.StatePrefixEqOracle, walks_per_state=10**3),
}


class Beaten(Exception):
    """A run has used more requests than the best so far, or all of its time."""


class Cache(SUL):  # type: ignore[misc]
    def __init__(self, machine: Machine, most: float) -> None:
        super().__init__()
        self.machine, self.most, self.state, self.requests = machine, most, 0, 0

    def pre(self) -> None:
        self.state = 0

    def post(self) -> None:
        pass

    def step(self, letter: int) -> str:
        self.requests += 1
        if self.requests > self.most:
            raise Beaten
        self.state, hit = self.machine[self.state][letter]
        return "hit" if hit else "miss"


class UntilRight(Oracle):  # type: ignore[misc]
    """Tests a hypothesis until it fails, unless it has as many states as the least machine, and so is that machine."""

    def __init__(self, test: Any, states: int) -> None:
        super().__init__(test.alphabet, test.sul)
        self.test, self.states = test, states

    def find_cex(self, hypothesis: Any) -> Any:
        self.test.sul = self.sul
        while len(hypothesis.states) < self.states:
            if (found := self.test.find_cex(hypothesis)) is not None:
                return found
        return None


def time_out(*_: object) -> NoReturn:
    raise Beaten


def requests(machine: Machine, learner: str, test: str, seed: int, most: float = math.inf) -> float:
    """How many AALpy needs, or infinity past `most` or the time."""
    random.seed(seed)
    cache, alphabet = Cache(machine, most), list(range(len(machine[0])))
    signal.alarm(SECONDS)
    try:
        LEARNERS[learner](
            alphabet, cache, UntilRight(TESTS[test](alphabet, cache), len(machine)), "mealy", print_level=0
        )
    except Beaten:
        return math.inf
    finally:
        signal.alarm(0)
    return cache.requests


def peer(machine: Machine) -> tuple[float, str]:
    """The least median of any learner with any test, and which those were. One that starts far behind is dropped."""
    best = (math.inf, "none finished")
    for learner, test in itertools.product(LEARNERS, TESTS):
        if (first := requests(machine, learner, test, 0, 1.5 * best[0])) < math.inf:
            others = (requests(machine, learner, test, seed, 1.5 * best[0]) for seed in range(1, SEEDS))
            best = min(best, (statistics.median_low([first, *others]), f"{learner}, {test}"))
    return best


def compare(policy: str, k: int, file: Path) -> None:
    line = ["advsearch", "learn", f"paging/{policy}", f"k={k}", f"pages={k + 1}", "--json", "--out", str(file)]
    runs = [json.loads(subprocess.check_output([*line, "--seed", str(seed)])) for seed in range(SEEDS)]
    assert all(run["matches"] == [policy] for run in runs), runs
    ours = statistics.median_low(run["requests"] - run["test_requests"] for run in runs)
    machine = json.loads(file.read_text())["machine"]
    theirs, how = peer(machine)
    print(f"| {policy}, k={k} | {len(machine)} | {ours} | {theirs} | {how} | {runs[0]['test_requests']} |", flush=True)


if __name__ == "__main__" and "learning" in (sys.argv[1:] or ["learning"]):
    signal.signal(signal.SIGALRM, time_out)
    print(
        "\n## learning\n\n| Machine | States | advsearch | AALpy | Its best | Our tests before and after |\n"
        + "|---" * 6
        + "|"
    )
    with tempfile.TemporaryDirectory() as scratch:
        for policy, k in MACHINES:
            compare(policy, k, Path(scratch, "machine.json"))
