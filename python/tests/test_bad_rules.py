"""What is wrong with a user's functions ends in an error that says so, and never in a verdict."""

import functools
import itertools
import random
import signal
import subprocess
import sys
import traceback
from fractions import Fraction

import numpy
import pytest
from problems import Lamp, Paging, timeout

import advsearch

ENGINES = {
    "opt": lambda problem: advsearch.opt(problem, ["busy", "idle", "busy"]),
    "best": advsearch.best,
    "ratio": lambda problem: advsearch.ratio(problem, timeout),
    "hunt": lambda problem: advsearch.hunt(problem, timeout, 2, evals=100),
    "invariant": lambda problem: advsearch.check_invariant(problem, timeout, lambda *_: True),
}


def lamp_with(**members):
    problem = Lamp()
    vars(problem).update(members)
    return problem


def priced(price):
    return lamp_with(moves=lambda *step: [(price(cost), to) for cost, to in Lamp().moves(*step)], distance=None)


def drifting():
    calls = itertools.count()
    return priced(lambda cost: cost + next(calls))


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: priced(lambda cost: cost - 1), "must not be negative"),
        (lambda: priced(float), "is the float"),
        (drifting, "answered in two ways"),
        (lambda: lamp_with(distance=lambda a, b: 0), "the moves contradict distance"),
        (lambda: lamp_with(distance=lambda a, b: -1), "must not be negative"),
        (lambda: lamp_with(moves=lambda config, request: []), "no move"),
        (lambda: lamp_with(moves=lambda config, request: None), "returned None"),
        (lambda: lamp_with(moves=lambda config, request: [(1, ["on"])]), "not hashable"),
        (lambda: lamp_with(requests=[]), "must list"),
        (lambda: Lamp, "not its class"),
    ],
)
def test_bad_rules_are_named(engine, make, cause):
    with pytest.raises(advsearch.AdvsearchError, match=cause):
        ENGINES[engine](make())


def test_a_rare_roll_of_the_dice_is_caught_and_saves_no_certificate(tmp_path):
    for seed in range(10):
        random.seed(seed)
        with pytest.raises(advsearch.AdvsearchError, match="two ways"):
            advsearch.best(priced(lambda cost: cost + (random.random() < 0.05)), certificate=tmp_path / "c.json")
    assert not any(tmp_path.iterdir())


def test_a_distance_that_is_wrong_only_far_from_the_start_is_caught():
    class Close(Paging):
        def distance(self, a, b):
            return 0 if (a, b) == ({1, 3}, {2, 3}) else len(b - a)

    with pytest.raises(advsearch.AdvsearchError, match="the moves contradict"):
        advsearch.best(Close(2, 4))


def test_a_distance_that_cannot_be_checked_to_the_end_gives_no_proof():
    class Detour:
        start, requests = 0, ["day"]

        def moves(self, steps, day):
            return [(2, 0), (2, 1)] if steps == 0 else [(2, steps + 1)]

        def distance(self, a, b):
            return 0 if a <= b else None

    def stay(memory, steps, day):
        return {(toss, 0): Fraction(1, 2) for toss in "ht"}

    found = advsearch.ratio(Detour(), stay, adversary="adaptive-offline")
    assert (found.verdict, found.lower) == ("tested", 1)
    assert "rests on `distance`" in found.scope


@pytest.mark.parametrize(
    ("algorithm", "cause"),
    [
        (lambda memory, config, request: (None, "off"), r"goes to 'off', and the moves lead only to \['on'\]"),
        (lambda memory, config, request: "on", "must return"),
        (lambda memory, config, request: ([], "on"), "not hashable"),
        (lambda memory, config, request: {(None, "on"): Fraction(1, 2)}, "add up to 1/2"),
        (lambda memory, config, request: {(0, "on"): 0.5, (1, "on"): 0.5}, "float"),
        (lambda memory, config, request: (object(), "on"), "two ways"),
        (lambda config, request: "on", "must be a function of"),
    ],
)
def test_a_bad_algorithm_is_named(algorithm, cause):
    with pytest.raises(advsearch.AdvsearchError, match=cause):
        advsearch.ratio(Lamp(), algorithm)


class Secretive:
    def __init__(self, patience):
        self.patience, self.idle = patience, 0

    def __call__(self, memory, config, request):
        self.idle = 0 if request == "busy" else self.idle + 1
        return None, "on" if request == "busy" or (config == "on" and self.idle <= self.patience) else "off"


@pytest.mark.parametrize(
    ("patience", "engine"),
    [
        *((patience, lambda algorithm: advsearch.ratio(Lamp(), algorithm)) for patience in (1, 2, 5, 1000)),
        (1000, lambda algorithm: advsearch.hunt(Lamp(), algorithm, 2, evals=100)),
        (5000, lambda algorithm: advsearch.replay(Lamp(), algorithm, ["busy"] + ["idle"] * 6000)),
        (30, lambda algorithm: advsearch.check_invariant(Lamp(), algorithm, lambda *_: True)),
    ],
)
def test_an_algorithm_that_keeps_its_state_elsewhere_is_refused(patience, engine):
    with pytest.raises(advsearch.AdvsearchError, match="two ways"):
        engine(Secretive(patience))


@pytest.mark.parametrize("generator", [random.Random, numpy.random.default_rng, numpy.random.RandomState])
def test_dice_of_its_own_are_caught(generator):
    for seed in range(10):
        dice = generator(seed)

        def tossing(memory, config, request, dice=dice):
            return None, "on" if request == "busy" or (config == "on" and dice.random() < 0.5) else "off"

        with pytest.raises(advsearch.AdvsearchError, match="two ways"):
            advsearch.ratio(Lamp(), tossing)
        with pytest.raises(advsearch.AdvsearchError, match="two ways"):
            advsearch.best(priced(lambda cost, dice=dice: cost + int(dice.random() < 0.05)))


def test_so_is_a_draw_that_is_made_once_and_kept():
    @functools.cache
    def tossing(memory, config, request):
        return None, "on" if request == "busy" else random.choice([config, "off"])

    with pytest.raises(advsearch.AdvsearchError, match="one draw only"):
        advsearch.ratio(Lamp(), tossing)


def test_a_wrong_distance_is_blamed_where_it_makes_the_engines_disagree():
    class Fork:
        start, requests = 0, ["day"]

        def moves(self, config, day):
            return [(2, 0), (3, 1)] if config == 0 else [(1, 1)]

        def distance(self, a, b):
            return 0

    with pytest.raises(advsearch.AdvsearchError, match="the moves contradict"):
        advsearch.ratio(Fork(), lambda memory, config, day: (None, 0))


def fragile(history, config, request):
    history = (*(history or ()), request)
    if history.count("idle") == 9 and request == "busy":
        raise LookupError("the ninth")
    return history, "on"


@pytest.mark.parametrize(
    "engine",
    [
        lambda: advsearch.hunt(Lamp(), fragile),
        lambda: advsearch.ratio(Lamp(), fragile),
        lambda: advsearch.replay(Lamp(), fragile, ["busy", "idle"] * 20),
    ],
)
def test_an_exception_comes_back_with_its_traceback_and_a_shrunk_input(engine, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(LookupError, match="the ninth") as caught:
        engine()
    assert caught.value.advsearch_input == ["idle"] * 9 + ["busy"]
    shown = "".join(traceback.format_exception(caught.value))
    assert "in fragile" in shown and "on the input ['idle', 'idle'," in shown
    assert not any(tmp_path.iterdir())


def test_so_does_one_from_the_moves():
    class Counter:
        start, requests = 0, ["stay", "up"]

        def moves(self, count, request):
            return [(6 // (3 - count), count + (request == "up"))]

    with pytest.raises(ZeroDivisionError) as caught:
        advsearch.opt(Counter(), ["stay", "up"] * 5)
    assert caught.value.advsearch_input == ["up", "up", "up", "stay"]


@pytest.mark.skipif(sys.platform == "win32", reason="it sends a POSIX signal")
@pytest.mark.parametrize(
    "work",
    ["advsearch.hunt('paging/lru', k=8, time=600)", "advsearch.ratio('ski-rental', spin, rent=1, buy=4)"],
)
def test_ctrl_c_ends_the_engines_and_the_users_code(work, tmp_path):
    script = f"""
import advsearch, os, signal, threading
def spin(*_):
    while True: pass
signal.signal(signal.SIGINT, signal.default_int_handler)
threading.Timer(0.3, os.kill, [os.getpid(), {int(signal.SIGINT)}]).start()
try:
    {work}
except KeyboardInterrupt:
    print(advsearch.best('paging', k=2, pages=3).ratio)
"""
    assert subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, timeout=120).strip() == b"2"
    assert not any(tmp_path.iterdir())


@pytest.mark.parametrize("keyword", [{"evals": -1}, {"time": "5s"}, {"seed": 1.5}, {"threads": 0}, {"evalz": 9}])
def test_a_bad_keyword_is_named(keyword):
    with pytest.raises(advsearch.AdvsearchError, match=f"`{next(iter(keyword))}`"):
        advsearch.hunt(Lamp(), timeout, **keyword)
