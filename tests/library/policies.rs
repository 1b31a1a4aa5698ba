//! Paging's policies, held to a peer's miss counts, to published ratios and to cases small enough to follow.

use advsearch::catalogue::Catalogue;
use advsearch::jobs::{self, RatioJob, ReplayJob, Source};
use advsearch::{Num, Verdict, Watch};

fn assert_misses(policy: &str, k: u64, requests: &[u64], misses: u32) {
    let source = Source::from_words([format!("k={k}"), format!("requests={requests:?}")]).unwrap();
    let job = ReplayJob::new(&format!("paging/{policy}"), source);
    let result = jobs::replay(&Catalogue::builtin(), &job, &Watch::default()).unwrap();
    assert_eq!(result.results[0].costs.alg, misses.into(), "{policy} k={k}");
}

fn assert_ratio(policy: &str, parameters: &str, against: Option<&str>, ratio: u32) {
    let source = Source::from_words(parameters.split(' ')).unwrap();
    let mut job = RatioJob::new(&format!("paging/{policy}"), source);
    job.against = against.map(String::from);
    let result = jobs::ratio(&Catalogue::builtin(), &job, &Watch::default()).unwrap();
    let proved = (Verdict::Proved, Num::from(ratio).into());
    assert_eq!((result.verdict, result.upper), proved, "{policy} {parameters}");
}

/// 10,000 requests for 8k pages, the lower ones more often.
fn skewed(k: u64) -> Vec<u64> {
    let mut state = 1;
    let mut below = |bound: u64| {
        state = state * 48271 % 0x7fff_ffff;
        state % bound
    };
    Vec::from_iter((0..10_000).map(|_| {
        let pages = 1 + below(8 * k);
        below(pages)
    }))
}

/// The counts are from `SLRU`, `TwoQ` and `LIRS` in libCacheSim's Python package, 0.3.5, with its default settings and
/// objects of size 1.
#[test]
fn misses_are_those_of_libcachesim() {
    let counts: [(&str, &[(u64, u32)]); 3] = [
        ("slru", &[(4, 7216), (7, 7462), (10, 7154), (50, 6828), (101, 6888), (200, 7088)]),
        ("2q", &[(4, 7612), (7, 7207), (10, 7286), (50, 7130), (101, 7153), (200, 7225)]),
        ("lirs", &[(200, 7171), (299, 7249), (300, 7216), (500, 7321)]),
    ];
    for (policy, sizes) in counts {
        sizes.iter().for_each(|&(k, misses)| assert_misses(policy, k, &skewed(k), misses));
    }
}

#[test]
fn one_slot_holds_the_last_page() {
    for policy in ["slru", "2q", "lirs", "lru-2", "bit-plru", "srrip"] {
        assert_ratio(policy, "k=1 pages=3", None, 1);
    }
}

/// Page 4 borrows the fifth slot. The hit on it sends 1 down to the lowest list, which pushes 0 out.
#[test]
fn slru_gives_back_a_borrowed_slot_on_a_hit() {
    assert_misses("slru", 5, &[0, 1, 2, 3, 4, 0], 5);
    assert_misses("slru", 5, &[0, 1, 2, 3, 4, 4, 0], 6);
}

/// The second request for 1 is a hit on a cold page off the stack. libCacheSim has 3 misses here, and the optimum 4.
#[test]
fn a_small_lirs_holds_only_k_pages() {
    assert_misses("lirs", 2, &[0, 1, 0, 1, 2, 0, 1, 2], 5);
}

/// With no memory of evicted pages, 1 and 2 would evict each other for ever.
#[test]
fn lru_2_remembers_evicted_pages() {
    assert_misses("lru-2", 2, &[0, 0, 1, 2, 1, 2, 1, 2], 5);
}

/// Boyar, Ehmsen, Kohrt and Larsen, "A Theoretical Comparison of LRU and LRU-K".
#[test]
fn lru_2_has_the_ratio_2k() {
    assert_ratio("lru-2", "k=2 pages=4", None, 4);
    assert_ratio("lru-2", "k=3 pages=4", None, 6);
}

#[test]
fn bit_plru_and_lru_are_within_k_minus_1_of_each_other() {
    for k in 3..=5 {
        assert_ratio("lru", &format!("k={k}"), Some("bit-plru"), k - 1);
        assert_ratio("bit-plru", &format!("k={k}"), Some("lru"), k - 1);
    }
}

/// Each eviction raises the value of page 0 by one. At the third both slots have 3, and its slot is the first.
#[test]
fn srrip_keeps_a_reused_page_through_a_short_scan() {
    assert_misses("srrip", 2, &[0, 0, 1, 2, 3, 0], 4);
    assert_misses("srrip", 2, &[0, 0, 1, 2, 3, 4, 0], 6);
}

#[test]
fn ratios_are_as_documented() {
    for (policy, ratio) in [("lirs", 8), ("bit-plru", 6), ("srrip", 10)] {
        assert_ratio(policy, "k=4", None, ratio);
    }
    assert_ratio("2q", "k=2", None, 4);
}
