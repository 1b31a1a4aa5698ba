//! One run of an algorithm round a cycle, which can be taken further and further.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use crate::costs::cycle::identity_after;
use crate::costs::yardstick::yardstick_rate;
use crate::{Basis, Contender, Dice, Instance, Num, Problem, Result, Run, abilities};

/// So many requests make a run long enough for a verdict to rest on.
pub(super) const LONG_RUN: usize = 4096;
/// What remembering one turn's state costs, in steps of budget, beside the bytes of its key.
const TURN_WORK: u64 = 256;
/// The most work on remembering states, which is about as many bytes.
const MAX_REMEMBERED: u64 = 1 << 29;
/// After the first turns, a key above so many bytes is taken only once a request has been served for so many of them.
const FIRST_TURNS: usize = 8;
const LARGE_KEY: usize = 4096;
const BYTES_A_REQUEST: usize = 8;

/// A run on an endless input, turn by turn.
#[doc(hidden)]
pub struct CycleRun<'a, P: Problem> {
    instance: &'a Instance<P>,
    contender: &'a Contender<P>,
    own: Runner<P>,
    /// A rival that rolls no dice goes along, with its parameters. Both must then come round again together.
    rival: Option<(Runner<P>, P)>,
    /// The turn after which each state was seen, for as long as states can be compared.
    seen: Option<FxHashMap<Vec<u8>, usize>>,
    remembered: u64,
    /// How many requests must have been served before the next state is remembered.
    next_look: usize,
    /// The earlier turn whose state has come round again.
    repeats_from: Option<usize>,
}

struct Runner<P: Problem> {
    run: Run<P>,
    dice: Dice,
    /// What the opening cost, and then each turn.
    costs: Vec<Num>,
}

impl<P: Problem> Runner<P> {
    fn new(run: Run<P>, seed: u64) -> Self {
        Runner { run, dice: Dice::seeded(seed), costs: Vec::new() }
    }

    fn announce(&mut self, instance: &Instance<P>, turns: usize) {
        if self.run.takes_batches() {
            for turn in self.costs.len()..=turns {
                self.run.announce(&stage(instance, turn));
            }
        }
    }

    /// Serves the opening or a turn, after `served` requests.
    fn serve(&mut self, problem: &P, requests: &[P::Request], served: usize) -> Result<()> {
        let mut cost = Num::ZERO;
        for (request, number) in requests.iter().zip(served + 1..) {
            match self.run.serve(problem, request, &mut self.dice) {
                Ok((_, ref paid)) => cost += paid,
                Err(error) => return Err(error.at(format!("request {number}"))),
            }
        }
        self.costs.push(cost);
        Ok(())
    }
}

impl<'a, P: Problem> CycleRun<'a, P> {
    /// A run that has served nothing yet, with the dice that `seed` gives.
    pub fn new(instance: &'a Instance<P>, contender: &'a Contender<P>, seed: u64) -> Result<Self> {
        let own = Runner::new(contender.start(&instance.problem)?, seed);
        let mut rival = None;
        if let Some(other) = contender.rival() {
            let view = abilities::offline_view(&instance.problem);
            let run = other.start(&view)?;
            rival = (!run.algorithm().is_randomized()).then(|| (Runner::new(run, seed), view));
        }
        let seen = (!own.run.algorithm().is_randomized()).then(FxHashMap::default);
        Ok(CycleRun {
            instance,
            contender,
            own,
            rival,
            seen,
            remembered: 0,
            next_look: 0,
            repeats_from: None,
        })
    }

    /// The only run that there is, if the input is endless and the algorithm rolls no dice.
    pub fn if_deterministic(instance: &'a Instance<P>, contender: &'a Contender<P>) -> Result<Option<Self>> {
        let run = instance.is_endless().then(|| CycleRun::new(instance, contender, 0)).transpose()?;
        Ok(run.filter(|cycle| !cycle.own.run.algorithm().is_randomized()))
    }

    /// Goes on until so many turns are done, or the state has come round again.
    pub fn extend_to(&mut self, turns: usize) -> Result<()> {
        self.own.announce(self.instance, turns);
        if let Some((rival, _)) = &mut self.rival {
            rival.announce(self.instance, turns);
        }
        while self.repeats_from.is_none() && self.own.costs.len() <= turns {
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
        self.own.costs.len().saturating_sub(1)
    }

    /// What it has paid in all.
    pub fn paid(&self) -> Num {
        self.own.costs.iter().sum()
    }

    /// What a turn costs: exactly if the state has come round again, and otherwise as seen in the later turns.
    pub fn rate(&self) -> (Num, Basis) {
        let (rate, doubt) = self.late_rate(&self.own.costs);
        let observed = Basis::Observed { turns: self.turns(), whole: None };
        (rate - doubt, if self.repeats_from.is_some() { Basis::Exact } else { observed })
    }

    /// The same for a rival that goes along, with the doubt in its favour.
    pub fn rival_rate(&self) -> Option<Num> {
        let (rate, doubt) = self.late_rate(&self.rival.as_ref()?.0.costs);
        Some(rate + doubt)
    }

    /// The plain mean of the later half of its turns, and that of a rival that goes along. Where costs are random, the
    /// caution of [`rate`](Self::rate) would be a bias.
    pub(super) fn late_means(&self) -> (Num, Option<Num>) {
        let late = |costs: &[Num]| match self.repeats_from {
            Some(earlier) => mean(&costs[earlier + 1..]),
            None => mean(&costs[costs.len() - (self.turns() / 2).max(1)..]),
        };
        (late(&self.own.costs), self.rival.as_ref().map(|(rival, _)| late(&rival.costs)))
    }

    /// Bounds on what a turn costs the optimum or the rival.
    pub fn yardstick(&self, budget: u64) -> Result<(Num, Num)> {
        match self.rival_rate() {
            Some(rate) => Ok((rate.clone(), rate)),
            None => yardstick_rate(self.instance, self.contender, budget),
        }
    }

    /// The mean cost of the later turns, and by how much that may be off.
    fn late_rate(&self, costs: &[Num]) -> (Num, Num) {
        match self.repeats_from {
            Some(earlier) => (mean(&costs[earlier + 1..]), Num::ZERO),
            None => observed_rate(costs, self.turns() * self.instance.cycle.len() >= 2 * LONG_RUN),
        }
    }

    fn served(&self) -> usize {
        if self.own.costs.is_empty() {
            0
        } else {
            self.instance.requests.len() + self.turns() * self.instance.cycle.len()
        }
    }

    /// Serves the opening the first time, and the cycle from then on.
    fn turn(&mut self) -> Result<()> {
        let (problem, turns) = (&self.instance.problem, self.own.costs.len());
        let (requests, before) = (stage(self.instance, turns), self.served());
        self.own.serve(problem, &requests, before)?;
        if let Some((rival, view)) = &mut self.rival {
            rival.serve(view, &requests, before).map_err(|error| error.at("the rival"))?;
        }
        let served = before + requests.len();
        let Some(seen) = self.seen.as_mut().filter(|_| served >= self.next_look) else { return Ok(()) };
        let mut identity = identity_after(turns, problem, &self.own.run);
        if let Some((rival, view)) = &self.rival {
            identity = identity.and_then(|own| Ok([own, identity_after(turns, view, &rival.run)?].concat()));
        }
        match identity {
            Ok(identity) if self.remembered < MAX_REMEMBERED => {
                self.remembered += TURN_WORK + identity.len() as u64;
                if turns >= FIRST_TURNS && identity.len() > LARGE_KEY {
                    self.next_look = served + identity.len() / BYTES_A_REQUEST;
                }
                self.repeats_from = seen.insert(identity, turns);
            }
            _ => self.seen = None,
        }
        Ok(())
    }
}

/// The opening for 0, and otherwise the turn with that number.
#[inline]
fn stage<P: Problem>(instance: &Instance<P>, number: usize) -> Cow<'_, [P::Request]> {
    number.checked_sub(1).map_or(Cow::Borrowed(&instance.requests), |earlier| instance.turn(earlier))
}

/// The mean of the later turns among `costs`, which begin with the opening's, and by how much that may be off.
fn observed_rate(costs: &[Num], is_long: bool) -> (Num, Num) {
    let turns = costs.len().saturating_sub(1);
    let last = |parts: usize| &costs[costs.len().saturating_sub((turns / parts).max(1))..];
    // In a long run, the last quarter shows sooner that a start has ended.
    if let Some(rate) = periodic_mean(last(2)).or_else(|| periodic_mean(last(4)).filter(|_| is_long)) {
        return (rate, Num::ZERO);
    }
    // Part of a period can cost more or less than its share, by up to the spread.
    let late = last(2);
    let spread = late.iter().max().zip(late.iter().min()).map(|(most, least)| most - least);
    let (rate, doubt) = (mean(late), spread.unwrap_or_default() / Num::from(late.len().max(1)));
    let fall = settled_below(late, &rate).map_or(Num::ZERO, |settled| &rate - settled);
    (rate, doubt.max(fall))
}

/// What the last turns each cost, if they have stayed at that, below `rate`, for far longer than any dip before them.
fn settled_below<'a>(costs: &'a [Num], rate: &Num) -> Option<&'a Num> {
    let last = costs.last().filter(|last| *last < rate)?;
    let steady = costs.iter().rev().take_while(|cost| *cost == last).count();
    let longest_dip = costs.split(|cost| cost >= rate).rev().skip(1).map(<[Num]>::len).max()?;
    (steady >= 3 && steady > 2 * longest_dip).then_some(last)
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
    fn a_start_that_has_ended_is_no_part_of_the_rate() {
        let least = |late: &[u32]| {
            let costs = Vec::from_iter([9; 13].iter().chain(late).map(|&cost| Num::from(cost)));
            let (rate, doubt) = observed_rate(&costs, false);
            rate - doubt
        };
        assert_eq!(least(&[9, 9, 9, 9, 9, 9, 9, 9, 4, 0, 0, 0]), Num::ZERO);
        assert_eq!(least(&[9, 9, 0, 0, 0, 9, 9, 9, 9, 0, 0, 0]), Num::fraction(15, 4));
    }

    #[test]
    fn periods_are_the_shortest_that_fit() {
        for (costs, period) in [(&[1, 1, 1][..], 1), (&[1, 0, 1, 1, 0, 1, 1], 3), (&[1, 1, 1, 0], 4)] {
            assert_eq!(shortest_period(&Vec::from_iter(costs.iter().map(|&cost| Num::from(cost)))), period);
        }
    }
}
