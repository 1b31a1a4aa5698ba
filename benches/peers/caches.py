"""Caches that say only hit or miss: four of cachetools', and three written here."""

from collections import deque

import cachetools


class Lru:
    def __init__(self, k: int) -> None:
        self.cache: cachetools.Cache[int, bool] = cachetools.LRUCache(k)

    def request(self, page: int) -> bool:
        hit = self.cache.get(page, False)
        if not hit:
            self.cache[page] = True
        return hit


class Fifo(Lru):
    def __init__(self, k: int) -> None:
        self.cache = cachetools.FIFOCache(k)


class Random(Lru):
    def __init__(self, k: int) -> None:
        self.cache = cachetools.RRCache(k)


class Sieve:
    def __init__(self, k: int) -> None:
        self.k, self.hand = k, 0
        self.pages: list[int] = []
        self.visited: set[int] = set()

    def request(self, page: int) -> bool:
        if page in self.pages:
            self.visited.add(page)
            return True
        if len(self.pages) == self.k:
            while self.pages[self.hand] in self.visited:
                self.visited.remove(self.pages[self.hand])
                self.hand = (self.hand + 1) % self.k
            self.replace(page)
        else:
            self.pages.append(page)
        return False

    def replace(self, page: int) -> None:
        del self.pages[self.hand]
        self.hand %= len(self.pages)
        self.pages.append(page)


class Clock(Sieve):
    def replace(self, page: int) -> None:
        self.pages[self.hand] = page
        self.hand = (self.hand + 1) % self.k


class Lfu(Lru):
    def __init__(self, k: int) -> None:
        self.cache = cachetools.LFUCache(k)


class RingClock:
    """CLOCK in constant time a request, for large sizes."""

    def __init__(self, k: int) -> None:
        self.k = k
        self.ring: deque[int] = deque()
        self.is_referenced: dict[int, bool] = {}

    def request(self, page: int) -> bool:
        hit = page in self.is_referenced
        if not hit and len(self.ring) == self.k:
            while self.is_referenced[self.ring[0]]:
                self.is_referenced[self.ring[0]] = False
                self.ring.rotate(-1)
            del self.is_referenced[self.ring.popleft()]
        if not hit:
            self.ring.append(page)
        self.is_referenced[page] = hit
        return hit
