//! The rules of multi-threaded caching.
//!
//! An input lists the chains' requests, which cost nothing to announce. Its epilogue then has one turn for each, in
//! which the schedule serves the head of a chain of its choice.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use crate::abilities::{ForOptimum, ForProofs, ForSearch};
use crate::problems::file_caching::{self, File, FileCaching, Store};
use crate::problems::paging::Page;
use crate::problems::shared::letter;
use crate::{Domain, Error, Instance, Key, Num, Problem, Requests, Result, SearchHints, Side};

/// Whether a task that has been computed must be cached.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Caching {
    /// It must.
    Forced,
    /// It may.
    Optional,
}

/// What is minimised.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Objective {
    /// The time at which the last chain ends.
    Makespan,
    /// The sum of the times at which the chains end.
    Sum,
}

/// What it takes to compute a task, and to keep its result.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Task {
    /// Its processing time.
    pub time: Num,
    /// Its size, at least 1.
    pub size: u64,
}

/// The tasks of each chain, by number.
pub type Chains = Vec<Vec<u32>>;

/// The parameters of multi-threaded caching. The cache starts empty.
#[derive(Clone, Debug)]
pub struct ThreadedCaching {
    /// The most chains.
    pub(super) q: usize,
    pub(super) objective: Objective,
    /// The same cache with one chain: a task is a file that costs its time to read or to write.
    pub(super) single: FileCaching,
    pub(super) names: Arc<[String]>,
}

impl ThreadedCaching {
    /// Caching with capacity `k` for up to `q` chains. With forced caching every task must fit.
    pub fn new(
        k: u64,
        q: usize,
        caching: Caching,
        objective: Objective,
        tasks: &[Task],
    ) -> Result<ThreadedCaching> {
        ThreadedCaching::named(
            k,
            q,
            caching,
            objective,
            tasks.iter().enumerate().map(|(i, task)| (letter(i), task.clone())).collect(),
        )
    }

    pub(super) fn named(
        k: u64,
        q: usize,
        caching: Caching,
        objective: Objective,
        tasks: Vec<(String, Task)>,
    ) -> Result<Self> {
        if let Some((name, task)) = tasks.iter().find(|(_, task)| caching == Caching::Forced && task.size > k)
        {
            let name = crate::quote(name);
            return Err(Error::input(format!(
                "task {name} has size {}, and forced caching must fit it in k={k}",
                task.size
            )));
        }
        let mut single = FileCaching::new(
            k,
            k,
            tasks.iter().map(|(_, task)| File::new(task.size, &task.time, &task.time)).collect(),
        );
        single.bypass = caching == Caching::Optional;
        Ok(ThreadedCaching { q, objective, single, names: tasks.into_iter().map(|task| task.0).collect() })
    }

    /// The input with these chains.
    pub fn input(&self, chains: &[Vec<u32>]) -> Instance<ThreadedCaching> {
        let requests = chains
            .iter()
            .zip(0..)
            .flat_map(|(tasks, chain)| tasks.iter().map(move |&task| Request::Append { chain, task }));
        Instance::finite(&ThreadedCaching { q: self.q.max(chains.len()), ..self.clone() }, requests.collect())
    }

    /// The chains that `requests` announce, empty ones included.
    pub fn chains(&self, requests: &[Request]) -> Chains {
        let mut chains = vec![Vec::new(); self.q];
        for request in requests {
            if let Request::Append { chain, task } = *request {
                chains[chain as usize].push(task);
            }
        }
        chains
    }

    pub(super) fn k(&self) -> u64 {
        self.single.m
    }

    pub(super) fn caching(&self) -> Caching {
        if self.single.bypass { Caching::Optional } else { Caching::Forced }
    }

    pub(super) fn task(&self, task: u32) -> Task {
        let file = self.single.file(Page(task));
        Task { time: file.read.clone(), size: file.size }
    }

    pub(super) fn tasks(&self) -> Vec<Task> {
        (0..self.names.len() as u32).map(|task| self.task(task)).collect()
    }

    /// The same tasks under other rules. They must fit if caching is forced.
    pub(super) fn with(&self, caching: Caching, objective: Objective) -> ThreadedCaching {
        let mut other = ThreadedCaching { objective, ..self.clone() };
        other.single.bypass = caching == Caching::Optional;
        other
    }
}

/// A step of an input.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Request {
    /// A task joins the end of a chain.
    Append {
        /// The chain, from 0.
        chain: u32,
        /// The task's number.
        task: u32,
    },
    /// A request must be served.
    Turn,
}

/// Messages show it in this form.
impl fmt::Debug for Request {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Request::Append { chain, task } => write!(f, "task {task} onto chain {chain}"),
            Request::Turn => f.write_str("turn"),
        }
    }
}

/// What a schedule does in a turn.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Serve {
    /// The chain whose head is served.
    pub chain: usize,
    /// What the cache does for it.
    pub cache: file_caching::Move,
}

/// The chains, how far each has been served, and the cache.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Progress {
    pub(super) served: Vec<u32>,
    pub(super) store: Store,
    chains: Arc<Chains>,
}

/// The chains are the same for all the configurations of one input, so hashing them would only take time.
impl Hash for Progress {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.served, &self.store).hash(state);
    }
}

impl Progress {
    fn heads(&self) -> impl Iterator<Item = (usize, Page)> {
        let head = |(chain, (tasks, &served)): (usize, (&Vec<u32>, &u32))| {
            Some((chain, Page(*tasks.get(served as usize)?)))
        };
        self.chains.iter().zip(&self.served).enumerate().filter_map(head)
    }
}

/// The whole schedule for `turns`, with nothing for each announcement.
pub(super) fn after_announcements(turns: Vec<Serve>) -> Vec<Option<Serve>> {
    vec![None; turns.len()].into_iter().chain(turns.into_iter().map(Some)).collect()
}

impl Problem for ThreadedCaching {
    type Request = Request;
    type Config = Progress;
    type Move = Option<Serve>;

    fn start(&self, side: Side) -> Progress {
        Progress {
            served: vec![0; self.q],
            store: self.single.start(side),
            chains: vec![Vec::new(); self.q].into(),
        }
    }

    fn apply(&self, at: &mut Progress, request: &Request, action: &Option<Serve>) -> Result<Num, String> {
        match (*request, action) {
            (Request::Append { chain, task }, None) => {
                Arc::make_mut(&mut at.chains)
                    .get_mut(chain as usize)
                    .ok_or("there is no such chain")?
                    .push(task);
                Ok(Num::ZERO)
            }
            (Request::Turn, Some(Serve { chain, cache })) => {
                let (_, task) = at
                    .heads()
                    .find(|head| head.0 == *chain)
                    .ok_or_else(|| format!("chain {chain} has no request left"))?;
                let waiting = if self.objective == Objective::Sum { at.heads().count() } else { 1 };
                at.served[*chain] += 1;
                Ok(self.single.apply(&mut at.store, &task, cache)? * Num::from(waiting))
            }
            _ => Err("each turn, and only a turn, serves a request".into()),
        }
    }

    /// A head that is cached is served first, since that is free and takes nothing away.
    fn moves(&self, at: &Progress, request: &Request) -> Vec<Option<Serve>> {
        if *request != Request::Turn {
            return vec![None];
        }
        let hit = at.heads().find(|head| at.store.contains(head.1));
        let ways = |(chain, task): (usize, Page)| {
            self.single.moves(&at.store, &task).into_iter().map(move |cache| Some(Serve { chain, cache }))
        };
        at.heads().filter(|head| hit.is_none_or(|hit| hit == *head)).flat_map(ways).collect()
    }

    /// An input costs nothing until it ends, so its requests serve no certificate.
    fn requests(&self) -> Requests<Request> {
        let of_task = |task| (0..self.q as u32).map(move |chain| Request::Append { chain, task });
        Requests::Sample((0..self.names.len() as u32).flat_map(of_task).collect())
    }

    fn is_strict(&self) -> bool {
        true
    }

    fn epilogue(&self, requests: &[Request]) -> Vec<Request> {
        let turns = requests.iter().filter(|request| **request == Request::Turn).count();
        vec![Request::Turn; requests.len().saturating_sub(2 * turns)]
    }

    const FOR_OPTIMUM: ForOptimum<Self> =
        ForOptimum { fast_optimum: Self::fast_optimum, ..ForOptimum::DEFAULT };
    const FOR_PROOFS: ForProofs<Self> = ForProofs { key: Self::key, ..ForProofs::DEFAULT };
    const FOR_SEARCH: ForSearch<Self> =
        ForSearch { scaled: Self::scaled, search_hints: Self::search_hints, ..ForSearch::DEFAULT };
}

/// Its abilities.
impl ThreadedCaching {
    fn scaled(input: &Instance<Self>, factor: &Num, open: &Domain<Self>) -> Option<Instance<Self>> {
        open.varies("tasks").then(|| {
            let single = input.problem.single.times(factor);
            Instance { problem: ThreadedCaching { single, ..input.problem.clone() }, ..input.clone() }
        })
    }

    fn key(&self, _: &Progress, key: &mut Key) {
        key.hide();
    }

    fn search_hints(&self) -> SearchHints {
        SearchHints { length: 7 * self.q.min(3), cycles: false }
    }
}
