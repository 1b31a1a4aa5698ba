"""When should an idle machine go to sleep? Run it with pytest."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

import pytest

import advsearch


@dataclass
class PowerDown:
    """An idle step costs 1 while the machine is on. A busy step needs it on, and waking it costs `wake`."""

    wake: int
    start = "off"
    requests = ("busy", "idle")

    def moves(self, config: str, request: str) -> Iterator[tuple[int, str]]:
        if request == "busy":
            yield self.distance(config, "on"), "on"
        else:
            yield self.distance(config, "on") + 1, "on"
            yield 0, "off"

    def distance(self, a: str, b: str) -> int:
        return self.wake if (a, b) == ("off", "on") else 0


@pytest.mark.parametrize("wake", [2, 3, 4])
def test_the_best_ratios_are_those_of_ski_rental(wake: int) -> None:
    assert advsearch.best(PowerDown(wake)).ratio == 2 - Fraction(1, wake)
    assert advsearch.best(PowerDown(wake), randomized=True).ratio == 1 / (1 - (1 - Fraction(1, wake)) ** wake)


@pytest.mark.parametrize("wake", [2, 3, 10])
def test_a_potential_shows_that_a_timeout_is_best(wake: int) -> None:
    patience = wake - 1

    def timeout(idle: int, config: str, request: str) -> tuple[int, str]:
        if request == "busy":
            return 0, "on"
        return (idle + 1, "on") if config == "on" and idle < patience else (0, "off")

    def potential(idle: int, online: str, offline: str) -> int | Fraction:
        if online == "off":
            return patience + wake if offline == "on" else 0
        return patience + Fraction(idle * patience, wake) if offline == "on" else patience - idle

    assert advsearch.check_potential(PowerDown(wake), timeout, "2 - 1/wake", potential).verdict == "proved"
    assert advsearch.ratio(PowerDown(wake), timeout).ratio == 2 - Fraction(1, wake)
