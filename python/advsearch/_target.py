"""A factory as `FILE.py:NAME` or `MODULE:NAME`: finds that name here, and loads it in another process."""

import ast
import importlib
import importlib.util
import os
import sys
from importlib.machinery import ModuleSpec
from pathlib import Path
from types import ModuleType
from typing import Any

from ._factory import Factory, MisuseError


def target_of(factory: Factory) -> str | None:
    """The name of `factory`, if it is at the top level of a file."""
    module = sys.modules.get(getattr(factory, "__module__", ""))
    name, source = getattr(factory, "__qualname__", ""), getattr(module, "__file__", None)
    if module is None or source is None or _member(module, name) != factory:
        return None
    if module.__name__ == "__main__" and not os.path.isfile(source):
        return None
    is_named = module.__name__ != "__main__" and (module.__package__ or not source.endswith(".py"))
    return f"{module.__name__ if is_named and _top_package(module) else os.path.abspath(source)}:{name}"


def loads_cleanly(factory: Factory) -> bool:
    """Whether the file of a `factory` that has a target can be run again to get it.

    A script would start its own tests again unless they are guarded, and a file cannot reach a package that is not
    on the path.
    """
    module = sys.modules[factory.__module__]
    if module.__name__ != "__main__":
        return not module.__package__ or _is_importable(module)
    source = Path(module.__file__ or "")
    if source.suffix != ".py":
        return False
    statements = ast.parse(source.read_bytes()).body
    guards = [each for each in statements if isinstance(each, ast.If) and "__name__" in ast.unparse(each.test)]
    guarded = {getattr(node, "name", None) for guard in guards for node in ast.walk(guard)}
    return bool(guards) and factory.__qualname__.partition(".")[0] not in guarded


def _member(owner: Any, name: str) -> Any:
    for part in name.split("."):
        owner = getattr(owner, part, None)
    return owner


def _top_package(module: ModuleType) -> ModuleSpec | None:
    """What a new process would find for the first part of its name."""
    top = module.__name__.partition(".")[0]
    specs = (finder.find_spec(top, None) for finder in sys.meta_path if hasattr(finder, "find_spec"))
    return next(filter(None, specs), None)


def _is_importable(module: ModuleType) -> bool:
    """Whether the name of a module in a package leads to it. In pytest's importlib mode it need not."""
    spec = _top_package(module)
    if spec is None:
        return False
    source = Path(module.__file__ or "").resolve()
    return any(source.is_relative_to(Path(folder).resolve()) for folder in spec.submodule_search_locations or [])


def load(target: str) -> Factory:
    where, _, name = target.rpartition(":")
    if where.endswith(".py"):
        sys.path.insert(0, str(Path(where).resolve().parent))
        spec = importlib.util.spec_from_file_location("advsearch_subject", where)
        assert spec is not None and spec.loader is not None
        module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(module)
    else:
        module = importlib.import_module(where)
    factory: Factory = _member(module, name)
    if not callable(factory):
        raise MisuseError(f"{where} has no class or function `{name}`")
    return factory
