//! Split, which reduces batched arrivals to unit delay, and Batch, which reduces any arrivals to batched ones.

use super::reshape::{batched, reshape, unbatched};
use super::serialize::unchecked_rl_serialize;
use super::{Floor, Job, Move, Reconfig, Round, serialize};
use crate::{Algorithm, Contender, Dice, Error, Key, Result, Run};

/// How to read the definition of Split.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reading {
    /// Reshape passes on every job, which can leave Mark with no move. The paper does not say how many bins it has
    /// within Split. Here it has one for each resource of both halves, and with so many Split is not competitive.
    Printed,
    /// Reshape has a bin for each of the optimum's resources, and dear jobs that find no bin are dropped.
    Repaired,
}

/// For whose resources Reshape has a bin. The first three are readings of the paper, and pass on every job.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Bins {
    BothHalves,
    OwnHalf,
    Optimum,
    /// The optimum's, and dear jobs that find no bin are dropped.
    Repaired,
}

impl Bins {
    fn of(reading: Reading) -> Bins {
        if reading == Reading::Printed { Bins::BothHalves } else { Bins::Repaired }
    }

    fn count(self, problem: &Reconfig) -> usize {
        match self {
            Bins::BothHalves => problem.n,
            Bins::OwnHalf => problem.n / 2,
            Bins::Optimum | Bins::Repaired => problem.m,
        }
    }
}

/// An algorithm that another one wraps, with its own referee.
struct Layer {
    problem: Reconfig,
    run: Run<Reconfig>,
}

impl Layer {
    fn new(algorithm: Contender<Reconfig>, problem: Reconfig) -> Result<Layer> {
        Ok(Layer { run: algorithm.start(&problem)?, problem })
    }

    fn serve(&mut self, round: &Round, dice: &mut Dice) -> Result<Move> {
        Ok(self.run.serve(&self.problem, round, dice)?.0)
    }

    fn fork(&self) -> Option<Layer> {
        Some(Layer { problem: self.problem.clone(), run: self.run.fork().ok()? })
    }
}

fn needs(problem: &Reconfig, factor: usize) -> Result<()> {
    if problem.n < factor * problem.m {
        return Err(Error::input(format!(
            "this algorithm needs n >= {factor}m resources, and n is {}",
            problem.n
        )));
    }
    problem
        .fixed_cost()
        .map(drop)
        .ok_or_else(|| Error::input("this algorithm needs one `reconfig` cost for all colours"))
}

/// Split: at the start of each block, Reshape the cheap jobs and the dear ones apart. Serialize serves the first
/// on half of the resources, and RL-Serialize the second on the other half.
///
/// It needs 6m resources, and jobs that arrive at multiples of the delay (Plaxton, Sun, Tiwari and Vin,
/// "Reconfigurable Resource Scheduling", section 6.2.2).
pub fn split(reading: Reading) -> Contender<Reconfig> {
    split_with(Bins::of(reading))
}

pub(super) fn split_with(bins: Bins) -> Contender<Reconfig> {
    let start = move |problem: &Reconfig| {
        needs(problem, 6)?;
        let half = |algorithm| Layer::new(algorithm, problem.with(problem.m, problem.n / 2, 1));
        let halves = [half(serialize())?, half(unchecked_rl_serialize(false))?];
        Ok(Split { bins, halves, rest: Vec::new() })
    };
    Contender::try_online(start).within(batched().assuming(|problem| problem.fixed_cost().is_some()))
}

struct Split {
    bins: Bins,
    halves: [Layer; 2],
    /// What each half gets in the block's remaining rounds, the last round first.
    rest: Vec<[Round; 2]>,
}

impl Algorithm<Reconfig> for Split {
    fn serve(&mut self, problem: &Reconfig, _: &Floor, round: &Round, dice: &mut Dice) -> Result<Move> {
        if self.rest.is_empty() {
            let [cheap, dear] = [false, true].map(|dear| {
                let jobs =
                    round.jobs().iter().copied().filter(|&c| (problem.drop(c) > problem.reconfig(c)) == dear);
                let keeps_rest = self.bins != Bins::Repaired || !dear;
                reshape(problem, &jobs.collect(), self.bins.count(problem), keeps_rest)
            });
            self.rest = cheap.into_iter().zip(dear).rev().map(Into::into).collect();
        } else if !round.jobs().is_empty() {
            return Err(unbatched(problem.delay));
        }
        let (age, mut whole) = ((problem.delay - self.rest.len()) as u32, Move::default());
        for (half, round) in self.halves.iter_mut().zip(self.rest.pop().unwrap_or_default()) {
            let Move { recolour, run } = half.serve(&round, dice)?;
            whole.recolour.extend(recolour);
            whole.run.extend(run.into_iter().map(|job| Job { age, ..job }));
        }
        Ok(whole)
    }

    fn fork(&self) -> Option<Box<dyn Algorithm<Reconfig>>> {
        let halves = [self.halves[0].fork()?, self.halves[1].fork()?];
        Some(Box::new(Split { bins: self.bins, halves, rest: self.rest.clone() }))
    }

    fn key(&self, key: &mut Key) {
        self.halves.iter().for_each(|half| half.run.key(&half.problem, key));
        key.value(&self.rest);
    }
}

/// Batch: hold each job until the next half-block, and let Split serve it there, against three times the optimum's
/// resources. A half-block has floor(delay/2) rounds, and with unit delay this is Split.
///
/// It needs 18m resources (section 7.2).
pub fn batch(reading: Reading) -> Contender<Reconfig> {
    batch_with(Bins::of(reading))
}

pub(super) fn batch_with(bins: Bins) -> Contender<Reconfig> {
    let start = move |problem: &Reconfig| {
        needs(problem, 18)?;
        let (m, half) = if problem.delay == 1 { (problem.m, 1) } else { (3 * problem.m, problem.delay / 2) };
        let inner = Layer::new(split_with(bins), problem.with(m, problem.n, half))?;
        Ok(Batch { inner, offset: 0, held: Vec::new(), released: Vec::new() })
    };
    Contender::try_online(start)
        .within(crate::Domain::default().assuming(|p: &Reconfig| p.fixed_cost().is_some()))
}

struct Batch {
    inner: Layer,
    /// How far into its half-block the next round is.
    offset: u32,
    /// The jobs of this half-block, each with the age that it will have when the next one starts.
    held: Vec<Job>,
    /// Those of the last half-block that have not run, in order.
    released: Vec<Job>,
}

impl Algorithm<Reconfig> for Batch {
    fn serve(&mut self, problem: &Reconfig, _: &Floor, round: &Round, dice: &mut Dice) -> Result<Move> {
        if problem.delay == 1 {
            return self.inner.serve(round, dice);
        }
        let (half, mut arriving) = (self.inner.problem.delay as u32, Round::default());
        if self.offset == 0 {
            self.released = std::mem::take(&mut self.held);
            self.released.sort_unstable();
            arriving = self.released.iter().map(|job| job.colour).collect();
        }
        self.held.extend(round.jobs().iter().map(|&colour| Job { colour, age: half - self.offset }));
        let mut action = self.inner.serve(&arriving, dice)?;
        for job in &mut action.run {
            let index = self.released.partition_point(|other| other.colour < job.colour);
            job.age = self.released.remove(index).age + self.offset;
        }
        self.offset = (self.offset + 1) % half;
        Ok(action)
    }

    fn fork(&self) -> Option<Box<dyn Algorithm<Reconfig>>> {
        let (held, released) = (self.held.clone(), self.released.clone());
        Some(Box::new(Batch { inner: self.inner.fork()?, offset: self.offset, held, released }))
    }

    fn key(&self, key: &mut Key) {
        self.inner.run.key(&self.inner.problem, key);
        key.value(&(self.offset, &self.held, &self.released));
    }
}
