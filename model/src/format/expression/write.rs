//! Writes an expression as a person would, and so that it is read back.

use crate::Num;

/// A number times what some text stands for. With no text, it is the number alone.
pub type Multiple = (Num, String);

/// The sum of `multiples`, such as `2*k - 1`. It begins with a positive one, if there is any.
pub fn sum(multiples: &[Multiple]) -> String {
    let mut multiples = Vec::from_iter(multiples.iter().filter(|(number, _)| !number.is_zero()));
    if let Some(first) = multiples.iter().position(|(number, _)| number.is_positive()) {
        multiples[..=first].rotate_right(1);
    }
    let mut text = String::new();
    for (number, of) in multiples {
        text += match (text.is_empty(), number.is_negative()) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        };
        text += &match number.abs() {
            one if one == Num::ONE && !of.is_empty() => of.clone(),
            size => product(&size.to_string(), of),
        };
    }
    if text.is_empty() { "0".into() } else { text }
}

/// Two factors, of which either may be empty.
pub fn product(first: &str, second: &str) -> String {
    let sign = if first.is_empty() || second.is_empty() { "" } else { "*" };
    format!("{first}{sign}{second}")
}

/// The sum of `multiples` as one factor of a product.
pub fn factor(multiples: &[Multiple]) -> String {
    match multiples.iter().filter(|(number, _)| !number.is_zero()).count() {
        0 | 1 => sum(multiples),
        _ => format!("({})", sum(multiples)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sums_look_as_they_do_on_paper() {
        let written =
            |k: i64, one: i64| factor(&[(Num::fraction(k, 2), "k".into()), (one.into(), String::new())]);
        let all = [(4, -1), (-2, 1), (-2, -1), (3, 0), (0, 1), (0, 0)].map(|(k, one)| written(k, one));
        assert_eq!(all, ["(2*k - 1)", "(1 - k)", "(-k - 1)", "3/2*k", "1", "0"]);
    }
}
