//! The rules of paging.

use advsearch_model::Renaming;

use super::Page;
use super::page_set::PageSet;
use super::reports::Reports;
use crate::abilities::{self, ForOptimum, ForProofs, ForSearch};
use crate::{Key, Num, Problem, Requests, SearchHints, Side, Symmetry, counted};

/// The parameters of paging. Both caches start empty.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Paging {
    /// The algorithm's slots, at least 1.
    pub k: usize,
    /// The optimum's slots, at least 1.
    pub h: usize,
    /// How many pages there are, if finitely many. They are numbered from 0.
    pub pages: Option<u32>,
    /// Whether a miss may go uncached.
    pub bypass: bool,
    pub(super) renaming: Option<Renaming>,
}

impl Paging {
    /// Paging with `k` slots on each side, any number of pages, and no bypass.
    pub fn new(k: usize) -> Paging {
        Paging { k, h: k, pages: None, bypass: false, renaming: None }
    }

    /// The same, with `h` slots for the optimum.
    pub fn with_offline_slots(self, h: usize) -> Paging {
        Paging { h, ..self }
    }

    /// The same, with only so many pages.
    pub fn with_pages(self, pages: u32) -> Paging {
        Paging { pages: Some(pages), ..self }
    }

    /// The same, with bypass allowed.
    pub fn with_bypass(self) -> Paging {
        Paging { bypass: true, ..self }
    }
}

/// One side's cache.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Cache {
    slots: usize,
    pages: PageSet,
    /// What a black box has said, in the place of `pages`.
    reports: Option<Box<Reports>>,
}

impl Cache {
    /// Whether `page` is cached.
    #[inline]
    pub fn contains(&self, page: Page) -> bool {
        self.pages.contains(page)
    }

    /// Whether every slot is taken.
    #[inline]
    pub fn is_full(&self) -> bool {
        self.pages.len() >= self.slots
    }

    /// The cached pages in increasing order.
    pub fn pages(&self) -> impl Iterator<Item = Page> + use<> {
        self.pages.iter()
    }

    /// A cache with as many slots that holds `pages`, even if they are too many. The referee judges a move to it.
    pub(super) fn holding(&self, pages: Vec<Page>) -> Cache {
        let mut cache = Cache { slots: self.slots, pages: PageSet::default(), reports: None };
        for page in pages {
            cache.pages.insert(page);
        }
        cache
    }

    fn without<'a>(&self, other: &'a Cache) -> impl Iterator<Item = Page> + use<'a> {
        self.pages().filter(|page| !other.contains(*page))
    }

    #[inline]
    fn evict(&mut self, page: Page) -> Result<(), String> {
        if self.pages.remove(page) { Ok(()) } else { Err(format!("page {} is not cached", page.0)) }
    }

    #[inline]
    fn load(&mut self, page: Page) -> Result<(), String> {
        if self.is_full() {
            return Err(format!("the cache is full, with {}", counted(self.slots as u64, "page")));
        }
        if self.pages.insert(page) { Ok(()) } else { Err(format!("page {} is already cached", page.0)) }
    }
}

/// What a cache does on a request. Each page loaded costs 1, and so does a request that is left uncached.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Move {
    /// Change nothing: a hit, or a bypassed miss.
    Stay,
    /// Put the requested page in a free slot.
    Load,
    /// Put the requested page in the place of this one.
    Replace(Page),
    /// Evict the first pages and then load the second, whatever was requested.
    Rearrange(Box<(Vec<Page>, Vec<Page>)>),
    /// A black box says that it had the page. A run cannot mix such reports with the moves above.
    Hit,
    /// It says that it did not.
    Miss,
    /// It says whether it had the page, and which pages it then evicted.
    Report(Box<(bool, Vec<Page>)>),
}

impl Paging {
    fn hear(&self, cache: &mut Cache, page: Page, hit: bool, evicted: &[Page]) -> Result<Num, String> {
        if cache.pages.len() > 0 {
            return Err(MIXED.into());
        }
        let reports = cache.reports.get_or_insert_default();
        reports.take(page, hit, cache.slots, self.bypass)?;
        evicted.iter().try_for_each(|page| reports.evict(*page))?;
        Ok(u32::from(!hit).into())
    }
}

const MIXED: &str = "one run cannot have both moves and reports of hit or miss";

impl Problem for Paging {
    type Request = Page;
    type Config = Cache;
    type Move = Move;

    fn start(&self, side: Side) -> Cache {
        Cache {
            slots: if side == Side::Online { self.k } else { self.h },
            pages: PageSet::default(),
            reports: None,
        }
    }

    #[inline]
    fn apply(&self, cache: &mut Cache, &page: &Page, action: &Move) -> Result<Num, String> {
        let loads = match action {
            Move::Hit | Move::Miss => return self.hear(cache, page, *action == Move::Hit, &[]),
            Move::Report(report) => return self.hear(cache, page, report.0, &report.1),
            _ if cache.reports.is_some() => return Err(MIXED.into()),
            Move::Stay => 0,
            Move::Load => return cache.load(page).map(|()| Num::ONE),
            Move::Replace(victim) => {
                return cache.evict(*victim).and_then(|()| cache.load(page)).map(|()| Num::ONE);
            }
            Move::Rearrange(change) => {
                let (evicted, loaded) = &**change;
                evicted.iter().try_for_each(|page| cache.evict(*page))?;
                loaded.iter().try_for_each(|page| cache.load(*page))?;
                loaded.len()
            }
        };
        match cache.contains(page) {
            true => Ok(loads.into()),
            false if self.bypass => Ok((loads + 1).into()),
            false => Err("the requested page is not cached, and bypass is off".into()),
        }
    }

    fn moves(&self, cache: &Cache, &page: &Page) -> Vec<Move> {
        match (cache.contains(page), cache.is_full()) {
            (true, _) => vec![Move::Stay],
            (false, false) => vec![Move::Load],
            (false, true) => {
                cache.pages().map(Move::Replace).chain(self.bypass.then_some(Move::Stay)).collect()
            }
        }
    }

    fn requests(&self) -> Requests<Page> {
        let useful = (self.k + self.h + 1).try_into().unwrap_or(u32::MAX);
        Requests::Names { request: Page, limit: self.pages, useful }
    }

    const FOR_OPTIMUM: ForOptimum<Self> = ForOptimum {
        fast_optimum: Self::fast_optimum,
        streamed_optimum: Self::streamed_optimum,
        turns_to_settle: Self::turns_to_settle,
        distance: Self::distance,
        ..ForOptimum::DEFAULT
    };
    const FOR_PROOFS: ForProofs<Self> = ForProofs {
        move_to: Self::move_to,
        symmetry: Self::symmetry,
        offline_view: Self::offline_view,
        dearest_move: Self::dearest_move,
        is_opaque: Self::is_opaque,
        key: Self::key,
        name: |_, page| Some(page.0),
        renaming: |problem| problem.renaming.as_ref(),
        with_renaming: |problem, renaming| Some(Paging { renaming, ..problem.clone() }),
        ..ForProofs::DEFAULT
    };
    const FOR_SEARCH: ForSearch<Self> = ForSearch {
        least_cost: Self::least_cost,
        search_hints: Self::search_hints,
        sizes: Self::sizes,
        at_size: Self::at_size,
        ..ForSearch::DEFAULT
    };
}

/// Its abilities.
impl Paging {
    fn turns_to_settle(&self, _: &[Page]) -> Option<usize> {
        Some(0)
    }

    fn distance(&self, from: &Cache, to: &Cache) -> Option<Num> {
        Some(to.without(from).count().into())
    }

    fn move_to(&self, from: &Cache, &page: &Page, to: &Cache) -> Option<Move> {
        let change = (from.without(to).collect(), to.without(from).collect());
        (self.bypass || to.contains(page)).then(|| Move::Rearrange(Box::new(change)))
    }

    fn symmetry(&self) -> Symmetry {
        Symmetry::AllNames
    }

    fn offline_view(&self) -> Paging {
        Paging { k: self.h, ..self.clone() }
    }

    fn least_cost(&self, cache: &Cache, &page: &Page) -> Num {
        u32::from(!cache.reports.as_ref().map_or(cache.contains(page), |reports| reports.may_hold(page)))
            .into()
    }

    fn dearest_move(&self) -> Num {
        Num::ONE
    }

    fn is_opaque(&self, cache: &Cache) -> bool {
        cache.reports.is_some()
    }

    fn key(&self, cache: &Cache, key: &mut Key) {
        key.names(cache.pages().map(|page| page.0));
    }

    fn sizes(&self) -> Vec<usize> {
        if self.h == self.k { vec![self.k] } else { vec![self.k, self.h] }
    }

    fn at_size(&self, k: usize) -> Option<Paging> {
        let like = |other: usize| abilities::alike_at(k, (self.k, other));
        let pages = self.pages.map(|pages| like(pages as usize).try_into()).transpose().ok()?;
        Some(Paging { k, h: like(self.h), pages, ..self.clone() })
    }

    fn search_hints(&self) -> SearchHints {
        SearchHints { length: 6 * self.k.max(self.h) + 8, cycles: true }
    }
}
