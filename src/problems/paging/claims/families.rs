//! Families of inputs that match the proofs for every k. Each is what `hunt` finds at a real size, with k left open.

use crate::format::{Fields, Pattern, read_instance};
use crate::problems::paging::{Paging, clock, fifo, lru};
use crate::problems::shared::{forces, hair};
use crate::twins::{Claim, Twins};
use crate::{Contender, Instance, Num, Result};

const SIZES: [usize; 9] = [3, 4, 5, 6, 7, 8, 20, 64, 300];

pub(super) fn claims() -> Vec<Claim<Paging>> {
    vec![
        Claim::holds(
            "basics/sleator-tarjan-tight",
            "Laps of k+1 pages force k/(k-h+1) on LRU and FIFO, at k = 3 to 8, 20, 64 and 300 with h = 1, k/2 and k",
            laps(lru()).about("LRU").and(laps(fifo()).about("FIFO")),
        ),
        Claim::holds(
            "basics/clock-tight",
            "A cycle on k+1 pages forces 2k-1 on CLOCK, at k = 3 to 8, 20, 64 and 300",
            Twins::cases(SIZES, [Num::ZERO, hair()], |more: &Num, &k: &usize, gauge| {
                let (last, rest) = (k - 1, format!("1..{}", k - 2));
                let cycle = format!("{rest} {last} {last} 0 {k} {rest}");
                let pattern = format!("for ever: {cycle}, renamed each turn: 0..{k} -> {last} 0 {k} {rest}");
                forces(written(k, k, &pattern)?, &clock(), &(Num::from(2 * k - 1) + more), gauge)
            }),
        ),
    ]
}

fn laps(algorithm: Contender<Paging>) -> Twins<Paging> {
    let sizes = SIZES.into_iter().flat_map(|k| [1, k / 2, k].map(|h| (k, h)));
    Twins::cases(sizes, [Num::ZERO, hair()], move |more: &Num, &(k, h): &(usize, usize), gauge| {
        let input = written(k, h, &format!("for ever: 0..{k}"))?;
        forces(input, &algorithm, &(Num::fraction(k, k - h + 1) + more), gauge)
    })
}

fn written(k: usize, h: usize, pattern: &str) -> Result<Instance<Paging>> {
    let mut fields = Fields(Pattern::parse(pattern)?.into_fields());
    fields.0.extend([("k".into(), k.into()), ("h".into(), h.into())]);
    Ok(read_instance(&fields)?.0)
}
