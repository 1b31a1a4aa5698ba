"""CLOCK with a counter in the place of its bit. `docs/potentials.md` takes it to a theorem."""

import advsearch

TOP = 2


class CountingClock:
    """A hit raises its page's counter, up to `TOP`. The hand lowers those that it passes, and evicts at the first 0."""

    def __init__(self, k: int) -> None:
        self.k = k
        # From the hand on.
        self.counters: dict[int, int] = {}

    def request(self, page: int) -> bool:
        if page in self.counters:
            self.counters[page] = min(TOP, self.counters[page] + 1)
            return True
        while len(self.counters) == self.k:
            first = next(iter(self.counters))
            if counter := self.counters.pop(first):
                self.counters[first] = counter - 1
        self.counters[page] = 0
        return False

    def state(self) -> list[tuple[int, int]]:
        return list(self.counters.items())


if __name__ == "__main__":
    advsearch.serve(CountingClock)
