//! Reconfigurable scheduling for Z3: a colour for each resource in each round, and a round for each job.

use super::{Job, Move, Reconfig, Round};
use crate::z3::{Formula, Schedules, index, literal};
use crate::{Num, Result};

pub(super) fn schedules(problem: &Reconfig, rounds: &[Round]) -> Result<Schedules<Reconfig>> {
    let (mut formula, mut costs) = (Formula::default(), Vec::new());
    let (black, delay, length) = (problem.costs.len(), problem.delay, rounds.len());
    let jobs: Vec<(usize, u32)> = rounds
        .iter()
        .enumerate()
        .flat_map(|(time, round)| round.jobs().iter().map(move |&c| (time, c)))
        .collect();
    let resources = problem.m.min(jobs.len());
    crate::z3::check_size(&[jobs.len() + resources, delay.max(black), length])?;
    // A job's age when it runs, or the delay if it is dropped.
    let ages = Vec::from_iter(jobs.iter().map(|_| formula.choice(delay + 1)));
    costs.extend(
        jobs.iter()
            .zip(&ages)
            .map(|(job, age)| Formula::when(format!("(= {age} {delay})"), literal(problem.drop(job.1)))),
    );
    let mut before = vec![black.to_string(); resources];
    for time in 0..length {
        let now = Vec::from_iter((0..resources).map(|_| formula.choice(black + 1)));
        now.iter().zip(&before).for_each(|(now, before)| {
            formula.require(format!("(=> (= {now} {black}) (= {before} {black}))"))
        });
        for colour in 0..black as u32 {
            let turned = now
                .iter()
                .zip(&before)
                .map(|(now, before)| format!("(and (= {now} {colour}) (distinct {before} {colour}))"));
            costs.extend(turned.map(|turned| Formula::when(turned, literal(problem.reconfig(colour)))));
            let pending = jobs
                .iter()
                .zip(&ages)
                .filter(|((arrival, own), _)| *own == colour && (*arrival..arrival + delay).contains(&time));
            let running = Formula::sum(
                pending.map(|(job, age)| Formula::when(format!("(= {age} {})", time - job.0), "1.0")),
            );
            formula.require(format!(
                "(<= {running} {})",
                Formula::sum(now.iter().map(|now| Formula::when(format!("(= {now} {colour})"), "1.0")))
            ));
        }
        before = now;
    }
    let decode = move |values: &[Num]| {
        let colour = |time: usize, resource: usize| {
            Some(index(&values[jobs.len() + time * resources + resource]) as u32)
                .filter(|&c| c < black as u32)
        };
        let round = |time: usize| {
            let change = |resource| {
                Some((time.checked_sub(1).and_then(|time| colour(time, resource)), colour(time, resource)?))
            };
            let run = jobs
                .iter()
                .zip(values.iter().map(index))
                .filter(|(job, age)| *age < delay && job.0 + age == time);
            let run = run.map(|(job, age)| Job { colour: job.1, age: age as u32 }).collect();
            Move {
                recolour: (0..resources).filter_map(change).filter(|(from, to)| *from != Some(*to)).collect(),
                run,
            }
        };
        (0..length).map(round).collect()
    };
    Ok(Schedules { formula, cost: Formula::sum(costs), decode: Box::new(decode) })
}
