//! What a user's program must pass before a proof may rest on its states.

use advsearch_adversaries::erased::check_contract;
use advsearch_adversaries::{Mutator, candidate_rng};
use advsearch_model::is_erratic;

use crate::erased::{Asked, EXEC, Entry, Input, Player};
use crate::exec::Program;
use crate::format::Fields;
use crate::{Dice, Error, Instance, Result};

/// How many random sequences make the trial input, and the most requests in each.
const TRIAL: (u64, usize) = (8, 32);
const TRIAL_RUNS: u64 = 4;

/// `program` as a player, whose reports of its state are either `trusted` or ignored.
pub fn player(entry: &Entry, program: &Program, trusted: bool) -> Result<Player> {
    ((entry.entrant)(EXEC, Some(program), trusted)?.player)(&Fields::default())
}

/// Refuses a program that is random, that reports no state, or whose states are seen to leave something out.
pub fn vet(entry: &Entry, program: &Program, setting: &Input, asked: &Asked) -> Result<()> {
    let (problem, (sequences, length)) = (setting.erased().problem, TRIAL);
    let mutator = Mutator::new(&problem, length);
    let requests = (0..sequences).flat_map(|index| mutator.sequence(&mut candidate_rng(0, index)));
    let trial = Instance::finite(&problem, requests.collect());
    if is_erratic(&trial, &player(entry, program, false)?.erased(), TRIAL_RUNS)? {
        return Err(Error::Limit(
            "the program answers the same input in different ways; `hunt` samples such a one".into(),
        ));
    }
    let mut run = player(entry, program, true)?.erased().start(&problem)?;
    if let Some(request) = trial.requests.first() {
        run.serve(&problem, request, &mut Dice::seeded(0))?;
    }
    run.identity(&problem)
        .map_err(|_| Error::Limit("`ratio` needs a \"state\" in every reply; `hunt` does without".into()))?;
    check_contract(&problem, &asked.question())
}
