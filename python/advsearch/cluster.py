"""Runs the shards of a hunt or a survey on a Dask cluster."""

from __future__ import annotations

import json
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ._binary import run

if TYPE_CHECKING:
    from distributed import Client


def run_shards(client: Client, arguments: Sequence[str], shards: int, *, threads: int = 1) -> dict[str, Any]:
    """Splits a command such as `["hunt", "paging/clock", "k=8", "--evals", "1000000"]`, and returns the merged result.

    Every worker needs the binary and this package, and any program that `--exec` names; no files need be shared. Dask
    runs a shard again if its worker dies. The witnesses are checked again on this machine.
    """
    if shards < 1:
        raise ValueError("there must be at least one shard")
    lines = [[*arguments, "--shard", f"{index}/{shards}", "--threads", str(threads)] for index in range(1, shards + 1)]
    dask: Any = client
    results = dask.gather(dask.map(run, lines, pure=False))
    with tempfile.TemporaryDirectory() as scratch:
        files = [Path(scratch, f"shard-{index}.json") for index in range(1, shards + 1)]
        for file, result in zip(files, results, strict=True):
            file.write_text(json.dumps(result))
        return run(["merge", *map(str, files), *_program_flags(arguments)])


def _program_flags(arguments: Sequence[str]) -> list[str]:
    """The flags that name the user's program, which `merge` needs to replay its witnesses."""
    flags = ("--exec", "--timeout")
    pairs = zip(["", *arguments], arguments, strict=False)
    return [word for before, word in pairs if before in flags or word.split("=")[0] in flags]
