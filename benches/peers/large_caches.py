"""Ten LRU-like caches with one fault each, meant for k = 1,000, and one sound LRU."""

import heapq
from collections import OrderedDict, deque


class Sound:
    """A correct LRU."""

    def __init__(self, k: int) -> None:
        self.k = k
        self.pages: OrderedDict[int, None] = OrderedDict()  # coldest first

    def request(self, page: int) -> bool:
        if page in self.pages:
            self.pages.move_to_end(page)
            return True
        while len(self.pages) >= self._room():
            self._evict()
        self.pages[page] = None
        return False

    def _room(self) -> int:
        return self.k

    def _evict(self) -> int:
        return self.pages.popitem(last=False)[0]


class Alder(Sound):
    """Allocates slots in whole slabs of 64, so the remainder of a large cache is never used."""

    def _room(self) -> int:
        return self.k // 64 * 64 or self.k


class Birch(Sound):
    """From 512 slots up, new pages join a probation list, and only a hit there displaces protected pages."""

    def __init__(self, k: int) -> None:
        super().__init__(k)
        self.protected: OrderedDict[int, None] = OrderedDict()
        self.share = k * 5 // 8 if k >= 512 else 0

    def request(self, page: int) -> bool:
        if page in self.protected:
            self.protected.move_to_end(page)
            return True
        if not super().request(page):
            return False
        del self.pages[page]
        self.protected[page] = None
        if len(self.protected) > self.share:
            self.pages[self.protected.popitem(last=False)[0]] = None
        return True

    def _room(self) -> int:
        return self.k - len(self.protected)


class Cedar(Sound):
    """Caps each of its 256 hash chains at 20 entries, and a full chain evicts even when slots are free."""

    def __init__(self, k: int) -> None:
        super().__init__(k)
        self.chains: list[list[int]] = [[] for _ in range(256)]

    @staticmethod
    def bucket(page: int) -> int:
        return (page * 0x9E3779B1 & 0xFFFFFFFF) >> 24

    def request(self, page: int) -> bool:
        chain = self.chains[self.bucket(page)]
        if page in self.pages:
            chain.remove(page)
        elif len(chain) >= 20:
            del self.pages[chain.pop(0)]
        chain.append(page)
        return super().request(page)

    def _evict(self) -> int:
        victim = super()._evict()
        self.chains[self.bucket(victim)].remove(victim)
        return victim


class Elm:
    """Evicts the smallest access stamp, but stamps have 16 bits, so after a wrap new pages look oldest."""

    def __init__(self, k: int) -> None:
        self.k = k
        self.clock = 0
        self.pages: dict[int, int] = {}
        self.heap: list[tuple[int, int]] = []

    def request(self, page: int) -> bool:
        hit = page in self.pages
        while not hit and len(self.pages) >= self.k:
            stamp, victim = heapq.heappop(self.heap)
            if self.pages.get(victim) == stamp:
                del self.pages[victim]
        self.pages[page] = self.clock
        heapq.heappush(self.heap, (self.clock, page))
        self.clock = (self.clock + 1) & 0xFFFF
        if len(self.heap) > 4 * self.k:
            self.heap = [(s, p) for p, s in self.pages.items()]
            heapq.heapify(self.heap)
        return hit


class Fir(Sound):
    """Takes 48 ascending neighbours in a row for a one-off scan, and loads the rest at the cold end."""

    def __init__(self, k: int) -> None:
        super().__init__(k)
        self.last = -2
        self.run = 0

    def request(self, page: int) -> bool:
        self.run = self.run + 1 if page == self.last + 1 else 1
        self.last = page
        hit = super().request(page)
        if not hit and self.run > 48:
            self.pages.move_to_end(page, last=False)
        return hit


class Hazel(Sound):
    """Pins a page that earns 4,096 hits in one stay, in up to 1% of the slots, and never unpins it."""

    def __init__(self, k: int) -> None:
        super().__init__(k)
        self.hits: dict[int, int] = {}
        self.pinned: set[int] = set()

    def request(self, page: int) -> bool:
        if page in self.pinned:
            return True
        if not super().request(page):
            self.hits[page] = 0
            return False
        self.hits[page] += 1
        if self.hits[page] >= 4096 and len(self.pinned) < self.k // 100:
            del self.pages[page], self.hits[page]
            self.pinned.add(page)
        return True

    def _room(self) -> int:
        return self.k - len(self.pinned)

    def _evict(self) -> int:
        victim = super()._evict()
        del self.hits[victim]
        return victim


class Larch(Sound):
    """After 8,192 misses in a row it fights thrashing by loading at the cold end, until the next hit."""

    def __init__(self, k: int) -> None:
        super().__init__(k)
        self.streak = 0

    def request(self, page: int) -> bool:
        hit = super().request(page)
        self.streak = 0 if hit else self.streak + 1
        if self.streak > 8192:
            self.pages.move_to_end(page, last=False)
        return hit


class Maple(Sound):
    """Gives back an eighth of its slots after 20,000 hits in a row, down to half.

    It regrows only when a miss follows a hit, so it stays small while it is thrashing.
    """

    def __init__(self, k: int) -> None:
        super().__init__(k)
        self.limit = k
        self.streak = 0

    def request(self, page: int) -> bool:
        if page in self.pages:
            self.streak += 1
            if self.streak % 20_000 == 0:
                self.limit = max((self.k + 1) // 2, self.limit - self.k // 8)
        elif self.streak:
            self.streak = 0
            self.limit = min(self.k, self.limit + 1)
        return super().request(page)

    def _room(self) -> int:
        return self.limit


class Rowan(Sound):
    """Remembers its last k // 24 victims, and leaks a slot when a miss asks for the oldest of them.

    An audit stops the leak at 1% of the slots.
    """

    def __init__(self, k: int) -> None:
        super().__init__(k)
        self.ghosts: deque[int] = deque(maxlen=k // 24)
        self.leaked = 0

    def request(self, page: int) -> bool:
        full = len(self.ghosts) == self.ghosts.maxlen
        if full and self.ghosts and self.ghosts[0] == page and page not in self.pages:
            self.leaked = min(self.leaked + 1, self.k // 100)
        return super().request(page)

    def _room(self) -> int:
        return self.k - self.leaked

    def _evict(self) -> int:
        victim = super()._evict()
        self.ghosts.append(victim)
        return victim


class Willow:
    """Guarantees each of 8 tenants (a page's top three bits) k // 200 slots, even one that has gone idle."""

    def __init__(self, k: int) -> None:
        self.k = k
        self.clock = 0
        self.size = 0
        self.tenants: list[OrderedDict[int, int]] = [OrderedDict() for _ in range(8)]

    def request(self, page: int) -> bool:
        own = self.tenants[page >> 29 & 7]
        hit = page in own
        if not hit:
            if self.size < self.k:
                self.size += 1
            else:
                floor = self.k // 200
                donors = [t for t in self.tenants if t and (t is own or len(t) > floor)]
                min(donors, key=lambda t: next(iter(t.values()))).popitem(last=False)
        self.clock += 1
        own[page] = self.clock
        own.move_to_end(page)
        return hit
