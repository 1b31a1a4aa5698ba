//! One size, with its claim and with what a potential is a function of there.

use std::rc::Rc;

use advsearch_model::format::expression::{Expression, Vocabulary};

use super::ground::{Check, Formula, Ground, Proof};
use super::job::{AtSize, Role};
use super::positions::Positions;
use super::subject::{Basis, Context, Subject};
use super::work::Work;
use crate::entry::CachedPage;
use crate::judge::{Certified, Evidence, Ruling, judge};
use crate::{Bound, Error, Num, Result, Verdict, counted, quote};

const MAX_FORMULA: usize = 10_000;

pub(super) struct Stage {
    pub subject: Rc<Subject>,
    pub claim: Bound,
    pub role: Role,
    pub ground: Box<dyn Ground>,
}

impl Stage {
    pub fn new(
        context: &Context,
        subject: Rc<Subject>,
        claim: Bound,
        role: Role,
        basis: Basis,
    ) -> Result<Stage> {
        let ground: Box<dyn Ground> = match subject.work_functions.clone() {
            Some(functions) => Box::new(Work::new(
                &subject.setting,
                functions,
                &claim,
                context.job,
                subject.max_states(basis),
            )?),
            None => Box::new(Positions::new(&subject, &claim, context.job, basis)?),
        };
        let stage = Stage { subject, claim, role, ground };
        stage.check_names().map(|()| stage)
    }

    fn names(&self) -> Vec<String> {
        let variables = self.subject.variables.iter().map(|(name, _)| name.clone());
        variables.chain(self.ground.features().into_iter().map(|(name, _)| name)).collect()
    }

    fn attributes(&self) -> &'static [&'static str] {
        if self.ground.has_pages() { CachedPage::ATTRIBUTES } else { &[] }
    }

    /// Refuses a feature that a formula could not name.
    fn check_names(&self) -> Result<()> {
        let names = self.names();
        let reserved: &[&str] =
            if self.ground.has_pages() { &["H", "sum", "min", "max", "if", "and", "not"] } else { &["H"] };
        for (index, name) in names.iter().enumerate().skip(self.subject.variables.len()) {
            let is_word = name.starts_with(|first: char| first.is_alphabetic() || first == '_')
                && name.chars().all(|letter| letter.is_alphanumeric() || letter == '_');
            if !is_word {
                return Err(Error::input(format!(
                    "the feature {} needs a name that is one word",
                    quote(name)
                )));
            }
            if names[..index].contains(name)
                || [reserved, self.attributes()].concat().contains(&name.as_str())
            {
                return Err(Error::input(format!("the feature name {} is already taken", quote(name))));
            }
        }
        Ok(())
    }

    pub fn read(&self, text: &str) -> Result<Formula> {
        if text.len() > MAX_FORMULA {
            return Err(Error::input(format!("the formula is longer than {MAX_FORMULA} characters")));
        }
        let vocabulary = Vocabulary { names: &self.names(), attributes: self.attributes(), has_opt: false };
        let expression = Expression::parse(text, vocabulary)
            .map_err(|error| error.at(format!("formula {}", quote(text))))?;
        Ok(Formula {
            expression,
            variables: self.subject.variables.iter().map(|(_, value)| value.clone()).collect(),
        })
    }

    pub fn check(&self, context: &Context, formula: &str) -> Result<Check> {
        context.watch.say(self.subject.size.at("checking"));
        let check = self.ground.check(self.read(formula)?)?;
        if let Check::Holds(proof) = &check {
            self.subject.vet(proof.states)?;
        }
        Ok(check)
    }

    /// This size's part of the result, where the verifier has accepted the formula.
    pub fn proved(&self, Proof { states, additive, .. }: &Proof) -> AtSize {
        let mut scope = format!("by checking all steps from {}", counted(*states as u64, self.ground.noun()));
        if let Some((shown, claimed)) = additive.as_ref().zip(self.claim.additive.as_ref())
            && shown > claimed
        {
            scope = format!("the formula shows the ratio, but with the constant {shown} and not {claimed}");
        }
        let upper = Some(Bound { ratio: self.claim.ratio.clone(), additive: additive.clone() });
        let certified = Certified { lower: Num::ZERO.into(), upper, claimed_lower: Num::ZERO.into(), scope };
        let ruling = judge(Some(&self.claim), Evidence::Certificate(&certified));
        AtSize { proof: Some((*states, additive.clone())), ..self.ruled(ruling.verdict, ruling.scope) }
    }

    /// The same where it has not.
    pub fn ruled(&self, verdict: Verdict, scope: String) -> AtSize {
        let (size, ratio) = (self.subject.size.clone(), self.claim.ratio.clone());
        AtSize { size, role: self.role, ratio, ruling: Ruling::new(verdict, scope), proof: None }
    }
}
