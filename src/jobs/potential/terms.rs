//! The terms that a formula is made of, and how their weighted sum is written.

use std::collections::BTreeSet;

use advsearch_model::format::expression::Observation;
use advsearch_model::format::expression::write::{self, Multiple};
use indexmap::IndexMap;

use crate::Num;
use crate::entry::CachedPage;

/// More lists or values of a bit than these get no terms of their own.
const MAX_CLASSES: usize = 8;

/// Which terms are offered. Each tier has those before it, and is tried only if they are not enough.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Tier {
    Plain,
    WithConstant,
    Wide,
}

#[derive(Clone)]
pub(super) struct Term {
    /// An expression, which is empty for 1.
    amount: String,
    /// If the amount is summed over pages, the conditions on them, as they follow it.
    class: Option<String>,
    /// How unwelcome it is.
    pub price: u32,
}

/// What a term is multiplied by, beside its weight.
#[derive(Clone)]
pub(super) struct Scale {
    /// A parameter, or nothing.
    parameter: String,
    /// An expression as it follows `/`.
    divisor: Option<String>,
}

impl Term {
    fn whole(amount: impl Into<String>, price: u32) -> Term {
        Term { amount: amount.into(), class: None, price }
    }

    pub fn text(&self) -> String {
        let amount = write::sum(&[(Num::ONE, self.amount.clone())]);
        self.class.as_ref().map_or(amount.clone(), |class| format!("sum({amount}{class})"))
    }
}

impl Scale {
    /// 1 and each of the `parameters`, and the same over the `divisor` of the ratio.
    pub fn all(parameters: &[String], divisor: Option<&String>) -> Vec<Scale> {
        let divisors = [None].into_iter().chain(divisor.cloned().map(Some));
        let over = |divisor: Option<String>| {
            let parameters = [String::new()].into_iter().chain(parameters.iter().cloned());
            parameters.map(move |parameter| Scale { parameter, divisor: divisor.clone() })
        };
        divisors.flat_map(over).collect()
    }

    pub fn text(&self) -> String {
        divided(&[(Num::ONE, self.parameter.clone())], &self.divisor)
    }

    pub fn price(&self) -> u32 {
        match (self.parameter.as_str(), &self.divisor) {
            ("", _) => 1,
            (_, None) => 3,
            // With small fractions as weights, this can stand in for the others.
            (_, Some(_)) => 12,
        }
    }
}

/// The terms of `tier`: the named `features`, and sums over the pages of what has been `seen`.
pub(super) fn offered<'a>(
    tier: Tier,
    features: &[(String, String)],
    parameters: &[String],
    seen: impl Iterator<Item = &'a Observation>,
) -> Vec<Term> {
    let items = BTreeSet::from_iter(seen.flat_map(|seen| &seen.items));
    let pages = Vec::from_iter(items.into_iter().map(CachedPage::of));
    let mut terms = Vec::new();
    for (conditions, members) in lists(&pages) {
        let bits = BTreeSet::from_iter(members.iter().map(|page| page.bit));
        let (has_places, has_bits) = (members.iter().any(|page| page.place > 0), bits.len() > 1);
        let is_wide = tier == Tier::Wide;
        // What the optimum lacks comes first and costs least, since the textbooks' potentials count that.
        for (held, price) in [(Some("not held"), 4), (None, 5), (Some("held"), 6)] {
            let conditions = Vec::from_iter(held.map(String::from).into_iter().chain(conditions.clone()));
            let sum = |amount: &str, more: Option<String>, price| Term {
                amount: amount.into(),
                class: Some(clause(conditions.iter().cloned().chain(more))),
                price,
            };
            terms.extend(has_places.then(|| sum("place", None, price)));
            terms.extend(has_bits.then(|| sum("bit", None, price)));
            terms.push(sum("", None, price));
            if is_wide && has_places {
                terms.extend(has_bits.then(|| sum("place*bit", None, 2 * price)));
                terms.push(Term::whole(
                    format!("max(place{})", clause(conditions.iter().cloned())),
                    2 * price,
                ));
            }
            if is_wide && (3..=MAX_CLASSES).contains(&bits.len()) {
                terms.extend(bits.iter().map(|bit| sum("", Some(format!("bit = {bit}")), 2 * price)));
            }
        }
    }
    terms.extend(features.iter().map(|(name, _)| Term::whole(name, 4)));
    if tier >= Tier::WithConstant {
        terms.extend(parameters.first().map(|name| Term::whole(format!("{name}^2"), 12)));
        terms.push(Term::whole("", 1));
    }
    terms
}

/// `pages` by their list and by whether they are cached, each group with the conditions that tell it from the others.
fn lists(pages: &[CachedPage]) -> Vec<(Vec<String>, Vec<CachedPage>)> {
    let groups = BTreeSet::from_iter(pages.iter().map(|page| (page.list, page.cached)));
    let has_several = groups.iter().any(|group| Some(group.0) != groups.first().map(|first| first.0));
    let group = |&(list, cached): &(u32, bool)| {
        let mut conditions = Vec::from_iter(has_several.then(|| format!("list = {list}")));
        if groups.contains(&(list, !cached)) {
            conditions.push(if cached { "cached" } else { "not cached" }.into());
        }
        (
            conditions,
            pages.iter().copied().filter(|page| (page.list, page.cached) == (list, cached)).collect(),
        )
    };
    groups.iter().take(MAX_CLASSES).map(group).collect()
}

fn clause(conditions: impl Iterator<Item = String>) -> String {
    let all = Vec::from_iter(conditions).join(" and ");
    if all.is_empty() { all } else { format!(" if {all}") }
}

/// A formula, as each term with the weight of each scale.
pub(super) struct Weighted<'a> {
    pub scales: &'a [Scale],
    pub terms: Vec<(&'a Term, &'a [Num])>,
}

impl Weighted<'_> {
    /// Sums over the same pages become one, and so do the parts that have the same divisor.
    pub fn text(&self) -> String {
        let parts_over = |divisor: &Option<String>| {
            let mut classes: IndexMap<&Option<String>, Vec<Multiple>> = IndexMap::new();
            for (term, weights) in &self.terms {
                classes
                    .entry(&term.class)
                    .or_default()
                    .extend(times(self.weight(weights, divisor), &term.amount));
            }
            classes.sort_by(|first, _, second, _| first.is_none().cmp(&second.is_none()));
            let parts = classes.into_iter().flat_map(|(class, multiples)| match class {
                Some(class) => Vec::from_iter(summed(multiples, class)),
                None => multiples,
            });
            Vec::from_iter(parts)
        };
        self.over_each_divisor(parts_over)
    }

    /// Each term that is used, with its weight.
    pub fn weights(&self) -> Vec<(String, String)> {
        let used = self.terms.iter().filter(|(_, weights)| weights.iter().any(|weight| !weight.is_zero()));
        used.map(|(term, weights)| (term.text(), self.over_each_divisor(|by| self.weight(weights, by))))
            .collect()
    }

    fn over_each_divisor(&self, parts_over: impl Fn(&Option<String>) -> Vec<Multiple>) -> String {
        let divisor = self.scales.iter().find_map(|scale| scale.divisor.clone());
        let over = Some(parts_over(&divisor)).filter(|parts| divisor.is_some() && !parts.is_empty());
        let quotient = over.map(|parts| {
            let (sign, parts) = signed(parts);
            (sign, divided(&parts, &divisor))
        });
        write::sum(&Vec::from_iter(quotient.into_iter().chain(parts_over(&None))))
    }

    /// The part of a term's `weights` that has `divisor`, with the parameters before the number.
    fn weight(&self, weights: &[Num], divisor: &Option<String>) -> Vec<Multiple> {
        let own = self
            .scales
            .iter()
            .zip(weights)
            .filter(|(scale, weight)| scale.divisor == *divisor && !weight.is_zero());
        let mut multiples =
            Vec::from_iter(own.map(|(scale, weight)| (weight.clone(), scale.parameter.clone())));
        multiples.sort_by_key(|(_, parameter)| parameter.is_empty());
        multiples
    }
}

/// `weight` times `amount`, with brackets only where they save something.
fn times(weight: Vec<Multiple>, amount: &str) -> Vec<Multiple> {
    if weight.len() < 2 || amount.is_empty() {
        return weight.into_iter().map(|(number, of)| (number, write::product(&of, amount))).collect();
    }
    let (sign, weight) = signed(weight);
    vec![(sign, write::product(&write::factor(&weight), amount))]
}

fn summed(multiples: Vec<Multiple>, class: &str) -> Option<Multiple> {
    let (sign, multiples) = signed(multiples);
    (!multiples.is_empty()).then(|| (sign, format!("sum({}{class})", write::sum(&multiples))))
}

/// Takes out a minus that all of `multiples` have.
fn signed(multiples: Vec<Multiple>) -> (Num, Vec<Multiple>) {
    let sign = if multiples.iter().all(|(number, _)| number.is_negative()) { -Num::ONE } else { Num::ONE };
    let rest = multiples.into_iter().map(|(number, of)| (number * &sign, of)).collect();
    (sign, rest)
}

fn divided(multiples: &[Multiple], divisor: &Option<String>) -> String {
    divisor
        .as_ref()
        .map_or_else(|| write::sum(multiples), |divisor| format!("{}/{divisor}", write::factor(multiples)))
}
