"""Turns a factory into a program for `--exec`."""

import contextlib
import os
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from . import _shell
from ._factory import Factory, name_of
from ._parcel import pack
from ._protocol import answer, own_output
from ._target import loads_cleanly, target_of


def serve(factory: Factory) -> None:
    """Plays the algorithm that `factory` makes, on standard input and output, until the input ends.

    That is a mapping, or has a method `request` which returns whether a page was a hit, or a move as a dict. If it has
    a method `state` too, equal `repr`s of the result must mean equal future behaviour, and `advsearch ratio` then
    works on it.
    """
    with own_output() as output:
        answer(factory, output)


def command(factory: Factory) -> str:
    """The command for `--exec` that plays `factory`, which must be defined at the top level of a file."""
    target = target_of(factory)
    if target is None:
        raise ValueError(
            f"{name_of(factory)} must be defined at the top level of a file, so that another process can load it"
        )
    return _command(target)


@contextlib.contextmanager
def playing(factory: Factory) -> Iterator[str]:
    """The command that plays any `factory` in today's working folder. It is valid within the block."""
    if not callable(factory):
        raise TypeError(
            f"expected a class or a function that makes a new algorithm, and got an object of type "
            f"{type(factory).__name__}"
        )
    here = ("--folder", os.getcwd())
    if (target := target_of(factory)) and loads_cleanly(factory):
        yield _command(*here, target)
        return
    with tempfile.TemporaryDirectory() as scratch:
        parcel = Path(scratch, "factory.pickle")
        pack(factory, parcel)
        yield _command(*here, "--pickled", str(parcel))


def _command(*arguments: str) -> str:
    """The package is run by its folder, since `-m` would not find one that only this process has on its path."""
    paths = os.pathsep.join(dict.fromkeys(map(os.path.abspath, sys.path)))
    package = os.path.dirname(os.path.abspath(__file__))
    return _shell.join([sys.executable, package, "--path", paths, *arguments])
