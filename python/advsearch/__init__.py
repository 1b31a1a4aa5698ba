"""Test an online algorithm written in Python against the exact offline optimum.

An algorithm is a class. Its constructor takes the problem's parameters that it names, such as `k` or `seed`, and its
method `request` answers one request. The `advsearch` binary must be on PATH, or named by the variable ADVSEARCH.
"""

from ._binary import AdvsearchError, run
from ._program import command, serve
from ._testing import assert_ratio, assert_same

__all__ = ["AdvsearchError", "assert_ratio", "assert_same", "command", "run", "serve"]
