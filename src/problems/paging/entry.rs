//! Paging's written form and its entry in the catalogue.

use serde_json::Value;

use super::{Cache, Move, Page, Paging, algorithms, claims, constructions, features, formulas, queue};
use crate::entry::{
    Catalogued, Construction, ForCommands, ForPotentials, ForZ3, MAX_CONSTRUCTED, NamedAlgorithm, OPPONENT,
    Parameter, Picture, opponent,
};
use crate::format::{Fields, Format, Names, Plain, read_list, read_whole};
use crate::{Bound, Error, Instance, Num, Result, abilities};

const MAX_SLOTS: usize = 1 << 30;

impl Format for Paging {
    const NAME: &'static str = "paging";
    const REPLY: &'static str = r#"{"hit":false}"#;
    const HAS_RENAMING: bool = true;

    fn read(fields: &Fields) -> Result<Paging> {
        let k = fields.whole("k", 1..=MAX_SLOTS)?;
        let pages = fields.optional("pages", |value| read_whole(value, 1..=u32::MAX as usize))?;
        let (h, bypass) = (fields.whole_or("h", 1..=MAX_SLOTS, k)?, fields.flag("bypass")?);
        Ok(Paging { k, h, pages: pages.map(|pages| pages as u32), bypass, renaming: None })
    }

    fn write(&self) -> Vec<(&'static str, Value)> {
        let mut fields = vec![("k", self.k.into())];
        fields.extend((self.h != self.k).then(|| ("h", self.h.into())));
        fields.extend(self.pages.map(|pages| ("pages", pages.into())));
        fields.extend(self.bypass.then(|| ("bypass", true.into())));
        fields
    }

    fn read_request(&self, value: &Value, names: &mut Names) -> Result<Page> {
        match (names.read(value)?, self.pages) {
            (page, Some(pages)) if page >= pages => {
                Err(Error::input(format!("there are more than pages={pages} different pages")))
            }
            (page, _) => Ok(Page(page)),
        }
    }

    fn write_request(&self, page: &Page, names: &Names) -> Value {
        names.write(page.0)
    }

    fn read_move(&self, _: &Cache, _: &Page, reply: &Fields) -> Result<Move> {
        reply.allow_only(&["hit", "evicted"])?;
        let hit = reply
            .required("hit", |value| value.as_bool().ok_or_else(|| Error::input("expected true or false")))?;
        let page = |value: &Value| read_whole(value, 0..=u32::MAX as usize).map(|page| Page(page as u32));
        let evicted = reply.optional("evicted", |value| {
            if value.is_array() { read_list(value, page) } else { Ok(vec![page(value)?]) }
        })?;
        Ok(evicted.map_or(if hit { Move::Hit } else { Move::Miss }, |evicted| {
            Move::Report(Box::new((hit, evicted)))
        }))
    }

    fn show_move(&self, action: &Move, names: &Names) -> String {
        match action {
            Move::Stay => "stay".into(),
            Move::Load => "load".into(),
            Move::Hit => "hit".into(),
            Move::Miss => "miss".into(),
            Move::Report(report) => format!(
                "{}, evict {}",
                if report.0 { "hit" } else { "miss" },
                show(report.1.iter().copied(), names)
            ),
            Move::Replace(victim) => format!("evict {}", names.show(victim.0)),
            Move::Rearrange(change) => {
                format!(
                    "evict {}, load {}",
                    show(change.0.iter().copied(), names),
                    show(change.1.iter().copied(), names)
                )
            }
        }
    }

    fn show_config(&self, cache: &Cache, names: &Names) -> String {
        if abilities::is_opaque(self, cache) { "hidden".into() } else { show(cache.pages(), names) }
    }

    /// Integer pages keep their own numbers, since an algorithm may depend on them.
    fn finish_reading(instance: &mut Instance<Paging>, names: &mut Names) {
        if let Some(numbers) = names.take_integers(instance.problem.pages.unwrap_or(u32::MAX)) {
            instance
                .requests
                .iter_mut()
                .chain(&mut instance.cycle)
                .for_each(|page| page.0 = numbers[page.0 as usize]);
        }
    }

    fn variables(&self) -> Vec<(String, Num)> {
        let pages = self.pages.map(|pages| ("pages".into(), pages.into()));
        [("k".into(), self.k.into()), ("h".into(), self.h.into())].into_iter().chain(pages).collect()
    }
}

fn show(pages: impl Iterator<Item = Page>, names: &Names) -> String {
    format!("{{{}}}", pages.map(|page| names.show(page.0)).collect::<Vec<_>>().join(" "))
}

impl Paging {
    /// Whether the textbook bounds apply: they assume that the optimum has no advantage.
    fn is_textbook(&self) -> bool {
        self.h <= self.k && !self.bypass
    }

    pub(super) fn sleator_tarjan(&self) -> Option<Bound> {
        self.is_textbook().then(|| Bound::bare(Num::fraction(self.k, self.k - self.h + 1)))
    }
}

impl Catalogued for Paging {
    const ABOUT: &'static str = "A cache holds k pages, and each miss costs 1";
    const PARAMETERS: &'static [Parameter] = &[
        ("k", "the algorithm's slots"),
        ("h", "the optimum's slots (default: k)"),
        ("pages", "how many pages there are (default: no bound)"),
        ("bypass", "true lets a miss go uncached (default: false)"),
    ];

    fn algorithms() -> Vec<NamedAlgorithm<Paging>> {
        let named = NamedAlgorithm::<Paging>::new;
        vec![
            named("lru", "Evict the least recently used page", algorithms::lru())
                .bounded_by(Paging::sleator_tarjan)
                .with_potential(|p| (p.is_textbook() && p.h == p.k).then(|| algorithms::lru_potential(p))),
            named("fifo", "Evict the page loaded first", algorithms::fifo())
                .bounded_by(Paging::sleator_tarjan),
            named("lifo", "Evict the page loaded last", algorithms::lifo()),
            named("fwf", "Flush the cache when it is full", algorithms::fwf())
                .bounded_by(Paging::sleator_tarjan),
            named("clock", "Second chance, with the bit clear on insertion", algorithms::clock()),
            named("sieve", "Second chance, with pages kept in order of loading", algorithms::sieve()),
            named("plru", "Follow a binary tree of bits, as hardware caches do", algorithms::plru()),
            named("bit-plru", "Evict the first slot whose bit is clear", algorithms::bit_plru()),
            named("srrip", "Predict each page's next use in two bits", algorithms::srrip()),
            named("lfu", "Evict the least frequently used page", algorithms::lfu()),
            named("lru-2", "Evict the page whose second last request is the oldest", algorithms::lru_2()),
            named("slru", "Four LRU lists, which a page climbs by its hits", algorithms::slru()),
            named("2q", "A FIFO queue, whose ghosts may enter an LRU list", algorithms::two_q()),
            named("lirs", "Keep the pages whose last two requests were closest", algorithms::lirs()),
            named("arc", "Balance recency and frequency by two ghost lists", algorithms::arc())
                .with_features(algorithms::arc_features),
            named("s3-fifo", "A small queue that filters, a main one and a ghost one", algorithms::s3_fifo()),
            named("marking", "Evict a random unmarked page", algorithms::marking())
                .bounded_by(|p| p.is_textbook().then(|| Bound::bare(Num::from(2) * Num::harmonic(p.k)))),
            named("random", "Evict a random page", algorithms::random())
                .bounded_by(|p| p.is_textbook().then(|| Bound::bare(p.k))),
            crate::problems::server::from_delayed_entry(),
            algorithms::learned(),
        ]
    }

    fn constructions() -> Vec<Construction<Paging>> {
        const LAPS: &[Parameter] = &[("laps", "how many laps (default: 10)")];
        const PHASES: &[Parameter] = &[OPPONENT, ("phases", "how many phases (default: 10)")];
        vec![
            Construction::cruel(),
            Construction::new("loop", "Laps of k+1 pages, on which LRU always misses", LAPS, |fields| {
                let problem = Paging::read(fields)?;
                Ok(constructions::laps(&problem, repeats(fields, "laps", &problem)?))
            }),
            Construction::new("harmonic", "The oblivious adversary that forces H_k", PHASES, |fields| {
                let problem = Paging::read(fields)?;
                constructions::harmonic(&problem, &opponent(fields)?, repeats(fields, "phases", &problem)?)
            }),
            Construction::new("belady-anomaly", "FIFO misses more with k=4 than with k=3", &[], |fields| {
                Ok(constructions::belady_anomaly(&Paging::read(fields)?))
            }),
        ]
    }

    const FOR_COMMANDS: ForCommands<Self> = ForCommands {
        size: Some("k"),
        picture: Self::picture,
        config_like: Self::config_like,
        counts_misses: true,
        twinned_claims: Some(claims::all),
        ..ForCommands::DEFAULT
    };
    const FOR_Z3: ForZ3<Self> = ForZ3 {
        schedules: formulas::schedules,
        theorems: &[queue::ITEM_SUM, queue::LRU, queue::FIFO, queue::CLOCK],
        samples: queue::samples,
        ..ForZ3::DEFAULT
    };
    const FOR_POTENTIALS: ForPotentials<Self> = ForPotentials {
        features: features::all,
        pages: Some(features::pages),
        for_every_size: Some(queue::encode),
        ..ForPotentials::DEFAULT
    };
}

/// The entry's abilities.
impl Paging {
    fn config_like(&self, like: &Cache, plain: &Plain) -> Option<Cache> {
        let Plain::Set(pages) = plain else { return None };
        let page =
            |page: &Plain| page.index().filter(|page| *page < self.pages.unwrap_or(u32::MAX)).map(Page);
        Some(like.holding(pages.iter().map(page).collect::<Option<Vec<_>>>()?))
    }

    fn picture(&self, cache: &Cache, names: &Names) -> Picture {
        match abilities::is_opaque(self, cache) {
            true => Picture::Text("hidden".into()),
            false => Picture::Items(cache.pages().map(|page| names.show(page.0)).collect()),
        }
    }
}

/// How often to repeat a stretch of about k requests.
fn repeats(fields: &Fields, name: &str, problem: &Paging) -> Result<usize> {
    let count = fields.whole_or(name, 1..=MAX_CONSTRUCTED, 10)?;
    crate::entry::check_length(count * (problem.k + 1)).map(|()| count)
}
