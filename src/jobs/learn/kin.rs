//! Which of the catalogue's algorithms a machine equals, or is nearest to.

use advsearch_adversaries::{Mutator, candidate_rng};
use advsearch_model::Halt;
use advsearch_model::erased::AnyProblem;
use advsearch_proofs::sameness::{self, Pair, Sameness};

use crate::erased::{Entry, Input, Player};
use crate::format::Fields;
use crate::{Dice, Error, Instance, Result};

/// The most states of a comparison, beside so many for each of the machine's.
const STATES: (usize, usize) = (100_000, 16);
/// How many random inputs, of at most what length, decide which algorithm is nearest.
const SAMPLE: (u64, usize) = (400, 100);

#[derive(Default)]
pub struct Kin {
    pub matches: Vec<&'static str>,
    /// Those that have too many states to compare.
    pub undecided: Vec<&'static str>,
    /// The others, each with a shortest input on whose last request it differs from the machine.
    pub others: Vec<(Player, Input)>,
}

impl Kin {
    /// Compares `machine`, which has so many `states`, with each deterministic algorithm that takes no parameters.
    pub fn of(entry: &Entry, machine: &Player, states: usize, setting: &Input) -> Result<Kin> {
        let (problem, mut kin) = (setting.erased().problem, Kin::default());
        for algorithm in
            entry.algorithms().into_iter().filter(|algorithm| algorithm.listed.parameters.is_empty())
        {
            let player = (algorithm.player)(&Fields::default())?;
            if !matches!(player.is_randomized(setting), Ok(false)) {
                continue;
            }
            let arena = Pair([machine.erased(), player.erased()]).arena(&problem)?;
            match sameness::everywhere(&arena, STATES.0 + STATES.1 * states) {
                Ok(Sameness::Holds(_)) => kin.matches.push(player.name()),
                Ok(Sameness::Broken(requests)) => {
                    kin.others.push((player, setting.retyped(&Instance::finite(&problem, requests))));
                }
                Err(Error::Limit(_)) if Halt::check().is_ok() => kin.undecided.push(player.name()),
                Err(error) => return Err(error),
            }
        }
        Ok(kin)
    }

    /// If there is no match, the one of the others that agrees with `machine` on the greatest share of some random
    /// requests, and that share.
    pub fn nearest(&self, machine: &Player) -> Result<Option<(&(Player, Input), f64)>> {
        let mut nearest = None;
        for other in self.others.iter().filter(|_| self.matches.is_empty()) {
            let share = agreement(&Pair([machine.erased(), other.0.erased()]), &other.1.erased().problem)?;
            if nearest.is_none_or(|(_, best)| share > best) {
                nearest = Some((other, share));
            }
        }
        Ok(nearest)
    }
}

fn agreement(Pair([machine, other]): &Pair, problem: &AnyProblem) -> Result<f64> {
    let (mutator, mut dice) = (Mutator::new(problem, SAMPLE.1), Dice::seeded(0));
    let (mut alike, mut all) = (0u32, 0u32);
    for number in 0..SAMPLE.0 {
        let (mut one, mut other) = (machine.start(problem)?, other.start(problem)?);
        for request in mutator.sequence(&mut candidate_rng(0, number)) {
            alike += u32::from(
                one.serve(problem, &request, &mut dice)?.1 == other.serve(problem, &request, &mut dice)?.1,
            );
            all += 1;
        }
    }
    Ok(f64::from(alike) / f64::from(all))
}
