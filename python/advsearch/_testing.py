"""The assertion for pytest."""

import inspect
import json
import os
import shlex
import tempfile
from pathlib import Path
from typing import Any

from ._binary import AdvsearchError, run
from ._program import Factory, command


def assert_ratio(
    factory: Factory,
    claim: str,
    *,
    problem: str = "paging",
    evals: int = 1000,
    seed: int = 0,
    witnesses: str | os.PathLike[str] | None = None,
    **parameters: Any,
) -> dict[str, Any]:
    """Fails unless a hunt finds no input that breaks `claim`, such as "k" or "k*opt + 4". Returns the result.

    A failing input is saved under `witnesses`, by default `advsearch-witnesses` beside the algorithm's file. Saved
    inputs run first from then on.
    """
    __tracebackhide__ = True
    program = command(factory)
    folder = Path(witnesses or Path(inspect.getfile(factory)).with_name("advsearch-witnesses")).resolve()
    entry = {"id": factory.__name__, "problem": problem, "parameters": parameters, "claim": claim}
    search = {"exec": f"cd {shlex.quote(os.getcwd())} && {program}", "evals": evals, "seed": seed, "record": False}
    with tempfile.TemporaryDirectory() as scratch:
        config = Path(scratch, "config.json")
        config.write_text(json.dumps({"version": 1, "witnesses": str(folder), "claim": [entry | search]}, default=str))
        result = _check(config)
    outcome: dict[str, Any] = result["claims"][0]
    if result["exit"] != 0:
        witness = outcome.get("witness", {})
        shown = [f"  {part}: {json.dumps(witness[part])}" for part in ("requests", "days", "cycle") if part in witness]
        fault = result.get("error") if outcome["verdict"] != "refuted" else None
        raise AssertionError("\n".join([fault or f"{outcome['verdict']}: {outcome['scope']}", *shown]))
    return outcome


def _check(config: Path) -> dict[str, Any]:
    """The result for `config`. A refutation stands even if its witness could not be saved."""
    try:
        return run(["check", "--config", str(config)])
    except AdvsearchError as error:
        if error.result and any(claim["verdict"] == "refuted" for claim in error.result.get("claims", [])):
            return error.result
        raise
