//! Schedulers, servers and skiers.

use advsearch::problems::makespan::{Machine, Makespan};
use advsearch::problems::server::{Metric, Server, Shifts, Variant};
use advsearch::problems::ski_rental::{Day, Move, SkiRental};
use advsearch::{Contender, Num};

use super::{Memory, least, looped, opaque, refuted};
use crate::power::Case;

/// `place` gets the scheduler's own record of the loads, and a job's size.
fn scheduler(
    name: &str,
    m: usize,
    jobs: Vec<u32>,
    mut place: impl FnMut(&mut [Num], &Num) -> usize + Memory,
) -> Case {
    let mut loads = vec![Num::ZERO; m];
    let contender = opaque::<Makespan, _>(move |size| Machine(place(&mut loads, size)));
    refuted(name, (Makespan::new(m), contender), "2 - 1/m", jobs.into_iter().map(Num::from).collect())
}

fn book(loads: &mut [Num], machine: usize, size: &Num) -> usize {
    loads[machine] += size;
    machine
}

pub fn schedulers(cases: &mut Vec<Case>) {
    let (mut placed, mut pair) = (0, None::<(usize, usize)>);
    let input = [vec![1; 9], vec![3]].concat();
    cases.push(scheduler("the scan stops one machine short", 4, input, |loads, size| {
        book(loads, least(3, |machine| &loads[machine]), size)
    }));
    let input = looped([2, 2], &[1], 8);
    cases.push(scheduler("a load is assigned, not added to", 3, input, |loads, size| {
        let machine = least(3, |machine| &loads[machine]);
        loads[machine] = size.clone();
        machine
    }));
    let input = vec![2, 12, 12, 1, 11, 12];
    cases.push(scheduler("a beaten best is not the runner-up", 4, input, move |loads, size| {
        // One scan serves two jobs, since the second belongs on one of the two least loaded machines.
        if let Some((best, next)) = pair.take() {
            return book(loads, if loads[best] < loads[next] { best } else { next }, size);
        }
        let (mut best, mut next) = (0, None::<usize>);
        for (machine, load) in loads.iter().enumerate().skip(1) {
            if *load < loads[best] {
                best = machine;
            } else if next.is_none_or(|next| *load < loads[next]) {
                next = Some(machine);
            }
        }
        pair = next.map(|next| (best, next));
        book(loads, best, size)
    }));
    let input = [vec![1; 24], vec![8, 10]].concat();
    cases.push(scheduler("a rebase every 24 jobs zeroes its base", 3, input, move |loads, size| {
        let base = least(3, |machine| &loads[machine]);
        if placed % 24 == 0 {
            (0..3).for_each(|machine| loads[machine] = &loads[machine] - &loads[base]);
        }
        placed += 1;
        book(loads, base, size)
    }));
}

/// `choose` gets the servers' points and the request, and names the server that goes there.
fn fleet(
    metric: Metric,
    k: u32,
    mut choose: impl FnMut(&[u32], u32) -> usize + Memory,
) -> (Server, Contender<Server>) {
    let mut at = Vec::from_iter(0..k);
    let contender = opaque::<Server, _>(move |&point| {
        let server = choose(&at, point);
        Shifts::one(std::mem::replace(&mut at[server], point), point)
    });
    (Server::new(Variant::Classic, metric, 0..k).expect("the start is valid"), contender)
}

fn line(positions: &[u32]) -> Metric {
    Metric::line(positions.iter().copied().map(Num::from).collect()).expect("it is a line")
}

/// Double coverage on imagined positions. A real server moves only when its image reaches the request.
fn cover(images: &mut [u32], goal: u32, ties_move_both: bool) -> usize {
    let right = images.partition_point(|&image| image < goal);
    let (left, right) = (right.saturating_sub(1), right.min(images.len() - 1));
    let (to_left, to_right) = (images[left].abs_diff(goal), images[right].abs_diff(goal));
    if left != right && (ties_move_both || to_left != to_right) {
        images[left] += to_left.min(to_right);
        images[right] -= to_left.min(to_right);
    }
    let server = if to_left <= to_right { left } else { right };
    images[server] = goal;
    server
}

pub fn servers() -> Vec<Case> {
    let (short, mut images) = ([0, 1, 4, 8, 13], [0, 1]);
    let tied = fleet(line(&short), 2, move |_, point| cover(&mut images, short[point as usize], false));
    let (long, mut images) = ([0, 40, 90, 200, 300], [0, 40, 90]);
    let narrow = fleet(line(&long), 3, move |_, point| cover(&mut images, long[point as usize] % 256, true));
    let (three, mut travelled) = ([0, 1, 10], [0; 2]);
    let balance = fleet(line(&three), 2, move |at, point| {
        at.iter().position(|&place| place == point).unwrap_or_else(|| {
            let trip = |server: usize| three[at[server] as usize].abs_diff(three[point as usize]);
            let server = least(2, |server| travelled[server] + trip(server));
            travelled[server] += 1;
            server
        })
    });
    let (mut marked, mut marks) = ([false; 3], 0);
    let marking = fleet(Metric::uniform(5), 3, move |at, point| {
        let hit = at.iter().position(|&place| place == point);
        if hit.is_none() && marks >= 3 {
            (marked, marks) = ([false; 3], 0);
        }
        let server = hit.unwrap_or_else(|| least(3, |server| marked[server]));
        (marked[server], marks) = (true, marks + 1);
        server
    });
    // Double coverage's constant is the sum of the distances between the servers at the start.
    // Balance is k-competitive because there are only k + 1 points.
    vec![
        refuted("double coverage moves one server on a tie", tied, "k*opt + 1", looped([3], &[2, 0], 5)),
        refuted("double coverage keeps positions in a byte", narrow, "k*opt + 180", [4, 1].repeat(4)),
        refuted("balance only counts trips", balance, "k*opt + 20", [2, 0, 1, 0, 1].repeat(20)),
        refuted("marking counts a mark twice", marking, "k*opt + k", [3, 3, 3, 0, 0, 0].repeat(5)),
    ]
}

pub fn skiers() -> Vec<Case> {
    let (mut due, mut owned) = (0_u64, false);
    let exact = opaque::<SkiRental, _>(move |_| {
        due += 7;
        let action = if owned {
            Move::Use
        } else if due == 100 {
            Move::Buy
        } else {
            Move::Rent
        };
        owned |= action == Move::Buy;
        action
    });
    let mut day = 0;
    let yearly = opaque::<SkiRental, _>(move |_| {
        day = day % 365 + 1;
        match day {
            ..30 => Move::Rent,
            30 => Move::Buy,
            _ => Move::Use,
        }
    });
    vec![
        refuted("the rent must equal the price exactly", (SkiRental::new(7, 100), exact), "2", vec![Day; 29]),
        refuted("a new year forgets the purchase", (SkiRental::new(1, 30), yearly), "2", vec![Day; 367]),
    ]
}
