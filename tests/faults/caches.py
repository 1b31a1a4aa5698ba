"""Caches that say only hit or miss. Play one with: --exec "python3 -m advsearch caches.py:NAME"."""

import random
from collections import Counter


class Fifo:
    def __init__(self, k):
        self.k, self.pages = k, []

    def request(self, page):
        hit = page in self.pages
        if hit:
            self.touch(page)
        else:
            if len(self.pages) == self.k:
                self.pages.remove(self.victim())
            self.pages.append(page)
        return hit

    def touch(self, page):
        pass

    def victim(self):
        return self.pages[0]


class Lru(Fifo):
    def touch(self, page):
        self.pages.remove(page)
        self.pages.append(page)


class StatedLru(Lru):
    def state(self):
        return self.pages


class TiringLru(Lru):
    """After 3,000 hits it stops refreshing. Its state leaves the count out."""

    hits = 0

    def touch(self, page):
        self.hits += 1
        if self.hits <= 3000:
            super().touch(page)

    def state(self):
        return self.pages


class WornLru(Lru):
    """It stops refreshing once it has seen 5,000 different pages."""

    def __init__(self, k):
        super().__init__(k)
        self.seen = set()

    def request(self, page):
        self.seen.add(page)
        return super().request(page)

    def touch(self, page):
        if len(self.seen) <= 5000:
            super().touch(page)


class Clock(Fifo):
    def __init__(self, k):
        super().__init__(k)
        self.referenced = set()

    def touch(self, page):
        self.referenced.add(page)

    def victim(self):
        while self.pages[0] in self.referenced:
            self.referenced.remove(self.pages[0])
            self.pages.append(self.pages.pop(0))
        return self.pages[0]


class Lfu(Fifo):
    def __init__(self, k):
        super().__init__(k)
        self.counts = Counter()

    def touch(self, page):
        self.counts[page] += 1

    def victim(self):
        page = min(self.pages, key=self.counts.__getitem__)
        del self.counts[page]
        return page


class Lowest(Fifo):
    def victim(self):
        return min(self.pages)


class Random(Fifo):
    def victim(self):
        return random.choice(self.pages)


class SizedLru:
    """Holds files of `n` bytes in all, and `spare` more."""

    spare = 0

    def __init__(self, n, files=None):
        self.n, self.files, self.held = n, files or {}, {}

    def request(self, name):
        size, hit = self.files[name]["size"] if self.files else 1, name in self.held
        if size <= self.n:
            self.held.pop(name, None)
            self.held[name] = size
        while sum(self.held.values()) > self.n + self.spare:
            del self.held[next(iter(self.held))]
        return hit


class OverfullLru(SizedLru):
    spare = 1
