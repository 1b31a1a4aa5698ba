//! Algorithms that need nothing but a problem's rules.

use std::hash::BuildHasher;

use advsearch_model::lazy_steps;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::entry::{Catalogued, NamedAlgorithm};
use crate::{Algorithm, Contender, Dice, Error, Key, Problem, Result, Side, WorkFunction};

/// The work function algorithm: make the first lazy move with the least cost plus work function after it.
///
/// For k classic servers it is (2k-1)-competitive (Koutsoupias and Papadimitriou, "On the k-Server Conjecture").
/// The work function is that of the algorithm's own resources.
pub fn work_function<P: Problem>() -> Contender<P> {
    Contender::online(|problem: &P| Wfa {
        work: WorkFunction::at(problem.start(Side::Online)),
        problem: problem.clone(),
    })
}

#[derive(Clone)]
struct Wfa<P: Problem> {
    problem: P,
    work: WorkFunction<P>,
}

impl<P: Problem> Algorithm<P> for Wfa<P> {
    fn serve(
        &mut self,
        problem: &P,
        config: &P::Config,
        request: &P::Request,
        _: &mut Dice,
    ) -> Result<P::Move> {
        self.work = self.work.after(problem, request)?.1;
        let steps = lazy_steps(problem, config, request)?.into_iter().zip(problem.moves(config, request));
        let scored = steps
            .filter_map(|((cost, next), action)| Some((cost + self.work.value(problem, &next)?, action)));
        let best = scored.min_by(|a, b| a.0.cmp(&b.0));
        best.map(|(_, action)| action)
            .ok_or_else(|| Error::input("the problem gives no distance between configurations"))
    }

    fn fork(&self) -> Option<Box<dyn Algorithm<P>>> {
        Some(Box::new(self.clone()))
    }

    fn key(&self, key: &mut Key) {
        self.work.key(&self.problem, key);
    }
}

/// A deterministic algorithm with a few states of memory, whose table of lazy moves is drawn from `seed`.
///
/// A sample of these stands in for "every algorithm" in the test of a lower bound.
pub fn arbitrary<P: Problem>(seed: u64) -> Contender<P> {
    Contender::online(move |_| Arbitrary { seed, memory: 0 })
}

#[derive(Clone)]
struct Arbitrary {
    seed: u64,
    memory: u64,
}

impl<P: Problem> Algorithm<P> for Arbitrary {
    fn serve(
        &mut self,
        problem: &P,
        config: &P::Config,
        request: &P::Request,
        _: &mut Dice,
    ) -> Result<P::Move> {
        let situation = rustc_hash::FxBuildHasher.hash_one((self.seed, self.memory, config, request));
        let mut entry = Pcg64Mcg::seed_from_u64(situation);
        self.memory = entry.random_range(0..=self.seed % 4);
        let mut moves = problem.moves(config, request);
        let index = entry.random_range(0..moves.len().max(1));
        moves.drain(..).nth(index).ok_or_else(|| Error::Inconsistent("the problem has no move".into()))
    }

    fn fork(&self) -> Option<Box<dyn Algorithm<P>>> {
        Some(Box::new(self.clone()))
    }

    fn key(&self, key: &mut Key) {
        key.word(self.memory);
    }
}

pub fn work_function_entry<P: Catalogued>() -> NamedAlgorithm<P> {
    NamedAlgorithm::new("work-function", "The move with the least cost plus work function", work_function())
}

pub fn arbitrary_entry<P: Catalogued>() -> NamedAlgorithm<P> {
    let about = "A deterministic algorithm whose rule is drawn at random";
    NamedAlgorithm::with_parameters("arbitrary", about, &[("table", "which one (default: 0)")], |fields| {
        Ok(arbitrary(fields.whole_or("table", 0..=usize::MAX, 0)? as u64))
    })
}
