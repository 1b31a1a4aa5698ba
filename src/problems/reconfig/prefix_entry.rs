//! Prefix paging's entry in the catalogue.

use super::prefix::{by_segment, page, pair};
use super::{PrefixPaging, Round, claims, mark};
use crate::entry::{Catalogued, ForCommands, ForZ3, NamedAlgorithm, Parameter};
use crate::format::Plain;
use crate::problems::paging::{Cache, Page, Paging};
use crate::z3::Schedules;
use crate::{Bound, Result};

impl Catalogued for PrefixPaging {
    const ABOUT: &'static str = "Paging in segments of up to m pages, which are the first few of each colour";
    const PARAMETERS: &'static [Parameter] = &[
        ("m", "the optimum's slots"),
        ("n", "the algorithm's slots (default: 3m)"),
        ("colours", "their names (default: those requested, or a,b,c,d)"),
    ];

    fn algorithms() -> Vec<NamedAlgorithm<PrefixPaging>> {
        let about = "Evict from an unmarked location, with epochs of 2m pages";
        vec![NamedAlgorithm::new("mark", about, mark()).bounded_by(|_| Some(Bound::with_additive(3, 0)))]
    }

    const FOR_Z3: ForZ3<Self> = ForZ3 { schedules: Self::schedules, ..ForZ3::DEFAULT };
    const FOR_COMMANDS: ForCommands<Self> = ForCommands {
        plain_config: Self::plain_config,
        shares_engines: true,
        twinned_claims: Some(claims::of_mark),
        ..ForCommands::DEFAULT
    };
}

/// The entry's abilities.
impl PrefixPaging {
    /// The colour and the index of each page that is held.
    fn plain_config(&self, cache: &Cache) -> Plain {
        let named = |(colour, index)| {
            Plain::tuple([Plain::Text(self.palette.name(colour).into()), Plain::number(index)])
        };
        Plain::set(cache.pages().map(pair).map(named))
    }

    fn schedules(&self, segments: &[Round]) -> Result<Schedules<PrefixPaging>> {
        let pages: Vec<Page> = segments.iter().flat_map(Round::indexed).map(page).collect();
        let (Schedules { formula, cost, decode }, segments) =
            ((Paging::FOR_Z3.schedules)(&self.paging, &pages)?, segments.to_vec());
        Ok(Schedules { formula, cost, decode: Box::new(move |values| by_segment(&segments, decode(values))) })
    }
}
