"""Finds a potential as a formula."""

from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any, Literal

from ._binary import AdvsearchError
from ._features import Features
from ._inputs import Claim, count, expression
from ._job import Algorithm, Job
from ._results import PotentialResult
from ._rules import Problem
from ._values import show


def find_potential(
    problem: Problem | str,
    algorithm: Algorithm | None = None,
    ratio: Claim | None = None,
    features: Mapping[str, Callable[..., int | Fraction]] | None = None,
    *,
    formula: str | None = None,
    theorem: bool = False,
    adversary: Literal["oblivious", "adaptive-online"] = "oblivious",
    max_states: int | None = None,
    **parameters: Any,
) -> PotentialResult:
    """Finds weights for `features` that make a potential for `ratio`, which by default is the exact one.

    A feature is a function of (memory, online, offline). For `server/work-function` it is one of the work function, a
    dict from sorted tuples of points to values. With none, a built-in problem offers its own. A parameter may be a
    range, such as `k=range(2, 6)`. A `formula` is checked in place of finding one, and `theorem` asks Z3 about every k.
    """
    job = Job(problem, algorithm, {name: _written(name, value) for name, value in parameters.items()})
    if callable(job.algorithm) and job.function is None and features is not None:
        raise AdvsearchError(f"with features, {show(algorithm)} must be a function of (memory, config, request)")
    if features is None and job.rules:
        features = {}
    own = None
    if features is not None:
        is_classic = job.parameters.get("variant", "classic") == "classic"
        of_work_functions = (job.problem, job.algorithm) == ("server", "work-function") and is_classic
        own = job.host.features = Features(features, of_work_functions=of_work_functions)
    settings = {
        "ratio": expression(ratio),
        "features": own and own.words,
        "formula": formula,
        "theorem": bool(theorem),
        "adversary": adversary,
        "max_states": count("max_states", max_states, least=1),
    }
    outcome = job.run("potential", lambda: settings)

    weights: dict[str, str] = dict(outcome.json.get("weights", {}))
    constant = weights.pop("1", "0")
    if own and formula is None and outcome.json.get("formula") is not None:
        named = {feature.name: weights.pop(word, "0") for feature, word in zip(own.all, own.words, strict=True)}
        weights = named | weights
    claim = outcome.json.get("ratio", outcome.json.get("claim"))
    return PotentialResult(
        **outcome.judged(),
        formula=outcome.json.get("formula"),
        weights={term: _read(weight) for term, weight in weights.items()},
        constant=_read(constant),
        ratio=None if claim is None else _read(claim),
    )


def _written(name: str, value: Any) -> Any:
    """A range as the command line writes it. The servers' `start` is a list, even if a range gives it."""
    if not isinstance(value, range) or name in ("start", "weights"):
        return value
    if value.step != 1:
        raise AdvsearchError(f"`{name}` is {value}, and a range of sizes must go up by 1")
    return f"{value.start}..{value.stop - 1}"


def _read(text: str) -> Fraction | str:
    try:
        return Fraction(text)
    except ValueError:
        return text
