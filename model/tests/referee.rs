//! The referee, the optimum and the expectations, on a problem with rounds of jobs that outlive the input.

use advsearch_model::abilities::ForOptimum;
use advsearch_model::*;

/// Rounds bring jobs. Running all that are pending costs 3, and each job left waiting costs 1 a round.
#[derive(Clone, Debug)]
struct Batching {
    wrong_optimum: bool,
}

const BATCHING: Batching = Batching { wrong_optimum: false };
const BUDGET: u64 = 1 << 20;

impl Problem for Batching {
    type Request = u32;
    type Config = u32;
    type Move = bool;

    fn start(&self, _: Side) -> u32 {
        0
    }

    fn apply(&self, pending: &mut u32, jobs: &u32, run: &bool) -> Result<Num, String> {
        *pending += jobs;
        match (run, *pending) {
            (true, 0) => Err("nothing is pending".into()),
            (true, _) => {
                *pending = 0;
                Ok(3.into())
            }
            (false, waiting) => Ok(waiting.into()),
        }
    }

    fn moves(&self, pending: &u32, jobs: &u32) -> Vec<bool> {
        if pending + jobs == 0 { vec![false] } else { vec![false, true] }
    }

    fn requests(&self) -> Requests<u32> {
        Requests::Sample(vec![0, 1, 2])
    }

    fn epilogue(&self, _: &[u32]) -> Vec<u32> {
        vec![0; 4]
    }

    const FOR_OPTIMUM: ForOptimum<Self> =
        ForOptimum { fast_optimum: Self::fast_optimum, ..ForOptimum::DEFAULT };
}

/// Its abilities.
impl Batching {
    fn fast_optimum(&self, requests: &[u32], _: u64) -> Option<Optimum<bool>> {
        self.wrong_optimum.then(|| Optimum::exact(Num::ZERO, vec![false; requests.len()]))
    }
}

#[derive(Clone)]
struct Rule {
    decide: fn(u32, &mut Dice) -> bool,
    randomized: bool,
}

impl Algorithm<Batching> for Rule {
    fn serve(&mut self, _: &Batching, pending: &u32, jobs: &u32, dice: &mut Dice) -> Result<bool> {
        Ok((self.decide)(pending + jobs, dice))
    }

    fn is_randomized(&self) -> bool {
        self.randomized
    }

    fn fork(&self) -> Option<Box<dyn Algorithm<Batching>>> {
        Some(Box::new(self.clone()))
    }

    fn key(&self, _: &mut Key) {}
}

fn rule(randomized: bool, decide: fn(u32, &mut Dice) -> bool) -> Contender<Batching> {
    Contender::online(move |_| Rule { decide, randomized })
}

/// Runs with chance 1/2, in two rolls of different kinds.
fn coin(pending: u32, dice: &mut Dice) -> bool {
    pending > 0 && dice.uniform(4) > 0 && dice.chance(&Num::fraction(2, 3))
}

#[test]
fn jobs_pending_at_the_end_are_charged_to_both_sides() {
    let costs = measure(&Instance::finite(&BATCHING, vec![1]), &rule(false, |_, _| false), BUDGET).unwrap();
    assert_eq!((costs.alg, costs.opt_upper), (5.into(), 3.into()));
}

#[test]
fn an_illegal_move_or_a_secret_roll_is_a_fault() {
    for (contender, cause) in [(rule(false, |_, _| true), "nothing is pending"), (rule(false, coin), "dice")]
    {
        let error = expected_cost(&BATCHING, &contender, &[1], BUDGET).unwrap_err();
        assert!(matches!(&error, Error::Fault(text) if text.contains(cause)), "{error}");
    }
}

#[test]
fn offline_schedules_face_the_same_referee() {
    let cost = |contender| expected_cost(&BATCHING, &contender, &[1, 1], BUDGET);
    let second = Contender::offline(|_, rounds: &[u32]| (0..rounds.len()).map(|round| round == 1).collect());
    assert_eq!(cost(second), Ok(4.into()));
    assert!(matches!(cost(Contender::offline(|_, _| vec![true])), Err(Error::Fault(_))));
}

#[test]
fn a_wrong_fast_optimum_is_caught() {
    assert!(matches!(optimum(&Batching { wrong_optimum: true }, &[1], BUDGET), Err(Error::Inconsistent(_))));
}

#[test]
fn the_expectation_is_exact_and_sampling_encloses_it() {
    // Each of five rounds is reached with half the chance of the last, and then costs (3 + 1)/2.
    let exact = expected_cost(&BATCHING, &rule(true, coin), &[1], BUDGET).unwrap();
    assert_eq!(exact, Num::fraction(31, 8));
    let costs: Vec<Num> =
        (0..2000).map(|seed| sampled_cost(&BATCHING, &rule(true, coin), &[1], seed).unwrap()).collect();
    let estimate = Estimate::of(&costs);
    assert!(
        (estimate.mean - exact.to_f64()).abs() < estimate.margin && estimate.margin < 0.1,
        "{estimate:?}"
    );
}

#[test]
fn a_cycle_has_a_long_run_cost_only_if_the_state_repeats() {
    let endless = Instance::endless(&BATCHING, vec![], vec![1]);
    let costs = measure(&endless, &rule(false, |_, _| true), BUDGET).unwrap();
    assert_eq!((costs.alg, costs.opt_upper), (3.into(), 2.into()));
    assert!(matches!(measure(&endless, &rule(false, |_, _| false), BUDGET), Err(Error::Limit(_))));
}
