//! Offline schedules resource by resource, and the transformations in the proofs of Lemmas 5.1, 7.1, B.1 and B.2.

use super::prefix::{page, pair};
use super::serialize::files_of;
use super::{Colour, Job, Move, Reconfig, Round};
use crate::problems::paging::Page;
use crate::problems::{file_caching, paging};

/// What one resource does in one round.
#[derive(Clone, Copy, Default)]
struct Slot {
    colour: Option<Colour>,
    /// The age of the job that it runs.
    job: Option<u32>,
}

/// The slots of each round.
pub(super) struct Plan(Vec<Vec<Slot>>);

impl Plan {
    /// A legal schedule, laid out on its `resources`.
    pub fn of(resources: usize, schedule: &[Move]) -> Plan {
        let mut slots = vec![Slot::default(); resources];
        let mut lay_out = |action: &Move| {
            let mut changes = action.recolour.clone();
            let mut jobs = action.run.clone();
            for slot in &mut slots {
                if let Some(index) = changes.iter().position(|change| change.0 == slot.colour) {
                    slot.colour = Some(changes.remove(index).1);
                }
                slot.job = jobs
                    .iter()
                    .position(|job| Some(job.colour) == slot.colour)
                    .map(|index| jobs.remove(index).age);
            }
            slots.clone()
        };
        Plan(schedule.iter().map(&mut lay_out).collect())
    }

    /// The moves for the referee. A resource with no colour in a round keeps the one that it had.
    pub fn moves(&self) -> Vec<Move> {
        let mut colours = vec![None; self.0.first().map_or(0, Vec::len)];
        let mut round = |slots: &Vec<Slot>| {
            let mut action = Move::default();
            for (slot, held) in slots.iter().zip(&mut colours) {
                let Some(colour) = slot.colour else { continue };
                action
                    .recolour
                    .extend(Some((held.replace(colour), colour)).filter(|change| change.0 != Some(colour)));
                action.run.extend(slot.job.map(|age| Job { colour, age }));
            }
            action
        };
        self.0.iter().map(&mut round).collect()
    }

    /// Whether a resource has the label (colour, index) in a round. The labels of a colour are always the first few.
    fn has_label(&self, time: usize, (colour, index): (Colour, u32)) -> bool {
        self.0[time].iter().filter(|slot| slot.colour == Some(colour)).count() > index as usize
    }

    /// Lemma 5.1: the cache that holds the resources' labels. It writes a file only when that is requested.
    pub fn as_file_caching(&self, problem: &Reconfig, rounds: &[Round]) -> Vec<file_caching::Move> {
        let (colours, mut cached, mut moves) = (problem.costs.len() as u32, Vec::<Page>::new(), Vec::new());
        for (time, round) in rounds.iter().enumerate() {
            let is_label = |file: &Page| self.has_label(time, (file.0 % colours, file.0 / colours));
            for file in files_of(problem, round) {
                let write = is_label(&file) && !cached.contains(&file);
                let evict = cached.extract_if(.., |held| write && !is_label(held)).collect();
                cached.extend(write.then_some(file));
                moves.push(file_caching::Move { evict, write });
            }
        }
        moves
    }

    /// Lemma B.2: the same for prefix paging. The plan must drop nothing.
    pub fn as_prefix_paging(&self, rounds: &[Round]) -> Vec<Vec<paging::Move>> {
        let mut cached: Vec<Page> = Vec::new();
        let mut serve = |time: usize, wanted: Page| match cached
            .iter()
            .position(|&held| !self.has_label(time, pair(held)))
        {
            _ if cached.contains(&wanted) => paging::Move::Stay,
            Some(spare) if cached.len() == self.0[time].len() => {
                paging::Move::Replace(std::mem::replace(&mut cached[spare], wanted))
            }
            _ => {
                cached.push(wanted);
                paging::Move::Load
            }
        };
        rounds
            .iter()
            .enumerate()
            .map(|(time, round)| round.indexed().map(|pair| serve(time, page(pair))).collect())
            .collect()
    }

    /// Lemma B.1: with unit delay, each job that was dropped runs on an idle resource.
    pub fn without_drops(mut self, rounds: &[Round]) -> Plan {
        for (slots, round) in self.0.iter_mut().zip(rounds) {
            let running = |colour| {
                slots.iter().filter(|slot| slot.job.is_some() && slot.colour == Some(colour)).count()
            };
            let dropped: Vec<_> =
                round.indexed().filter(|&(colour, index)| index as usize >= running(colour)).collect();
            for (slot, (colour, _)) in slots.iter_mut().filter(|slot| slot.job.is_none()).zip(dropped) {
                *slot = Slot { colour: Some(colour), job: Some(0) };
            }
        }
        // A resource that was black is not black again after it has run such a job.
        for time in 1..self.0.len() {
            for resource in 0..self.0[time].len() {
                let held = self.0[time - 1][resource].colour;
                self.0[time][resource].colour = self.0[time][resource].colour.or(held);
            }
        }
        self
    }

    /// Lemma 7.1: three copies, which run the early jobs `half` rounds later, the punctual ones in their rounds, and
    /// the late ones `half` rounds sooner. Unless it is `primed`, the third ignores the first half-block, as printed.
    pub fn punctual(&self, half: usize, primed: bool) -> Plan {
        let copy = |time: usize, waited: usize, resource: usize| {
            let source = (time + waited * half).checked_sub(half)?;
            let slot = self.0.get(source)?[resource];
            let is_stale = (half - 1..source).all(|earlier| self.0[earlier][resource].colour == slot.colour);
            let job = slot.job.filter(|&age| source / half - (source - age as usize) / half == waited);
            let colour = slot.colour.filter(|_| primed || waited < 2 || !is_stale);
            Some(Slot { colour, job: job.map(|age| (age as usize + time - source) as u32) })
        };
        let round = |time: usize| {
            let all =
                (0..3).flat_map(|waited| (0..self.0[time].len()).map(move |resource| (waited, resource)));
            all.map(|(waited, resource)| copy(time, waited, resource).unwrap_or_default()).collect()
        };
        Plan((0..self.0.len()).map(round).collect())
    }
}
