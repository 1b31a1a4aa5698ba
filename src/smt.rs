//! What Z3 adds to any problem that can be written as a formula: a second optimum, and an adversary over real numbers.

use advsearch_model::with_epilogue;
pub use advsearch_proofs::smt::{Formula, Reply, Sample, THEOREMS, Theorem, Z3, literal};

use crate::catalogue::Catalogued;
use crate::{
    BUDGET, Bound, Contender, Costs, Error, Finding, Hunt, Instance, Num, Optimum, Problem, Ratio, Result,
    Side, Stop, Verdict, Watch, Witness, measure, schedule_cost,
};

/// The most requests that are written as a formula.
const MAX_REQUESTS: usize = 400;
const MAX_TERMS: usize = 2_000_000;

/// The most questions about one ratio. They run out only if the worst ratio is approached and never reached.
const MAX_QUESTIONS: u64 = 60;

/// Turns the values of a formula's unknowns into what they stand for.
pub type Decoder<T> = Box<dyn Fn(&[Num]) -> T>;

/// The legal offline schedules of one input.
pub struct Schedules<P: Problem> {
    /// What makes a schedule legal.
    pub formula: Formula,
    /// Its cost, as a term.
    pub cost: String,
    /// Its moves.
    pub decode: Decoder<Vec<P::Move>>,
}

/// All inputs up to a length, each with an algorithm's run and any offline schedule. Scaling an input scales both costs.
pub struct Contest<P: Problem> {
    /// What ties them together.
    pub formula: Formula,
    /// The two costs, as terms.
    pub costs: [String; 2],
    /// Which numbers are unknown, in words.
    pub unknown: &'static str,
    /// The input. After the values it is given the factor by which to scale the real ones.
    pub decode: Decoder<Instance<P>>,
}

/// The whole number that a choice has taken.
pub(crate) fn index(value: &Num) -> usize {
    value.to_usize().unwrap_or(0)
}

/// Refuses a formula with more terms than the product of `factors` allows.
pub(crate) fn check_size(factors: &[usize]) -> Result<()> {
    let terms = factors
        .iter()
        .try_fold(1usize, |terms, &factor| terms.checked_mul(factor))
        .filter(|terms| *terms <= MAX_TERMS);
    terms.map(drop).ok_or_else(|| Error::Limit(format!("the formula would have more than {MAX_TERMS} terms")))
}

/// The optimum by Z3. The referee prices each schedule that it finds, until it shows that none is cheaper.
pub fn optimum<P: Catalogued>(
    z3: &Z3,
    problem: &P,
    requests: &[P::Request],
    watch: &Watch,
) -> Result<Optimum<P::Move>> {
    let requests = with_epilogue(problem, requests);
    if requests.len() > MAX_REQUESTS {
        return Err(Error::Limit(format!("the formula takes at most {MAX_REQUESTS} requests")));
    }
    let Schedules { formula, cost, decode } = problem.schedules(&requests)?;
    let (mut floor, mut best) = (Num::ZERO, None::<Optimum<P::Move>>);
    for halving in [false, true].into_iter().cycle() {
        let limit = best
            .as_ref()
            .map(|best| if halving { (&floor + &best.upper) / Num::from(2) } else { best.upper.clone() });
        let goal = limit.as_ref().map_or("true".into(), |limit| format!("(< {cost} {})", literal(limit)));
        match (z3.check(&formula, &goal, watch)?, limit) {
            (Reply::Sat(values), limit) => {
                let schedule = decode(&values);
                let paid = schedule_cost(problem, Side::Offline, &requests, &schedule);
                match paid.map_err(|cause| {
                    Error::Inconsistent(format!("the referee rejects Z3's schedule: {cause}"))
                })? {
                    paid if limit.is_some_and(|limit| paid >= limit) => {
                        return Err(Error::Inconsistent(format!(
                            "Z3's schedule costs {paid}, more than it says"
                        )));
                    }
                    paid => best = Some(Optimum::exact(paid, schedule)),
                }
            }
            (Reply::Unsat, Some(limit)) if halving => floor = limit,
            (Reply::Unsat, _) => break,
        }
    }
    best.ok_or_else(|| Error::Inconsistent("Z3 finds no schedule".into()))
}

/// The fraction with the least denominator strictly between two numbers.
fn simplest_between(low: &Num, high: &Num) -> Num {
    let whole = low.floor();
    if &whole + Num::ONE < *high {
        return whole + Num::ONE;
    }
    let inverse = |number: &Num| Num::ONE / (number - &whole);
    &whole
        + Num::ONE
            / if *low == whole {
                inverse(high).floor() + Num::ONE
            } else {
                simplest_between(&inverse(high), &inverse(low))
            }
}

/// The input of `contest` with the worst ratio, replayed in exact arithmetic, and what it says about `claim`.
///
/// It asks in turn whether anything is worse than the worst so far, and whether a simple fraction above that is reached.
pub fn hunt<P: Problem>(
    z3: &Z3,
    (contest, length): (Contest<P>, usize),
    contender: &Contender<P>,
    claim: Option<&Bound>,
    watch: &Watch,
) -> Result<Hunt<P>> {
    let Contest { mut formula, costs: [alg, opt], unknown, decode } = contest;
    formula.require(format!("(and (<= {opt} 1.0) (> {alg} 0.0))"));
    let mut hunt = Hunt {
        verdict: Verdict::Inconclusive,
        scope: String::new(),
        worst: None,
        evals: 0,
        stop: Stop::Evals,
        exhausted: None,
    };
    let (mut low, mut high) = (Num::ZERO, None::<Num>);
    let mut doubt = Some(format!("the ratio still rises after {MAX_QUESTIONS} questions"));
    while hunt.evals < MAX_QUESTIONS {
        let trial = high
            .as_ref()
            .map_or_else(|| low.floor() * Num::from(2) + Num::ONE, |high| simplest_between(&low, high));
        let strictly = hunt.evals % 2 == 0;
        let goal = if strictly {
            format!("(> {alg} {})", literal(&low))
        } else {
            format!("(>= {alg} {})", literal(&trial))
        };
        hunt.evals += 1;
        match z3.check(&formula, &goal, watch) {
            Ok(Reply::Sat(values)) => {
                let witness = replayed(&values, &decode, contender, claim)?;
                let (ratio, promised) =
                    (witness.costs.ratio(), Ratio::from(if strictly { low.clone() } else { trial }));
                if ratio < promised || strictly && ratio == promised {
                    return Err(Error::Inconsistent(format!(
                        "Z3's input has the ratio {ratio}, less than it says"
                    )));
                }
                hunt.worst = Some(witness);
                watch.say(format!("worst ratio {ratio}"));
                let Ratio::Finite(ratio) = ratio else { break };
                low = ratio;
            }
            Ok(Reply::Unsat) if strictly => {
                (doubt, hunt.stop) = (None, Stop::Finished);
                break;
            }
            Ok(Reply::Unsat) => high = Some(trial),
            Err(Error::Limit(why)) => {
                doubt = Some(why);
                break;
            }
            Err(error) => return Err(error),
        }
    }
    let strict =
        hunt.worst.as_ref().is_none_or(|worst| contender.is_judged_strictly(&worst.instance.problem));
    let claim = claim.map(|claim| claim.read_as(strict));
    let finding = claim
        .as_ref()
        .zip(hunt.worst.as_ref())
        .map(|(claim, worst)| claim.judge(&worst.costs))
        .transpose()?;
    let covered = format!("of up to {length} requests, with any real {unknown}");
    let is_below = |claim: &Bound| high.as_ref().is_some_and(|high| *high <= claim.ratio);
    (hunt.verdict, hunt.scope) = match (finding, doubt) {
        (Some(Finding::Violated(how)), None) => {
            (Verdict::Refuted, format!("{how}; Z3 shows that no input {covered}, is worse"))
        }
        (Some(Finding::Violated(how)), _) => (Verdict::Refuted, how),
        (Some(Finding::Vacuous), _) => {
            (Verdict::Inconclusive, "a finite input cannot test a bare ratio; claim c*opt".into())
        }
        (_, None) => (Verdict::Tested, format!("Z3 shows that no input {covered}, is worse")),
        (_, Some(why)) if claim.as_ref().is_some_and(is_below) => (
            Verdict::Tested,
            format!("Z3 shows that no input {covered}, beats the claim; this may not be the worst: {why}"),
        ),
        (_, Some(why)) => (Verdict::Inconclusive, why),
    };
    Ok(hunt)
}

/// The input in whole numbers, and scaled up further if that lets its excess pass the claim's constant.
fn replayed<P: Problem>(
    values: &[Num],
    decode: &Decoder<Instance<P>>,
    contender: &Contender<P>,
    claim: Option<&Bound>,
) -> Result<Witness<P>> {
    let at = |scale: &Num| {
        let instance = decode(&[values, std::slice::from_ref(scale)].concat());
        measure(&instance, contender, BUDGET).map(|costs| Witness { instance, costs })
    };
    let scale = Num::common_denominator(values);
    let witness = at(&scale)?;
    let Costs { alg, opt_upper, .. } = &witness.costs;
    match claim.and_then(|claim| Some((alg - &claim.ratio * opt_upper, claim.additive.as_ref()?))) {
        Some((excess, constant)) if excess.is_positive() && excess <= *constant => {
            at(&(scale * ((constant / excess).floor() + Num::ONE)))
        }
        _ => Ok(witness),
    }
}
