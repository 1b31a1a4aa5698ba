//! Ski rental and a cache of two pages out of three, with their moves in the order of the real ones.

use std::sync::Arc;

use advsearch_model::abilities::{ForOptimum, ForProofs};
use advsearch_model::{
    Algorithm, Bound, Contender, Dice, Instance, Key, Num, Problem, Requests, Result, Side,
};

pub fn num(text: &str) -> Num {
    text.parse().unwrap()
}

pub fn claim(text: &str) -> Bound {
    Bound::parse(text, &[]).unwrap()
}

#[derive(Clone, Debug)]
pub struct Ski {
    pub rent: Num,
    pub buy: Num,
    pub strict: bool,
    /// Whether an odd number of days is followed by one more.
    pub in_pairs: bool,
    /// Whether buying is legal but not among the lazy moves.
    pub lazily_rents: bool,
    /// What a rival pays to buy, if that differs.
    pub rivals_price: Option<Num>,
}

pub fn ski(buy: u32) -> Ski {
    Ski {
        rent: Num::ONE,
        buy: buy.into(),
        strict: false,
        in_pairs: false,
        lazily_rents: false,
        rivals_price: None,
    }
}

impl Ski {
    pub fn strict(self) -> Ski {
        Ski { strict: true, ..self }
    }

    pub fn days(&self, count: usize) -> Instance<Ski> {
        Instance::finite(self, vec![(); count])
    }

    pub fn for_ever(&self) -> Instance<Ski> {
        Instance::endless(self, Vec::new(), vec![()])
    }
}

impl Problem for Ski {
    type Request = ();
    /// Whether the skis are owned, and whether to buy them.
    type Config = bool;
    type Move = bool;

    fn start(&self, _: Side) -> bool {
        false
    }

    fn apply(&self, owns: &mut bool, _: &(), buys: &bool) -> Result<Num, String> {
        let cost = if *buys {
            self.buy.clone()
        } else if *owns {
            Num::ZERO
        } else {
            self.rent.clone()
        };
        *owns |= buys;
        Ok(cost)
    }

    fn moves(&self, owns: &bool, _: &()) -> Vec<bool> {
        if *owns || self.lazily_rents { vec![false] } else { vec![false, true] }
    }

    fn requests(&self) -> Requests<()> {
        Requests::All(vec![()])
    }

    fn is_strict(&self) -> bool {
        self.strict
    }

    fn epilogue(&self, days: &[()]) -> Vec<()> {
        vec![(); usize::from(self.in_pairs) * (days.len() % 2)]
    }

    const FOR_OPTIMUM: ForOptimum<Self> = ForOptimum { distance: Self::distance, ..ForOptimum::DEFAULT };
    const FOR_PROOFS: ForProofs<Self> = ForProofs { offline_view: Self::offline_view, ..ForProofs::DEFAULT };
}

/// Its abilities.
impl Ski {
    fn offline_view(&self) -> Ski {
        Ski { buy: self.rivals_price.clone().unwrap_or(self.buy.clone()), ..self.clone() }
    }

    fn distance(&self, from: &bool, to: &bool) -> Option<Num> {
        Some(if !from && *to { self.buy.clone() } else { Num::ZERO })
    }
}

/// Buys on the day that `day` gives for the seed of its run, where 0 is never.
#[derive(Clone)]
struct Skier {
    day: Arc<dyn Fn(u64) -> usize + Send + Sync>,
    rented: usize,
    is_open: bool,
}

impl Algorithm<Ski> for Skier {
    fn serve(&mut self, _: &Ski, owns: &bool, _: &(), dice: &mut Dice) -> Result<bool> {
        let day = (self.day)(dice.seed());
        let buys = !owns && self.rented + 1 == day;
        self.rented = if *owns || buys || day == 0 { 0 } else { self.rented + 1 };
        Ok(buys)
    }

    fn fork(&self) -> Option<Box<dyn Algorithm<Ski>>> {
        self.is_open.then(|| Box::new(self.clone()) as _)
    }

    fn key(&self, key: &mut Key) {
        if self.is_open { key.word(self.rented as u64) } else { key.hide() }
    }
}

pub fn keyed(day: usize) -> Contender<Ski> {
    Contender::online(move |_| Skier { day: Arc::new(move |_| day), rented: 0, is_open: true })
}

pub fn black_box(day: impl Fn(u64) -> usize + Send + Sync + 'static) -> Contender<Ski> {
    let day = Arc::new(day);
    Contender::online(move |_| Skier { day: day.clone(), rented: 0, is_open: false })
}

/// Paging whose referee believes every report, so that only the verifier can catch a false one.
#[derive(Clone, Debug)]
pub struct Paging;

#[derive(Clone, Debug)]
pub enum Move {
    Load { evict: Option<u8> },
    Stay,
    Report { hit: bool },
}

impl Problem for Paging {
    type Request = u8;
    /// The pages in order, or none for a cache that reports.
    type Config = Option<Vec<u8>>;
    type Move = Move;

    fn start(&self, _: Side) -> Self::Config {
        Some(Vec::new())
    }

    fn apply(&self, cache: &mut Self::Config, page: &u8, action: &Move) -> Result<Num, String> {
        match (action, cache.as_mut()) {
            (Move::Stay, Some(pages)) if pages.contains(page) => Ok(Num::ZERO),
            (Move::Load { evict }, Some(pages)) => {
                pages.retain(|held| Some(*held) != *evict);
                pages.push(*page);
                pages.sort();
                Ok(Num::ONE)
            }
            (Move::Report { hit }, _) => {
                *cache = None;
                Ok(u32::from(!hit).into())
            }
            _ => Err("illegal".into()),
        }
    }

    fn moves(&self, cache: &Self::Config, page: &u8) -> Vec<Move> {
        match cache.as_deref().unwrap_or_default() {
            pages if pages.contains(page) => vec![Move::Stay],
            [] | [_] => vec![Move::Load { evict: None }],
            pages => pages.iter().map(|&held| Move::Load { evict: Some(held) }).collect(),
        }
    }

    fn requests(&self) -> Requests<u8> {
        Requests::All(vec![0, 1, 2])
    }

    const FOR_OPTIMUM: ForOptimum<Self> = ForOptimum { distance: Self::distance, ..ForOptimum::DEFAULT };
    const FOR_PROOFS: ForProofs<Self> = ForProofs { is_opaque: Self::is_opaque, ..ForProofs::DEFAULT };
}

/// Its abilities.
impl Paging {
    fn distance(&self, from: &Option<Vec<u8>>, to: &Option<Vec<u8>>) -> Option<Num> {
        Some(
            to.as_ref()?
                .iter()
                .filter(|page| from.as_ref().is_none_or(|from| !from.contains(page)))
                .count()
                .into(),
        )
    }

    fn is_opaque(&self, cache: &Option<Vec<u8>>) -> bool {
        cache.is_none()
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Policy {
    Lru,
    Random,
    /// LRU with so many slots, which only reports.
    Reporting(usize),
}

#[derive(Clone)]
pub struct Cache {
    policy: Policy,
    /// From the least recent on.
    pub pages: Vec<u8>,
}

pub fn cache(policy: Policy) -> Contender<Paging> {
    Contender::online(move |_| Cache { policy, pages: Vec::new() })
}

impl Algorithm<Paging> for Cache {
    fn serve(&mut self, _: &Paging, _: &Option<Vec<u8>>, page: &u8, dice: &mut Dice) -> Result<Move> {
        let (hit, slots) =
            (self.pages.contains(page), if let Policy::Reporting(slots) = self.policy { slots } else { 2 });
        let evict = (!hit && self.pages.len() == slots)
            .then(|| self.pages[if self.is_randomized() { dice.uniform(2) } else { 0 }]);
        self.pages.retain(|held| held != page && Some(*held) != evict);
        self.pages.push(*page);
        if self.is_randomized() {
            self.pages.sort();
        }
        Ok(match self.policy {
            Policy::Reporting(_) => Move::Report { hit },
            _ if hit => Move::Stay,
            _ => Move::Load { evict },
        })
    }

    fn is_randomized(&self) -> bool {
        self.policy == Policy::Random
    }

    fn fork(&self) -> Option<Box<dyn Algorithm<Paging>>> {
        Some(Box::new(self.clone()))
    }

    fn key(&self, key: &mut Key) {
        key.value(&self.pages);
    }
}
