"""Hunts at real sizes, each with its default time. `make bench` runs this; names on the command line pick parts."""

import json
import os
import shlex
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, NamedTuple

SEEDS = range(int(os.environ.get("SIZE_SEEDS", "10")))
PEERS = Path(__file__).resolve().with_name("peers")
FAULTY = ["Alder", "Birch", "Cedar", "Elm", "Fir", "Hazel", "Larch", "Maple", "Rowan", "Willow"]


class Hunted(NamedTuple):
    result: dict[str, Any]
    seconds: float
    peak: int
    is_verified: bool


def played(file: str, name: str) -> list[str]:
    return ["--exec", shlex.join([sys.executable, "-m", "advsearch", f"{PEERS / file}:{name}"])]


def hunt(line: str, seed: int, program: list[str]) -> Hunted:
    """The witness goes to a file and not into this process, since a child's peak memory starts at its parent's."""
    witness = Path("witness.json")
    witness.unlink(missing_ok=True)
    command = ["advsearch", "hunt", *line.split(), *program, "--seed", str(seed), "--out", str(witness)]
    began = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as child:
        assert child.stdout is not None
        lines = dict(line.split(maxsplit=1) for line in child.stdout)
        _, _, usage = os.wait4(child.pid, 0)
    seconds = time.perf_counter() - began
    verified = subprocess.run(["advsearch", "verify", str(witness), *program], capture_output=True, check=False)
    result = {name: lines.get(name, "").split(":")[0] for name in ("verdict", "ratio")}
    return Hunted(result, seconds, usage.ru_maxrss * 1024, verified.returncode == 0)


def row(name: str, line: str, program: list[str], field: str) -> None:
    """What each seed found for `field`, and how many of the witnesses `verify` accepts."""
    hunts = [hunt(line, seed, program) for seed in SEEDS]
    found = [hunted.result[field] for hunted in hunts]
    counts = ", ".join(f"{value} ({found.count(value)})" for value in sorted(set(found)))
    seconds = statistics.median(hunted.seconds for hunted in hunts)
    print(f"| {name} | {counts} | {sum(hunted.is_verified for hunted in hunts)} | {seconds:.1f} |", flush=True)


def sizes() -> None:
    print("| Hunt | Found (seeds) | Verified | Median seconds |")
    lines = [f"paging/{name} k={k}" for name in ("lru", "fifo", "sieve", "lfu", "lifo") for k in (1000, 100_000)]
    for line in [*lines, "paging/clock k=64", "paging/clock k=1000", "makespan/list m=100"]:
        row(line, line, [], "ratio")
    for name, k in (("Lfu", 10_000), ("RingClock", 1000), ("Clock", 1000)):
        row(f"{name} in Python, k={k}", f"paging k={k} --claim k", played("caches.py", name), "verdict")


def growth() -> None:
    """With `--evals`, so that both sizes do the same search."""
    print("| Hunt | k | Seconds | Peak MiB | Requests and renamed pages in the witness |")
    for name in ("lru", "sieve", "lfu"):
        for k in (10_000, 100_000, 1_000_000):
            _, seconds, peak, _ = hunt(f"paging/{name} k={k} --evals 200", 0, [])
            count = "import json; w = json.load(open('witness.json')); "
            count += "print(len(w['requests']) + len(w['cycle']) + len(w.get('renaming', {}).get('from', [])))"
            length = json.loads(subprocess.check_output([sys.executable, "-c", count]))
            print(f"| {name} | {k} | {seconds:.2f} | {peak >> 20} | {length} |", flush=True)


def unseen() -> None:
    print("| Cache | Verdict on the ratio k at k=1000 (seeds) | Verified | Median seconds |")
    for name in [*FAULTY, "Sound"]:
        row(name, "paging k=1000 --claim k", played("large_caches.py", name), "verdict")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        for benchmark in (sizes, growth, unseen):
            if benchmark.__name__ in (sys.argv[1:] or [benchmark.__name__]):
                print(f"\n## {benchmark.__name__}\n", flush=True)
                benchmark()
