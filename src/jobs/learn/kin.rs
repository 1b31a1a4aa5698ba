//! Which of the catalogue's algorithms a machine equals, or is nearest to.

use advsearch_adversaries::{Mutator, candidate_rng};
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
    /// Of the others, the one that agrees most often, if there is no match.
    pub nearest: Option<Nearest>,
}

pub struct Nearest {
    pub player: Player,
    /// On what share of some random requests it pays as the machine does.
    pub agreement: f64,
    /// A shortest input on whose last request it does not.
    pub input: Input,
}

/// Compares `machine`, which has so many `states`, with each deterministic algorithm that takes no parameters.
pub fn find(entry: &Entry, machine: &Player, states: usize, setting: &Input) -> Result<Kin> {
    let (problem, mut kin) = (setting.erased().problem, Kin::default());
    for algorithm in
        (entry.algorithms)().into_iter().filter(|algorithm| algorithm.listed.parameters.is_empty())
    {
        let player = (algorithm.player)(&Fields::default())?;
        if !matches!(player.is_randomized(setting), Ok(false)) {
            continue;
        }
        let pair = Pair([machine.erased(), player.erased()]);
        match sameness::everywhere(&pair.arena(&problem)?, STATES.0 + STATES.1 * states) {
            Ok(Sameness::Holds(_)) => kin.matches.push(player.name()),
            Ok(Sameness::Broken(requests)) => {
                let agreement = agreement(&pair, &problem)?;
                if kin.nearest.as_ref().is_none_or(|nearest| agreement > nearest.agreement) {
                    let input = setting.retyped(&Instance::finite(&problem, requests));
                    kin.nearest = Some(Nearest { player, agreement, input });
                }
            }
            Err(Error::Limit(_)) => kin.undecided.push(player.name()),
            Err(error) => return Err(error),
        }
    }
    kin.nearest.take_if(|_| !kin.matches.is_empty());
    Ok(kin)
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
