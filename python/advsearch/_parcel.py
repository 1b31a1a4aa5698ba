"""Carries a factory that has no name to another process, in a file."""

import importlib.util
import io
import pickle
import pkgutil
import sys
from importlib.machinery import ModuleSpec
from pathlib import Path
from types import ModuleType
from typing import Any

from ._factory import Factory, name_of

# The flag of a type that is written in C, and so cannot be pickled by value.
_IMMUTABLE_TYPE = 1 << 8


def pack(factory: Factory, path: Path) -> None:
    import cloudpickle  # type: ignore[import-untyped]

    class Pickler(cloudpickle.Pickler):  # type: ignore[misc]
        def reducer_override(self, value: object) -> object:
            name = _true_name(value)
            return (pkgutil.resolve_name, (name,)) if name else super().reducer_override(value)

    pickled = io.BytesIO()
    try:
        Pickler(pickled).dump(factory)
    except Exception as error:
        raise ValueError(
            f"{name_of(factory)} runs in another process, and cannot be pickled for that: {error}. "
            "Make such an object within it, or define it at the top level of a module"
        ) from error
    path.write_bytes(pickle.dumps((_sources(), pickled.getvalue())))


def unpack(path: Path) -> Factory:
    sources, pickled = pickle.loads(path.read_bytes())
    sys.meta_path.append(_Finder(sources))
    try:
        factory: Factory = pickle.loads(pickled)
    except Exception as error:
        raise ValueError(
            f"the algorithm was pickled, and cannot be rebuilt in another process: {error}. "
            "Define it, and what it uses, at the top level of a module"
        ) from error
    return factory


def _namespaces() -> dict[str, dict[str, Any]]:
    """Those of the loaded modules. Plain access to an attribute would run a module that is loaded lazily."""
    modules = sys.modules.copy().items()
    return {
        name: object.__getattribute__(each, "__dict__") for name, each in modules if issubclass(type(each), ModuleType)
    }


def _true_name(value: object) -> str | None:
    """`MODULE:NAME` for a C type whose `__module__` is wrong, as when it leaves out its package."""
    if not isinstance(value, type) or not value.__flags__ & _IMMUTABLE_TYPE or value.__module__ in sys.modules:
        return None
    homes = (home for home, members in _namespaces().items() if members.get(value.__name__) is value)
    extension = next((home for home in homes if home.endswith("." + value.__module__)), None)
    return extension and f"{extension}:{value.__name__}"


def _sources() -> dict[str, str]:
    """The file of each module that is loaded."""
    files = {name: members.get("__file__") for name, members in _namespaces().items()}
    return {name: file for name, file in files.items() if isinstance(file, str) and file.endswith(".py")}


class _Finder:
    """Finds the modules that a pickle names and the path does not lead to, such as pytest's in its importlib mode."""

    def __init__(self, sources: dict[str, str]) -> None:
        self._sources = sources

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        if name in self._sources:
            return importlib.util.spec_from_file_location(name, self._sources[name])
        if any(known.startswith(name + ".") for known in self._sources):
            return ModuleSpec(name, None, is_package=True)
        return None
