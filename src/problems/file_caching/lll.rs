//! Landlord, and its variant LLL that reads a file remotely until the reads have paid for a write.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::{FileCaching, Move, Store};
use crate::problems::paging::Page;
use crate::{Algorithm, Contender, Dice, Error, Key, Num, Result};

/// LLL: each request adds the file's read cost to its credit, up to its write cost. At full credit it is written.
/// To make room, all cached files pay rent by size until one has no credit, and the least recently requested goes.
///
/// It is 2(n-m+1)/(n-2m+1)-competitive if n > 2m and no file is larger than m (Plaxton, Sun, Tiwari and Vin,
/// "Reconfigurable Resource Scheduling", Theorem 1).
pub fn lll() -> Contender<FileCaching> {
    Contender::try_online(|problem: &FileCaching| Lll::new(problem, problem.n, false))
}

/// LLL that always reads files larger than m remotely, and so keeps its ratio for any sizes.
pub fn lll_repaired() -> Contender<FileCaching> {
    Contender::try_online(|problem: &FileCaching| Lll::new(problem, problem.m.min(problem.n), false))
}

/// Landlord: the same, but each request gives the file its full credit at once, so every miss is a write.
///
/// Without remote reads it is n/(n-m+1)-competitive (Young, "On-Line File Caching").
pub fn landlord() -> Contender<FileCaching> {
    Contender::try_online(|problem: &FileCaching| Lll::new(problem, problem.n, true))
}

/// One thing that LLL does in serving a request.
pub(super) enum Action {
    /// It adds so much credit.
    Augment(Num),
    Rent,
    Evict,
    Write,
    Read,
}

/// The rent a unit at which a cached file's credit runs out, and when it was last requested.
type Lease = (Num, u64);

#[derive(Clone, Default)]
pub(super) struct Lll {
    /// The largest file that it caches.
    largest: u64,
    eager: bool,
    /// All the rent a unit so far. Charging it here, and not to each file, makes a request O(log n).
    pub rent: Num,
    time: u64,
    leases: FxHashMap<Page, Lease>,
    /// The cached files with their sizes, next victim first.
    queue: BTreeMap<Lease, (Page, u64)>,
    /// The credits above zero of files that are not cached.
    savings: FxHashMap<Page, Num>,
}

impl Lll {
    fn new(problem: &FileCaching, largest: u64, eager: bool) -> Result<Lll> {
        let must_read =
            |file: &super::File| file.size <= problem.n && (file.read < file.write || file.size > largest);
        if !problem.bypass && !eager && problem.files.iter().any(must_read) {
            return Err(Error::input("LLL reads some of these files remotely, so it needs bypass=true"));
        }
        Ok(Lll { largest, eager, ..Lll::default() })
    }

    /// Each cached file with its credit.
    pub fn cached(&self) -> impl Iterator<Item = (Page, Num)> {
        self.queue.iter().map(|((end, _), &(page, size))| (page, (end - &self.rent) * Num::from(size)))
    }

    /// Each other file that has credit.
    pub fn uncached(&self) -> impl Iterator<Item = (Page, Num)> {
        self.savings.iter().map(|(page, credit)| (*page, credit.clone()))
    }

    fn lease(&mut self, page: Page, size: u64, credit: Num) {
        let lease = (&self.rent + credit / Num::from(size), self.time);
        self.queue.insert(lease.clone(), (page, size));
        self.leases.insert(page, lease);
    }

    /// Serves `page` with so much `room` free, and shows `watch` the state after each action.
    pub fn act(
        &mut self,
        problem: &FileCaching,
        mut room: u64,
        page: Page,
        mut watch: impl FnMut(Action, &Lll),
    ) -> Move {
        let (file, mut evict) = (problem.file(page), Vec::new());
        self.time += 1;
        if file.size > self.largest {
            watch(Action::Read, self);
            return Move::default();
        }
        let lease = self.leases.remove(&page);
        let before = match &lease {
            Some(lease) => self.queue.remove(lease).map(|_| (&lease.0 - &self.rent) * Num::from(file.size)),
            None => self.savings.remove(&page),
        };
        let before = before.unwrap_or_default();
        let credit =
            if self.eager { file.write.clone() } else { (&before + &file.read).min(file.write.clone()) };
        if lease.is_some() {
            self.lease(page, file.size, credit.clone());
        } else if credit.is_positive() {
            self.savings.insert(page, credit.clone());
        }
        watch(Action::Augment(&credit - before), self);
        if lease.is_some() {
            return Move::default();
        }
        if credit < file.write {
            watch(Action::Read, self);
            return Move::default();
        }
        while room < file.size
            && let Some(((end, _), &(victim, size))) = self.queue.first_key_value()
        {
            self.rent = end.clone();
            watch(Action::Rent, self);
            self.queue.pop_first();
            self.leases.remove(&victim);
            room += size;
            evict.push(victim);
            watch(Action::Evict, self);
        }
        self.savings.remove(&page);
        self.lease(page, file.size, credit);
        watch(Action::Write, self);
        Move { evict, write: true }
    }
}

impl Algorithm<FileCaching> for Lll {
    fn serve(&mut self, problem: &FileCaching, store: &Store, page: &Page, _: &mut Dice) -> Result<Move> {
        Ok(self.act(problem, store.room(), *page, |_, _| {}))
    }

    fn fork(&self) -> Option<Box<dyn Algorithm<FileCaching>>> {
        Some(Box::new(self.clone()))
    }

    fn key(&self, key: &mut Key) {
        let write = |key: &mut Key, (page, credit): (Page, Num)| {
            key.name(page.0);
            key.number(&credit);
        };
        let mut by_recency: Vec<_> = self.cached().collect();
        by_recency.sort_unstable_by_key(|(page, _)| self.leases[page].1);
        key.list(|key| by_recency.into_iter().for_each(|held| write(key, held)));
        key.set(self.uncached(), write);
    }

    fn is_symmetric(&self) -> bool {
        true
    }
}
