"""TCP acknowledgement in discrete time. Run it with pytest.

The problem and the algorithm are from Dooly, Goldman and Scott, "On-Line Analysis of the TCP Acknowledgment Delay
Problem".
"""

from collections.abc import Iterator
from fractions import Fraction

import advsearch

ACK = 4


class Acknowledgement:
    """A request is the number of packets that arrive in a step, and a configuration the number that wait.

    Each packet that is left waiting costs 1 a step. To acknowledge them all costs ACK.
    """

    start, requests = 0, (0, 1, 2)

    def moves(self, waiting: int, arrivals: int) -> Iterator[tuple[int, int]]:
        waiting += arrivals
        yield (ACK if waiting else 0), 0
        # A wait that costs as much as an acknowledgement never pays. Without it the configurations are few.
        if waiting < ACK:
            yield waiting, waiting


def balance(delay: int | None, waiting: int, arrivals: int) -> tuple[int, int]:
    """Acknowledges when the delay since the last time would reach ACK."""
    waiting += arrivals
    delay = (delay or 0) + waiting
    return (delay, waiting) if delay < ACK else (0, 0)


def potential(delay: int | None, online: int, offline: int) -> Fraction | int:
    """Until the adversary acknowledges, its delay pays for ours and saves for our acknowledgement. From then on, its
    acknowledgement has paid for all that is left of our phase.
    """
    delay = delay or 0
    return delay * Fraction(ACK - 1, ACK) if offline >= online else 2 * ACK - 1 - delay


def test_the_best_ratio() -> None:
    assert advsearch.best(Acknowledgement()).ratio == Fraction(5, 3)
    assert advsearch.ratio(Acknowledgement(), "best").ratio == Fraction(5, 3)


def test_the_potential_gives_the_exact_ratio_of_balance() -> None:
    assert advsearch.check_potential(Acknowledgement(), balance, 2 - Fraction(1, ACK), potential).verdict == "proved"
    assert advsearch.ratio(Acknowledgement(), balance).ratio == 2 - Fraction(1, ACK)


def test_to_acknowledge_at_once_is_worse() -> None:
    found = advsearch.hunt(Acknowledgement(), lambda memory, waiting, arrivals: (None, 0), claim="3/2", evals=500)
    assert found.verdict == "refuted"
