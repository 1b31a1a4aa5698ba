//! Inequalities that remember how close they came to failing.

use std::cell::RefCell;
use std::cmp::Reverse;
use std::fmt;

use advsearch_model::{Finding, Num, counted};

/// Floats are reported in millionths.
const PRECISION: u64 = 1_000_000;

/// Judges the inequalities of a statement on one input, and keeps the closest call of each.
#[derive(Default)]
pub struct Gauge(RefCell<Vec<(&'static str, Call)>>);

/// The two sides of an inequality at one moment.
#[derive(Clone, Debug)]
struct Call {
    value: Num,
    limit: Num,
    room: Room,
}

/// How far a value is from its limit. Only a report depends on it, so floats will do.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
enum Room {
    /// As a share of the larger. Among equal shares the larger limit says more, and so comes first.
    Share(f64, Reverse<f64>),
    /// A limit of zero gives no scale, so such calls come after all others.
    Difference(f64),
}

impl Room {
    fn between(value: f64, limit: f64) -> Room {
        let difference = (limit - value).abs();
        match limit == 0.0 {
            true => Room::Difference(difference),
            false => Room::Share(difference / limit.abs().max(value.abs()), Reverse(limit.abs())),
        }
    }
}

impl Gauge {
    /// Whether `value <= limit`. Here and below, `name` says what the value is.
    pub fn at_most(&self, name: &'static str, value: &Num, limit: &Num) -> Finding {
        self.note(name, value, limit);
        Finding::require(value <= limit, || format!("{name} is {value}, above {limit}"))
    }

    /// Whether `value >= limit`.
    pub fn at_least(&self, name: &'static str, value: &Num, limit: &Num) -> Finding {
        self.note(name, value, limit);
        Finding::require(value >= limit, || format!("{name} is {value}, below {limit}"))
    }

    /// Whether `value <= limit + tolerance`.
    pub fn at_most_roughly(&self, name: &'static str, value: f64, limit: f64, tolerance: f64) -> Finding {
        let sides = || [value, limit].map(|side| Num::round(side, PRECISION));
        self.keep(name, Room::between(value, limit), &sides);
        Finding::require(value <= limit + tolerance, || format!("{name} is {value:.6}, above {limit:.6}"))
    }

    /// Records two sides that the caller compares itself.
    pub fn note(&self, name: &'static str, value: &Num, limit: &Num) {
        self.keep(name, Room::between(value.to_f64(), limit.to_f64()), &|| [value.clone(), limit.clone()]);
    }

    fn keep(&self, name: &'static str, room: Room, sides: &dyn Fn() -> [Num; 2]) {
        let call = || {
            let [value, limit] = sides();
            Call { value, limit, room }
        };
        let mut calls = self.0.borrow_mut();
        match calls.iter_mut().find(|known| known.0 == name) {
            Some((_, closest)) if room < closest.room => *closest = call(),
            Some(_) => {}
            None => calls.push((name, call())),
        }
    }
}

/// How often one inequality of a claim was put to the test, and how close it came to failing.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Inequality {
    /// What it bounds.
    pub name: &'static str,
    /// That quantity and its limit, where they were closest. An equation or a condition has no such sides.
    pub closest: Option<[Num; 2]>,
    /// How many of those that were `tried` met its hypothesis.
    pub met: u64,
    /// How many were tried.
    pub tried: u64,
    /// What is counted: `inputs`, `steps` or `settings`.
    pub unit: &'static str,
}

impl fmt::Display for Inequality {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Inequality { name, closest, met, tried, unit } = self;
        let short = |number: &Num| match number.to_string() {
            long if long.len() > 9 && long.contains('/') => format!("{:.4}", number.to_f64()),
            exact => exact,
        };
        write!(f, "{name}: {met} of {}", counted(*tried, unit.strip_suffix('s').unwrap_or(unit)))?;
        closest
            .iter()
            .try_for_each(|[value, limit]| write!(f, ", closest {} to {}", short(value), short(limit)))
    }
}

/// The gauges of many inputs, added up.
#[derive(Default)]
pub struct Tally {
    tried: u64,
    held: u64,
    /// For each inequality, how many inputs reached it, and its closest call.
    lines: Vec<(&'static str, u64, Call)>,
}

impl Tally {
    /// Adds one input.
    pub fn add(&mut self, finding: &Finding, gauge: Gauge) {
        self.add_many(1, finding, gauge);
    }

    /// Adds `count` inputs, of which `gauge` has seen the worst.
    pub fn add_many(&mut self, count: u64, finding: &Finding, gauge: Gauge) {
        self.tried += count;
        if *finding == Finding::Holds {
            self.held += count;
            gauge.0.into_inner().into_iter().for_each(|(name, call)| self.extend(name, count, call));
        }
    }

    /// Adds all of `other`.
    pub fn merge(&mut self, other: Tally) {
        self.tried += other.tried;
        self.held += other.held;
        other.lines.into_iter().for_each(|(name, count, call)| self.extend(name, count, call));
    }

    fn extend(&mut self, name: &'static str, count: u64, call: Call) {
        let Some((_, met, closest)) = self.lines.iter_mut().find(|line| line.0 == name) else {
            return self.lines.push((name, count, call));
        };
        *met += count;
        if call.room < closest.room {
            *closest = call;
        }
    }

    /// How many inputs met the hypothesis and the conclusion.
    pub fn held(&self) -> u64 {
        self.held
    }

    /// Each inequality, or the statement as a whole if it has none. `unit` says what was counted.
    pub fn inequalities(self, unit: &'static str) -> Vec<Inequality> {
        let line = |name, met, closest| Inequality { name, closest, met, tried: self.tried, unit };
        if self.lines.is_empty() && self.tried > 0 {
            return vec![line("the statement", self.held, None)];
        }
        self.lines
            .into_iter()
            .map(|(name, met, call)| line(name, met, Some([call.value, call.limit])))
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn tally(inputs: &[&[(i32, i32)]]) -> Vec<String> {
        let mut tally = Tally::default();
        for calls in inputs {
            let gauge = Gauge::default();
            let judge = |&(value, limit): &(i32, i32)| gauge.at_most("x", &value.into(), &limit.into());
            tally.add(&calls.iter().map(judge).collect(), gauge);
        }
        tally.inequalities("inputs").iter().map(Inequality::to_string).collect()
    }

    #[test]
    fn the_closest_call_is_the_largest_share_of_its_limit() {
        assert_eq!(
            tally(&[&[(1, 2), (9, 10), (90, 100)], &[], &[(0, 0), (4, 5)]]),
            ["x: 2 of 3 inputs, closest 90 to 100"]
        );
        assert_eq!(tally(&[&[(-3, 0)], &[(-1, 0), (-2, 0)]]), ["x: 2 of 2 inputs, closest -1 to 0"]);
        assert_eq!(tally(&[&[], &[]]), ["the statement: 0 of 2 inputs"]);
    }

    #[test]
    fn a_limit_may_be_reached_and_not_passed() {
        let (gauge, [one, two]) = (Gauge::default(), [1, 2].map(Num::from));
        assert_eq!(gauge.at_most("x", &one, &one).and(gauge.at_least("x", &one, &one)), Finding::Holds);
        assert_eq!(gauge.at_most("x", &two, &one), Finding::Violated("x is 2, above 1".into()));
        assert_eq!(gauge.at_least("x", &one, &two), Finding::Violated("x is 1, below 2".into()));
        assert_eq!(gauge.at_most_roughly("x", 1.05, 1.0, 0.1), Finding::Holds);
        assert!(gauge.at_most_roughly("x", 1.2, 1.0, 0.1).is_violated());
    }
}
