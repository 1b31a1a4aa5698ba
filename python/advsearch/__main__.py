"""`python -m advsearch FILE.py:CLASS` or `python -m advsearch MODULE:CLASS` plays that class for `--exec`."""

import os
import sys

if __package__:
    from ._player import main
else:
    # Run by its folder, the package is on the path in place of its parent. The working folder goes there, as for `-m`.
    sys.path[0] = os.path.dirname(sys.path[0])
    from advsearch._player import main

    sys.path[0] = ""

main()
