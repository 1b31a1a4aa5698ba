//! The faulty algorithms and the false claims. Each claim has a constant, so that a finite input can refute it.

use advsearch::Contender;
use advsearch::catalogue::Catalogued;
use advsearch::problems::file_caching::FileCaching;
use advsearch::problems::makespan::Makespan;
use advsearch::problems::paging::Paging;
use advsearch::problems::reconfig::{PrefixPaging, Reconfig};
use advsearch::problems::server::Server;
use advsearch::problems::ski_rental::SkiRental;
use advsearch::problems::threaded::ThreadedCaching;
use advsearch::problems::weighted::WeightedServer;

use crate::faults::{Moment, Slot, evicting, hidden, hits_only, misreading, skier_with_a_byte, tiring};
use crate::named;
use crate::power::{Case, case};

/// A cache with a fault: what that is, its slots, and the cache.
pub type FaultyCache = (&'static str, usize, Contender<Paging>);

fn cache(name: &'static str, k: usize, priority: fn(Slot, Moment) -> u64) -> FaultyCache {
    (name, k, evicting(priority))
}

/// Caches that are meant to be LRU.
pub fn caches() -> Vec<FaultyCache> {
    vec![
        cache("the comparison is turned round", 4, |slot, _| !slot.used),
        cache("one slot is never evicted", 4, |slot, _| if slot.place == 0 { u64::MAX } else { slot.used }),
        cache("a coarse clock, and a wrong tie-break", 4, |slot, _| {
            slot.used / 16 * 16 + 15 - slot.used % 16
        }),
        cache("the clock wraps after 256 requests", 4, |slot, _| slot.used % 256),
        cache("the clock sticks at 255", 4, |slot, _| slot.used.min(255)),
        cache("40 hits pin a page", 4, |slot, _| if slot.hits >= 40 { u64::MAX } else { slot.used }),
        cache("LFU after 1000 requests", 4, |slot, now| if now.time > 1000 { slot.hits } else { slot.used }),
        cache("two sets, by the page's parity", 8, |slot, now| {
            slot.used + (u64::from(slot.place % 2 != now.page as usize % 2) << 32)
        }),
        cache("12 misses in a row start a scan mode", 4, |slot, now| {
            if now.misses_in_a_row > 12 { !slot.used } else { slot.used }
        }),
        cache("100 hits in a row freeze the order", 4, |slot, now| {
            if now.longest_run_of_hits >= 100 { 0 } else { slot.used }
        }),
    ]
}

fn policy(line: &str, claim: &str) -> Case {
    let (problem, contender) = named::<Paging>(line);
    case(line, (problem, hits_only(contender)), claim)
}

fn listed<P: Catalogued>(name: &str, line: &str, claim: &str) -> Case {
    let (problem, contender) = named::<P>(line);
    case(name, (problem, hidden(contender)), claim)
}

fn tired<P: Catalogued>(line: &str, healthy: usize, claim: &str) -> Case {
    let (problem, contender) = named::<P>(line);
    case(&format!("a fault after {healthy} requests"), (problem, tiring(contender, healthy)), claim)
}

const FILES: &str = r#"files={"a":{"read":9,"write":9},"b":{},"c":{},"d":{},"e":{}}"#;
const OVERSIZED: &str = r#"files={"a":{},"b":{"size":3,"read":0,"write":0},"c":{},"d":{"size":2}}"#;
const DEAR_TASK: &str = r#"objective=sum k=2 tasks={"a":{},"b":{},"c":{},"d":{"time":5}}"#;
const THREE_TASKS: &str =
    r#"objective=sum k=1 caching=optional tasks={"a":{"time":5},"b":{"time":3},"c":{}}"#;

pub fn all() -> Vec<Case> {
    let caches =
        caches().into_iter().map(|(name, k, cache)| case(name, (Paging::new(k), cache), "k*opt + k"));
    caches.chain(others()).collect()
}

fn others() -> Vec<Case> {
    vec![
        policy("sieve k=8", "k*opt + k"),
        policy("lfu k=8", "k*opt + k"),
        policy("plru k=8", "k*opt + k"),
        policy("s3-fifo k=10", "k*opt + k"),
        policy("arc k=4", "k*opt + k"),
        policy("clock k=4", "k*opt + k"),
        policy("lru k=4", "0.99*k*opt + k"),
        policy("fifo k=8", "0.99*k*opt + k"),
        policy("fwf k=4", "0.99*k*opt + k"),
        policy("clock k=6", "0.99*(2*k - 1)*opt + k"),
        policy("lru k=6 h=4", "0.99*2*opt + k"),
        listed::<SkiRental>("buys a day late", "buy-on rent=1 buy=50 day=51", "99/50"),
        listed::<SkiRental>("break-even", "break-even rent=1 buy=100", "0.99*199/100"),
        case("days are counted in a byte", (SkiRental::new(1, 300), skier_with_a_byte()), "2"),
        case("loads are compared in fours", (Makespan::new(3), misreading(|load| load / 4)), "2 - 1/m"),
        case("loads wrap at 32", (Makespan::new(3), misreading(|load| load % 32)), "2 - 1/m"),
        listed::<Makespan>("list m=4", "list m=4", "0.99*(2 - 1/m)"),
        listed::<Makespan>("list m=6", "list m=6", "0.99*(2 - 1/m)"),
        listed::<Makespan>("lpt m=4", "lpt m=4", "0.99*(4/3 - 1/(3*m))"),
        listed::<Server>("greedy on a line", "greedy metric=line:0,1,3,7 k=2", "k*opt + 14"),
        listed::<Server>("tree k=2", "tree metric=line:0,1,3,7 k=2", "0.99*k*opt + 2"),
        listed::<Server>(
            "delayed lru k=4",
            "lru variant=delayed-a metric=uniform:6 k=4",
            "0.99*(k - 1)*opt + 2",
        ),
        tired::<Server>("lru metric=uniform:5 k=3", 256, "k*opt + k"),
        listed::<FileCaching>("lru ignores costs", &format!("lru n=3 m=2 {FILES}"), "3*opt + 20"),
        listed::<FileCaching>("lll with a file above m", &format!("lll n=3 m=1 {OVERSIZED}"), "3*opt + 10"),
        listed::<PrefixPaging>("mark", "mark m=2", "0.99*opt"),
        listed::<Reconfig>("serialize", "serialize m=1 delay=1 reconfig=4 drop=3", "2*opt + 4"),
        listed::<Reconfig>("batch", "batch m=1 delay=2 reconfig=3 drop=2", "2*opt + 3"),
        listed::<WeightedServer>("greedy", "greedy points=4 weights=10,1", "5*opt + 20"),
        listed::<WeightedServer>("work-function", "work-function points=4 weights=5,1", "2*opt + 10"),
        listed::<ThreadedCaching>(
            "sorted-concatenate, forced",
            &format!("sorted-concatenate {DEAR_TASK}"),
            "3/2",
        ),
        listed::<ThreadedCaching>(
            "sorted-concatenate, optional",
            &format!("sorted-concatenate {THREE_TASKS}"),
            "3/2",
        ),
    ]
}
