//! The ratio of a cache that reports no state: learn it, solve its machine, and replay the witness on the cache.

use std::time::{Duration, Instant};

use advsearch_model::erased::AnyProblem;
use advsearch_proofs::certificate::Lower;

use super::posed::Posed;
use super::vetting::Subject;
use crate::erased::{Asked, Input, Journal};
use crate::jobs::learn::pupil::{self, Pupil};
use crate::stored::machine::LEARNED;
use crate::{Answer, Attack, Basis, Certificate, Error, Limits, Result, Search, Verdict, Watch, counted};

/// A cycle is replayed on the program for at least so many requests, and for so many turns.
const REPLAYED: (usize, usize) = (8192, 100);
/// The hunt for a lower bound, where there is no machine.
const HUNT: (u64, Duration) = (30_000, Duration::from_secs(5));

type Solver<'a> = dyn Fn(&Asked) -> Result<Answer<AnyProblem>> + 'a;

/// A limit unless a program can be learned at these parameters.
pub fn check_learnable(posed: &Posed) -> Result<()> {
    let needs = "`ratio` needs a \"state\" in every reply";
    match (posed.given.entry.algorithm)(LEARNED) {
        Err(_) => Err(Error::Limit(format!("{needs}; `hunt` does without"))),
        Ok(_) if !posed.setting.parameters().contains_key("pages") => Err(Error::Limit(format!(
            "{needs}, or else it learns the cache, and both need pages=N; one more than k is a start"
        ))),
        Ok(_) => Ok(()),
    }
}

/// The answer for the machines of `subjects`. Only its lower bound is about the programs themselves.
pub fn answer(
    posed: &Posed,
    subjects: &[Subject],
    solve: &Solver,
    (limits, time): (&Limits, Option<Duration>),
    watch: &Watch,
) -> Result<Answer<AnyProblem>> {
    let (entry, mut black_boxes, mut pupils) = (posed.given.entry, posed.asked.clone(), Vec::new());
    for subject in subjects {
        let player = subject.black_box(entry, posed.programs)?;
        black_boxes = black_boxes.with(subject.side, player.clone());
        pupils.push(watch.until(None, || Pupil::new(player, &subject.setting, 0, limits))?);
    }
    let deadline = Instant::now().checked_add(time.unwrap_or(pupil::DEFAULT_TIME));
    loop {
        let (mut asked, mut tests) = (posed.asked.clone(), Vec::new());
        for (subject, pupil) in subjects.iter().zip(&mut pupils) {
            let learned = match pupil.learn(entry, watch, deadline) {
                Err(Error::Limit(why)) => return lower_bound(posed, &black_boxes, why, watch),
                learned => learned?,
            };
            asked = asked.with(subject.side, learned.player);
            tests.push(learned.scope);
        }
        let mut answer = solve(&asked).map_err(pupil::blame_the_machine)?;
        let witness = posed.input(&answer.certificate).map(|input| long_enough(&input));
        let mut is_confirmed = true;
        for (pupil, witness) in pupils.iter_mut().zip(witness.iter().cycle()) {
            is_confirmed &= watch.until(None, || pupil.confirms(witness))?;
        }
        if !is_confirmed {
            continue;
        }
        let (solved, tests) = (answer.scope, tests.join(", and "));
        answer.scope = match answer.verdict {
            Verdict::Proved => format!("this is the exact answer for {tests}"),
            _ => format!("{solved}; that is for {tests}"),
        };
        if let Some(witness) = witness {
            answer.scope += &format!(
                "; the program itself pays the same on {} of the witness",
                counted(witness.size() as u64, "request")
            );
        }
        if answer.verdict == Verdict::Proved {
            answer.verdict = Verdict::Tested;
        }
        return Ok(answer);
    }
}

fn long_enough(input: &Input) -> Input {
    input.unrolled(REPLAYED.0.div_ceil(input.cycle_length().max(1)).max(REPLAYED.1))
}

/// What a hunt on the programs themselves shows, where learning has ended for the reason `why`.
fn lower_bound(posed: &Posed, asked: &Asked, why: String, watch: &Watch) -> Result<Answer<AnyProblem>> {
    let player = match asked {
        Asked::Ratio(player, _) => Some(player.clone()),
        Asked::Relative(player, rival) => Some(player.against(rival)),
        _ => None,
    };
    let (mut search, mut lower, mut scope) = (Search::of(HUNT.0), None, why);
    search.time = Some(HUNT.1);
    if let Some(player) = player {
        watch.say("searching for a lower bound".into());
        let found = player.engines().hunt(&posed.setting, None, &search, watch, Journal::default());
        let worst = found.map_err(|failed| failed.error)?.worst;
        let worst = worst.filter(|worst| worst.costs.per_turn && worst.costs.alg.is_positive());
        if let Some(worst) = worst
            && let Basis::Observed { turns, .. } = worst.costs.basis
            && let Some(ratio) = player.engines().measured(&worst.input, worst.costs).ratio_shown()
        {
            scope += &format!(
                "; the lower bound is from a hunt, as observed for {} of the cycle, and may not last",
                counted(turns as u64, "turn")
            );
            lower = Some(Lower { ratio, attack: Attack::Input(worst.input.erased()) });
        }
    }
    Ok(Answer::inconclusive(scope, Certificate { symmetric: false, upper: None, lower }))
}
