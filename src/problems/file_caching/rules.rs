//! The rules of file caching with remote reads.

use std::fmt;
use std::sync::Arc;

use advsearch_model::MAX_MOVES;

use super::reports::Reports;
use crate::abilities::{ForOptimum, ForProofs, ForSearch};
use crate::format::Names;
use crate::problems::paging::{Page, PageSet};
use crate::{Domain, Instance, Key, Num, Problem, Requests, SearchHints, Side, Symmetry};

/// A file's size and costs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct File {
    /// The room that it takes, at least 1.
    pub size: u64,
    /// What it costs to serve a request without caching it.
    pub read: Num,
    /// What it costs to put it in the cache.
    pub write: Num,
}

impl File {
    /// A file with this size, read cost and write cost.
    pub fn new(size: u64, read: impl Into<Num>, write: impl Into<Num>) -> File {
        File { size, read: read.into(), write: write.into() }
    }
}

static UNIT: File = File { size: 1, read: Num::ONE, write: Num::ONE };

/// What a search changes in the files that it makes up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Vary {
    /// Sizes and both costs.
    All,
    /// Sizes, and a miss costs 1.
    Sizes,
    /// Sizes, and a miss costs the file's size.
    Bytes,
}

/// The parameters of file caching. A request is a file's number, and both caches start empty.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FileCaching {
    /// The algorithm's capacity.
    pub n: u64,
    /// The optimum's capacity.
    pub m: u64,
    /// Whether a file that fits may be read remotely. One that does not fit always is.
    pub bypass: bool,
    pub(super) vary: Vary,
    pub(super) files: Arc<Vec<File>>,
    pub(super) names: Arc<Names>,
}

impl FileCaching {
    /// Caching of `files`, with remote reads. With no files there are any number, and all sizes and costs are 1.
    pub fn new(n: u64, m: u64, files: Vec<File>) -> FileCaching {
        FileCaching { n, m, bypass: true, vary: Vary::All, files: files.into(), names: Arc::default() }
    }

    /// The file with this number. Numbers past the end go round again.
    #[inline]
    pub fn file(&self, Page(number): Page) -> &File {
        (number as usize).checked_rem(self.files.len()).map_or(&UNIT, |index| &self.files[index])
    }

    pub(in crate::problems) fn set_file(&mut self, index: usize, file: File) {
        Arc::make_mut(&mut self.files)[index] = file;
    }

    /// The same with the costs of every listed file multiplied by `factor`.
    pub(in crate::problems) fn times(&self, factor: &Num) -> FileCaching {
        let files =
            self.files.iter().map(|file| File::new(file.size, &file.read * factor, &file.write * factor));
        FileCaching { files: Arc::new(files.collect()), ..self.clone() }
    }

    /// Whether the optimum can cache every file.
    pub(super) fn files_fit(&self) -> bool {
        self.files.iter().all(|file| file.size <= self.m)
    }

    /// The paper's (n-m+1)/(n-2m+1), where it applies.
    pub(in crate::problems) fn rho(&self) -> Option<Num> {
        (self.n > 2 * self.m && self.bypass)
            .then(|| Num::fraction(self.n - self.m + 1, self.n - 2 * self.m + 1))
    }

    /// Adds each least set of `candidates`, largest first, that frees `needed` after the `chosen` ones.
    fn evictions(&self, candidates: &[Page], needed: u64, chosen: &mut Vec<Page>, moves: &mut Vec<Move>) {
        let mut left: u64 = candidates.iter().map(|&page| self.file(page).size).sum();
        for (index, &page) in candidates.iter().enumerate() {
            if left < needed || moves.len() > MAX_MOVES {
                return;
            }
            chosen.push(page);
            match needed.saturating_sub(self.file(page).size) {
                0 => moves.push(Move { evict: chosen.clone(), write: true }),
                needed => self.evictions(&candidates[index + 1..], needed, chosen, moves),
            }
            chosen.pop();
            left -= self.file(page).size;
        }
    }
}

/// One side's cache.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Store {
    capacity: u64,
    room: u64,
    files: PageSet,
    /// What a black box has said, in the place of `files`.
    reports: Option<Box<Reports>>,
}

impl Store {
    /// Whether `file` is cached.
    #[inline]
    pub fn contains(&self, file: Page) -> bool {
        self.files.contains(file)
    }

    /// How much of the capacity is free.
    pub fn room(&self) -> u64 {
        self.room
    }

    /// The cached files in increasing order.
    pub fn files(&self) -> impl Iterator<Item = Page> + use<> {
        self.files.iter()
    }
}

/// What a cache does on a request. If the file is not cached afterwards, it is read remotely.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Move {
    /// The files that go first.
    pub evict: Vec<Page>,
    /// Whether the requested file is then written.
    pub write: bool,
}

impl fmt::Debug for Move {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match Report::of(self) {
            Some(report) => report.fmt(f),
            None => f.debug_struct("Move").field("evict", &self.evict).field("write", &self.write).finish(),
        }
    }
}

/// What a black box says in the place of a move.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Report {
    Hit,
    /// A miss with no more said, which is charged as a write if the file fits.
    Miss,
    /// A miss, after which it has cached the file.
    Write,
    /// A miss, after which it has not.
    Read,
}

// Users build moves field by field, so a report cannot have a field of its own. It is the eviction of a number that
// no file has.
impl Report {
    pub const FIRST_NUMBER: u32 = u32::MAX - 3;

    pub fn as_move(self) -> Move {
        Move { evict: vec![Page(Report::FIRST_NUMBER + self as u32)], write: false }
    }

    #[inline]
    pub fn of(action: &Move) -> Option<Report> {
        let [Page(number)] = action.evict[..] else { return None };
        Some(
            [Report::Hit, Report::Miss, Report::Write, Report::Read]
                [number.checked_sub(Report::FIRST_NUMBER)? as usize],
        )
    }
}

const MIXED: &str = "one run cannot have both moves and reports of hit or miss";

impl FileCaching {
    fn hear(&self, store: &mut Store, page: Page, report: Report) -> Result<Num, String> {
        if store.room < store.capacity {
            return Err(MIXED.into());
        }
        let (file, reports) = (self.file(page), store.reports.get_or_insert_default());
        let fits = file.size <= store.capacity;
        match report {
            Report::Hit => reports.hit(page, file.size, store.capacity).map(|()| Num::ZERO),
            Report::Miss if fits && self.bypass => {
                reports.miss(page);
                Ok(file.write.clone())
            }
            Report::Miss | Report::Write if fits => {
                reports.write(page, file.size);
                Ok(file.write.clone())
            }
            Report::Write => {
                Err(format!("the file needs {}, and the capacity is {}", file.size, store.capacity))
            }
            Report::Read if fits && !self.bypass => {
                Err("the requested file is not cached, and bypass is off".into())
            }
            Report::Miss | Report::Read => {
                reports.read(page);
                Ok(file.read.clone())
            }
        }
    }
}

impl Problem for FileCaching {
    type Request = Page;
    type Config = Store;
    type Move = Move;

    fn start(&self, side: Side) -> Store {
        let capacity = if side == Side::Online { self.n } else { self.m };
        Store { capacity, room: capacity, files: PageSet::default(), reports: None }
    }

    fn apply(&self, store: &mut Store, &page: &Page, action: &Move) -> Result<Num, String> {
        if let Some(report) = Report::of(action) {
            return self.hear(store, page, report);
        }
        if store.reports.is_some() {
            return Err(MIXED.into());
        }
        for &victim in &action.evict {
            if !store.files.remove(victim) {
                return Err(format!("file {} is not cached", victim.0));
            }
            store.room += self.file(victim).size;
        }
        let file = self.file(page);
        match (action.write, store.contains(page)) {
            (false, true) => Ok(Num::ZERO),
            (false, false) if self.bypass || file.size > store.capacity => Ok(file.read.clone()),
            (false, false) => Err("the requested file is not cached, and bypass is off".into()),
            (true, true) => Err("the requested file is already cached".into()),
            (true, false) if file.size > store.room => {
                Err(format!("the file needs {}, and {} is free", file.size, store.room))
            }
            (true, false) => {
                store.files.insert(page);
                store.room -= file.size;
                Ok(file.write.clone())
            }
        }
    }

    fn moves(&self, store: &Store, &page: &Page) -> Vec<Move> {
        let size = self.file(page).size;
        if store.contains(page) || size > store.capacity {
            return vec![Move::default()];
        }
        let mut moves = Vec::from_iter(self.bypass.then(Move::default));
        if size <= store.room {
            moves.push(Move { evict: Vec::new(), write: true });
        } else {
            let mut candidates: Vec<Page> = store.files().collect();
            candidates.sort_by_key(|&held| std::cmp::Reverse(self.file(held).size));
            self.evictions(&candidates, size - store.room, &mut Vec::new(), &mut moves);
        }
        moves
    }

    fn requests(&self) -> Requests<Page> {
        match self.files.len() as u32 {
            0 => Requests::Names {
                request: Page,
                limit: None,
                useful: (self.n + self.m + 1).min(1 << 20) as u32,
            },
            count => Requests::All((0..count).map(Page).collect()),
        }
    }

    const FOR_OPTIMUM: ForOptimum<Self> =
        ForOptimum { fast_optimum: Self::fast_optimum, distance: Self::distance, ..ForOptimum::DEFAULT };
    const FOR_PROOFS: ForProofs<Self> = ForProofs {
        symmetry: Self::symmetry,
        offline_view: Self::offline_view,
        dearest_move: Self::dearest_move,
        is_opaque: Self::is_opaque,
        key: Self::key,
        ..ForProofs::DEFAULT
    };
    const FOR_SEARCH: ForSearch<Self> = ForSearch {
        least_cost: Self::least_cost,
        scaled: Self::scaled,
        search_hints: Self::search_hints,
        ..ForSearch::DEFAULT
    };
}

/// Its abilities.
impl FileCaching {
    fn distance(&self, from: &Store, to: &Store) -> Option<Num> {
        Some(to.files().filter(|&page| !from.contains(page)).map(|page| &self.file(page).write).sum())
    }

    fn symmetry(&self) -> Symmetry {
        if self.files.is_empty() { Symmetry::AllNames } else { Symmetry::None }
    }

    fn offline_view(&self) -> FileCaching {
        FileCaching { n: self.m, ..self.clone() }
    }

    fn least_cost(&self, store: &Store, &page: &Page) -> Num {
        match self.file(page) {
            _ if store.reports.as_ref().map_or(store.contains(page), |reports| reports.may_hold(page)) => {
                Num::ZERO
            }
            file if file.size > store.capacity => file.read.clone(),
            file if self.bypass => file.read.clone().min(file.write.clone()),
            file => file.write.clone(),
        }
    }

    fn is_opaque(&self, store: &Store) -> bool {
        store.reports.is_some()
    }

    fn dearest_move(&self) -> Num {
        self.files.iter().flat_map(|file| [&file.read, &file.write]).max().cloned().unwrap_or(Num::ONE)
    }

    fn scaled(input: &Instance<Self>, factor: &Num, open: &Domain<Self>) -> Option<Instance<Self>> {
        (open.varies("files") && input.problem.vary == Vary::All)
            .then(|| Instance { problem: input.problem.times(factor), ..input.clone() })
    }

    fn key(&self, store: &Store, key: &mut Key) {
        key.names(store.files().map(|page| page.0));
    }

    fn search_hints(&self) -> SearchHints {
        let held =
            if self.files.is_empty() { self.n as usize } else { self.files.len().min(self.n as usize) };
        SearchHints { length: held.saturating_mul(6).saturating_add(8), cycles: true }
    }
}
