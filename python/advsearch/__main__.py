"""`python -m advsearch FILE.py:CLASS` or `python -m advsearch MODULE:CLASS` plays that class for `--exec`."""

from ._program import main

main()
