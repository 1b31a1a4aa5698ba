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
        numpy_random = sys.modules.get("numpy.random")
        kinds = (random.Random, *([numpy_random.Generator, numpy_random.RandomState] if numpy_random else []))
        self._found = [found for found in _near(owners) if isinstance(found, kinds)]
        self._first_states = self._states()

    def have_been_used(self) -> bool:
        """One that keeps no state cannot be told, and is taken to have been."""
        is_stateless = any(isinstance(found, random.SystemRandom) for found in self._found)
        return is_stateless or self._states() != self._first_states

    def _states(self) -> list[object]:
        numpy_random = sys.modules.get("numpy.random")
        own = [found for found in self._found if not isinstance(found, random.SystemRandom)]
        states = [found.getstate() if isinstance(found, random.Random) else pickle.dumps(found) for found in own]
        return [random.getstate(), numpy_random and pickle.dumps(numpy_random.get_state(legacy=False)), *states]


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
