"""Three of cachetools' policies under attack. Run it with pytest."""

from pathlib import Path

import cachetools
import pytest

import advsearch


class Lru:
    def __init__(self, k: int) -> None:
        self.cache: cachetools.Cache[int, bool] = cachetools.LRUCache(k)

    def request(self, page: int) -> bool:
        hit = self.cache.get(page, False)
        if not hit:
            self.cache[page] = True
        return hit


class Lfu(Lru):
    def __init__(self, k: int) -> None:
        self.cache = cachetools.LFUCache(k)


class Fifo(Lru):
    def __init__(self, k: int) -> None:
        self.cache = cachetools.FIFOCache(k)


def test_lru_is_lru_and_fifo_is_not(tmp_path: Path) -> None:
    advsearch.assert_same(Lru, "lru", k=4)
    with pytest.raises(AssertionError, match="at step 7"):
        advsearch.assert_same(Fifo, Lru, k=4, witnesses=tmp_path)


@pytest.mark.parametrize(("cache", "policy"), [(Lru, "lru"), (Fifo, "fifo")])
def test_the_policy_is_named(cache: type[Lru], policy: str) -> None:
    result = advsearch.run(["learn", "paging", "k=3", "pages=4", "--exec", advsearch.command(cache)])
    assert result["matches"] == [policy]


def test_lru_is_k_competitive() -> None:
    advsearch.assert_ratio(Lru, "k", k=4)


def test_lfu_is_not(tmp_path: Path) -> None:
    with pytest.raises(AssertionError, match="refuted"):
        advsearch.assert_ratio(Lfu, "4*opt + 4", k=4, witnesses=tmp_path)
