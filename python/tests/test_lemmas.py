"""Potentials and invariants, on problems in Python and on the built-in ones."""

from fractions import Fraction

import cachetools
import pytest
from problems import Lamp, Paging, Skis, break_even, coin, timeout

import advsearch


def lru_potential(oldest_first, online, offline):
    return sum(rank for rank, page in enumerate(oldest_first or (), 4 - len(online)) if page not in offline)


PAGING = Paging(3, 5)
LRUS = [
    {"problem": PAGING, "algorithm": PAGING.lru},
    {"problem": "paging", "algorithm": PAGING.lru, "k": 3, "pages": 5},
    {"problem": "paging", "algorithm": "lru", "k": 3, "pages": 5},
]


@pytest.mark.parametrize("lru", LRUS)
def test_the_potential_of_lru_holds_for_k_and_for_no_less(lru):
    proof = advsearch.check_potential(ratio="k", potential=lru_potential, **lru)
    assert (proof.verdict, proof.ratio, proof.additive, proof.states) == ("proved", 3, 0, 386)
    broken = advsearch.check_potential(ratio=Fraction(29, 10), potential=lru_potential, **lru)
    assert (broken.verdict, bool(broken)) == ("refuted", False)
    (before,), (after,) = broken.before, broken.after
    paid = [len(new - old) for old, new in zip(before[1:], after[1:], strict=True)]
    assert paid[0] + lru_potential(*after) - lru_potential(*before) > Fraction(29, 10) * paid[1]


def test_endlessly_many_positions_are_only_tested():
    assert advsearch.check_potential("paging", "lru", 3, lru_potential, k=3, evals=100).verdict == "tested"
    assert advsearch.check_potential("paging", "lru", 2, lru_potential, k=3, evals=500).verdict == "refuted"
    assert advsearch.check_potential(PAGING, PAGING.lru, 3, lru_potential, max_states=9, evals=20).verdict == "tested"
    with pytest.raises(advsearch.AdvsearchError, match="`evals` is 0"):
        advsearch.check_potential("paging", "lru", 3, lru_potential, k=3, evals=0)


@pytest.mark.parametrize("lru", LRUS)
def test_an_invariant_gets_the_shortest_input_and_may_name_pages(lru):
    assert advsearch.check_invariant(invariant=lambda _, on, off: len(on) == len(off), **lru).verdict == "proved"
    broken = advsearch.check_invariant(invariant=lambda _, on, off: on - off != {3, 4}, **lru)
    assert broken.verdict == "refuted" and len(broken.witness.requests) == 5
    assert broken.after[0].online - broken.after[0].offline == {3, 4}
    assert advsearch.check_invariant(invariant=lambda _, on, off: bool(on), **lru).witness.requests == []


def test_one_input_can_be_checked_and_is_cut_where_it_fails():
    def check(requests):
        return advsearch.check_invariant(Lamp(), timeout, lambda idle, *_: idle != 2, requests=requests)

    assert check(["busy", "idle", "busy"]).verdict == "tested"
    assert check(["idle", "busy", "idle", "idle", "busy"]).witness.requests == ["idle", "busy", "idle", "idle"]
    assert check([]).verdict == "inconclusive"


def test_a_potential_that_only_falls_shows_nothing():
    def spend(paid, config, request):
        return (paid or 0) + 4, "on"

    found = advsearch.check_potential(Lamp(), spend, 1, lambda paid, *_: 10 - (paid or 0))
    assert found.verdict == "refuted" and "negative" in found.scope and len(found.witness.requests) == 3


def test_a_strict_problem_allows_no_potential_at_the_start():
    def left_to_pay(days, owned, offline):
        return 0 if owned else 7 - (days or 0)

    found = advsearch.check_potential(Skis(), break_even, 0, left_to_pay)
    assert found.verdict == "refuted" and "no additive constant" in found.scope
    lenient = Skis()
    lenient.strict = False
    assert advsearch.check_potential(lenient, break_even, 0, left_to_pay).additive == 7


@pytest.mark.parametrize("adversary", ["oblivious", "adaptive-online"])
def test_a_randomized_algorithm_is_judged_in_expectation(adversary):
    def potential(memory, online, offline):
        return {("on", "on"): 2, ("on", "off"): 2, ("off", "on"): 5, ("off", "off"): 0}[online, offline]

    def verdict(ratio):
        return advsearch.check_potential(Lamp(), coin, ratio, potential, adversary=adversary).verdict

    assert (verdict("5/3"), verdict("8/5")) == ("proved", "refuted")
    assert advsearch.check_invariant(Lamp(), coin, lambda _, online, offline: online == "off").verdict == "refuted"


def test_a_potential_may_hold_only_against_the_oblivious_adversary():
    class Guess:
        start, requests = None, ["heads", "tails"]

        def moves(self, side, call):
            return [(1 + 2 * (side == call), hidden) for hidden in self.requests]

    def toss(memory, side, call):
        return {(None, hidden): Fraction(1, 2) for hidden in Guess.requests}

    def verdict(adversary):
        return advsearch.check_potential(Guess(), toss, 2, lambda *_: 0, adversary=adversary).verdict

    assert (verdict("oblivious"), verdict("adaptive-online")) == ("proved", "refuted")


def test_a_statement_that_fails_to_answer_gets_its_input():
    with pytest.raises(ZeroDivisionError) as caught:
        advsearch.check_invariant(Lamp(), timeout, lambda idle, *_: 1 / (2 - (idle or 0)) > 0)
    assert caught.value.advsearch_input == ["busy", "idle", "idle"]
    with pytest.raises(advsearch.AdvsearchError, match="returned None"):
        advsearch.check_invariant(Lamp(), timeout, lambda *_: None)
    with pytest.raises(advsearch.AdvsearchError, match="the potential is the float"):
        advsearch.check_potential(Lamp(), timeout, 2, lambda *_: 0.5)
    with pytest.raises(advsearch.AdvsearchError, match="float 1.66"):
        advsearch.check_potential(Lamp(), timeout, 5 / 3, lambda *_: 0)


FILES = {"a": {"size": 1}, "b": {"size": 1}}


@pytest.mark.parametrize(
    ("target", "parameters", "requests", "config"),
    [
        ("paging/fifo", {"k": 2}, [0, 1, 2], frozenset({1, 2})),
        ("ski-rental/break-even", {"rent": 1, "buy": 2}, ["day"] * 2, True),
        ("makespan/list", {"m": 2}, [Fraction(1, 2), 2], (Fraction(1, 2), 2)),
        ("server/work-function", {"k": 2, "metric": "line:0,1,5"}, [2], (0, 2)),
        ("server/tree", {"k": 2, "metric": "line:0,1,5", "start": [0, 2]}, [1], (1, (2, 1))),
        ("file-caching/lru", {"n": 2, "files": FILES}, ["a", "b"], frozenset("ab")),
        ("prefix-paging/mark", {"m": 1, "n": 3}, [["a"]], frozenset({("a", 0)})),
    ],
)
def test_built_in_configurations_are_plain(target, parameters, requests, config):
    problem, algorithm = target.split("/")
    found = advsearch.check_invariant(
        problem, algorithm, lambda _, on, off: on != config, requests=requests, **parameters
    )
    assert found.verdict == "refuted" and found.after[0].online == config


def test_a_cache_that_only_reports_hits_has_no_configuration_to_speak_of(tmp_path):
    machine = tmp_path / "lru.json"
    cache = advsearch.command(cachetools.LRUCache)
    advsearch.run(["learn", "paging", "k=1", "pages=2", "--exec", cache, "--out", str(machine)])
    with pytest.raises(advsearch.AdvsearchError, match="only its hits"):
        advsearch.check_invariant("paging", "learned", lambda _, on, off: not on, k=1, pages=2, **{"from": machine})
