//! The statements of Bein, Iwama, Larmore and Noga, "The Delayed k-Server Problem".

mod cache;
mod lower_bounds;
mod trees;
mod versions;

use super::Variant::{self, DelayedA, DelayedB};
use super::{Server, greedy, lru};
use crate::problems::shared::{any::arbitrary, any::work_function, hair, just};
use crate::twins::{Claim, Twins};
use crate::{Bound, Contender, Goal, Num, Question};

const DELAYED: [Variant; 2] = [DelayedA, DelayedB];

pub(super) fn all() -> Vec<Claim<Server>> {
    [versions::claims(), cache::claims(), lower_bounds::claims(), trees::claims()]
        .into_iter()
        .flatten()
        .collect()
}

/// k servers on the first points of a metric, written as on the command line.
fn on(variant: Variant, metric: &str, k: u32) -> Server {
    let value = crate::format::parse_json(metric).unwrap_or_else(|_| metric.into());
    let problem = super::format::read_metric(&value).and_then(|metric| Server::new(variant, metric, 0..k));
    problem.expect("the catalogue's own settings are valid")
}

fn best() -> Goal<Server> {
    Goal::Answer(Question::Best)
}

/// The best ratio on each of `metrics` is just `ratio`, in both delayed versions.
fn best_is(metrics: &[&str], k: u32, ratio: u32) -> Twins<Server> {
    let problems =
        DELAYED.iter().flat_map(|&variant| metrics.iter().map(move |metric| on(variant, metric, k)));
    Twins::ratios(
        problems.collect(),
        [&|_| (best(), just(ratio)), &|_| (best(), just(Num::from(ratio) + hair()))],
    )
}

/// `algorithm` has the ratio k - `less`, and no less than that.
fn is_competitive(problems: Vec<Server>, algorithm: Contender<Server>, less: usize) -> Twins<Server> {
    let ratio = |problem: &Server| Num::from(problem.k() - less);
    Twins::bounds(problems, algorithm, [&|p| Bound::bare(ratio(p)), &|p| Bound::bare(ratio(p) - hair())])
}

/// Algorithms that work in every variant and on every metric, `drawn` of them drawn at random.
fn general(drawn: u64) -> Vec<Contender<Server>> {
    [lru(), greedy(), work_function()].into_iter().chain((0..drawn).map(arbitrary)).collect()
}
