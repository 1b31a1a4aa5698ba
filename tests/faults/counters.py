"""Caches whose `state` leaves out a counter."""


class NeverTired:
    """LRU, until it has served `patience` requests. From then on it evicts the newest page."""

    patience = float("inf")

    def __init__(self, k):
        self.k, self.pages, self.served = k, [], 0

    def request(self, page):
        self.served += 1
        hit = page in self.pages
        if hit:
            self.pages.remove(page)
        elif len(self.pages) == self.k:
            self.pages.pop(0 if self.served < self.patience else -1)
        self.pages.append(page)
        return hit

    def state(self):
        return self.pages


class TiredAt40(NeverTired):
    patience = 40


class TiredAt5000(NeverTired):
    patience = 5000
