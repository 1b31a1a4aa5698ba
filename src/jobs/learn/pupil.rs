//! An algorithm that is being learned. `learn` and `ratio` share it.

use std::time::{Duration, Instant};

use advsearch_adversaries::learn::{Lesson, Machine, Passed};
use advsearch_model::Halt;
use advsearch_model::erased::AnyProblem;
use serde_json::{Map, Value};

use super::kin::Kin;
use crate::erased::{Entry, Input, Player};
use crate::format::Fields;
use crate::stored::machine::{self, LEARNED};
use crate::{Error, Failure, Limits, Result, Watch, counted};

pub const DEFAULT_TIME: Duration = Duration::from_secs(90);
const DEFAULT_STATES: usize = 30_000;
/// Past so many, a limit may mean that there is no end to them.
const MANY_STATES: usize = 200;
/// How long an input on which the algorithm fails is shrunk for.
const SHRINK_FAILURE: Duration = Duration::from_secs(5);

pub struct Pupil {
    player: Player,
    setting: Input,
    pub lesson: Lesson,
}

/// A machine that has passed its tests.
pub struct Learned {
    pub machine: Machine,
    /// As it is saved.
    pub file: Map<String, Value>,
    pub player: Player,
    pub kin: Kin,
    /// The machine and its tests, in words.
    pub scope: String,
}

impl Pupil {
    pub fn new(player: Player, setting: &Input, seed: u64, limits: &Limits) -> Result<Pupil> {
        let limits = (limits.max_states.unwrap_or(DEFAULT_STATES), limits.memory);
        let lesson = Lesson::begin(&setting.erased().problem, &player.erased(), seed, limits);
        let lesson = lesson.map_err(|failure| explained(&player, setting, failure))?;
        Ok(Pupil { player, setting: setting.clone(), lesson })
    }

    /// The machine, or the limit that came first.
    pub fn learn(&mut self, entry: &Entry, watch: &Watch, deadline: Option<Instant>) -> Result<Learned> {
        let why = match watch.until(deadline, || self.study(entry, watch)) {
            Err(Error::Limit(why)) => why,
            learned => return learned,
        };
        let is_late = deadline.is_some_and(|deadline| deadline <= Instant::now());
        let (states, requests) = (self.lesson.states(), self.lesson.effort().requests);
        let advice = if states > MANY_STATES {
            "; if it counts without bound, as LFU does, no limit is enough"
        } else {
            ""
        };
        let flag = if is_late { " (--time)" } else { "" };
        Err(Error::Limit(format!(
            "{why}{flag}: learning ended after {}, at {}{advice}",
            counted(requests, "request"),
            counted(states as u64, "state")
        )))
    }

    /// Each input that separates a machine from a known policy is one more test, and a sharp one.
    fn study(&mut self, entry: &Entry, watch: &Watch) -> Result<Learned> {
        'learning: loop {
            let learned = self.hypothesis(entry, watch)?;
            for (_, input) in &learned.kin.others {
                if !self.confirms(input)? {
                    continue 'learning;
                }
            }
            return Ok(learned);
        }
    }

    fn hypothesis(&mut self, entry: &Entry, watch: &Watch) -> Result<Learned> {
        let passed =
            self.lesson.machine(watch).map_err(|failure| explained(&self.player, &self.setting, failure));
        let (machine, Passed { effort: tests, longest, visits }) = passed?;
        let scope = format!(
            "a machine of {}, which agrees with the cache on {} further requests in {}: random walks \
             that take each of its {} steps at least {}, and long runs of up to {longest} requests",
            counted(machine.states() as u64, "state"),
            tests.requests,
            counted(tests.queries, "run"),
            machine.steps.len(),
            counted(visits as u64, "time")
        );
        let file = machine::write(self.setting.parameters(), &machine);
        let player = ((entry.algorithm)(LEARNED)?.player)(&Fields(Map::from_iter([(
            "from".into(),
            file.clone().into(),
        )])))?;
        let kin = Kin::of(entry, &player, machine.states(), &self.setting).map_err(blame_the_machine)?;
        Ok(Learned { machine, file, player, kin, scope })
    }

    /// Whether the algorithm answers a finite input as its machine does. If not, it can be learned further.
    pub fn confirms(&mut self, input: &Input) -> Result<bool> {
        self.lesson
            .confirms(&input.erased())
            .map_err(|failure| explained(&self.player, &self.setting, failure))
    }
}

/// A machine's fault may be the learner's, and so is only a limit.
pub fn blame_the_machine(error: Error) -> Error {
    match error {
        Error::Fault(why) => {
            Error::Limit(format!("the machine that was learned is not that of a cache: {why}"))
        }
        other => other,
    }
}

/// The error of `failure`, with a small input that causes it.
fn explained(player: &Player, setting: &Input, Failure { mut error, input }: Failure<AnyProblem>) -> Error {
    let Some(input) = input.filter(|_| matches!(error, Error::Fault(_))) else { return error };
    let began = Instant::now();
    let input = player.engines().shrink(&setting.retyped(&input), &mut |smaller| {
        (began.elapsed() < SHRINK_FAILURE && Halt::check().is_ok()).then(|| {
            let fault =
                player.expected_cost(&smaller, 0).err().filter(|other| matches!(other, Error::Fault(_)));
            fault.map(|fault| error = fault).is_some()
        })
    });
    error.at(format!("on {}", input.show()))
}
