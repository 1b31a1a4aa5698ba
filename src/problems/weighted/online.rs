//! The online algorithms: the scaled fractional flow, its randomized rounding, and a greedy rule.

use std::collections::{BTreeMap, BTreeSet};

use super::flow::Flow;
use super::{Fleet, Shift, WeightedServer};
use crate::{Algorithm, Contender, Dice, Error, Key, Num, Problem, Result, Side, counted};

/// The fractional algorithm's masses are multiples of one over this.
const GRID: u64 = 1 << 32;

/// The most servers of one class that the online algorithms take on.
const MAX_SERVERS: usize = 4000;

/// Refuses a problem that gives the algorithm less than `augment` times the servers.
pub(super) fn needs(problem: &WeightedServer, augment: Num) -> Result<()> {
    let wanted = problem.clone().augmented(&augment);
    match (0..problem.class_count())
        .all(|class| problem.servers(Side::Online, class) >= wanted.servers(Side::Online, class))
    {
        true => Ok(()),
        false => Err(Error::input(format!("this algorithm needs augment={augment}"))),
    }
}

/// Serves `point` by a server of `class` that an imagined solution no longer `holds`, unless one is there.
pub(super) fn follow(
    fleet: &Fleet,
    class: usize,
    point: u32,
    holds: impl Fn(u32) -> bool,
) -> Result<Vec<Shift>> {
    if fleet.covers(point) {
        return Ok(Vec::new());
    }
    let spare = fleet.of_class(class).find(|(at, mass)| **mass > Num::ONE || !at.is_some_and(&holds));
    spare
        .map(|(from, _)| Shift::one(class, from, point))
        .ok_or_else(|| Error::Fault(format!("class {class} has no spare server")))
}

fn start_flow(problem: &WeightedServer) -> Result<Flow> {
    let factor = 2 * problem.class_count();
    needs(problem, factor.into())?;
    let fits = |class: usize| {
        factor * problem.servers(Side::Offline, class) <= MAX_SERVERS
            && (1e-100..1e100).contains(&problem.classes[class].weight.to_f64())
    };
    let limits = format!(
        "the flow takes up to {MAX_SERVERS} servers a class after augmentation, of weights from 1e-100 to 1e100"
    );
    (0..problem.class_count()).all(fits).then(|| Flow::spread(problem)).ok_or_else(|| Error::input(limits))
}

/// Greedy: place a server if one is left, and otherwise move the lightest one at the lowest point.
pub fn greedy() -> Contender<WeightedServer> {
    Contender::online(|_| Greedy)
}

struct Greedy;

impl Algorithm<WeightedServer> for Greedy {
    fn serve(
        &mut self,
        problem: &WeightedServer,
        fleet: &Fleet,
        &point: &u32,
        _: &mut Dice,
    ) -> Result<Vec<Shift>> {
        let lightest = problem.class_count() - 1;
        follow(
            fleet,
            (0..lightest).find(|&class| fleet.mass(class, None).is_positive()).unwrap_or(lightest),
            point,
            |_| false,
        )
    }

    fn fork(&self) -> Option<Box<dyn Algorithm<WeightedServer>>> {
        Some(Box::new(Greedy))
    }

    fn key(&self, _: &mut Key) {}
}

/// Theorem 9: all classes flow to the request at one rate of cost until one has 1/(2l) there, and the servers hold
/// 2l times that flow. On the first request they go to the flow's start. Masses are multiples of 2^-32.
///
/// It uses 2l times the servers, and needs as many points as that for each class (Gupta, Kumar and Panigrahi,
/// "Efficient Algorithms and Hardness Results for the Weighted k-Server Problem").
pub fn fractional() -> Contender<WeightedServer> {
    Contender::try_online(|problem: &WeightedServer| {
        let flow = start_flow(problem)?;
        let needed = flow.masses.iter().map(Vec::len).max().unwrap_or(0);
        match problem.fractional && needed <= problem.points as usize {
            true => Ok(Fractional { flow, started: false }),
            false => Err(Error::input(format!(
                "the fractional algorithm needs fractional=true, and at least {}",
                counted(needed as u64, "point")
            ))),
        }
    })
}

#[derive(Clone)]
struct Fractional {
    flow: Flow,
    started: bool,
}

/// The shifts that bring a class up to the `wanted` masses, from wherever it has more.
fn pour(fleet: &Fleet, class: usize, wanted: &BTreeMap<u32, Num>, shifts: &mut Vec<Shift>) {
    let excess = |(at, mass): (Option<u32>, &Num)| {
        (at, mass - at.and_then(|at| wanted.get(&at)).unwrap_or(&Num::ZERO))
    };
    let mut spare: Vec<_> = fleet.of_class(class).map(excess).filter(|held| held.1.is_positive()).collect();
    for (&to, mass) in wanted {
        let mut lacking = mass - fleet.mass(class, Some(to));
        while lacking.is_positive()
            && let Some((from, excess)) = spare.pop()
        {
            let amount = excess.clone().min(lacking.clone());
            spare.extend((amount < excess).then(|| (from, excess - &amount)));
            lacking -= &amount;
            shifts.push(Shift { class, from, to, amount });
        }
    }
}

impl Algorithm<WeightedServer> for Fractional {
    fn serve(
        &mut self,
        problem: &WeightedServer,
        fleet: &Fleet,
        &point: &u32,
        _: &mut Dice,
    ) -> Result<Vec<Shift>> {
        let (mut shifts, mut fleet) = (Vec::new(), fleet.clone());
        if !std::mem::replace(&mut self.started, true) {
            for (class, masses) in self.flow.masses.iter().enumerate() {
                pour(&fleet, class, &masses.iter().map(|held| (held.0, Num::ONE)).collect(), &mut shifts);
            }
            problem.apply(&mut fleet, &0, &shifts).map_err(Error::Inconsistent)?;
        }
        let (serving, _) = self.flow.serve(point);
        for (class, masses) in self.flow.masses.iter().enumerate() {
            // Rounding down leaves enough for the request, however the floats have drifted.
            let scaled = |mass: f64| {
                Num::fraction((mass / self.flow.delta * GRID as f64) as i64 - 1, GRID).max(Num::ZERO)
            };
            let mut wanted = BTreeMap::new();
            wanted.extend(masses.iter().map(|&(at, mass)| (at, scaled(mass))));
            wanted
                .iter_mut()
                .filter(|held| *held.0 != point)
                .for_each(|(&at, mass)| *mass = fleet.mass(class, Some(at)).min(mass.clone()));
            wanted.extend((class == serving).then_some((point, Num::ONE)));
            pour(&fleet, class, &wanted, &mut shifts);
        }
        Ok(shifts)
    }

    fn fork(&self) -> Option<Box<dyn Algorithm<WeightedServer>>> {
        Some(Box::new(self.clone()))
    }
}

/// Theorem 4: each class rounds its scaled flow as a paging problem, for the requests that it serves.
///
/// With K servers it keeps M > K caches, and follows one of them, chosen at the start. A point may be missing from at
/// most 2zM of them, where z is the most mass that it has lacked since it was last served. That leaves room for every
/// request, and costs at most 4 times the flow. It uses 2l times the servers.
pub fn rounded() -> Contender<WeightedServer> {
    Contender::try_online(|problem: &WeightedServer| {
        let flow = start_flow(problem)?;
        let copies = flow.masses.iter().map(Vec::len).max().unwrap_or(0) + 1;
        let panel = |masses: &Vec<(u32, f64)>| Panel::new(masses.iter().map(|held| held.0), copies);
        Ok(Rounded { panels: flow.masses.iter().map(panel).collect(), flow, chosen: None })
    })
}

#[derive(Clone)]
struct Rounded {
    flow: Flow,
    panels: Vec<Panel>,
    chosen: Option<usize>,
}

/// One class's equally likely caches.
#[derive(Clone, Hash)]
struct Panel {
    caches: Vec<BTreeSet<u32>>,
    /// The points that some cache holds, in increasing order.
    points: Vec<Holding>,
}

#[derive(Clone, Hash)]
struct Holding {
    point: u32,
    /// How many caches hold it, and how many must.
    held: usize,
    owed: usize,
}

impl Panel {
    /// So many `copies` of a cache that holds `points`, which come in increasing order.
    fn new(points: impl Iterator<Item = u32>, copies: usize) -> Panel {
        let points = Vec::from_iter(points.map(|point| Holding { point, held: copies, owed: copies }));
        Panel { caches: vec![points.iter().map(|holding| holding.point).collect(); copies], points }
    }

    /// Puts `point` in every cache. `lacking` gives the z of each other point.
    fn serve(&mut self, point: u32, lacking: impl Fn(u32) -> f64) -> Option<()> {
        let copies = self.caches.len();
        let held = self.place(point).map_or(0, |place| self.points.remove(place).held);
        for Holding { point, owed, .. } in &mut self.points {
            *owed = copies.saturating_sub((2.0 * lacking(*point) * copies as f64) as usize).min(*owed);
        }
        for _ in held..copies {
            let place = self.richest()?;
            let richest = &mut self.points[place];
            let victim = richest.point;
            richest.held -= 1;
            if richest.held == 0 {
                self.points.remove(place);
            }
            self.swap(victim, point)?;
        }
        self.points.insert(self.place(point).err()?, Holding { point, held: copies, owed: copies });
        Some(())
    }

    /// The place of the last point that has the most holders to spare.
    fn richest(&self) -> Option<usize> {
        let (mut richest, mut most) = (None, i64::MIN);
        for (place, holding) in self.points.iter().enumerate() {
            let surplus = holding.held as i64 - holding.owed as i64;
            if surplus >= most {
                (richest, most) = (Some(place), surplus);
            }
        }
        richest
    }

    /// Where `point` is among the points, or else where it belongs.
    fn place(&self, point: u32) -> Result<usize, usize> {
        self.points.binary_search_by_key(&point, |holding| holding.point)
    }

    /// One cache fewer holds `victim` and one more holds `point`, by one swap if a cache allows it and otherwise two.
    fn swap(&mut self, victim: u32, point: u32) -> Option<()> {
        let find = |holds: &dyn Fn(&BTreeSet<u32>) -> bool| self.caches.iter().position(holds);
        let swaps = match find(&|cache| cache.contains(&victim) && !cache.contains(&point)) {
            Some(direct) => vec![(direct, victim, point)],
            None => {
                let (both, neither) =
                    (find(&|cache| cache.contains(&victim))?, find(&|cache| !cache.contains(&point))?);
                let third = *self.caches[neither].difference(&self.caches[both]).next()?;
                vec![(both, victim, third), (neither, third, point)]
            }
        };
        for (cache, out, new) in swaps {
            self.caches[cache].remove(&out);
            self.caches[cache].insert(new);
        }
        Some(())
    }
}

impl Algorithm<WeightedServer> for Rounded {
    fn serve(
        &mut self,
        _: &WeightedServer,
        fleet: &Fleet,
        &point: &u32,
        dice: &mut Dice,
    ) -> Result<Vec<Shift>> {
        let (class, _) = self.flow.serve(point);
        let (flow, panel) = (&self.flow, &mut self.panels[class]);
        let chosen = *self.chosen.get_or_insert_with(|| dice.uniform(panel.caches.len()));
        let served = panel.serve(point, |at| 1.0 - flow.mass(class, at) / flow.delta);
        served.ok_or_else(|| Error::Inconsistent("the rounding has lost a server".into()))?;
        follow(fleet, class, point, |at| panel.caches[chosen].contains(&at))
    }

    fn is_randomized(&self) -> bool {
        true
    }

    fn fork(&self) -> Option<Box<dyn Algorithm<WeightedServer>>> {
        Some(Box::new(self.clone()))
    }

    fn key(&self, key: &mut Key) {
        let bits =
            |masses: &Vec<(u32, f64)>| Vec::from_iter(masses.iter().map(|held| (held.0, held.1.to_bits())));
        key.value(&(self.chosen, &self.panels, Vec::from_iter(self.flow.masses.iter().map(bits))));
    }
}
