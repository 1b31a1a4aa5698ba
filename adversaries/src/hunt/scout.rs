//! The ordinary hunt on the lowest rung of a ladder, and whether the attacks at the top live up to what it finds.

use std::time::Instant;

use advsearch_model::{Instance, Problem, Ratio, Watch};
use rand::Rng;

use super::hunter::Hunter;
use super::ladder::{Level, Rung, SMALL};
use super::trial::Trial;
use super::{Failure, Search};
use crate::attack::lift;

/// The tries of the first hunt on the lowest rung. There is another, twice as long, each time that the sweeps double.
const SCOUTING: u64 = 1500;
/// In how many ways the input that it finds is read as an attack.
const READINGS: usize = 32;
/// No such hunt takes more than this share of all the tries.
const SCOUTING_SHARE: u64 = 4;
/// How much worse than every attack an input on the lowest rung must be, to throw doubt on a pass.
const UNCARRIED: f64 = 1.1;

impl<P: Problem> Hunter<'_, P> {
    /// The lowest rung that works, if it is small enough for a search of inputs.
    fn scouted_rung(&self) -> Option<usize> {
        let rung = self.tally.ladder.as_ref()?.rungs.iter().position(|rung| !rung.is_broken)?;
        (self.stages[rung].size() <= SMALL).then_some(rung)
    }

    /// Hunts on the lowest rung, and tries the worst input there as attacks.
    pub(super) fn scout(&mut self, sweeps: u64) -> Result<(), Failure<P>> {
        while let Some(rung) = self.scouted_rung().filter(|&rung| self.ladder().rungs[rung].kept.is_empty()) {
            self.try_on(rung, self.inventor(rung).basic())?;
            if !self.ladder().rungs[rung].is_broken {
                break;
            }
        }
        let Some(rung) = self.scouted_rung() else { return Ok(()) };
        let (mut rng, left) = (self.next_rng(), self.search.evals.saturating_sub(self.tally.evals));
        let evals = (SCOUTING * (sweeps + 1)).min(self.search.evals / SCOUTING_SHARE).min(left);
        let search = Search { seed: rng.random(), ..Search::of(evals) };
        let (stage, quiet) = (&self.stages[rung], (&Watch::default(), Instant::now()));
        let Ok(scout) = Hunter::new(&stage.problem, self.contender, None, &search, quiet, None) else {
            return Ok(());
        };
        let (spent, worst) = scout.scout_alone(self.tally.sampled);
        let attacks = worst.as_ref().map_or(Vec::new(), |(input, _)| lift(input, stage, READINGS, &mut rng));
        self.spend(spent.min(evals));
        if let Some((_, ratio)) = worst {
            self.ladder().scouted = self.ladder().scouted.max(Level::of(&ratio));
        }
        // Readings that agree at this size differ at the next, so that is where they are told apart.
        self.try_on(rung, attacks.iter().take(2).cloned().collect())?;
        self.try_on(rung + 1, attacks)
    }

    /// All of a hunt for another one: how many inputs it tried, and the worst with its ratio, if that is a lasting one.
    fn scout_alone(mut self, sampled: bool) -> (u64, Option<(Instance<P>, Ratio)>) {
        (self.is_scout, self.tally.sampled) = (true, sampled);
        let worst = self.run().ok().and(self.worst.take()).filter(|worst| worst.severity.binding);
        let worst = worst.map(|worst| self.shrink_worst(&worst).unwrap_or(worst));
        (self.tally.evals, worst.map(|worst| (worst.instance, worst.severity.ratio)))
    }

    /// Notes how bad one of the best attacks at the top is on the lowest rung too.
    pub(super) fn note_carried(&mut self, trial: &Trial<P>) {
        let is_news = trial.merit.level >= self.ladder().best_at_the_top() && !self.has_few_tries();
        let Some(rung) = self.scouted_rung().filter(|_| is_news) else { return };
        match self.ground(rung, Level::HIGHEST).try_attack(&trial.attack) {
            Ok(Some(small)) => {
                self.ladder().carried = self.ladder().carried.max(small.merit.level.min(trial.merit.level))
            }
            Ok(None) => {}
            Err(_) => self.ladder().rungs[rung] = Rung::BROKEN,
        }
    }

    /// Why a pass would not be earned: a small input is worse than every attack, by a factor that would break the claim.
    pub(super) fn uncarried(&self) -> Option<String> {
        let (ladder, claim) = (self.tally.ladder.as_ref()?, self.inspector.claim.as_ref()?);
        let (scouted, size) = (ladder.scouted.value(), self.stages[self.scouted_rung()?].size());
        let gap = scouted / ladder.carried.value().max(1.0);
        let expected = gap * ladder.best_at_the_top().value().max(1.0);
        (!self.tally.sampled && gap > UNCARRIED && expected > claim.ratio.to_f64()).then(|| {
            let ratio = (scouted * 100.0).round() / 100.0;
            format!(
                "at size {size} an input has the ratio {ratio}, and no pattern was found that scales it up"
            )
        })
    }
}
