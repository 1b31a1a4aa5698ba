//! Guesses a closed form from a few exact values.

use advsearch_model::Num;
use advsearch_model::format::expression::write::{self, Multiple};
use advsearch_model::format::expression::{Expression, Vocabulary};

use crate::linear;

/// The values of the variables, and the value that is to be matched there.
pub type Point = (Vec<Num>, Num);

/// A sum of unknown multiples, perhaps over a divisor that is `lead` plus another such sum. "" stands for 1.
struct Shape {
    above: Vec<String>,
    lead: Option<String>,
    below: Vec<String>,
}

/// The expression with the fewest unknowns that goes through all `points`, of which at least one must be to spare.
pub fn guess(variables: &[String], points: &[Point]) -> Option<String> {
    let mut shapes = shapes(variables);
    shapes.sort_by_key(Shape::unknowns);
    let mut testable = shapes.iter().filter(|shape| shape.least_points() <= points.len());
    testable.find_map(|shape| shape.through(variables, points))
}

fn shapes(variables: &[String]) -> Vec<Shape> {
    const SUMS: &[&[&str]] = &[
        &[""],
        &["#"],
        &["#", ""],
        &["H(#)"],
        &["#*H(#)"],
        &["H(#)", ""],
        &["#^2", "#"],
        &["2^#", ""],
        &["#^2", "#", ""],
        &["#*H(#)", "#", ""],
        &["2^#", "#", ""],
    ];
    const QUOTIENTS: &[(&[&str], &[&str])] =
        &[(&["#"], &[""]), (&["#", ""], &[]), (&["#", ""], &[""]), (&["#^2", "#", ""], &[""])];
    let Some(first) = variables.first() else { return Vec::new() };
    let of = |parts: &[&str]| Vec::from_iter(parts.iter().map(|part| part.replace('#', first)));
    let sum = |above| Shape { above, lead: None, below: Vec::new() };
    let quotient = |above, below| Shape { above, lead: Some(first.clone()), below };
    let mut shapes = Vec::from_iter(SUMS.iter().map(|parts| sum(of(parts))));
    shapes.extend(QUOTIENTS.iter().map(|(above, below)| quotient(of(above), of(below))));
    if variables.len() > 1 {
        let linear = [variables, &[String::new()]].concat();
        let rest = linear[1..].to_vec();
        shapes.extend([sum(linear.clone()), quotient(of(&["#"]), rest.clone()), quotient(linear, rest)]);
    }
    shapes
}

impl Shape {
    fn unknowns(&self) -> usize {
        self.above.len() + self.below.len()
    }

    /// Two small values match a harmonic form by chance: 1 and 3 are k*H(k).
    fn least_points(&self) -> usize {
        let is_harmonic = self.above.iter().any(|part| part.contains("H("));
        (self.unknowns() + 1).max(if is_harmonic { 3 } else { 0 })
    }

    /// The one expression of this shape that goes through `points`.
    fn through(&self, variables: &[String], points: &[Point]) -> Option<String> {
        let value = |text: &str, at: &[Num]| match text {
            "" => Some(Num::ONE),
            _ => Expression::parse(text, Vocabulary::of_claims(variables)).ok()?.value(at, &[]).ok(),
        };
        let equation = |(at, wanted): &Point| {
            let above = self.above.iter().map(|part| value(part, at));
            let below = self.below.iter().map(|part| Some(-wanted * value(part, at)?));
            let factors = above.chain(below).collect::<Option<Vec<Num>>>()?;
            let lead = value(self.lead.as_deref().unwrap_or_default(), at)?;
            Some((factors.into_iter().enumerate().collect(), wanted * lead))
        };
        let equations = points.iter().map(equation).collect::<Option<Vec<_>>>()?;
        let [solution, other] =
            [Num::ZERO, Num::ONE].map(|free| linear::solve(equations.clone(), vec![free; self.unknowns()]));
        let text = self.written(solution.filter(|solution| Some(solution) == other.as_ref())?);
        // A divisor may be 0 at a point, which meets the equation and has no value.
        points.iter().all(|(at, wanted)| value(&text, at).as_ref() == Some(wanted)).then_some(text)
    }

    fn written(&self, numbers: Vec<Num>) -> String {
        let Some(lead) = &self.lead else {
            return write::sum(&Vec::from_iter(numbers.into_iter().zip(self.above.clone())));
        };
        let is_negated = numbers[..self.above.len()].iter().all(|number| !number.is_positive());
        let scale = Num::common_denominator(&numbers) * Num::from(if is_negated { -1 } else { 1 });
        let whole = numbers.iter().map(|number| number * &scale);
        let mut above = Vec::<Multiple>::from_iter(whole.zip([&self.above[..], &self.below].concat()));
        let below = [vec![(scale, lead.clone())], above.split_off(self.above.len())].concat();
        match write::sum(&below) {
            divisor if divisor == *lead => format!("{}/{divisor}", write::factor(&above)),
            divisor => format!("{}/({divisor})", write::factor(&above)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn again(text: &str, places: &[Vec<Num>]) -> Option<String> {
        let names = &["k".to_string(), "h".into()][..places[0].len()];
        let expression = Expression::parse(text, Vocabulary::of_claims(names)).unwrap();
        guess(
            names,
            &Vec::from_iter(places.iter().map(|at| (at.clone(), expression.value(at, &[]).unwrap()))),
        )
    }

    #[test]
    fn known_ratios_come_back() {
        let sizes = Vec::from_iter((2..=7).map(|k| vec![Num::from(k)]));
        for text in [
            "3",
            "k",
            "2*k - 1",
            "2*H(k) - 1",
            "k*H(k)",
            "(2*k - 1)/k",
            "2*k/(k + 1)",
            "(4*k - 1)/(3*k)",
            "8/(9 - k)",
        ] {
            assert_eq!(again(text, &sizes).as_deref(), Some(text));
        }
        let pairs = Vec::from_iter((2..=4).flat_map(|k| (1..=k).map(move |h| vec![Num::from(k), h.into()])));
        assert_eq!(again("k/(k-h+1)", &pairs).as_deref(), Some("k/(k - h + 1)"));
    }

    #[test]
    fn a_form_that_any_values_would_fit_is_no_guess() {
        let sizes = Vec::from_iter((2..=7).map(|k| vec![Num::from(k)]));
        assert_eq!(again("2*k - 1", &sizes[..2]), None);
        assert_eq!(again("k", &sizes[..1]), None);
        assert_eq!(again("2*k - 1", &[vec![1.into()], vec![2.into()]]), None);
        assert_eq!(again("k^k", &sizes), None);
    }
}
