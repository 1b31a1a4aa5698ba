//! The statements of Bein, Iwama, Larmore and Noga, "The Delayed k-Server Problem".

mod cache;
mod lower_bounds;
mod trees;
mod versions;

use super::Variant::{self, DelayedA, DelayedB};
use super::{Server, greedy, lru};
use crate::problems::shared::{any::arbitrary, any::work_function};
use crate::{Claim, Contender, Goal, Question};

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

/// Algorithms that work in every variant and on every metric, `drawn` of them drawn at random.
fn general(drawn: u64) -> Vec<Contender<Server>> {
    [lru(), greedy(), work_function()].into_iter().chain((0..drawn).map(arbitrary)).collect()
}
