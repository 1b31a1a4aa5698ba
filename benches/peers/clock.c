/* The least that an exact ratio can cost: a program that knows only CLOCK, and is told the answer.
 *
 * It settles the least potentials for the ratio 2k-1 on full caches, with no search for the ratio, no witness and no
 * verifier. A state is 2k bits: for each place from the hand on, the page's bit, and whether the optimum holds the page.
 * The optimum's other slots hold pages that CLOCK lacks. It prints JSON.
 *
 * Usage: clock-potentials K
 */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

static int k, ratio;
static uint32_t all;
static int16_t *potential;

static inline int at(uint32_t bits, uint32_t held) { return potential[bits << k | held]; }

static inline int max(int a, int b) { return a > b ? a : b; }

/* The most that is left once the optimum has paid to load a page. `now` is what it holds with that page, and it evicts
 * one of `victims`, or a page that CLOCK lacks if it `has_other`. */
static inline int after_load(uint32_t bits, uint32_t now, uint32_t victims, int has_other) {
    int best = has_other ? at(bits, now) : 0;
    for (; victims; victims &= victims - 1) best = max(best, at(bits, now ^ (victims & -victims)));
    return best - ratio;
}

static inline uint32_t rotate(uint32_t places, int by) { return (places >> by | places << (k - by)) & all; }

/* The most that one request gains from a state. */
static inline int best_step(uint32_t bits, uint32_t held) {
    int best = 0, has_other = held != all;
    for (uint32_t page = 1; page <= all; page <<= 1)
        best = max(best, held & page ? at(bits | page, held) : after_load(bits | page, held | page, held, has_other));

    /* On a miss the hand clears the set bits that it passes, and the new page takes the last place. */
    int passed = __builtin_ctz(~bits) % k;
    uint32_t last = 1u << (k - 1), turned = rotate(held, passed + 1);
    uint32_t next_bits = bits == all ? 0 : bits >> (passed + 1), next_held = turned | last;
    if (has_other) best = max(best, 1 + at(next_bits, next_held));
    return max(best, 1 + after_load(next_bits, next_held, turned & ~last, 1));
}

int main(int argc, char **argv) {
    k = argc == 2 ? atoi(argv[1]) : 0;
    if (k < 1 || k > 15) return fputs("usage: clock-potentials K, with K from 1 to 15\n", stderr), 2;
    ratio = 2 * k - 1;
    all = (1u << k) - 1;
    size_t states = (size_t)1 << 2 * k;
    if (!(potential = calloc(states, sizeof *potential))) return fputs("out of memory\n", stderr), 2;

    int sweeps = 0, highest = 0;
    for (int has_risen = 1; has_risen; sweeps++) {
        has_risen = 0;
        for (size_t state = states; state--;) {
            int best = best_step(state >> k, state & all);
            if (best > potential[state]) {
                potential[state] = best;
                highest = max(highest, best);
                has_risen = 1;
            }
        }
    }
    printf("{\"states\":%zu,\"sweeps\":%d,\"highest\":%d}\n", states, sweeps, highest);
    return 0;
}
