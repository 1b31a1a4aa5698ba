//! An engine gives the same answer for a problem with its type erased as for the problem itself.

use advsearch::catalogue::{Catalogued, algorithm};
use advsearch::format::Fields;
use advsearch::problems::{paging::Paging, server::Server, ski_rental::SkiRental};
use advsearch::{Adversary, Answer, Goal, Limits, Problem, Question, Verdict, Watch, solve};
use advsearch_adversaries::erased;
use advsearch_model::erased::AnyProblem;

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
