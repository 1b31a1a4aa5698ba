"""The features of a potential, as Python functions."""

import re
from collections.abc import Callable, Hashable, Mapping
from typing import Any

from ._answers import Remembered
from ._binary import AdvsearchError
from ._functions import takes
from ._values import Number, exact, show

# A position, or else a work function's configurations and its values.
Question = tuple[Any, ...]


class Feature(Remembered[Question, Number]):
    def __init__(self, name: str, function: Callable[..., Any], *, of_work_functions: bool) -> None:
        super().__init__()
        if not callable(function) or not takes(function, 1 if of_work_functions else 3):
            arguments = "a work function" if of_work_functions else "(memory, online, offline)"
            raise AdvsearchError(f"the feature {show(name)} must be a function of {arguments}")
        self.name, self.function, self.of_work_functions = name, function, of_work_functions

    def _arguments(self, question: Question) -> Question:
        return (dict(zip(*question, strict=True)),) if self.of_work_functions else question

    def ask(self, question: Question) -> Number:
        answer = self.function(*self._arguments(question))
        return int(answer) if isinstance(answer, bool) else exact(answer, f"the feature {show(self.name)}")

    def show_call(self, question: Question) -> str:
        return f"{self.name}({', '.join(map(show, self._arguments(question)))})"


class Features:
    """Each has one of the `words`, by which a formula knows it."""

    def __init__(self, functions: Mapping[str, Callable[..., Any]], *, of_work_functions: bool) -> None:
        if not isinstance(functions, Mapping) or not all(isinstance(name, str) for name in functions):
            raise AdvsearchError(f"the features are {show(functions)}, and must be a dict from names to functions")
        self.all = [Feature(*named, of_work_functions=of_work_functions) for named in functions.items()]
        self.words: list[str] = []
        for name in functions:
            word = re.sub(r"\W+", "_", name)
            word = word if word[:1].isalpha() else f"_{word}"
            while word in self.words or word == "H" or (word != name and word in functions):
                word += "_"
            self.words.append(word)
        self._configs: tuple[Hashable, ...] = ()

    def of_position(self, position: Question) -> list[Number]:
        return [feature(position) for feature in self.all]

    def of_work_function(self, configs: tuple[Hashable, ...], values: tuple[Number, ...]) -> list[Number]:
        # The questions are kept, and share one copy of the configurations.
        if configs != self._configs:
            self._configs = configs
        return [feature((self._configs, values)) for feature in self.all]
