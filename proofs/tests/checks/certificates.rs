//! One certificate of each kind is valid, and no longer so when what it states or rests on is changed.

use advsearch_model::{
    Adversary, Dice, Error, Instance, Link, Num, Problem, Question, Ratio, expected_cost, measure,
};
use advsearch_proofs::certificate::{Attack, Certificate, Lower, Rejection, Row, Rule, Upper, greedy_player};

use crate::toys::{Paging, Policy, Ski, cache, keyed, num, ski};

/// Rows as `parent,action,branch,value,rank`, with `-` for no value.
fn rows(text: &str) -> Vec<Row> {
    let row = |row: &str| {
        let cells = Vec::from_iter(row.split(','));
        let whole = |at: usize| cells[at].parse().unwrap();
        Row { step: [0, 1, 2].map(whole), value: cells[3].parse().ok(), rank: whole(4) }
    };
    text.split_whitespace().map(row).collect()
}

fn exactly<P: Problem>(ratio: &str, potential: &str, attack: Attack<P>) -> Certificate<P> {
    let upper = Upper { ratio: num(ratio), additive: Num::ZERO, potential: rows(potential), rule: None };
    Certificate {
        symmetric: false,
        upper: Some(upper),
        lower: Some(Lower { ratio: num(ratio).into(), attack }),
    }
}

/// The positions of paging until both caches are full, where their order makes no difference.
const FILLING: &str = "0,0,0,0,0 0,0,0,0,0 0,1,0,0,0 0,2,0,0,0 1,1,0,0,0 1,2,0,0,0";

fn lru() -> Certificate<Paging> {
    let full =
        "2,0,0,0,0 2,2,0,0,0 3,0,0,0,0 3,1,0,0,0 4,3,0,1,1 5,2,0,1,1 6,2,0,1,1 7,1,0,1,1 8,1,0,1,1 9,0,0,1,1";
    exactly(
        "2",
        &format!("{FILLING} {full}"),
        Attack::Input(Instance::endless(&Paging, Vec::new(), vec![0, 1, 2])),
    )
}

fn random() -> Certificate<Paging> {
    let full = "2,2,0,0,0 4,2,1,2,1 4,3,0,2,1 5,1,1,2,1 5,2,0,2,1 6,0,1,2,1 6,1,0,2,1";
    let credits = "0,0,0,-,0 0,0,0,-,0 0,1,0,-,0 1,1,0,0,0 1,2,0,0,0 2,2,0,-,0 3,3,0,-2,0 4,2,0,-2,0 5,0,1,-2,0 5,1,0,-2,0";
    exactly("2", &format!("{FILLING} {full}"), Attack::Strategy(rows(credits)))
}

fn best_ski() -> Certificate<Ski> {
    let credits = rows("0,0,0,1,0 0,0,0,1/2,0 0,0,1,1,1 1,0,0,0,0 1,0,1,1,1");
    exactly("3/2", "0,0,0,0,0 0,0,0,1/2,1 1,0,1,0,0", Attack::Strategy(credits))
}

fn season() -> Vec<Vec<Link>> {
    let (sure, half) = (Num::ONE, num("1/2"));
    vec![
        vec![(sure.clone(), Some(0), 1)],
        vec![(half.clone(), Some(0), 2), (half, None, 0)],
        vec![(sure.clone(), Some(0), 3)],
        vec![(sure, None, 0)],
    ]
}

fn best_randomized_ski(chain: Vec<Vec<Link>>) -> Certificate<Ski> {
    let credits = rows("0,0,0,1,0 0,0,0,2/3,0 0,0,1,5/3,0 1,0,0,0,2 1,0,1,1,2 3,0,0,1,1 3,0,1,1,1");
    let potential = "0,0,0,0,0 0,0,0,0,0 0,1,0,4/3,1 1,0,0,0,0 1,1,0,0,0";
    let mut certificate = exactly("4/3", potential, Attack::Random(chain.into(), credits));
    let owning = vec![vec![(Num::ONE, 4)]];
    let moves =
        vec![vec![vec![(num("2"), 1), (num("1"), 2)]], owning.clone(), owning.clone(), vec![vec![]], owning];
    let states = vec![[0, 0, 0], [0, 0, 0], [0, 0, 1], [1, 0, 0], [1, 0, 1]];
    certificate.upper.as_mut().unwrap().rule = Some(Rule { states, moves });
    certificate
}

fn is_invalid<P: Problem>(certificate: &Certificate<P>, problem: &P, question: &Question<P>) -> bool {
    matches!(certificate.verify(problem, question), Err(Rejection::Invalid(_)))
}

fn withstands_tampering<P: Problem>(certificate: Certificate<P>, problem: &P, question: &Question<P>) {
    assert_eq!(certificate.verify(problem, question), Ok(()));
    let (upper, lower) = certificate.upper.clone().zip(certificate.lower.clone()).unwrap();
    assert_eq!(
        [certificate.ratio_lower(), certificate.ratio_upper()],
        [lower.ratio.clone(), lower.ratio.clone()]
    );
    let mut forged =
        vec![Certificate { symmetric: true, ..certificate.clone() }; usize::from(upper.rule.is_none())];
    let mut forge = |change: &dyn Fn(&mut Upper)| {
        let mut upper = upper.clone();
        change(&mut upper);
        forged.push(Certificate { upper: Some(upper), ..certificate.clone() });
    };
    let nudge = num("1/100");
    forge(&|upper| upper.ratio -= &nudge);
    forge(&|upper| upper.additive -= &nudge);
    forge(&|upper| upper.potential.push(upper.potential[1].clone()));
    forge(&|upper| upper.potential[0].step = [0, 1, 0]);
    forge(&|upper| upper.potential[1].step = [1, 0, 0]);
    forge(&|upper| upper.potential[1].step = [0, 9, 0]);
    forge(&|upper| upper.potential.iter_mut().for_each(|row| row.rank = 0));
    for row in 0..upper.potential.len() {
        forge(&|upper| upper.potential[row].value = None);
        forge(&|upper| *upper.potential[row].value.as_mut().unwrap() += &nudge);
        forge(&|upper| *upper.potential[row].value.as_mut().unwrap() -= &nudge);
    }
    for ratio in [Ratio::Finite(&upper.ratio + &nudge), Ratio::Infinite] {
        forged.push(Certificate { lower: Some(Lower { ratio, ..lower.clone() }), ..certificate.clone() });
    }
    for forged in forged {
        assert!(is_invalid(&forged, problem, question), "{forged:?}");
    }
}

fn ratio_of(policy: Policy, adversary: Adversary) -> Question<Paging> {
    Question::Ratio(cache(policy), adversary)
}

#[test]
fn each_kind_withstands_tampering() {
    withstands_tampering(lru(), &Paging, &ratio_of(Policy::Lru, Adversary::Oblivious));
    withstands_tampering(random(), &Paging, &ratio_of(Policy::Random, Adversary::AdaptiveOnline));
    withstands_tampering(best_ski(), &ski(2).strict(), &Question::Best);
    withstands_tampering(best_randomized_ski(season()), &ski(2).strict(), &Question::Best);
}

fn forcing<P: Problem>(ratio: &str, attack: Attack<P>) -> Certificate<P> {
    Certificate {
        symmetric: false,
        upper: None,
        lower: Some(Lower { ratio: ratio.parse().unwrap(), attack }),
    }
}

#[test]
fn an_input_must_be_of_a_kind_that_forces_a_ratio() {
    let of = |day| Question::Ratio(keyed(day), Adversary::Oblivious);
    let (two_days, for_ever) = (Attack::Input(ski(2).days(2)), Attack::Input(ski(2).for_ever()));
    assert_eq!(forcing("3/2", two_days.clone()).verify(&ski(2).strict(), &of(2)), Ok(()));
    assert!(is_invalid(&forcing("3/2", two_days.clone()), &ski(2), &of(2)));
    assert!(is_invalid(&forcing("1", two_days.clone()), &ski(2).strict(), &Question::Best));
    assert_eq!(forcing("inf", for_ever.clone()).verify(&ski(2), &of(0)), Ok(()));
    assert!(is_invalid(&forcing("1", for_ever), &ski(2), &of(2)));
    let relative = Question::Relative(keyed(2), keyed(1));
    assert_eq!(forcing("3/2", two_days.clone()).verify(&ski(2).strict(), &relative), Ok(()));
    assert!(is_invalid(&forcing("8/5", two_days), &ski(2).strict(), &relative));
}

#[test]
fn a_strategy_must_make_the_algorithm_pay_without_end() {
    // The adversary pays nothing and loses no ground, but neither does an algorithm that has bought.
    let idle = || Attack::Strategy(rows("0,0,0,-,0 0,0,0,-,0 1,0,0,0,0"));
    let of = |day| Question::Ratio(keyed(day), Adversary::AdaptiveOffline);
    assert!(is_invalid(&forcing("inf", idle()), &ski(2), &of(1)));
    assert!(is_invalid(&forcing("9", idle()), &ski(2), &of(1)));
    assert_eq!(forcing("inf", idle()).verify(&ski(2), &of(0)), Ok(()));
    assert!(is_invalid(&forcing("0", idle()), &ski(2), &of(0)));
    assert!(is_invalid(&forcing("inf", idle()), &ski(2), &Question::Ratio(keyed(0), Adversary::Oblivious)));
    // An algorithm that chooses need not go where the credits begin.
    let mut late = best_ski();
    let Some(Lower { attack: Attack::Strategy(credits), .. }) = &mut late.lower else { panic!() };
    credits[0].value = None;
    assert!(is_invalid(&late, &ski(2).strict(), &Question::Best));
    assert!(is_invalid(
        &forcing("9", Attack::Strategy(rows("0,0,0,-,0 0,0,1,-,0 1,0,0,0,0"))),
        &ski(2),
        &Question::Best
    ));
}

#[test]
fn a_random_input_must_be_one_and_must_cost_the_optimum_without_end() {
    let changes: [fn(&mut Vec<Vec<Link>>); 6] = [
        |chain| chain[1][0].0 = Num::ONE,
        |chain| chain[0].push((Num::ZERO, Some(0), 1)),
        |chain| chain[3][0].2 = 4,
        |chain| chain[2][0].1 = Some(1),
        |chain| (chain[1][0].0, chain[1][1].0) = (num("1/4"), num("3/4")),
        Vec::clear,
    ];
    for change in changes {
        let mut chain = season();
        change(&mut chain);
        assert!(is_invalid(&best_randomized_ski(chain), &ski(2).strict(), &Question::Best));
    }
    let unforced = Certificate { upper: None, ..best_randomized_ski(season()) };
    assert!(is_invalid(&unforced, &ski(2), &Question::Best));
    assert!(is_invalid(&unforced, &ski(2).strict(), &Question::Ratio(keyed(2), Adversary::Oblivious)));
    let only_ends = Attack::Random(vec![vec![(Num::ONE, None, 0)]].into(), rows("0,0,0,0,0"));
    assert!(is_invalid(&forcing("9", only_ends), &ski(2).strict(), &Question::Best));
    let reacting = Certificate { lower: best_ski().lower, ..best_randomized_ski(season()) };
    assert!(is_invalid(&reacting, &ski(2).strict(), &Question::Best));
}

#[test]
fn reports_need_a_real_cache_that_could_make_them() {
    assert_eq!(lru().verify(&Paging, &ratio_of(Policy::Reporting(2), Adversary::Oblivious)), Ok(()));
    // Two caches that hold every page miss alike, through these orders of recency.
    let orders = "0,0,0,0,0 0,0,0,0,0 0,1,0,0,0 0,2,0,0,0 1,1,0,0,0 1,2,0,0,0 2,0,0,0,0 2,2,0,0,0 3,0,0,0,0 3,1,0,0,0 \
                  4,2,0,0,0 5,1,0,0,0 6,2,0,0,0 7,0,0,0,0 8,1,0,0,0 9,0,0,0,0";
    let upper = Some(Upper { ratio: Num::ONE, additive: Num::ZERO, potential: rows(orders), rule: None });
    let question = Question::Relative(cache(Policy::Reporting(3)), cache(Policy::Reporting(3)));
    let checked = Certificate { symmetric: false, upper, lower: None }.verify(&Paging, &question);
    assert!(matches!(checked, Err(Rejection::Unchecked(Error::Fault(_)))), "{checked:?}");
}

#[test]
fn the_algorithm_of_a_game_follows_its_potential() {
    let problem = ski(2).strict();
    let player = greedy_player(&problem, false, &best_ski().upper.unwrap().potential).unwrap();
    assert_eq!(
        [1, 2, 5].map(|days| expected_cost(&problem, &player, &vec![(); days], 99).unwrap()),
        ["1", "3", "3"].map(num)
    );
}

#[test]
fn a_witness_is_replayed_at_the_certificates_parameters_and_a_rival_at_its_own() {
    let (dearer, question) = (Attack::Input(ski(9).days(2)), Question::Ratio(keyed(2), Adversary::Oblivious));
    assert!(is_invalid(&forcing("5", dearer), &ski(2).strict(), &question));
    let problem = Ski { rivals_price: Some(3.into()), ..ski(2).strict() };
    let relative = Question::Relative(keyed(2), keyed(1));
    assert!(is_invalid(&forcing("3/2", Attack::Input(problem.days(2))), &problem, &relative));
}

#[test]
fn a_constant_must_be_the_least_that_works() {
    let with_constant = |additive: u32| {
        let potential = rows(&format!("0,0,0,{additive},1 0,0,0,0,0 0,1,0,0,0"));
        let upper = Some(Upper { ratio: Num::ZERO, additive: additive.into(), potential, rule: None });
        Certificate { symmetric: false, upper, lower: None }
            .verify(&ski(2), &Question::Ratio(keyed(1), Adversary::Oblivious))
    };
    assert_eq!([1, 2, 3].map(|additive| with_constant(additive).is_ok()), [false, true, false]);
}

#[test]
fn a_rule_answers_each_request_by_its_own_state() {
    // Three states hold page 0 alone, and only from the last of them does the rule go on to hold page 1 too.
    let states = vec![[0, 0, 0], [0, 0, 0], [1, 0, 0], [2, 0, 0], [1, 1, 0]];
    let to = |state: u32| vec![(Num::ONE, state)];
    let row = |next: u32| vec![to(next), vec![], vec![]];
    let moves = vec![row(1), row(2), row(3), vec![to(1), to(4), vec![]], vec![to(4), to(4), vec![]]];
    let player = Rule { states, moves }.player(&Paging).unwrap();
    assert_eq!(expected_cost(&Paging, &player, &[0, 0, 0, 1, 0], 9999), Ok(2.into()));
    assert!(matches!(expected_cost(&Paging, &player, &[0, 0, 1], 9999), Err(Error::Fault(_))));
    let identity_after = |requests: usize| {
        let mut run = player.start(&Paging).unwrap();
        (0..requests).for_each(|_| drop(run.serve(&Paging, &0, &mut Dice::seeded(0)).unwrap()));
        run.identity(&Paging).unwrap()
    };
    assert!(identity_after(1) != identity_after(2) && identity_after(1) == identity_after(4));
}

#[test]
fn the_algorithm_of_a_game_can_be_measured_exactly() {
    // On the first day renting costs 1 and leaves 1/2, and buying costs 2 and leaves nothing.
    let mut potential = best_ski().upper.unwrap().potential;
    potential.push(Row { step: [0, 0, 1], value: Some(Num::ZERO), rank: 0 });
    let problem = ski(2).strict();
    for (left, first_day) in [("1/2", 1), ("3/2", 2)] {
        potential[1].value = Some(num(left));
        let player = greedy_player(&problem, false, &potential).unwrap();
        assert!(player.start(&problem).unwrap().fork().is_ok());
        assert_eq!(expected_cost(&problem, &player, &[()], 99), Ok(first_day.into()));
    }
    // Its configuration is the same before the first day and after it.
    let player = greedy_player(&problem, false, &best_ski().upper.unwrap().potential).unwrap();
    assert_eq!(measure(&problem.for_ever(), &player, 99_999).unwrap().alg, Num::ZERO);
}
