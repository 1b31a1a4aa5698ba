//! Lower bounds from fewer chains: tables of the time that each group of chains needs alone, from every state.
//!
//! Leaving chains out never costs time, since a task that they would have loaded can be loaded when it is needed. Nor
//! does a fuller cache, so the tables hold only caches to which nothing can be added.

use rustc_hash::FxHashMap;

use super::workload::{Set, Workload, members};

/// The most tasks, so that a table can be indexed by a set of them.
const MAX_TASKS: usize = 14;
const MAX_CHAINS: usize = 8;
const MAX_ENTRIES: usize = 1 << 27;

const MAX_PLANNED: usize = 1 << 22;

/// A time in a table, in [`Patterns::unit`]s and rounded down.
type Time = u16;

pub(super) struct Patterns {
    /// For each set that fits, the place of a full cache that holds it.
    places: Vec<u16>,
    full: Vec<Set>,
    unit: i64,
    groups: Vec<Group>,
}

struct Group {
    /// Its chains, as bits.
    chains: Set,
    /// What a step along each chain adds to an index: 0 for those that it lacks.
    strides: Vec<usize>,
    times: Vec<Time>,
}

/// What a request for one task does to the full caches.
struct Effect {
    time: Time,
    /// Those that have it.
    hits: Vec<u16>,
    /// For each of the others, those that a miss can lead to.
    misses: Vec<Vec<u16>>,
}

/// What to do for a task at the head of a chain, given the tasks at all the heads. The loops over it do not branch.
struct Plan {
    /// The caches that have this task, and no lower one of the heads.
    hits: Vec<u16>,
    /// The caches that have none of the heads, each with up to four that a miss can lead to, as often as needed.
    misses: Vec<(u16, [u16; 4])>,
}

impl Plan {
    fn new(full: &[Set], effect: &Effect, task: usize, heads: Set) -> Plan {
        let has = |place: u16, tasks: Set| full[usize::from(place)] & tasks != 0;
        let hits =
            effect.hits.iter().copied().filter(|&place| !has(place, heads & ((1 << task) - 1))).collect();
        let stuck = (0..).zip(&effect.misses).filter(|(place, _)| !has(*place, heads));
        let padded = |ways: &[u16]| std::array::from_fn(|index| ways[index % ways.len()]);
        Plan {
            hits,
            misses: stuck
                .flat_map(|(place, ways)| ways.chunks(4).map(move |ways| (place, padded(ways))))
                .collect(),
        }
    }

    /// Fills in `here` from the row that follows the request.
    #[inline(never)]
    fn apply(&self, time: Time, next: &[Time], here: &mut [Time]) {
        let (here, at) = (&mut here[..next.len()], |place: u16| next[usize::from(place)]);
        for &place in &self.hits {
            here[usize::from(place)] = at(place);
        }
        for &(place, [a, b, c, d]) in &self.misses {
            let (least, known) = (at(a).min(at(b)).min(at(c).min(at(d))), &mut here[usize::from(place)]);
            *known = least.saturating_add(time).min(*known);
        }
    }
}

type Plans = FxHashMap<(usize, u16), Plan>;

impl Patterns {
    /// No tables yet. `None` if the tasks or the chains are too many for any.
    pub fn new(work: &Workload) -> Option<Patterns> {
        let tasks =
            Some(work.times.len()).filter(|&tasks| tasks <= MAX_TASKS && work.chains.len() <= MAX_CHAINS)?;
        let (mut places, mut full) = (vec![0; 1 << tasks], Vec::new());
        for set in (0..1 << tasks).rev() {
            let Some(room) = work.capacity.checked_sub(work.size(set)) else { continue };
            places[set as usize] =
                match (0..tasks).find(|&task| set >> task & 1 == 0 && work.sizes[task] <= room) {
                    Some(task) => places[set as usize | 1 << task],
                    None => {
                        full.push(set);
                        full.len() as u16 - 1
                    }
                };
        }
        let total: i64 = work.chains.iter().flatten().map(|&task| work.times[task as usize]).sum();
        Some(Patterns { places, full, unit: total / i64::from(Time::MAX) + 1, groups: Vec::new() })
    }

    fn groups_of(work: &Workload, size: usize) -> impl Iterator<Item = Set> {
        (0..1 << work.chains.len()).filter(move |group: &Set| group.count_ones() as usize == size)
    }

    /// How many entries the tables for groups of `size` have, unless they are too many.
    pub fn entries(&self, work: &Workload, size: usize) -> Option<usize> {
        let of = |group| {
            members(group)
                .fold(self.full.len(), |count, chain| count.saturating_mul(work.chains[chain].len() + 1))
        };
        Some(Self::groups_of(work, size).map(of).fold(0, usize::saturating_add))
            .filter(|&count| count <= MAX_ENTRIES)
    }

    /// Adds the tables for groups of `size`.
    pub fn add(&mut self, work: &Workload, size: usize) {
        let effect = |task: usize| {
            let after = |(place, &cache): (u16, &Set)| {
                let mut next = Vec::from_iter(work.is_optional.then_some(place));
                work.loads(cache & !(1 << task), task, &mut |loaded| next.push(self.places[loaded as usize]));
                next
            };
            let hits =
                (0..).zip(&self.full).filter(|(_, cache)| *cache >> task & 1 == 1).map(|hit| hit.0).collect();
            Effect {
                time: (work.times[task] / self.unit) as Time,
                hits,
                misses: (0..).zip(&self.full).map(after).collect(),
            }
        };
        let effects = Vec::from_iter((0..work.times.len()).map(effect));
        let mut plans = Plans::default();
        let groups = Vec::from_iter(
            Self::groups_of(work, size).map(|chains| self.group(work, &effects, &mut plans, chains)),
        );
        self.groups.extend(groups);
    }

    fn group(&self, work: &Workload, effects: &[Effect], plans: &mut Plans, chains: Set) -> Group {
        let (width, mut strides) = (self.full.len(), vec![0; work.chains.len()]);
        let entries = members(chains).fold(width, |stride, chain| {
            strides[chain] = stride;
            stride * (work.chains[chain].len() + 1)
        });
        // An index counts the requests that are left, so each row rests on earlier ones.
        let (mut times, mut left) = (vec![0 as Time; entries], vec![0; work.chains.len()]);
        let mut heads = Vec::new();
        for row in (width..entries).step_by(width) {
            for chain in members(chains) {
                left[chain] = if left[chain] < work.chains[chain].len() { left[chain] + 1 } else { 0 };
                if left[chain] > 0 {
                    break;
                }
            }
            let head = |chain: usize| {
                (work.chains[chain][work.chains[chain].len() - left[chain]] as usize, row - strides[chain])
            };
            heads.clear();
            heads.extend(members(chains).filter(|&chain| left[chain] > 0).map(head));
            let asked = heads.iter().fold(0, |asked, head| asked | 1 << head.0);
            let (earlier, here) = times[..row + width].split_at_mut(row);
            here.fill(Time::MAX);
            for &(task, next) in &heads {
                let (effect, next) = (&effects[task], &earlier[next..next + width]);
                let plan = plans
                    .entry((task, asked))
                    .or_insert_with(|| Plan::new(&self.full, effect, task, asked.into()));
                plan.apply(effect.time, next, here);
            }
            if plans.len() * width > MAX_PLANNED {
                plans.clear();
            }
        }
        Group { chains, strides, times }
    }

    /// Raises `soonest[n]` to a time before which n + 1 of the chains that have requests `left` cannot all end.
    pub fn raise(&self, left: &[usize], cache: Set, soonest: &mut [i64]) {
        let open = left.iter().rev().fold(0, |open: Set, left| open << 1 | Set::from(*left > 0));
        let (place, mut least) = (usize::from(self.places[cache as usize]), [Time::MAX; MAX_CHAINS]);
        let mut most = 0;
        for group in &self.groups {
            let time = group.times
                [left.iter().zip(&group.strides).fold(place, |at, (left, stride)| at + left * stride)];
            most = most.max(time);
            if group.chains & !open == 0 {
                let least = &mut least[group.chains.count_ones() as usize - 1];
                *least = time.min(*least);
            }
        }
        for (soonest, least) in soonest.iter_mut().zip(least).filter(|(_, least)| *least < Time::MAX) {
            *soonest = (i64::from(least) * self.unit).max(*soonest);
        }
        soonest.last_mut().into_iter().for_each(|last| *last = (i64::from(most) * self.unit).max(*last));
    }
}
