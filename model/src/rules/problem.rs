//! What an online problem is: configurations, requests, and legal moves with their costs.

use std::fmt::Debug;
use std::hash::Hash;

use crate::{Dice, Domain, Instance, Key, Num, Optimum, Symmetry, lazy_steps};

/// Whose configuration is meant. The two differ under resource augmentation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// The algorithm under test.
    Online,
    /// The optimum that it is measured against.
    Offline,
}

/// The requests that an adversary may make.
#[derive(Clone, Debug)]
pub enum Requests<R> {
    /// Every request that there is.
    All(Vec<R>),
    /// Some of infinitely many, simplest first. They serve a search, never a proof.
    Sample(Vec<R>),
    /// One request for each name 0, 1, 2, ... The rules treat all names alike, and the start mentions none.
    Names {
        /// The request for a name.
        request: fn(u32) -> R,
        /// How many names there are, if finitely many.
        limit: Option<u32>,
        /// How many names are enough for a search.
        useful: u32,
    },
}

impl<R> Requests<R> {
    /// The finite list that a search draws from, simplest first. It has at most about four million names.
    pub fn menu(self) -> Vec<R> {
        const MAX_NAMES: u32 = 1 << 22;
        match self {
            Requests::All(requests) | Requests::Sample(requests) => requests,
            Requests::Names { request, limit, useful } => {
                (0..useful.min(limit.unwrap_or(u32::MAX)).min(MAX_NAMES)).map(request).collect()
            }
        }
    }
}

/// Where a problem's bad inputs are likely to be. This steers a search and never affects a verdict.
#[derive(Clone, Copy, Debug)]
pub struct SearchHints {
    /// A number of requests that is enough to show most bad behaviour.
    pub length: usize,
    /// Whether configurations can come round again, so that endless cycles are worth trying.
    pub cycles: bool,
}

/// An online minimisation problem with fixed parameters. Cloning one should be cheap.
///
/// The first four methods are the rules. The others add abilities that engines use when they are there.
pub trait Problem: Clone + Debug + Send + Sync + 'static {
    /// What arrives in one step: a page, a job, a round of jobs.
    type Request: Clone + Debug + Eq + Hash + Send + Sync;
    /// All that the rules remember of one side's past, its capacity included.
    type Config: Clone + Debug + Eq + Hash + Send + Sync;
    /// The answer to one request.
    type Move: Clone + Debug + Send + Sync;

    /// The configuration in which `side` starts.
    fn start(&self, side: Side) -> Self::Config;

    /// Makes a move in place and returns its cost, which is never negative, or says why it is illegal.
    ///
    /// This accepts every legal move, whether or not [`moves`](Self::moves) lists it.
    fn apply(
        &self,
        config: &mut Self::Config,
        request: &Self::Request,
        action: &Self::Move,
    ) -> Result<Num, String>;

    /// The lazy moves: finitely many legal ones, in a fixed order, that lose nothing against the rest.
    ///
    /// The list may stop once it is longer than [`MAX_MOVES`](crate::MAX_MOVES), since no engine then uses it.
    fn moves(&self, config: &Self::Config, request: &Self::Request) -> Vec<Self::Move>;

    /// The requests that an adversary may make.
    fn requests(&self) -> Requests<Self::Request>;

    /// Whether competitive ratios allow no additive constant.
    fn is_strict(&self) -> bool {
        false
    }

    /// Requests that follow the end of an input, such as the empty rounds in which pending jobs run or drop.
    fn epilogue(&self, _requests: &[Self::Request]) -> Vec<Self::Request> {
        Vec::new()
    }

    /// A faster optimum than the generic dynamic program. It may stop with bounds after `budget` steps.
    fn fast_optimum(&self, _requests: &[Self::Request], _budget: u64) -> Option<Optimum<Self::Move>> {
        None
    }

    /// An optimal schedule, one move at a time, so that a long trace needs no room for it.
    fn streamed_optimum<'a>(
        &'a self,
        _requests: &'a [Self::Request],
    ) -> Option<Box<dyn Iterator<Item = Self::Move> + 'a>> {
        None
    }

    /// If the fast optimum acts as if `cycle` never ended once an input has enough turns of it, how many.
    ///
    /// With `None`, the long-run optimum is found from work functions, which is slower.
    fn turns_to_settle(&self, _cycle: &[Self::Request]) -> Option<usize> {
        None
    }

    /// The cost of changing `from` into `to`, so that no future costs more than this extra from `from`.
    ///
    /// Without it work functions keep every configuration, and are usually infinitely many.
    fn distance(&self, _from: &Self::Config, _to: &Self::Config) -> Option<Num> {
        None
    }

    /// A cheapest legal move, lazy or not, that serves `request` and ends in `to`. The default looks at lazy ones.
    fn move_to(&self, from: &Self::Config, request: &Self::Request, to: &Self::Config) -> Option<Self::Move> {
        let cost = |action: Self::Move| {
            let mut config = from.clone();
            let cost = self.apply(&mut config, request, &action).ok()?;
            (config == *to).then_some((cost, action))
        };
        let cheapest = self.moves(from, request).into_iter().filter_map(cost).min_by(|a, b| a.0.cmp(&b.0));
        cheapest.map(|(_, action)| action)
    }

    /// The renamings that leave the rules alone. With any, [`key`](Self::key) must write names as names.
    fn symmetry(&self) -> Symmetry {
        Symmetry::None
    }

    /// The parameters under which an algorithm has just the resources that the optimum has here.
    fn offline_view(&self) -> Self {
        self.clone()
    }

    /// The least that `request` can cost in `config`. Override it where listing the moves is slow.
    fn least_cost(&self, config: &Self::Config, request: &Self::Request) -> Num {
        let cost = |action: &Self::Move| self.apply(&mut config.clone(), request, action).ok();
        self.moves(config, request).iter().filter_map(cost).min().unwrap_or_default()
    }

    /// The most that a lazy move can cost, which is the unit in which a black box's excess is judged.
    ///
    /// The default takes the dearest one that it meets on some random walks.
    fn dearest_move(&self) -> Num {
        const WALKS: u64 = 8;
        let (menu, mut dearest) = (self.requests().menu(), Num::ZERO);
        for seed in (0..WALKS).filter(|_| !menu.is_empty()) {
            let (mut config, mut dice) = (self.start(Side::Online), Dice::seeded(seed));
            for _ in 0..self.search_hints().length.clamp(32, 1024) {
                let Ok(mut steps) = lazy_steps(self, &config, &menu[dice.uniform(menu.len())]) else { break };
                dearest = steps.iter().map(|(cost, _)| cost.clone()).fold(dearest, Num::max);
                config = steps.swap_remove(dice.uniform(steps.len())).1;
            }
        }
        dearest
    }

    /// `input` with every cost multiplied by `factor`, if that changes only its requests and what `open` varies.
    ///
    /// With it, a hunt makes any input that is above a claim's ratio pass the claim's constant too.
    fn scaled(_input: &Instance<Self>, _factor: &Num, _open: &Domain<Self>) -> Option<Instance<Self>> {
        None
    }

    /// Whether `config` is only what a black box's reports allow, so that a request may cost more than its least cost.
    fn is_opaque(&self, _config: &Self::Config) -> bool {
        false
    }

    /// Writes `config` so that different configurations get different keys.
    ///
    /// The default is right for a derived `Hash`. An [opaque](Self::is_opaque) one may leave out what it knows of past
    /// reports, since the verifier checks separately that real moves can match them all.
    fn key(&self, config: &Self::Config, key: &mut Key) {
        key.value(config);
    }

    /// Requests that are one step `larger` than this one, or smaller. A search reaches past the menu by them.
    ///
    /// Steps to smaller ones must come to an end.
    fn nearby(&self, _request: &Self::Request, _larger: bool) -> Vec<Self::Request> {
        Vec::new()
    }

    /// Where to search.
    fn search_hints(&self) -> SearchHints {
        SearchHints { length: 32, cycles: true }
    }
}
