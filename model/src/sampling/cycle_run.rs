//! One run of an algorithm round a cycle, which can be taken further and further.

use rustc_hash::FxHashMap;

use crate::{Basis, Contender, Dice, Instance, Num, Problem, Result, Run};

/// So many requests make a run long enough for a verdict to rest on.
pub(super) const LONG_RUN: usize = 4096;
/// What remembering one turn's state costs, in steps of budget, beside the bytes of its key.
const TURN_WORK: u64 = 256;
/// The most work on remembering states, which is about as many bytes.
const MAX_REMEMBERED: u64 = 1 << 29;

/// A run on an endless input, turn by turn.
#[doc(hidden)]
pub struct CycleRun<'a, P: Problem> {
    instance: &'a Instance<P>,
    run: Run<P>,
    dice: Dice,
    /// What the opening cost, and then each turn.
    costs: Vec<Num>,
    /// The turn after which each state was seen, for as long as states can be compared.
    seen: Option<FxHashMap<Vec<u8>, usize>>,
    remembered: u64,
    /// The earlier turn whose state has come round again.
    repeats_from: Option<usize>,
}

impl<'a, P: Problem> CycleRun<'a, P> {
    /// A run that has served nothing yet, with the dice that `seed` gives.
    pub fn new(instance: &'a Instance<P>, contender: &Contender<P>, seed: u64) -> Result<Self> {
        let run = contender.start(&instance.problem)?;
        let seen = (!run.algorithm().is_randomized()).then(FxHashMap::default);
        let dice = Dice::seeded(seed);
        Ok(CycleRun { instance, run, dice, costs: Vec::new(), seen, remembered: 0, repeats_from: None })
    }

    /// The only run that there is, if the input is endless and the algorithm rolls no dice.
    pub fn if_deterministic(instance: &'a Instance<P>, contender: &Contender<P>) -> Result<Option<Self>> {
        let run = instance.is_endless().then(|| CycleRun::new(instance, contender, 0)).transpose()?;
        Ok(run.filter(|cycle| !cycle.run.algorithm().is_randomized()))
    }

    /// Goes on until so many turns are done, or the state has come round again.
    pub fn extend_to(&mut self, turns: usize) -> Result<()> {
        if self.run.takes_batches() {
            for turn in self.costs.len()..=turns {
                self.run.announce(if turn == 0 { &self.instance.requests } else { &self.instance.cycle });
            }
        }
        while self.repeats_from.is_none() && self.costs.len() <= turns {
            self.turn()?;
        }
        Ok(())
    }

    /// Goes on until the state has come round again, for as long as it may do so within `budget`.
    pub fn settle(&mut self, budget: u64) -> Result<()> {
        while self.repeats_from.is_none()
            && self.seen.is_some()
            && self.served() as u64 + self.remembered < budget
        {
            self.turn()?;
        }
        Ok(())
    }

    /// How many turns are done.
    pub fn turns(&self) -> usize {
        self.costs.len().saturating_sub(1)
    }

    /// What it has paid in all.
    pub fn paid(&self) -> Num {
        self.costs.iter().sum()
    }

    /// What a turn costs: exactly if the state has come round again, and otherwise as seen in the later turns.
    pub fn rate(&self) -> (Num, Basis) {
        if let Some(earlier) = self.repeats_from {
            return (mean(&self.costs[earlier + 1..]), Basis::Exact);
        }
        let last =
            |parts: usize| &self.costs[self.costs.len().saturating_sub((self.turns() / parts).max(1))..];
        // In a long run, the last quarter shows sooner that a start has ended.
        let is_long = self.turns() * self.instance.cycle.len() >= 2 * LONG_RUN;
        let rate = periodic_mean(last(2))
            .or_else(|| periodic_mean(last(4)).filter(|_| is_long))
            .unwrap_or_else(|| {
                // Part of a period can cost more than its share, so the spread is taken off.
                let late = last(2);
                let spread = late.iter().max().zip(late.iter().min()).map(|(most, least)| most - least);
                mean(late) - spread.unwrap_or_default() / Num::from(late.len().max(1))
            });
        (rate, Basis::Observed { turns: self.turns(), whole: None })
    }

    fn served(&self) -> usize {
        if self.costs.is_empty() {
            0
        } else {
            self.instance.requests.len() + self.turns() * self.instance.cycle.len()
        }
    }

    /// Serves the opening the first time, and the cycle from then on.
    fn turn(&mut self) -> Result<()> {
        let Instance { problem, requests, cycle } = self.instance;
        let mut cost = Num::ZERO;
        for (request, number) in
            if self.costs.is_empty() { requests } else { cycle }.iter().zip(self.served() + 1..)
        {
            match self.run.serve(problem, request, &mut self.dice) {
                Ok((_, ref paid)) => cost += paid,
                Err(error) => return Err(error.at(format!("request {number}"))),
            }
        }
        self.costs.push(cost);
        let Some(seen) = &mut self.seen else { return Ok(()) };
        match self.run.identity(problem) {
            Ok(identity) if self.remembered < MAX_REMEMBERED => {
                self.remembered += TURN_WORK + identity.len() as u64;
                self.repeats_from = seen.insert(identity, self.costs.len() - 1);
            }
            _ => self.seen = None,
        }
        Ok(())
    }
}

fn mean(costs: &[Num]) -> Num {
    costs.iter().sum::<Num>() / Num::from(costs.len().max(1))
}

/// The mean of one period, if `costs` hold at least two.
fn periodic_mean(costs: &[Num]) -> Option<Num> {
    Some(shortest_period(costs))
        .filter(|period| 2 * period <= costs.len())
        .map(|period| mean(&costs[..period]))
}

/// The least shift that maps `costs` onto themselves, from the failure function of Knuth, Morris and Pratt.
fn shortest_period(costs: &[Num]) -> usize {
    let mut borders = vec![0; costs.len()];
    for end in 1..costs.len() {
        let mut border = borders[end - 1];
        while border > 0 && costs[end] != costs[border] {
            border = borders[border - 1];
        }
        borders[end] = border + usize::from(costs[end] == costs[border]);
    }
    costs.len() - borders.last().unwrap_or(&0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn periods_are_the_shortest_that_fit() {
        for (costs, period) in [(&[1, 1, 1][..], 1), (&[1, 0, 1, 1, 0, 1, 1], 3), (&[1, 1, 1, 0], 4)] {
            assert_eq!(shortest_period(&Vec::from_iter(costs.iter().map(|&cost| Num::from(cost)))), period);
        }
    }
}
