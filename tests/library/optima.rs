//! Every fast optimum agrees with the generic dynamic program.

use advsearch::problems::makespan::Makespan;
use advsearch::problems::paging::{Page, Paging};
use advsearch::problems::ski_rental::{Day, SkiRental};
use advsearch::{BUDGET, Num, Problem, dynamic_program, optimum};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::seeded;

pub fn assert_agrees<P: Problem>(problem: &P, requests: &[P::Request]) {
    let least = dynamic_program(problem, requests, BUDGET).unwrap().upper;
    let fast = optimum(problem, requests, BUDGET).unwrap();
    assert_eq!((&fast.lower, &fast.upper), (&least, &least), "{problem:?} {requests:?}");
    if let Ok(hurried) = optimum(problem, requests, 3) {
        assert!(hurried.lower <= least && least <= hurried.upper);
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn belady(k in 1..5usize, bypass: bool, pages in vec(60..68u32, 0..60)) {
        let problem = if bypass { Paging::new(k).with_bypass() } else { Paging::new(k) };
        assert_agrees(&problem, &Vec::from_iter(pages.into_iter().map(Page)));
    }

    #[test]
    fn branch_and_bound(m in 1..5usize, jobs in vec((0..30u32, 1..4u32), 0..9)) {
        let jobs: Vec<Num> = jobs.into_iter().map(|(top, bottom)| Num::fraction(top, bottom)).collect();
        assert_agrees(&Makespan::new(m), &jobs);
    }

    #[test]
    fn ski_rental(rent in 1..5u32, buy in 1..30u32, days in 0..40usize) {
        assert_agrees(&SkiRental::new(rent, buy), &vec![Day; days]);
    }
}
