//! The rules of reconfigurable resource scheduling.
//!
//! A step is one round: jobs arrive, resources change colour, jobs run, and those whose deadline is the next round are
//! dropped. So the paper's drop phase is charged at the end of the round before.

use std::collections::BTreeMap;
use std::sync::Arc;

use advsearch_model::MAX_MOVES;

use super::palette::Palette;
use super::{Colour, Round};
use crate::abilities::{ForOptimum, ForProofs, ForSearch};
use crate::problems::shared::beam;
use crate::{Domain, Instance, Num, Optimum, Problem, Requests, SearchHints, Side, quote};

/// The most jobs in a round of a search's menu.
const MENU_RATE: usize = 4;

/// The parameters of reconfigurable scheduling. Resources start black.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reconfig {
    /// The optimum's resources.
    pub m: usize,
    /// The algorithm's resources.
    pub n: usize,
    /// How many rounds a job may run in, that of its arrival included.
    pub delay: usize,
    /// The most jobs that arrive in a round, if there is a limit.
    pub rate: Option<usize>,
    /// For each colour, what it costs to turn a resource to it, and to drop a job.
    pub(super) costs: Arc<Vec<(Num, Num)>>,
    pub(super) palette: Palette,
}

impl Reconfig {
    /// For a message, which may be about a colour that there is not.
    fn colour_in_words(&self, colour: Colour) -> String {
        self.palette.names().get(colour as usize).map_or(colour.to_string(), |name| quote(name))
    }

    /// Scheduling with one colour for each pair of a reconfiguration cost and a drop cost.
    pub fn new(m: usize, n: usize, delay: usize, costs: Vec<(Num, Num)>) -> Reconfig {
        Reconfig { m, n, delay, rate: None, palette: Palette::letters(costs.len()), costs: costs.into() }
    }

    /// What it costs to turn a resource to `colour`.
    pub fn reconfig(&self, colour: Colour) -> &Num {
        &self.costs[colour as usize].0
    }

    /// What it costs to drop a job of `colour`.
    pub fn drop(&self, colour: Colour) -> &Num {
        &self.costs[colour as usize].1
    }

    /// The cost of a reconfiguration, if it is the same for all colours.
    pub(super) fn fixed_cost(&self) -> Option<&Num> {
        self.costs
            .first()
            .map(|first| &first.0)
            .filter(|first| self.costs.iter().all(|cost| cost.0 == **first))
    }

    /// Whether a drop never costs more than a reconfiguration.
    pub(super) fn all_cheap(&self) -> bool {
        self.costs.iter().all(|(reconfig, drop)| drop <= reconfig)
    }

    /// Whether a drop always does, and reconfigurations cost the same.
    pub(super) fn all_dear(&self) -> bool {
        self.fixed_cost().is_some() && self.costs.iter().all(|(reconfig, drop)| drop > reconfig)
    }

    /// The same costs with other resources and another delay.
    pub(super) fn with(&self, m: usize, n: usize, delay: usize) -> Reconfig {
        Reconfig { m, n, delay, rate: None, ..self.clone() }
    }
}

/// A pending job.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Job {
    /// Its colour.
    pub colour: Colour,
    /// How many rounds ago it arrived.
    pub age: u32,
}

/// One side's resources and pending jobs, between two rounds.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Floor {
    black: usize,
    /// How many resources have each colour.
    held: Vec<u32>,
    /// Each kind of job with its number, in order. Ages are those of the coming round.
    pending: Vec<(Job, u32)>,
}

impl Clone for Floor {
    /// A copy is nearly always made to receive a round, so it has room for one.
    fn clone(&self) -> Floor {
        let mut pending = Vec::with_capacity(self.pending.len() + MENU_RATE);
        pending.extend_from_slice(&self.pending);
        Floor { black: self.black, held: self.held.clone(), pending }
    }
}

impl Floor {
    /// How many resources have each colour.
    pub fn held(&self) -> &[u32] {
        &self.held
    }

    /// Each kind of pending job with its number. Ages are those of the coming round.
    pub fn pending(&self) -> &[(Job, u32)] {
        &self.pending
    }

    fn receive(&mut self, round: &Round) {
        self.pending.extend(round.loads().map(|(colour, load)| (Job { colour, age: 0 }, load as u32)));
        self.pending.sort_unstable();
    }

    /// The move that makes these changes once `round` has arrived, and then runs all that it can.
    pub(super) fn busiest_with(&self, round: &Round, recolour: Vec<(Option<Colour>, Colour)>) -> Move {
        let mut floor = self.clone();
        floor.receive(round);
        floor.busiest(recolour)
    }

    /// The move that makes these changes and then runs all that it can, oldest first.
    fn busiest(&self, recolour: Vec<(Option<Colour>, Colour)>) -> Move {
        let mut idle = self.held.clone();
        for &(from, to) in &recolour {
            from.into_iter().for_each(|from| idle[from as usize] = idle[from as usize].saturating_sub(1));
            idle[to as usize] += 1;
        }
        let mut run = Vec::new();
        for &(job, count) in self.pending.iter().rev() {
            let taken = count.min(idle[job.colour as usize]);
            idle[job.colour as usize] -= taken;
            run.extend(std::iter::repeat_n(job, taken as usize));
        }
        Move { recolour, run }
    }
}

/// What one side does in a round.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Move {
    /// Each resource that changes, from a colour or black to a colour, all at once.
    pub recolour: Vec<(Option<Colour>, Colour)>,
    /// The jobs that then run, each on its own resource of its colour.
    pub run: Vec<Job>,
}

/// Every multiset of `least` to `most` colours with at most `limits` of each, or more than [`MAX_MOVES`] of them.
fn multisets(
    limits: impl Iterator<Item = (Colour, u32)> + Clone,
    least: usize,
    most: usize,
) -> Vec<Vec<Colour>> {
    let limits = limits.filter(|limit| limit.1 > 0);
    let mut later: usize = limits.clone().map(|limit| limit.1 as usize).sum();
    let mut sets = vec![Vec::new()];
    for (colour, limit) in limits {
        later -= limit as usize;
        let mut grown = Vec::new();
        'sets: for set in &sets {
            for count in least.saturating_sub(set.len() + later)..=(limit as usize).min(most - set.len()) {
                if grown.len() > MAX_MOVES {
                    break 'sets;
                }
                let mut longer = Vec::with_capacity(set.len() + count);
                longer.extend_from_slice(set);
                longer.resize(set.len() + count, colour);
                grown.push(longer);
            }
        }
        sets = grown;
    }
    sets.retain(|set| set.len() >= least);
    sets
}

impl Problem for Reconfig {
    type Request = Round;
    type Config = Floor;
    type Move = Move;

    fn start(&self, side: Side) -> Floor {
        Floor {
            black: if side == Side::Online { self.n } else { self.m },
            held: vec![0; self.costs.len()],
            pending: Vec::new(),
        }
    }

    fn apply(&self, floor: &mut Floor, round: &Round, action: &Move) -> Result<Num, String> {
        floor.receive(round);
        let mut cost = Num::ZERO;
        for &(from, _) in &action.recolour {
            match from.map(|from| floor.held.get_mut(from as usize)) {
                None if floor.black > 0 => floor.black -= 1,
                Some(Some(held @ 1..)) => *held -= 1,
                _ => {
                    let colour = from.map_or("black".into(), |colour| self.colour_in_words(colour));
                    return Err(format!("no resource is left with the colour {colour}"));
                }
            }
        }
        for &(_, to) in &action.recolour {
            *floor.held.get_mut(to as usize).ok_or_else(|| format!("there is no colour {to}"))? += 1;
            cost += self.reconfig(to);
        }
        for job in &action.run {
            let colour = || self.colour_in_words(job.colour);
            let found = floor
                .pending
                .binary_search_by_key(job, |kind| kind.0)
                .ok()
                .filter(|&at| floor.pending[at].1 > 0);
            let absent = || {
                format!(
                    "the job of colour {} and age {} has not arrived, has run, or is past its deadline",
                    colour(),
                    job.age
                )
            };
            floor.pending[found.ok_or_else(absent)?].1 -= 1;
            let idle = &mut floor.held[job.colour as usize];
            *idle =
                idle.checked_sub(1).ok_or_else(|| format!("no idle resource has the colour {}", colour()))?;
        }
        action.run.iter().for_each(|job| floor.held[job.colour as usize] += 1);
        floor.pending.retain_mut(|(job, count)| {
            job.age += 1;
            if job.age as usize == self.delay {
                cost += self.drop(job.colour) * Num::from(*count);
            }
            *count > 0 && (job.age as usize) < self.delay
        });
        Ok(cost)
    }

    /// A resource changes only to run a job at once, black ones first, and the oldest jobs run first.
    fn moves(&self, floor: &Floor, round: &Round) -> Vec<Move> {
        let mut floor = floor.clone();
        floor.receive(round);
        let resources = floor.black + floor.held.iter().sum::<u32>() as usize;
        let waiting = floor.pending.chunk_by(|a, b| a.0.colour == b.0.colour).map(|same| {
            let colour = same[0].0.colour;
            (colour, same.iter().map(|kind| kind.1).sum::<u32>().saturating_sub(floor.held[colour as usize]))
        });
        let additions = multisets(Vec::from_iter(waiting).iter().copied(), 0, resources);
        if additions.len() > MAX_MOVES {
            return vec![Move::default(); MAX_MOVES + 1];
        }
        let mut moves = Vec::with_capacity(2 * additions.len());
        for added in additions {
            let needed = added.len().saturating_sub(floor.black);
            if needed == 0 {
                moves.push(floor.busiest(added.iter().map(|&to| (None, to)).collect()));
            } else {
                let others = (0..).zip(floor.held.iter().copied()).filter(|held| !added.contains(&held.0));
                for removed in multisets(others, needed, needed) {
                    let recolour = |(place, &to): (usize, &Colour)| (removed.get(place).copied(), to);
                    moves.push(floor.busiest(added.iter().enumerate().map(recolour).collect()));
                }
            }
            if moves.len() > MAX_MOVES {
                break;
            }
        }
        moves
    }

    /// With a longer delay an input's end is not a step like the others, so no certificate is offered.
    fn requests(&self) -> Requests<Round> {
        match Round::all(self.costs.len(), self.rate.unwrap_or(MENU_RATE)) {
            (rounds, true) if self.rate.is_some() && self.delay == 1 => Requests::All(rounds),
            (rounds, _) => Requests::Sample(rounds),
        }
    }

    fn epilogue(&self, rounds: &[Round]) -> Vec<Round> {
        let end =
            rounds.iter().rposition(|round| !round.jobs().is_empty()).map_or(0, |last| last + self.delay);
        vec![Round::default(); end.saturating_sub(rounds.len())]
    }

    const FOR_OPTIMUM: ForOptimum<Self> =
        ForOptimum { fast_optimum: Self::fast_optimum, distance: Self::distance, ..ForOptimum::DEFAULT };
    const FOR_PROOFS: ForProofs<Self> = ForProofs {
        offline_view: Self::offline_view,
        dearest_move: Self::dearest_move,
        ..ForProofs::DEFAULT
    };
    const FOR_SEARCH: ForSearch<Self> = ForSearch {
        least_cost: Self::least_cost,
        scaled: Self::scaled,
        nearby: Self::nearby,
        search_hints: Self::search_hints,
        ..ForSearch::DEFAULT
    };
}

/// Its abilities.
impl Reconfig {
    /// A beam search. A colour that no resource has costs at least a reconfiguration, or the drop of all its jobs.
    fn fast_optimum(&self, rounds: &[Round], budget: u64) -> Option<Optimum<Move>> {
        // Jobs whose deadline lies past the end are never charged, as when a cycle is cut short.
        let charged = |arrival: usize| arrival + self.delay <= rounds.len();
        let mut arrivals: BTreeMap<Colour, Vec<usize>> = BTreeMap::new();
        for (time, round) in rounds.iter().enumerate().filter(|(time, _)| charged(*time)) {
            round.jobs().iter().for_each(|&colour| arrivals.entry(colour).or_default().push(time));
        }
        let outlook = |time: usize, floor: &Floor| {
            let least = |(&colour, times): (&Colour, &Vec<usize>)| {
                let pending = floor
                    .pending
                    .iter()
                    .filter(|(job, _)| job.colour == colour && charged(time - job.age as usize));
                let jobs = times.len() - times.partition_point(|&t| t < time)
                    + pending.map(|k| k.1 as usize).sum::<usize>();
                (self.drop(colour) * Num::from(jobs)).min(self.reconfig(colour).clone())
            };
            let lacking = arrivals.iter().filter(|(colour, _)| floor.held[**colour as usize] == 0);
            (lacking.map(least).sum(), floor.pending.iter().map(|kind| kind.1 as usize).sum())
        };
        beam::search(self, rounds, budget, &outlook)
    }

    /// Recolour the resources, and pay for any job of `from` that `to` does not have.
    fn distance(&self, from: &Floor, to: &Floor) -> Option<Num> {
        let mut distance = Num::ZERO;
        for (colour, (had, has)) in (0..).zip(from.held.iter().zip(&to.held)) {
            if has > had {
                distance += self.reconfig(colour) * Num::from(has - had);
            }
        }
        for (job, count) in &from.pending {
            let there = to.pending.iter().find(|kind| kind.0 == *job).map_or(0, |kind| kind.1);
            if *count > there {
                distance += self.drop(job.colour) * Num::from(count - there);
            }
        }
        Some(distance)
    }

    fn offline_view(&self) -> Reconfig {
        Reconfig { n: self.m, ..self.clone() }
    }

    /// Only a guide for the cruel adversary: what the jobs cost that no resource is ready for.
    fn least_cost(&self, floor: &Floor, round: &Round) -> Num {
        let unready = |(colour, load): (Colour, usize)| {
            self.drop(colour).min(self.reconfig(colour))
                * Num::from(load.saturating_sub(floor.held[colour as usize] as usize))
        };
        round.loads().map(unready).sum()
    }

    /// Every resource changes colour, and a whole round of the dearest jobs is dropped.
    fn dearest_move(&self) -> Num {
        let (reconfig, drop) =
            (self.costs.iter().map(|cost| &cost.0).max(), self.costs.iter().map(|cost| &cost.1).max());
        reconfig.unwrap_or(&Num::ZERO) * Num::from(self.n.max(self.m))
            + drop.unwrap_or(&Num::ZERO) * Num::from(self.rate.unwrap_or(MENU_RATE))
    }

    fn scaled(input: &Instance<Self>, factor: &Num, open: &Domain<Self>) -> Option<Instance<Self>> {
        (open.varies("reconfig") && open.varies("drop")).then(|| {
            let costs = input.problem.costs.iter().map(|(reconfig, drop)| (reconfig * factor, drop * factor));
            Instance {
                problem: Reconfig { costs: Arc::new(costs.collect()), ..input.problem.clone() },
                ..input.clone()
            }
        })
    }

    fn nearby(&self, round: &Round, larger: bool) -> Vec<Round> {
        round.nearby(self.costs.len(), self.rate, larger)
    }

    fn search_hints(&self) -> SearchHints {
        SearchHints { length: 10.max(2 * self.delay), cycles: true }
    }
}
