//! One problem that stands for all, so that an engine is compiled once and not once for each problem.
//!
//! [`AnyProblem`] only passes each question on to the problem that it holds. Its values compare, hash and print as
//! the typed ones do, so an engine gives the same answers and the same messages for both.

mod algorithm;
mod names;
mod problem;
mod value;

pub use self::algorithm::{contender, typed_contender, typed_run};
pub use self::problem::AnyProblem;
pub use self::value::{AnyMove, AnyValue};
use crate::{Domain, Instance, Problem, Question};

/// `input` as one of [`AnyProblem`].
pub fn instance<P: Problem>(input: &Instance<P>) -> Instance<AnyProblem> {
    Instance {
        problem: AnyProblem::new(&input.problem),
        requests: value::erase_all(&input.requests),
        cycle: value::erase_all(&input.cycle),
    }
}

/// The reverse of [`instance`]. The input must be one of `P`.
pub fn typed_instance<P: Problem>(input: &Instance<AnyProblem>) -> Instance<P> {
    Instance {
        problem: input.problem.typed::<P>().clone(),
        requests: value::typed_all(&input.requests),
        cycle: value::typed_all(&input.cycle),
    }
}

/// `question` about [`AnyProblem`].
pub fn question<P: Problem>(question: &Question<P>) -> Question<AnyProblem> {
    match question {
        Question::Ratio(algorithm, adversary) => Question::Ratio(contender(algorithm), *adversary),
        Question::Relative(first, second) => Question::Relative(contender(first), contender(second)),
        Question::Best => Question::Best,
        Question::BestOn(chain) => Question::BestOn(chain.clone()),
    }
}

/// `domain` over [`AnyProblem`].
pub fn domain<P: Problem>(domain: &Domain<P>) -> Domain<AnyProblem> {
    let (for_parameters, for_requests) = (domain.clone(), domain.clone());
    let mut erased =
        Domain::default().assuming(move |problem: &AnyProblem| for_parameters.admits(problem.typed()));
    for knob in domain.knobs() {
        let (reader, writer) = (knob.clone(), knob.clone());
        let get = move |problem: &AnyProblem| reader.get(problem.typed());
        let set = move |problem: &mut AnyProblem, value| {
            let mut changed = problem.typed::<P>().clone();
            writer.set(&mut changed, value);
            *problem = AnyProblem::new(&changed);
        };
        erased = erased.varying(knob.name, knob.range.clone(), get, set);
    }
    if !domain.restricts_requests() {
        return erased;
    }
    erased.fitting(move |input| {
        let mut typed = typed_instance(input);
        for_requests.fit(&mut typed);
        *input = instance(&typed);
    })
}

/// What `domain` varies, as a domain over `P`.
fn typed_knobs<P: Problem>(domain: &Domain<AnyProblem>) -> Domain<P> {
    let mut typed = Domain::default();
    for knob in domain.knobs() {
        let (reader, writer) = (knob.clone(), knob.clone());
        let get = move |problem: &P| reader.get(&AnyProblem::new(problem));
        let set = move |problem: &mut P, value| {
            let mut changed = AnyProblem::new(problem);
            writer.set(&mut changed, value);
            *problem = changed.typed::<P>().clone();
        };
        typed = typed.varying(knob.name, knob.range.clone(), get, set);
    }
    typed
}
