"""Python classes as algorithms, through the real binary."""

import json

import pytest
import subjects

import advsearch


def play(factory, line):
    return advsearch.run([*line.split(), "--exec", advsearch.command(factory)])


def test_hits_alone_reach_the_ratio_of_lru():
    found = play(subjects.Chatty, "hunt paging k=8 --claim k --evals 40")
    assert (found["verdict"], found["ratio"]) == ("tested", "8")
    assert found["observed_turns"] > 100


def test_a_failing_input_is_saved_and_runs_first(tmp_path):
    with pytest.raises(AssertionError, match="every constant up to .*saved as"):
        advsearch.assert_ratio(subjects.Mru, "k", k=3, witnesses=tmp_path)
    with pytest.raises(AssertionError, match="; from .*Mru"):
        advsearch.assert_ratio(subjects.Mru, "k", k=3, witnesses=tmp_path, evals=1)


def test_a_refutation_outlives_a_failure_to_save_it(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(AssertionError, match="(?s)refuted: .*not saved.*cycle"):
        advsearch.assert_ratio(subjects.Mru, "k", k=3, witnesses=tmp_path / "file")


def test_a_crash_shows_its_traceback_and_a_shortest_input(tmp_path):
    with pytest.raises(AssertionError, match=r"(?s)no victim.*requests: \[0, 1, 2\]"):
        advsearch.assert_ratio(subjects.Crashing, "k", k=2, witnesses=tmp_path)


def test_bad_parameters_and_commands_for_local_classes_are_refused(tmp_path):
    class Local(subjects.Lru):
        pass

    with pytest.raises(ValueError, match="top level"):
        advsearch.command(Local)
    with pytest.raises(advsearch.AdvsearchError, match="`k`"):
        advsearch.assert_ratio(subjects.Lru, "k", k=0, witnesses=tmp_path)


def test_a_random_program_is_sampled_and_never_refuted():
    line = "paging k=2 requests=" + ",".join("abc" * 40)
    assert "alg_estimate" in play(subjects.Random, f"replay {line}")
    found = play(subjects.Random, "hunt paging k=2 --claim 1 --evals 12")
    assert (found["verdict"], found["exit"]) == ("inconclusive", 3)
    assert "sample" in found["scope"]
    assert play(subjects.Random, "ratio paging k=2 pages=3")["exit"] == 3


def test_a_reported_state_gives_an_exact_ratio(tmp_path):
    found = play(subjects.Lru, f"ratio paging k=2 pages=3 --certificate {tmp_path}/c.json")
    assert (found["verdict"], found["ratio"]) == ("proved", "2")
    assert "program's report" in found["scope"]
    assert play(subjects.Lru, f"verify {tmp_path}/c.json")["exit"] == 0
    assert play(subjects.Mru, f"verify {tmp_path}/c.json")["exit"] == 1
    with pytest.raises(advsearch.AdvsearchError, match="--exec"):
        advsearch.run(["verify", f"{tmp_path}/c.json"])
    assert play(subjects.Forgetful, "ratio paging k=2 pages=3")["exit"] == 4


@pytest.mark.parametrize(
    ("factory", "setting", "requests", "cost"),
    [
        (subjects.Skier, "ski-rental rent=1 buy=4", "days=9", "7"),
        (subjects.List, "makespan m=2", "requests=1/2,1/2,1", "3/2"),
        (subjects.Nearest, "server metric=line:0,1,5 k=2", "requests=2,1,0", "6"),
        (subjects.Light, "weighted-server points=3 weights=5,2", "requests=2,1,0,2", "6"),
        (subjects.Follower, "reconfig m=1 delay=2 reconfig=3 drop=1", "requests=aaa,-,b", "7"),
        (
            subjects.OneFile,
            "file-caching n=1 files=" + json.dumps({"a": {"write": 2}, "b": {}}).replace(" ", ""),
            "requests=a,a,b,a",
            "5",
        ),
        (subjects.OnePage, "prefix-paging m=1 n=1", "requests=a,b,b,a", "3"),
    ],
)
def test_every_online_problem_has_a_protocol(factory, setting, requests, cost):
    assert play(factory, f"replay {setting} {requests}")["alg"] == cost
    assert play(factory, f"hunt {setting} --evals 30")["verdict"] == "tested"
