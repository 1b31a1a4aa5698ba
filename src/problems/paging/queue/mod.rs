//! Proofs for every k about caches that keep one queue, in the form that `proofs/smt/queues/step.smt2` explains.
//!
//! The algorithm is run at small and large sizes. Its rule is read off those runs, and must then serve each request just
//! as the code did. The rule's steps are the samples that tie a proof to the code.

mod rule;
mod runs;
mod samples;
mod terms;

use self::rule::Rule;
use self::runs::Recording;
use super::{Paging, clock, fifo, lru};
use crate::entry::{Conjecture, Encoded, Served};
use crate::z3::{QUEUE_STEP, Sample};
use crate::{Contender, Error, Num, Result, counted};

pub(super) const ITEM_SUM: &str = "basics/item-sum-z3";
pub(super) const LRU: &str = "basics/lru-every-k-z3";
pub(super) const FIFO: &str = "basics/fifo-every-k-z3";
pub(super) const CLOCK: &str = "basics/clock-every-k-z3";

/// Real steps for each of the catalogue's proofs.
pub(super) fn samples(seed: u64) -> Result<Vec<(&'static str, Sample)>> {
    let mut all = Vec::new();
    for (id, algorithm) in [(LRU, lru()), (FIFO, fifo()), (CLOCK, clock())] {
        let recordings = record(&algorithm, &[1, 2, 3, 5, 8, 40], seed)?;
        let steps = samples::steps(&Rule::of(&recordings)?, &recordings, Slots::Any, seed);
        if id == CLOCK {
            all.extend(samples::partial_sums(&steps).into_iter().map(|sample| (ITEM_SUM, sample)));
        }
        all.extend(steps.into_iter().map(|sample| (id, sample)));
    }
    Ok(all)
}

fn record(algorithm: &Contender<Paging>, sizes: &[usize], seed: u64) -> Result<Vec<Recording>> {
    sizes.iter().map(|&k| Recording::of(algorithm, k, seed)).collect()
}

/// How the optimum's slots follow the algorithm's.
#[derive(Clone, Copy)]
enum Slots {
    Fewer(usize),
    Just(usize),
    Any,
}

impl Slots {
    fn of(settings: &[&Paging]) -> Slots {
        let Paging { k, h, .. } = *settings[0];
        if settings.iter().all(|other| other.k - other.h == k - h) {
            Slots::Fewer(k - h)
        } else if settings.iter().all(|other| other.h == h) {
            Slots::Just(h)
        } else {
            Slots::Any
        }
    }

    /// As a condition, and in words.
    fn written(self) -> (String, String) {
        match self {
            Slots::Fewer(0) => ("(= h k)".into(), String::new()),
            Slots::Fewer(gap) => (format!("(= h (- k {gap}))"), format!(", with h = k - {gap}")),
            Slots::Just(h) => (format!("(= h {h})"), format!(", with h = {h}")),
            Slots::Any => ("(<= 1 h k)".into(), " and every h from 1 to k".into()),
        }
    }
}

/// The script that proves `conjecture` for every k from the least of `settings` on.
pub(super) fn encode(
    settings: &[&Paging],
    algorithm: &Contender<Paging>,
    conjecture: Conjecture,
) -> Result<Encoded> {
    if settings.iter().any(|setting| setting.bypass || setting.h > setting.k) {
        return Err(Error::Limit("the proof for every k allows no bypass, and no h above k".into()));
    }
    let least = settings.iter().map(|setting| setting.k).min().unwrap_or(1);
    let sizes = Vec::from_iter((0..=12).chain([16, 32, 64, 200]).map(|more| least + more));
    let (slots, recordings) = (Slots::of(settings), record(algorithm, &sizes, 0)?);
    let rule = Rule::of(&recordings)?;

    let in_a_line = |text: &str| Vec::from_iter(text.split_whitespace()).join(" ");
    let (formula, ratio) = (in_a_line(conjecture.formula), in_a_line(conjecture.ratio));
    let (condition, in_words) = slots.written();
    let lines = [
        "; Id: the-theorem".into(),
        format!("; Statement: The ratio is at most {ratio}, by the potential {formula}"),
        format!("; Scope: every k from {least} on{in_words}"),
        String::new(),
        format!("(define-fun sizes ((k Real) (h Real)) Bool (and (>= k {least}) {condition}))"),
        format!("(define-fun ratio ((k Real) (h Real)) Real {})", terms::ratio(&ratio)?),
        "(define-fun too-low ((k Real) (h Real)) Real 0.99)".into(),
        "(define-fun weight ((k Real) (h Real) (place Real) (tag Real) (held Real)) Real".into(),
        format!("  {})", terms::weight(&formula)?),
        String::new(),
        rule.definitions(),
        QUEUE_STEP.into(),
    ];
    let requests = recordings.iter().map(|recording| recording.steps.len() as u64).sum();
    Ok(Encoded {
        script: lines.join("\n"),
        rule: rule.in_words(),
        evidence: format!("{} at k from {least} to {}", counted(requests, "request"), least + 200),
        samples: samples::steps(&rule, &recordings, slots, 0),
        follows: Box::new(move |problem, served| follows(&rule, problem.typed(), served)),
        constants: &[
            "k",
            "h",
            "step",
            "place",
            "tag",
            "held",
            "kept",
            "kept-place",
            "lacked",
            "lacked-place",
        ],
        in_words: step_in_words,
    })
}

fn follows(rule: &Rule, problem: &Paging, Served { request, cost, pages }: Served) -> bool {
    let [Some(mut queue), Some(after)] = pages.map(runs::queue) else { return false };
    rule.serve(&mut queue, *request.typed(), problem.k, &mut |_| {}) == Some(cost.is_positive())
        && queue == after
}

fn step_in_words(values: &[Num]) -> String {
    const STEPS: [&str; 5] =
        ["the optimum evicts", "the optimum loads", "a request hits", "a miss passes", "a miss evicts"];
    let [k, h, step, place, tag, held, _, _, lacked, _] = values else { return String::new() };
    let what =
        STEPS.iter().zip(1..).find(|(_, number)| *step == Num::from(*number)).map_or("", |found| found.0);
    format!(
        "at k={k} h={h}, {what} a page with place={place} bit={tag} held={held}, and of the pages that move forward \
         the optimum lacks {lacked}"
    )
}
