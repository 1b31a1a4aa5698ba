"""Chooses the folder in which an assertion keeps its witnesses."""

import inspect
import sysconfig
from pathlib import Path

from ._factory import Factory, is_mapping_class
from ._target import target_of


def default_folder(factory: Factory) -> Path:
    """Beside the user's own top-level algorithm, or else beside the calling file, or else in the working folder."""
    is_top_level = target_of(factory) is not None and not is_mapping_class(factory)
    files = [getattr(inspect.getmodule(factory), "__file__", None) if is_top_level else None, _calling_file()]
    own = (Path(file).parent for file in files if file and _is_the_users(Path(file)))
    return next(own, Path.cwd()) / "advsearch-witnesses"


def _calling_file() -> str | None:
    frame = inspect.currentframe()
    while frame and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
    return frame.f_globals.get("__file__") if frame else None


def _is_the_users(file: Path) -> bool:
    is_installed = not {"site-packages", "dist-packages"}.isdisjoint(file.parts)
    return file.is_file() and not is_installed and not file.is_relative_to(sysconfig.get_path("stdlib"))
