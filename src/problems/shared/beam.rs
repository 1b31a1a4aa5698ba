//! An optimum by ever wider beam searches, which are exact once they cut nothing that could win.

use advsearch_model::{Halt, MAX_MOVES};
use indexmap::IndexMap;
use indexmap::map::Entry;
use rustc_hash::FxBuildHasher;

use crate::{Num, Optimum, Problem, Side};

/// About how many steps of budget one move takes.
const MOVE_COST: u64 = 20;

/// The most links that one pass keeps.
const MAX_LINKS: usize = 20_000_000;

/// What is known of the future from a configuration, after so many requests: a lower bound on its cost, and a
/// number that breaks ties, lowest first.
pub type Outlook<'a, P> = &'a dyn Fn(usize, &<P as Problem>::Config) -> (Num, usize);

/// The optimum, or bounds on it once `budget` is spent. `None` if the moves are too many to list, or on a halt.
pub fn search<P: Problem>(
    problem: &P,
    requests: &[P::Request],
    budget: u64,
    outlook: Outlook<P>,
) -> Option<Optimum<P::Move>> {
    let mut beam = Beam { problem, requests, outlook, best: None, spent: 0 };
    let (mut width, mut lower) = (1, Num::ZERO);
    loop {
        let before = beam.spent;
        let cut = beam.pass(width)?;
        let (upper, schedule) = beam.best.as_ref()?;
        lower = lower.max(cut.map_or(upper.clone(), |cut| cut.min(upper.clone())));
        width *= 8;
        let next = beam.spent + 8 * (beam.spent - before);
        if lower == *upper || next > budget || width * requests.len() > MAX_LINKS {
            return Some(Optimum { lower, upper: upper.clone(), schedule: schedule.clone() });
        }
    }
}

struct Beam<'a, P: Problem> {
    problem: &'a P,
    requests: &'a [P::Request],
    outlook: Outlook<'a, P>,
    best: Option<(Num, Vec<P::Move>)>,
    spent: u64,
}

/// The cheapest way that is known to a configuration.
struct Way<M> {
    paid: Num,
    /// The place of the configuration before it, among those that were kept.
    parent: usize,
    action: M,
}

/// The configurations that one request leads to.
type Layer<P> = IndexMap<<P as Problem>::Config, Way<<P as Problem>::Move>, FxBuildHasher>;

/// How promising a configuration is, the best first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Rating {
    bound: Num,
    tie: usize,
    /// Its place in the layer.
    place: usize,
}

impl<P: Problem> Beam<'_, P> {
    /// Keeps `width` configurations a request. Returns the least bound among those that it cut.
    fn pass(&mut self, width: usize) -> Option<Option<Num>> {
        let mut kept = vec![(self.problem.start(Side::Offline), Num::ZERO)];
        let (mut layer, mut ratings) = (Layer::<P>::default(), Vec::new());
        let (mut history, mut cut) = (Vec::with_capacity(self.requests.len()), None::<Num>);
        for (time, request) in self.requests.iter().enumerate() {
            self.expand(&kept, request, &mut layer)?;
            self.rate(time + 1, &layer, &mut ratings);
            if let Some(first) = ratings.get(width)
                && cut.as_ref().is_none_or(|cut| first.bound < *cut)
            {
                cut = Some(first.bound.clone());
            }
            ratings.truncate(width);
            kept.clear();
            let mut untaken = Vec::from_iter(layer.drain(..).map(Some));
            let mut links = Vec::with_capacity(ratings.len());
            for rating in &ratings {
                let (config, way) = untaken[rating.place].take()?;
                kept.push((config, way.paid));
                links.push((way.parent, way.action));
            }
            history.push(links);
        }
        if let Some(mut index) = (0..kept.len()).min_by_key(|&index| &kept[index].1) {
            let cost = kept[index].1.clone();
            let mut schedule = Vec::with_capacity(history.len());
            while let Some(mut links) = history.pop() {
                let action;
                (index, action) = links.swap_remove(index);
                schedule.push(action);
            }
            schedule.reverse();
            self.best = Some((cost, schedule));
        }
        Some(cut)
    }

    /// Adds to `layer` all that `request` leads to from the configurations that were `kept`.
    fn expand(
        &mut self,
        kept: &[(P::Config, Num)],
        request: &P::Request,
        layer: &mut Layer<P>,
    ) -> Option<()> {
        for (parent, (config, paid)) in kept.iter().enumerate() {
            Halt::check().ok()?;
            let moves = self.problem.moves(config, request);
            if moves.len() > MAX_MOVES {
                return None;
            }
            for action in moves {
                self.spent += MOVE_COST;
                let mut after = config.clone();
                let mut cost = self.problem.apply(&mut after, request, &action).ok()?;
                cost += paid;
                match layer.entry(after) {
                    Entry::Occupied(known) if known.get().paid <= cost => {}
                    entry => drop(entry.insert_entry(Way { paid: cost, parent, action })),
                }
            }
        }
        Some(())
    }

    /// Fills `ratings` with the configurations that may yet beat the best schedule, in order.
    fn rate(&self, served: usize, layer: &Layer<P>, ratings: &mut Vec<Rating>) {
        let may_win = |bound: &Num| self.best.as_ref().is_none_or(|(best, _)| bound < best);
        ratings.clear();
        for (place, (config, way)) in layer.iter().enumerate() {
            if !may_win(&way.paid) {
                continue;
            }
            let (mut bound, tie) = (self.outlook)(served, config);
            bound += &way.paid;
            if may_win(&bound) {
                ratings.push(Rating { bound, tie, place });
            }
        }
        ratings.sort_unstable();
    }
}
