"""Hypothesis with `target()`. It prints each input as places in a menu, and reads its score, or `stop`."""

import contextlib
import itertools
import sys

from hypothesis import HealthCheck, Phase, given, seed, settings, strategies, target

# Hypothesis starts to climb only when half of its examples are used, so a search is rounds of a growing size.
FIRST_ROUND = 200


class Stop(BaseException):
    """Ends a search, which an ordinary exception would only turn to shrinking."""


def score(places: list[int]) -> None:
    print(places, flush=True)
    reply = input()
    if reply == "stop":
        raise Stop
    target(float(reply))


def search(menu: int, length: int, number: int) -> None:
    inputs = strategies.lists(strategies.integers(0, menu - 1), max_size=length)
    for turn in itertools.count():
        configured = settings(
            max_examples=FIRST_ROUND << min(turn, 10),
            database=None,
            deadline=None,
            phases=[Phase.generate, Phase.target],
            suppress_health_check=list(HealthCheck),
        )
        seed(number << 32 | turn)(configured(given(inputs)(score)))()


if __name__ == "__main__":
    menu, length, seeds = map(int, sys.argv[1:])
    for number in range(seeds):
        with contextlib.suppress(Stop):
            search(menu, length, number)
