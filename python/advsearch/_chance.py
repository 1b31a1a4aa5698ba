"""Notices when the user's functions have rolled dice of their own."""

import contextlib
import functools
import pickle
import random
import sys
from collections.abc import Iterator
from types import FunctionType, MethodType, ModuleType
from typing import Any

# From a problem to its method, to a global of that, to an attribute of that, and one more.
_DEPTH = 4
_MAX_OBJECTS = 2000


class Generators:
    """The global generators, and those that `owners` refer to."""

    def __init__(self, owners: list[Any]) -> None:
        # NumPy loads its generators only when they are first asked for.
        self._numpy: Any = sys.modules.get("numpy.random")
        kinds = (random.Random, *([self._numpy.Generator, self._numpy.RandomState] if self._numpy else []))
        found = [each for each in _near(owners) if isinstance(each, kinds)]
        self._own = [each for each in found if not isinstance(each, random.SystemRandom)]
        self._is_any_stateless = len(self._own) < len(found)
        self._first_states = self._states()

    def have_been_used(self) -> bool:
        return self._states() != self._first_states

    def may_have_been_used(self) -> bool:
        """Also true where there is no earlier state to compare with."""
        return self.have_been_used() or self._is_any_stateless or sys.modules.get("numpy.random") is not self._numpy

    def _states(self) -> list[object]:
        states = [each.getstate() if isinstance(each, random.Random) else pickle.dumps(each) for each in self._own]
        return [random.getstate(), self._numpy and pickle.dumps(self._numpy.get_state(legacy=False)), *states]


def _near(owners: list[Any]) -> list[Any]:
    seen = {id(owner): owner for owner in owners}
    layer = owners
    for _ in range(_DEPTH):
        fresh = {id(part): part for owner in layer[:_MAX_OBJECTS] for part in _parts(owner) if id(part) not in seen}
        seen |= fresh
        layer = list(fresh.values())
    return list(seen.values())


def _parts(owner: Any) -> Iterator[Any]:
    if isinstance(owner, FunctionType):
        yield from (owner.__globals__.get(name) for name in owner.__code__.co_names)
        yield from owner.__defaults__ or ()
        for cell in owner.__closure__ or ():
            # A cell may be empty.
            with contextlib.suppress(ValueError):
                yield cell.cell_contents
    elif isinstance(owner, MethodType):
        yield from (owner.__self__, owner.__func__)
    elif isinstance(owner, functools.partial):
        yield from (owner.func, *owner.args, *owner.keywords.values())
    elif not isinstance(owner, ModuleType | type) and hasattr(owner, "__dict__"):
        for holder in (owner, *type(owner).__mro__[:-1]):
            yield from vars(holder).values()
