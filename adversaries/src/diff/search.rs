//! Tries all short inputs and many long ones on two algorithms, and shrinks one that tells them apart.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use advsearch_model::erased::AnyProblem;
use advsearch_model::{
    Contender, Domain, Error, Halt, Instance, Problem, Result, Verdict, Watch, abilities, counted, parallel,
};
use advsearch_proofs::judge::{Coverage, Evidence, Ruling, judge};
use advsearch_proofs::sameness::{Difference, Pair};

use super::Compared;
use super::inputs::{FIRST_MARATHON, Inputs};
use crate::erased::shrink_within;
use crate::{Failure, Search, Sequences};

/// No enumeration gets further than this length, unless there is only one request.
const MAX_LISTED: usize = 64;
/// The most short inputs that are tried only to show that a witness is the shortest.
const MAX_SHORTER: u64 = 200_000;
/// How many long inputs make a round. As many short ones follow.
const ROUND: u64 = 32;
/// The long inputs before the first marathon are the basic attack. At a large size, so many requests do too.
const BASIC_REQUESTS: u64 = 1 << 22;
/// Whatever the limits, a pass needs so many long inputs, and one that is at most so many times shorter than usual.
const FEWEST: u64 = 16;
const SHORTEST: usize = 4;
/// On how many inputs a black box is first run again, and how often.
const TRIALS: (u64, u64) = (4, 3);
/// The most requests that shrinking serves.
const SHRINK_WORK: usize = 1 << 21;
/// How long it may go on after the search's time, or in all where that has no limit.
const OVERTIME: Duration = Duration::from_millis(1500);
const SHRINK_TIME: Duration = Duration::from_secs(20);

type Input = Instance<AnyProblem>;

/// What ends a search before its limits do.
pub(super) enum Surprise {
    Differs(Input),
    Fails(Error, Input),
}

pub(super) struct Searcher<'a> {
    pair: &'a Pair,
    inputs: Inputs<'a>,
    search: &'a Search,
    watch: &'a Watch,
    deadline: Option<Instant>,
    sequences: Sequences<AnyProblem>,
    /// Whether a short input has been left out, so that no greater length can be said to be exhausted.
    has_gaps: bool,
    /// The two agree on every input up to this length.
    exhausted: usize,
    passed: u64,
    skipped: u64,
    requests: u64,
    longest: usize,
}

impl<'a> Searcher<'a> {
    pub fn new(
        pair: &'a Pair,
        problem: &'a AnyProblem,
        domain: &'a Domain<AnyProblem>,
        search: &'a Search,
        (watch, began): (&'a Watch, Instant),
    ) -> Result<Self> {
        let usual = abilities::search_hints(problem).length.max(1);
        search.longest_input(problem)?;
        // An offline algorithm grows dearer with every request, and so do two distributions that stay alike.
        let is_sure = |side: &Contender<AnyProblem>| {
            side.start(problem).is_ok_and(|run| !run.algorithm().is_randomized())
        };
        let is_steady = pair.0.iter().all(Contender::is_online) && pair.0.iter().any(is_sure);
        let longest = search.length.or((!is_steady).then_some(usual));
        Ok(Searcher {
            pair,
            inputs: Inputs { problem, domain, seed: search.seed, usual, longest },
            search,
            watch,
            deadline: search.time.and_then(|time| began.checked_add(time)),
            sequences: Sequences::new(problem, true, MAX_LISTED),
            has_gaps: false,
            exhausted: 0,
            passed: 0,
            skipped: 0,
            requests: 0,
            longest: 0,
        })
    }

    pub fn evals(&self) -> u64 {
        self.passed + self.skipped
    }

    /// Tries `given`, and then long and short inputs in turn, up to `evals` in all.
    pub fn search(&mut self, given: Input, evals: u64) -> Result<Ruling, Surprise> {
        let (evals, mut drawn) = (evals.min(self.search.evals), 0);
        self.watch.say("comparing".into());
        let is_out_of_time = self.watch.until(self.deadline, || {
            self.refuse_chance()?;
            if given.size() > 0 {
                self.try_all(1, &|_| given.clone())?;
            }
            while self.evals() < evals && Halt::check().is_ok() {
                let (count, first, inputs) = (ROUND.min(evals - self.evals()), drawn, self.inputs);
                drawn += self.try_all(count as usize, &|index| inputs.input(first + index as u64))?;
                self.list(ROUND.min(evals - self.evals()), usize::MAX)?;
            }
            Ok(self.evals() < evals)
        })?;
        let is_basic_done = drawn >= FIRST_MARATHON || self.requests >= BASIC_REQUESTS;
        let cut_short = match is_out_of_time {
            true if self.watch.is_interrupted() => Some("interrupted"),
            true if !is_basic_done => Some("the time ran out before long inputs were tried at this size"),
            _ if drawn < FEWEST && !is_basic_done => Some("too few inputs were tried"),
            _ if SHORTEST * self.longest < self.inputs.usual => {
                Some("the inputs were too short for this size")
            }
            _ => None,
        };
        let (passed, skipped, cut_short) = (self.passed, self.skipped, cut_short.map(String::from));
        let coverage = Coverage { passed, skipped, cut_short, scope: self.scope(), ..Coverage::default() };
        Ok(judge(None, Evidence::Search(None, &coverage)))
    }

    fn refuse_chance(&self) -> Result<(), Surprise> {
        for number in 0..TRIALS.0 {
            let mut trial = self.inputs.input(number);
            self.inputs.domain.fit(&mut trial);
            match self.pair.refuse_chance(&trial, TRIALS.1) {
                Err(Error::Limit(_)) if Halt::check().is_err() => break,
                agreed => agreed.map_err(|error| Surprise::Fails(error, trial))?,
            }
        }
        Ok(())
    }

    fn scope(&self) -> String {
        let (Searcher { passed, longest, skipped, .. }, varied) = (self, self.inputs.domain.describe());
        let mut scope = format!(
            "no difference in {} of up to {}{varied}",
            counted(*passed, "input"),
            counted(*longest as u64, "request")
        );
        scope.extend(self.all_short().map(|all| format!(", including {all}")));
        if *skipped > 0 {
            scope += &format!("; {skipped} more could not be measured exactly at this size");
        }
        scope
    }

    /// The words for the short inputs that have all been tried.
    fn all_short(&self) -> Option<String> {
        (self.exhausted > 0 && self.inputs.domain.is_plain()).then(|| self.sequences.describe(self.exhausted))
    }

    /// Tries the next `count` short inputs, or those up to the length `longest`.
    fn list(&mut self, count: u64, longest: usize) -> Result<(), Surprise> {
        let (mut batch, longest) =
            (Vec::new(), longest.min(MAX_LISTED).min(self.search.length.unwrap_or(usize::MAX)));
        while (batch.len() as u64) < count && self.sequences.finished_length() < longest {
            batch.extend(self.sequences.next());
        }
        let (problem, passed, skipped) = (self.inputs.problem, self.passed, self.skipped);
        let tried = self.try_all(batch.len(), &|index| Instance::finite(problem, batch[index].clone()));
        let first_other = batch.get((self.passed - passed) as usize);
        if !self.has_gaps && self.skipped == skipped && Halt::check().is_ok() {
            self.exhausted = first_other.map_or(self.sequences.finished_length(), |other| other.len() - 1);
        }
        self.has_gaps |= first_other.is_some();
        tried.map(drop)
    }

    /// Compares the two on `count` inputs side by side, and counts them in order. Returns how many it got through.
    fn try_all(&mut self, count: usize, make: &(dyn Fn(usize) -> Input + Sync)) -> Result<u64, Surprise> {
        let (pair, domain, before) = (self.pair, self.inputs.domain, self.evals());
        // A surprise ends the batch, since each one may take as long as a time-out.
        let first_surprise = AtomicUsize::new(usize::MAX);
        let outcomes = parallel::map_long(count, |index| {
            let mut input =
                (index < first_surprise.load(Relaxed) && Halt::check().is_ok()).then(|| make(index))?;
            domain.fit(&mut input);
            let found = pair.difference(&input);
            if !matches!(found, Ok(None) | Err(Error::Limit(_))) {
                first_surprise.fetch_min(index, Relaxed);
            }
            Some((input, found))
        });
        for (mut input, found) in outcomes.into_iter().flatten() {
            match found {
                Ok(None) => {
                    (self.passed, self.longest) = (self.passed + 1, self.longest.max(input.size()));
                    self.requests += input.size() as u64;
                }
                Ok(Some(Difference { step, .. })) => {
                    if pair.0.iter().all(|side| side.is_online()) && domain.is_plain() {
                        input.requests.truncate(step);
                    }
                    return Err(Surprise::Differs(input));
                }
                Err(Error::Limit(_)) => self.skipped += u64::from(Halt::check().is_ok()),
                Err(error) => return Err(Surprise::Fails(error, input)),
            }
        }
        self.watch.advance(self.evals() - before);
        Ok(self.evals() - before)
    }

    /// A smaller input of which `holds` is still true.
    fn shrink(&self, input: Input, holds: &mut dyn FnMut(Result<Option<Difference>>) -> bool) -> Input {
        let deadline = self.deadline.map_or(Instant::now() + SHRINK_TIME, |deadline| deadline + OVERTIME);
        let mut work = 0;
        self.watch.say(format!("shrinking {}", counted(input.size() as u64, "request")));
        self.watch.until(Some(deadline), || {
            shrink_within(input, self.inputs.domain, &mut |smaller| {
                work += 64 + smaller.size();
                (work < SHRINK_WORK && Halt::check().is_ok()).then(|| holds(self.pair.difference(smaller)))
            })
        })
    }

    /// The failure on `input`, with a small input that fails in the same way.
    pub fn failure(&self, input: Input, mut error: Error) -> Failure<AnyProblem> {
        let kind = std::mem::discriminant(&error);
        let input = self.shrink(input, &mut |found| {
            let failed = found.err().filter(|other| std::mem::discriminant(other) == kind);
            failed.map(|other| error = other).is_some()
        });
        Failure { error, input: Some(Box::new(input)) }
    }

    fn shrink_difference(&self, input: Input) -> Input {
        self.shrink(input, &mut |found| matches!(found, Ok(Some(_))))
    }

    /// The refutation by `input`, or by a shorter one.
    pub fn refute(&mut self, input: Input) -> Result<Compared, Failure<AnyProblem>> {
        let mut input = self.shrink_difference(input);
        if let Err(Surprise::Differs(shorter)) =
            self.watch.until(self.deadline, || self.list_below(input.size()))
        {
            input = shorter;
        }
        let how = match self.all_short() {
            Some(all) if self.exhausted + 1 >= input.size() && self.sequences.is_complete() => {
                format!("; no input is shorter, as they agree on {all}")
            }
            Some(all) => format!("; the input has been shrunk, and they agree on {all}"),
            None if input.size() == 1 => String::new(),
            None => "; the input has been shrunk, and may not be the shortest".into(),
        };
        let unrepeated = Ruling::new(Verdict::Inconclusive, "a difference was seen, and did not come again");
        Ok(self.confirm(input, &how)?.unwrap_or_else(|| self.compared(unrepeated, None)))
    }

    /// The refutation by an input that the states show to be a shortest one, unless running the two shows no difference.
    pub fn refute_by_shortest(&self, input: Input) -> Result<Option<Compared>, Failure<AnyProblem>> {
        // The end of an input may bring some of those requests by itself.
        let has_epilogue = !input.problem.epilogue(&input.requests).is_empty();
        let input = if has_epilogue { self.shrink_difference(input) } else { input };
        self.confirm(input, "; no input is shorter")
    }

    /// Tries all inputs that are shorter than `length`, if what is left of the limit is enough for that.
    fn list_below(&mut self, length: usize) -> Result<(), Surprise> {
        let left = self.search.evals.saturating_sub(self.evals()).min(MAX_SHORTER) as usize;
        let all = Sequences::new(self.inputs.problem, true, MAX_LISTED);
        let is_within_reach =
            length <= MAX_LISTED && all.take_while(|input| input.len() < length).nth(left).is_none();
        let length = length.min(self.search.length.map_or(usize::MAX, |longest| longest + 1));
        while is_within_reach && !self.has_gaps && self.exhausted + 1 < length && Halt::check().is_ok() {
            self.list(8 * ROUND, length - 1)?;
        }
        Ok(())
    }

    fn confirm(&self, input: Input, how: &str) -> Result<Option<Compared>, Failure<AnyProblem>> {
        match self.pair.confirmed_difference(&input) {
            Ok(None) => Ok(None),
            Ok(Some(difference)) => {
                let scope = format!("{difference}{how}");
                Ok(Some(self.compared(Ruling::new(Verdict::Refuted, scope), Some((input, difference)))))
            }
            Err(Error::Limit(why)) => {
                let doubt = format!("a difference was seen, and could not be confirmed: {why}");
                Ok(Some(self.compared(Ruling::new(Verdict::Inconclusive, doubt), None)))
            }
            Err(error) => Err(Failure { error, input: Some(Box::new(input)) }),
        }
    }

    fn compared(&self, ruling: Ruling, witness: Option<(Input, Difference)>) -> Compared {
        Compared { ruling, witness, evals: self.evals(), states: None }
    }
}
