"""The `advsearch` command."""

import os
import signal
import sys
import sysconfig


def main() -> None:
    from . import _native

    # Python would only note the signal, and go on until the command returns.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    # The extra `z3` puts its program in one of these, and the environment need not be active.
    folders = dict.fromkeys([sysconfig.get_path("scripts"), os.path.join(sysconfig.get_path("data"), "bin")])
    os.environ["PATH"] = os.pathsep.join([os.environ.get("PATH", os.defpath), *folders])
    sys.exit(_native.main(["advsearch", *sys.argv[1:]]))
