"""Runs an algorithm through inputs in their order, which shows a state that it keeps outside its memory.

The engines ask their questions in no such order, and each only once, so that a hidden counter may never get far.
"""

import itertools
import random
from collections.abc import Iterable, Iterator

from ._functions import Player

_RANDOM_STEPS = 256
# How often a request is repeated.
_RUNS = (1, 1, 1, 2, 3, 7, 20, 70)


def rehearse(player: Player, given: Iterable[object]) -> None:
    """Confirms its known answers along the `given` requests, and along random ones."""
    dice = random.Random(0)
    numbers = map(player.requests.numbers.get, given)
    _walk(player, (number for number in numbers if number is not None), dice)
    if player.answers:
        _walk(player, itertools.islice(_runs(len(player.requests.values), dice), _RANDOM_STEPS), dice)


def _runs(requests: int, dice: random.Random) -> Iterator[int]:
    while True:
        for length in _RUNS:
            for request in dice.sample(range(requests), min(requests, 3)):
                # Another request comes first, to start whatever the run then counts.
                yield (request + 1) % requests
                yield from itertools.repeat(request, length)


def _walk(player: Player, requests: Iterable[int], dice: random.Random) -> None:
    state = player.START
    for request in requests:
        question = (*state, request)
        if question in player.answers:
            player.confirm(question)
            state = dice.choice(list(player.answers[question]))
