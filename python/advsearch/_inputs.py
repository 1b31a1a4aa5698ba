"""Requests, parameters and claims, as the engines read them."""

import math
import numbers
import os
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any

from ._binary import AdvsearchError
from ._results import Witness
from ._rules import Rules
from ._values import native, show

Requests = Iterable[Any] | Witness | os.PathLike[str]
Claim = str | int | Fraction | float

# The fields of a witness that are neither its input nor its parameters.
_NOT_INPUT = ("version", "problem", "finding", "rules")
# How much of an input an algorithm is rehearsed on.
_MAX_SEEN = 100_000


def written(value: Any) -> Any:
    """What JSON lacks: a fraction as "p/q", an array or a range as a list, a path as text."""
    if isinstance(value, Fraction):
        return str(value)
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if hasattr(value, "tolist"):
        return value.tolist()
    if isinstance(value, range):
        return list(value)
    raise AdvsearchError(f"{show(value)} cannot be a parameter or a request of a built-in problem")


def count(name: str, value: object, *, least: int) -> int | None:
    """The setting `name`, which is a whole number or None."""
    value = native(value)
    if value is None or (type(value) is int and least <= value < 2**64):
        return value
    raise AdvsearchError(f"`{name}` is {show(value)}, and must be an int of at least {least}")


def seconds(time: object) -> float | None:
    if time is None:
        return None
    if isinstance(time, numbers.Real) and 0 < float(time) < math.inf:
        return float(time)
    raise AdvsearchError(f"`time` is {show(time)}, and must be a number of seconds above 0")


def expression(claim: Claim | None) -> str | None:
    """A ratio or a bound as text. A float must be just the decimal that it prints as."""
    claim = native(claim)
    if isinstance(claim, float) and (not math.isfinite(claim) or Fraction(str(claim)) != claim):
        raise AdvsearchError(f'the float {claim} is not exact: give a fractions.Fraction, or text such as "4/3"')
    return None if claim is None else str(claim)


def fields_of(requests: list[Any] | Witness, problem: str, rules: Rules | None) -> dict[str, Any]:
    """The fields that hold an input which is not in a file."""
    if isinstance(requests, Witness):
        if rules:
            return {"requests": [*map(rules.label, requests.requests)], "cycle": [*map(rules.label, requests.cycle)]}
        return {name: value for name, value in requests.fields.items() if name not in _NOT_INPUT}
    if rules:
        return {"requests": [rules.label(request) for request in requests]}
    if problem == "ski-rental":
        return {"days": len(requests)}
    return {"requests": _ids(requests) if problem == "paging" else requests}


def as_seen(requests: list[Any] | Witness, fields: dict[str, Any], problem: str) -> list[Any]:
    """The first of `requests` as a function sees them, as far as that can be told here. `fields` hold them all."""
    if isinstance(requests, Witness):
        return requests.requests + requests.cycle * 100
    if problem != "paging":
        return _tuples(requests[:_MAX_SEEN])
    pages: list[Any] = fields["requests"][:_MAX_SEEN]
    is_kept = all(type(page) is int and page < 2**32 - 1 for page in pages)
    return pages if is_kept else _numbered(pages)


def listed(requests: Any) -> list[Any]:
    """Any iterable or array as a list."""
    if isinstance(requests, str | bytes):
        raise AdvsearchError(f"{show(requests)} is text: give a list of requests, or a pathlib.Path for a file")
    if isinstance(requests, set | frozenset | Mapping) or not isinstance(requests, Iterable):
        raise AdvsearchError(f"{show(requests)} is no sequence of requests")
    if hasattr(requests, "columns"):
        raise AdvsearchError('this is a whole data frame: give its column of ids, as in frame["key"]')
    for method in ("tolist", "to_pylist", "to_list"):
        if hasattr(requests, method):
            return list(getattr(requests, method)())
    return list(requests)


def _ids(pages: list[Any]) -> list[Any]:
    """Pages as they are if all are whole numbers or all are text, and otherwise numbered in order of first use."""
    kinds = set(map(type, pages))
    if kinds <= {str} or kinds == {int} and min(pages) >= 0 and max(pages) < 2**63:
        return pages
    plain = [native(page) for page in pages]
    if set(map(type, plain)) != kinds:
        return _ids(plain)
    return _numbered(pages)


def _numbered(pages: list[Any]) -> list[int]:
    """Each page's number in order of first use."""
    numbered: dict[Any, int] = {}
    for place, page in enumerate(pages, 1):
        if page is None or (page == page) is not True:
            raise AdvsearchError(f"request {place} is {show(page)}, which is a missing value and no id")
        try:
            numbered.setdefault(page, len(numbered))
        except TypeError:
            raise AdvsearchError(f"request {place} is {show(page)}, and an id must be hashable") from None
    return [numbered[page] for page in pages]


def witness_of(fields: dict[str, Any] | None, rules: Rules | None) -> Witness | None:
    """The witness that a result's JSON holds."""
    if fields is None:
        return None
    requests, cycle = fields.get("requests", ["day"] * fields.get("days", 0)), fields.get("cycle", [])
    if rules:
        by_label = dict(zip(rules.labels, rules.requests.values, strict=True))
        return Witness([by_label[label] for label in requests], [by_label[label] for label in cycle], fields)
    if fields["problem"] == "makespan":
        return Witness([size if isinstance(size, int) else Fraction(size) for size in requests], cycle, fields)
    return Witness(_tuples(requests), _tuples(cycle), fields)


def _tuples(requests: list[Any]) -> list[Any]:
    return [tuple(request) if isinstance(request, list) else request for request in requests]
