//! Renamed cycles against the same cycles written out, and black boxes at sizes that only attacks reach.

use std::collections::VecDeque;

use advsearch::format::{Fields, read_instance};
use advsearch::judge::{Evidence, Examiner, judge};
use advsearch::problems::paging::{self, Page, Paging};
use advsearch::{BUDGET, Bound, Contender, Dice, Hunt, Instance, Num, Search, Verdict, Watch, hunt, measure};
use serde_json::json;

#[test]
fn a_renamed_cycle_costs_what_all_its_turns_do() {
    let mut dice = Dice::seeded(7);
    for round in 0..150 {
        let mut to = Vec::from_iter(0..5);
        (1..5).for_each(|place| to.swap(place, dice.uniform(place + 1)));
        let mut pages = |most| Vec::from_iter((0..=dice.uniform(most)).map(|_| dice.uniform(6)));
        let file = json!({
            "k": 3, "h": 2 + round % 2, "bypass": round % 5 == 0, "requests": pages(4), "cycle": pages(4),
            "renaming": {"from": [0, 1, 2, 3, 4], "to": to},
        });
        let renamed = read_instance::<Paging>(&Fields::from_value(file.clone()).unwrap()).unwrap().0;
        let mut plain_file = file.clone();
        plain_file.as_object_mut().unwrap().remove("renaming");
        let mut plain = read_instance::<Paging>(&Fields::from_value(plain_file).unwrap()).unwrap().0;
        let turns = [4, 5, 6].into_iter().find(|&turns| is_identity(&to, turns)).unwrap();
        let mut turn = plain.cycle.clone();
        for _ in 1..turns {
            turn.iter_mut().for_each(|page| page.0 = to.get(page.0 as usize).map_or(page.0, |&to| to as u32));
            plain.cycle.extend(&turn);
        }
        for algorithm in [paging::lru(), paging::clock(), paging::sieve(), paging::marking(), lowest()] {
            let [short, long] = [&renamed, &plain].map(|input| measure(input, &algorithm, BUDGET).unwrap());
            let whole = [short.alg, short.opt_lower, short.opt_upper].map(|cost| cost * Num::from(turns));
            assert_eq!(whole, [long.alg, long.opt_lower, long.opt_upper], "{file}");
        }
    }
}

fn is_identity(to: &[usize], turns: usize) -> bool {
    (0..to.len()).all(|name| (0..turns).fold(name, |name, _| to[name]) == name)
}

/// Evicts the lowest page, and so is not symmetric.
fn lowest() -> Contender<Paging> {
    #[derive(Clone)]
    struct Lowest;

    impl advsearch::Algorithm<Paging> for Lowest {
        fn serve(
            &mut self,
            _: &Paging,
            cache: &paging::Cache,
            &page: &Page,
            _: &mut Dice,
        ) -> advsearch::Result<paging::Move> {
            Ok(match cache.pages().next().filter(|_| cache.is_full()) {
                _ if cache.contains(page) => paging::Move::Stay,
                Some(lowest) => paging::Move::Replace(lowest),
                None => paging::Move::Load,
            })
        }

        fn fork(&self) -> Option<Box<dyn advsearch::Algorithm<Paging>>> {
            Some(Box::new(Lowest))
        }

        fn key(&self, _: &mut advsearch::Key) {}
    }

    Contender::online(|_| Lowest)
}

/// FIFO queues that share `slots(k)` evenly, of which a page's number picks one.
fn sharded(shards: fn(usize) -> usize, slots: fn(usize) -> usize) -> Contender<Paging> {
    paging::black_box(
        move |k| (slots(k) / shards(k), vec![VecDeque::new(); shards(k)], std::collections::HashSet::new()),
        |(room, queues, cached), page| {
            let is_new = cached.insert(page);
            let shard = page as usize % queues.len();
            queues[shard].extend(is_new.then_some(page));
            if queues[shard].len() > *room {
                cached.remove(&queues[shard].pop_front().unwrap());
            }
            !is_new
        },
    )
}

fn against_k(cache: &Contender<Paging>, evals: u64) -> Hunt<Paging> {
    let start = Instance::finite(&Paging::new(320), Vec::new());
    hunt(&start, cache, Some(&Bound::bare(320)), &Search::of(evals), &Watch::default()).unwrap()
}

#[test]
fn a_fault_that_only_the_real_size_has_is_refuted() {
    let found = against_k(&sharded(|k| if k > 300 { 4 } else { 1 }, |k| k), 100);
    assert_eq!(found.verdict, Verdict::Refuted, "{}", found.scope);
}

#[test]
fn a_cache_that_fails_only_at_other_sizes_passes() {
    let found = against_k(&sharded(|_| 1, |k| k.max(100)), 150);
    assert_eq!(found.verdict, Verdict::Tested, "{}", found.scope);
    assert_eq!(found.worst.unwrap().costs.ratio(), Num::from(320).into());
}

#[test]
fn a_small_fault_that_does_not_scale_leaves_a_doubt() {
    let found = against_k(&sharded(|_| 1, |k| if k < 10 { k - 1 } else { k }), 150);
    assert_eq!(found.verdict, Verdict::Inconclusive);
    assert!(found.scope.starts_with("at size 6 an input has the ratio inf"), "{}", found.scope);
}

#[test]
fn a_cold_start_is_left_out_only_for_a_bare_ratio() {
    // It misses every request until it has been asked so often.
    let forgetful = |until: usize| {
        paging::black_box(
            |_| (0, std::collections::HashSet::new()),
            move |(asked, seen), page| {
                *asked += 1;
                !seen.insert(page) && *asked > until
            },
        )
    };
    let laps = Instance::endless(&Paging::new(200), Vec::new(), (0..200).map(Page).collect());
    let verdict = |until, claim: Bound| {
        let measured = Examiner::new(&forgetful(until), Some(&claim), BUDGET).examine(&laps).unwrap();
        judge(Some(&claim), Evidence::Input(&measured)).verdict
    };
    assert_eq!(verdict(20_000, Bound::bare(200)), Verdict::Refuted);
    assert_eq!(verdict(8000, Bound::bare(200)), Verdict::Tested);
    assert_eq!(verdict(20_000, Bound::with_additive(200, 0)), Verdict::Tested);
    assert_eq!(verdict(20_000, Bound::bare(4000)), Verdict::Tested);
}
