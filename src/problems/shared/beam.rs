//! An optimum by ever wider beam searches, which are exact once they cut nothing that could win.

use advsearch_model::sort;
use advsearch_model::{Halt, MAX_MOVES};
use indexmap::IndexMap;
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

impl<P: Problem> Beam<'_, P> {
    /// Keeps `width` configurations a request. Returns the least bound among those that it cut.
    fn pass(&mut self, width: usize) -> Option<Option<Num>> {
        let mut layer = vec![(self.problem.start(Side::Offline), Num::ZERO)];
        let (mut history, mut cut) = (Vec::new(), None::<Num>);
        for (time, request) in self.requests.iter().enumerate() {
            let mut next: IndexMap<P::Config, (Num, usize, P::Move), FxBuildHasher> = IndexMap::default();
            for (parent, (config, paid)) in layer.iter().enumerate() {
                Halt::check().ok()?;
                for action in
                    Some(self.problem.moves(config, request)).filter(|moves| moves.len() <= MAX_MOVES)?
                {
                    self.spent += MOVE_COST;
                    let mut after = config.clone();
                    let cost = paid + self.problem.apply(&mut after, request, &action).ok()?;
                    if next.get(&after).is_none_or(|known| cost < known.0) {
                        next.insert(after, (cost, parent, action));
                    }
                }
            }
            let rate = |(config, (paid, parent, action)): (P::Config, (Num, usize, P::Move))| {
                let (ahead, tie) = (self.outlook)(time + 1, &config);
                let bound = &paid + ahead;
                let may_win = self.best.as_ref().is_none_or(|best| bound < best.0);
                may_win.then_some(((bound, tie), ((config, paid), (parent, action))))
            };
            let mut rated: Vec<_> = next.into_iter().filter_map(rate).collect();
            sort::by(&mut rated, |a, b| a.0.cmp(&b.0));
            cut = cut.into_iter().chain(rated.get(width).map(|first| first.0.0.clone())).min();
            let links: Vec<_>;
            (layer, links) = rated.into_iter().take(width).map(|entry| entry.1).unzip();
            history.push(links);
        }
        if let Some((cost, mut index)) =
            layer.into_iter().enumerate().map(|(index, end)| (end.1, index)).min()
        {
            let back = |mut links: Vec<(usize, P::Move)>| {
                let action;
                (index, action) = links.swap_remove(index);
                action
            };
            let mut schedule: Vec<_> = history.into_iter().rev().map(back).collect();
            schedule.reverse();
            self.best = Some((cost, schedule));
        }
        Some(cut)
    }
}
