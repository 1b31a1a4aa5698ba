//! A number in an attack, which is linear in one of the problem's sizes.

use rand::Rng;
use rand::seq::IndexedRandom;
use serde::{Deserialize, Serialize};

/// Shares of a size at which caches tend to draw their lines.
const SHARES: [(u32, u32); 16] = [
    (2, 1),
    (2, 1),
    (3, 1),
    (4, 1),
    (8, 1),
    (1, 2),
    (1, 2),
    (3, 2),
    (1, 4),
    (3, 4),
    (1, 8),
    (1, 10),
    (9, 10),
    (4, 5),
    (1, 100),
    (99, 100),
];

/// `times / over` of the size with the index `of`, rounded down, and `plus`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(super) struct Amount {
    of: u8,
    times: u32,
    over: u32,
    plus: i32,
}

impl Amount {
    pub const ONE: Amount = Amount::constant(1);
    /// More than any rank or place.
    pub const FAR: Amount = Amount::constant(i32::MAX);

    pub const fn constant(plus: i32) -> Amount {
        Amount { of: 0, times: 0, over: 1, plus }
    }

    /// So many times the main size.
    pub const fn size(times: u32) -> Amount {
        Amount { of: 0, times, over: 1, plus: 0 }
    }

    pub fn plus(self, more: i32) -> Amount {
        if self == Amount::FAR { self } else { Amount { plus: self.plus.saturating_add(more), ..self } }
    }

    pub fn scaled(self, times: u32, over: u32) -> Amount {
        let plus = (i64::from(self.plus) * i64::from(times) / i64::from(over)).try_into().unwrap_or(i32::MAX);
        match (self.times.saturating_mul(times), self.over.saturating_mul(over)) {
            (0, _) => Amount::constant(plus),
            (times, over) if times % over.max(1) == 0 => {
                Amount { times: times / over.max(1), over: 1, plus, ..self }
            }
            (times, over) => Amount { times, over, plus, ..self },
        }
    }

    /// Half of it, but a constant stays at least 1.
    pub fn halved(self) -> Amount {
        if self == Amount::ONE { self } else { self.scaled(1, 2) }
    }

    /// It is never below 0.
    pub fn at(self, sizes: &[usize]) -> usize {
        let size = sizes[usize::from(self.of) % sizes.len()] as u64;
        let share = size.saturating_mul(self.times.into()) / u64::from(self.over.max(1));
        share.saturating_add_signed(self.plus.into()) as usize
    }

    /// The likeliest way for `value` to have come from `sizes`.
    pub fn nearest(value: usize, sizes: &[usize]) -> Amount {
        let multiple = (value + sizes[0] / 2) / sizes[0];
        Amount::size(multiple as u32).reaching(value, sizes)
    }

    /// Any of the ways in which it may have.
    pub fn guess(value: usize, sizes: &[usize], rng: &mut impl Rng) -> Amount {
        let shares = SHARES.into_iter().chain([(0, 1), (0, 1), (1, 1), (1, 1), (1, 1)]);
        let of = rng.random_range(0..sizes.len()) as u8;
        let ways = shares.map(|(times, over)| Amount { of, times, over, plus: 0 }.reaching(value, sizes));
        let is_near = |way: &Amount| way.times == 0 || way.plus.abs() <= if way.over == 1 { 3 } else { 1 };
        let ways = Vec::from_iter(ways.filter(is_near));
        ways.choose(rng).copied().unwrap_or_else(|| Amount::nearest(value, sizes))
    }

    /// The same share, with the constant that makes it `value` at `sizes`.
    fn reaching(self, value: usize, sizes: &[usize]) -> Amount {
        let share = Amount { plus: 0, ..self };
        share.plus((value as i64 - share.at(sizes) as i64).try_into().unwrap_or(i32::MAX))
    }

    /// Mostly a small number or one near a size, and now and then one at which a counter or a buffer may be full.
    pub fn draw(sizes: &[usize], rng: &mut impl Rng) -> Amount {
        let of = rng.random_range(0..sizes.len()) as u8;
        let near = [-2, -1, -1, 0, 0, 0, 1][rng.random_range(0..7)];
        match rng.random_range(0..10) {
            0..3 => Amount::constant([0, 1, 1, 1, 2, 2, 3, 4][rng.random_range(0..8)]),
            3..7 => Amount { of, times: 1, over: 1, plus: near },
            7..9 => {
                let (times, over) = SHARES[rng.random_range(0..SHARES.len())];
                Amount { of, times, over, plus: if rng.random() { near } else { 0 } }
            }
            _ => Amount::power(16 * sizes[0], rng),
        }
    }

    /// A power of two, or one more, up to about `most`.
    pub fn power(most: usize, rng: &mut impl Rng) -> Amount {
        Amount::constant((1 << rng.random_range(1..=most.clamp(2, 1 << 20).ilog2())) + rng.random_range(0..2))
    }

    /// A neighbour, or the same value in another form, which differs at other sizes.
    pub fn changed(self, sizes: &[usize], rng: &mut impl Rng) -> Amount {
        match rng.random_range(0..10) {
            _ if self == Amount::FAR => Amount::draw(sizes, rng),
            0..4 => self.plus([-2, -1, -1, 1, 1, 2][rng.random_range(0..6)]),
            4 => self.halved(),
            5 => self.scaled(2, 1),
            6 => Amount::guess(self.at(sizes), sizes, rng),
            _ => Amount::draw(sizes, rng),
        }
    }
}
