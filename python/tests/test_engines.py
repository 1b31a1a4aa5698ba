"""A problem that is written in Python gets every engine."""

import functools
import math
import os
import subprocess
import sys
import warnings
from collections import Counter
from fractions import Fraction
from pathlib import Path

import cachetools
import numpy
import pytest
from problems import Lamp, Paging, Skis, break_even, coin, timeout

import advsearch


@pytest.mark.parametrize(
    ("name", "known"), [("lru", 3), ("fifo", 3), ("clock", 5), ("lifo", math.inf), ("marking", Fraction(8, 3))]
)
def test_paging_has_the_built_in_ratios(name, known):
    paging = Paging(3, 5)
    function = getattr(paging, name)
    for result in (advsearch.ratio(paging, function), advsearch.ratio("paging", function, k=3, pages=5)):
        assert (result.verdict, result.ratio) == ("proved", known)
    assert advsearch.ratio(f"paging/{name}", k=3, pages=5).ratio == known


def test_a_function_may_make_any_legal_move_of_a_built_in_problem():
    def flush(memory, cache, page):
        return None, cache | {page} if page in cache or len(cache) < 3 else frozenset({page})

    def second_chance(declined, cache, page):
        if page in cache or page != declined:
            return page, cache
        return None, frozenset({page})

    def double_coverage(memory, servers, point):
        left, right = servers
        step = max(0, min(point - left, right - point))
        return None, (max(right - step, point), min(left + step, point))

    def to_the_last(memory, loads, size):
        return None, (loads[0], loads[1] + size)

    assert advsearch.replay("makespan", to_the_last, [1, Fraction(1, 2)], m=2).alg == Fraction(3, 2)
    assert advsearch.ratio("paging", flush, k=3, pages=5).ratio == 3
    assert advsearch.replay("paging", second_chance, [0, 0, 0, 1, 0], k=1, bypass=True).alg == 3
    assert advsearch.ratio("server", double_coverage, k=2, metric="line:0,1,2,3,4").ratio == 2


@pytest.mark.parametrize(
    ("problem", "parameters", "end"),
    [
        ("paging", {"k": 1, "pages": 3}, frozenset({0, 1})),
        ("paging", {"k": 2, "pages": 3}, frozenset({0, 7})),
        ("paging", {"k": 2, "pages": 3}, frozenset()),
        ("paging", {"k": 2, "pages": 3}, (0,)),
        ("server", {"k": 2, "metric": "line:0,1,2"}, (0,)),
        ("server", {"k": 2, "metric": "line:0,1,2"}, (0, 9)),
        ("server", {"k": 2, "metric": "line:0,1,2"}, (0, (1, 5))),
        ("ski-rental", {"rent": 1, "buy": 2}, "bought"),
    ],
)
def test_but_no_illegal_one(problem, parameters, end):
    with pytest.raises(advsearch.AdvsearchError, match="these would do"):
        advsearch.ratio(problem, lambda *_: (None, end), **parameters)


def test_best_deterministic_and_randomized():
    assert advsearch.best(Paging(3, 5)).ratio == 3
    assert advsearch.best(Paging(2, 3), randomized=True).ratio == Fraction(3, 2)
    assert advsearch.best(Skis()).ratio == Fraction(7, 4)
    assert advsearch.best(Skis(), randomized=True).ratio == Fraction(256, 175)


@pytest.mark.parametrize("randomized", [False, True])
@pytest.mark.parametrize("problem", [Lamp, Skis, functools.partial(Paging, 2, 3)])
def test_a_missing_distance_is_worked_out(problem, randomized):
    bare = problem()
    bare.distance = None
    found = advsearch.best(bare, randomized)
    assert (found.verdict, found.ratio) == ("proved", advsearch.best(problem(), randomized).ratio)


@pytest.mark.parametrize("adversary", ["oblivious", "adaptive-online", "adaptive-offline"])
def test_the_three_adversaries_agree_with_the_built_in_ones(adversary):
    paging = Paging(2, 3)
    own = advsearch.ratio(paging, paging.marking, adversary=adversary)
    builtin = advsearch.ratio("paging/marking", adversary=adversary, k=2, pages=3)
    assert (own.verdict, own.ratio) == ("proved", builtin.ratio)
    assert advsearch.ratio(paging, paging.lru, adversary=adversary).ratio == 2


def test_endless_distributions_end_with_bounds():
    found = advsearch.ratio(Lamp(), coin, time=0.3)
    assert (found.verdict, found.ratio, found.upper, bool(found)) == ("inconclusive", None, math.inf, False)
    assert "time" in found.scope
    assert advsearch.ratio(Lamp(), coin, adversary="adaptive-online").ratio == Fraction(5, 3)


def test_a_hunt_gives_a_shrunk_witness_that_replays():
    found = advsearch.hunt(Lamp(), timeout, claim="3/2", evals=500)
    assert (found.verdict, found.ratio, bool(found)) == ("refuted", Fraction(5, 3), False)
    assert (found.witness.requests, sorted(found.witness.cycle)) == ([], ["busy", "idle", "idle", "idle"])
    again = advsearch.replay(Lamp(), timeout, found.witness)
    assert (again.alg, again.opt) == (5, 3)
    assert advsearch.hunt(Lamp(), timeout, claim=Fraction(5, 3), evals=500).verdict == "tested"


def test_a_claim_may_name_the_problems_numbers_and_a_strict_one_has_no_constant():
    paging = Paging(2, 3)
    assert advsearch.hunt(paging, paging.lru, "k", evals=300).verdict == "tested"
    assert advsearch.hunt(paging, paging.lru, "k - 1/2", evals=300).verdict == "refuted"
    assert advsearch.hunt(Skis(), break_even, 1.5, evals=100).witness.requests == ["day"] * 4


def test_the_seed_alone_decides_a_hunt():
    paging = Paging(3, 5)
    one, many = (advsearch.hunt(paging, paging.clock, evals=600, seed=3, threads=count) for count in (1, 4))
    assert one.json == many.json


def test_each_question_is_asked_once_and_audited_once():
    calls = Counter()

    class Counted(Paging):
        def moves(self, cache, page):
            calls[cache, page] += 1
            return super().moves(cache, page)

    problem = Counted(3, 5)
    advsearch.ratio(problem, problem.lru)
    assert len(calls) == 26 * 5 and set(calls.values()) == {2}


def test_nothing_is_remembered_from_one_call_to_the_next():
    paging = Paging(2, 4)
    assert advsearch.best(paging).ratio == 2
    paging.k = 3
    assert advsearch.best(paging).ratio == 3


def test_a_function_may_call_the_engines():
    def follow(history, config, request):
        history = (*(history or ()), request)
        return history, "on" if request == "busy" or advsearch.opt(Lamp(), history).opt == 4 else "off"

    assert advsearch.replay(Lamp(), follow, ["busy", "idle"], threads=1).alg == 3


def test_a_certificate_is_checked_in_another_process_and_against_other_rules(tmp_path):
    paging, file = Paging(2, {"a", "b", "c", "d"}), tmp_path / "lru.json"
    advsearch.ratio(paging, paging.lru, certificate=file)
    script = "import advsearch, problems, sys; p = problems.Paging(2, {'a', 'b', 'c', 'd'}); "
    script += "print(advsearch.verify(sys.argv[1], p, p.lru).status)"
    paths = os.pathsep.join([str(Path(__file__).parent), *sys.path])
    for seed in "12":
        environment = os.environ | {"PYTHONHASHSEED": seed, "PYTHONPATH": paths}
        assert subprocess.check_output([sys.executable, "-c", script, file], env=environment).strip() == b"valid"
    assert advsearch.verify(file, paging, paging.lifo).status == "invalid"
    with pytest.raises(advsearch.AdvsearchError, match="a problem in Python"):
        advsearch.run(["verify", str(file)])
    with pytest.raises(advsearch.AdvsearchError, match="give that problem"):
        advsearch.verify(file)
    with pytest.raises(advsearch.AdvsearchError, match="give that function"):
        advsearch.verify(file, paging)


def test_every_kind_of_evidence_verifies(tmp_path):
    file, bare = tmp_path / "evidence.json", Lamp()
    bare.distance = None
    for randomized in (False, True):
        advsearch.best(bare, randomized, certificate=file)
        assert advsearch.verify(file, bare)
    for adversary in ("adaptive-online", "adaptive-offline"):
        for algorithm in (coin, timeout):
            advsearch.ratio(bare, algorithm, adversary=adversary, certificate=file)
            assert advsearch.verify(file, bare, algorithm)
    advsearch.hunt(bare, timeout, "3/2", evals=300).witness.save(file)
    assert advsearch.verify(file, bare, timeout)
    assert not advsearch.verify(
        file, bare, lambda memory, config, request: (None, "on" if request == "busy" else config)
    )


def test_requests_that_print_alike_stay_apart():
    class Echo:
        start, requests = 0, [1, "1", (1,), None]

        def moves(self, config, request):
            return [(self.requests.index(request), 0)]

    assert advsearch.opt(Echo(), ["1", None, 1]).opt == 4
    with pytest.raises(advsearch.AdvsearchError, match="2 is not among the requests"):
        advsearch.opt(Echo(), [2])


IDS = [0, 1, 2, 0, 1, 2, 0]


@pytest.mark.parametrize(
    "ids",
    [
        IDS,
        iter(IDS),
        numpy.array(IDS),
        list(numpy.array(IDS, dtype="uint8")),
        numpy.array(IDS).astype(str),
        [(page, "x") for page in IDS],
        [[7, "7", -7.5][page] for page in IDS],
        [2**70 + page for page in IDS],
    ],
)
def test_replay_takes_any_ids(ids):
    result = advsearch.replay("paging", "lru", ids, k=2)
    assert (result.alg, result.opt, result.ratio) == (7, 5, Fraction(7, 5))


@pytest.mark.parametrize(
    ("ids", "cause"),
    [("trace.txt", "Path"), ({1, 2}, "no sequence"), ([1, math.nan], "missing"), (numpy.eye(2), "hashable")],
)
def test_replay_refuses_what_is_no_list_of_ids(ids, cause):
    with pytest.raises(advsearch.AdvsearchError, match=cause):
        advsearch.replay("paging", "lru", ids, k=2)


def test_a_doubtful_trace_warns_and_flags_settle_it(tmp_path):
    trace = tmp_path / "trace.csv"
    trace.write_text("key,op count\na,3\nb,1\n")
    with pytest.warns(UserWarning, match="--count 2"):
        assert advsearch.replay("paging", "lru", trace, k=2).json["requests"] == 2
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert advsearch.replay("paging", "lru", trace, k=2, flags="--count 'op count'").json["requests"] == 4
    with pytest.raises(advsearch.AdvsearchError, match="`flags`: unexpected argument '--cuont'"):
        advsearch.opt("paging", trace, k=2, flags="--cuont 2")
    with pytest.raises(advsearch.AdvsearchError, match="how to read a file"):
        advsearch.opt("paging", [1, 2], k=2, flags="--id 2")


def test_replay_takes_a_file_a_cache_and_other_problems(tmp_path):
    (tmp_path / "trace.txt").write_text("a\nb\nc\na\n")
    assert advsearch.replay("paging", cachetools.LRUCache, tmp_path / "trace.txt", k=2).alg == 4
    assert advsearch.replay("makespan", "list", [Fraction(1, 2), Fraction(1, 2), 1], m=2).ratio == Fraction(3, 2)
    assert not advsearch.replay("ski-rental", "break-even", ["day"] * 4, claim=1, rent=1, buy=4)


def test_a_result_prints_as_text_and_shows_its_page_with_text_as_text():
    class Markup(Lamp):
        requests = ["busy", "<b>idle</b>"]

    result = advsearch.ratio(Markup(), timeout)
    assert "proved" in repr(result) and "5/3" in str(result)
    assert "&lt;b&gt;idle" in result.html and "<b>idle" not in result.html and "<svg" in result.html
    assert result._repr_html_().startswith("<iframe") and result._repr_html_().count("<") == 2


def test_an_empty_input_passes_no_claim():
    assert advsearch.replay(Lamp(), timeout, [], claim="1*opt").verdict == "inconclusive"
    assert advsearch.replay("paging", "lru", [], claim="1*opt", k=2).verdict == "inconclusive"


def test_endless_memories_get_a_note():
    found = advsearch.ratio(Skis(), lambda days, owned, day: ((days or 0) + 1, False), max_states=2000)
    assert found.verdict == "inconclusive" and "the memory took" in found.text


def test_the_package_holds_the_command(monkeypatch):
    monkeypatch.delenv("ADVSEARCH", raising=False)
    monkeypatch.setenv("PATH", "")
    found = advsearch.run(["hunt", "paging/lifo", "k=2", "--claim", "k", "--evals", "50"])
    assert (found["verdict"], found["exit"]) == ("refuted", 1)
    with pytest.raises(advsearch.AdvsearchError, match="unrecognized subcommand"):
        advsearch.run(["hunts"])
