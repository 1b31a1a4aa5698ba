//! The kinds of step, by who pays in them, each with its inequality.

use std::collections::BTreeMap;

use crate::Num;

/// What one side pays.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Payment {
    Hit,
    Miss,
    Nothing,
    Something,
    /// The most by which the work function rises.
    Extended,
}

impl Payment {
    pub fn of(cost: &Num, counts_misses: bool) -> Payment {
        match (cost.is_zero(), counts_misses) {
            (true, true) => Payment::Hit,
            (false, true) if *cost == Num::ONE => Payment::Miss,
            (true, false) => Payment::Nothing,
            (false, _) => Payment::Something,
        }
    }

    fn verb(self) -> &'static str {
        match self {
            Payment::Hit => "hits",
            Payment::Miss => "misses",
            Payment::Nothing => "pays nothing",
            Payment::Something | Payment::Extended => "pays",
        }
    }
}

/// For what the algorithm and the optimum pay: how many steps there are, and the least slack of any.
#[derive(Default)]
pub(super) struct Tally(BTreeMap<[Payment; 2], (u64, Num)>);

/// One kind of step, as it is shown.
#[derive(Clone, Debug)]
pub(crate) struct Kind {
    pub name: String,
    pub inequality: String,
    pub steps: u64,
    pub least_slack: Num,
}

impl Tally {
    pub fn count(&mut self, payments: [Payment; 2], steps: u64, slack: &Num) {
        let (count, least) = self.0.entry(payments).or_insert_with(|| (0, slack.clone()));
        *count += steps;
        if slack < least {
            *least = slack.clone();
        }
    }

    pub fn absorb(&mut self, other: &Tally) {
        other.0.iter().for_each(|(payments, (steps, slack))| self.count(*payments, *steps, slack));
    }

    /// Whether no step costs anything, so that any constant is a potential.
    pub fn is_idle(&self) -> bool {
        self.0.keys().all(|[_, opt]| matches!(opt, Payment::Hit | Payment::Nothing))
    }

    /// `ratio` is an expression.
    pub fn kinds(&self, ratio: &str) -> Vec<Kind> {
        let times_opt = match ratio.chars().all(char::is_alphanumeric) {
            true => format!("{ratio}*opt"),
            false => format!("({ratio})*opt"),
        };
        let kind = |([alg, opt], (steps, slack)): (&[Payment; 2], &(u64, Num))| {
            let allowed = match opt {
                Payment::Hit | Payment::Nothing => "0",
                Payment::Miss => ratio,
                Payment::Something | Payment::Extended => &times_opt,
            };
            let inequality = match (alg, opt) {
                (Payment::Hit | Payment::Nothing, _) => format!("rise <= {allowed}"),
                (Payment::Miss, _) => format!("1 + rise <= {allowed}"),
                (Payment::Something, _) => format!("alg + rise <= {allowed}"),
                (Payment::Extended, Payment::Nothing) => "extended cost <= rise".into(),
                (Payment::Extended, _) => format!("extended cost <= rise + ({ratio} + 1)*opt"),
            };
            let name = match alg {
                Payment::Extended => format!("opt {}", opt.verb()),
                _ => format!("alg {}, opt {}", alg.verb(), opt.verb()),
            };
            Kind { name, inequality, steps: *steps, least_slack: slack.clone() }
        };
        self.0.iter().map(kind).collect()
    }
}
