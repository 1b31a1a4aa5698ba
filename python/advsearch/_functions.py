"""An algorithm, a potential and an invariant that are Python functions."""

import inspect
from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import Any

from ._answers import Failure, Remembered
from ._binary import AdvsearchError
from ._factory import unbound
from ._rules import Moves
from ._values import Interner, Number, exact, native, non_negative, show

# The memory, the configuration and the request; or the memory and both configurations.
Triple = tuple[int, int, int]
# The chance of each next memory and configuration.
Ways = dict[tuple[int, int], Number]

_FORM = "must return (memory, next config), or a dict from such pairs to their chances"


def name_of(function: Callable[..., Any]) -> str:
    """The name by which results and files know a function."""
    name = getattr(unbound(function), "__name__", type(function).__name__)
    return "".join(letter for letter in name if letter.isalnum() or letter == "_") or "function"


def takes(function: Callable[..., Any], count: int) -> bool:
    """Whether it is a function that can be called with `count` arguments, and so no class or maker of one."""
    try:
        inspect.signature(function).bind(*[None] * count)
    except TypeError:
        return False
    except ValueError:
        pass  # It has no signature to ask.
    return not isinstance(unbound(function), type)


class Player(Remembered[Triple, Ways]):
    """An algorithm. The `moves` are there if the problem is the user's."""

    # None and the first configuration are each interned before any other.
    START = (0, 0)

    def __init__(
        self, function: Callable[..., Any], configs: Interner, requests: Interner, moves: Moves | None
    ) -> None:
        super().__init__()
        self.function, self.configs, self.requests, self.moves = function, configs, requests, moves
        self.memories = Interner("memory")
        self.memories.number(None)

    def ask(self, question: Triple) -> Ways:
        memory, config, request = question
        answer = self.function(self.memories.values[memory], self.configs.values[config], self.requests.values[request])
        if not isinstance(answer, Mapping):
            return {self._state(answer): 1}
        chances = {pair: non_negative(chance, "a chance") for pair, chance in answer.items()}
        if sum(chances.values()) != 1:
            raise AdvsearchError(
                f"the chances in {show(answer)} add up to {sum(chances.values())}, not to 1; where two ways end in the "
                "same pair, a dict keeps only the last, so add their chances"
            )
        ways = {self._state(pair): chance for pair, chance in chances.items() if chance}
        order = sorted(ways, key=lambda state: (self.memories.order(state[0]), self.configs.order(state[1])))
        return {state: ways[state] for state in order}

    def _state(self, pair: object) -> tuple[int, int]:
        if not isinstance(pair, tuple | list) or len(pair) != 2:
            raise AdvsearchError(f"the algorithm gave {show(pair)}, and {_FORM}")
        return self.memories.number(pair[0]), self.configs.number(pair[1])

    def legal(self, question: Triple) -> Ways:
        """Its answer, each way of which must be among the `moves`, if they are known here."""
        ways = self(question)
        for _, config in ways:
            if self.moves is not None and config not in (options := self.moves(question[1:])):
                raise self.refusal(question, config, "the moves lead only to", options)
        return ways

    def refusal(self, question: Triple, config: int, words: str, options: Iterable[int]) -> Failure:
        ends = show([self.configs.values[option] for option in options])
        error = AdvsearchError(f"the algorithm goes to {self.configs.show(config)}, and {words} {ends}")
        return Failure(self, question, error)

    def show_call(self, question: Triple) -> str:
        memory, config, request = question
        arguments = self.memories.show(memory), self.configs.show(config), self.requests.show(request)
        return f"{name_of(self.function)}({', '.join(arguments)})"

    def show_answer(self, answer: Ways) -> str:
        pairs = {(self.memories.values[m], self.configs.values[c]): chance for (m, c), chance in answer.items()}
        return show(pairs if len(pairs) > 1 else next(iter(pairs)))


class Statement(Remembered[tuple[Hashable, ...], Number]):
    """A potential, or an invariant as a number that is negative where it fails."""

    def __init__(self, function: Callable[..., Any], *, is_invariant: bool) -> None:
        super().__init__()
        if not takes(function, 3):
            raise AdvsearchError(f"{show(function)} must be a function of (memory, online, offline)")
        self.function, self.is_invariant = function, is_invariant

    def ask(self, question: tuple[Hashable, ...]) -> Number:
        answer = self.function(*question)
        if not self.is_invariant:
            return exact(answer, "the potential")
        if not isinstance(native(answer), bool):
            raise AdvsearchError(f"the invariant returned {show(answer)}, and must return True or False")
        return 0 if answer else -1

    def show_call(self, question: tuple[Hashable, ...]) -> str:
        return f"{name_of(self.function)}({', '.join(map(show, question))})"

    def show_answer(self, answer: Number) -> str:
        return str(answer == 0 if self.is_invariant else answer)
