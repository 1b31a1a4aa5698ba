"""Algorithms for the tests to attack."""

import random
from fractions import Fraction


class Lru:
    def __init__(self, k):
        self.k, self.pages = k, []

    def victim(self):
        return 0

    def request(self, page):
        hit = page in self.pages
        if hit:
            self.pages.remove(page)
        elif len(self.pages) == self.k:
            self.pages.pop(self.victim())
        self.pages.append(page)
        return hit

    def state(self):
        return self.pages


class Mru(Lru):
    def victim(self):
        return -1


class Random(Lru):
    def victim(self):
        return random.randrange(self.k)


class Forgetful(Lru):
    def state(self):
        return sorted(self.pages)


class Chatty(Lru):
    def request(self, page):
        print("serving", page)
        return super().request(page)


class Crashing(Lru):
    def victim(self):
        raise KeyError("no victim")


class Skier:
    def __init__(self, rent, buy):
        self.days = buy // rent

    def request(self, day):
        self.days -= 1
        return {"move": "rent" if self.days > 0 else "buy"} if self.days >= 0 else {}


class List:
    def __init__(self, m):
        self.loads = [0] * m

    def request(self, size):
        machine = self.loads.index(min(self.loads))
        self.loads[machine] += Fraction(size)
        return {"machine": machine}


class Nearest:
    def __init__(self, start, distances):
        self.servers, self.distances = start, distances

    def request(self, point):
        origin = min(self.servers, key=self.distances[point].__getitem__)
        self.servers[self.servers.index(origin)] = point
        return {"from": origin}


class Light:
    def __init__(self, start, weights):
        self.heavy, self.light = start
        self.weight = weights[1]

    def request(self, point):
        if point in (self.heavy, self.light):
            return {}
        origin, self.light = self.light, point
        return {"moves": [{"weight": self.weight, "from": origin}]}


class Follower:
    def __init__(self):
        self.colour = None

    def request(self, jobs):
        if not jobs or jobs[0] == self.colour:
            return {}
        old, self.colour = self.colour, jobs[0]
        return {"recolour": [[old, self.colour]]}


class OneFile:
    def __init__(self):
        self.held = []

    def request(self, file):
        if file in self.held:
            return {}
        old, self.held = self.held, [file]
        return {"evict": old, "write": True}


class OnePage(OneFile):
    def request(self, segment):
        return {"evict": super().request([segment[0], 0]).get("evict", [])} if segment else {}
