//! An attack: a short program of loops whose bounds are linear in the sizes, so that it gives an input at any size.

mod amount;
mod invent;
mod lift;
mod recency;
mod stage;

use serde::{Deserialize, Serialize};

use self::amount::Amount;
pub(crate) use self::invent::Inventor;
pub(crate) use self::lift::lift;
pub(crate) use self::stage::Stage;

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Attack {
    naming: Naming,
    opening: Vec<Loop>,
    /// One turn of an endless input. A finite one has none.
    cycle: Vec<Loop>,
}

/// What the number in a [`Pick`] stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
enum Naming {
    /// A place in the problem's menu.
    Place,
    /// A rank of recency, from 0 for the last request. In the opening, one that is too high is a new request.
    /// The names are `stride` apart, since a cache may pick a shard or a set by them.
    Rank { stride: u32 },
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
struct Loop {
    rounds: Amount,
    picks: Vec<Pick>,
}

/// One request, made so many `times` in a row. Its number is `at`, and moves by `slope` in each round.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
struct Pick {
    at: Amount,
    slope: i8,
    times: Amount,
}

impl Loop {
    /// So many rounds of one pick that stays where it is.
    fn of(rounds: Amount, at: Amount, times: Amount) -> Loop {
        Loop { rounds, picks: vec![Pick { at, slope: 0, times }] }
    }
}

impl Attack {
    /// How many picks it has.
    pub fn length(&self) -> usize {
        self.opening.iter().chain(&self.cycle).map(|one| one.picks.len()).sum()
    }

    /// Attacks that each leave out a part of it, or make one smaller.
    pub fn simpler(&self) -> Vec<Attack> {
        let mut simpler = Vec::new();
        let mut add = |change: &dyn Fn(&mut Attack)| {
            let mut changed = self.clone();
            change(&mut changed);
            changed.tidy();
            if changed != *self && !simpler.contains(&changed) {
                simpler.push(changed);
            }
        };
        add(&|attack| attack.opening.clear());
        if let Naming::Rank { .. } = self.naming {
            add(&|attack| attack.naming = Naming::Rank { stride: 1 });
        }
        let loops = || self.opening.iter().chain(&self.cycle).enumerate();
        for (place, one) in loops() {
            for pick in 0..one.picks.len() {
                add(&|attack| _ = attack.loop_at(place).picks.remove(pick));
            }
        }
        for (place, one) in loops() {
            add(&|attack| attack.loop_at(place).rounds = one.rounds.halved());
            for (number, pick) in one.picks.iter().enumerate() {
                add(&|attack| attack.loop_at(place).picks[number].times = pick.times.halved());
            }
        }
        simpler
    }

    /// The attack that is the same at `sizes`, with each number in its likeliest form.
    pub fn reread(&self, sizes: &[usize]) -> Attack {
        let mut reread = self.clone();
        for Loop { rounds, picks } in reread.opening.iter_mut().chain(&mut reread.cycle) {
            let amounts = picks.iter_mut().flat_map(|Pick { at, times, .. }| [at, times]).chain([rounds]);
            for amount in amounts.filter(|amount| **amount != Amount::FAR) {
                *amount = Amount::nearest(amount.at(sizes), sizes);
            }
        }
        reread
    }

    /// Its loops are counted from the opening's first.
    fn loop_at(&mut self, place: usize) -> &mut Loop {
        match place.checked_sub(self.opening.len()) {
            Some(in_cycle) => &mut self.cycle[in_cycle],
            None => &mut self.opening[place],
        }
    }

    fn tidy(&mut self) {
        self.opening.retain(|one| !one.picks.is_empty());
        self.cycle.retain(|one| !one.picks.is_empty());
    }
}
