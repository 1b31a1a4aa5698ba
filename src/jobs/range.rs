//! Parameters that run over a range, as in `k=2..6`, and those that follow them, as in `h=1..k` or `pages=k+1`.

use advsearch_adversaries::closed_form;
use advsearch_model::format::expression::{Expression, Vocabulary};
use serde_json::{Map, Value};

use super::source::Source;
use super::words;
use crate::format::{number_value, plain_text};
use crate::{Error, Num, Result};

const MAX_SIZES: usize = 1000;

type Values = Vec<(String, Num)>;

/// One setting of the parameters.
#[derive(Clone, Debug)]
pub(crate) struct Size {
    /// The value of each that has a range.
    pub values: Values,
    pub source: Source,
}

impl Size {
    pub fn parameters(&self) -> Map<String, Value> {
        self.values.iter().map(|(name, value)| (name.clone(), number_value(value))).collect()
    }

    /// As in `k=3 h=2`. It is empty if there is no range.
    pub fn label(&self) -> String {
        words::brief(self.parameters(), &[])
    }

    /// `text`, after this size if it is one of several.
    pub fn at(&self, text: impl std::fmt::Display) -> String {
        if self.values.is_empty() { text.to_string() } else { format!("at {}: {text}", self.label()) }
    }

    /// `error`, as one that came about at this size.
    pub fn blame(&self, error: Error) -> Error {
        if self.values.is_empty() { error } else { error.at(format!("at {}", self.label())) }
    }
}

/// All the settings that some words stand for.
pub(super) struct Range {
    source: Source,
    /// The parameters that are plain numbers.
    fixed: Values,
    /// Each range with its ends. One whose ends name another comes after it.
    ranges: Vec<(String, [String; 2])>,
}

/// Whether any parameter is written as a range.
#[cfg(feature = "cli")]
pub(crate) fn has_range(source: &Source) -> bool {
    !Range::of(source).ranges.is_empty()
}

impl Range {
    pub fn of(source: &Source) -> Range {
        let all = Vec::from_iter(source.parameters.0.keys().cloned());
        let names_in = |text: &str| Some(Expression::parse(text, Vocabulary::of_claims(&all)).ok()?.names());
        let (mut fixed, mut ranges) = (Vec::new(), Vec::new());
        for (name, value) in &source.parameters.0 {
            let text = plain_text(value);
            fixed.extend(text.parse().ok().map(|number| (name.clone(), number)));
            if let Some((from, to)) = text.split_once("..")
                && let Some((first, second)) = names_in(from).zip(names_in(to))
            {
                let follows = first
                    .iter()
                    .chain(&second)
                    .any(|&at| plain_text(&source.parameters.0[&all[at]]).contains(".."));
                ranges.push((follows, (name.clone(), [from.into(), to.into()])));
            }
        }
        ranges.sort_by_key(|(follows, _)| *follows);
        Range { source: source.clone(), fixed, ranges: ranges.into_iter().map(|(_, range)| range).collect() }
    }

    /// The parameters that have a range.
    pub fn names(&self) -> Vec<String> {
        self.ranges.iter().map(|(name, _)| name.clone()).collect()
    }

    /// The words as they were given.
    pub fn in_words(&self) -> String {
        let word = |(name, value): (&String, &Value)| format!("{name}={}", plain_text(value));
        Vec::from_iter(self.source.parameters.0.iter().map(word)).join(" ")
    }

    /// Every setting, the smallest first. There is at least one.
    pub fn sizes(&self) -> Result<Vec<Size>> {
        match self.completed(Vec::new())? {
            none if none.is_empty() => Err(Error::input("the range is empty: write the smaller end first")),
            sizes => Ok(sizes),
        }
    }

    /// The settings in which the first range has gone one further than in `last`.
    pub fn after(&self, last: &Size) -> Result<Vec<Size>> {
        let Some((name, value)) = last.values.first() else { return Ok(Vec::new()) };
        self.completed(vec![(name.clone(), value + Num::ONE)])
    }

    /// Every setting in which the first ranges have the `given` values.
    fn completed(&self, given: Values) -> Result<Vec<Size>> {
        let (later, mut settings) = (&self.ranges[given.len()..], vec![given]);
        for (name, ends) in later {
            let mut longer = Vec::new();
            for values in settings {
                let end = |text: &String| {
                    let whole = self.value(text, &values)?.to_i64();
                    whole.ok_or_else(|| Error::input("the ends of a range must be whole numbers"))
                };
                let [from, to] =
                    ends.each_ref().map(|text| end(text).map_err(|error| error.at(format!("`{name}`"))));
                for value in from?..=to? {
                    longer.push([&values[..], &[(name.clone(), value.into())]].concat());
                    if longer.len() > MAX_SIZES {
                        return Err(Error::input(format!(
                            "`{name}`: that makes more than {MAX_SIZES} sizes"
                        )));
                    }
                }
            }
            settings = longer;
        }
        Ok(settings.into_iter().map(|values| self.size(values)).collect())
    }

    fn size(&self, values: Values) -> Size {
        let mut source = self.source.clone();
        source.parameters.0.extend(values.iter().map(|(name, value)| (name.clone(), number_value(value))));
        for value in source.parameters.0.values_mut() {
            // The expression may follow a word, as in `metric=cycle:2k`.
            let Some(text) = value.as_str() else { continue };
            let (word, rest) = text.split_at(text.rfind(':').map_or(0, |colon| colon + 1));
            if let Some(number) =
                self.value(rest, &values).ok().filter(|_| rest.contains(char::is_alphabetic))
            {
                *value = format!("{word}{number}").into();
            }
        }
        Size { values, source }
    }

    fn value(&self, text: &str, values: &Values) -> Result<Num> {
        let (names, numbers): (Vec<String>, Vec<Num>) = self.fixed.iter().chain(values).cloned().unzip();
        Expression::parse(text, Vocabulary { names: &names, attributes: &[], has_opt: false })?
            .value(&numbers, &[])
    }

    /// A closed form that has each of `values` at its size.
    pub fn guess<'a>(&self, values: impl IntoIterator<Item = (&'a Size, Num)>) -> Option<String> {
        let point =
            |(size, value): (&Size, Num)| (size.values.iter().map(|(_, at)| at.clone()).collect(), value);
        closed_form::guess(&self.names(), &Vec::from_iter(values.into_iter().map(point)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sizes(words: &str) -> Result<Vec<String>> {
        let sizes = Range::of(&Source::from_words(words.split(' '))?).sizes()?;
        Ok(sizes.iter().map(|size| Range::of(&size.source).in_words()).collect())
    }

    #[test]
    fn parameters_follow_those_that_they_name() {
        assert_eq!(sizes("h=2..k k=2..3").unwrap(), ["h=2 k=2", "h=2 k=3", "h=3 k=3"]);
        assert_eq!(sizes("k=2 h=1..k pages=k+h").unwrap(), ["k=2 h=1 pages=3", "k=2 h=2 pages=4"]);
        assert_eq!(sizes("k=3..3 metric=cycle:2k from=../a").unwrap(), ["k=3 metric=cycle:6 from=../a"]);
    }

    #[test]
    fn a_bad_range_is_refused() {
        for (words, cause) in [
            ("k=3..2", "empty"),
            ("k=1..1.5", "whole"),
            ("k=1..9999999999", "1000 sizes"),
            ("k=1..k", "unknown name"),
        ] {
            assert!(sizes(words).unwrap_err().to_string().contains(cause), "{words}");
        }
    }
}
