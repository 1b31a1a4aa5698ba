"""A problem that is written in Python."""

import itertools
import math
import numbers
import warnings
from collections.abc import Iterable, Mapping
from typing import Any, Protocol

from ._answers import Remembered
from ._binary import AdvsearchError
from ._values import Interner, Number, native, non_negative, show, spelling

_MAX_REQUESTS = 100_000

# The least cost of reaching each next configuration.
Choices = dict[int, Number]


class Problem(Protocol):
    """An online problem. It may also have `strict = True`, and a method `distance(a, b)`."""

    @property
    def start(self) -> Any:
        """The first configuration of both sides."""

    @property
    def requests(self) -> Iterable[Any]:
        """Every request that there is."""

    def moves(self, config: Any, request: Any, /) -> Iterable[tuple[Number, Any]]:
        """The cost and the next configuration of every way to serve `request`."""


class Rules:
    """The problem over interned values. The start is configuration 0."""

    def __init__(self, problem: Any) -> None:
        if isinstance(problem, type):
            raise AdvsearchError(f"give an instance of the problem, as in {problem.__name__}(), and not its class")
        for member in ("start", "requests", "moves"):
            if not hasattr(problem, member):
                raise AdvsearchError(
                    f"a problem needs `start`, `requests` and `moves`, and {show(problem)} has no `{member}`"
                )
        self.problem = problem
        self.configs, self.requests = Interner("configuration"), Interner("request")
        self.configs.number(_member(problem, "start"))
        for request in _listed(_member(problem, "requests")):
            self.requests.number(request)
        self.labels = _labels(self.requests.values)
        self.moves, self.distance = Moves(self), Distance(self)

    def outline(self, *, needs_distance: bool) -> dict[str, Any]:
        """What the engines are told beforehand."""
        strict = native(_member(self.problem, "strict", False))
        if strict not in (True, False):
            raise AdvsearchError(f"`strict` is {show(strict)}, and must be True or False")
        members = {name: value for base in type(self.problem).__mro__[::-1] for name, value in vars(base).items()}
        members |= getattr(self.problem, "__dict__", {})
        variables = {
            name: str(value)
            for name, value in members.items()
            if isinstance(value, numbers.Rational) and not isinstance(value, bool) and name not in ("start", "opt")
        }
        return {
            "name": type(self.problem).__name__,
            "requests": self.labels,
            "strict": bool(strict),
            "has_distance": getattr(self.problem, "distance", None) is not None,
            "needs_distance": needs_distance,
            "variables": variables,
        }

    def label(self, request: Any) -> int | str:
        """`request` as files hold it."""
        try:
            return self.labels[self.requests.numbers[request]]
        except (KeyError, TypeError):
            raise AdvsearchError(f"{show(request)} is not among the requests, {show(self.requests.values)}") from None


def _member(problem: Any, name: str, default: Any = None) -> Any:
    """An attribute, or the result of a method that takes its place."""
    value = getattr(problem, name, default)
    return value() if callable(value) and not isinstance(value, type) else value


def _listed(requests: Any) -> list[Any]:
    if not isinstance(requests, Iterable):
        raise AdvsearchError(f"`requests` is {show(requests)}, and must list every request")
    if isinstance(requests, str) and len(requests) > 1:
        warnings.warn(
            f"`requests` is text, and each of its letters is taken as one: write {list(requests)}", stacklevel=5
        )
    listed = sorted(requests, key=spelling) if isinstance(requests, set | frozenset) else requests
    listed = list(itertools.islice(listed, _MAX_REQUESTS + 1))
    if not 1 <= len(listed) <= _MAX_REQUESTS:
        raise AdvsearchError(f"`requests` must list from 1 to {_MAX_REQUESTS} requests")
    return listed


def _labels(requests: list[Any]) -> list[int | str]:
    """A different word or number for each request."""

    def plain(request: Any) -> int | str:
        request = native(request)
        is_small = type(request) is int and abs(request) < 2**53
        return request if is_small or type(request) is str and request.isprintable() and request else spelling(request)

    for labels in ([plain(request) for request in requests], [spelling(request) for request in requests]):
        if len(set(map(str, labels))) == len(requests):
            return list(labels)
    return [f"#{place}" for place in range(len(requests))]


class Moves(Remembered[tuple[int, int], Choices]):
    def __init__(self, rules: Rules) -> None:
        super().__init__()
        self.rules = rules

    def ask(self, question: tuple[int, int]) -> Choices:
        configs = self.rules.configs
        pairs = self.rules.problem.moves(configs.values[question[0]], self.rules.requests.values[question[1]])
        if not isinstance(pairs, Iterable) or isinstance(pairs, Mapping | str):
            raise AdvsearchError(f"`moves` returned {show(pairs)}, and must give pairs (cost, next config)")
        choices: Choices = {}
        for pair in pairs:
            if not isinstance(pair, tuple | list) or len(pair) != 2:
                raise AdvsearchError(f"`moves` gave {show(pair)}, and must give pairs (cost, next config)")
            if isinstance(pair[0], float) and pair[0] == math.inf:
                raise AdvsearchError("the cost of a move is the float inf: leave out a move that is not allowed")
            cost, config = non_negative(pair[0], "the cost of a move"), configs.number(pair[1])
            choices[config] = min(cost, choices.get(config, cost))
        if not choices:
            raise AdvsearchError("`moves` gave no move, and every request must have one in every configuration")
        return {config: choices[config] for config in sorted(choices, key=configs.order)}

    def show_call(self, question: tuple[int, int]) -> str:
        return f"moves({self.rules.configs.show(question[0])}, {self.rules.requests.show(question[1])})"

    def show_answer(self, answer: Choices) -> str:
        return show([(cost, self.rules.configs.values[config]) for config, cost in answer.items()])


class Distance(Remembered[tuple[int, int], Number | None]):
    def __init__(self, rules: Rules) -> None:
        super().__init__()
        self.rules = rules

    def ask(self, question: tuple[int, int]) -> Number | None:
        distance = self.rules.problem.distance(*(self.rules.configs.values[config] for config in question))
        return None if distance is None or distance == math.inf else non_negative(distance, "the distance")

    def show_call(self, question: tuple[int, int]) -> str:
        return f"distance({', '.join(map(self.rules.configs.show, question))})"

    def contradiction(self, shadow: int, leader: int, request: int, to: int) -> AdvsearchError:
        """The error for a move of `leader` that no move of `shadow` keeps up with."""
        name, cost = self.rules.configs.show, self.rules.moves((leader, request))[to]
        totals = [
            paid + after
            for config, paid in self.rules.moves((shadow, request)).items()
            if (after := 0 if config == to else self((config, to))) is not None
        ]
        distance = self((shadow, leader))
        assert distance is not None
        answer = f"takes at least {min(totals)}" if totals else "has no finite cost"
        return AdvsearchError(
            f"the moves contradict {self.show_call((shadow, leader))} = {distance}: from {name(leader)} the request "
            f"{self.rules.requests.show(request)} costs {cost} and ends in {name(to)}, which makes {distance + cost}, "
            f"but from {name(shadow)} a move and then the distance to {name(to)} {answer}"
        )
