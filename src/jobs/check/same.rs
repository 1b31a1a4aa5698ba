//! Runs the `same_as` of a config's claim: replay the saved witnesses, and then compare the two algorithms.

use super::claim::Outcome;
use super::saved::{Saved, Witnesses};
use crate::erased::Failed;
use crate::jobs::diff::duel::{Decided, Duel};
use crate::jobs::program::{Programs, spoken};
use crate::jobs::witness::WitnessFile;
use crate::{Result, Search, Verdict, Watch};

pub struct SameAs<'a> {
    pub duel: Duel,
    pub programs: Programs,
    pub search: Search,
    pub witnesses: Witnesses<'a>,
}

impl SameAs<'_> {
    pub fn run(&self, watch: &Watch) -> Result<Outcome> {
        let [player, rival] = &self.duel.players;
        let differs = |saved: &Saved| {
            !saved.input.is_endless()
                && !matches!(self.duel.pair().difference(&saved.input.erased()), Ok(None))
        };
        let saved = self.witnesses.inputs(player, &self.duel.start)?;
        let first = watch.until(None, || saved.iter().find(|saved| differs(saved)));
        let start = first.map_or(&self.duel.start, |saved| &saved.input);
        let mut outcome = match self.duel.decide(start, self.search.clone(), None, watch) {
            Ok(Decided { ruling, witness, .. }) => {
                Outcome { witness: witness.map(|(_, file, _)| file), ..ruling.into() }
            }
            Err(Failed { error, input: None }) => return Err(self.programs.explained(error)),
            Err(Failed { error, input: Some(input) }) => Outcome {
                witness: Some(WitnessFile::of(player, &input)),
                ..Outcome::failed(self.programs.explained(error))
            },
        };
        let how = if outcome.verdict == Verdict::Refuted { "not the same as" } else { "compared with" };
        outcome.scope = format!("{how} {}: {}", spoken(rival.name()), outcome.scope);
        Ok(self.witnesses.keeping(outcome))
    }
}
