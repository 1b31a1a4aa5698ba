//! What a hunt is after: an algorithm, the parameters and the claim. `hunt` and `check --config` share it.

use std::time::{Duration, Instant};

use advsearch_adversaries::first_setting;
use serde_json::{Map, Value};

use super::input::Input;
use super::page::Story;
use super::signals::interruptible;
use crate::catalogue::{self, Catalogued, NamedAlgorithm};
use crate::exec::Program;
use crate::format::Names;
use crate::stored::witness_file::Subject;
use crate::{Bound, Contender, Domain, Error, Instance, Result, Search, Verdict, Witness};

/// How long after the time of a search all else that belongs to it must end.
const OVERTIME: Duration = Duration::from_millis(1900);

/// When all that belongs to `search` must end, if it begins now.
pub fn last_moment(search: &Search) -> Option<Instant> {
    Instant::now().checked_add(search.time?.checked_add(OVERTIME)?)
}

pub struct Quarry<P: Catalogued> {
    pub algorithm: NamedAlgorithm<P>,
    /// The algorithm within the claim's hypothesis.
    pub contender: Contender<P>,
    /// The parameters, and the first input to try.
    pub start: Instance<P>,
    pub claim: Option<Bound>,
    pub subject: Subject,
    pub program: Option<Program>,
}

impl<P: Catalogued> Quarry<P> {
    /// With no `claim`, that of the catalogue is used if there is one.
    pub fn new(
        input: &mut Input,
        name: &str,
        construction: Option<&str>,
        claim: Option<&str>,
    ) -> Result<Self> {
        let construction = construction
            .map(|start| catalogue::construction::<P>(start.rsplit('/').next().unwrap_or(start)))
            .transpose()?;
        let extra = construction.as_ref().map_or(&[][..], |construction| construction.parameters);
        let (algorithm, contender) = input.algorithm::<P>(name, extra, construction.is_none())?;
        let (start, open) = match construction {
            Some(construction) => {
                let fields = if input.program.is_some() {
                    input.fields.clone()
                } else {
                    input.fields.or(&[("algorithm", name)])
                };
                (construction.build(&fields)?, Domain::default())
            }
            None if input.has_requests::<P>() => (input.instance()?.0, Domain::default()),
            None => {
                let (problem, open) = P::open(&input.fields).map_err(|error| input.in_fields(error))?;
                (Instance::finite(&problem, Vec::new()), open)
            }
        };
        let contender = contender.within(open);
        let (claim, contender) = match claim {
            Some(text) => {
                let mut variables = start.problem.variables();
                variables.retain(|(name, _)| !contender.domain().varies(name));
                (Some(Bound::parse(text, &variables).map_err(|error| error.at("--claim"))?), contender)
            }
            None => known_claim(&algorithm, &start, contender),
        };
        let subject = Subject::new(&algorithm, &input.fields);
        Ok(Quarry { algorithm, contender, start, claim, subject, program: input.program.clone() })
    }

    pub fn is_strict(&self) -> bool {
        self.contender.is_judged_strictly(&self.start.problem)
    }

    /// The file for a worst input.
    pub fn witness(&self, worst: &Witness<P>, verdict: Verdict) -> Map<String, Value> {
        self.subject.witness(
            worst,
            &self.contender,
            self.claim.as_ref().filter(|_| verdict == Verdict::Refuted),
        )
    }

    pub fn story(&self, input: &Instance<P>) -> Result<Story> {
        let claim = self.claim.as_ref().map(|claim| claim.read_as(self.is_strict()));
        Story::of((&self.algorithm, &self.contender), input, &Names::default(), claim.as_ref())
    }

    /// `error`, with what the program wrote to standard error on `input`, as far as it gets by `deadline`.
    pub fn explain(&self, error: Error, input: &Instance<P>, deadline: Option<Instant>) -> Error {
        match &self.program {
            Some(program) => interruptible().until(deadline, || program.explain(error, Some(input))),
            None => error,
        }
    }
}

/// The catalogue's bound, and the algorithm within that bound's hypothesis.
fn known_claim<P: Catalogued>(
    algorithm: &NamedAlgorithm<P>,
    start: &Instance<P>,
    contender: Contender<P>,
) -> (Option<Bound>, Contender<P>) {
    let bound = algorithm.bound;
    let hypothesis = (algorithm.hypothesis)().assuming(move |problem| bound(problem).is_some());
    let assumed = contender.clone().within(hypothesis.clone());
    match first_setting(assumed.domain(), &start.problem) {
        Ok(problem) if hypothesis.contains(&Instance { problem: problem.clone(), ..start.clone() }) => {
            let claim = bound(&problem);
            (
                claim.clone(),
                assumed.within(Domain::default().assuming(move |problem| bound(problem) == claim)),
            )
        }
        _ => (None, contender),
    }
}
