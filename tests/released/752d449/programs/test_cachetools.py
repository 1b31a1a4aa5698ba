"""Two of cachetools' policies under attack. Run it with pytest."""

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


def test_lru_is_k_competitive() -> None:
    advsearch.assert_ratio(Lru, "k", k=4)


def test_lfu_is_not(tmp_path: Path) -> None:
    with pytest.raises(AssertionError, match="refuted"):
        advsearch.assert_ratio(Lfu, "4*opt + 4", k=4, witnesses=tmp_path)
