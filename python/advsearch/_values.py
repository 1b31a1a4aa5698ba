"""The user's values: exact numbers, and hashable ones under the numbers by which the engines know them."""

import dataclasses
import numbers
import reprlib
from collections.abc import Hashable
from fractions import Fraction
from typing import Any

from ._binary import AdvsearchError

Number = int | Fraction

_BRIEF = reprlib.Repr()
_BRIEF.maxtuple = _BRIEF.maxlist = _BRIEF.maxfrozenset = _BRIEF.maxset = _BRIEF.maxdict = 24
_BRIEF.maxstring = _BRIEF.maxother = 160


def show(value: object) -> str:
    """`repr`, cut short if it is long."""
    return _BRIEF.repr(value)


def native(value: Any) -> Any:
    """A NumPy scalar as the plain value, and anything else as it is."""
    return value.item() if type(value).__module__ == "numpy" and value.ndim == 0 else value


def exact(value: object, what: str) -> Number:
    """`value` as an int or a Fraction. `what` names it if it is neither."""
    if type(value) is int:
        return value
    value = native(value)
    if isinstance(value, numbers.Rational):
        fraction = Fraction(int(value.numerator), int(value.denominator))
        return fraction.numerator if fraction.denominator == 1 else fraction
    if isinstance(value, float):
        raise AdvsearchError(f"{what} is the float {value}, which is not exact: use an int or a fractions.Fraction")
    raise AdvsearchError(f"{what} is {show(value)}, and must be an int or a fractions.Fraction")


def non_negative(value: object, what: str) -> Number:
    """The same for a number that must be 0 or more."""
    number = exact(value, what)
    if number < 0:
        raise AdvsearchError(f"{what} is {number}, and must not be negative")
    return number


def spelling(value: object) -> str:
    """`value` in words that are the same in every process, though the order within a set is not."""
    if isinstance(value, frozenset):
        return "{" + ",".join(sorted(map(spelling, value))) + "}"
    if isinstance(value, tuple):
        return "(" + ",".join(map(spelling, value)) + ")"
    if dataclasses.is_dataclass(value):
        fields = (getattr(value, field.name) for field in dataclasses.fields(value) if field.compare)
        return type(value).__name__ + spelling(tuple(fields))
    value = native(value)
    return str(value) if isinstance(value, Fraction) else repr(value)


class Interner:
    """Numbers values in the order in which they are met. Equal ones share a number."""

    def __init__(self, kind: str) -> None:
        self.kind = kind
        self.values: list[Any] = []
        self.numbers: dict[Hashable, int] = {}
        self._spellings: dict[int, str] = {}
        self._shown: dict[int, str] = {}

    def number(self, value: Any) -> int:
        try:
            number = self.numbers.setdefault(value, len(self.values))
        except TypeError:
            advice = "use a tuple for a list, and a frozenset for a set"
            raise AdvsearchError(f"the {self.kind} {show(value)} is not hashable: {advice}") from None
        if number == len(self.values):
            self.values.append(value)
        return number

    def order(self, number: int) -> str:
        """What to sort by. A certificate names moves by their places, which must not depend on the process."""
        if number not in self._spellings:
            self._spellings[number] = spelling(self.values[number])
        return self._spellings[number]

    def show(self, number: int) -> str:
        if number not in self._shown:
            self._shown[number] = show(self.values[number])
        return self._shown[number]
