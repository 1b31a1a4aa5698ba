//! Exact ratios over all request sequences. Every answer is a certificate that the verifier has accepted.

mod bound;
mod cycle_ratio;
mod explore;
mod game;
mod graph;
mod grid;
mod lift;
mod limits;
mod mdp;
mod method;
mod randomized;
#[cfg(test)]
mod tests;
mod yao;

use std::cell::Cell;
use std::sync::Arc;
use std::time::Duration;

use advsearch_model::product::Product;
use advsearch_model::{
    Adversary, Arena, Basis, Error, Halt, Instance, Num, Problem, Question, Ratio, Result, Verdict, Watch,
    counted, measure,
};
use advsearch_proofs::certificate::{Attack, Certificate, Grid, Lower, Rejection, Upper};
use advsearch_proofs::judge::{Certified, Evidence, Ruling, judge};

pub use self::bound::{Proof, prove_bound};
pub use self::cycle_ratio::max_cycle_ratio;
use self::explore::{Explored, explore};
use self::graph::Values;
pub use self::graph::{Graph, Label};
pub use self::grid::Positions;
pub use self::limits::Limits;
pub use self::randomized::best_randomized;
use crate::{Search, check_contract, hunt, shrink};

/// How long solving, and then verifying, each go on after an interrupt, to make what they can of the states so far.
const GRACE: Duration = Duration::from_millis(700);
/// How many sweeps a solver may make over a listing that was cut short: the first number, or else as many as visit
/// the second number of arcs.
const SWEEPS_WHEN_CUT: (usize, usize) = (200, 30_000_000);

/// An exact ratio, or bounds on it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Answer<P: Problem> {
    /// `Proved` if the bounds meet, and otherwise `Inconclusive`.
    pub verdict: Verdict,
    /// What the verdict covers, or what stood in the way.
    pub scope: String,
    /// The bounds with their evidence, which has been verified.
    pub certificate: Certificate<P>,
    /// How many states were listed.
    pub states: usize,
    /// The potential, if [`Limits::grid_from`] has let it take the place of the certificate's rows.
    #[doc(hidden)]
    pub grid: Option<Arc<Grid>>,
}

/// What a solver has found, before the verifier has seen it.
struct Solved<P: Problem> {
    certificate: Certificate<P>,
    states: usize,
    /// The limit that cut the work short, if one did.
    cut: Option<String>,
    /// The potential, if the certificate has no rows for it.
    grid: Option<(Product<P>, Grid)>,
}

impl<P: Problem> Solved<P> {
    fn is_exact(&self) -> bool {
        self.certificate.ratio_lower() == self.certificate.ratio_upper()
    }
}

impl<P: Problem> Answer<P> {
    /// Bounds that were found with no states listed.
    #[doc(hidden)]
    pub fn inconclusive(scope: String, certificate: Certificate<P>) -> Self {
        Answer { verdict: Verdict::Inconclusive, scope, certificate, states: 0, grid: None }
    }
}

/// Answers `question` exactly. At a limit the answer is inconclusive, with the best lower bound so far.
pub fn solve<P: Problem>(
    problem: &P,
    question: &Question<P>,
    limits: &Limits,
    watch: &Watch,
) -> Result<Answer<P>> {
    let question = &simplest(problem, question)?;
    let found = Arena::new(problem, question, limits.symmetry).and_then(|arena| {
        if arena.is_symmetric() {
            watch.until(None, || check_contract(&arena))?;
        }
        method::find(&arena, limits, watch)
    });
    let mut solved = match found {
        Err(Error::Limit(why)) => {
            let certificate = Certificate { symmetric: false, upper: None, lower: None };
            Solved { certificate, states: 0, cut: Some(why), grid: None }
        }
        other => other?,
    };
    if let Question::Ratio(contender, _) = question
        && !solved.is_exact()
    {
        let certificate = &mut solved.certificate;
        watch.say("searching for a lower bound".into());
        let search = Search { time: Some(Duration::from_secs(5)), ..Search::of(30_000) };
        let found = hunt(&Instance::finite(problem, Vec::new()), contender, None, &search, watch);
        let binding = found.ok().and_then(|found| found.worst).filter(|worst| {
            worst.costs.basis == Basis::Exact && (worst.costs.per_turn || problem.is_strict())
        });
        if let Some(worst) = binding
            .filter(|worst| worst.costs.alg.is_positive() && worst.costs.ratio() > certificate.ratio_lower())
        {
            certificate.lower =
                Some(Lower { ratio: worst.costs.ratio(), attack: Attack::Input(worst.instance) });
        }
    }
    watch.say("verifying".into());
    watch.with_grace(GRACE, || conclude(problem, question, solved))
}

/// Against a deterministic algorithm the three adversaries are one. The offline one is kept if it is asked for, since
/// it has far fewer states where the algorithm itself follows the work function.
fn simplest<P: Problem>(problem: &P, question: &Question<P>) -> Result<Question<P>> {
    Ok(match question {
        Question::Ratio(contender, Adversary::AdaptiveOnline)
            if !contender.start(problem)?.algorithm().is_randomized() =>
        {
            Question::Ratio(contender.clone(), Adversary::Oblivious)
        }
        other => other.clone(),
    })
}

/// Whether a solver should give up, which it asks once a sweep.
///
/// Sweeps can be as many as a cost is large, and a listing that was cut short can only give a bound.
fn patience(explored: &Explored) -> impl Fn() -> bool {
    let (least, arcs) = SWEEPS_WHEN_CUT;
    let allowed = explored.cut.as_ref().map(|_| least.max(arcs / explored.graph.size().max(1)));
    let sweeps = Cell::new(0);
    move || {
        sweeps.set(sweeps.get() + 1);
        Halt::check().is_err() || allowed.is_some_and(|allowed| sweeps.get() > allowed)
    }
}

fn certify<P: Problem>(arena: &Arena<P>, explored: &Explored) -> Result<Certificate<P>> {
    let (graph, stopped) = (&explored.graph, patience(explored));
    let (ratio, potential, attack) = if arena.is_adaptive() {
        let bounds = if arena.is_game() { game::solve(graph, &stopped) } else { mdp::solve(graph, &stopped) };
        let attack = (!bounds.credits.is_empty()).then(|| Attack::Strategy(explored.rows(bounds.credits)));
        (bounds.ratio, bounds.potential, attack)
    } else {
        let cycles = cycle_ratio::solve(graph, Num::ZERO, &stopped);
        let input =
            (!cycles.cycle.is_empty()).then(|| explored.cyclic_input(arena, &cycles.cycle)).transpose()?;
        let attack = input.map(|input| Attack::Input(tidy(arena.question(), input, &cycles.ratio)));
        (cycles.ratio, cycles.settled.map(cycle_ratio::Settled::values), attack)
    };
    let upper = match (&ratio, potential) {
        (Ratio::Finite(ratio), Some(potential)) if explored.cut.is_none() => {
            Some(upper(explored, ratio, potential))
        }
        _ => None,
    };
    Ok(Certificate {
        symmetric: arena.is_symmetric(),
        upper,
        lower: attack.map(|attack| Lower { ratio, attack }),
    })
}

fn upper(explored: &Explored, ratio: &Num, potential: Values) -> Upper {
    let potential = explored.rows(potential);
    let additive = potential[0].value.clone().unwrap_or_default();
    Upper { ratio: ratio.clone(), additive, potential, rule: None }
}

/// A shorter input that forces as much.
fn tidy<P: Problem>(question: &Question<P>, input: Instance<P>, ratio: &Ratio) -> Instance<P> {
    let Question::Ratio(contender, _) = question else { return input };
    let mut work = 0;
    shrink(input, |candidate| {
        work += 20 + candidate.size();
        let forces = || {
            measure(candidate, contender, 1 << 20)
                .is_ok_and(|costs| costs.alg.is_positive() && costs.ratio() >= *ratio)
        };
        (work < 20_000 && Halt::check().is_ok()).then(forces)
    })
}

/// Has the verifier judge what was `solved`. If its bounds do not meet, the scope says what cut the work short.
///
/// A bound that the verifier cannot finish with is left out, and the other one still stands.
fn conclude<P: Problem>(problem: &P, question: &Question<P>, solved: Solved<P>) -> Result<Answer<P>> {
    let Solved { certificate: Certificate { symmetric, upper, lower }, states, cut, grid } = solved;
    let mut obstacle = cut.unwrap_or_else(|| "the solver was stopped".into());
    let mut verified = |part: Certificate<P>| {
        let side = if part.upper.is_some() { "an upper" } else { "a lower" };
        let checked = match (&part.upper, &grid) {
            (Some(upper), Some((product, grid))) => grid.check(product, upper),
            _ => part.verify(problem, question),
        };
        match accepted(checked) {
            Ok(()) => Ok(Some(part)),
            Err(Error::Limit(why)) => {
                obstacle = format!("{side} bound is left out, since it could not be verified: {why}");
                Ok(None)
            }
            Err(error) => Err(error),
        }
    };
    let lower = verified(Certificate { symmetric, upper: None, lower })?.and_then(|part| part.lower);
    let upper = verified(Certificate { symmetric, upper, lower: None })?.and_then(|part| part.upper);
    let certificate = Certificate { symmetric, upper, lower };
    let assumed =
        if symmetric { ", up to renaming (this assumes that names make no difference)" } else { "" };
    let proof = match certificate.upper {
        Some(_) => {
            format!(
                "for every request sequence, by a verified certificate over {}{assumed}",
                counted(states as u64, "state")
            )
        }
        None => "no ratio holds, by an attack that the verifier has replayed".into(),
    };
    let Ruling { verdict, scope } =
        judge(None, Evidence::Answer(&Certified::by(&certificate, obstacle), &proof));
    let grid = grid.filter(|_| certificate.upper.is_some()).map(|(_, grid)| Arc::new(grid));
    Ok(Answer { verdict, scope, certificate, states, grid })
}

fn accepted(checked: Result<(), Rejection>) -> Result<()> {
    checked.map_err(|rejection| match rejection {
        Rejection::Invalid(cause) => {
            Error::Inconsistent(format!("the verifier rejects the solver's certificate: {cause}"))
        }
        Rejection::Unchecked(error) => error,
    })
}
