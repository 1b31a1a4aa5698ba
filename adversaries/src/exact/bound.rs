//! Decides a claimed bound, additive constant included, over all request sequences.

use advsearch_model::{
    Adversary, Arena, Bound, Contender, Error, Instance, Num, Problem, Question, Result, Verdict, Watch,
};
use advsearch_proofs::certificate::Certificate;
use advsearch_proofs::judge::{Certified, Evidence, judge};

use super::{Limits, accepted, cycle_ratio, explore, tidy, upper};
use crate::check_contract;

/// Whether a bound holds.
#[derive(Clone, Debug)]
pub enum Proof<P: Problem> {
    /// It does, by a verified certificate over so many states.
    Holds(usize),
    /// This input breaks it.
    Broken(Instance<P>),
}

/// Proves or refutes `bound` against the oblivious adversary. Past the limits it returns [`Error::Limit`].
pub fn prove_bound<P: Problem>(
    problem: &P,
    contender: &Contender<P>,
    bound: &Bound,
    limits: &Limits,
    watch: &Watch,
) -> Result<Proof<P>> {
    watch.until(None, || decide(problem, contender, bound, limits, watch))
}

fn decide<P: Problem>(
    problem: &P,
    contender: &Contender<P>,
    bound: &Bound,
    limits: &Limits,
    watch: &Watch,
) -> Result<Proof<P>> {
    let plain = |additive: &Num| additive.is_zero() || additive.is_positive() && !problem.is_strict();
    if !contender.is_online()
        || !contender.domain().knobs().is_empty()
        || bound.ratio.is_negative()
        || !bound.additive.as_ref().is_none_or(plain)
    {
        return Err(Error::Limit("no certificate covers a bound of this form".into()));
    }
    let question = Question::Ratio(contender.clone(), Adversary::Oblivious);
    let arena = Arena::new(problem, &question, limits.symmetry)?;
    if arena.is_symmetric() {
        check_contract(&arena)?;
    }
    let explored = explore(&arena, limits, watch)?;
    let cycles = cycle_ratio::solve(&explored.graph, bound.ratio.clone(), &|| watch.is_interrupted());
    if !cycles.cycle.is_empty() {
        return Ok(Proof::Broken(tidy(
            &question,
            explored.cyclic_input(&arena, &cycles.cycle)?,
            &cycles.ratio,
        )));
    }
    let settled = cycles.settled.ok_or_else(|| Error::Limit("interrupted".into()))?;
    if bound.additive.as_ref().is_some_and(|additive| settled.potential[0] > *additive) {
        let path: Vec<_> =
            std::iter::successors(settled.policy[0], |edge| settled.policy[edge.target as usize]).collect();
        return Ok(Proof::Broken(explored.input(&arena, &path)?));
    }
    if let Some(why) = &explored.cut {
        return Err(Error::Limit(why.clone()));
    }
    let upper = Some(upper(&explored, &bound.ratio, settled.values()));
    let certificate = Certificate { symmetric: arena.is_symmetric(), upper, lower: None };
    accepted(certificate.verify(problem, &question))?;
    match judge(Some(bound), Evidence::Certificate(&Certified::by(&certificate, String::new()))).verdict {
        Verdict::Proved => Ok(Proof::Holds(explored.graph.states())),
        _ => Err(Error::Inconsistent("the solver's certificate does not show the bound".into())),
    }
}
