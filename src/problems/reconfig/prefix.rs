//! Prefix paging and the algorithm Mark, from appendix A.

use advsearch_model::MAX_MOVES;
use serde_json::Value;

use super::palette::{INVENTED, Palette};
use super::{Colour, Round};
use crate::abilities::{self, ForOptimum, ForProofs, ForSearch};
use crate::format::{Fields, Format, Names, plain_text, read_list, read_whole};
use crate::problems::paging::{self, Cache, Page, Paging};
use crate::{
    Algorithm, Contender, Dice, Error, Key, Num, Optimum, Problem, Requests, Result, SearchHints, Side,
    counted,
};

const MAX_SLOTS: usize = 50_000;

/// Paging in which a request is a segment: up to m pages (colour, index), the indices of each colour from 0 on.
#[derive(Clone, Debug)]
pub struct PrefixPaging {
    pub(super) paging: Paging,
    pub(super) palette: Palette,
}

/// Numbers pairs shell by shell, so that small pairs get small numbers.
pub(super) fn page((colour, index): (Colour, u32)) -> Page {
    Page(if colour < index { index * index + colour } else { colour * colour + colour + index })
}

/// The colour and the index of a page.
pub(super) fn pair(Page(number): Page) -> (Colour, u32) {
    let (shell, rest) = (number.isqrt(), number - number.isqrt().pow(2));
    if rest < shell { (rest, shell) } else { (shell, rest - shell) }
}

pub(super) fn by_segment(segments: &[Round], moves: Vec<paging::Move>) -> Vec<Vec<paging::Move>> {
    let mut moves = moves.into_iter();
    segments.iter().map(|segment| moves.by_ref().take(segment.jobs().len()).collect()).collect()
}

impl PrefixPaging {
    /// Prefix paging with m slots for the optimum and n for the algorithm.
    pub fn new(m: usize, n: usize) -> PrefixPaging {
        PrefixPaging { paging: Paging::new(n).with_offline_slots(m), palette: Palette::letters(INVENTED) }
    }

    pub(super) fn m(&self) -> usize {
        self.paging.h
    }
}

impl Problem for PrefixPaging {
    type Request = Round;
    type Config = Cache;
    /// One move for each page of the segment.
    type Move = Vec<paging::Move>;

    fn start(&self, side: Side) -> Cache {
        self.paging.start(side)
    }

    fn apply(&self, cache: &mut Cache, segment: &Round, moves: &Self::Move) -> Result<Num, String> {
        if moves.len() != segment.jobs().len() {
            return Err(format!(
                "{} for {}",
                counted(moves.len() as u64, "move"),
                counted(segment.jobs().len() as u64, "page")
            ));
        }
        segment.indexed().zip(moves).map(|(pair, action)| self.paging.apply(cache, &page(pair), action)).sum()
    }

    fn moves(&self, cache: &Cache, segment: &Round) -> Vec<Self::Move> {
        let mut ways = vec![(cache.clone(), Vec::new())];
        for page in segment.indexed().map(page) {
            let onward = |(cache, moves): (Cache, Self::Move)| {
                self.paging.moves(&cache, &page).into_iter().filter_map(move |action| {
                    let mut cache = cache.clone();
                    self.paging.apply(&mut cache, &page, &action).ok()?;
                    Some((cache, [&moves[..], &[action]].concat()))
                })
            };
            ways = ways.into_iter().flat_map(onward).take(MAX_MOVES + 1).collect();
        }
        ways.into_iter().map(|way| way.1).collect()
    }

    fn requests(&self) -> Requests<Round> {
        match Round::all(self.palette.names().len(), self.m()) {
            (segments, true) => Requests::All(segments),
            (segments, false) => Requests::Sample(segments),
        }
    }

    const FOR_OPTIMUM: ForOptimum<Self> = ForOptimum {
        fast_optimum: Self::fast_optimum,
        turns_to_settle: Self::turns_to_settle,
        distance: Self::distance,
        ..ForOptimum::DEFAULT
    };
    const FOR_PROOFS: ForProofs<Self> = ForProofs {
        offline_view: Self::offline_view,
        dearest_move: Self::dearest_move,
        ..ForProofs::DEFAULT
    };
    const FOR_SEARCH: ForSearch<Self> = ForSearch {
        least_cost: Self::least_cost,
        nearby: Self::nearby,
        search_hints: Self::search_hints,
        ..ForSearch::DEFAULT
    };
}

/// Its abilities.
impl PrefixPaging {
    fn fast_optimum(&self, segments: &[Round], budget: u64) -> Option<Optimum<Vec<paging::Move>>> {
        let pages: Vec<Page> = segments.iter().flat_map(Round::indexed).map(page).collect();
        let found = abilities::fast_optimum(&self.paging, &pages, budget)?;
        Some(Optimum::exact(found.upper, by_segment(segments, found.schedule)))
    }

    fn turns_to_settle(&self, _: &[Round]) -> Option<usize> {
        Some(0)
    }

    fn distance(&self, from: &Cache, to: &Cache) -> Option<Num> {
        abilities::distance(&self.paging, from, to)
    }

    fn offline_view(&self) -> PrefixPaging {
        PrefixPaging { paging: abilities::offline_view(&self.paging), ..self.clone() }
    }

    fn least_cost(&self, cache: &Cache, segment: &Round) -> Num {
        segment.indexed().filter(|&pair| !cache.contains(page(pair))).count().into()
    }

    fn dearest_move(&self) -> Num {
        self.m().into()
    }

    fn nearby(&self, segment: &Round, larger: bool) -> Vec<Round> {
        segment.nearby(self.palette.names().len(), Some(self.m()), larger)
    }

    fn search_hints(&self) -> SearchHints {
        SearchHints { length: 24, cycles: true }
    }
}

/// Mark: a page that is read marks its location, and a miss takes the first empty location or else the first unmarked
/// one. The marks go at the end of a segment by which 2m are set.
///
/// With 3m locations it is 3-competitive (Plaxton, Sun, Tiwari and Vin, "Reconfigurable Resource Scheduling",
/// Lemma A.2).
pub fn mark() -> Contender<PrefixPaging> {
    Contender::try_online(|problem: &PrefixPaging| match problem.paging.k >= 3 * problem.m() {
        true => Ok(Mark { locations: Vec::new() }),
        false => Err(Error::input("Mark needs n >= 3m")),
    })
}

#[derive(Clone)]
pub(super) struct Mark {
    /// Each location that has been used: its page and its mark.
    pub locations: Vec<(Page, bool)>,
}

impl Algorithm<PrefixPaging> for Mark {
    fn serve(
        &mut self,
        problem: &PrefixPaging,
        _: &Cache,
        segment: &Round,
        _: &mut Dice,
    ) -> Result<Vec<paging::Move>> {
        let locations = &mut self.locations;
        let read = |page: Page| {
            if let Some(held) = locations.iter_mut().find(|held| held.0 == page) {
                held.1 = true;
                return Ok(paging::Move::Stay);
            }
            if locations.len() < problem.paging.k {
                locations.push((page, true));
                return Ok(paging::Move::Load);
            }
            let unmarked = locations.iter_mut().find(|held| !held.1);
            let unmarked = unmarked.ok_or_else(|| Error::Fault("Mark finds no unmarked location".into()))?;
            Ok(paging::Move::Replace(std::mem::replace(unmarked, (page, true)).0))
        };
        let moves = segment.indexed().map(page).map(read).collect();
        if locations.iter().filter(|held| held.1).count() >= 2 * problem.m() {
            locations.iter_mut().for_each(|held| held.1 = false);
        }
        moves
    }

    fn fork(&self) -> Option<Box<dyn Algorithm<PrefixPaging>>> {
        Some(Box::new(self.clone()))
    }

    fn key(&self, key: &mut Key) {
        self.locations.iter().for_each(|(page, marked)| key.word(2 * u64::from(page.0) + u64::from(*marked)));
    }
}

impl Format for PrefixPaging {
    const NAME: &'static str = "prefix-paging";
    const REPLY: &'static str = r#"{"evict":[["a",0]]}"#;

    fn read(fields: &Fields) -> Result<PrefixPaging> {
        let m = fields.whole("m", 1..=MAX_SLOTS)?;
        let declared = fields.optional("colours", |value| read_list(value, |name| Ok(plain_text(name))))?;
        let palette = Palette::read(&mut declared.into_iter().flatten(), fields)?;
        Ok(PrefixPaging { palette, ..PrefixPaging::new(m, fields.whole_or("n", 1..=3 * MAX_SLOTS, 3 * m)?) })
    }

    fn write(&self) -> Vec<(&'static str, Value)> {
        vec![("m", self.m().into()), ("n", self.paging.k.into()), ("colours", self.palette.names().into())]
    }

    fn read_request(&self, value: &Value, _: &mut Names) -> Result<Round> {
        self.palette.read_round(value, Some(self.m()))
    }

    fn write_request(&self, segment: &Round, _: &Names) -> Value {
        self.palette.write_round(segment)
    }

    fn show_request(&self, segment: &Round, _: &Names) -> String {
        self.palette.show(segment.jobs().iter().copied())
    }

    /// The pages in `evict` go in order, each when a miss finds the cache full.
    fn read_move(&self, cache: &Cache, segment: &Round, reply: &Fields) -> Result<Self::Move> {
        reply.allow_only(&["evict"])?;
        let victims = reply.list("evict", |victim| match victim.as_array().map(Vec::as_slice) {
            Some([colour, index]) => {
                Ok(page((self.palette.read_colour(colour)?, read_whole(index, 0..=MAX_SLOTS)? as u32)))
            }
            _ => Err(Error::input("a page is [colour, index]")),
        })?;
        let (mut cache, mut victims, mut moves) = (cache.clone(), victims.into_iter(), Vec::new());
        for wanted in segment.indexed().map(page) {
            let action = match (cache.contains(wanted), cache.is_full()) {
                (true, _) => paging::Move::Stay,
                (false, false) => paging::Move::Load,
                (false, true) => victims.next().map_or(paging::Move::Load, paging::Move::Replace),
            };
            self.paging.apply(&mut cache, &wanted, &action).map_err(Error::input)?;
            moves.push(action);
        }
        if victims.next().is_some() {
            Err(Error::input("it evicts more pages than it must"))
        } else {
            Ok(moves)
        }
    }

    fn show_move(&self, moves: &Self::Move, _: &Names) -> String {
        format!("load {}", moves.iter().filter(|action| **action != paging::Move::Stay).count())
    }

    fn show_config(&self, cache: &Cache, _: &Names) -> String {
        let pages =
            cache.pages().map(pair).map(|(colour, index)| format!("{}{index}", self.palette.name(colour)));
        format!("{{{}}}", Vec::from_iter(pages).join(" "))
    }
}
