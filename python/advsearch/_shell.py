"""Writes a command for the shell that `--exec` uses: `cmd` on Windows, and `/bin/sh` elsewhere."""

import os
import re
import shlex
from collections.abc import Iterable


def join(words: Iterable[str]) -> str:
    return " ".join(map(_for_cmd, words)) if os.name == "nt" else shlex.join(words)


def _for_cmd(word: str) -> str:
    """`subprocess.list2cmdline` will not do, since it leaves `&` and `%` to the shell.

    A variable is expanded even within quotes, but `%"PATH"%` names none, so a percent sign stays outside them.
    """
    if re.fullmatch(r"[\w.:\\-]+", word):
        return word
    return "%".join(map(_in_quotes, word.split("%")))


def _in_quotes(text: str) -> str:
    """A quote within is doubled, and so are the backslashes just before any quote."""
    return "".join('"' + re.sub(r"\\+\Z", r"\g<0>\g<0>", part) + '"' for part in text.split('"'))
