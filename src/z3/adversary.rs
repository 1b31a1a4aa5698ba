//! The adversary over real numbers: Z3 finds the worst input up to a length, and the referee replays it.

use super::{Contest, Reply, Z3, literal};
use crate::judge::{Coverage, Evidence, Measured, Ruling, Standing, judge};
use crate::{
    BUDGET, Bound, Contender, Error, Hunt, Instance, Num, Problem, Ratio, Result, Stop, Verdict, Watch,
    Witness, counted, measure,
};

/// The most questions about one ratio. They run out only if the worst ratio is approached and never reached.
const MAX_QUESTIONS: u64 = 60;

/// The input of `contest` with the worst ratio, replayed in exact arithmetic, and what it says about `claim`.
pub fn hunt<P: Problem>(
    z3: &Z3,
    (contest, length): (Contest<P>, usize),
    contender: &Contender<P>,
    claim: Option<&Bound>,
    watch: &Watch,
) -> Result<Hunt<P>> {
    let covered = match contest.unknown {
        "" => format!("of up to {}, at these costs", counted(length as u64, "request")),
        unknown => format!("of up to {}, with any real {unknown}", counted(length as u64, "request")),
    };
    let mut adversary = Adversary { z3, contest, contender, claim, watch, questions: 0, worst: None };
    let mut doubt = split_limit(adversary.raise_ratio())?.err();
    let stop = if doubt.is_none() { Stop::Finished } else { Stop::Evals };
    let strict =
        adversary.worst.as_ref().is_none_or(|worst| contender.is_judged_strictly(&worst.instance.problem));
    let claim = claim.map(|claim| claim.read_as(strict));
    let mut scope = format!("Z3 shows that no input {covered}, is worse");
    let mut is_worst = doubt.is_none();
    if let Some(claim) = claim.as_ref().filter(|claim| adversary.is_open(claim, is_worst)) {
        let caveat = doubt.take().map(|why| format!("; this may not be the worst: {why}"));
        scope = format!("Z3 shows that no input {covered}, beats the claim{}", caveat.unwrap_or_default());
        doubt = split_limit(adversary.attack(claim))?.err();
        is_worst = false;
    }
    let measured = adversary.worst.as_ref().map(|worst| Measured::from(worst.costs.clone()));
    let coverage = Coverage {
        // Every input that Z3 covers is finite, and so no evidence for a bare ratio.
        passed: claim.as_ref().is_none_or(|claim| claim.additive.is_some()).into(),
        scope: if doubt.is_none() { scope.clone() } else { String::new() },
        cut_short: doubt,
        ..Coverage::default()
    };
    let Ruling { verdict, scope: how } =
        judge(claim.as_ref(), Evidence::Search(measured.as_ref(), &coverage));
    let scope = if verdict == Verdict::Refuted && is_worst { format!("{how}; {scope}") } else { how };
    Ok(Hunt { verdict, scope, worst: adversary.worst, evals: adversary.questions, stop, exhausted: None })
}

/// `result`, where a limit is only a reason for doubt.
fn split_limit(result: Result<()>) -> Result<Result<(), String>> {
    match result {
        Err(Error::Limit(why)) => Ok(Err(why)),
        other => other.map(Ok),
    }
}

struct Adversary<'a, P: Problem> {
    z3: &'a Z3,
    contest: Contest<P>,
    contender: &'a Contender<P>,
    claim: Option<&'a Bound>,
    watch: &'a Watch,
    questions: u64,
    worst: Option<Witness<P>>,
}

impl<P: Problem> Adversary<'_, P> {
    /// Asks in turn whether anything is worse than the worst so far, and whether a simple fraction above that is reached.
    fn raise_ratio(&mut self) -> Result<()> {
        let (mut low, mut high) = (Num::ZERO, None::<Num>);
        while self.questions < MAX_QUESTIONS {
            let strictly = self.questions.is_multiple_of(2);
            let trial = match &high {
                _ if strictly => low.clone(),
                Some(high) => simplest_between(&low, high),
                None => low.floor() * Num::from(2) + Num::ONE,
            };
            let values = match self.ask(&self.ratio_goal(if strictly { ">" } else { ">=" }, &trial))? {
                Reply::Sat(values) => values,
                Reply::Unsat if strictly => return Ok(()),
                Reply::Unsat => {
                    high = Some(trial);
                    continue;
                }
            };
            let witness = self.replayed(&values)?;
            let (ratio, promised) = (witness.costs.ratio(), Ratio::from(trial));
            if ratio < promised || strictly && ratio == promised {
                return Err(Error::Inconsistent(format!(
                    "Z3's input has the ratio {ratio}, less than it says"
                )));
            }
            self.worst = Some(witness);
            self.watch.say(format!("worst ratio {ratio}"));
            let Ratio::Finite(ratio) = ratio else { return Ok(()) };
            low = ratio;
        }
        Err(Error::Limit(format!("the ratio still rises after {MAX_QUESTIONS} questions")))
    }

    /// That the algorithm pays something, and that its ratio is `above` this one. Where costs scale, the optimum is 1.
    fn ratio_goal(&self, above: &str, ratio: &Num) -> String {
        let ([alg, opt], ratio) = (&self.contest.costs, literal(ratio));
        match self.contest.unknown {
            "" => format!("(and (> {alg} 0.0) ({above} {alg} (* {ratio} {opt})))"),
            _ => format!("(and (<= {opt} 1.0) (> {alg} 0.0) ({above} {alg} {ratio}))"),
        }
    }

    /// Whether the worst ratio leaves `claim` open, as where a constant makes another input the one to break it.
    fn is_open(&self, claim: &Bound, is_worst: bool) -> bool {
        let Some(constant) = &claim.additive else { return false };
        let measured = self.worst.as_ref().map(|worst| Measured::from(worst.costs.clone()));
        let is_under = measured.as_ref().is_none_or(|measured| !measured.excess(claim).is_positive());
        let is_broken = measured.is_some_and(|measured| measured.standing(claim) == Standing::Broken);
        !(is_broken || is_worst && is_under && !constant.is_negative())
    }

    /// Asks for any input that breaks `claim`, which then takes the place of the worst.
    fn attack(&mut self, claim: &Bound) -> Result<()> {
        let [alg, opt] = &self.contest.costs;
        let (ratio, constant) =
            (literal(&claim.ratio), literal(claim.additive.as_ref().unwrap_or(&Num::ZERO)));
        let goal = format!("(and (> {alg} 0.0) (> {alg} (+ (* {ratio} {opt}) {constant})))");
        let Reply::Sat(values) = self.ask(&goal)? else { return Ok(()) };
        let witness = self.at_scale(&values, &Num::ONE)?;
        if Measured::from(witness.costs.clone()).standing(claim) != Standing::Broken {
            return Err(Error::Inconsistent("Z3's input does not break the claim, though it says so".into()));
        }
        self.worst = Some(witness);
        Ok(())
    }

    fn ask(&mut self, goal: &str) -> Result<Reply> {
        self.questions += 1;
        self.z3.check(&self.contest.formula, goal, self.watch)
    }

    /// The input in whole numbers, and scaled up further if that lets its excess pass the claim's constant.
    fn replayed(&self, values: &[Num]) -> Result<Witness<P>> {
        let scale = Num::common_denominator(values);
        let witness = self.at_scale(values, &scale)?;
        let excess = |claim: &Bound| Measured::from(witness.costs.clone()).excess(claim);
        match self.claim.and_then(|claim| Some((excess(claim), claim.additive.as_ref()?))) {
            Some((excess, constant)) if excess.is_positive() && excess <= *constant => {
                self.at_scale(values, &(scale * ((constant / excess).floor() + Num::ONE)))
            }
            _ => Ok(witness),
        }
    }

    fn at_scale(&self, values: &[Num], scale: &Num) -> Result<Witness<P>> {
        let instance: Instance<P> = (self.contest.decode)(&[values, std::slice::from_ref(scale)].concat());
        measure(&instance, self.contender, BUDGET).map(|costs| Witness { instance, costs })
    }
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
