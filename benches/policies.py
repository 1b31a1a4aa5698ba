"""Writes the table of every cache policy's exact ratios into the page that is named. `make policies` runs this."""

import json
import re
import subprocess
import sys
from pathlib import Path
from typing import Any, NamedTuple

HEADING = "| Policy | Against the optimum, from k=2 on | Fits | Against LRU | Fits | An attack on it |"


class Policy(NamedTuple):
    name: str
    # The values of k against the optimum and against LRU. Each ends at 12, or before sizes that are slow.
    sizes: str
    sizes_against_lru: str
    attacked_at: int | None = 4
    words: str = ""


POLICIES = [
    Policy("lru", "2..12", "2..12"),
    Policy("fifo", "2..12", "2..8"),
    Policy("fwf", "2..12", "2..12"),
    Policy("arc", "2..6", "2..6", attacked_at=3),
    Policy("bit-plru", "2..12", "2..7"),
    Policy("clock", "2..12", "2..8"),
    Policy("lirs", "2..7", "2..9"),
    Policy("lru-2", "2..6", "2..6", words="pages=k+1"),
    Policy("srrip", "2..8", "2..6"),
    Policy("s3-fifo", "2..6", "2..4"),
    Policy("2q", "2..10", "2..6", attacked_at=5),
    Policy("sieve", "2..10", "2..7"),
    Policy("plru", "2 4 8 16", "2 4 8"),
    Policy("slru", "2..12", "2..9"),
    Policy("lfu", "2..6", "2..4", words="--max-states 60000"),
    Policy("lifo", "2..12", "2..12"),
    Policy("marking", "2..9", "2..12", attacked_at=3),
    Policy("random", "2..12", "", attacked_at=None, words="--adversary adaptive-online"),
]


def ratio(name: str, words: str) -> str:
    """The output of `advsearch ratio`, which exits with 0 only if every answer is proved."""
    command = ["advsearch", "ratio", f"paging/{name}", *words.split()]
    print(*command, file=sys.stderr)
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def ratios_and_formula(policy: Policy, sizes: str, rival: str) -> str:
    ratios: dict[int, str] = {}
    guess = None
    for size in sizes.split():
        answer: dict[str, Any] = json.loads(ratio(policy.name, f"k={size} {policy.words} {rival} --json"))
        first = int(size.split("..")[0])
        ratios |= {k: result["ratio"] for k, result in enumerate(answer.get("results", [answer]), first)}
        guess = answer.get("guess")
    finite = [k for k, value in ratios.items() if value != "inf"]
    bounded = [value for k, value in ratios.items() if k <= max(finite, default=0)]
    unbounded = list(ratios)[len(bounded) :]
    if unbounded:
        return f"{', '.join([*bounded, 'inf'])} to k={unbounded[-1]} | inf from k={unbounded[0]}"
    return f"{', '.join(bounded)} | {f'`{guess}`' if guess else ''}"


def attack(policy: Policy) -> str:
    if (k := policy.attacked_at) is None:
        return ""
    words = policy.words.replace("k+1", str(k + 1))
    (pattern,) = re.findall(r"^witness +(.*)", ratio(policy.name, f"k={k} {words}"), re.MULTILINE)
    return f"k={k}: `{pattern}`"


def row(policy: Policy) -> str:
    against_optimum = ratios_and_formula(policy, policy.sizes, "")
    against_lru = ratios_and_formula(policy, policy.sizes_against_lru, "--against lru")
    return f"| `{policy.name}` | {against_optimum} | {against_lru} | {attack(policy)} |\n"


if __name__ == "__main__":
    page = Path(sys.argv[1])
    table = f"{HEADING}\n{'|---' * 6}|\n{''.join(map(row, POLICIES))}"
    before, heading, rest = page.read_text().partition(HEADING)
    if not heading:
        raise SystemExit(f"{page} has no table of policies")
    page.write_text(before + table + "\n" + rest.partition("\n\n")[2])
