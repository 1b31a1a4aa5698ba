"""Finds a short input on which one of the user's functions fails."""

from collections import deque
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from ._answers import Failure
from ._functions import Player
from ._rules import Moves
from ._values import show

# How many steps the shrinking may take.
_BUDGET = 300_000


def explained(failure: Failure, requests: Sequence[Any] | None = None) -> Exception:
    """The error of `failure`, with a note of the call, and of `requests` or else of an input that leads to it."""
    if requests is None and isinstance(failure.function, Moves | Player):
        failure, requests = _shrunk(failure, failure.function)
    note = f"advsearch: in the call {failure.function.show_call(failure.question)}"
    if requests is not None:
        note += f", on the input {list(requests)!r}" if len(requests) <= 200 else f", on the input {show(requests)}"
    error = failure.error
    # These go past `__setattr__`, which a frozen exception refuses.
    vars(error)["advsearch_input"] = None if requests is None else list(requests)
    if hasattr(error, "add_note"):
        vars(error)["__notes__"] = [*getattr(error, "__notes__", []), note]
    else:
        error.__cause__ = error.__cause__ or Exception(note)
    return error


def _shrunk(failure: Failure, function: Moves | Player) -> tuple[Failure, list[Any]]:
    question: Any = failure.question
    if isinstance(function, Moves):
        names, start = function.rules.requests, (0,)
        known = {asked: [(config,) for config in choices] for asked, choices in function.answers.items()}
        walk = _Walk(failure, start, lambda asked: [(config,) for config in function(asked)])
        numbers = _path(start, known, question)
    else:
        names = function.requests
        walk = _Walk(failure, function.START, function.legal)
        numbers = _path(function.START, function.answers, question)
    numbers = walk.shrink(numbers)
    return walk.failure, [names.values[number] for number in numbers]


def _path(start: tuple[int, ...], known: Any, question: tuple[int, ...]) -> list[int]:
    """The fewest requests that lead to `question` by `known` steps. A question is a state and then a request."""
    steps: dict[tuple[int, ...], list[tuple[int, tuple[int, ...]]]] = {}
    for asked, states in known.items():
        steps.setdefault(asked[:-1], []).extend((asked[-1], state) for state in states)
    parents: dict[tuple[int, ...], tuple[int, tuple[int, ...]] | None] = {start: None}
    waiting = deque([start])
    while waiting:
        state = waiting.popleft()
        for request, reached in sorted(steps.get(state, [])):
            if reached not in parents:
                parents[reached] = request, state
                waiting.append(reached)
    requests, link = [question[-1]], parents.get(question[:-1])
    while link:
        requests.append(link[0])
        link = parents[link[1]]
    return requests[::-1]


class _Walk:
    """Takes inputs through every state that they can lead to, looking for a failure of the same kind."""

    def __init__(self, failure: Failure, start: tuple[int, ...], step: Callable[[Any], Iterable[Any]]) -> None:
        self.failure, self.start, self.step, self.budget = failure, start, step, _BUDGET

    def shrink(self, requests: list[int]) -> list[int]:
        """Drops ever shorter stretches, for as long as the failure stays."""
        length = max(1, len(requests) // 2)
        while length and self.budget > 0:
            at, before = 0, len(requests)
            while at < len(requests) and self.budget > 0:
                shorter = self._failing_part(requests[:at] + requests[at + length :])
                requests, at = (shorter, at) if shorter else (requests, at + length)
            length = length // 2 if length > 1 else int(len(requests) < before)
        return requests

    def _failing_part(self, requests: list[int]) -> list[int] | None:
        states = [self.start]
        for count, request in enumerate(requests, 1):
            self.budget -= len(states)
            if self.budget < 0:
                return None
            try:
                states = list(dict.fromkeys(after for state in states for after in self.step((*state, request))))
            except Failure as failure:
                if failure.function is not self.failure.function or _kind(failure) != _kind(self.failure):
                    return None
                self.failure = failure
                return requests[:count]
        return None


def _kind(failure: Failure) -> tuple[type, list[int]]:
    """The type of the error, and the lines that it came through."""
    lines, trace = [], failure.error.__traceback__
    while trace:
        lines.append(trace.tb_lineno)
        trace = trace.tb_next
    return type(failure.error), lines
