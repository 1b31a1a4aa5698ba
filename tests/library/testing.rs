//! The assertions and the generators that users' tests call.

use std::panic::{AssertUnwindSafe, catch_unwind};

use advsearch::abilities::ForOptimum;
use advsearch::catalogue::Catalogued;
use advsearch::problems::paging::{self, Cache, Move, Page, Paging};
use advsearch::problems::{file_caching, makespan, reconfig, server, ski_rental, threaded, weighted};
use advsearch::testing::{
    assert_algorithm_contract, assert_invariant, assert_potential, assert_problem_contract, assert_ratio,
    assert_same, instances,
};
use advsearch::{BUDGET, Instance, Num, Potential, Problem, Requests, Side, Verdict, measure};
use proptest::test_runner::TestRunner;
use quickcheck::{Arbitrary, Gen};

fn failure<T>(assertion: impl FnOnce() -> T) -> String {
    catch_unwind(AssertUnwindSafe(assertion)).err().unwrap().downcast::<String>().map(|text| *text).unwrap()
}

#[test]
fn true_statements_pass_with_their_verdict() {
    let (problem, lru) = (Paging::new(3), paging::lru());
    assert_eq!(assert_ratio(&problem, &lru, "k*opt"), Verdict::Proved);
    assert_eq!(assert_potential(&problem, &lru, &paging::lru_potential(&problem)), Verdict::Proved);
    assert_eq!(assert_invariant(&problem, &lru, |run, page| run.config().contains(*page)), Verdict::Tested);
    assert_algorithm_contract(&problem, &paging::marking());
    assert_eq!(assert_same(&Paging::new(2), &lru, &paging::plru()), Verdict::Proved);
    let new = |k| lru::LruCache::new(std::num::NonZeroUsize::new(k).unwrap());
    let published = paging::black_box(new, |cache, page| cache.put(page, ()).is_some());
    assert_eq!(assert_same(&problem, &published, &lru), Verdict::Tested);
}

/// This saves files, so it runs itself again in a process that has a folder of its own.
#[test]
fn false_statements_fail_with_a_saved_input() {
    if std::env::var_os("HAS_OWN_FOLDER").is_none() {
        let (folder, mut again) =
            (tempfile::tempdir().unwrap(), std::process::Command::new(std::env::current_exe().unwrap()));
        again.env("ADVSEARCH_REGRESSIONS", folder.path()).env("HAS_OWN_FOLDER", "1");
        let ran = again.arg("false_statements_fail").output().unwrap();
        assert!(ran.status.success(), "{}", String::from_utf8_lossy(&ran.stdout));
        return assert_eq!(std::fs::read_dir(folder.path().join("testing")).unwrap().count(), 5);
    }
    let lifo = || assert_ratio(&Paging::new(2), &paging::lifo(), "k");
    assert!(failure(lifo).contains("for ever: 1 2\n  saved: ") && failure(lifo).contains("from: "));
    let zero = Potential::new(3, |_, _, _| Ok(Num::ZERO));
    assert!(
        failure(|| assert_potential(&Paging::new(3), &paging::lru(), &zero))
            .contains("the potential goes from 0 to 0")
    );
    let never_full = || assert_invariant(&Paging::new(4), &paging::lru(), |run, _| !run.config().is_full());
    assert!(failure(never_full).contains("input: 0 1 2 3\n"));
    let fifo = || assert_same(&Paging::new(6), &paging::fifo(), &paging::lru());
    assert!(failure(fifo).contains("at step 9") && failure(fifo).contains("from: "));
    let fragile = paging::black_box(|_| 0, |served, _| [false; 5][std::mem::replace(served, *served + 1)]);
    assert!(
        failure(|| assert_ratio(&Paging::new(5), &fragile, "k")).contains("panicked: index out of bounds")
    );
}

/// Paging that says that changing the cache is free.
#[derive(Clone, Debug)]
struct Careless(Paging);

impl Problem for Careless {
    type Request = Page;
    type Config = Cache;
    type Move = Move;

    fn start(&self, side: Side) -> Cache {
        self.0.start(side)
    }

    fn apply(&self, cache: &mut Cache, page: &Page, action: &Move) -> Result<Num, String> {
        self.0.apply(cache, page, action)
    }

    fn moves(&self, cache: &Cache, page: &Page) -> Vec<Move> {
        self.0.moves(cache, page)
    }

    fn requests(&self) -> Requests<Page> {
        self.0.requests()
    }

    const FOR_OPTIMUM: ForOptimum<Self> = ForOptimum { distance: Self::distance, ..ForOptimum::DEFAULT };
}

/// Its abilities.
impl Careless {
    fn distance(&self, _: &Cache, _: &Cache) -> Option<Num> {
        Some(Num::ZERO)
    }
}

#[test]
fn the_contract_catches_a_wrong_distance() {
    assert!(
        failure(|| assert_problem_contract(&Careless(Paging::new(2)))).contains("`distance` is too small")
    );
}

fn keeps_the_contract<P: Catalogued + Arbitrary>() {
    let input = Instance::<P>::arbitrary(&mut Gen::from_size_and_seed(10, 1));
    assert!(input.shrink().all(|shorter| shorter.size() < input.size()));
    assert_problem_contract(&input.problem);
}

#[test]
fn every_problem_keeps_the_contract() {
    keeps_the_contract::<Paging>();
    keeps_the_contract::<ski_rental::SkiRental>();
    keeps_the_contract::<makespan::Makespan>();
    keeps_the_contract::<server::Server>();
    keeps_the_contract::<file_caching::FileCaching>();
    keeps_the_contract::<reconfig::PrefixPaging>();
    keeps_the_contract::<reconfig::Reconfig>();
    keeps_the_contract::<weighted::WeightedServer>();
    keeps_the_contract::<threaded::ThreadedCaching>();
}

#[test]
fn the_strategy_finds_and_shrinks() {
    let is_optimal = |input: Instance<Paging>| {
        let costs = measure(&input, &paging::fifo(), BUDGET).unwrap();
        proptest::prop_assert_eq!(costs.alg, costs.opt_upper);
        Ok(())
    };
    match TestRunner::new(crate::seeded(100)).run(&instances(&Paging::new(2), 30), is_optimal) {
        Err(proptest::test_runner::TestError::Fail(_, input)) => assert!(input.size() <= 6),
        other => panic!("{other:?}"),
    }
}
