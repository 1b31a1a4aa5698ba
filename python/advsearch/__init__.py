"""Verify online algorithms, and hunt for the inputs that break them.

A problem is an object with `start`, `requests` and `moves`, and an algorithm for it is a function. `best`, `ratio`,
`hunt`, `check_potential` and the rest take those, or the names of built-in ones.

A cache is a mapping, or a class whose method `request` says whether a page was a hit. `assert_ratio` and `assert_same`
test it under pytest.
"""

from ._binary import AdvsearchError, run
from ._engines import best, check_invariant, check_potential, hunt, opt, ratio, replay, verify
from ._program import command, serve
from ._results import ExactResult, HuntResult, LemmaResult, OptResult, ReplayResult, VerifyResult, Witness
from ._testing import assert_ratio, assert_same

__all__ = [
    "AdvsearchError",
    "ExactResult",
    "HuntResult",
    "LemmaResult",
    "OptResult",
    "ReplayResult",
    "VerifyResult",
    "Witness",
    "assert_ratio",
    "assert_same",
    "best",
    "check_invariant",
    "check_potential",
    "command",
    "hunt",
    "opt",
    "ratio",
    "replay",
    "run",
    "serve",
    "verify",
]
