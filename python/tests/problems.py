"""Problems and algorithms that the tests share."""

from fractions import Fraction


class Lamp:
    start, requests = "off", ["busy", "idle"]

    def moves(self, config, request):
        switch = 3 if config == "off" else 0
        return [(switch, "on")] if request == "busy" else [(switch + 1, "on"), (0, "off")]

    def distance(self, a, b):
        return 3 if (a, b) == ("off", "on") else 0


def timeout(idle, config, request):
    if request == "busy":
        return 0, "on"
    return (idle + 1, "on") if config == "on" and idle < 2 else (0, "off")


def coin(memory, config, request):
    if request == "idle" and config == "on":
        return {(None, "on"): Fraction(2, 3), (None, "off"): Fraction(1, 3)}
    return None, "on" if request == "busy" else "off"


class Skis:
    start, requests, strict = False, ["day"], True

    def moves(self, owned, day):
        return [(0, True)] if owned else [(1, False), (4, True)]

    def distance(self, a, b):
        return 4 if b and not a else 0


def break_even(days, owned, day):
    days = min((days or 0) + 1, 4)
    return days, days == 4


class Paging:
    def __init__(self, k, pages):
        self.k, self.start = k, frozenset()
        self.requests = range(pages) if isinstance(pages, int) else pages

    def moves(self, cache, page):
        if page in cache:
            return [(0, cache)]
        if len(cache) < self.k:
            return [(1, cache | {page})]
        return [(1, cache - {victim} | {page}) for victim in cache]

    def distance(self, a, b):
        return len(b - a)

    def lru(self, queue, cache, page):
        queue = (*(other for other in queue or () if other != page), page)[-self.k :]
        return queue, frozenset(queue)

    def fifo(self, queue, cache, page):
        if page not in cache:
            queue = (*(queue or ()), page)[-self.k :]
        return queue, frozenset(queue)

    def lifo(self, queue, cache, page):
        if page not in cache:
            queue = (*(queue or ())[: self.k - 1], page)
        return queue, frozenset(queue)

    def clock(self, ring, cache, page):
        ring = list(ring or ())
        if page in cache:
            return tuple((held, bit or held == page) for held, bit in ring), cache
        while len(ring) == self.k:
            held, bit = ring.pop(0)
            if bit:
                ring.append((held, False))
        ring.append((page, False))
        return tuple(ring), frozenset(held for held, _ in ring)

    def random(self, memory, cache, page):
        ends = [end for _, end in self.moves(cache, page)]
        return {(None, end): Fraction(1, len(ends)) for end in ends}

    def marking(self, marked, cache, page):
        marked = marked or frozenset()
        if page in cache or len(cache) < self.k:
            return marked | {page}, cache | {page}
        if marked == cache:
            marked = frozenset()
        return {(marked | {page}, cache - {old} | {page}): Fraction(1, len(cache - marked)) for old in cache - marked}
