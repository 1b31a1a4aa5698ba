"""Plays a mapping as a cache of pages."""

import contextlib
from collections.abc import Mapping
from typing import Any

# Its length is 1, so a cache that weighs its values by `len` counts pages.
_VALUE = "x"


def is_mapping(kind: type) -> bool:
    return hasattr(kind, "__getitem__") and hasattr(kind, "__setitem__") and not hasattr(kind, "request")


class MappingCache:
    """Each request is one `cache[page]`, and a miss is then stored. `get` may bypass a subclass's `__getitem__`."""

    def __init__(self, cache: Any) -> None:
        self._cache = cache
        self.request = self._read_through if hasattr(cache, "__missing__") else self._read

    def _read(self, page: int) -> bool:
        try:
            hit = self._cache[page] is not None
        except KeyError:
            hit = False
        if not hit:
            self._cache[page] = _VALUE
        return hit

    def _read_through(self, page: int) -> bool:
        """`__missing__` may answer for a page that is not held, and may store it too."""
        hit = self._holds(page)
        with contextlib.suppress(KeyError):
            self._cache[page]
        if not hit and not self._holds(page):
            self._cache[page] = _VALUE
        return hit

    def _holds(self, page: int) -> bool:
        # The `in` that is inherited from `Mapping` asks `__getitem__`, and so `__missing__`.
        is_inherited = getattr(type(self._cache), "__contains__", None) is Mapping.__contains__
        return page in (iter(self._cache) if is_inherited else self._cache)
