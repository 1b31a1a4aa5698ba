//! Two published caches under attack, of which only hits and misses can be seen.

use std::num::NonZeroUsize;

use advsearch::format::{Names, show_instance};
use advsearch::problems::paging::{Paging, black_box};
use advsearch::testing::assert_ratio;
use advsearch::{Bound, Instance, Search, Verdict, Watch, hunt};

fn main() {
    let lru = black_box(
        |k| lru::LruCache::new(NonZeroUsize::new(k).unwrap_or(NonZeroUsize::MIN)),
        |cache, page| cache.put(page, ()).is_some(),
    );
    println!("lru is 4-competitive at k=4: {}", assert_ratio(&Paging::new(4), &lru, "k"));

    // A policy that resists scans pays for it on some other input.
    let quick = black_box(quick_cache::unsync::Cache::new, |cache, page| {
        let hit = cache.get(&page).is_some();
        if !hit {
            cache.insert(page, ());
        }
        hit
    });
    let (start, mut search) = (Instance::finite(&Paging::new(4), Vec::new()), Search::of(20_000));
    search.until_refuted = true;
    let found = hunt(&start, &quick, Some(&Bound::bare(4)), &search, &Watch::default())
        .expect("its hits are feasible");
    println!("quick_cache is 4-competitive at k=4: {}: {}", found.verdict, found.scope);
    assert_eq!(found.verdict, Verdict::Refuted);
    found.worst.iter().for_each(|worst| println!("on {}", show_instance(&worst.instance, &Names::default())));
}

#[test]
fn runs() {
    main();
}
