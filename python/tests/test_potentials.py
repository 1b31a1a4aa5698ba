"""Potentials that are found from features."""

import itertools
from fractions import Fraction

import pytest

import advsearch


class Lamp:
    start, requests = "off", ["busy", "idle"]

    def moves(self, config, request):
        switch = 3 if config == "off" else 0
        return [(switch, "on")] if request == "busy" else [(switch + 1, "on"), (0, "off")]


def thrifty(memory, config, request):
    return None, "on" if request == "busy" else "off"


def being(*pair):
    return lambda memory, online, offline: (online, offline) == pair


FEATURES = {f"{online}/{offline}": being(online, offline) for online in ("on", "off") for offline in ("on", "off")}


def test_the_weights_make_a_potential_by_the_other_check():
    found = advsearch.find_potential(Lamp(), thrifty, 3, FEATURES)
    assert (found.verdict, found.ratio, list(found.weights)) == ("proved", 3, list(FEATURES))

    def potential(*position):
        return found.constant + sum(weight * FEATURES[name](*position) for name, weight in found.weights.items())

    assert advsearch.check_potential(Lamp(), thrifty, 3, potential).verdict == "proved"
    assert advsearch.find_potential(Lamp(), thrifty, 3, FEATURES, formula=found.formula)


def test_a_false_ratio_has_a_witness_and_a_missing_feature_has_none():
    false = advsearch.find_potential(Lamp(), thrifty, Fraction(29, 10), FEATURES)
    assert (false.verdict, false.weights) == ("refuted", {})
    assert advsearch.replay(Lamp(), thrifty, false.witness).ratio == 3
    blind = advsearch.find_potential(Lamp(), thrifty, 3, {})
    assert (blind.verdict, blind.witness, len(blind.json["conflict"])) == ("inconclusive", None, 1)


class StrictLamp(Lamp):
    strict = True


def test_a_strict_problem_has_the_constant_that_is_claimed():
    features = {"raised": lambda *position: 3 * being("off", "on")(*position) + 1}
    assert advsearch.find_potential(StrictLamp(), thrifty, "3*opt + 1", features, formula="raised")
    assert advsearch.find_potential(StrictLamp(), thrifty, "3*opt + 1", features)
    assert advsearch.find_potential(StrictLamp(), thrifty, 3, features, formula="raised").verdict == "refuted"


@pytest.mark.parametrize("adversary", ["oblivious", "adaptive-online"])
def test_a_false_constant_of_a_randomized_algorithm_is_refuted(adversary):
    class Detour:
        start, requests = "home", ["go"]

        def moves(self, config, request):
            return [(1, "home"), (3, "away")] if config == "home" else [(1, "away")]

    def coin(memory, config, request):
        return (1, config) if memory else {(1, "home"): Fraction(1, 2), (1, "away"): Fraction(1, 2)}

    assert advsearch.find_potential(Detour(), coin, "1*opt", adversary=adversary).verdict == "refuted"


def test_positions_are_shown_as_the_user_wrote_them():
    assert "memory None, online 'off'" in advsearch.find_potential(Lamp(), thrifty, 3).text


def test_a_weight_may_vary_over_a_range():
    features = {"astray": lambda memory, online, offline: len(online - offline)}
    found = advsearch.find_potential("paging", "random", "k", features, k=range(1, 4), pages="k+2")
    assert (found.verdict, found.ratio, found.weights) == ("proved", "k", {"astray": "k"})


def test_the_unifying_potential_is_the_one_of_its_definition():
    def by_definition(work):
        def total(x):
            later = sum(work[tuple(sorted([(x[i] + 3) % 6] * (i + 1) + list(x[i + 1 :])))] for i in range(3))
            return work[tuple(sorted(x))] + later

        return min(map(total, itertools.product(range(6), repeat=3)))

    setting = {"metric": "cycle:6", "k": 3}
    for formula, verdict in [("unifying", "proved"), ("unifying/2", "refuted"), ("3*unifying", "refuted")]:
        ours = advsearch.find_potential("server/work-function", formula=formula, **setting)
        theirs = advsearch.find_potential(
            "server/work-function", features={"unifying": by_definition}, formula=formula, **setting
        )
        assert (ours.verdict, ours.scope, ours.json.get("steps")) == (verdict, theirs.scope, theirs.json.get("steps"))


def test_a_feature_that_fails_is_named():
    with pytest.raises(advsearch.AdvsearchError, match="the feature 'half'"):
        advsearch.find_potential(Lamp(), thrifty, 3, {"half": lambda *position: 0.5})
    with pytest.raises(ZeroDivisionError):
        advsearch.find_potential(Lamp(), thrifty, 3, {"broken": lambda *position: 1 // 0})
    counter = itertools.count()
    with pytest.raises(advsearch.AdvsearchError, match="two ways"):
        advsearch.find_potential(Lamp(), thrifty, 3, {"fickle": lambda *position: next(counter)})
