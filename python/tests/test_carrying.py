"""Factories of every origin reach another process, and their witnesses land in the user's folders."""

import os
import subprocess
import sys
import threading
from functools import partial
from pathlib import Path

import cachetools
import lru
import pytest
import subjects

import advsearch
from advsearch import _shell
from advsearch._program import playing

NEVER_HITS = """
class Never:
    def request(self, page):
        return False
"""
REFUTE = """
import advsearch
def refute(factory):
    try:
        advsearch.assert_ratio(factory, "k", k=1, evals=2)
    except AssertionError as error:
        print(error)
"""


def python(folder, *arguments):
    ran = subprocess.run([sys.executable, *arguments], cwd=folder, capture_output=True, text=True, timeout=120)
    assert ran.returncode == 0, ran.stdout + ran.stderr
    return ran.stdout


def write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)


def witnesses(folder):
    return {file.parent.relative_to(folder).as_posix() for file in folder.rglob("*.json")}


def misses(program):
    return advsearch.run(["replay", "paging", "k=2", "requests=a,b,a,c,a,b", "--exec", program])["alg"]


def test_a_local_class_and_a_partial_of_a_c_type_are_compared(tmp_path):
    class Local(subjects.Lru):
        pass

    rival = partial(lru.LRU, callback=None)
    assert advsearch.assert_same(Local, rival, k=2, evals=20, witnesses=tmp_path)["verdict"] == "tested"


def test_a_mapping_is_played_by_its_name():
    assert misses(_shell.join([sys.executable, "-m", "advsearch", "cachetools:LRUCache"])) == "4"


def test_a_closure_works_in_the_folder_and_with_the_path_of_its_caller(tmp_path, monkeypatch):
    folder = tmp_path / "it's 100%PATH% & (é)"
    write(folder / "size.txt", "2")
    write(folder / "lib" / "far_away.py", "from cachetools import FIFOCache")
    monkeypatch.chdir(folder)
    monkeypatch.syspath_prepend(folder / "lib")
    monkeypatch.delenv("PYTHONPATH", raising=False)
    name = "far_away"
    with playing(lambda: __import__(name).FIFOCache(int(Path("size.txt").read_text()))) as program:
        os.chdir(tmp_path)
        assert misses(program) == "5"


def test_the_shell_gives_back_each_word():
    words = ["", "a b", 'say "hi" & go', "%PATH%", "%%", "end\\", 'a\\"b\\%', "$HOME", "it's", "^|<>!"]
    line = _shell.join([sys.executable, "-c", "import sys; print(sys.argv[1:])", *words])
    assert subprocess.run(line, shell=True, capture_output=True, text=True).stdout.strip() == str(words)


def test_what_cannot_be_carried_is_refused():
    lock = threading.Lock()
    with pytest.raises(ValueError, match="lambda runs in another process, and cannot be pickled.*lock"):
        advsearch.assert_ratio(lambda k: lock and subjects.Lru(k), "k", k=2)
    with pytest.raises(TypeError, match="makes a new algorithm, and got an object of type LRUCache"):
        advsearch.assert_same(subjects.Lru, cachetools.LRUCache(2), k=2)


def test_a_forgotten_return_is_named(tmp_path):
    class Silent:
        def request(self, page):
            pass

    with pytest.raises(AssertionError, match="`request` returned None, and must return True for a hit"):
        advsearch.assert_ratio(Silent, "k", k=1, evals=1, witnesses=tmp_path)


def test_a_class_with_no_file_saves_in_the_working_folder(tmp_path):
    assert "refuted" in python(tmp_path, "-c", NEVER_HITS + REFUTE + "refute(Never)")
    assert witnesses(tmp_path) == {"advsearch-witnesses/Never"}


@pytest.mark.parametrize(
    "ending",
    [
        "refute(Never)",
        # This one cannot be pickled, and is loaded from its file.
        "import threading\nNever.lock = threading.Lock()\nif __name__ == '__main__':\n    refute(Never)",
    ],
    ids=["unguarded", "guarded"],
)
def test_a_script_saves_beside_itself(tmp_path, ending):
    write(tmp_path / "scripts" / "try.py", NEVER_HITS + REFUTE + ending)
    assert python(tmp_path, "scripts/try.py").count("refuted") == 1
    assert witnesses(tmp_path) == {"scripts/advsearch-witnesses/Never"}


def test_only_the_users_own_algorithm_has_its_witnesses_beside_it(tmp_path):
    write(tmp_path / "site-packages" / "theirs.py", NEVER_HITS.replace("Never", "Theirs"))
    write(tmp_path / "lib" / "ours.py", NEVER_HITS)
    calls = "import sys\nsys.path += ['lib', 'site-packages']\nimport ours, theirs\n"
    write(tmp_path / "tests" / "try.py", REFUTE + calls + "refute(ours.Never)\nrefute(theirs.Theirs)")
    python(tmp_path, "tests/try.py")
    assert witnesses(tmp_path) == {"lib/advsearch-witnesses/Never", "tests/advsearch-witnesses/Theirs"}


def test_pytests_importlib_mode(tmp_path):
    tests = """
def test_it(capsys):
    refute(Never)
    refute(lambda: Never())
    assert capsys.readouterr().out.count("refuted") == 2
"""
    write(tmp_path / "pytest.ini", "")
    write(tmp_path / "checks" / "unit" / "test_it.py", NEVER_HITS + REFUTE + tests)
    folder = tmp_path / "checks" / "unit"
    assert "1 passed" in python(folder, "-m", "pytest", "-q", "--import-mode=importlib")
    assert witnesses(folder) == {"advsearch-witnesses/Never", "advsearch-witnesses/test_it-lambda"}
