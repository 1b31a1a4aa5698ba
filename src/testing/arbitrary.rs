//! Small parameters of each problem, so that quickcheck can draw an `Instance` of it.

use quickcheck::{Arbitrary, Gen};

use crate::Result;
use crate::format::{Fields, Format};
use crate::problems::file_caching::FileCaching;
use crate::problems::reconfig::{PrefixPaging, Reconfig};
use crate::problems::threaded::ThreadedCaching;
use crate::problems::weighted::WeightedServer;
use crate::problems::{makespan::Makespan, paging::Paging, server::Server, ski_rental::SkiRental};

/// The parameters `words`, each with one of the values that `|` separates.
fn drawn(words: &str, source: &mut Gen) -> Result<Fields> {
    let pick = |(name, values): (&str, &str)| {
        format!("{name}={}", source.choose(&Vec::from_iter(values.split('|'))).copied().unwrap_or_default())
    };
    let words = Vec::from_iter(words.split(' ').filter_map(|word| word.split_once('=')).map(pick));
    Fields::from_words(words.iter().map(String::as_str))
}

macro_rules! arbitrary {
    ($($problem:ty: $words:literal,)*) => {$(
        impl Arbitrary for $problem {
            fn arbitrary(source: &mut Gen) -> Self {
                drawn($words, source).and_then(|fields| Self::read(&fields)).expect("every choice is valid")
            }
        }
    )*};
}

arbitrary! {
    Paging: "k=1|2|3|4|5|6",
    SkiRental: "rent=1|2|3 buy=1|4|7|20",
    Makespan: "m=1|2|3|4",
    Server: "variant=classic|delayed-a|delayed-b metric=uniform:4|cycle:5|line:0,1,3,7 k=2|3",
    FileCaching: r#"n=3|4|5 m=1|2 files={"a":{},"b":{"size":2},"c":{"write":3},"d":{"read":2},"e":{}}"#,
    PrefixPaging: "m=1|2",
    Reconfig: "m=1|2 delay=1|2|3 reconfig=1|3 drop=1|2|5",
    WeightedServer: "points=3|4|5 weights=2,1|5,1|3,1,1",
    ThreadedCaching: "k=1|2 caching=forced|optional objective=makespan|sum",
}
