//! Real steps, as values for the constants of `step.smt2` and `item-sum.smt2`.

use rand::Rng;

use super::Slots;
use super::rule::{Change, Rule};
use super::runs::Recording;
use crate::Num;
use crate::problems::paging::Page;
use crate::z3::Sample;

/// About so many requests of each run give samples.
const REQUESTS_SAMPLED: f64 = 15.0;

/// Parts of the steps of `recordings` with a full cache, against an offline side that evicts at random.
pub(super) fn steps(rule: &Rule, recordings: &[Recording], slots: Slots, seed: u64) -> Vec<Sample> {
    let (mut samples, rng) = (Vec::new(), &mut advsearch_adversaries::candidate_rng(seed, 0));
    for recording in recordings {
        let k = recording.k;
        let h = match slots {
            Slots::Fewer(gap) => k - gap,
            Slots::Just(h) => h,
            Slots::Any => rng.random_range(1..=k),
        };
        let mut offline: Vec<Page> = Vec::new();
        for (before, step) in recording.with_queues() {
            let is_loaded = !offline.contains(&step.page);
            let evicted =
                (is_loaded && offline.len() == h).then(|| offline.swap_remove(rng.random_range(0..h)));
            offline.extend(is_loaded.then_some(step.page));
            if before.len() < k || !rng.random_bool(REQUESTS_SAMPLED / recording.steps.len() as f64) {
                continue;
            }
            let mut parts = Vec::new();
            for (index, (page, tag)) in before.iter().enumerate() {
                parts.extend((evicted == Some(*page)).then(|| by_the_optimum(1, index, *tag)));
                parts.extend((is_loaded && *page == step.page).then(|| by_the_optimum(2, index, *tag)));
            }
            rule.serve(&mut before.to_vec(), step.page, k, &mut |change| {
                parts.push(by_the_algorithm(&change, &offline));
            });
            let sizes = [("k", Num::from(k)), ("h", h.into())];
            samples.extend(parts.into_iter().map(|part| [&sizes, &part[..]].concat()));
        }
    }
    samples
}

/// The place, the tag and whether it is held, of one page.
type Seen = [usize; 3];

/// Step 1 evicts the page at `index`, and step 2 loads it.
fn by_the_optimum(step: usize, index: usize, tag: u32) -> Sample {
    let seen = |held: bool| [index + 1, tag as usize, held.into()];
    sample(step, [seen(step == 1), seen(step == 2)], &[])
}

fn by_the_algorithm(Change { kind, queue, index, becomes, moves }: &Change, offline: &[Page]) -> Sample {
    let seen =
        |index: usize, (page, tag): (Page, u32)| [index + 1, tag as usize, offline.contains(&page).into()];
    let end = if *moves { queue.len() - 1 } else { *index };
    let behind = Vec::from_iter((index + 1..=end).map(|other| seen(other, queue[other])));
    sample(*kind as usize, [seen(*index, queue[*index]), seen(end, *becomes)], &behind)
}

fn sample(step: usize, [before, after]: [Seen; 2], moving: &[Seen]) -> Sample {
    let class = |held: usize| {
        let members = Vec::from_iter(moving.iter().filter(|seen| seen[2] == held));
        let [place, tag, _] = members.get(members.len() / 2).map_or([0; 3], |seen| **seen);
        [members.len(), place, tag]
    };
    let groups = [
        (["place", "tag", "held"], before),
        (["place-after", "tag-after", "held-after"], after),
        (["kept", "kept-place", "kept-tag"], class(1)),
        (["lacked", "lacked-place", "lacked-tag"], class(0)),
    ];
    let named = groups.into_iter().flat_map(|(names, values)| names.into_iter().zip(values));
    named.chain([("step", step)]).map(|(name, value)| (name, value.into())).collect()
}

/// The last page of each class that moves forward in `steps`, joining the sum of the others. The catalogue's potentials
/// all fall by 1 for a page that the optimum lacks.
pub(super) fn partial_sums(steps: &[Sample]) -> Vec<Sample> {
    let mut samples = Vec::new();
    for step in steps {
        let count =
            |name: &str| step.iter().filter(|known| known.0 == name).map(|known| &known.1).sum::<Num>();
        for (held, rise) in [(1, 0), (0, -1)].map(|pair| (Num::from(pair.0), Num::from(pair.1))) {
            let (kept, lacked) = (count("kept") - &held, count("lacked") + &rise);
            if !kept.is_negative() && !lacked.is_negative() {
                let so_far = [("total", -&lacked), ("kept", kept), ("lacked", lacked)];
                let next =
                    [("most-kept", Num::ZERO), ("most-lacked", -Num::ONE), ("held", held), ("rise", rise)];
                samples.push([&so_far[..], &next].concat());
            }
        }
    }
    samples
}
