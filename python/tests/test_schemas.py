"""The published schemas describe what the tool reads and writes."""

import json
import re
from pathlib import Path

import jsonschema
import pytest

import advsearch

ROOT = Path(__file__).parents[2]


def validator(name):
    schema = json.loads((ROOT / "schemas" / f"{name}.schema.json").read_text())
    assert {**schema, "exit": 0} == advsearch.run(["schema", name])
    jsonschema.Draft202012Validator.check_schema(schema)
    return jsonschema.Draft202012Validator(schema)


def test_instances():
    instances = validator("instance")
    shown = re.findall(r'^\{"problem".*', (ROOT / "docs" / "files.md").read_text(), re.MULTILINE)
    assert len(shown) >= 8
    for text in [*shown, *(path.read_text() for path in (ROOT / "adversaries" / "corpus").iterdir())]:
        instances.validate(json.loads(text))
    for wrong in [{"problem": "paging", "k": 2}, {"problem": "paging", "k": 2, "requests": [], "m": 1}]:
        assert not instances.is_valid(wrong)


@pytest.mark.parametrize(
    "line",
    [
        "list paging",
        "check basics/min",
        "hunt paging/sieve k=2 --claim k --shard 1/2 --evals 500",
        "ratio paging/lifo k=2",
        "best paging k=2 pages=3",
        "ratio paging/lru k=2..3",
        "potential paging/clock k=2..3",
        "potential paging/bit-plru k=3",
        "potential server/work-function metric=cycle:4 k=2 --formula 0",
        "gen makespan/list-tight m=2",
        "opt paging k=1 requests=a,b",
        "replay paging/lru,marking k=1,2 requests=a,b,c,a",
        "survey weighted-server/gap base=4",
    ],
)
def test_results(line):
    results, result = validator("result"), advsearch.run(line.split())
    results.validate(result)
    assert not results.is_valid({**result, "ratio": 1.5})


def test_configs(tmp_path):
    tomllib = pytest.importorskip("tomllib")
    advsearch.run(["init", str(tmp_path)])
    config = tomllib.loads((tmp_path / "advsearch.toml").read_text())
    validator("config").validate(config)
    assert not validator("config").is_valid({**config, "claims": []})
