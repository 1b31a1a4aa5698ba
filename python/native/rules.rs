//! A problem that is written in Python. Its configurations and requests are the numbers under which Python has
//! interned them.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::fmt;
use std::sync::{Arc, OnceLock};

use advsearch::abilities::ForOptimum;
use advsearch::catalogue::{Catalogued, ForCommands, NamedAlgorithm, Parameter};
use advsearch::format::{Fields, Format, Names, Plain, plain_text};
use advsearch::{Error, Num, Problem, Requests, Result, Side};
use pyo3::prelude::*;
use rustc_hash::FxHashMap;
use serde::Deserialize;
use serde_json::Value;

use crate::distance;
use crate::host::Host;
use crate::values::{Answers, number};

/// Python interns the start before any other configuration.
pub const START: u32 = 0;

thread_local! {
    /// The problem of the job that this thread works for. A file can only name one.
    static CURRENT: RefCell<Option<Rules>> = const { RefCell::new(None) };
}

/// What is known of a problem before any question.
#[derive(Deserialize)]
pub struct Outline {
    name: String,
    /// Each request as files hold it.
    requests: Vec<Value>,
    strict: bool,
    has_distance: bool,
    /// Whether the job lists work functions, so that its proof rests on a distance.
    needs_distance: bool,
    /// The numbers that a claim may mention.
    variables: BTreeMap<String, String>,
}

/// The distance of each pair that has one.
pub type Distances = FxHashMap<(u32, u32), Num>;

#[derive(Clone)]
pub struct Rules(Arc<Table>);

struct Table {
    host: Host,
    outline: Outline,
    numbers: FxHashMap<String, u32>,
    moves: Answers<(u32, u32), Vec<Move>>,
    distances: Answers<(u32, u32), Option<Num>>,
    derived: OnceLock<Distances>,
}

/// Only [`Problem::moves`] makes one, so it is legal where it says that it is made.
#[derive(Clone, Debug)]
pub struct Move {
    from: u32,
    request: u32,
    pub cost: Num,
    pub to: u32,
}

impl Rules {
    pub fn new(outline: Outline, host: Host) -> Rules {
        let numbers = outline.requests.iter().map(plain_text).zip(0..).collect();
        let (moves, distances, derived) = (Answers::new(), Answers::new(), OnceLock::new());
        Rules(Arc::new(Table { host, outline, numbers, moves, distances, derived }))
    }

    /// Gives it a distance if it needs one and has none, and one can be found.
    pub fn complete(&self) -> Result<()> {
        if self.needs_distance()
            && !self.has_distance()
            && let Some(derived) = distance::derive(self)?
        {
            self.0.derived.get_or_init(|| derived);
        }
        Ok(())
    }

    /// Makes it the problem that this thread reads under the name [`Format::NAME`].
    pub fn make_current(&self) {
        CURRENT.set(Some(self.clone()));
    }

    pub fn host(&self) -> &Host {
        &self.0.host
    }

    pub fn request_count(&self) -> u32 {
        self.0.outline.requests.len() as u32
    }

    pub fn needs_distance(&self) -> bool {
        self.0.outline.needs_distance
    }

    pub fn has_distance(&self) -> bool {
        self.0.outline.has_distance || self.0.derived.get().is_some()
    }

    pub fn try_moves(&self, from: u32, request: u32) -> Result<Vec<Move>> {
        let ask = move |host: &Bound<PyAny>| {
            let pairs: Vec<(Bound<PyAny>, u32)> = host.call_method1("moves", (from, request))?.extract()?;
            pairs.iter().map(|(cost, to)| Ok(Move { from, request, cost: number(cost)?, to: *to })).collect()
        };
        self.0.moves.read(&(from, request), || self.0.host.ask(ask), Vec::clone)
    }

    pub fn try_distance(&self, from: u32, to: u32) -> Result<Option<Num>> {
        if !self.has_distance() || from == to {
            return Ok(self.has_distance().then_some(Num::ZERO));
        }
        if let Some(derived) = self.0.derived.get() {
            return Ok(derived.get(&(from, to)).cloned());
        }
        let ask = move |host: &Bound<PyAny>| {
            let distance = host.call_method1("distance", (from, to))?;
            (!distance.is_none()).then(|| number(&distance)).transpose()
        };
        self.0.distances.read(&(from, to), || self.0.host.ask(ask), Option::clone)
    }

    /// The pairs whose distance has been asked for, or worked out.
    pub fn measured_pairs(&self) -> Vec<(u32, u32)> {
        self.0
            .derived
            .get()
            .map_or_else(|| self.0.distances.questions(), |derived| derived.keys().copied().collect())
    }
}

impl fmt::Debug for Rules {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.outline.name)
    }
}

/// A question fails only once Python has raised, and then the job's result is dropped. So any answer will do.
impl Problem for Rules {
    type Request = u32;
    type Config = u32;
    type Move = Move;

    fn start(&self, _: Side) -> u32 {
        START
    }

    fn apply(&self, config: &mut u32, request: &u32, action: &Move) -> Result<Num, String> {
        if (action.from, action.request) != (*config, *request) {
            return Err("it is a move for another step".into());
        }
        *config = action.to;
        Ok(action.cost.clone())
    }

    fn moves(&self, config: &u32, request: &u32) -> Vec<Move> {
        self.try_moves(*config, *request).unwrap_or_default()
    }

    fn requests(&self) -> Requests<u32> {
        Requests::All((0..self.request_count()).collect())
    }

    fn is_strict(&self) -> bool {
        self.0.outline.strict
    }

    const FOR_OPTIMUM: ForOptimum<Self> = ForOptimum {
        distance: |rules, from, to| rules.try_distance(*from, *to).unwrap_or_default(),
        ..ForOptimum::DEFAULT
    };
}

impl Format for Rules {
    const NAME: &str = "python";

    fn read(_: &Fields) -> Result<Rules> {
        CURRENT.with_borrow(Option::clone).ok_or_else(|| Error::input("no problem was given"))
    }

    fn write(&self) -> Vec<(&'static str, Value)> {
        vec![("rules", self.0.outline.name.clone().into())]
    }

    fn read_request(&self, value: &Value, _: &mut Names) -> Result<u32> {
        let text = plain_text(value);
        let unknown = || Error::input(format!("{} is not among the requests", advsearch_model::quote(&text)));
        self.0.numbers.get(&text).copied().ok_or_else(unknown)
    }

    fn write_request(&self, request: &u32, _: &Names) -> Value {
        self.0.outline.requests[*request as usize].clone()
    }

    fn show_move(&self, action: &Move, names: &Names) -> String {
        match action.from == action.to {
            true => "stay".into(),
            false => format!("go to {}", self.show_config(&action.to, names)),
        }
    }

    fn show_config(&self, &config: &u32, _: &Names) -> String {
        self.0
            .host
            .ask(move |host| host.call_method1("show_config", (config,))?.extract())
            .unwrap_or_default()
    }

    fn variables(&self) -> Vec<(String, Num)> {
        let variable = |(name, value): (&String, &String)| Some((name.clone(), value.parse().ok()?));
        self.0.outline.variables.iter().filter_map(variable).collect()
    }
}

impl Catalogued for Rules {
    const ABOUT: &str = "A problem that is written in Python";
    const PARAMETERS: &[Parameter] = &[("rules", "the name of its class")];

    fn algorithms() -> Vec<NamedAlgorithm<Self>> {
        Vec::new()
    }

    const FOR_COMMANDS: ForCommands<Self> = ForCommands {
        plain_config: |_, config| Plain::number(*config),
        plain_request: |_, request| Plain::number(*request),
        ..ForCommands::DEFAULT
    };
}
