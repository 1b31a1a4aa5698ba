"""The command line of `python -m advsearch`."""

import argparse
import os
import sys
from pathlib import Path

from ._factory import MisuseError
from ._parcel import unpack
from ._protocol import answer, own_output
from ._target import load


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m advsearch", description="Play a class for advsearch --exec.")
    parser.add_argument("target", metavar="TARGET", help="FILE.py:CLASS or MODULE:CLASS")
    parser.add_argument("--path", help="folders to import from, written as in PYTHONPATH")
    parser.add_argument("--folder", help="the folder to work in")
    parser.add_argument("--pickled", action="store_true", help=argparse.SUPPRESS)
    given = parser.parse_args()
    if not given.pickled and ":" not in given.target:
        parser.error("name the class, as in my_cache.py:Cache")
    if given.folder:
        try:
            os.chdir(given.folder)
        except OSError as error:
            parser.error(f"--folder: {error}")
    if given.path:
        sys.path[:0] = given.path.split(os.pathsep)
        # For the processes that the algorithm starts.
        os.environ["PYTHONPATH"] = given.path
    try:
        with own_output() as output:
            answer(unpack(Path(given.target)) if given.pickled else load(given.target), output)
    except MisuseError as error:
        sys.exit(str(error))
