//! What Z3 adds to any problem that can be written as a formula: a second optimum, and an adversary over real numbers.

mod adversary;

use advsearch_model::with_epilogue;
pub(crate) use advsearch_proofs::smt::QUEUE_STEP;
#[cfg(feature = "jobs")]
pub(crate) use advsearch_proofs::smt::Script;
pub use advsearch_proofs::smt::{Formula, Reply, Sample, THEOREMS, Theorem, Z3, literal};

pub use self::adversary::hunt;
use crate::{Error, Instance, Num, Optimum, Problem, Result, Side, Watch, schedule_cost};

/// The most requests that are written as a formula.
const MAX_REQUESTS: usize = 400;
const MAX_TERMS: usize = 2_000_000;

/// Turns the values of a formula's unknowns into what they stand for.
pub type Decoder<T> = Box<dyn Fn(&[Num]) -> T>;

/// Writes the schedules of some requests.
type Encoder<P> = fn(&P, &[<P as Problem>::Request]) -> Result<Schedules<P>>;

/// The legal offline schedules of one input.
pub struct Schedules<P: Problem> {
    /// What makes a schedule legal.
    pub formula: Formula,
    /// Its cost, as a term.
    pub cost: String,
    /// Its moves.
    pub decode: Decoder<Vec<P::Move>>,
}

/// All inputs up to a length, each with an algorithm's run and any offline schedule.
pub struct Contest<P: Problem> {
    /// What ties them together.
    pub formula: Formula,
    /// The two costs, as terms.
    pub costs: [String; 2],
    /// Which numbers are unknown, in words. Scaling them scales both costs. It is empty if only the requests are.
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

/// The cheapest of the `schedules`. The referee prices each one that Z3 finds, until it shows that none is cheaper.
pub fn optimum<P: Problem>(
    z3: &Z3,
    problem: &P,
    requests: &[P::Request],
    schedules: Encoder<P>,
    watch: &Watch,
) -> Result<Optimum<P::Move>> {
    let requests = with_epilogue(problem, requests);
    if requests.len() > MAX_REQUESTS {
        return Err(Error::Limit(format!("the formula takes at most {MAX_REQUESTS} requests")));
    }
    let Schedules { formula, cost, decode } = schedules(problem, &requests)?;
    let mut schedule = Vec::new();
    let mut price = |values: &[Num]| {
        schedule = decode(values);
        schedule_cost(problem, Side::Offline, &requests, &schedule)
    };
    let least = minimise(z3, &formula, &cost, &mut price, watch)?;
    Ok(Optimum::exact(least, schedule))
}

/// The least `cost` that `formula` allows. `price` sees each solution on the way, and the cheapest last.
fn minimise(
    z3: &Z3,
    formula: &Formula,
    cost: &str,
    price: &mut dyn FnMut(&[Num]) -> Result<Num, String>,
    watch: &Watch,
) -> Result<Num> {
    let (mut floor, mut best) = (Num::ZERO, None::<Num>);
    for halving in [false, true].into_iter().cycle() {
        let limit = best.clone().map(|best| if halving { (&floor + best) / Num::from(2) } else { best });
        let goal = limit.as_ref().map_or("true".into(), |limit| format!("(< {cost} {})", literal(limit)));
        match (z3.check(formula, &goal, watch)?, limit) {
            (Reply::Sat(values), limit) => {
                let rejected =
                    |cause| Error::Inconsistent(format!("the referee rejects Z3's schedule: {cause}"));
                let paid = price(&values).map_err(rejected)?;
                if limit.is_some_and(|limit| paid >= limit) {
                    return Err(Error::Inconsistent(format!(
                        "Z3's schedule costs {paid}, more than it says"
                    )));
                }
                best = Some(paid);
            }
            (Reply::Unsat, Some(limit)) if halving => floor = limit,
            (Reply::Unsat, _) => break,
        }
    }
    best.ok_or_else(|| Error::Inconsistent("Z3 finds no schedule".into()))
}
