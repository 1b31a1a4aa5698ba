//! A product's tables against a listing of whole positions, and the verifier against grids that are wrong.

use advsearch::catalogue::Catalogued;
use advsearch::format::Fields;
use advsearch::problems::paging::Paging;
use advsearch::problems::server::Server;
use advsearch::*;
use advsearch_adversaries::erased::solve;
use advsearch_model::erased::{self, AnyProblem};
use advsearch_proofs::certificate::Grid;
use advsearch_proofs::erased::verify;

struct Asked(AnyProblem, Question<AnyProblem>);

/// The question about one algorithm, or two, as in `lru,fifo k=3`.
fn asked<P: Catalogued>(line: &str) -> Asked {
    let (names, words) = line.split_once(' ').unwrap();
    let fields = Fields::from_words(words.split(' ')).unwrap();
    let mut contenders = names.split(',').map(|name| {
        let listed = P::algorithms().into_iter().find(|listed| listed.name == name).unwrap();
        erased::contender(&listed.contender(&fields).unwrap())
    });
    let question = match (contenders.next().unwrap(), contenders.next()) {
        (own, Some(rival)) => Question::Relative(own, rival),
        (own, None) => Question::Ratio(own, Adversary::Oblivious),
    };
    Asked(AnyProblem::new(&P::read(&fields).unwrap()), question)
}

impl Asked {
    fn answer(&self, grid_from: Option<usize>, symmetry: bool) -> Answer<AnyProblem> {
        let mut limits = Limits::default();
        (limits.grid_from, limits.symmetry) = (grid_from, symmetry);
        solve(&self.0, &Goal::Answer(self.1.clone()), &limits, &Watch::default()).unwrap()
    }

    /// Asserts that both ways give the same ratio and the very same potentials, and says whether a grid was made.
    fn agrees(&self, line: &str, symmetry: bool) -> bool {
        let [listed, tabled] = [None, Some(0)].map(|grid_from| self.answer(grid_from, symmetry));
        assert_eq!([listed.verdict, tabled.verdict], [Verdict::Proved; 2], "{line}");
        assert_eq!(listed.certificate.ratio_lower(), tabled.certificate.ratio_lower(), "{line}");
        let (Some(upper), Some(grid)) = (listed.certificate.upper, &tabled.grid) else { return false };
        let mut rows = Vec::from_iter(upper.potential.into_iter().filter_map(|row| row.value));
        let mut cells = Vec::from_iter((0..grid.values.len()).filter_map(|cell| grid.value(cell)));
        rows.sort();
        cells.sort();
        assert!(rows == cells && listed.states == tabled.states, "{line}");
        true
    }
}

#[test]
fn every_policy_has_the_same_potentials_both_ways() {
    let policies = "lru fifo fwf lifo clock sieve bit-plru srrip slru 2q lirs arc s3-fifo";
    let settings = ["k=2", "k=3 h=2", "k=2 h=3 pages=3", "k=3 pages=4", "k=2 bypass=true", "k=3 h=1 pages=5"];
    let mut grids = 0;
    for (policy, setting) in policies.split(' ').flat_map(|policy| settings.map(|setting| (policy, setting)))
    {
        for line in [format!("{policy} {setting}"), format!("{policy},lru {setting}")] {
            grids += usize::from(asked::<Paging>(&line).agrees(&line, true));
        }
    }
    // The others have no finite ratio, or keep their pages in no order.
    assert_eq!(grids, 100);
}

#[test]
fn so_have_positions_with_no_symmetry() {
    for line in ["lru-2 k=2 pages=3", "clock k=2 pages=4", "fwf k=3 pages=5", "plru,fifo k=2 pages=4"] {
        assert!(asked::<Paging>(line).agrees(line, false));
    }
    for line in [
        "work-function k=2 metric=cycle:5",
        "tree k=2 metric=line:0,1/3,1,5/2",
        "lru k=3 metric=uniform:4 variant=delayed-b",
    ] {
        assert!(asked::<Server>(line).agrees(line, false));
    }
}

/// Saved grids have no keys, so a change to a policy's key, or to the order of listing, would make them invalid.
#[test]
fn cells_keep_their_order() {
    let checksum = |asked: Asked, symmetry| {
        let values = &asked.answer(Some(0), symmetry).grid.unwrap().values;
        values.iter().fold(0, |sum, value| (sum * 31 + value + 1) % 1_000_003)
    };
    let policies = [
        "lru",
        "fifo",
        "clock",
        "sieve",
        "bit-plru",
        "srrip",
        "lru-2",
        "2q",
        "lirs",
        "arc",
        "s3-fifo",
        "clock,lru",
    ];
    let sums = policies.map(|policy| checksum(asked::<Paging>(&format!("{policy} k=3 h=2 pages=5")), true));
    let stored =
        [583402, 50093, 971093, 889035, 192031, 26076, 961434, 308298, 474443, 707173, 949803, 755896];
    assert_eq!(sums, stored);
    assert_eq!(checksum(asked::<Server>("work-function k=2 metric=cycle:5"), false), 100985);
}

#[test]
fn numbers_that_outgrow_a_word_are_left_to_the_listing() {
    for far in ["100000000000000000", "100000000000000000000000"] {
        let line = format!("lru k=2 metric=line:0,1,{far}");
        assert!(!asked::<Server>(&line).agrees(&line, false));
    }
}

#[test]
fn so_is_a_long_chain_that_would_take_many_sweeps() {
    let line = "tree k=2 metric=line:0,1,2,2000";
    assert!(!asked::<Server>(line).agrees(line, false));
}

#[test]
fn the_threads_change_nothing() {
    let asked = asked::<Paging>("clock k=7");
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let answer = pool.install(|| asked.answer(Some(0), true));
        (answer.grid.unwrap(), format!("{:?}", answer.certificate.lower))
    });
    assert!(one == three);
}

#[test]
fn every_change_to_a_grid_is_rejected() {
    let asked = asked::<Paging>("clock k=3");
    let answer = asked.answer(Some(0), true);
    let (grid, upper) = (answer.grid.unwrap(), Certificate { lower: None, ..answer.certificate });
    let check = |certificate: &Certificate<AnyProblem>, grid: &Grid| {
        verify(certificate, &asked.0, &asked.1, Some(grid))
    };
    let forge = |change: &dyn Fn(&mut Grid)| {
        let mut forged = Grid::clone(&grid);
        change(&mut forged);
        assert!(matches!(check(&upper, &forged), Err(Rejection::Invalid(_))), "{forged:?}");
    };
    assert_eq!(check(&upper, &grid), Ok(()));
    for cell in (0..grid.values.len()).filter(|&cell| grid.value(cell).is_some()) {
        forge(&|grid| grid.values[cell] += 1);
        forge(&|grid| grid.values[cell] -= 1);
        forge(&|grid| grid.values[cell] = Grid::UNREACHED);
        forge(&|grid| grid.values[cell] = i64::MAX);
    }
    forge(&|grid| grid.values.iter_mut().skip(1).filter(|value| **value >= 0).for_each(|value| *value += 1));
    forge(&|grid| grid.ranks.fill(0));
    forge(&|grid| grid.ranks.truncate(1));
    forge(&|grid| grid.values.truncate(9));
    forge(&|grid| grid.values.push(0));
    for scale in [Num::ZERO, -Num::ONE, Num::fraction(1, 2), 2.into()] {
        forge(&|grid| grid.scale = scale.clone());
    }
    for ratio in [Num::fraction(49, 10), 4.into(), -Num::ONE] {
        let mut lowered = upper.clone();
        lowered.upper.as_mut().unwrap().ratio = ratio;
        assert!(matches!(check(&lowered, &grid), Err(Rejection::Invalid(_))));
    }
}
