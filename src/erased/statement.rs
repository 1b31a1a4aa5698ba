//! A claim of any problem.

use super::input::{Input, erase, typed};
use crate::claim_tests::hunter::{self, Hunter};
use crate::claim_tests::{self, Effort};
use crate::entry::Catalogued;
use crate::judge::Ruling;
use crate::{Claim, Expected, Finding, Result, Watch};

pub trait Statement: Send + Sync {
    fn id(&self) -> &'static str;
    /// The claim in a sentence.
    fn words(&self) -> &'static str;
    fn expected(&self) -> Expected;
    /// Runs its test, or else its sabotaged twin. A refutation may come with the input that is to blame.
    fn run(&self, sabotage: bool, effort: Effort, watch: &Watch) -> Result<(Ruling, Option<Input>)>;
    /// What its test says about one saved input.
    fn replay(&self, input: &Input) -> Result<Finding>;
}

impl<P: Catalogued> Statement for Claim<P> {
    fn id(&self) -> &'static str {
        self.id
    }

    fn words(&self) -> &'static str {
        self.statement
    }

    fn expected(&self) -> Expected {
        self.expected
    }

    fn run(&self, sabotage: bool, effort: Effort, watch: &Watch) -> Result<(Ruling, Option<Input>)> {
        let test = if sabotage { &self.sabotage } else { &self.test };
        let hunter = const {
            if P::FOR_COMMANDS.shares_engines { hunter::shared::<P> as Hunter<P> } else { hunter::own }
        };
        let checked = claim_tests::run_with(test, hunter, effort, watch)?;
        Ok((Ruling::new(checked.verdict, checked.scope), checked.witness.map(erase)))
    }

    fn replay(&self, input: &Input) -> Result<Finding> {
        claim_tests::replay(&self.test, &typed(input).instance())
    }
}
