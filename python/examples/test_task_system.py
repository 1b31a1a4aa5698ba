"""A metrical task system, and the work function algorithm. Run it with pytest.

The problem and the ratio 2n - 1 are from Borodin, Linial and Saks, "An Optimal On-Line Algorithm for Metrical Task
System". The potential follows the proof in Borodin and El-Yaniv, "Online Computation and Competitive Analysis".
"""

from collections.abc import Iterator

import advsearch

# The states lie on a line, at these places.
PLACES = (0, 2, 4)
STATES = range(len(PLACES))
RATIO = 2 * len(STATES) - 1

# A cost for each state.
Costs = tuple[int, ...]


def distance(a: int, b: int) -> int:
    return abs(PLACES[a] - PLACES[b])


class TaskSystem:
    """The algorithm may move, and then pays what the task costs where it is. Each task costs 1 in one state."""

    start = 0
    requests = tuple(tuple(int(state == costly) for state in STATES) for costly in STATES)

    def moves(self, state: int, task: Costs) -> Iterator[tuple[int, int]]:
        return ((distance(state, to) + task[to], to) for to in STATES)

    def distance(self, a: int, b: int) -> int:
        return distance(a, b)


FIRST_WORK = tuple(distance(TaskSystem.start, state) for state in STATES)


def work_function_algorithm(work: Costs | None, state: int, task: Costs) -> tuple[Costs, int]:
    """Its memory is the work function, less its least value, so that there are only so many."""
    served = [paid + cost for paid, cost in zip(work or FIRST_WORK, task, strict=True)]
    after = [min(served[via] + distance(via, end) for via in STATES) for end in STATES]
    ends = [end for end in STATES if after[end] == served[end]]
    return tuple(value - min(after) for value in after), min(ends, key=lambda end: after[end] + distance(state, end))


def potential(work: Costs | None, online: int, offline: int) -> int:
    work = work or FIRST_WORK
    bound_on_cost = 2 * sum(work) - work[online]
    return RATIO * work[offline] - bound_on_cost + RATIO * max(PLACES)


def test_the_best_ratio() -> None:
    assert advsearch.best(TaskSystem()).ratio == 4


def test_the_potential_shows_the_ratio_of_the_theorem() -> None:
    assert advsearch.check_potential(TaskSystem(), work_function_algorithm, RATIO, potential).verdict == "proved"


def test_no_schedule_leaves_the_work_function_steeper_than_the_metric() -> None:
    def is_smooth(work: Costs | None, online: int, offline: int) -> bool:
        return work is None or abs(work[online] - work[offline]) <= distance(online, offline)

    assert advsearch.check_invariant(TaskSystem(), work_function_algorithm, is_smooth).verdict == "proved"
