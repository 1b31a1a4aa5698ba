//! New attacks: a few basic ones, random ones, and changes to those that there are.

use rand::Rng;

use super::{Amount, Attack, Loop, Naming, Pick};

/// The largest stride is two to this power.
const STRIDE_BITS: u32 = 20;
/// Enough requests to fill a counter of 16 bits.
const PAST_A_WORD: Amount = Amount::constant(70_000);
const MAX_LOOPS: usize = 10;

const SIZE: Amount = Amount::size(1);
const TWO: Amount = Amount::constant(2);
const PLAIN_RANKS: Naming = Naming::Rank { stride: 1 };

/// Makes attacks for one size.
pub(crate) struct Inventor<'a> {
    pub sizes: &'a [usize],
    pub is_endless: bool,
    /// Whether the requests are names, which only ranks tell apart.
    pub has_names: bool,
}

/// So many new requests, each made so many times.
fn new_ones(count: Amount, times: Amount) -> Loop {
    Loop::of(count, Amount::FAR, times)
}

/// A power of two, which defeats a mask, or any number, which may defeat a hash.
fn stride(rng: &mut impl Rng) -> u32 {
    let power = 1 << rng.random_range(1..=STRIDE_BITS);
    if rng.random_bool(0.25) { power } else { rng.random_range(power / 2..=power) }
}

/// So many requests in laps of `count` different ones.
fn laps(count: Amount, requests: Amount) -> Loop {
    Loop::of(requests, count.plus(-1), Amount::ONE)
}

/// After `opening`, so many `new` requests, and then for ever laps of the `count` most recent.
fn then_laps(mut opening: Vec<Loop>, new: Amount, count: Amount) -> Attack {
    opening.push(new_ones(new, Amount::ONE));
    Attack { naming: PLAIN_RANKS, opening, cycle: vec![laps(count, count)] }
}

/// Nothing but one loop, for ever.
fn for_ever(stride: u32, turn: Loop) -> Attack {
    Attack { naming: Naming::Rank { stride }, opening: Vec::new(), cycle: vec![turn] }
}

impl Inventor<'_> {
    /// The attacks that every size gets: laps that just fit and that just do not, after openings that may leave stale
    /// state behind. A finite input spreads its load evenly, and then makes one large request.
    pub fn basic(&self) -> Vec<Attack> {
        if !self.is_endless {
            let small = |times| Loop::of(SIZE.plus(-1), Amount::constant(0), times);
            let large = |count, below: i32| Loop::of(count, SIZE.plus(-below), Amount::ONE);
            let openings = [vec![small(SIZE)], vec![large(SIZE.plus(-1), 2), small(Amount::ONE)]];
            let ended = |opening| [opening, vec![large(Amount::ONE, 1)]].concat();
            return openings
                .map(|opening| Attack { naming: Naming::Place, opening: ended(opening), cycle: Vec::new() })
                .into();
        }
        let (one, too_many) = (Amount::ONE, SIZE.plus(1));
        let mut attacks = vec![for_ever(1, laps(too_many, SIZE)), for_ever(1, laps(SIZE, SIZE))];
        for times in [one, TWO, Amount::constant(4)] {
            attacks.extend([TWO, SIZE].map(|count| then_laps(vec![new_ones(SIZE, times)], count, count)));
        }
        attacks.push(then_laps(vec![new_ones(one, Amount::constant(4))], SIZE, SIZE));
        attacks.push(then_laps(vec![new_ones(SIZE, one)], one, SIZE));
        if self.has_names {
            attacks.push(for_ever(5040, laps(SIZE, SIZE)));
        }
        attacks
    }

    /// The basic attacks that first fill a counter. All but the scan cost the optimum little.
    pub fn long(&self) -> Vec<Attack> {
        let one = Amount::ONE;
        let attacks = [
            then_laps(vec![new_ones(PAST_A_WORD, one)], SIZE, SIZE),
            then_laps(vec![new_ones(one, PAST_A_WORD)], SIZE, SIZE),
            then_laps(vec![laps(SIZE, PAST_A_WORD)], one, SIZE),
            then_laps(vec![laps(SIZE.plus(1), PAST_A_WORD)], one, SIZE),
        ];
        attacks.into_iter().filter(|_| self.is_endless).collect()
    }

    pub fn random(&self, rng: &mut impl Rng) -> Attack {
        let (opening, cycle) = (rng.random_range(0..=2), rng.random_range(1..=3));
        let mut loops = |count| Vec::from_iter((0..count).map(|_| self.any_loop(rng)));
        if !self.is_endless {
            return Attack { naming: Naming::Place, opening: loops(cycle + 1), cycle: Vec::new() };
        }
        let (opening, cycle) = (loops(opening), loops(cycle));
        if !self.has_names && rng.random() {
            return Attack { naming: Naming::Place, opening, cycle };
        }
        let (few, any) = (Amount::constant(rng.random_range(0..3)), self.amount(rng));
        let mut attack = match rng.random_range(0..10) {
            0..3 => Attack { naming: PLAIN_RANKS, opening, cycle },
            3 => then_laps(opening, any, any),
            4 => then_laps(vec![new_ones(self.amount(rng), self.times(rng))], any, any),
            5 => then_laps(opening, SIZE, SIZE),
            6 | 7 => then_laps([vec![new_ones(SIZE, Amount::ONE)], opening].concat(), few, SIZE),
            8 if self.has_names => for_ever(stride(rng), laps(SIZE, SIZE)),
            _ => then_laps(vec![laps(any.plus(1), Amount::power(64 * self.sizes[0], rng))], few, SIZE),
        };
        if rng.random_bool(0.3) {
            self.change(&mut attack, rng);
        }
        attack
    }

    /// `parent` after a change or a few, or with the opening of `donor`.
    pub fn child(&self, parent: &Attack, donor: &Attack, rng: &mut impl Rng) -> Attack {
        let mut child = parent.clone();
        if rng.random_bool(0.05) {
            child.opening = donor.opening.clone();
        }
        for _ in 0..[1, 1, 1, 2, 2, 3][rng.random_range(0..6)] {
            self.change(&mut child, rng);
        }
        child
    }

    fn change(&self, attack: &mut Attack, rng: &mut impl Rng) {
        let count = attack.opening.len() + attack.cycle.len();
        let in_cycle = self.is_endless && rng.random_bool(0.6);
        let part = if in_cycle { &mut attack.cycle } else { &mut attack.opening };
        let (place, has_room) = (rng.random_range(0..=part.len()), part.len() < MAX_LOOPS);
        match rng.random_range(0..16) {
            0 | 1 if has_room => part.insert(place, self.any_loop(rng)),
            2 if has_room && place < part.len() => {
                part.insert(rng.random_range(0..=part.len()), part[place].clone())
            }
            3 if place < part.len() && (part.len() > 1 || !in_cycle) => drop(part.remove(place)),
            4 if place > 0 => part.rotate_left(place - 1),
            5 if self.has_names && rng.random_bool(0.3) => {
                attack.naming = Naming::Rank { stride: stride(rng) }
            }
            _ if count > 0 => self.change_loop(attack.loop_at(rng.random_range(0..count)), rng),
            _ => {}
        }
    }

    fn change_loop(&self, one: &mut Loop, rng: &mut impl Rng) {
        let count = one.picks.len();
        let place = rng.random_range(0..count.max(1));
        let Some(pick) = one.picks.get_mut(place) else { return };
        match rng.random_range(0..12) {
            0..3 => pick.at = pick.at.changed(self.sizes, rng),
            3 => pick.times = pick.times.changed(self.sizes, rng),
            4 => pick.times = self.times(rng),
            5 => pick.slope = rng.random_range(-1..=1),
            6 if count > 1 && rng.random() => _ = one.picks.remove(place),
            6 if count < 4 => one.picks.insert(rng.random_range(0..=count), self.pick(rng)),
            // A lap stays a lap only if its depth and its length change together.
            7 | 8 => {
                pick.at = pick.at.changed(self.sizes, rng);
                one.rounds = pick.at.plus(rng.random_range(0..2));
            }
            _ => one.rounds = one.rounds.changed(self.sizes, rng),
        }
    }

    fn any_loop(&self, rng: &mut impl Rng) -> Loop {
        let picks =
            Vec::from_iter((0..[1, 1, 1, 1, 2, 2, 3][rng.random_range(0..7)]).map(|_| self.pick(rng)));
        let rounds = match rng.random_range(0..12) {
            0..2 => Amount::ONE,
            2..5 if picks[0].at != Amount::FAR => picks[0].at.plus(rng.random_range(0..2)),
            5 => Amount::power(64 * self.sizes[0], rng),
            _ => self.amount(rng),
        };
        Loop { rounds, picks }
    }

    fn pick(&self, rng: &mut impl Rng) -> Pick {
        let at = if self.is_endless && rng.random_bool(0.25) { Amount::FAR } else { self.amount(rng) };
        let slope = if at != Amount::FAR && rng.random_bool(0.15) { rng.random_range(-1..=1) } else { 0 };
        Pick { at, slope, times: self.times(rng) }
    }

    fn times(&self, rng: &mut impl Rng) -> Amount {
        match rng.random_range(0..10) {
            0..5 => Amount::ONE,
            5..8 => Amount::constant(rng.random_range(2..=4)),
            8 => Amount::power(4 * self.sizes[0], rng),
            _ => self.amount(rng),
        }
    }

    fn amount(&self, rng: &mut impl Rng) -> Amount {
        Amount::draw(self.sizes, rng)
    }
}
