//! Has Z3 prove a potential for every size.

use std::collections::VecDeque;
use std::path::Path;
use std::time::Duration;

use advsearch_model::erased::AnyProblem;
use advsearch_model::{Arena, Position};
use rustc_hash::FxHashSet;

use super::job::{PotentialResult, Role};
use super::memo;
use super::stage::Stage;
use super::subject::{Context, Subject};
use crate::entry::{Conjecture, Encoded, Served};
use crate::files::OutFile;
use crate::judge::Ruling;
use crate::z3::{Reply, Script, Z3};
use crate::{Error, Problem, Result, Run, Side, Verdict, counted};

/// How long Z3 may think about whole numbers, over which it often finds no answer.
const PATIENCE_FOR_WHOLE_NUMBERS: Duration = Duration::from_secs(10);

/// The ruling on every size, once the formula of `result` holds at those that were asked for.
pub(super) fn for_every_size(
    context: &Context,
    stages: &[Stage],
    result: &mut PotentialResult,
    out: Option<OutFile>,
) -> Ruling {
    let scope = encode(context, stages, result).and_then(|mut encoded| {
        let scope = prove(context, &mut encoded);
        // A question that was not proved is worth a look, but never in the place of an earlier file.
        if let Some(out) = out.filter(|out| scope.is_ok() || !Path::new(&out.name).exists()) {
            result.outputs.record(out.save_with(|file| file.write_all(encoded.script.as_bytes())), out);
        }
        result.details.theorem = Some([encoded.rule, encoded.script]);
        scope
    });
    let why = match scope {
        Ok(scope) => return Ruling::new(Verdict::Proved, scope),
        Err(Error::Limit(why)) => why,
        Err(error) => {
            result.outputs.errors.push(context.programs.explained(error));
            "an error came in the way".into()
        }
    };
    Ruling::new(Verdict::Inconclusive, format!("proved at these sizes, but not for every k: {why}"))
}

/// The question for Z3, about a rule that the code has been seen to follow.
fn encode(context: &Context, stages: &[Stage], result: &PotentialResult) -> Result<Encoded> {
    let (sizes, refusal) = (&result.details.sizes, |why: &str| Error::Limit(why.into()));
    if let Some(at) = sizes.iter().find(|at| at.ruling.verdict == Verdict::Refuted) {
        return Err(Error::Limit(at.size.at("the formula fails")));
    }
    if stages[0].claim.additive.is_some() {
        return Err(refusal("that proof gives no additive constant, so claim a bare ratio, without `opt`"));
    }
    if context.job.own_features.is_some() {
        return Err(refusal("Z3 cannot read a feature that is a function"));
    }
    let (Some(formula), Some(ratio)) = (&result.formula, &result.ratio) else {
        return Err(refusal("no closed form is known for the ratio, so give one as the claim"));
    };
    let asked = stages.iter().filter(|stage| stage.role == Role::Asked);
    let settings = Vec::from_iter(asked.map(|stage| stage.subject.setting.clone()));
    let encoded = stages[0].subject.player.for_every_size(&settings, Conjecture { formula, ratio });
    let mut encoded = encoded.ok_or_else(|| refusal("only paging has such a proof"))??;
    for (stage, _) in stages.iter().zip(sizes).filter(|(_, at)| at.proof.is_some()) {
        follow_everywhere(&stage.subject, &encoded).map_err(|error| stage.subject.size.blame(error))?;
    }
    encoded.evidence = format!("every step at the sizes that are proved, and on {}", encoded.evidence);
    Ok(encoded)
}

/// Holds the rule against every step of the algorithm at one size, whose states are known to be few enough.
fn follow_everywhere(Subject { setting, player, contender, .. }: &Subject, encoded: &Encoded) -> Result<()> {
    let (problem, observer) = (setting.erased().problem, player.observer(setting));
    let (arena, offline) =
        (Arena::side_by_side(&problem, contender, contender)?, problem.start(Side::Offline));
    let pages = |position: &Position<AnyProblem>| match observer.pages {
        Some(pages) => pages(run_at(position)?, &offline),
        None => Err(Error::Inconsistent("a cache has no pages".into())),
    };
    let mut seen = FxHashSet::from_iter([arena.key(arena.start())?]);
    let mut waiting = VecDeque::from([arena.start().clone()]);
    while let Some(position) = waiting.pop_front() {
        let before = pages(&position)?;
        for action in arena.actions(&position)? {
            for (request, branch) in action.request.iter().zip(action.branches) {
                let served =
                    Served { request, cost: &branch.alg, pages: [&before, &pages(&branch.position)?] };
                if !(encoded.follows)(&problem, served) {
                    return Err(Error::Limit(format!(
                        "the cache leaves its usual rule on the request {} from {}",
                        setting.show_request(request),
                        observer.in_words(run_at(&position)?, &offline)?.unwrap_or_default()
                    )));
                }
                if seen.insert(arena.key(&branch.position)?) {
                    waiting.push_back(branch.position);
                }
            }
        }
    }
    Ok(())
}

/// The one run of a deterministic algorithm.
fn run_at(position: &Position<AnyProblem>) -> Result<&Run<AnyProblem>> {
    let online =
        position.mixture().ok_or_else(|| Error::Inconsistent("a position has no algorithm".into()))?;
    Ok(memo::behind(&online.runs()[0].1))
}

/// The scope of the proof. Z3 is asked about more steps than can come about, so one that fails refutes nothing.
fn prove(context: &Context, encoded: &mut Encoded) -> Result<String> {
    let (mut z3, watch) = (Z3::find()?, context.watch);
    Script(&encoded.script).tie(&z3, &encoded.samples, watch)?;
    let mut ruling = Script(&encoded.script).prove(&z3, false, watch)?;
    // Real numbers are far easier for Z3, and most often enough.
    if ruling.0 == Verdict::Refuted {
        encoded.script = Script(&encoded.script).over_whole_numbers(encoded.constants);
        z3.patience = PATIENCE_FOR_WHOLE_NUMBERS;
        let script = Script(&encoded.script);
        ruling = match script.counterexample(&z3, encoded.constants, watch) {
            Ok(Reply::Unsat) => script.prove(&z3, false, watch)?,
            Ok(Reply::Sat(values)) => {
                let step = (encoded.in_words)(&values);
                (Verdict::Inconclusive, format!("Z3 finds a step that the formula does not pay for: {step}"))
            }
            Err(error) => return Err(error.at("the step fails over real numbers, and over whole ones")),
        };
    }
    let (Verdict::Proved, scope) = ruling else { return Err(Error::Limit(ruling.1)) };
    let (evidence, steps) = (&encoded.evidence, counted(encoded.samples.len() as u64, "real step"));
    Ok(format!(
        "{scope}, about the rule below; the code followed it on {evidence}, and the proof is tied to {steps}"
    ))
}
