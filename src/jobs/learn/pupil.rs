//! An algorithm that is being learned. `learn` and `ratio` share it.

use std::time::{Duration, Instant};

use advsearch_adversaries::learn::{Effort, Lesson, Machine, Passed};
use advsearch_model::Halt;
use advsearch_model::erased::AnyProblem;
use serde_json::{Map, Value};

use crate::erased::{Entry, Input, Player};
use crate::format::Fields;
use crate::stored::machine::{self, LEARNED};
use crate::{Error, Failure, Limits, Result, Watch};

pub const DEFAULT_TIME: Duration = Duration::from_secs(90);
const DEFAULT_STATES: usize = 30_000;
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
    /// The tests since it last changed.
    pub tests: Effort,
    /// The machine and those tests, in words.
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
    pub fn learn(&mut self, watch: &Watch, deadline: Option<Instant>) -> Result<Learned> {
        let (machine, Passed { effort: tests, longest }) = match watch
            .until(deadline, || self.lesson.machine(watch))
        {
            Ok(passed) => passed,
            Err(Failure { error: Error::Limit(why), .. }) => {
                let (states, requests) = (self.lesson.states(), self.lesson.effort().requests);
                let is_late = deadline.is_some_and(|deadline| deadline <= Instant::now());
                return Err(Error::Limit(format!(
                    "{why}{}: learning ended after {requests} requests, at {states} states; a cache whose counts have \
                     no bound has no finite machine",
                    if is_late { " (--time)" } else { "" }
                )));
            }
            Err(failure) => return Err(watch.until(None, || explained(&self.player, &self.setting, failure))),
        };
        let scope = format!(
            "a machine of {} states, which has since agreed with the cache on {} requests in {} runs: random walks \
             from each of its {} steps, and long runs of up to {longest} requests",
            machine.states(),
            tests.requests,
            tests.queries,
            machine.steps.len()
        );
        Ok(Learned { file: machine::write(self.setting.parameters(), &machine), machine, tests, scope })
    }

    /// Whether the algorithm answers a finite input as its machine does. If not, it can be learned further.
    pub fn confirms(&mut self, input: &Input) -> Result<bool> {
        self.lesson
            .confirms(&input.erased())
            .map_err(|failure| explained(&self.player, &self.setting, failure))
    }
}

impl Learned {
    pub fn player(&self, entry: &Entry) -> Result<Player> {
        ((entry.algorithm)(LEARNED)?.player)(&Fields(Map::from_iter([(
            "from".into(),
            self.file.clone().into(),
        )])))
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
