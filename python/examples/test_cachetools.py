"""Three of cachetools' policies under attack. Run it with pytest."""

from pathlib import Path

import pytest
from cachetools import FIFOCache, LFUCache, LRUCache

import advsearch


def test_lru_is_lru_and_fifo_is_not(tmp_path: Path) -> None:
    advsearch.assert_same(LRUCache, "lru", k=4)
    with pytest.raises(AssertionError, match="at step 7"):
        advsearch.assert_same(FIFOCache, LRUCache, k=4, witnesses=tmp_path)


@pytest.mark.parametrize(("cache", "policy"), [(LRUCache, "lru"), (FIFOCache, "fifo")])
def test_the_policy_is_named(cache: type, policy: str) -> None:
    result = advsearch.run(["learn", "paging", "k=3", "pages=4", "--exec", advsearch.command(cache)])
    assert result["matches"] == [policy]


def test_lru_is_k_competitive() -> None:
    advsearch.assert_ratio(LRUCache, "k", k=4)


def test_lfu_is_not(tmp_path: Path) -> None:
    with pytest.raises(AssertionError, match="refuted"):
        advsearch.assert_ratio(LFUCache, "4*opt + 4", k=4, witnesses=tmp_path)
