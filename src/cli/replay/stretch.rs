//! The stretch of a long input where an algorithm loses most to the optimum, and a small witness made from it.

use std::collections::VecDeque;

use serde_json::json;

use super::{Args, Entrant};
use crate::catalogue::{Catalogued, EXEC};
use crate::cli::report::readable;
use crate::cli::{Report, show};
use crate::files::OutFile;
use crate::format::Names;
use crate::judge::Examiner;
use crate::{Basis, Costs, Error, Instance, Num, Result, Witness, abilities, measure, shrink};

/// How many requests shrinking may serve in all: in this process, and through a user's program.
const WORK: [usize; 2] = [30_000_000, 300_000];

/// Where a stretch ends, and what the algorithm and the optimum pay in it.
struct Stretch {
    end: usize,
    costs: [Num; 2],
}

/// Adds the stretch and its witness to `report`, and returns the witness.
pub(super) fn add<P: Catalogued>(
    report: &mut Report,
    instance: &Instance<P>,
    entrant: &Entrant<P>,
    args: &Args,
    out: Option<OutFile>,
) -> Result<Option<Instance<P>>> {
    let Instance { problem, requests, .. } = instance;
    if instance.is_endless() || requests.iter().any(|request| problem.is_setup(request)) {
        return Err(Error::input(
            "--worst-stretch needs a finite sequence of requests; --turns N ends a cycle",
        ));
    }
    let window =
        args.window.map_or((requests.len() / 100).max(abilities::search_hints(problem).length), Into::into);
    let (mut totals, mut worst) =
        (VecDeque::from([[Num::ZERO, Num::ZERO]]), Stretch { end: 0, costs: Default::default() });
    entrant.walk(requests, args).run(&mut |stride| {
        let now = stride.sides.map(|half| half.total.clone());
        let costs = [0, 1].map(|side| &now[side] - &totals[0][side]);
        if &costs[0] - &costs[1] > &worst.costs[0] - &worst.costs[1] {
            worst = Stretch { end: stride.number, costs };
        }
        totals.drain(..usize::from(totals.len() == window));
        totals.push_back(now);
        Ok(())
    })?;
    let (Stretch { end, costs: [alg, opt] }, from) = (&worst, worst.end.saturating_sub(window));
    if *end == 0 {
        report.line("stretch", "there is none where the algorithm pays more than the optimum");
        report.field("stretch", ());
        return Ok(None);
    }
    report.line(
        "stretch",
        format!("requests {} to {end}: the algorithm pays {alg} and the optimum {opt}", from + 1),
    );
    report.field(
        "stretch",
        json!({"from": from + 1, "to": end, "alg": alg.to_string(), "opt": opt.to_string()}),
    );
    let (witness, costs) =
        match witness(&requests[..requests.len().min(*end)], window, alg - opt, entrant, args.budget / 20) {
            Err(Error::Limit(why)) => {
                report.line("witness", format!("none: {why}"));
                return Ok(None);
            }
            found => found?,
        };
    // One run of a black box may have been luck.
    let costs = match entrant.algorithm.name {
        EXEC => Examiner::new(&entrant.contender, None, args.budget).examine(&witness)?.costs,
        _ => costs,
    };
    let how = if let Basis::Sampled { runs, .. } = costs.basis {
        format!(", on average over {runs} runs")
    } else {
        String::new()
    };
    let summary = format!(
        "{} requests, on which it pays {} against {} from a fresh start{how}",
        witness.size(),
        costs.alg,
        costs.opt_upper
    );
    report.line("shrunk", format!("to {summary}: {}", readable(&costs.ratio())));
    report.line("witness", show::requests(&witness, &Names::default()));
    let file =
        entrant.subject.witness(&Witness { instance: witness.clone(), costs }, &entrant.contender, None);
    match out.map(|out| out.save(&file).map(|()| out.name)) {
        Some(Ok(name)) => report.line("saved", name),
        failed => report.attempt(failed.map(|failed| failed.map(drop))),
    }
    report.field("witness", file);
    Ok(Some(witness))
}

/// Takes enough of the end of `requests` to keep half of the `loss` from a fresh start, and shrinks that at no lower ratio.
fn witness<P: Catalogued>(
    requests: &[P::Request],
    mut length: usize,
    loss: Num,
    entrant: &Entrant<P>,
    budget: u64,
) -> Result<(Instance<P>, Costs)> {
    let (input, mut costs) = loop {
        let input =
            Instance::finite(&entrant.problem, requests[requests.len().saturating_sub(length)..].to_vec());
        let costs = measure(&input, &entrant.contender, budget)?;
        if length >= requests.len() || Num::from(2) * (&costs.alg - &costs.opt_upper) >= loss {
            break (input, costs);
        }
        length *= 2;
    };
    let (ratio, mut left) = (costs.ratio(), WORK[usize::from(entrant.algorithm.name == EXEC)]);
    // Where the optimum is a search, a request takes far longer.
    let weight = if abilities::streamed_optimum(&entrant.problem, &[]).is_some() { 1 } else { 50 };
    let small = shrink(input, |candidate| {
        left = left.checked_sub(weight * (candidate.size() + 20))?;
        let as_bad = measure(candidate, &entrant.contender, budget / 20)
            .ok()
            .filter(|seen| seen.ratio() >= ratio && seen.alg.is_positive());
        Some(as_bad.map(|seen| costs = seen).is_some())
    });
    Ok((small, costs))
}
