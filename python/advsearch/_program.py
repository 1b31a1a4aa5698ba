"""Turns a class into a program that speaks advsearch's protocol."""

import argparse
import contextlib
import functools
import importlib
import importlib.util
import inspect
import json
import os
import random
import shlex
import sys
from collections.abc import Callable, Iterator
from fractions import Fraction
from pathlib import Path
from typing import Any, TextIO

Factory = Callable[..., Any]


@contextlib.contextmanager
def _own_output() -> Iterator[TextIO]:
    """Standard output, for replies alone. Whatever else is printed meanwhile goes to standard error."""
    replies = os.dup(1)
    os.dup2(2, 1)
    try:
        with open(replies, "w", encoding="utf-8", closefd=False) as output, contextlib.redirect_stdout(sys.stderr):
            yield output
    finally:
        sys.stdout.flush()
        os.dup2(replies, 1)
        os.close(replies)


def _exact(value: object) -> object:
    """Writes a fraction as "p/q", and a NumPy scalar as the plain value."""
    if isinstance(value, Fraction):
        return str(value)
    if hasattr(value, "item"):
        return value.item()
    raise TypeError(f"{value!r} cannot be part of a reply")


def _move(answer: Any) -> dict[str, Any]:
    return dict(answer) if isinstance(answer, dict) else {"hit": answer}


def _batch(algorithm: Any, requests: list[Any], encode: Callable[[Any], str]) -> str:
    """The reply to several requests. A move is written at once, since the algorithm may reuse its lists."""
    answers = [
        answer if isinstance(answer, bool) else encode(_move(answer)) for answer in map(algorithm.request, requests)
    ]
    if all(isinstance(answer, bool) for answer in answers):
        return encode({"hits": answers})
    moves = (encode(_move(answer)) if isinstance(answer, bool) else answer for answer in answers)
    return '{"replies":[' + ",".join(moves) + "]}"


def _answer(factory: Factory, output: TextIO) -> None:
    wanted = inspect.signature(factory).parameters
    takes_all = any(parameter.kind is parameter.VAR_KEYWORD for parameter in wanted.values())
    encode = json.JSONEncoder(default=_exact).encode
    algorithm: Any = None
    for line in sys.stdin.buffer:
        message = json.loads(line)
        if "start" in message:
            random.seed(message["start"]["seed"])
            algorithm = factory(
                **{name: value for name, value in message["start"].items() if takes_all or name in wanted}
            )
            reply = encode({"batch": True})
        elif "requests" in message:
            reply = _batch(algorithm, message["requests"], encode)
        else:
            move = _move(algorithm.request(message["request"]))
            if callable(getattr(algorithm, "state", None)):
                move["state"] = repr(algorithm.state())
            reply = encode(move)
        output.write(reply + "\n")
        output.flush()


def serve(factory: Factory) -> None:
    """Plays the algorithm that `factory` makes, on standard input and output, until the input ends.

    Its `request` returns whether a page was a hit, or a move as a dict. If it has a method `state`, equal `repr`s of
    the result must mean equal future behaviour, and `advsearch ratio` then works on it.
    """
    with _own_output() as output:
        _answer(factory, output)


def command(factory: Factory) -> str:
    """The command for `--exec` that plays `factory`, which must be defined at the top level of a file."""
    name, module = factory.__qualname__, sys.modules[factory.__module__]
    source = getattr(module, "__file__", None)
    if "<" in name or source is None:
        raise ValueError(f"{name} must be defined at the top level of a file, so that another process can load it")
    target = module.__name__ if module.__package__ and module.__name__ != "__main__" else os.path.abspath(source)
    paths = os.pathsep.join(os.path.abspath(path) for path in sys.path)
    return shlex.join(["env", f"PYTHONPATH={paths}", sys.executable, "-m", "advsearch", f"{target}:{name}"])


def _load(target: str) -> Factory:
    where, _, name = target.rpartition(":")
    if where.endswith(".py"):
        sys.path.insert(0, str(Path(where).resolve().parent))
        spec = importlib.util.spec_from_file_location("advsearch_subject", where)
        assert spec is not None and spec.loader is not None
        module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(module)
    else:
        module = importlib.import_module(where)
    found: Any = functools.reduce(getattr, name.split("."), module)
    if not callable(found):
        raise TypeError(f"{target} is not a class")
    factory: Factory = found
    return factory


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m advsearch", description="Play a class for advsearch --exec.")
    parser.add_argument("target", metavar="FILE.py:CLASS")
    target: str = parser.parse_args().target
    if ":" not in target:
        parser.error("name the class, as in my_cache.py:Cache")
    with _own_output() as output:
        _answer(_load(target), output)
