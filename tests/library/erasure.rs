//! An engine gives the same answer for a problem with its type erased as for the problem itself.

use advsearch::catalogue::{Catalogued, algorithm};
use advsearch::format::Fields;
use advsearch::problems::reconfig::{PrefixPaging, Reconfig};
use advsearch::problems::{paging::Paging, server::Server, ski_rental::SkiRental};
use advsearch::problems::{threaded::ThreadedCaching, weighted::WeightedServer};
use advsearch::{
    Adversary, Answer, Bound, Goal, Hunt, Instance, Limits, Problem, Question, Search, Verdict, Watch, hunt,
    solve,
};
use advsearch_adversaries::{Journal, erased};
use advsearch_model::erased::{self as any, AnyProblem};

fn summary<P: Problem>(answer: Answer<P>) -> String {
    assert_eq!(answer.verdict, Verdict::Proved, "{}", answer.scope);
    let certificate = answer.certificate;
    format!("{} {} {} {:?}", answer.scope, answer.states, certificate.symmetric, certificate.upper)
}

/// With no algorithm's name, the question is the best ratio.
fn agrees<P: Catalogued>(words: &str, names: &[&str], adversary: Adversary) {
    let fields = Fields::from_words(words.split(' ')).unwrap();
    let (problem, limits, watch) = (P::read(&fields).unwrap(), Limits::default(), Watch::default());
    let contender = |name| algorithm::<P>(name).unwrap().contender(&fields).unwrap();
    let question = match names {
        [] => Question::Best,
        [name] => Question::Ratio(contender(name), adversary),
        [name, rival, ..] => Question::Relative(contender(name), contender(rival)),
    };
    let typed = solve(&problem, &question, &limits, &watch).unwrap();
    let goal = erased::goal(&Goal::Answer(question));
    let untyped = erased::solve(&AnyProblem::new(&problem), &goal, &limits, &watch).unwrap();
    assert_eq!(summary(untyped), summary(typed), "{words} {names:?}");
}

#[test]
fn exact_answers_are_the_same() {
    agrees::<Paging>("k=3", &["clock"], Adversary::Oblivious);
    agrees::<Paging>("k=3 h=2 pages=5", &[], Adversary::Oblivious);
    agrees::<Paging>("k=3", &["fifo", "lru"], Adversary::Oblivious);
    agrees::<Paging>("k=2 pages=4", &["marking"], Adversary::Oblivious);
    agrees::<Paging>("k=2 pages=3", &["random"], Adversary::AdaptiveOnline);
    agrees::<SkiRental>("rent=2 buy=7", &[], Adversary::Oblivious);
    agrees::<Server>("metric=line:0,1,3 k=2", &["work-function"], Adversary::Oblivious);
}

fn outcome<P: Problem>(found: Hunt<P>) -> String {
    let worst = found.worst.expect("a hunt has a worst input");
    format!("{:?} {} {} {:?} {:?}", found.verdict, found.scope, found.evals, worst.instance, worst.costs)
}

/// The parameters that `words` leaves out are varied.
fn hunts_alike<P: Catalogued>(name: &str, words: &str, claim: Bound, expected: Verdict) {
    let fields = Fields::from_words(words.split(' ')).unwrap();
    let (problem, open) = P::open(&fields).unwrap();
    let contender = algorithm::<P>(name).unwrap().contender(&fields).unwrap().within(open);
    let (start, search, watch) = (Instance::finite(&problem, Vec::new()), Search::of(300), Watch::default());
    let typed = hunt(&start, &contender, Some(&claim), &search, &watch).unwrap();
    assert_eq!(typed.verdict, expected, "{name}: {}", typed.scope);

    let (start, contender) = (any::instance(&start), any::contender(&contender));
    let untyped = erased::hunt_with(&start, &contender, Some(&claim), &search, &watch, Journal::default());
    assert_eq!(outcome(untyped.unwrap()), outcome(typed), "{name} {words}");
}

#[test]
fn hunts_find_the_same_inputs() {
    hunts_alike::<Reconfig>("serialize", "m=1 n=3", Bound::bare(100), Verdict::Refuted);
    hunts_alike::<PrefixPaging>("mark", "m=1 n=3", Bound::bare(3), Verdict::Tested);
    hunts_alike::<WeightedServer>(
        "rounded",
        "points=3 weights=4,1 augment=4",
        Bound::bare(100),
        Verdict::Tested,
    );
}

/// No input of the search's own sizes passes this constant.
#[test]
fn a_witness_is_scaled_alike() {
    hunts_alike::<ThreadedCaching>(
        "sorted-concatenate",
        "k=1",
        Bound::with_additive(1, 1_000_000),
        Verdict::Refuted,
    );
}
