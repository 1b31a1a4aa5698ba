//! Multi-threaded caching for Z3: a chain for each turn, and the cache after it.

use advsearch_model::sort;

use super::rules::after_announcements;
use super::{Caching, Objective, Request, Serve, Task, ThreadedCaching, sorted_concatenate_repaired};
use crate::problems::file_caching::formulas::Shelf;
use crate::problems::paging::Page;
use crate::problems::shared::drawn_inputs;
use crate::z3::{Formula, Sample, Schedules, check_size, index};
use crate::{BUDGET, Num, Result, expected_cost};

pub(super) fn schedules(
    problem: &ThreadedCaching,
    requests: &[Request],
) -> Result<Schedules<ThreadedCaching>> {
    let (chains, turns, mut formula) = (problem.chains(requests), requests.len() / 2, Formula::default());
    check_size(&[turns, turns + chains.len(), chains.len()])?;
    let chosen = Vec::from_iter((0..turns).map(|_| formula.choice(chains.len())));
    let mut shelf = Shelf::new(&problem.single, chains.iter().flatten().map(|&task| Page(task)), &formula);
    let (mut served, mut costs) = (vec!["0".to_string(); chains.len()], Vec::new());
    for choice in &chosen {
        let heads = chains.iter().enumerate().flat_map(|(chain, tasks)| {
            tasks.iter().enumerate().map(move |(at, &task)| (chain, at, Page(task)))
        });
        let heads: Vec<_> = heads
            .map(|(chain, at, task)| (task, format!("(and (= {choice} {chain}) (= {} {at}))", served[chain])))
            .collect();
        formula.require(Formula::any(heads.iter().map(|head| head.1.clone())));
        let paid = shelf.step(&mut formula, |task| {
            Formula::any(heads.iter().filter(|head| head.0 == task).map(|head| head.1.clone()))
        });
        let paid = formula.name("Real", paid);
        let waiting = chains
            .iter()
            .zip(&served)
            .map(|(tasks, served)| Formula::when(format!("(< {served} {})", tasks.len()), &paid));
        costs.push(if problem.objective == Objective::Sum { Formula::sum(waiting) } else { paid.clone() });
        for (chain, served) in served.iter_mut().enumerate() {
            *served = formula.name("Int", format!("(ite (= {choice} {chain}) (+ {served} 1) {served})"));
        }
    }
    let decode = move |values: &[Num]| {
        let turns = values
            .iter()
            .zip(shelf.moves(turns, values))
            .map(|(chain, cache)| Serve { chain: index(chain), cache });
        after_announcements(turns.collect())
    };
    Ok(Schedules { formula, cost: Formula::sum(costs), decode: Box::new(decode) })
}

/// Chains of one task each, for which the repaired Algorithm 2 pays the lemma's weighted sum.
pub(super) fn samples(seed: u64) -> Result<Vec<(&'static str, Sample)>> {
    let rules = |tasks: &[Task]| ThreadedCaching::new(1, 1, Caching::Forced, Objective::Sum, tasks);
    let menu = rules(&[1, 2, 3, 10].map(|time| Task { time: time.into(), size: 1 }))?;
    let mut samples = Vec::new();
    for input in drawn_inputs(&menu, &Default::default(), seed) {
        let mut tasks: Vec<Task> =
            menu.chains(&input.requests)[0].iter().map(|&task| menu.task(task)).collect();
        sort::by_key(&mut tasks, |task| task.time.clone());
        let weighted = |count: usize| {
            let input = rules(&tasks)?.input(&Vec::from_iter((0..count as u32).rev().map(|task| vec![task])));
            expected_cost(&input.problem, &sorted_concatenate_repaired(), &input.requests, BUDGET)
        };
        for n in 1..tasks.len() {
            let so_far = [
                ("n", n.into()),
                ("sum", tasks[..n].iter().map(|task| &task.time).sum()),
                ("weighted", weighted(n)?),
            ];
            let ends = [
                ("last", tasks[n - 1].time.clone()),
                ("next", tasks[n].time.clone()),
                ("weighted2", weighted(n + 1)?),
            ];
            let equal = ("equal", u32::from(tasks[0] == tasks[n - 1]).into());
            samples.push(("threaded/lemma-12-z3", so_far.into_iter().chain(ends).chain([equal]).collect()));
        }
    }
    Ok(samples)
}
