"""Makes sure that the answers on which a result rests are the functions' only ones."""

from typing import Any

from ._binary import AdvsearchError
from ._chance import Generators
from ._host import Host
from ._rehearsal import rehearse
from ._results import Witness

# For how many requests a witness's cycle is rehearsed.
_CYCLE_STEPS = 2000


class Audit:
    """It is made before a job, and carried out after it."""

    def __init__(self, host: Host) -> None:
        self._host = host
        owners = [
            host.rules and host.rules.problem,
            *(each and each.function for each in (host.player, host.statement)),
            *(feature.function for feature in (host.features.all if host.features else [])),
        ]
        self._generators = Generators(owners)

    def carry_out(self, requests: list[Any]) -> None:
        """Raises a `Failure` if a question gets another answer. The algorithm is also run along `requests`."""
        is_suspicious = self._generators.may_have_been_used()
        for function in self._host.functions():
            function.audit(is_suspicious=is_suspicious)
        if self._host.player:
            rehearse(self._host.player, requests)
            # A draw that is made once and then kept gives the same answers however often it is asked.
            if self._generators.have_been_used():
                raise AdvsearchError(
                    "a random generator was used while the functions ran, so the result might hold for one draw only. "
                    "An algorithm gives its chances as a dict; draw anything else before the call"
                )


def condemning_requests(fields: dict[str, Any], witness: Witness | None) -> list[Any]:
    """The start of the witness, if the result in `fields` refutes a claim or leaves no ratio."""
    if witness is None or not (fields.get("verdict") == "refuted" or fields.get("ratio") == "inf"):
        return []
    return witness.requests + witness.cycle * (_CYCLE_STEPS // max(1, len(witness.cycle)) + 1)
