"""Has the engines do one job."""

import contextlib
import json
import math
import os
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from . import _inputs
from ._answers import Failure
from ._binary import AdvsearchError
from ._blame import explained
from ._chance import Generators
from ._functions import Statement, name_of, takes_three
from ._host import Host, TurnsOutRandomized
from ._program import playing
from ._rehearsal import rehearse
from ._results import Position, Ratio, Witness
from ._rules import Problem, Rules
from ._values import show

# A function of (memory, config, request); a cache as `assert_ratio` takes it; or a built-in one's name.
Algorithm = Callable[..., Any] | str

# For how many requests a witness's cycle is rehearsed.
_CYCLE_STEPS = 2000
# So many configurations or memories are worth a note, where there is no answer.
_MANY_VALUES = 1000


@dataclass
class Outcome:
    """What a job has come to, before it is given its type."""

    text: str
    html: str
    json: dict[str, Any]
    witness: Witness | None
    before: list[Position]
    after: list[Position]

    def shown(self) -> dict[str, Any]:
        return {"text": self.text, "html": self.html, "json": self.json}

    def judged(self) -> dict[str, Any]:
        return self.shown() | {"verdict": self.json["verdict"], "scope": self.json["scope"], "witness": self.witness}

    def number(self, name: str, default: str | None = None) -> Any:
        """The field `name`, or else the field `default`, as a Fraction or as infinity. With neither, None."""
        text = self.json.get(name, self.json.get(default or name))
        number: Ratio | None = None if text is None else math.inf if text == "inf" else Fraction(text)
        return number


class Job:
    """A problem and an algorithm, and what has been learnt about them. Nothing is kept from one job to the next."""

    def __init__(
        self,
        problem: Problem | str,
        algorithm: Algorithm | None,
        parameters: dict[str, Any],
        statement: Statement | None = None,
    ) -> None:
        self.parameters = dict(parameters)
        self.file: str | None = None
        self.given: list[Any] | None = None
        self.threads = _inputs.count("threads", self.parameters.pop("threads", None), least=1)
        self.rules = None if isinstance(problem, str) else Rules(problem)
        self.problem, _, named = problem.partition("/") if isinstance(problem, str) else ("python", "", "")
        if self.rules and (
            unknown := set(self.parameters) - ({"randomized", "from"} if algorithm == "best" else set())
        ):
            raise AdvsearchError(
                f"unknown keyword `{min(unknown)}`: a problem of your own has its settings as attributes"
            )
        if named and algorithm is not None:
            raise AdvsearchError(f"{show(problem)} names an algorithm, and {show(algorithm)} is another")
        self.algorithm = named or algorithm
        if not (self.algorithm is None or isinstance(self.algorithm, str) or callable(self.algorithm)):
            raise AdvsearchError(
                f"{show(algorithm)} is no algorithm: give a function, a class or a built-in one's name"
            )
        self.function = self.algorithm if callable(self.algorithm) and takes_three(self.algorithm) else None
        if callable(self.algorithm) and self.function is None and (self.rules or statement):
            raise AdvsearchError(f"the algorithm {show(algorithm)} must be a function of (memory, config, request)")
        self.function_name = "" if self.function is None else f"{name_of(self.function)}()"
        # Whether the job lists work functions.
        self.needs_distance = self.algorithm == "best"
        self.host = Host(self.rules, self.function, statement)

    def on(self, requests: _inputs.Requests | None) -> "Job":
        """The same job, on one input."""
        if isinstance(requests, os.PathLike):
            self.file = os.fspath(requests)
        elif requests is not None:
            if not isinstance(requests, Witness):
                requests = _inputs.listed(requests)
            fields = _inputs.fields_of(requests, self.problem, self.rules)
            self.parameters = fields | self.parameters
            self.given = None if self.function is None else _inputs.as_seen(requests, fields, self.problem)
        return self

    def run(self, command: str, settings: Callable[[], dict[str, Any]]) -> Outcome:
        """Does `command`. The `settings` are asked for again if the algorithm turns out to be randomized."""
        if self.algorithm is None and command not in ("opt", "best", "verify"):
            raise AdvsearchError("there is no algorithm: give a function, a class or a built-in one's name")
        statement = self.host.statement
        generators = Generators([self.rules and self.rules.problem, self.function, statement and statement.function])
        try:
            outcome = self._attempt(command, settings)
            is_suspicious = generators.have_been_used()
            for function in self.host.functions():
                function.audit(is_suspicious=is_suspicious)
            if self.host.player:
                rehearse(self.host.player, self._decisive_requests(outcome))
        except Failure as failure:
            caught = failure
        else:
            self._raise_statements_failure(outcome)
            self._advise(outcome)
            return outcome
        # Raised out here, it is not shown as an error in handling another.
        raise explained(caught)

    def _attempt(self, command: str, settings: Callable[[], dict[str, Any]]) -> Outcome:
        # A program that only plays a class starts sooner without the engines.
        from . import _native

        with contextlib.ExitStack() as stack:
            order = {
                "job": {command: settings()},
                "problem": self.problem,
                "rules": self.rules and self.rules.outline(needs_distance=self.needs_distance),
                "algorithm": self._ordered_algorithm(stack),
                "parameters": self.parameters,
                "file": self.file,
                "threads": self.threads,
            }
            try:
                raw = _native.run(json.dumps(order, default=_inputs.written), self.host)
            except TurnsOutRandomized:
                raw = None
        if raw is None:
            self.host.is_randomized = True
            return self._attempt(command, settings)
        fields = json.loads(raw["json"])
        if raw["errors"]:
            error = AdvsearchError("\n".join([*raw["errors"], raw["text"]]).strip())
            error.result = fields
            raise error
        before, after = ([Position(*self.host.position(*sight)) for sight in sights] for sights in raw["step"])
        witness = _inputs.witness_of(fields.get("witness"), self.rules)
        return Outcome(raw["text"], raw["html"], fields, witness, before, after)

    def _ordered_algorithm(self, stack: contextlib.ExitStack) -> Any:
        if self.function is not None:
            return {"function": {"name": self.function_name, "randomized": self.host.is_randomized}}
        if callable(self.algorithm):
            return {"program": stack.enter_context(playing(self.algorithm))}
        return "none" if self.algorithm is None else {"builtin": self.algorithm}

    def _decisive_requests(self, outcome: Outcome) -> list[Any]:
        """The input that the result is about, or that condemns the algorithm."""
        if self.given is not None:
            return self.given
        witness, fields = outcome.witness, outcome.json
        if witness is None or not (fields.get("verdict") == "refuted" or fields.get("ratio") == "inf"):
            return []
        return witness.requests + witness.cycle * (_CYCLE_STEPS // max(1, len(witness.cycle)) + 1)

    def _advise(self, outcome: Outcome) -> None:
        if outcome.json.get("verdict") != "inconclusive":
            return
        memories = self.host.player.memories if self.host.player else None
        for values in (self.rules and self.rules.configs, memories):
            if values and len(values.values) > _MANY_VALUES:
                count, last = len(values.values), values.show(-1)
                outcome.text += (
                    f"note       the {values.kind} took {count} values, such as {last}; if they never end, cap them\n"
                )

    def _raise_statements_failure(self, outcome: Outcome) -> None:
        """A statement that has failed somewhere has a verdict only if it is refuted by values that it did give."""
        for position in outcome.after:
            if position in self.host.failures and outcome.witness:
                raise explained(self.host.failures[position], outcome.witness.requests)
        if self.host.failures and not outcome.witness:
            raise explained(next(iter(self.host.failures.values())))
