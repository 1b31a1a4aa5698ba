"""Answers the questions that the engines have during one job."""

from collections.abc import Callable, Hashable
from typing import Any, NoReturn

from ._answers import Failure, Remembered
from ._features import Features
from ._functions import Player, Statement, Triple
from ._rules import Rules
from ._values import Interner, Number, show

# A chance, the next memory, the place of a lazy move if one fits, and the next configuration.
Way = tuple[Number, int, int | None, Any]


class TurnsOutRandomized(Exception):
    """An algorithm that was taken for deterministic has given chances, so the job must begin again."""


class Host:
    """The methods that take `Any` get a number from a problem of the user's, and a plain value from a built-in one."""

    def __init__(self, rules: Rules | None, algorithm: Callable[..., Any] | None, statement: Statement | None) -> None:
        self.rules, self.statement = rules, statement
        self.configs = rules.configs if rules else Interner("configuration")
        self.requests = rules.requests if rules else Interner("request")
        moves = rules.moves if rules else None
        self.player = None if algorithm is None else Player(algorithm, self.configs, self.requests, moves)
        self.features: Features | None = None
        self.is_randomized = False
        # The positions at which the statement has failed.
        self.failures: dict[tuple[Hashable, ...], Failure] = {}

    def functions(self) -> list[Remembered[Any, Any]]:
        functions: list[Remembered[Any, Any] | None] = [self.player, self.statement]
        if self.features:
            functions += self.features.all
        if self.rules:
            functions = [self.rules.moves, self.rules.distance, *functions]
        return [function for function in functions if function is not None]

    def moves(self, config: int, request: int) -> list[tuple[Number, int]]:
        assert self.rules
        return [(cost, to) for to, cost in self.rules.moves((config, request)).items()]

    def distance(self, config: int, other: int) -> Number | None:
        assert self.rules
        return self.rules.distance((config, other))

    def contradict(self, shadow: int, leader: int, request: int, to: int) -> NoReturn:
        assert self.rules
        raise self.rules.distance.contradiction(shadow, leader, request, to)

    def serve(self, memory: int, config: Any, request: Any, ends: tuple[Any, ...]) -> list[Way]:
        """Each way to answer. `ends` are where the lazy moves lead."""
        assert self.player
        ways = self.player.legal(self._question(memory, config, request))
        if len(ways) > 1 and not self.is_randomized:
            raise TurnsOutRandomized
        places = list(map(self._number, ends))
        return [
            (chance, memory, places.index(end) if end in places else None, self.configs.values[end])
            for (memory, end), chance in ways.items()
        ]

    def refuse(self, memory: int, config: Any, request: Any, ends: tuple[Any, ...], way: int) -> NoReturn:
        """Raises the error for a `way` that no move of a built-in problem matches."""
        assert self.player
        question = self._question(memory, config, request)
        _, end = list(self.player(question))[way]
        raise self.player.refusal(
            question, end, "no move that it may make does; these would do:", map(self._number, ends)
        )

    def _question(self, memory: int, config: Any, request: Any) -> Triple:
        return memory, self._number(config), request if self.rules else self.requests.number(request)

    def _number(self, config: Any) -> int:
        return int(config) if self.rules else self.configs.number(config)

    def value(self, memory: Any, online: Any, offline: Any) -> Number:
        """A position at which the statement fails to answer counts as breaking it, which has its input found."""
        assert self.statement
        position = self.position(memory, online, offline)
        if position not in self.failures:
            try:
                return self.statement(position)
            except Failure as failure:
                if failure.question != position or position in self.statement.answers:
                    raise
                self.failures[position] = failure
        return -1

    def measure_position(self, memory: Any, online: Any, offline: Any) -> list[Number]:
        assert self.features
        return self.features.of_position(self.position(memory, online, offline))

    def measure_work_function(self, configs: tuple[Hashable, ...], values: tuple[Number, ...]) -> list[Number]:
        assert self.features
        return self.features.of_work_function(configs, values)

    def position(self, memory: Any, online: Any, offline: Any) -> tuple[Any, Any, Any]:
        """The three as the user knows them."""
        if self.player:
            memory = self.player.memories.values[memory[0]]
        if self.rules:
            online, offline = self.configs.values[online], self.configs.values[offline]
        return memory, online, offline

    def show_config(self, config: int) -> str:
        return self.configs.show(config)

    def show_position(self, memory: Any, online: Any, offline: Any) -> str:
        return "memory {}, online {}, offline {}".format(*map(show, self.position(memory, online, offline)))
